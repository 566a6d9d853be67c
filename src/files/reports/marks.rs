//! A class's marks, as a page and as a spreadsheet.

use super::debrief::as_text;
use super::page::page;
use crate::edit::Document;
use crate::text::classroom::Marks;
use crate::text::{Language, say};
use maud::html;

pub fn to_html(language: Language, document: &Document, marks: &Marks) -> String {
    let body = html! { (marks.table) @for section in &marks.sections { (section) } };
    page(language, language.title(document), &say!(language, "classroom-marks"), body)
}

/// As the books are written, for Spanish Excel.
pub fn to_csv(marks: &Marks) -> Result<Vec<u8>, csv::Error> {
    let mut builder = csv::WriterBuilder::new();
    let mut sheet =
        builder.delimiter(b';').terminator(csv::Terminator::CRLF).from_writer("\u{feff}".as_bytes().to_vec());
    sheet.write_record(marks.table.columns.iter().map(|(heading, _)| heading))?;
    for row in &marks.table.rows {
        sheet.write_record(row.iter().map(|cell| as_text(cell)))?;
    }
    sheet.into_inner().map_err(|error| error.into_error().into())
}
