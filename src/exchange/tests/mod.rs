mod check;
mod decorated;
mod formats;
mod samples;
mod tables;

use proptest::collection::btree_set;
use proptest::prelude::*;

use super::*;
use crate::error::Error;
use crate::network::{Agent, Network};
use crate::pausable::AtOnce;
use crate::protocol::{Attack, Role};
use crate::simulation::Simulation;
use crate::testing::{any_role, awkward_names, damaged, for_all, networks};

fn import_with(extension: &str, text: &str, options: &ImportOptions) -> Result<Import> {
    read(extension, text.as_bytes(), &ReadOptions::default())?.import(options)
}

fn read(extension: &str, bytes: &[u8], options: &ReadOptions) -> Result<Source> {
    match open_bytes(bytes.into(), &Path::new("test").with_extension(extension))? {
        Opened::Network(file) => file.read(options),
        Opened::Scene(_) | Opened::InteractivePage(_) => Err(Error::new("a scene")),
    }
}

fn import(extension: &str, text: &str) -> Result<Import> {
    import_with(extension, text, &ImportOptions::default())
}

/// Links in order, then agents without any. A liar's name has a `!`.
fn outline(network: &Network) -> String {
    let name = |agent| format!("{}{}", network.name(agent), if network.is_legitimate(agent) { "" } else { "!" });
    let mut parts: Vec<_> =
        network.links().map(|(sender, receiver)| format!("{}>{}", name(sender), name(receiver))).collect();
    parts.sort();
    parts.extend(
        (0..network.len())
            .filter(|&agent| network.senders(agent).chain(network.receivers(agent)).next().is_none())
            .map(name),
    );
    parts.join(" ")
}

fn check(extension: &str, texts: &[&str], expected: &str) {
    for text in texts {
        assert_eq!(import(extension, text).map(|it| outline(&it.scene.setup.start)), Ok(expected.into()), "{text}");
    }
}

fn check_refusal(extension: &str, text: &str, cause: &str) {
    let message = import(extension, text).map(|it| outline(&it.scene.setup.start)).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn edge_lists_read_alike_however_they_are_saved() {
    let texts = [
        "a,b\nb,c\n",
        "Source;Target;Weight\na;b;0,5\nb;c;1,5\n",
        "Who talks to whom\n\nweight,TO,From\n1,b,a\n,,\n2, c ,\"b\"\n",
        "# a comment\na\tb\n% another\nb\tc\na\tb\nc\tc\n",
        "a  b {'weight': 1, 'x': 2}\nb c {}\n",
        "# target source\nb a\nc b\n",
        "a,b,7,x\nb,c,8,y\n",
        "Links from the survey of 2024\na b\nb c\n",
        "```csv\nsource,target\na,b\nb,c\n```\n",
        "speaker,hearer,times\na,b,3\nb,c,4\n",
        "Person A,Person B\na,b\nb,c\n",
        "protein1 protein2\na b\nb c\n",
        "Von;Nach\na;b\nb;c\n",
        "Nach;Von;Gewicht\nb;a;1\nc;b;2\n",
        "Person B,Person A\nb,a\nc,b\n",
    ];
    check("csv", &texts, "a>b b>c");
    check("txt", &texts, "a>b b>c");
    check("csv", &["Source,Target,Type\na,b,Undirected\nc,,\n"], "a>b b>a c");
    check("txt", &["u v\n1 2\n2 3\n", "1 2 5\n2 3 1\n1 2 4\n"], "1>2 2>3");
}

#[test]
fn a_first_row_that_may_be_a_header_is_asked_about() {
    check("csv", &["robot1,robot2\nrobot3,robot4\n"], "robot1>robot2 robot3>robot4");
    check("csv", &["start,end\nend,c\n"], "end>c start>end");
    check_refusal("csv", "boss,worker\na,b\nb,c\n", "--header yes");
    check("csv", &["1,2\n3,4\n4,5\n"], "1>2 3>4 4>5");
}

#[test]
fn matrices_are_told_from_lists() {
    let texts = [
        ",a,b,c\na,0,1,0\nb,0,0,2.5\nc,0,0,0\n",
        "name;a;b;c\nc;0;0;0\na;0;1;0\nb;0;0;0,5\n",
        ",A,B,C\na,0,1,0\nb,0,0,1\nc,0,0,0\n",
        "a b c\na 0 1 0\nb 0 0 1\nc 0 0 0\n",
        "a,b,c\n0,1,0\n0,0,1\n0,0,0\n",
        "a,0,1,0\nb,0,0,1\nc,0,0,0\n",
        "A title\n,a,b,c\na,,1,\nb,,,1\nc,,,\n",
    ];
    check("csv", &texts, "a>b b>c");
    check("txt", &["0 1 0\n0 0 1\n0 0 0\n", "0.0e0 3.0e0 0.0e0\n0.0e0 0.0e0 1.0e0\n0.0e0 0.0e0 0.0e0\n"], "1>2 2>3");
    check("csv", &[",a,a\na,0,1\na,0,0\n"], "a>a (2)");
}

#[test]
fn what_is_ambiguous_is_refused_with_its_cause() {
    check_refusal("csv", "1,2,0\n0,3,1\n2,2,4\n", "--format matrix");
    check_refusal("txt", "a b c\nb c\nc a\n", "may be more receivers");
    check_refusal("txt", "a #b\n#b c\n", "\"#b c\" may be a comment");
    check_refusal("csv", ",a,b,c\nd,0,1,0\ne,1,0,0\n", "do not name the same agents");
    check_refusal("csv", "0,1,0,1\n1,0,0,0\n0,0,0,1\n", "as many rows as columns");
    check_refusal("csv", "source,target\na,b\n,c\n", "line 3: The row has no sender");
    check_refusal("csv", "source,target,weight\na,b,1\nTotal,,1\n", "line 3: The row has data, but no receiver");
    check_refusal("csv", "source,weight\na,1\nb,2\n", "must name both ends");
    check_refusal("csv", "b,a,\n1,0,a\n0,1,b\n", "its names in its first column");
    check_refusal("csv", "source,target\n\"a,b\n", "never closes");
}

const GRAPHML: &str = r#"<?xml version="1.0"?>
<graphml xmlns:y="y"><key id="k" for="node" attr.name="Role"><default>honest</default></key>
<graph edgedefault="undirected"><edge source="1" target="2"/><edge source="3" target="1" directed="true"/>
<node id="1"><data key="g"><y:ShapeNode><y:Geometry x="0" y="0" width="20" height="40"/><y:NodeLabel>A &amp; B<y:Model/>
</y:NodeLabel></y:ShapeNode></data></node>
<node id="2"><data key="label"><![CDATA[A & B]]></data><data key="x">300</data><data key="y">5</data>
<graph edgedefault="directed"><node id="inner"/></graph></node>
<node id="3"><data key="k">Malicious</data></node></graph></graphml>"#;

const DOT: &str = r#"/* a */ strict DiGraph "g" { rankdir=LR; // b
# 1 "preprocessed"
  a:p:ne -> {b; "c" + "d"} -> e [weight=2][color=red]
  subgraph s { node [role=malicious]; m } subgraph s {} -> a
  b [label=<<b>B</b> &amp; co>, pos="10,20!"]; -1.5 [label="\N\"x\""]; e [pos="200,0"]
}"#;

const GML: &str = "Creator \"x\" # note\ngraph [ edge [ source 1 target 2 ] directed 1\n node [ id 1 label \"Zo&euml; [x]\" \
                   graphics [ x 1 y 2 ] ] node [ id 2 role \"liar\" ] node [ id 3 ] edge [ source 2 target 3 directed 0 ] ]";

const PAJEK: &str = "title\n*Network x\n% note\n*Vertices 5\n1 \"a b\" 0.1 0.2\n2 c 0.9 0.8\n*Arcs :1 \"r\"\n1 2 -1\n*Edgeslist\n3 1 4\n";

#[test]
fn each_format_follows_its_specification() {
    check("graphml", &[GRAPHML], "3!>A & B A & B (2)>A & B A & B>A & B (2) inner");
    check("dot", &[DOT], "B & co>e a>B & co a>cd cd>e m!>a -1.5\"x\"");
    check("gv", &["graph { a -- b, c }"], "a>b a>c b>a c>a");
    check("gml", &[GML], "2!>3 3>2! Zoë [x]>2!");
    check("gml", &["graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]"], "0>1 1>0");
    check("net", &[PAJEK], "3>4 3>a b 4>3 a b>3 a b>c 5");
    check("net", &["*Vertices 2\n*Matrix\n0 1\n0 0\n"], "1>2");
    for (extension, text) in [("graphml", GRAPHML), ("dot", DOT), ("gml", GML), ("net", PAJEK)] {
        assert_eq!(import("txt", text).unwrap().scene, import(extension, text).unwrap().scene, "told by its contents");
    }
    assert_eq!(import("graphml", GRAPHML).unwrap().scene.placement.get("A & B"), Some(emath::pos2(10.0, 20.0)));
    assert_eq!(import("dot", DOT).unwrap().scene.placement.get("B & co"), Some(emath::pos2(10.0, -20.0)));
}

#[test]
fn input_past_a_limit_is_refused() {
    let numbers = |count: usize| (0..count).map(|number| format!("{number} ")).collect::<String>();
    check_refusal(
        "graphml",
        "<!DOCTYPE g [<!ENTITY a \"aa\"><!ENTITY b \"&a;&a;\">]><graphml>&b;</graphml>",
        "entities",
    );
    check_refusal("graphml", &format!("<graphml>{}", "<a>".repeat(100_000)), "nesting");
    check_refusal("dot", &format!("digraph {}", "{".repeat(100_000)), "nesting");
    check_refusal("gml", &"a [ ".repeat(100_000), "nesting");
    check_refusal("net", "*Vertices 99999999999999\n", "10,000 agents");
    check_refusal("dot", &format!("digraph {{ {} }}", numbers(10_001)), "10,000 agents");
    check_refusal("dot", &format!("digraph {{ {{{0}}} -> {{{0}}} }}", numbers(9000)), "1,000,000 links");
    check_refusal("gml", "graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2: An edge names \"2\"");
}

#[test]
fn the_options_and_the_summary_say_what_was_done() {
    let text = "a,b\nb,a\nb,c\na,b\nc,c\n";
    let plain = import("csv", text).unwrap();
    assert!(
        ["Merged 1 duplicate link.", "Dropped 1 self-loop."]
            .iter()
            .all(|line| plain.summary.iter().any(|it| it == line))
    );
    assert!(!plain.assumption_holds && plain.verdict.contains("1 new link would repair it"));
    let with = |options| outline(&import_with("csv", text, &options).unwrap().scene.setup.start);
    let usual = ImportOptions::default;
    assert_eq!(with(ImportOptions { reverse: true, malicious: vec!["c".into()], ..usual() }), "a>b b>a c!>b");
    assert_eq!(
        with(ImportOptions { largest_component: true, inject: 1, attach: 1.0, ..usual() }),
        "a>b b>a m1!>a m1!>b"
    );
    assert_eq!(with(ImportOptions { repair: true, ..usual() }), "a>b b>a b>c c>a");
}

#[test]
fn what_is_exported_is_imported_unchanged() {
    for_all(300, (networks(7, any_role()), btree_set(awkward_names(), 7)), |(network, names)| {
        let names: Vec<_> = names.into_iter().collect();
        let role = |role: &Role| match role.attack() {
            Some(Attack::Frame(_)) => Role::Malicious(Attack::Frame(names[0].as_str().into())),
            _ => role.clone(),
        };
        let agents =
            network.agents().zip(&names).map(|(agent, name)| Agent::new(name.as_str(), role(&agent.role))).collect();
        let mut scene = Scene::of_network("", Network::from_indices(agents, network.links()).unwrap());
        scene.placement.complete(&scene.setup).at_once();
        let state = Simulation::run(&scene.setup, 5);
        for extension in ["graphml", "dot", "csv"] {
            let text = export_network(
                NetworkFormat::of(Path::new(&format!("x.{extension}"))).unwrap(),
                &state,
                &scene.placement,
            );
            let back = import(extension, &text).unwrap_or_else(|error| panic!("{error}\n{text}")).scene;
            assert_eq!(back.setup.start, scene.setup.start, "{text}");
            assert_eq!(back.placement.places(&back.setup.start), scene.placement.places(&scene.setup.start));
            assert!(extension != "graphml" || roxmltree::Document::parse(&text).is_ok());
            if extension == "csv" {
                let cells =
                    csv::Reader::from_reader(text.as_bytes()).into_records().map(|row| row.unwrap()[0].to_owned());
                assert!(cells.into_iter().all(|cell| !cell.trim_start().starts_with(['=', '+', '@'])), "{text}");
            }
        }
    });
}

#[test]
fn damaged_input_gives_a_valid_scene_or_a_cause() {
    let tables = [
        ("csv", "Title\nsource;target;w\n\"a\";b;0,5\nb;c;1\n"),
        ("csv", ",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\n"),
        ("txt", "0 1 0\n0 0 1\n1 0 0\n"),
        ("txt", "array([[0, 1, 0],\n [0, 0, 1],\n [1, 0, 0]])"),
        ("csv", ",V1,V2,V3,Total\na,0,1,0,1\nb,0,0,1,1\nc,1,0,0,1\nTotal,1,1,1,3\n"),
        ("txt", "\"from\" \"to\"\n\"1\" a b\n\"2\" b NA\n"),
        ("txt", "% names: a, b, c\nA = [0 1 0; % é\n 0 0 Inf; ...\n 1 0 0];\nplot(A)\n"),
        ("md", "| from | to |\n|-|:-:|\n| a | b\\|c |\n"),
        ("json", r#"{"elements": [{"data": {"id": "a"}}, {"data": {"source": "a", "target": "a"}}]}"#),
        ("adjlist", "a: b c\nb: c\n"),
        ("json", r#"{"nodes": [{"id": 1}, {"id": [2, 3]}], "links": [{"source": 1, "target": [2, 3]}]}"#),
        ("mtx", "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1\n3 1 2\n"),
        ("tgf", "1 a\n2 b\n#\n1 2\n"),
        ("gexf", formats::GEXF),
    ];
    for (extension, text) in
        [("graphml", GRAPHML), ("dot", DOT), ("gml", GML), ("net", PAJEK)].into_iter().chain(tables)
    {
        for_all(700, (damaged(text.into()), any::<bool>()), |(text, is_sniffed)| {
            match import(if is_sniffed { "" } else { extension }, &text) {
                Ok(import) => assert!(Scene::parse(&import.scene.to_ron().unwrap()).is_ok()),
                Err(error) => assert!(error.to_string().len() > 10),
            }
        });
    }
}
