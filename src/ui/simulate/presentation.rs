//! For a projector: the schematic across the whole screen, and under it the present step in large type.

use super::lesson;
use super::session::{Alert, Session, SessionCommand, View};

use crate::rules::{Action, Rule};
use crate::text::{Happening, Language, chronicle, say};
use crate::ui::command::Desk;
use crate::ui::schematic::{self, Spacing, legend};
use crate::ui::theme::italic;
use crate::ui::widgets::{caveats, note, quiet, strong};
use eframe::egui::{Align, CentralPanel, Frame, Label, Layout, Margin, Panel, RichText, ScrollArea, Ui};

/// The window is scaled to be about this many points high.
pub const HEIGHT: f32 = 640.0;
const BARS: f32 = 76.0;
const LARGE: f32 = 24.0;
const MEDIUM: f32 = 18.0;

pub fn show(ui: &mut Ui, desk: &mut Desk, session: &mut Session) {
    let padded = Frame::new().fill(desk.palette.panel).inner_margin(Margin::symmetric(20, 8));
    let spare = ui.available_height() - BARS - schematic::height_for(&session.scenario.layout.line, Spacing::Even).max;
    Panel::top("presentation heading").frame(padded).show(ui, |ui| heading(ui, desk, session));
    Panel::bottom("caption").frame(padded).resizable(false).exact_size(spare.clamp(190.0, 240.0)).show(ui, |ui| {
        if let Some(cab) = session.cab() {
            let beside =
                Panel::right("presentation cab").frame(Frame::new().inner_margin(Margin { left: 14, ..Margin::ZERO }));
            let beside = beside.resizable(false).show_separator_line(false).exact_size(0.3 * ui.available_width());
            beside.show(ui, |ui| cab.windscreen(ui, desk, &session.geometry, ui.max_rect()));
        }
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let Some(saying) = lesson::saying(desk.language, session) else { return caption(ui, desk, session) };
            ui.spacing_mut().item_spacing.x = 28.0;
            ui.columns(2, |columns| {
                columns[0].vertical(|ui| caption(ui, desk, session));
                columns[1].vertical(|ui| {
                    ui.label(strong(saying.heading, MEDIUM).color(desk.palette.green));
                    ui.label(RichText::new(saying.text).size(MEDIUM + 1.0));
                });
            });
        });
    });
    CentralPanel::default().frame(Frame::new().fill(desk.palette.canvas)).show(ui, |ui| {
        Panel::bottom("presentation legend")
            .frame(padded.fill(desk.palette.canvas).inner_margin(Margin::symmetric(20, 3)))
            .show_separator_line(false)
            .show(ui, |ui| {
                ui.horizontal(|ui| legend::brief(ui, desk, &super::scene(session)));
            });
        super::drawing(ui, desk, session);
    });
}

fn heading(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            desk.on_click(quiet(ui, say!(desk, "presentation-leave")), SessionCommand::Show(View::Desk));
            ui.label(note(say!(desk, "presentation-keys")));
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.label(strong(session.run().now().to_string(), 24.0));
                ui.add(Label::new(RichText::new(session.title(desk.language)).size(MEDIUM)).truncate());
            });
        });
    });
}

fn reason(ui: &mut Ui, text: String, rule: Rule) {
    ui.label(RichText::new(format!("{text} {}", rule.citation())).size(MEDIUM - 1.0).weak());
}

fn caption(ui: &mut Ui, desk: &Desk, session: &Session) {
    let (run, language) = (session.run(), desk.language);
    let (world, record) = (run.world(), run.record());
    let title = |ui: &mut Ui, text: String, colour| _ = ui.label(strong(text, LARGE).color(colour));
    let fresh = record.mistakes.iter().rfind(|mistake| mistake.time == run.now());
    let alerted = record.mistakes.last().filter(|_| matches!(session.alert, Some(Alert::Mistakes(_))));
    if let Some(mishap) = record.final_hazard() {
        title(ui, language.hazard(world, mishap), desk.palette.red);
        for mistake in record.causes_of(mishap).into_iter().map(|index| &record.mistakes[index]) {
            reason(
                ui,
                format!("{} · {}.", mistake.time.spoken(), language.deed(world, &mistake.deed)),
                mistake.breaches[0].rule,
            );
        }
    } else if let Some(mistake) = fresh.or(alerted) {
        title(ui, language.deed(world, &mistake.deed), desk.palette.amber);
        mistake.breaches.iter().for_each(|&breach| reason(ui, language.breach(world, breach), breach.rule));
    } else if let Some(action) = session.briefing.called_for.map(Action::Order).or(session.briefing.step()) {
        title(ui, language.step(world, action), desk.palette.text);
        if let Some(telefonema) = world.telefonema(action) {
            let wording = Language::Es.telefonema(&desk.phrasebook, world, &telefonema, run.quoted_time(&telefonema));
            let code = language.code(&desk.phrasebook, telefonema.formula);
            ui.label(
                RichText::new(format!("{code} «{}»", wording.text))
                    .font(italic(MEDIUM + 1.0))
                    .color(desk.palette.accent),
            );
            caveats(ui, desk, &wording.caveats(telefonema.formula));
        }
        world.reason(action).into_iter().for_each(|rule| reason(ui, language.rule(rule), rule));
    } else {
        let is_shown = |happening| {
            matches!(happening, Happening::Deed(_) | Happening::Movement { .. })
                && super::events::is_known(session, happening)
        };
        let latest = chronicle(record).into_iter().rfind(|&(_, happening)| is_shown(happening));
        latest
            .into_iter()
            .for_each(|(_, happening)| title(ui, language.happening(world, happening), desk.palette.text));
        if run.now() == session.opening {
            ui.label(RichText::new(language.summary(&session.document)).size(MEDIUM));
        }
    }
}
