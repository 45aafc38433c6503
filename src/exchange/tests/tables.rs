//! Tables as pandas, R, NumPy, NetworkX and spreadsheets write them.

use super::*;

const CHAIN: &str = "Ann>Bo Ann>Cy Bo>Cy Cy>Ann";
const NUMBERED: &str = "1>2 1>3 2>3 3>1";

fn outline_with(extension: &str, bytes: impl AsRef<[u8]>, options: ReadOptions) -> Result<String> {
    Ok(outline(&read(extension, bytes.as_ref(), &options)?.import(&ImportOptions::default())?.scene.setup.start))
}

#[test]
fn what_programs_put_around_a_list_is_no_part_of_it() {
    let named = [
        ",0,1\n0,Ann,Bo\n1,Bo,Cy\n2,Cy,Ann\n3,Ann,Cy\n",
        "0,1\nAnn,Bo\nBo,Cy\nCy,Ann\nAnn,Cy\n",
        "\"\",\"V1\",\"V2\"\n\"1\",\"Ann\",\"Bo\"\n\"2\",\"Bo\",\"Cy\"\n\"3\",\"Cy\",\"Ann\"\n\"4\",\"Ann\",\"Cy\"\n",
        "\"to\" \"from\"\n\"1\" \"Bo\" \"Ann\"\n\"2\" \"Cy\" \"Bo\"\n\"3\" \"Ann\" \"Cy\"\n\"4\" \"Cy\" \"Ann\"\n",
        "  boss worker\n0  Ann Bo\n1  Bo Cy\n2  Cy Ann\n3  Ann Cy\n\n[4 rows x 2 columns]\n",
        "0,Ann,Bo\n1,Bo,Cy\n2,Cy,Ann\n3,Ann,Cy\n",
        "3,Ann,Bo\n7,Bo,Cy\n8,Cy,Ann\n12,Ann,Cy\n",
        "| from | to |\n|---|:--:|\n| Ann | Bo |\n| Bo | Cy |\n| Cy | Ann |\n| Ann | Cy |\n",
        "Ann trusts Bo\nBo knows Cy\nCy trusts Ann\nAnn trusts Cy\n",
        "Ann->Bo\nCy <- Bo\nCy <-> Ann\n",
        "[('Ann', 'Bo'), ('Bo', 'Cy'),\n ('Cy', 'Ann'), ('Ann', 'Cy')]\n",
        "Ann: Bo, Cy\nBo: Cy\nCy: Ann\n",
        "source,target,weight\nAnn,Bo,1\nBo,Ann,0\nBo,Cy,2\nCy,Ann,1\nAnn,Cy,\n",
        "Ann Bo {'weight': 1}\nBo Ann {'weight': 0}\nBo Cy {}\nCy Ann {}\nAnn Cy {'weight': 0.5}\n",
        "Ann,Bo,1\nAnn,Cy,1\nBo,Ann,0\nBo,Cy,1\nCy,Ann,1\nCy,Bo,0\n",
    ];
    check("txt", &named, CHAIN);
    let numbered = [
        "source,target\n1,2.0\n2,3.0\n3,1.0\n1,3.0\n",
        "1.0e+00 2.0e+00\n2.0e+00 3.0e+00\n3.0e+00 1.0e+00\n1.0e+00 3.0e+00\n",
        ",0,1\n0,1,2\n1,2,3\n2,3,1\n3,1,3\n",
        "\"from\" \"to\"\n\"1\" 1 2\n\"2\" 2 3\n\"3\" 3 1\n\"4\" 1 3\n",
        "1 2 0\n2 3 1\n3 1 2\n1 3 3\n",
    ];
    check("txt", &numbered, NUMBERED);
    check("txt", &["(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n"], "(0, 0)>(0, 1) (0, 1)>(1, 1)");
    check("txt", &["    source  target\n0  Ann Lee      Bo\n1       Bo  Cy Ray\n"], "Ann Lee>Bo Bo>Cy Ray");
    check("txt", &["Ann Lee -> Bo\nBo -> Cy Ray\n"], "Ann Lee>Bo Bo>Cy Ray");
}

#[test]
fn a_colon_ends_a_sender_only_where_it_is_no_part_of_the_names() {
    check("txt", &["Ann:Bo,Cy\nBo:Cy\nCy:Ann\n", "Ann:Bo Cy\nBo:Cy\nCy:Ann\n"], CHAIN);
    check("txt", &["1:2,3\n2:3\n3:1\n"], NUMBERED);
    check("txt", &["Ann: Bo Cy\nBo: Cy,\nCy : Ann\n"], CHAIN);
    check("txt", &["Ann Lee: Bo Wu, Cy Fox\nBo Wu: Ann Lee\n"], "Ann Lee>Bo Wu Ann Lee>Cy Fox Bo Wu>Ann Lee");
    check_refusal("txt", "Ann Lee: Bo Wu Cy\nBo Wu: Cy\n", "line 1: \"Bo Wu Cy\" may be one name or several");
    check("csv", &["ex:a,ex:b\nex:b,ex:a\n"], "ex:a>ex:b ex:b>ex:a");
    check("csv", &["user:1,tea\nuser:2,tea\n"], "user:1>tea user:2>tea");
    check("csv", &["web:80,api\napi:81,web\n"], "api:81>web web:80>api");
    check("csv", &["al:admin,bo\nbo:user,al\n"], "al:admin>bo bo:user>al");
    check("txt", &["1:2,3\n2:3\n3:1\n4\n"], &format!("{NUMBERED} 4"));
    for doubtful in ["a:b,5\nb:c,7\nc:a,2\n", "1:2 0.5\n2:3 0.7\n3:1 0.2\n", "node:to\na:b,c\nb:c\nc:a\n"] {
        check_refusal("txt", doubtful, "--format adjacency-list");
    }
    check_refusal("txt", "a:x,y\nb:y,z\nc:z,x\n", "--format adjacency-list");
}

#[test]
fn an_adjacency_list_whose_names_were_split_at_their_spaces_is_refused() {
    const STAMP: &str = "#write.py\n# GMT Thu Dec 24 12:00:00 2026\n# \n";
    check_refusal("adjlist", "Ann Lee Bo Wu\nBo Wu Cy Day\nCy Day Ann Lee\n", "names seem to hold spaces");
    check_refusal("adjlist", &format!("{STAMP}Ann Bo Wu\nBo Wu Cy\nCy Ann\n"), "names seem to hold spaces");
    check("adjlist", &[&format!("{STAMP}Ann Bo Cy\nBo Cy\nCy Ann\n")], CHAIN);
    check("adjlist", &[&format!("{STAMP}a b\nb a c\n")], "a>b b>a b>c");
    check("adjlist", &["a b c\nb c\nd e\nf d e\n"], "a>b a>c b>c d>e f>d f>e");
}

#[test]
fn a_sparse_matrix_is_read_as_scipy_prints_it() {
    let entries = "  (1, 2)\t1\n  (1, 3)\t0.5\n  (2, 3)\t2\n  (3, 1)\t1\n  (3, 2)\t0\n";
    let described = |shape: &str| {
        format!(
            "<Compressed Sparse Row sparse array of dtype 'float64'\n\twith 5 stored elements and shape {shape}>\n  \
             Coords\tValues\n{entries}"
        )
    };
    check("txt", &[entries], NUMBERED);
    check("txt", &[&described("(4, 4)")], &format!("{NUMBERED} 0"));
    check_refusal("txt", described("(4, 4)").split("  (3, 1)").next().unwrap(), "5 stored elements, and only 3");
    check_refusal("txt", &described("(4, 9)"), "4 by 9");
    check_refusal("txt", &format!("{entries}  :\t:\n{entries}"), "line 6: The dots show");
}

#[test]
fn what_describes_a_link_is_not_taken_for_its_ends_or_its_weight() {
    let described = [
        "caller,callee,start,end\nAnn,Bo,1,2\nBo,Cy,2,3\nCy,Ann,3,4\nAnn,Cy,4,5\n",
        "source,target,weight\nAnn,Bo,1\nBo,Cy,-\nCy,Ann,2\nAnn,Cy,1\n",
        "source,how,target,type\nAnn,->,Bo,x\nCy,<-,Bo,x\nCy,<->,Ann,y\n",
        "source,target,direction\nAnn,Bo,->\nCy,Bo,<-\nCy,Ann,<->\n",
        "u,v\nAnn,Bo\nBo,Cy\nCy,Ann\nAnn,Cy\n",
    ];
    check("csv", &described, CHAIN);
    check("csv", &["source,target,delay\na,c,0\na,d,0\nb,c,1\nb,d,2\n"], "a>c a>d b>c b>d");
    check("csv", &["node1,node2\nnode2,node3\n"], "node1>node2 node2>node3");
    check_refusal("csv", "Ann,Bo,NA\nCy,Di,2\nDi,Ed,3\nEd,Cy,1\n", "a link of its own");
    check_refusal("csv", "time,a,b\n10,1,2\n20,2,3\n30,3,1\n40,1,3\n", "--columns 2,3");
    check_refusal("csv", "A,B\nAnn,Bo\nBo,Cy\nCy,Ann\nDi,Ed\n", "--header yes");
    check_refusal("txt", "4 5\n0 1\n1 2\n2 3\n3 0\n0 2\n", "--header yes");
    check_refusal("csv", "s1,c1,EU,US\ns1,c2,EU,EU\ns2,c1,US,US\ns2,c3,US,EU\n", "--columns 3,4");
    check_refusal("txt", "a -> b, c\nb -> c\nc -> a\n", "line 1: Other lines have one name");
}

#[test]
fn names_are_joined_only_where_they_are_surely_one() {
    check("csv", &["from,to\nAnn,Bo\nCy,NA\nnan,Bo\n"], "Ann>Bo Cy");
    check("csv", &["from,to\nZA,NA\nNA,BW\n"], "NA>BW ZA>NA");
    check("csv", &["from,to\n1.0,1.1\n1,1.10\n"], "1.0>1.1 1>1.10");
    check("csv", &["from,to\n007,7\n"], "007>7");
    check("csv", &["from;to\n1.000;1\n"], "1.000>1");
    check("csv", &["from,to\nZoë,a b\nZoe\u{308},c\nc,a\u{a0}b\n"], "Zoë>a b Zoë>c c>a b");
}

#[test]
fn an_irregular_matrix_is_still_a_matrix() {
    let named = [
        ",Ann,Bo,Cy,All\nAnn,0,1,1,2\nBo,0,0,1,1\nCy,1,0,0,1\nAll,1,1,2,4\n",
        ",Ann,Bo,Cy\nAnn,0,1,1\nBo,0,0,1\nCy,1,0,0\nTotal,1,1,2\n",
        ",V1,V2,V3\nAnn,0,1,1\nBo,0,0,1\nCy,1,0,0\n",
        ",Ann,Bo,Cy\n0,0,1,1\n1,0,0,1\n2,1,0,0\n",
        "target,Ann,Bo,Cy\nsource,,,\nAnn,0,1,1\nBo,0,0,1\nCy,1,0,0\n",
    ];
    check("csv", &named, CHAIN);
    let numbered = [
        "[[0 1 1]\n [0 0 1]\n [1 0 0]]\n",
        "array([[0., 1., 1.],\n       [0., 0., 1.],\n       [1., 0., 0.]], dtype=float32)",
        "     [,1] [,2] [,3]\n[1,]    0    1    1\n[2,]    0    0    1\n[3,]    1    0    0\n",
        ",X1,X2,X3\n1,0,1,1\n2,0,0,1\n3,1,0,0\n",
        ",1.0,2.0,3.0\n1,0,1,1\n2,0,0,1\n3,1,0,0\n",
    ];
    check("txt", &numbered, NUMBERED);
    check("csv", &["source,Bo,Cy,Di\nAnn,1,0,0\nBo,0,1,0\nCy,0,0,1\n"], "Ann>Bo Bo>Cy Cy>Di");
    check("csv", &[",Al,Bo,Sum\nAl,0,1,1\nBo,1,0,0\nSum,0,1,0\n"], "Al>Bo Al>Sum Bo>Al Sum>Bo");
    check("csv", &["0,1,2,3\n1,0,1,1\n2,0,0,1\n3,1,0,0\n"], NUMBERED);
    check("csv", &[",Ann.Lee,Bo\nAnn Lee,0,1\nBo,0,0\n"], "Ann Lee>Bo");
    check("csv", &[",a,b,c,note\na,0,1,0,ok\nb,0,0,1,\nc,1,0,0,new\n"], "a>b b>c c>a");
    check_refusal("csv", ",a,b,c,age\na,0,1,0,31\nb,0,0,1,45\nc,1,0,0,28\n", "its last column has no row");
    check_refusal("csv", ",Team,Team,Team\n,a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\n", "matrix");
    check_refusal("txt", "[[0 1 ... 0]\n ...\n [1 0 ... 0]]", "left out when it was printed");
}

#[test]
fn every_answer_to_a_question_reads_the_table() {
    let cases: [(&str, &[&str]); 5] = [
        ("Ann Bo Cy\nBo Cy Ann\nCy Ann Bo\n", &["Ann>Bo Ann>Cy Bo>Ann Bo>Cy Cy>Ann Cy>Bo", "Ann>Bo Bo>Cy Cy>Ann"]),
        ("boss,worker\nAnn,Bo\nBo,Cy\n", &["Ann>Bo Bo>Cy", "Ann>Bo Bo>Cy boss>worker"]),
        ("0,1\n1,2\n2,3\n3,1\n", &["1>2 2>3 3>1", "0>1 1>2 2>3 3>1"]),
        ("Ann,Bo,1\nBo,Cy,0\nCy,Di,1\n", &["Ann>Bo Bo>Cy Cy>Di", "Ann>Bo Cy>Di"]),
        ("0,5,6\n1,6,7\n2,7,5\n3,5,7\n", &["0>5 1>6 2>7 3>5", "5>6 5>7 6>7 7>5"]),
    ];
    for (text, expected) in cases {
        let interpretation = NetworkFile::pasted(text.into()).unwrap().interpret(&ReadOptions::default());
        let answers = interpretation.source.err().unwrap_or_else(|| panic!("{text}")).alternatives;
        let outlines: Vec<_> =
            answers.into_iter().map(|answer| outline_with("txt", text, answer.options).unwrap()).collect();
        assert_eq!(outlines, expected, "{text}");
    }
    check_refusal("txt", "Ann Lee Bo Ray {}\nBo Ray Cy Di {}\n", "names seem to hold spaces");
    check_refusal("txt", "source target\nAnn Lee Bo\nBo Cy\n", "names seem to hold spaces");
    check_refusal("txt", "{'Ann': ['Bo', 'Cy'], 'Bo': ['Cy']}", "Python dictionary");
    check_refusal("csv", "Id,Label\n1,Ann\n2,Bo\n", "table of nodes");
    check_refusal("txt", "DL n=2\nformat=edgelist1\ndata:\n1 2\n", "UCINET");
    check_refusal("txt", "Ann\nBo\nCy\n", "no row has both");
}

#[test]
fn the_options_say_what_the_file_does_not() {
    let text = "when,heard,spoke,ok\n1,Bo,Ann,1\n2,Cy,Bo,0\n";
    let with = |columns: &str, undirected: bool| {
        let columns = Some(columns.split(',').map(String::from).collect());
        outline_with("csv", text, ReadOptions { columns, undirected: Some(undirected), ..ReadOptions::default() })
    };
    assert_eq!(with("Spoke,heard", false), Ok("Ann>Bo Bo>Cy".into()));
    assert_eq!(with("3,2,4", true), Ok("Ann>Bo Bo>Ann Cy".into()));
    for (columns, cause) in
        [("spoke,x", "No header has both"), ("2,9", "only 4 columns"), ("2,2", "two different"), ("2", "Give two")]
    {
        assert!(with(columns, false).unwrap_err().to_string().contains(cause), "{columns}");
    }
}

#[test]
fn a_code_page_is_recognised_and_named_or_can_be_chosen() {
    for (encoding, names) in [
        (encoding_rs::GBK, ["王芳", "李雷", "张伟"]),
        (encoding_rs::SHIFT_JIS, ["さくら", "たろう", "山田"]),
        (encoding_rs::WINDOWS_1251, ["Иван", "Мария", "Ольга"]),
        (encoding_rs::WINDOWS_1250, ["Łukasz", "Michał", "Paweł"]),
        (encoding_rs::WINDOWS_1252, ["Zoë", "Muñoz", "Søren"]),
    ] {
        let [a, b, c] = names;
        let text = format!("source,target\n{a},{b}\n{b},{c}\n{c},{a}\n");
        let import = read("csv", &encoding.encode(&text).0, &ReadOptions::default())
            .unwrap()
            .import(&ImportOptions::default())
            .unwrap();
        assert!(names.iter().all(|name| import.scene.setup.start.find(name).is_some()), "{:?}", import.summary);
        assert!(import.summary.join(" ").contains(encoding.name()));
    }
    let with = |name: &str| {
        outline_with("csv", b"a,\xe0", ReadOptions { encoding: Some(name.into()), ..ReadOptions::default() })
    };
    assert_eq!((with("cp1251"), with("latin-1")), (Ok("a>а".into()), Ok("a>à".into())));
    assert!(with("klingon").unwrap_err().to_string().contains("unknown"));
}

#[test]
fn a_table_of_nodes_gives_names_and_roles() {
    let folder = tempfile::tempdir().unwrap();
    let nodes = folder.path().join("nodes.csv");
    let with = |table: &str| {
        std::fs::write(&nodes, table).unwrap();
        outline_with(
            "csv",
            "Source,Target\n1,2\n2,3\n",
            ReadOptions { nodes: Some(nodes.clone()), ..ReadOptions::default() },
        )
    };
    assert_eq!(with("Id,Label,role\n1,Ann,liar\n2.0,Bo,NA\n4,Di,\n"), Ok("Ann!>Bo Bo>3 Di".into()));
    assert!(with("id,label\n7,Ann\n").unwrap_err().to_string().contains("has none of the names"));
    assert!(with("id,label\n1,Ann\n1,Bo\n").unwrap_err().to_string().contains("line 3: Two nodes"));
}

#[test]
fn observations_are_read_as_pandas_r_and_numpy_write_them() {
    let setup = crate::scene::Setup::new(crate::testing::network_of("1>2 2>1"));
    for text in [
        "round,observer,sender,alpha\n0,2,1,0.25\n0,1,2,\n",
        ",round,observer,sender,alpha\n0,0.0,2.0,1.0,0.25\n1,0.0,1.0,2.0,NaN\n",
        "\"round\" \"observer\" \"sender\" \"alpha\"\n\"1\" 0 2 1 0.25\n\"2\" 0 1 2 NA\n",
        "# round observer sender alpha\n0.0e+00 2.0e+00 1.0e+00 2.5e-01\n0.0e+00 1.0e+00 2.0e+00 nan\n",
        "0,1,2,3\n0,2,1,0.25\n",
    ] {
        let measured =
            crate::scene::Measurements::parse(text, &setup).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!((measured.alpha("2", "1", 0), measured.alpha("1", "2", 0)), (Some(0.25), None), "{text}");
    }
}

#[test]
fn only_a_table_is_taken_for_one_of_nodes_by_its_name() {
    let is_of_nodes = |name: &str, text: &str| {
        crate::exchange::NetworkFile::new(text.into(), name.as_ref()).unwrap().is_table_of_nodes()
    };
    assert!(is_of_nodes("nodes.csv", "who,role\nAnn,honest\n"));
    assert!(!is_of_nodes("50-nodes.graphml", "<graphml><graph/></graphml>"));
}
