//! What is wrong with the document, with a fix where there is one.

use super::{Editor, EditorCommand};
use crate::line::Level;
use crate::text::say;
use crate::ui::command::{Command, Desk, Screen};
use crate::ui::keyboard::ScrollByKey;
use crate::ui::schematic::paint_flag;
use crate::ui::widgets::{note, primary, strong};
use eframe::egui::{Align, Button, CursorIcon, Label, Layout, RichText, ScrollArea, Sense, Ui, vec2};

pub fn show(ui: &mut Ui, desk: &mut Desk, editor: &Editor) {
    let document = editor.document();
    let errors = editor.findings.iter().filter(|finding| finding.level() == Level::Error).count();
    if document.line.is_empty() {
        ui.label(note(say!(desk, "draw-first")));
        return;
    }
    if editor.findings.is_empty() {
        ui.label(strong(say!(desk, "no-problems"), 14.0).color(desk.palette.green));
    } else {
        ui.label(strong(say!(desk, "problem-count", errors = errors, warnings = editor.findings.len() - errors), 14.0));
    }
    if errors == 0 {
        desk.on_click(primary(ui, desk, say!(desk, "simulate-this")), Command::Show(Screen::Simulate));
    }
    if editor.findings.is_empty() {
        return;
    }
    ScrollArea::vertical().auto_shrink(false).show_aside(ui, |ui| {
        ui.set_width(ui.available_width() - 6.0);
        ui.spacing_mut().item_spacing.y = 3.0;
        for (&finding, fix) in editor.findings.iter().zip(&editor.fixes) {
            ui.horizontal_top(|ui| {
                let (flag, _) = ui.allocate_exact_size(vec2(16.0, 18.0), Sense::hover());
                paint_flag(ui.painter(), desk.palette, flag.center(), finding.level());
                ui.with_layout(Layout::top_down(Align::Min), |ui| {
                    let citation = finding.article().map(|article| format!(" (RCF {article})")).unwrap_or_default();
                    let text = Label::new(RichText::new(desk.say(&finding.phrase(document)) + &citation).size(13.0));
                    let text = ui.add(text.wrap().sense(Sense::click())).on_hover_cursor(CursorIcon::PointingHand);
                    desk.on_click(text.on_hover_text(say!(desk, "show-where")), EditorCommand::PointAt(finding));
                    if let Some(fix) = fix {
                        let label =
                            RichText::new(say!(desk, "fix", edit = desk.language.edit(fix, document))).size(12.5);
                        ui.spacing_mut().button_padding = vec2(7.0, 3.0);
                        desk.on_click(ui.add(Button::new(label.color(desk.palette.accent)).wrap()), fix.clone());
                    }
                });
            });
            ui.add_space(3.0);
        }
        if editor.findings.len() > editor.fixes.len() {
            ui.label(note(say!(desk, "more-problems", count = editor.findings.len() - editor.fixes.len())));
        }
    });
}
