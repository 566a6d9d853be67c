//! What a lesson says as it goes: its aim, then each remark as it comes due.

use super::session::{Session, SessionCommand};
use crate::sim::Trigger;
use crate::text::{Language, say};
use crate::ui::command::Desk;
use crate::ui::theme::regular;
use crate::ui::widgets::{card, strong, tab};
use eframe::egui::{Label, Margin, ScrollArea, Ui};

pub struct Saying {
    pub heading: String,
    pub text: String,
}

/// The remarks that came due last, or else the aim. With the marks off there is none, since it may name the signals.
pub fn saying(language: Language, session: &Session) -> Option<Saying> {
    let plan = Some(&session.document.plan).filter(|plan| plan.is_lesson() && session.shows_marks())?;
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

pub fn remark(ui: &mut Ui, desk: &Desk, Saying { heading, text }: &Saying, most_height: f32) {
    card(desk.palette.green.gamma_multiply(0.12)).inner_margin(Margin::symmetric(10, 7)).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.label(strong(heading, 12.0).color(desk.palette.green));
        // A panel offers only the height that it last had, so the text has to ask for its own.
        let text = ui.painter().layout(text.clone(), regular(13.0), desk.palette.text, ui.available_width() - 8.0);
        let height = text.size().y.min(most_height);
        let scroll = ScrollArea::vertical().id_salt(text.text()).max_height(height).min_scrolled_height(height);
        scroll.auto_shrink([false, true]).show(ui, |ui| ui.add(Label::new(text)));
    });
}

/// A reconstruction is played with its mistakes, or without them.
pub fn versions(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    if session.scenario.mistakes.is_empty() {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        for (as_it_happened, key) in [(true, "lesson-as-it-happened"), (false, "lesson-by-the-rules")] {
            let button = tab(ui, desk, say!(desk, key), session.run().participation().as_it_happened == as_it_happened);
            desk.on_click(
                button.on_hover_text(say!(desk, "lesson-version-help")),
                SessionCommand::Replay { as_it_happened },
            );
        }
    });
    ui.separator();
}
