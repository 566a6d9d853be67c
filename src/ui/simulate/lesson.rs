//! What a lesson says as it goes: its aim, then each remark as it comes due.

use super::session::{Session, SessionCommand};
use crate::sim::Trigger;
use crate::text::{Language, say};
use crate::ui::command::Desk;
use crate::ui::widgets::{pill, tab};
use eframe::egui::{Label, RichText, ScrollArea, Ui};

pub const STRIP_HEIGHT: f32 = 56.0;

pub struct Saying {
    pub heading: String,
    pub text: String,
}

/// The remarks that came due last, or else the aim.
pub fn saying(language: Language, session: &Session) -> Option<Saying> {
    let plan = Some(&session.document.plan).filter(|plan| plan.is_lesson() && !session.is_examining())?;
    let due = || plan.remarks.iter().filter_map(|remark| Some((remark.when.shown(session.run())?, remark)));
    let latest = due().map(|(time, _)| time).filter(|&time| time >= session.opening).reduce(crate::sim::Clock::max);
    let shown: Vec<_> = due().filter(|&(time, _)| Some(time) == latest).map(|(_, remark)| remark).collect();
    let Some(time) = latest else {
        let aim = Some(language.words(&plan.aim))
            .filter(|aim| !aim.is_empty())
            .unwrap_or(language.summary(&session.document));
        return Some(Saying { heading: say!(language, "field-aim"), text: aim.to_owned() });
    };
    let is_outcome = shown.iter().map(|remark| remark.when).any(Trigger::is_outcome);
    Some(Saying {
        heading: if is_outcome { say!(language, "lesson-outcome") } else { time.spoken() },
        text: shown.iter().map(|remark| language.words(&remark.text)).collect::<Vec<_>>().join(" "),
    })
}

pub fn strip(ui: &mut Ui, desk: &Desk, Saying { heading, text }: &Saying) {
    ui.horizontal_top(|ui| {
        pill(ui, heading, desk.palette.green.gamma_multiply(0.18), desk.palette.green);
        ScrollArea::vertical().id_salt(text).auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
            ui.add(Label::new(RichText::new(text).size(13.5)).wrap());
        });
    });
}

/// A reconstruction is played with its mistakes, or without them.
pub fn versions(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    if session.scenario.mistakes.is_empty() {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        for (as_it_happened, key) in [(true, "lesson-as-it-happened"), (false, "lesson-by-the-rules")] {
            let button = tab(ui, desk, say!(desk, key), session.run().cast().as_it_happened == as_it_happened);
            desk.on_click(
                button.on_hover_text(say!(desk, "lesson-version-help")),
                SessionCommand::Replay { as_it_happened },
            );
        }
    });
    ui.separator();
}
