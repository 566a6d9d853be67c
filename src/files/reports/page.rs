//! What every HTML report is made of. A page needs no other file.

use crate::text::sheet::{Block, Table};
use crate::text::{Language, say};
use maud::{DOCTYPE, Markup, PreEscaped, html};

/// A drawing as SVG, under its heading.
pub struct Figure {
    pub title: String,
    pub note: String,
    pub drawings: Vec<Markup>,
}

/// The frame of every report.
pub fn page(language: Language, title: &str, kind: &str, body: Markup) -> String {
    html! {
        (DOCTYPE)
        html lang=(language.pick("es", "en")) {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) " · " (kind) }
                style { (PreEscaped(include_str!("../../../assets/report.css"))) }
            }
            body {
                header { p.kind { "Contravía · " (kind) } h1 { (title) } }
                (body)
                footer { (say!(language, "not-for-operation")) " " (say!(language, "debrief-own-words")) }
            }
        }
    }
    .into_string()
}

impl maud::Render for Figure {
    fn render(&self) -> Markup {
        html! { figure { h2 { (self.title) } p.note { (self.note) } @for drawing in &self.drawings { (drawing) } } }
    }
}

impl maud::Render for Table {
    fn render(&self) -> Markup {
        html! {
            table.lines {
                thead { tr { @for (heading, share) in &self.columns { th style={ "width:" ((share * 100.0).round()) "%" } { (heading) } } } }
                tbody {
                    @for (row, cells) in self.rows.iter().enumerate() {
                        tr { @for (column, cell) in cells.iter().enumerate() { td.marked[self.marked.contains(&(row, column))] { (cell) } } }
                    }
                }
            }
        }
    }
}

impl maud::Render for Block {
    fn render(&self) -> Markup {
        match self {
            Self::Heading(text) => html! { h3 { (text) } },
            Self::Lead(text) => html! { p.lead { (text) } },
            Self::Text(text, rule) => {
                html! { p { (text) @if let Some(rule) = rule { " " cite { (rule.citation()) } } } }
            }
            Self::Note(text) => html! { p.note { (text) } },
            Self::Table(table) => table.render(),
        }
    }
}
