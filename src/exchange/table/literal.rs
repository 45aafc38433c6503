//! Tables in brackets, as Python, MATLAB, Julia and their kin print them or have them in source code.

use super::printed_lines::{CUT_SHORT, csv_line, is_gap};
use crate::error::{Result, ensure};

/// Returns whether the first bracket in these lines opens a value, and does not stand within a table's cell.
pub fn may_be_in(lines: &[&str]) -> bool {
    let Some((before, after)) = lines.iter().find_map(|line| line.split_once(['[', '(', '{'])) else { return false };
    // Without an assignment, only a name such as `np.array` or `int A` may stand before the bracket.
    let is_name = before.split(' ').count() <= 2 && !before.contains([':', ';', '|']);
    !before.contains([',', '\t', '"']) && (before.contains(['=', '<']) || after.contains(" = ") || is_name)
}

/// Rewrites the one table in brackets as CSV, with the code around it as comments. Returns `None` if there is none.
pub fn as_table(text: &str) -> Result<Option<String>> {
    let mut code = String::new();
    let mut remarks = Vec::new();
    for line in text.lines() {
        let starts_comment = |&(at, mark, _): &(usize, char, usize)| {
            "#%".contains(mark) || (line[at..].starts_with("//") && !line[..at].ends_with(char::is_numeric))
        };
        let (before, comment) = line.split_at(marks(line).find(starts_comment).map_or(line.len(), |it| it.0));
        remarks.push(comment.to_owned());
        // MATLAB continues a row after three dots. Dots on a line of their own are what NumPy has left out.
        match before.trim_end().strip_suffix("...").filter(|it| !it.trim().is_empty()) {
            Some(continued) => code += continued,
            None => code.extend([before, "\n"]),
        }
    }
    let statements = split(&code, ";\n");
    let bare_rows: Option<Vec<_>> =
        split(&code, ", \t\n").into_iter().map(|it| it.starts_with(['[', '(']).then(|| inside(it))?).collect();
    let mut rows = Vec::new();
    let mut variable = "";
    if let Some(bare_rows) = bare_rows.filter(|rows| rows.len() > 1) {
        rows = bare_rows;
    } else {
        for statement in statements {
            let name = statement.split(|mark: char| !mark.is_alphanumeric() && mark != '_').next().unwrap_or("");
            let Some((table, its_rows)) = split(statement, "= \t").into_iter().find_map(table_in) else {
                // Code seldom has a comma outside brackets, and a table that happens to hold brackets has many.
                if split(statement, ",\t").len() > 1 {
                    return Ok(None);
                }
                let changes_table = !variable.is_empty() && name == variable && statement.contains('=');
                ensure(!changes_table, || format!("The code changes {variable} later. Print it, and import that."))?;
                remarks.push(format!("# {statement}"));
                continue;
            };
            ensure(rows.is_empty(), || "The code has several tables. Keep only the network's.")?;
            let around = statement.replacen(table, "…", 1);
            let is_transposed = ["]'", "].'", ").T", "cbind(", "transpose"].iter().any(|it| around.contains(it));
            ensure(!is_transposed, || "The code swaps the table's rows and columns. Print it, and import that.")?;
            // The code around the table says nothing more, unless it makes a graph, which may be an undirected one.
            remarks.extend(around.contains("raph(").then(|| format!("# {around}")));
            rows = its_rows;
            variable = name;
        }
    }
    if rows.is_empty() {
        return Ok(None);
    }
    let mut table = String::new();
    for row in rows {
        let cells = cells(row);
        ensure(!cells.iter().any(|cell| is_gap(cell)), || CUT_SHORT)?;
        table += &csv_line(cells.into_iter().map(unquoted));
    }
    // The remarks come last, so that none passes for a header. The table's reader lists them as unused.
    table.extend(remarks.iter().filter(|it| !it.is_empty()).map(|it| it.replace('\n', " ") + "\n"));
    Ok(Some(table))
}

/// Looks for a table in a value such as `np.array([[0, 1], [1, 0]], dtype=int)`. Returns the text between the brackets
/// that hold all rows, and the text of each row.
fn table_in(mut value: &str) -> Option<(&str, Vec<&str>)> {
    const MOST_WRAPPERS: usize = 4;
    for _ in 0..MOST_WRAPPERS {
        // NumPy's `matrix` takes MATLAB's form in quotes.
        let within = unquoted_if_whole(inside(value)?.trim());
        let items = cells(within);
        let is_row = |item: &&str| inside(item).is_some() && !is_scalar_call(item);
        if items.first().is_some_and(is_row) {
            let rows: Vec<&str> = items.iter().copied().filter(|item| is_row(item) || is_gap(item)).collect();
            let is_only_row = items.len() == 1 && value.starts_with('[') && rows[0].starts_with('(');
            if rows.len() > 1 || is_only_row {
                let is_all_rows = items.iter().all(|item| is_row(item) || is_gap(item) || item.contains('='));
                return is_all_rows.then(|| (within, rows.into_iter().map(|row| inside(row).unwrap_or(row)).collect()));
            }
            value = rows[0];
        } else {
            // Without semicolons, lines that end in commas are one long list, as in R's `c(…)`.
            let rows = split(within, ";\n");
            let is_wrapped_list = !within.contains(';') && rows.first().is_some_and(|row| row.ends_with(','));
            let is_table =
                rows.len() > 1 && !is_wrapped_list && rows.iter().all(|row| cells(row).len() > 1 || is_gap(row));
            return is_table.then_some((within, rows));
        }
    }
    None
}

/// Returns whether an item is one number or name, as `np.int64(1)` and `float('inf')` are.
fn is_scalar_call(item: &str) -> bool {
    item.starts_with(char::is_alphabetic) && inside(item).is_some_and(|it| cells(it).len() == 1 && inside(it).is_none())
}

fn unquoted(item: &str) -> &str {
    let is_call = is_scalar_call(item) && (item.starts_with("np.") || item.starts_with("float("));
    unquoted_if_whole(if is_call { inside(item).unwrap_or(item) } else { item })
}

fn unquoted_if_whole(text: &str) -> &str {
    let without = |quote: char| text.strip_prefix(quote)?.strip_suffix(quote).filter(|it| !it.contains(quote));
    without('\'').or_else(|| without('"')).unwrap_or(text)
}

/// Returns what stands in an item's first pair of brackets. A name may come before them, and a suffix after.
pub fn inside(item: &str) -> Option<&str> {
    let mut brackets = marks(item).filter(|&(_, mark, depth)| depth == 0 && "[({})]".contains(mark));
    let (open, close) = (brackets.next()?.0, brackets.next()?.0);
    Some(&item[open + 1..close])
}

/// Splits a row at the commas and spaces that no bracket or quote encloses.
pub fn cells(row: &str) -> Vec<&str> {
    split(row, ",; \t\n")
}

fn split<'a>(text: &'a str, separators: &str) -> Vec<&'a str> {
    let cuts = marks(text).filter(|&(_, mark, depth)| depth == 0 && separators.contains(mark)).map(|it| it.0);
    let mut pieces = Vec::new();
    let mut start = 0;
    for end in cuts.chain([text.len()]) {
        pieces.push(text[start..end].trim());
        start = end + 1;
    }
    pieces.retain(|piece| !piece.is_empty());
    pieces
}

/// Returns each character outside quotes, with its offset and the number of pairs of brackets around it.
fn marks(text: &str) -> impl Iterator<Item = (usize, char, usize)> {
    let mut characters = text.char_indices();
    let mut depth = 0usize;
    std::iter::from_fn(move || {
        let (at, mark) = characters.next()?;
        // After a name or a bracket, an apostrophe is part of the name, or is MATLAB's sign for transposing.
        let follows_value = text[..at].ends_with(|it: char| it.is_alphanumeric() || ".)]}".contains(it));
        match mark {
            '\'' | '"' if !follows_value => drop(characters.find(|&(_, it)| it == mark || it == '\n')),
            ']' | ')' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        let around = depth;
        depth += usize::from("[({".contains(mark));
        Some((at, mark, around))
    })
}
