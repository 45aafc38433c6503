//! A file that should hold a network, kept whole so that it can be read in other ways.

use std::path::{Path, PathBuf};

use super::check::{self, comments};
use super::direction::line_saying_undirected;
use super::formats::{dot, gml, json, matrix_market, pajek, tgf, xml};
use super::graph::Graph;
use super::options::Unread;
use super::table::{self, Table, as_plain_table};
use super::unused::Part;
use super::workbook::{self, Sheet};
use super::{Format, ReadOptions, Source, TableView, recognise};
use crate::error::{Error, Result, ensure};
use crate::files::{self, table::Rows};
use crate::words::{list, quoted};

/// Pasted text has this in place of a path, and it becomes the scene's title.
const PASTED: &str = "Pasted table";

pub struct NetworkFile {
    path: PathBuf,
    contents: Contents,
}

enum Contents {
    Text(Vec<u8>),
    /// A workbook's sheets, without the empty ones.
    Sheets(Vec<Sheet>),
}

/// The result of reading a file, with what was found out about the file even if the reading failed.
pub struct Interpretation {
    pub source: Result<Source, Unread>,
    pub found: Found,
}

#[derive(Default)]
pub struct Found {
    pub table: Option<TableView>,
    /// The name of the text's encoding, if that is not a Unicode one.
    pub encoding: Option<&'static str>,
    /// The name of the workbook's sheet from which the edges were read.
    pub sheet: Option<String>,
    /// Whether a comment or a title says that every edge goes both ways.
    pub says_undirected: bool,
}

impl NetworkFile {
    pub(super) fn new(bytes: Vec<u8>, path: &Path) -> Result<Self> {
        let is_zip = bytes.starts_with(b"PK\x03\x04");
        let contents = if is_zip { Contents::Sheets(workbook::read(&bytes)?) } else { Contents::Text(bytes) };
        Ok(Self { path: path.into(), contents })
    }

    pub fn pasted(text: String) -> Result<Self> {
        files::check_size(text.len() as u64)?;
        Ok(Self { path: PASTED.into(), contents: Contents::Text(text.into()) })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn is_pasted(&self) -> bool {
        self.path == Path::new(PASTED)
    }

    pub fn sheet_names(&self) -> Vec<&str> {
        self.sheets().iter().map(|sheet| sheet.name.as_str()).collect()
    }

    fn sheets(&self) -> &[Sheet] {
        if let Contents::Sheets(sheets) = &self.contents { sheets } else { &[] }
    }

    /// A file beside this one that has its name, with "nodes" for "edges".
    pub fn likely_table_of_nodes(&self) -> Option<PathBuf> {
        let name = files::file_name(&self.path);
        let swaps =
            [("edges", "nodes"), ("Edges", "Nodes"), ("links", "nodes"), ("Links", "Nodes"), ("edges", "vertices")];
        let paths = swaps.map(|(edges, nodes)| self.path.with_file_name(name.replace(edges, nodes)));
        paths.into_iter().find(|path| *path != self.path && files::exists(path))
    }

    /// Returns whether the file's header or its name says that it lists nodes, and not links.
    pub fn is_table_of_nodes(&self) -> bool {
        let Contents::Text(bytes) = &self.contents else { return false };
        let name = files::file_name(&self.path).to_lowercase();
        let is_named_so = (name.contains("nodes") || name.contains("vertices")) && !name.contains("edges");
        let start = files::decode_start(bytes);
        let is_table = matches!(recognise::named_format(&start, &files::extension(&self.path)), Ok(None));
        is_table && (is_named_so || table::is_headed_as_nodes(&Table::new(Rows::new(&start), "")))
    }

    /// Reads the file for the command line. If it can be read in several ways, the error lists the options for each.
    pub fn read(&self, options: &ReadOptions) -> Result<Source> {
        self.interpret(options).source.map_err(|unread| {
            let mut error = Error::from(unread);
            if self.is_table_of_nodes() {
                error =
                    Error::new(format!("{error}\nGive `trustscope import` the edges, and this table with --nodes."));
            }
            error.in_file(&self.path)
        })
    }

    pub fn interpret(&self, options: &ReadOptions) -> Interpretation {
        let mut found = Found::default();
        let title = self.path.file_stem().unwrap_or_default().to_string_lossy();
        let source = self.graph(options, &mut found).and_then(|graph| checked(graph, options, &title));
        Interpretation { source, found }
    }

    fn graph(&self, options: &ReadOptions, found: &mut Found) -> Result<Graph, Unread> {
        let is_whole = options.columns.as_ref().is_none_or(|columns| matches!(columns.len(), 2 | 3));
        ensure(is_whole, || "Give two columns, the sender's and the receiver's, and perhaps a third for the weight.")?;
        let mut graph = match &self.contents {
            Contents::Text(bytes) => self.of_text(bytes, options, found)?,
            Contents::Sheets(sheets) => of_sheets(sheets, options, found)?,
        };
        let has_names_above = comments::take_names(&mut graph, options);
        if let Some(view) = &mut found.table {
            view.has_header |= has_names_above;
        }
        let is_another = |sheet: &&Sheet| found.sheet.as_ref() != Some(&sheet.name);
        let sheet_of_nodes = match &options.nodes {
            Some(path) => self.sheets().iter().find(|sheet| path.as_os_str().eq_ignore_ascii_case(&sheet.name)),
            None => self.sheets().iter().filter(is_another).find(|sheet| sheet.is_of_nodes()),
        };
        if let Some(sheet) = sheet_of_nodes {
            describe_from_sheet(&mut graph, sheet)?;
        } else if let Some(path) = options.nodes.as_ref().filter(|path| !path.as_os_str().is_empty()) {
            describe_from_file(&mut graph, path, options).map_err(|error| error.in_file(path))?;
        }
        for sheet in self.sheets().iter().filter(is_another).filter(|&sheet| Some(sheet) != sheet_of_nodes) {
            graph.unused.add(Part::Sheets, "", &sheet.name);
        }
        graph.settle_attributes(options.names.as_deref())?;

        let is_open = options.undirected.is_none() && graph.format.is_table();
        let remark = if is_open { line_saying_undirected(graph.unused.values(Part::Lines)).cloned() } else { None };
        found.says_undirected = remark.is_some();
        if options.undirected == Some(true) || remark.is_some() {
            graph.make_undirected()?;
            graph.unused.take_line(remark.as_deref().unwrap_or(""));
            let reason = remark.map_or(String::new(), |line| format!(", since the file says {}", quoted(&line)));
            graph.notes.push(format!("Took every edge as undirected, and so as two links{reason}."));
        }
        Ok(graph)
    }

    fn of_text(&self, bytes: &[u8], options: &ReadOptions, found: &mut Found) -> Result<Graph, Unread> {
        let decoded = files::decode(bytes, options.encoding.as_deref())?;
        found.encoding = decoded.code_page;
        let extension = files::extension(&self.path);
        let format = match options.format {
            None if options.columns.is_none() => recognise::named_format(&decoded.text, &extension)?,
            chosen => chosen,
        };
        let text = decoded.text.as_str();
        let mut graph = match format {
            Some(format @ (Format::GraphMl | Format::Gexf)) => xml::read(text, format)?,
            Some(Format::Dot) => dot::read(text)?,
            Some(Format::Gml) => gml::read(text)?,
            Some(Format::Pajek) => pajek::read(text)?,
            Some(Format::Json) => json::read(text)?,
            Some(Format::MatrixMarket) => matrix_market::read(text)?,
            Some(Format::Tgf) => tgf::read(text)?,
            Some(Format::EdgeList | Format::LongMatrix | Format::Matrix | Format::AdjacencyList) | None => {
                let plain = as_plain_table(text)?;
                let rows = plain.as_deref().map_or_else(|| Rows::new(text), Rows::with_commas);
                Table::new(rows, &extension).read(options, &mut found.table)?
            }
        };
        if let Some(code_page) = decoded.code_page.filter(|_| options.encoding.is_none()) {
            let advice = "If names look wrong, choose another encoding.";
            graph.notes.push(format!("The text is not Unicode, and was taken for {code_page}. {advice}"));
        }
        Ok(graph)
    }
}

/// Asks about the first doubt that the reading raises. If the user has chosen the reading, its doubts are only told.
fn checked(graph: Graph, options: &ReadOptions, title: &str) -> Result<Source, Unread> {
    let mut doubts = check::doubts(&graph, options);
    if !doubts.is_empty() && !options.is_chosen() {
        return Err(doubts.remove(0).into_question(&graph, options));
    }
    Ok(Source::of(graph, doubts.into_iter().map(|doubt| doubt.why).collect(), title)?)
}

fn describe_from_file(graph: &mut Graph, path: &Path, options: &ReadOptions) -> Result<()> {
    match NetworkFile::new(files::read_bytes(path)?, path)?.contents {
        Contents::Text(bytes) => {
            let text = files::decode(&bytes, options.encoding.as_deref())?.text;
            table::nodes::describe(graph, &Table::new(Rows::new(&text), ""))
        }
        Contents::Sheets(sheets) => {
            describe_from_sheet(graph, sheets.iter().find(|sheet| sheet.is_of_nodes()).unwrap_or(&sheets[0]))
        }
    }
}

fn describe_from_sheet(graph: &mut Graph, sheet: &Sheet) -> Result<()> {
    let described = table::nodes::describe(graph, &Table::new(Rows::with_commas(&sheet.csv), ""));
    described.map_err(|error| Error::new(format!("In the sheet {}, {error}", quoted(&sheet.name))))
}

fn of_sheets(sheets: &[Sheet], options: &ReadOptions, found: &mut Found) -> Result<Graph, Unread> {
    ensure(options.format.is_none_or(Format::is_table), || "A workbook can only be read as a table.")?;
    let names = || list(sheets.iter().map(|sheet| quoted(&sheet.name)), 8);
    let mut candidates: Vec<&Sheet> = sheets.iter().filter(|sheet| sheets.len() == 1 || !sheet.is_of_nodes()).collect();
    if let Some(wanted) = &options.sheet {
        let named = sheets.iter().filter(|it| it.name.eq_ignore_ascii_case(wanted)).max_by_key(|it| it.name == *wanted);
        let missing =
            || Error::new(format!("No sheet called {} holds anything. Those that do are {}.", quoted(wanted), names()));
        candidates = vec![named.ok_or_else(missing)?];
    } else if candidates.iter().filter(|sheet| sheet.is_of_edges()).count() == 1 {
        candidates.retain(|sheet| sheet.is_of_edges());
    }
    let [sheet] = candidates[..] else {
        let alternative = |sheet: &Sheet| {
            let first_row = Rows::with_commas(&sheet.csv).sample().next().map(|row| row.cells.join(" "));
            let why = format!("it begins with {}", quoted(first_row.unwrap_or_default().trim()));
            let options = ReadOptions { sheet: Some(sheet.name.clone()), ..options.clone() };
            options.offered(&format!("The sheet {}", quoted(&sheet.name)), &why)
        };
        let cause = Error::new("The workbook has several sheets.");
        return Err(Unread { cause, alternatives: sheets.iter().take(40).map(alternative).collect() });
    };
    found.sheet = Some(sheet.name.clone());
    let mut graph = Table::new(Rows::with_commas(&sheet.csv), "").read(options, &mut found.table)?;
    graph.notes.insert(0, format!("Read the sheet {}.", quoted(&sheet.name)));
    Ok(graph)
}
