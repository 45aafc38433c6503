//! The formats that say what they are, and workbooks.

use std::io::Write;

use super::*;

pub const GEXF: &str = r#"<?xml version="1.0"?><gexf xmlns:viz="v"><graph>
<attributes class="node"><attribute id="0" title="malicious"><default>false</default></attribute></attributes>
<nodes><node id="a" label="Ann"><viz:position x="0" y="100"/></node><node id="b"><viz:position x="100" y="0"/></node>
<node id="c"><attvalues><attvalue for="0" value="true"/></attvalues></node></nodes>
<edges><edge source="a" target="b"/><edge source="c" target="a" type="directed"/></edges></graph></gexf>"#;

fn height_of(extension: &str, text: &str, name: &str) -> f32 {
    import(extension, text).unwrap().scene.placement.get(name).unwrap().y
}

#[test]
fn gexf_json_matrix_market_and_tgf_are_read() {
    check("xml", &[GEXF], "Ann>b b>Ann c!>Ann");
    let json = [
        r#"{"directed": false, "multigraph": false, "nodes": [{"id": "a"}, {"id": "b"}], "edges": [{"source": "a", "target": "b"}]}"#,
        r#"{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}, {"source": 1, "target": 0}]}"#,
        r#"[{"from": "a", "to": "b"}, {"from": "b", "to": "a"}]"#,
    ];
    check("json", &json, "a>b b>a");
    check("txt", &[r#"{"nodes": [{"id": 1}, {"id": 0}], "links": [{"source": {"id": 1}, "target": 0}]}"#], "1>0");
    check_refusal("json", r#"{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "z"}]}"#, "names \"z\"");
    let graphology = r#"{"options": {"type": "undirected"}, "nodes": [{"key": "1"}, {"key": "2"}, {"key": "0"}],
        "edges": [{"source": "1", "target": "2"}]}"#;
    check("json", &[graphology], "1>2 2>1 0");
    check_refusal("json", r#"{"nodes": [{"id": "a"}], "connections": []}"#, "is not read");
    check_refusal("json", r#"{"nodes": [{"id": "a"}], "adjacency": [[]]}"#, "is not read");
    let own_word_last = r#"{"directed": true, "graph": {"symmetric": true}, "links": [["a", "b", 2]]}"#;
    check("json", &[own_word_last], "a>b");
    let matrices = [
        "%%MatrixMarket matrix coordinate real symmetric\n% note\n3 3 2\n2 1 0.5\n3 1 0\n",
        "%%MatrixMarket matrix array integer general\n3 3\n0\n1\n0\n1\n0\n0\n0\n0\n0\n",
        "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n0\n0\n",
    ];
    check("txt", &matrices, "1>2 2>1 3");
    check_refusal("mtx", "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", "should have 2 entries");
    check("txt", &["1 Ann Lee\n2 Bo\n#\n1 2 knows\n"], "Ann Lee>Bo");
}

#[test]
fn what_programs_add_to_the_older_formats_is_understood() {
    check("dot", &["digraph { edge [dir=back]; a -> b; b -> c [dir=both]; a -> c [style=invis] }"], "b>a b>c c>b");
    check("dot", &["graph { a -- b [dir=forward] }"], "a>b");
    let labelled =
        r#"digraph { node [label="\N"]; 0 [name=Ann]; 1 [label="<p> |{B\|o|30}"]; 1 [shape=record]; 0 -> 1:p }"#;
    check("dot", &[labelled], "Ann>B|o");
    check("dot", &["digraph { a -> b [arrowhead=none]; b -> c [dir=both, arrowhead=none] }"], "a>b b>a c>b");
    let drawn = "graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 graphics [ sourceArrow \"standard\" ] ] ]";
    check("gml", &[drawn], "2>1");
    let grouped = r#"<graphml><graph><node id="g" yfiles.foldertype="group"><graph><node id="a"/></graph></node>
        <node id="b"/><edge source="a" target="b"/></graph></graphml>"#;
    check("graphml", &[grouped], "a>b");
    let gml = "graph [ directed 1 node [ id 9 isGroup 1 ] node [ id 01 ] node [ id 2 ] node [ label \"c\" ] edge [ source 1 target +2 ] ]";
    check("gml", &[gml], "1>2 c");
    check("paj", &["*Partition p\n*Vertices 1\n7\n*Network n\n*Vertices 2\n1 a role liar\n2 b\n*Arcs\n1 2\n"], "a!>b");
    check_refusal(
        "dot",
        "digraph { a; m [role=honest, malicious=true] }",
        "has the role \"honest\", but malicious is true",
    );
    check("dot", &["digraph { a; m [role=manager, malicious=true] }"], "a m!");
}

#[test]
fn a_layout_from_gephi_keeps_its_top_at_the_top() {
    let gml = "graph [ Creator \"Gephi\" node [ id 1 graphics [ x 0 y 100 ] ] node [ id 2 graphics [ x 100 y 0 ] ] ]";
    let graphml = r#"<graphml><key id="edgelabel" for="edge"/><graph><node id="1"><data key="x">0</data><data key="y">100</data></node>
        <node id="2"><data key="x">100</data><data key="y">0</data></node></graph></graphml>"#;
    assert_eq!(
        [height_of("gexf", GEXF, "Ann"), height_of("gml", gml, "1"), height_of("graphml", graphml, "1")],
        [-100.0; 3]
    );
    assert_eq!(height_of("gml", &gml.replace("Gephi", "yFiles"), "1"), 100.0);
}

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, contents) in parts {
        archive
            .start_file(
                *name,
                zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored),
            )
            .unwrap();
        archive.write_all(contents.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Each sheet has its name and its rows, as XML.
fn ods(sheets: &[(&str, &str)]) -> Vec<u8> {
    let table = |(name, rows): &(&str, &str)| format!("<table:table table:name=\"{name}\">{rows}</table:table>");
    let content =
        format!("<office:document-content>{}</office:document-content>", sheets.iter().map(table).collect::<String>());
    zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<a/>"),
        ("content.xml", &content),
    ])
}

fn ods_rows(text: &str) -> String {
    let cell = |text: &str| {
        format!("<table:table-cell office:value-type=\"string\"><text:p>{text}</text:p></table:table-cell>")
    };
    text.lines()
        .map(|line| format!("<table:table-row>{}</table:table-row>", line.split(' ').map(cell).collect::<String>()))
        .collect()
}

fn xlsx(cells: &str) -> Vec<u8> {
    let relation = |kind: &str, target: &str| {
        format!(
            "<Relationships><Relationship Id=\"r\" Type=\"http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}\" Target=\"{target}\"/></Relationships>"
        )
    };
    zipped(&[
        ("_rels/.rels", &relation("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", r#"<workbook><sheets><sheet name="One" r:id="r"/></sheets></workbook>"#),
        ("xl/_rels/workbook.xml.rels", &relation("worksheet", "worksheets/sheet1.xml")),
        ("xl/worksheets/sheet1.xml", &format!("<worksheet><sheetData><row>{cells}</row></sheetData></worksheet>")),
    ])
}

#[test]
fn a_cell_with_an_error_or_without_a_stored_value_is_named_where_it_matters() {
    let with = |last: &str| {
        let bytes = xlsx(&format!(r#"<c r="Z1"><v>1</v></c><c r="AA1"><v>2</v></c><c r="Z2"><v>2</v></c>{last}"#));
        read("xlsx", &bytes, &ReadOptions::default()).map(drop).map_err(|error| error.to_string())
    };
    assert!(
        with(r#"<c r="AA2" t="e"><v>#REF!</v></c>"#).unwrap_err().contains("\"#REF! (AA2)\" is a spreadsheet's error")
    );
    assert!(with(r#"<c r="AA2"><f>Z1</f></c>"#).unwrap_err().contains("Cell AA2 has a formula with no stored value"));
    assert_eq!(with(r#"<c r="AA2"><f>Z1</f><v>1</v></c><c r="AB2" t="e"><v>#DIV/0!</v></c>"#), Ok(()));
    let beside = import("csv", "from,to,share\na,b,#DIV/0!\n").unwrap();
    assert_eq!(beside.unused.unwrap(), "Left unused: the missing value \"#DIV/0! (line 2)\".");
    assert_eq!(with(r#"<c r="AA2" t="str"><f>T(1)</f><v></v></c>"#), Ok(()));
}

#[test]
fn a_workbook_s_sheet_is_taken_or_asked_for_and_its_limits_hold() {
    let with = |bytes: &[u8], sheet: Option<&str>| {
        let source = read("", bytes, &ReadOptions { sheet: sheet.map(String::from), ..ReadOptions::default() })?;
        source.import(&ImportOptions::default()).map(|import| outline(&import.scene.setup.start))
    };
    let numbers = |cells: &[(&str, u8)]| {
        xlsx(&cells.iter().map(|(at, value)| format!("<c r=\"{at}\"><v>{value}</v></c>")).collect::<String>())
    };
    assert_eq!(with(&numbers(&[("C4", 1), ("D4", 2), ("C5", 2), ("D5", 3)]), None), Ok("1>2 2>3".into()));
    let pair =
        ods(&[("Nodes", &ods_rows("id label\n1 Ann\n2 Bo")), ("Empty", ""), ("Ties", &ods_rows("from to\n1 2"))]);
    assert_eq!(with(&pair, None), Ok("Ann>Bo".into()));
    let years = ods(&[("2024", &ods_rows("a b")), ("2025", &ods_rows("b a"))]);
    assert_eq!(with(&years, Some("2025")), Ok("b>a".into()));

    let repeated = ods_rows("a").replace("-row>", "-row table:number-rows-repeated=\"1000000\">").replacen(
        "-cell ",
        "-cell table:number-columns-repeated=\"99\" ",
        1,
    );
    let mut bomb = zipped(&[("xl/workbook.xml", "x")]);
    let directory = bomb.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    bomb[directory + 24..directory + 28].copy_from_slice(&(1u32 << 30).to_le_bytes());
    for (bytes, sheet, cause) in [
        (years.clone(), None, "--sheet 2024"),
        (years, Some("2026"), "No sheet called \"2026\""),
        (
            ods(&[(
                "a",
                &repeated.replace("</table:table-row table:number-rows-repeated=\"1000000\">", "</table:table-row>"),
            )]),
            None,
            "8,000,000 cells",
        ),
        (bomb, None, "limit of 256 MiB"),
        (zipped(&[("a.csv", "a,b")]), None, "Unpack it"),
        (pair[..200].to_vec(), None, "cannot be read"),
    ] {
        let message = with(&bytes, sheet).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
