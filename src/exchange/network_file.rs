//! A file that should hold a network, kept whole so that it can be read in other ways.

use std::path::{Path, PathBuf};

use super::graph::Graph;
use super::options::{Alternative, Unread};
use super::table::{self, Table, as_plain_table};
use super::workbook::{self, Sheet};
use super::{
    Format, ReadOptions, Source, TableView, dot, gexf, gml, graphml, json, matrix_market, pajek, recognise, tgf,
};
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
    pub table: Option<TableView>,
    /// The name of the text's encoding, if that is not a Unicode one.
    pub encoding: Option<&'static str>,
    /// The name of the workbook's sheet from which the edges were read.
    pub sheet: Option<String>,
}

impl NetworkFile {
    pub(super) fn new(bytes: Vec<u8>, path: &Path) -> Result<Self> {
        let contents = if bytes.starts_with(b"PK\x03\x04") {
            Contents::Sheets(workbook::read(&bytes)?)
        } else {
            Contents::Text(bytes)
        };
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
        let names = swaps
            .into_iter()
            .filter(|(edges, _)| name.contains(edges))
            .map(|(edges, nodes)| name.replace(edges, nodes));
        names.map(|name| self.path.with_file_name(name)).find(|path| path.is_file())
    }

    /// Reads the file for the command line. If it can be read in several ways, the error lists the options for each.
    pub fn read(&self, options: &ReadOptions) -> Result<Source> {
        self.interpret(options).source.map_err(|unread| Error::from(unread).in_file(&self.path))
    }

    pub fn interpret(&self, options: &ReadOptions) -> Interpretation {
        let mut found = Found::default();
        let title = self.path.file_stem().unwrap_or_default().to_string_lossy();
        let source = self.graph(options, &mut found).and_then(|graph| Ok(Source::of(graph, &title)?));
        Interpretation { source, table: found.table, encoding: found.encoding, sheet: found.sheet }
    }

    fn graph(&self, options: &ReadOptions, found: &mut Found) -> Result<Graph, Unread> {
        ensure(
            options.columns.as_ref().is_none_or(|columns| matches!(columns.len(), 2 | 3)),
            || "Give two columns, the sender's and the receiver's, and perhaps a third for the weight.",
        )?;
        let mut graph = match &self.contents {
            Contents::Text(bytes) => self.of_text(bytes, options, found)?,
            Contents::Sheets(sheets) => of_sheets(sheets, options, found)?,
        };
        let usual_sheet =
            || self.sheets().iter().find(|sheet| sheet.is_of_nodes() && found.sheet.as_ref() != Some(&sheet.name));
        match &options.nodes {
            Some(path) if path.as_os_str().is_empty() => {}
            Some(path) => self.describe_nodes(&mut graph, path, options)?,
            None => {
                if let Some(sheet) = usual_sheet() {
                    describe_from_sheet(&mut graph, sheet)?;
                }
            }
        }
        if options.undirected {
            graph.make_undirected()?;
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
            Some(Format::GraphMl) => graphml::read(text)?,
            Some(Format::Gexf) => gexf::read(text)?,
            Some(Format::Dot) => dot::read(text)?,
            Some(Format::Gml) => gml::read(text)?,
            Some(Format::Pajek) => pajek::read(text)?,
            Some(Format::Json) => json::read(text)?,
            Some(Format::MatrixMarket) => matrix_market::read(text)?,
            Some(Format::Tgf) => tgf::read(text)?,
            Some(Format::EdgeList | Format::LongMatrix | Format::Matrix | Format::AdjacencyList) | None => {
                match as_plain_table(text)? {
                    Some(plain) => found.read(&Table::new(Rows::with_commas(&plain), &extension), options)?,
                    None => found.read(&Table::new(Rows::new(text), &extension), options)?,
                }
            }
        };
        if let Some(code_page) = decoded.code_page.filter(|_| options.encoding.is_none()) {
            graph.notes.push(format!(
                "The text is not Unicode, and was taken for {code_page}. If names look wrong, choose another encoding."
            ));
        }
        Ok(graph)
    }

    fn describe_nodes(&self, graph: &mut Graph, path: &Path, options: &ReadOptions) -> Result<()> {
        if let Some(sheet) = self.sheets().iter().find(|sheet| path.as_os_str().eq_ignore_ascii_case(&sheet.name)) {
            return describe_from_sheet(graph, sheet);
        }
        let mut describe = || match Self::new(files::read_bytes(path)?, path)?.contents {
            Contents::Text(bytes) => {
                let text = files::decode(&bytes, options.encoding.as_deref())?.text;
                table::nodes::describe(graph, &Table::new(Rows::new(&text), ""))
            }
            Contents::Sheets(sheets) => {
                describe_from_sheet(graph, sheets.iter().find(|sheet| sheet.is_of_nodes()).unwrap_or(&sheets[0]))
            }
        };
        describe().map_err(|error| error.in_file(path))
    }
}

/// What has come to light on the way, even if the reading then fails.
#[derive(Default)]
struct Found {
    table: Option<TableView>,
    encoding: Option<&'static str>,
    sheet: Option<String>,
}

impl Found {
    fn read(&mut self, table: &Table<'_>, options: &ReadOptions) -> Result<Graph, Unread> {
        let (view, graph) = table.read(options);
        self.table = Some(view);
        graph
    }
}

fn describe_from_sheet(graph: &mut Graph, sheet: &Sheet) -> Result<()> {
    let described = table::nodes::describe(graph, &Table::new(Rows::with_commas(&sheet.csv), ""));
    described.map_err(|error| Error::new(format!("In the sheet {}, {error}", quoted(&sheet.name))))
}

fn first_words(sheet: &Sheet) -> String {
    let first = Rows::with_commas(&sheet.csv).map_while(Result::ok).next();
    first.map(|row| row.cells.join(" ").trim().into()).unwrap_or_default()
}

fn of_sheets(sheets: &[Sheet], options: &ReadOptions, found: &mut Found) -> Result<Graph, Unread> {
    ensure(
        options.format.is_none_or(Format::is_table),
        || "A workbook holds tables, so its format must be one of theirs.",
    )?;
    let names = || list(sheets.iter().map(|sheet| quoted(&sheet.name)), 8);
    let mut candidates: Vec<&Sheet> = sheets.iter().filter(|sheet| sheets.len() == 1 || !sheet.is_of_nodes()).collect();
    if let Some(wanted) = &options.sheet {
        let named = sheets
            .iter()
            .find(|sheet| sheet.name == *wanted)
            .or_else(|| sheets.iter().find(|sheet| sheet.name.eq_ignore_ascii_case(wanted)));
        let missing =
            || Error::new(format!("No sheet called {} holds anything. Those that do are {}.", quoted(wanted), names()));
        candidates = vec![named.ok_or_else(missing)?];
    } else if candidates.iter().filter(|sheet| sheet.is_of_edges()).count() == 1 {
        candidates.retain(|sheet| sheet.is_of_edges());
    }
    let [sheet] = candidates[..] else {
        let alternative = |sheet: &Sheet| Alternative {
            label: format!("The sheet {}", quoted(&sheet.name)),
            why: format!("it begins with {}", quoted(&first_words(sheet))),
            options: ReadOptions { sheet: Some(sheet.name.clone()), ..options.clone() },
        };
        let cause = Error::new("The workbook has several sheets.");
        return Err(Unread { cause, alternatives: sheets.iter().take(40).map(alternative).collect() });
    };
    found.sheet = Some(sheet.name.clone());
    let mut graph = found.read(&Table::new(Rows::with_commas(&sheet.csv), ""), options)?;
    graph.notes.insert(0, format!("Read the sheet {}.", quoted(&sheet.name)));
    Ok(graph)
}
