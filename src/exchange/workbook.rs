//! Excel's .xlsx and OpenDocument's .ods. Each sheet becomes a table with commas, in which a line is a row.

use std::io::{self, BufReader, Cursor, Read};

use calamine::{Data, DataRef, Ods, Reader, Xlsx};
use quick_xml::events::Event;
use zip::ZipArchive;

use super::formats::xml::{attribute, malformed};
use crate::error::{Error, Result, ensure};
use crate::files::table::{is_spreadsheet_error, text_cell};
use crate::limits::{MAX_CELLS, MAX_FILE_BYTES};
use crate::words::grouped;

/// This stands in a cell whose formula has no stored value, in the manner of a spreadsheet's errors.
pub const UNCALCULATED: &str = "#UNCALCULATED!";

#[derive(PartialEq)]
pub struct Sheet {
    pub name: String,
    pub csv: String,
}

impl Sheet {
    pub fn is_of_nodes(&self) -> bool {
        ["nodes", "vertices", "agents"].contains(&self.name.trim().to_lowercase().as_str())
    }

    pub fn is_of_edges(&self) -> bool {
        ["edges", "links"].contains(&self.name.trim().to_lowercase().as_str())
    }
}

fn damaged(error: impl std::fmt::Display) -> Error {
    Error::new(format!("The workbook cannot be read: {}.", crate::words::shorten(&error.to_string(), 200)))
}

fn check_bytes(bytes: u64) -> Result<()> {
    ensure(bytes <= MAX_FILE_BYTES, || format!("The workbook unpacks past the limit of {} MiB.", MAX_FILE_BYTES >> 20))
}

fn check_cells(cells: u64) -> Result<()> {
    ensure(cells <= MAX_CELLS, || format!("The workbook is past the limit of {} cells.", grouped(MAX_CELLS)))
}

/// The sheets that hold anything. There is at least one.
pub fn read(bytes: &[u8]) -> Result<Vec<Sheet>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    check_unpacked_size(&mut archive)?;
    let mut sheets = Sheets::default();
    if archive.index_for_name("xl/workbook.xml").is_some() {
        let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let of_cells = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
        for name in of_cells.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
            // The sheet is read cell by cell. As a range, two cells far apart would take the memory of all between.
            let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
            while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
                let is_uncalculated = cell.formula.is_some() && cell.value == DataRef::Empty;
                let text = if is_uncalculated { UNCALCULATED.into() } else { Data::from(cell.value).to_string() };
                sheets.add_cell(cell.pos, text)?;
            }
            sheets.end_sheet(name)?;
        }
    } else if archive.index_for_name("mimetype").is_some()
        && let Ok(content) = archive.by_name("content.xml")
    {
        check_repeats(content)?;
        let mut workbook = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
        for name in workbook.sheet_names() {
            let range = workbook.worksheet_range(&name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                sheets.add_cell((top + row as u32, left + column as u32), value.to_string())?;
            }
            sheets.end_sheet(name)?;
        }
    } else {
        return Err(Error::new("This is a zip archive, but no .xlsx or .ods workbook. Unpack it first."));
    }
    ensure(!sheets.done.is_empty(), || "The workbook is empty.")?;
    Ok(sheets.done)
}

/// Fails if the archive unpacks to more than the limit. The sizes that it states are checked first. They can be false,
/// so it is also unpacked, and the bytes are counted and thrown away.
fn check_unpacked_size(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<()> {
    check_bytes(archive.decompressed_size().map_or(0, |size| size.try_into().unwrap_or(u64::MAX)))?;
    let mut total = 0;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        total += io::copy(&mut part.take(MAX_FILE_BYTES + 1 - total), &mut io::sink()).map_err(damaged)?;
        check_bytes(total)?;
    }
    Ok(())
}

#[derive(Clone, Copy, Default)]
struct Size {
    rows: u64,
    columns: u64,
}

impl Size {
    fn cells(self) -> u64 {
        self.rows.saturating_mul(self.columns)
    }
}

/// An .ods file can repeat a cell a million times in a few bytes, and the library would make every copy. This works
/// out how far the filled cells reach with their repeats, and how many bytes they hold.
fn check_repeats(content: impl Read) -> Result<()> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    reader.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    // These measure the sheet up to the present cell's end, that cell with its repeats, and the sheet's filled part.
    let [mut reach, mut repeats, mut filled] = [Size::default(); 3];
    let (mut cells_of_earlier_sheets, mut bytes) = (0u64, 0u64);
    loop {
        buffer.clear();
        let mut new_bytes = None;
        match reader.read_event_into(&mut buffer).map_err(malformed)? {
            Event::Start(element) => {
                let given = |name: &str| attribute(&element, name);
                let number =
                    |name| given(name).map(|it| it.and_then(|it| it.parse().ok()).unwrap_or(1).min(1u64 << 21));
                match element.local_name().into_inner() {
                    "table" => {
                        cells_of_earlier_sheets += filled.cells();
                        [reach, filled] = [Size::default(); 2];
                    }
                    "table-row" => {
                        repeats.rows = number("table:number-rows-repeated")?;
                        reach = Size { rows: reach.rows + repeats.rows, columns: 0 };
                    }
                    "table-cell" | "covered-table-cell" => {
                        repeats.columns = number("table:number-columns-repeated")?;
                        reach.columns += repeats.columns;
                        let is_filled = given("office:value-type")?.or(given("table:formula")?).is_some();
                        new_bytes = is_filled.then_some(element.len() as u64 / 8);
                    }
                    "s" => new_bytes = Some(number("text:c")?),
                    _ => {}
                }
            }
            Event::Text(text) if !text.trim().is_empty() => new_bytes = Some(text.len() as u64),
            Event::Eof => return Ok(()),
            _ => {}
        }
        if let Some(new_bytes) = new_bytes {
            filled = Size { rows: reach.rows, columns: filled.columns.max(reach.columns) };
            bytes = bytes.saturating_add(new_bytes.saturating_mul(repeats.cells()));
            check_cells(cells_of_earlier_sheets.saturating_add(filled.cells()))?;
            check_bytes(bytes)?;
        }
    }
}

/// Returns A for column 0, and AA for column 26.
fn column_letters(column: u32) -> String {
    let before = (column / 26).checked_sub(1).map_or(String::new(), column_letters);
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}

#[derive(Default)]
struct Sheets {
    done: Vec<Sheet>,
    /// The cells of the sheet that is being read, each with its row and column, and its text.
    cells: Vec<((u32, u32), Box<str>)>,
    /// The number of cells in all finished sheets.
    cell_count: u64,
    bytes: u64,
}

impl Sheets {
    fn add_cell(&mut self, position: (u32, u32), mut text: String) -> Result<()> {
        if is_spreadsheet_error(&text) {
            text += &format!(" ({}{})", column_letters(position.1), u64::from(position.0) + 1);
        }
        if !text.trim().is_empty() {
            self.bytes += text.len() as u64;
            self.cells.push((position, text_cell(text.trim()).into()));
        }
        check_bytes(self.bytes).and(check_cells(self.cell_count + self.cells.len() as u64))
    }

    fn end_sheet(&mut self, name: String) -> Result<()> {
        let mut cells = std::mem::take(&mut self.cells);
        cells.sort_by_key(|(position, _)| *position);
        let columns = cells.iter().map(|((_, column), _)| *column);
        let Some((left, right)) = columns.clone().min().zip(columns.max()) else { return Ok(()) };
        let rows = || cells.chunk_by(|one, other| one.0.0 == other.0.0);
        let last_row = cells.last().map_or(0, |((row, _), _)| *row);
        self.cell_count += (rows().count() as u64 * (u64::from(right - left) + 1)).max(last_row.into());
        check_cells(self.cell_count)?;

        let mut csv = String::new();
        let mut next_row = 0;
        for row in rows() {
            csv.extend(std::iter::repeat_n('\n', (row[0].0.0 - next_row) as usize));
            next_row = row[0].0.0 + 1;
            let mut column = left;
            for ((_, own), text) in row {
                csv.extend(std::iter::repeat_n(',', (own - column) as usize));
                csv += text;
                column = *own;
            }
            csv.extend(std::iter::repeat_n(',', (right - column) as usize));
            csv.push('\n');
        }
        self.done.push(Sheet { name, csv });
        Ok(())
    }
}
