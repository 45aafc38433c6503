//! Pajek's .net: numbered vertices, then sections of arcs, edges, lists or a matrix.

use crate::error::{Error, Result, ensure};
use crate::exchange::Format;
use crate::exchange::direction::Direction;
use crate::exchange::graph::Graph;
use crate::exchange::unused::Part;
use crate::files::table::parse_number;
use crate::limits::MAX_AGENTS;
use crate::network::EditError;
use crate::words::quoted;

#[derive(Clone, Copy, Default, PartialEq)]
enum Section {
    #[default]
    Preamble,
    /// A partition or the like that comes before the network. It has a `*Vertices` line too.
    Foreign,
    Vertices,
    Pairs(Direction),
    Lists(Direction),
    /// A matrix, with the number of its entries that have been read so far.
    Matrix(usize),
    /// Whatever follows the first network, which is ignored: a project file's partitions, vectors and further networks.
    Beyond,
}

#[derive(Default)]
struct Parser {
    graph: Graph,
    section: Section,
    /// In a two-mode network, how many vertices the first mode has.
    first_mode: Option<usize>,
    /// Labels, which some writers use in place of numbers.
    labelled: std::collections::HashMap<String, usize>,
}

pub fn read(text: &str) -> Result<Graph> {
    let mut parser = Parser { graph: Graph::new(Format::Pajek), ..Parser::default() };
    for (line, number) in text.lines().map(str::trim).zip(1..) {
        if line.is_empty() || line.starts_with(['%', '#']) || parser.section == Section::Beyond {
            parser.graph.unused.add_line(line);
        } else {
            parser.line(line).map_err(|error| error.on_line(Some(number)))?;
        }
    }
    parser.end_section()?;
    Ok(parser.graph)
}

/// Words, of which those in quotes may hold spaces.
fn words(mut line: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        line = line.trim_start();
        let (word, rest) = match line.strip_prefix('"') {
            _ if line.is_empty() => return None,
            Some(inside) => inside.split_once('"').unwrap_or((inside, "")),
            None => line.split_once(char::is_whitespace).unwrap_or((line, "")),
        };
        line = rest;
        Some(word)
    })
}

impl Parser {
    fn vertex(&self, word: &str) -> Result<usize> {
        let vertices = self.graph.nodes.len();
        let numbered = word.parse::<i64>().ok().map(|number| number.unsigned_abs() as usize);
        let found = numbered.filter(|number| (1..=vertices).contains(number)).map(|number| number - 1);
        found.or_else(|| self.labelled.get(word).copied()).ok_or_else(|| {
            Error::new(format!("There is no vertex {}: they are numbered from 1 to {vertices}.", quoted(word)))
        })
    }

    /// The number of rows and of columns, and the vertex of the first column.
    fn matrix_shape(&self) -> (usize, usize, usize) {
        let vertices = self.graph.nodes.len();
        self.first_mode.map_or((vertices, vertices, 0), |rows| (rows, vertices - rows, rows))
    }

    fn end_section(&self) -> Result<()> {
        let (rows, columns, _) = self.matrix_shape();
        ensure(!matches!(self.section, Section::Matrix(read) if read != rows * columns), || {
            format!("The matrix needs {rows} rows of {columns} numbers.")
        })
    }

    fn heading(&mut self, heading: &str) -> Result<()> {
        self.end_section()?;
        let mut words = words(heading);
        let name = words.next().unwrap_or("").to_lowercase();
        let is_foreign = matches!(&*name, "partition" | "vector" | "permutation" | "cluster" | "hierarchy");
        self.section = match (name.as_str(), self.section) {
            (_, Section::Preamble) if is_foreign => Section::Foreign,
            ("network", Section::Foreign) => Section::Preamble,
            (_, Section::Foreign) => Section::Foreign,
            ("vertices", Section::Preamble) => {
                let mut numbers = words.map(|word| word.parse::<u128>().ok());
                let vertices = numbers.next().flatten().ok_or_else(|| Error::new("*Vertices needs their number."))?;
                ensure(vertices <= MAX_AGENTS as u128, || EditError::TooManyAgents)?;
                self.first_mode =
                    numbers.next().flatten().filter(|&first| first < vertices).map(|first| first as usize);
                for number in 1..=vertices {
                    self.graph.node(&number.to_string())?;
                }
                Section::Vertices
            }
            ("arcs" | "edges" | "arcslist" | "edgeslist" | "matrix", Section::Preamble) => {
                return Err(Error::new("*Vertices must come first."));
            }
            (_, Section::Preamble) => Section::Preamble,
            ("arcs" | "edges", _) => Section::Pairs(Direction::of(name == "arcs")),
            ("arcslist" | "edgeslist", _) => Section::Lists(Direction::of(name == "arcslist")),
            ("matrix", _) => Section::Matrix(0),
            _ if is_foreign || matches!(&*name, "network" | "vertices" | "events") => {
                self.graph.notes.push(format!("Read nothing from *{name} on."));
                Section::Beyond
            }
            _ => return Err(Error::new(format!("Pajek has no section {}.", quoted(&name)))),
        };
        Ok(())
    }

    fn line(&mut self, line: &str) -> Result<()> {
        if let Some(heading) = line.strip_prefix('*') {
            return self.heading(heading);
        }
        // In a network of several relations, a line may begin with "2:".
        let mut words = words(line)
            .skip_while(|word| word.strip_suffix(':').is_some_and(|it| it.parse::<u32>().is_ok()))
            .peekable();
        match self.section {
            Section::Preamble | Section::Foreign | Section::Beyond => self.graph.unused.add_line(line),
            Section::Vertices => {
                let vertex = self.vertex(words.next().unwrap_or(""))?;
                let node = &mut self.graph.nodes[vertex];
                node.set("label", words.next().unwrap_or(""));
                // The coordinates may be left out.
                for axis in ["x", "y"] {
                    node.set(axis, words.next_if(|word| parse_number(word).is_some()).unwrap_or(""));
                }
                let rest: Vec<&str> = words.collect();
                for pair in rest.windows(2).filter(|pair| matches!(pair[0], "role" | "malicious" | "attack")) {
                    node.set(pair[0], pair[1]);
                }
                self.labelled.extend(self.graph.nodes[vertex].label.clone().map(|label| (label, vertex)));
            }
            Section::Pairs(direction) => {
                let (from, to) =
                    words.next().zip(words.next()).ok_or_else(|| Error::new("A line needs two vertices."))?;
                self.graph.unused.add(Part::Attribute, "weight", words.next().unwrap_or(""));
                self.graph.edge(self.vertex(from)?, self.vertex(to)?, direction)?;
            }
            Section::Lists(direction) => {
                let from = self.vertex(words.next().unwrap_or(""))?;
                for to in words {
                    self.graph.edge(from, self.vertex(to)?, direction)?;
                }
            }
            Section::Matrix(mut read) => {
                let (rows, columns, first_column) = self.matrix_shape();
                for word in words {
                    let weight =
                        parse_number(word).ok_or_else(|| Error::new(format!("{} is not a number.", quoted(word))))?;
                    ensure(read < rows * columns, || "The matrix has too many numbers.")?;
                    if weight != 0.0 {
                        self.graph.unused.add(Part::Attribute, "weight", if weight == 1.0 { "" } else { word });
                        let direction = Direction::of(self.first_mode.is_none());
                        self.graph.edge(read / columns, first_column + read % columns, direction)?;
                    }
                    read += 1;
                }
                self.section = Section::Matrix(read);
            }
        }
        Ok(())
    }
}
