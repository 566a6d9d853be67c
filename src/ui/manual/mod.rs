//! The users' pages of the manual. They are built into the program, so that Help needs no network.

mod markdown;

use super::command::Desk;
use super::keyboard::ScrollByKey;
use super::theme::{bold, italic, regular};
use super::widgets::{strong, tab};
use crate::text::Language;
use eframe::egui::{ColorImage, Image, Label, RichText, ScrollArea, TextureHandle, TextureOptions, Ui, Vec2, vec2};
use markdown::{Block, Span};
use std::collections::HashMap;

macro_rules! built_in {
    ($read:ident: $($name:literal),*) => { &[$(($name, $read!(concat!("../../../docs/", $name)))),*] };
}

type Pages = &'static [(&'static str, &'static str)];

const SPANISH: Pages =
    built_in!(include_str: "inicio.md", "instructores.md", "incidencias.md", "analistas.md", "operadores.md");
const ENGLISH: Pages =
    built_in!(include_str: "window.md", "teaching.md", "trouble.md", "explorer.md", "review.md", "editor.md");
const PICTURES: &[(&str, &[u8])] = built_in!(include_bytes: "window.png", "inicio.png", "driving.png", "drill.png", "rows.png", "teaching.png", "explorer.png", "review.png", "editor.png");

const TEXT_SIZE: f32 = 14.5;

#[derive(Default)]
pub struct Manual {
    page: usize,
    /// Each is decoded when its page is first shown.
    pictures: HashMap<String, Option<TextureHandle>>,
}

fn pages(language: Language) -> Pages {
    match language {
        Language::Es => SPANISH,
        Language::En => ENGLISH,
    }
}

fn picture(name: &str) -> Option<ColorImage> {
    let (_, bytes) = PICTURES.iter().find(|(picture, _)| *picture == name)?;
    eframe::icon_data::from_png_bytes(bytes).ok().map(ColorImage::from)
}

impl Manual {
    pub fn show(&mut self, ui: &mut Ui, desk: &Desk) {
        let pages = pages(desk.language);
        ui.horizontal_wrapped(|ui| {
            for (index, (_, text)) in pages.iter().enumerate() {
                let title = text.lines().next().unwrap_or_default().trim_start_matches("# ");
                if tab(ui, desk, title.to_owned(), index == self.page).clicked() {
                    self.page = index;
                }
            }
        });
        let (name, text) = pages[self.page.min(pages.len() - 1)];
        let height = ui.ctx().content_rect().height() - 210.0;
        let scroll = ScrollArea::vertical().id_salt(name).max_height(height).min_scrolled_height(height);
        scroll.auto_shrink(false).show_main(ui, |ui| {
            ui.set_max_width(ui.available_width() - 14.0);
            // The title is on the page's tab.
            markdown::blocks(text).iter().skip(1).for_each(|block| self.block(ui, desk, block));
        });
    }

    fn block(&mut self, ui: &mut Ui, desk: &Desk, block: &Block) {
        match block {
            Block::Heading(text) => {
                ui.add_space(8.0);
                ui.label(strong(text, 17.0).color(desk.palette.accent));
            }
            Block::Paragraph(spans) => self.prose(ui, desk, spans),
            Block::Item(bullet, spans) => {
                ui.horizontal_top(|ui| {
                    ui.add_sized(vec2(24.0, 18.0), Label::new(RichText::new(bullet).size(TEXT_SIZE)));
                    ui.vertical(|ui| self.prose(ui, desk, spans));
                });
            }
            Block::Row(cells) => {
                ui.columns(cells.len().max(1), |columns| {
                    columns.iter_mut().zip(cells).for_each(|(ui, spans)| self.prose(ui, desk, spans))
                });
                ui.separator();
            }
            Block::Picture { name, description } => {
                let load = || Some(ui.ctx().load_texture(name, picture(name)?, TextureOptions::LINEAR));
                if let Some(texture) = self.pictures.entry(name.clone()).or_insert_with(load) {
                    ui.add(Image::new(&*texture).max_width(ui.available_width()).alt_text(description));
                }
            }
        }
    }

    /// A link leads somewhere only if its page is built in.
    fn prose(&mut self, ui: &mut Ui, desk: &Desk, spans: &[Span]) {
        ui.horizontal_wrapped(|ui| {
            (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) = (Vec2::ZERO, 19.0);
            ui.set_row_height(19.0);
            for span in spans {
                let font = if span.is_bold {
                    bold
                } else if span.is_italic {
                    italic
                } else {
                    regular
                };
                let text = RichText::new(&span.text).font(font(TEXT_SIZE));
                match pages(desk.language).iter().position(|(name, _)| span.link.split('#').next() == Some(name)) {
                    Some(page) if ui.link(text.clone()).clicked() => self.page = page,
                    Some(_) => {}
                    None => _ = ui.label(text),
                }
            }
        });
    }
}

#[cfg(test)]
#[test]
fn every_picture_of_every_page_is_built_in() {
    let blocks = SPANISH.iter().chain(ENGLISH).flat_map(|(_, text)| markdown::blocks(text));
    let names: Vec<_> =
        blocks.filter_map(|block| if let Block::Picture { name, .. } = block { Some(name) } else { None }).collect();
    assert!(names.len() >= PICTURES.len());
    names.iter().for_each(|name| assert!(picture(name).is_some(), "{name}"));
}
