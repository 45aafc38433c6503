//! A known network, written as other tools and people write it, comes back as that network or as a question.

use proptest::sample::{select, subsequence};
use strum::VariantArray;

use super::*;

/// The agents and links of a network in which everyone sends and receives.
#[derive(Clone, Debug)]
struct Known {
    names: Vec<String>,
    links: Vec<(usize, usize)>,
}

fn known_networks() -> impl Strategy<Value = Known> {
    let name_sets =
        ["Ada Ben Cleo Dov Eli Fay Gus Hal", "A B C D E F G H", "r1 r2 r3 r4 r5 r6 r7 r8", "1 2 3 4 5 6 7 8"];
    (select(name_sets.to_vec()), 4..=8usize).prop_flat_map(|(names, size)| {
        let ring = Just(Vec::from_iter(0..size)).prop_shuffle();
        (ring, btree_set((0..size, 0..size), 2..10)).prop_map(move |(ring, mut links)| {
            links.retain(|(sender, receiver)| sender != receiver);
            links.extend((0..size).map(|place| (ring[place], ring[(place + 1) % size])));
            Known { names: names.split(' ').take(size).map(String::from).collect(), links: links.into_iter().collect() }
        })
    })
}

/// A way to write a network. Those before `CountLines` must be read without a question.
#[derive(Clone, Copy, Debug, PartialEq, VariantArray)]
enum Form {
    MatlabLine,
    MatlabRows,
    NumPy,
    Julia,
    Costs,
    NamesInComment,
    MatrixWithRemarks,
    Markdown,
    List,
    DirectionColumn,
    UndirectedComment,
    Cytoscape,
    Graphology,
    YEd,
    GraphOnline,
    CountLines,
    CountRow,
    ManyReceivers,
    RowOfSenders,
    Incidence,
    HugeCosts,
    InAndOut,
}

/// A line that may stand above a table, and whether it gives cause for a question.
const LINES: [(&str, bool); 8] = [
    ("# exported on 3 May 2024", false),
    ("% adjacency matrix of five robots", false),
    ("# directed", false),
    ("# Measured last Tuesday near lab", false),
    ("#", false),
    ("", false),
    ("# this is not undirected", false),
    ("% made from an undirected network", true),
];

struct Written {
    extension: &'static str,
    text: String,
    meant: Known,
}

impl Known {
    fn numbered(&self) -> Self {
        Self { names: (1..=self.names.len()).map(|number| number.to_string()).collect(), links: self.links.clone() }
    }

    /// Returns the network in which the links with an index that `is_mutual` go both ways.
    fn with_mutual(&self, is_mutual: impl Fn(usize) -> bool) -> Self {
        let mutual = self.links.iter().enumerate().filter(|&(index, _)| is_mutual(index));
        let back: Vec<_> = mutual.map(|(_, &(sender, receiver))| (receiver, sender)).collect();
        Self { names: self.names.clone(), links: [self.links.clone(), back].concat() }
    }

    fn matrix_rows(&self, [link, none]: [&str; 2], between: &str) -> Vec<String> {
        let cell = |row, column| match self.links.contains(&(row, column)) {
            true => link,
            false if row == column => "0",
            false => none,
        };
        let agents = || 0..self.names.len();
        agents().map(|row| agents().map(|column| cell(row, column)).collect::<Vec<_>>().join(between)).collect()
    }

    /// Joins what `write` makes of each link's index, sender and receiver.
    fn each_link(&self, between: &str, write: impl Fn(usize, &str, &str) -> String) -> String {
        let links = self.links.iter().enumerate();
        links
            .map(|(index, &(from, to))| write(index, &self.names[from], &self.names[to]))
            .collect::<Vec<_>>()
            .join(between)
    }

    fn each_agent(&self, between: &str, write: impl Fn(usize, &str) -> String) -> String {
        self.names.iter().enumerate().map(|(index, name)| write(index, name)).collect::<Vec<_>>().join(between)
    }

    fn outline(&self) -> String {
        let agents = self.names.iter().map(|name| Agent::new(name.as_str(), Role::Legitimate)).collect();
        let links: std::collections::BTreeSet<_> = self.links.iter().copied().collect();
        outline(&Network::from_indices(agents, links).unwrap())
    }

    /// Writes the network in this form. `choice` decides the details, and `mark` parts the cells.
    fn written_as(&self, form: Form, choice: usize, mark: &str) -> Written {
        let pick = |options: &[&'static str]| options[choice % options.len()];
        let table = |text: String, meant: Known| Written { extension: "txt", text, meant };
        let same = |text: String| table(text, self.clone());
        let numbered = |text: String| table(text, self.numbered());
        let flags = |between| self.matrix_rows(["1", "0"], between);
        let row = |cells: &[&str]| cells.join(mark);
        let list = |known: &Known| known.each_link("\n", |_, from, to| row(&[from, to]));
        let is_mutual = |index: usize| (index + choice).is_multiple_of(3);
        let mixed = |extension, text| Written { extension, text, meant: self.with_mutual(is_mutual) };
        let id = |name: &str| self.names.iter().position(|other| other == name).unwrap();
        let (size, link_count) = (self.names.len(), self.links.len());
        match form {
            Form::MatlabLine => {
                numbered(format!("{}[{}];", pick(&["A = ", "adj=", ""]), flags(pick(&[" ", ", "])).join("; ")))
            }
            Form::MatlabRows => {
                let rows = flags(" ").join(pick(&[";\n", "\n", "; ...\n", "; % next\n"]));
                numbered(format!("clear all;\nA = [{rows}];\nG = digraph(A);"))
            }
            Form::NumPy => {
                let rows = self.matrix_rows(["2.5", pick(&["0", "np.inf", "float('inf')"])], ", ").join("],\n  [");
                numbered(format!("import numpy as np\nA = np.array([[{rows}]]{})", pick(&["", ", dtype=float"])))
            }
            Form::Julia => numbered(format!("{}[{}]", pick(&["A = Int", "julia> A = "]), flags(" ").join("\n"))),
            Form::Costs => numbered(self.matrix_rows(["3.5", pick(&["Inf", "inf", "∞"])], mark).join("\n")),
            Form::NamesInComment => same(format!("# {}\n{}", self.names.join(mark), flags(mark).join("\n"))),
            Form::MatrixWithRemarks => {
                let rows = flags(mark);
                let rows = self.each_agent("\n", |index, name| row(&[name, &rows[index], ["ok", "new"][index % 2]]));
                same(format!("{}\n{rows}", row(&["Name", &self.names.join(mark), "Remarks"])))
            }
            Form::Markdown => {
                let (rule, edge) = (pick(&["--", ":-:", "-"]), pick(&["", "|"]));
                let rows = self.each_link("\n", |index, from, to| format!("{edge} {from} | {to} | {index}0 {edge}"));
                same(format!("{edge} from | to | advice {edge}\n{edge}{rule}|{rule}|{rule}{edge}\n{rows}"))
            }
            Form::List => {
                let rows = self.each_link("\n", |_, from, to| row(&[from, to, "0.5", pick(&["radio", "wire"])]));
                same(format!("{}\n{rows}", row(&["source", "target", "weight", "Type"])))
            }
            Form::DirectionColumn => {
                let [heading, one_way, both] = [
                    ["Direction", "directed", "undirected"],
                    ["directed", "TRUE", "FALSE"],
                    ["Typ", "Gerichtet", "Ungerichtet"],
                    ["mutual", "no", "yes"],
                ][choice % 4];
                let rows =
                    self.each_link("\n", |at, from, to| row(&[from, to, if is_mutual(at) { both } else { one_way }]));
                mixed("txt", format!("{}\n{rows}", row(&["From", "To", heading])))
            }
            Form::UndirectedComment => {
                let comment = pick(&["% sym unweighted", "# Undirected graph: x.txt", "# directed: false"]);
                table(format!("{comment}\n{}", list(self)), self.with_mutual(|_| true))
            }
            Form::Cytoscape => {
                let nodes =
                    self.each_agent(",", |id, name| format!(r#"{{"data": {{"id": "n{id}", "name": "{name}"}}}}"#));
                let edges = self.each_link(",", |_, from, to| {
                    format!(r#"{{"data": {{"source": "n{}", "target": "n{}"}}}}"#, id(from), id(to))
                });
                let elements =
                    [format!("[{edges}, {nodes}]"), format!(r#"{{"nodes": [{nodes}], "edges": [{edges}]}}"#)];
                Written { extension: "json", ..same(format!(r#"{{"elements": {}}}"#, elements[choice % 2])) }
            }
            Form::Graphology => {
                let nodes = self
                    .each_agent(",", |id, name| format!(r#"{{"key": "n{id}", "attributes": {{"label": "{name}"}}}}"#));
                let edges = self.each_link(",", |at, from, to| {
                    format!(
                        r#"{{"source": "n{}", "target": "n{}", "undirected": {}}}"#,
                        id(from),
                        id(to),
                        is_mutual(at)
                    )
                });
                mixed("json", format!(r#"{{"options": {{"type": "mixed"}}, "nodes": [{nodes}], "edges": [{edges}]}}"#))
            }
            Form::YEd => {
                let nodes = self.each_agent("", |_, name| format!("<node id='{name}'/>"));
                let edges = self.each_link("", |at, from, to| {
                    let at_target = if is_mutual(at) { "standard" } else { "none" };
                    format!("<edge source='{to}' target='{from}'><data key='d'><y:Arrows source='delta' target='{at_target}'/></data></edge>")
                });
                mixed("graphml", format!("<graphml><graph edgedefault='directed'>{nodes}{edges}</graph></graphml>"))
            }
            Form::GraphOnline => {
                let nodes = self.each_agent("", |id, name| format!("<node id='{id}' mainText='{name}' size='30'/>"));
                let edges = self.each_link("", |at, from, to| {
                    format!("<edge source='{}' target='{}' isDirect='{}'/>", id(from), id(to), !is_mutual(at))
                });
                mixed("graphml", format!("<graphml><graph>{nodes}{edges}</graph></graphml>"))
            }
            Form::CountLines => same(format!("{size}\n{link_count}\n{}", list(self))),
            Form::CountRow => numbered(format!("{size}{mark}{link_count}\n{}", list(&self.numbered()))),
            Form::ManyReceivers => {
                let receivers =
                    |agent| self.links.iter().filter(move |link| link.0 == agent).map(|link| &*self.names[link.1]);
                let cell =
                    |agent| format!("\"{}\"", receivers(agent).collect::<Vec<_>>().join(pick(&["|", ", ", " ", ";"])));
                same(format!("from,to\n{}", self.each_agent("\n", |agent, name| format!("{name},{}", cell(agent)))))
            }
            Form::RowOfSenders => {
                let senders = self.each_link(mark, |_, from, _| from.into());
                same(format!("{senders}\n{}", self.each_link(mark, |_, _, to| to.into())))
            }
            Form::Incidence => numbered(self.each_agent("\n", |_, name| {
                self.each_link(mark, |_, from, to| (i32::from(to == name) - i32::from(from == name)).to_string())
            })),
            Form::HugeCosts => numbered(self.matrix_rows(["4", pick(&["9999", "-1", "1e9"])], mark).join("\n")),
            Form::InAndOut => {
                let rows = self.each_link("\n", |at, from, to| {
                    row(&if is_mutual(at) { [to, from, "in"] } else { [from, to, "out"] })
                });
                same(format!("{}\n{rows}", row(&["from", "to", "direction"])))
            }
        }
    }
}

#[test]
fn a_decorated_network_is_read_as_it_is_or_asked_about() {
    let marks = select(vec![",", ";", "\t", " "]);
    let details =
        (select(Form::VARIANTS), 0..12usize, marks, subsequence(LINES.to_vec(), 0..3), select(vec!["\n", "\r\n"]));
    for_all(3000, (known_networks(), details), |(known, (form, choice, mark, mut lines, line_end))| {
        let Written { extension, text, meant } = known.written_as(form, choice, mark);
        if extension != "txt" {
            lines.clear();
        }
        let above: String = lines.iter().map(|(line, _)| format!("{line}\n")).collect();
        let text = format!("{above}{text}\n").replace('\n', line_end);
        let Opened::Network(file) = open_bytes(text.clone().into(), &Path::new("x").with_extension(extension)).unwrap()
        else {
            panic!("{text}")
        };
        match file.interpret(&ReadOptions::default()).source {
            Ok(source) => {
                let network = source.import(&ImportOptions::default()).unwrap().scene.setup.start;
                assert_eq!(outline(&network), meant.outline(), "{text}");
            }
            Err(unread) => {
                let may_ask = form as usize >= Form::CountLines as usize
                    || lines
                        .iter()
                        .any(|&(line, asks)| asks || (form == Form::UndirectedComment && line.contains("directed")));
                assert!(may_ask && !unread.alternatives.is_empty(), "{text}\n{}", Error::from(unread));
            }
        }
    });
}
