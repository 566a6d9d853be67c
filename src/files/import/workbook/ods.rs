//! LibreOffice's workbooks. Calamine would drop their merged cells, and the text that each number is shown as.

use super::{DATE, MOST_UNPACKED_MEGABYTES, as_shown};
use crate::files::import::sheets::{Cell, Grid, MOST_COLUMNS, Sheet};
use roxmltree::{Document, Node};
use std::io::{Cursor, Read};
use zip::ZipArchive;

pub const CONTENT: &str = "content.xml";

pub fn read(mut archive: ZipArchive<Cursor<&[u8]>>) -> Option<Vec<Sheet>> {
    let mut xml = String::new();
    archive.by_name(CONTENT).ok()?.take(MOST_UNPACKED_MEGABYTES << 20).read_to_string(&mut xml).ok()?;
    let document = Document::parse(&xml).ok()?;
    let workbook = document.descendants().find(|node| is(*node, "spreadsheet"))?;
    Some(workbook.children().filter(|node| is(*node, "table")).map(sheet).collect())
}

fn is(node: Node, name: &str) -> bool {
    node.tag_name().name() == name
}

fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name() == name).map(|attribute| attribute.value())
}

fn count(node: Node, name: &str) -> usize {
    attribute(node, name).and_then(|count| count.parse::<u32>().ok()).unwrap_or(1) as usize
}

fn sheet(table: Node) -> Sheet {
    let (mut grid, mut merged, mut row) = (Grid::default(), Vec::new(), 0);
    for row_node in table.descendants().filter(|node| is(*node, "table-row")) {
        let (rows, mut column) = (row..row + count(row_node, "number-rows-repeated"), 0);
        for node in row_node.children().filter(Node::is_element) {
            // One column too many tells that the sheet is too wide.
            let columns = column..(MOST_COLUMNS + 1).min(column + count(node, "number-columns-repeated"));
            let cell = if is(node, "table-cell") { cell(node) } else { Cell::default() };
            for column in columns.clone().filter(|_| !cell.text.is_empty()) {
                for row in rows.clone() {
                    if grid.is_full() {
                        break;
                    }
                    grid.put(row, column, cell.clone());
                }
                let span = count(node, "number-rows-spanned");
                merged.extend((span > 1 && !grid.is_full()).then(|| (row, row + span - 1, column)));
            }
            column = columns.end;
        }
        row = rows.end;
    }
    merged.into_iter().for_each(|(top, bottom, column)| grid.merge_down(top, bottom, column));
    grid.into_sheet(attribute(table, "name").unwrap_or_default().to_owned())
}

fn cell(node: Node) -> Cell {
    // A comment on the cell has paragraphs too, but deeper down.
    let paragraphs: Vec<_> = node.children().filter(|child| is(*child, "p")).collect();
    let pieces = paragraphs.iter().flat_map(Node::descendants).filter_map(|piece| match piece.tag_name().name() {
        "p" | "s" | "tab" | "line-break" => Some(" "),
        _ => piece.text().filter(|_| piece.is_text()),
    });
    let shown: String = pieces.collect();
    let number = attribute(node, "value").and_then(|value| value.parse().ok());
    let is_date = attribute(node, "date-value").or(attribute(node, "time-value")).is_some();
    match (attribute(node, "boolean-value"), number, attribute(node, "formula")) {
        _ if is_date => Cell::of_text(&format!("{DATE} {shown}")),
        (Some(truth), ..) => Cell::of_text(truth),
        (_, Some(number), _) => as_shown(number, &shown),
        (.., Some(formula)) if paragraphs.is_empty() && attribute(node, "string-value").is_none() => {
            Cell { text: crate::edit::tidy_text(formula.trim_start_matches("of:")), number: None }
        }
        _ => Cell::of_text(&shown),
    }
}
