//! A debrief as one page that needs no other file, and its books as a spreadsheet.

use super::page::{Figure, page};
use crate::edit::Document;
use crate::text::debrief::{Book, Debrief, Section};
use crate::text::{Language, say};
use maud::{Markup, html};

impl maud::Render for Section {
    fn render(&self) -> Markup {
        html! {
            h2 { (self.title) }
            @if let Some(note) = &self.note { p.note { (note) } }
            @for item in &self.items {
                div.item {
                    time { (item.time) }
                    div {
                        strong { (item.text) }
                        @for (text, rule) in &item.details {
                            p { (text) @if let Some(rule) = rule { " " cite { (rule.citation()) } } }
                        }
                    }
                }
            }
        }
    }
}

pub fn to_html(language: Language, document: &Document, debrief: &Debrief, figures: &[Figure]) -> String {
    let aim = language.words(&document.plan.aim);
    let book = |Book { keeper, rows }: &Book| {
        html! {
            h3 { (keeper) }
            table.book {
                thead { tr { @for key in &Book::COLUMNS[..7] { th { (say!(language, key)) } } } }
                tbody {
                    @for [cells @ .., text, under_way, caveats] in rows {
                        tr { @for cell in cells { td { (cell) } } td { i lang="es" { (text) } small { (caveats) } } td { (under_way) } }
                    }
                }
            }
        }
    };
    let body = html! {
        @if !aim.is_empty() { p { (say!(language, "lesson-aim", aim = aim)) } }
        p { (language.summary(document)) }
        p.verdict.bad[!debrief.is_good] { (debrief.verdict) }
        @for section in &debrief.sections { (section) }
        @for figure in figures { (figure) }
        h2 { (say!(language, "tab-books")) }
        @if debrief.books.is_empty() { p.note { (say!(language, "books-empty")) } }
        @for each in &debrief.books { (book(each)) }
    };
    page(language, language.title(document), &say!(language, "debrief"), body)
}

/// With the byte-order mark and the semicolons that Spanish Excel expects.
pub fn books_to_csv(language: Language, books: &[Book]) -> Result<Vec<u8>, csv::Error> {
    let mut builder = csv::WriterBuilder::new();
    let mut sheet =
        builder.delimiter(b';').terminator(csv::Terminator::CRLF).from_writer("\u{feff}".as_bytes().to_vec());
    sheet.write_record(["book-keeper"].iter().chain(&Book::COLUMNS).map(|key| say!(language, key)))?;
    for book in books {
        for row in &book.rows {
            sheet.write_record([&book.keeper].into_iter().chain(row).map(|cell| as_text(cell)))?;
        }
    }
    sheet.into_inner().map_err(|error| error.into_error().into())
}

/// A spreadsheet would run a cell that starts like a formula.
pub(super) fn as_text(cell: &str) -> String {
    if cell.starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell.to_owned() }
}
