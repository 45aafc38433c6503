//! The check that follows every reader, and the answers to its questions.

use super::*;

const CHAIN: &str = "Ann>Bo Ann>Cy Bo>Cy Cy>Ann";

fn pasted(text: &str, options: &ReadOptions) -> Result<Import, Unread> {
    Ok(NetworkFile::pasted(text.into())?.interpret(options).source?.import(&ImportOptions::default())?)
}

#[test]
fn the_first_answer_to_a_doubt_gives_the_network_that_was_meant_and_the_last_only_warns() {
    let cases = [
        ("from,to\nAnn,Bo|Cy\nBo,Cy\nCy,Ann\n", "list of agents", CHAIN),
        ("from,to\nAnn,\"['Bo', 'Cy']\"\nBo,['Cy']\nCy,['Ann']\n", "list of agents", CHAIN),
        ("from,to\nAnn,Bo,Cy\nBo,Cy\nCy,Ann\n", "may hold more links", CHAIN),
        ("from,to,linked\nAnn,Bo,yes\nAnn,Cy,yes\nBo,Ann,no\nBo,Cy,yes\nCy,Ann,yes\n", "\"no\" in the column", CHAIN),
        ("from,to,cost\nAnn,Bo,2\nAnn,Cy,3\nBo,Ann,Inf\nBo,Cy,1\nCy,Ann,1\n", "there is no link", CHAIN),
        ("from,to,from name,to name\n1,2,Ann,Bo\n1,3,Ann,Cy\n2,3,Bo,Cy\n3,1,Cy,Ann\n", "the agents' names", CHAIN),
        ("0,1,1,Ann\n0,0,1,Bo\n1,0,0,Cy\n", "the agents' names", CHAIN),
        ("# ann bo cy\n0 1 1\n0 0 1\n1 0 0\n", "the agents' names", "ann>bo ann>cy bo>cy cy>ann"),
        ("source: target\nAnn: Bo, Cy\nBo: Cy\nCy: Ann\n", "a word of a heading", CHAIN),
        ("# mutual friends\nAnn Bo\n", "which way edges go", "Ann>Bo Bo>Ann"),
        ("Ann Bo {'directed': False}\n", "which way edges go", "Ann>Bo Bo>Ann"),
        (r#"{"nodes": [{"id": 0, "title": "a"}, {"id": 1, "title": "b"}], "edges": [[0, 1]]}"#, "\"title\"", "a>b"),
    ];
    for (text, cause, meant) in cases {
        let Err(Unread { cause: said, alternatives }) = pasted(text, &ReadOptions::default()) else { panic!("{text}") };
        assert!(said.to_string().contains(cause), "{text}: {said}");
        let remedied = pasted(text, &alternatives[0].options).unwrap();
        assert_eq!((outline(&remedied.scene.setup.start), remedied.doubts), (meant.into(), Vec::new()), "{text}");
        let as_it_is = pasted(text, &alternatives[1].options).unwrap();
        assert!(as_it_is.lines().contains(&format!("Warning: {said}")), "{text}");
    }
}

#[test]
fn what_is_no_name_and_what_is_no_list_is_asked_about() {
    let cases = [
        ("from,to\n--,--\na,b\n", "a rule"),
        ("from,to\na,b\nb,c\nc,a\nTotal,3\n", "a word of a heading"),
        ("a,b\nb,c\nc,a\nExported on Monday\n", "a remark"),
        ("from,to\na,b\nb,c\nc,a\na,3\n", "a count"),
        ("- a -> b\n- b -> c\n", "syntax"),
        ("a: b(3)\nb: a(2)\n", "another agent with a remark"),
        ("0.5 1.5\n2.5 3.5\n1.5 0.5\n", "a weight"),
        ("0 -1 2\n3 0 -1\n-1 4 0\n", "The entry -1"),
        ("0 0 Inf\nInf 0 2\n3 Inf 0\n", "The entry 0"),
        ("% bip unweighted\n1 1\n1 2\n2 1\n", "different agents"),
        ("# 1 = Ann, 2 = Bo, 3 = Cy\n1 2\n2 3\n", "the agents' names"),
        ("from,to\na,b\n#REF!,a\n", "\"#REF! (line 3)\" is a spreadsheet's error"),
        ("A = [0 1; 0 0]';", "swaps the table's rows"),
        ("A = [0 1 0; 0 0 1; 0 0 0];\nA(3, 1) = 1;", "changes A later"),
        ("A = [0 1; 0 0];\nB = [0 0; 1 0];", "several tables"),
        ("| a | b |\n|-|-|\n| c | d |\n\n| e | f |\n|-|-|\n| g | h |\n", "several tables"),
        (",Note,a,b,c\na,new,0,1,0\nb,,0,0,1\nc,,1,0,0\n", "looks like a matrix"),
        (",Ann,Bo\n", "a matrix's header"),
        (",Ann,Bo,Cy,Di\n", "a matrix's header"),
        ("Name,Ann,Bo,Cy\n", "a matrix's header"),
        ("1 2 3 4\n", "a matrix's header"),
    ];
    for (text, cause) in cases {
        check_refusal("txt", text, cause);
    }
}

#[test]
fn names_that_only_resemble_those_are_taken() {
    check("csv", &["from,to\nAnn (HR),\"Lee, Bo\"\nthe,C++\n"], "Ann (HR)>Lee, Bo the>C++");
    check("csv", &["Robot #1,Robot #2\nRobot #2,O'Neil\n"], "Robot #1>Robot #2 Robot #2>O'Neil");
    check("txt", &["10.0.0.1 10.0.0.2\n"], "10.0.0.1>10.0.0.2");
    check("csv", &["from,to,note\na,b,-\nb,c,-\n", "from,to,direct\na,b,no\nb,c,no\n"], "a>b b>c");
    check("txt", &["# Directed graph (each unordered pair of nodes is saved once)\na b\n", "% asym\na b\n"], "a>b");
}

#[test]
fn a_matrix_may_have_other_entries_than_numbers() {
    let texts = [
        "False,True,True\nFalse,False,True\nTrue,False,False\n",
        "W = [0 1/2 1/2; 0 0 1; 1 0 0];",
        "W = [0 1//2 1//2; 0 0 1; 1 0 0]",
        "3×3 SparseMatrixCSC{Int64, Int64} with 4 stored entries:\n ⋅ 1 1\n ⋅ ⋅ 1\n 1 ⋅ ⋅\n",
        ">> A\n\nA =\n\n 0 1 1\n 0 0 1\n 1 0 0\n\n>>\n",
        "| | 1 | 2 | 3 |\n|-|-|-|-|\n| 1 | – | ✓ | ✓ |\n| 2 | | – | ✓ |\n| 3 | ✓ | | – |\n",
    ];
    check("txt", &texts, "1>2 1>3 2>3 3>1");
    check_refusal("csv", "0,1,0,0\n0,O,1,0\n0,0,0,1\n1,0,0,0\n", "line 2: \"O\" is not a number");
}

#[test]
fn only_a_comment_that_surely_lists_names_or_speaks_of_all_edges_is_followed() {
    let above_matrix = |comment: &str| format!("# {comment}\n0 1 1\n0 0 1\n1 0 0\n");
    for comment in ["Ann Bo Cy", "Agents: Ann, Bo and Cy", "node order Ann Bo Cy", "The robots are Ann, Bo, and Cy"] {
        check("txt", &[&above_matrix(comment)], CHAIN);
    }
    check("txt", &[&above_matrix("Authors: Smith, Jones, Lee")], "1>2 1>3 2>3 3>1");
    check_refusal("txt", &above_matrix("Florentine Marriage Ties"), "--header yes");
    check("txt", &["# undirected, not weighted\na b\n", "# non-directed graph\na b\n"], "a>b b>a");
    check("txt", &["# undirected: false\na b\n", "# directed, not undirected\na b\n"], "a>b");
    check("csv", &["from,to,type\na,b,mutualism\n", "from,to,type\na,b,-\n"], "a>b");
    for text in
        ["# undirected edges are listed twice\na b\n", "a b\n# undirected\nb c\n", "# use G.to_undirected()\na b\n"]
    {
        check_refusal("txt", text, "which way edges go");
    }
}

#[test]
fn an_odd_value_is_noticed_after_many_plain_ones() {
    let rows: String = (0..300).map(|number| format!("a{number},a{},{number}.5\n", number + 1)).collect();
    check_refusal("csv", &format!("from,to,cost\n{rows}a7,a9,Inf\n"), "\"Inf\" in the column \"cost\"");
}

#[test]
fn what_was_left_is_listed() {
    let cases = [
        ("a,b\nb,c\n", None),
        (
            "A survey\n# in May\nfrom,to,when\na,b,1,x\nb,NA\n",
            Some("the missing value \"NA\", the column \"when\", column 4, the line \"A survey\", the line \"in May\""),
        ),
        (
            ",a,b,Note\na,0,2,ok\nb,1,0,\nSum,1,2,\n",
            Some("the column \"Note\", the entries' values, the line \"Sum,1,2\""),
        ),
        (
            "digraph { /* x */ a [color=red]; a -> b [weight=2] }",
            Some("the attribute \"color\", the attribute \"weight\", the line \"x\""),
        ),
        (
            r#"{"nodes": [{"id": "a", "age": 3}, {"id": "b"}], "links": [{"source": "a", "target": "b", "w": 1}]}"#,
            Some("the attribute \"w\", the nodes' \"age\""),
        ),
    ];
    for (text, left) in cases {
        let import = pasted(text, &ReadOptions::default()).unwrap();
        assert_eq!(import.unused, left.map(|left| format!("Left unused: {left}.")), "{text}");
    }
}

#[test]
fn a_word_on_direction_is_noticed_far_down_and_can_be_overruled() {
    let rows: String = (0..500).map(|number| format!("a{number},a{},note {number}\n", number + 1)).collect();
    check_refusal("csv", &format!("from,to,note\n{rows}a7,a9,undirected here\n"), "\"undirected here\" in the column");
    let directed = ReadOptions { undirected: Some(false), ..ReadOptions::default() };
    let import = pasted("# undirected\na b\n", &directed).unwrap();
    assert_eq!(outline(&import.scene.setup.start), "a>b");
    assert!(import.unused.unwrap().contains("undirected"));
}

#[test]
fn a_bad_second_line_is_not_blamed_on_the_first() {
    let tables = [
        ",a,b,c\nROW\nb,0,0,1\nc,1,0,0\n",
        "x,a,b,c\nROW\nb,0,0,1\nc,1,0,0\n",
        "from,to\nROW\nb,c\nc,a\n",
        "a,b\nROW\nb,c\nc,a\n",
    ];
    let mut refusals = 0;
    for table in tables {
        for row in [",0,1,0", "a,0,?,0", "a,0,1", "a,0,1,0,1", ",b", "a,,3", "\"a,0,1,0", "a b c", ",,,x"] {
            let text = table.replace("ROW", row);
            if let Err(error) = import("csv", &text) {
                refusals += 1;
                let message = error.to_string();
                assert!(!message.contains("line 1") && !message.contains("first row"), "{text}{message}");
            }
        }
    }
    assert!(refusals > 20, "{refusals}");
}
