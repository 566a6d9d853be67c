//! The failure in question, the assumptions, and saving the dossier.

use super::reviewer::Tab;
use super::{Reviewer, ReviewerCommand};
use crate::analysis::review::{Basis, Day, Staffings, Trouble};
use crate::line::{Speed, StationId, Stretch};
use crate::sim::Timetabled;
use crate::text::say;
use crate::ui::choosing::Purpose;
use crate::ui::command::{Command, Desk};
use crate::ui::edit::{Field, row};
use crate::ui::widgets::{note, primary, split_row, strong};
use eframe::egui::emath::Numeric;
use eframe::egui::{DragValue, Ui};
use std::ops::RangeInclusive;

pub fn saving(ui: &mut Ui, desk: &mut Desk, reviewer: &mut Reviewer) {
    ui.checkbox(&mut reviewer.every_card, say!(desk, "review-every-card"));
    let save = ui.add_enabled_ui(!reviewer.is_saving(), |ui| primary(ui, desk, say!(desk, "review-save"))).inner;
    desk.on_click(save, Command::Pick(Purpose::SaveDossier));
    if let Some(notice) = &reviewer.notice {
        ui.label(note(desk.say(notice)).color(desk.palette.accent));
    }
}

pub fn fields(ui: &mut Ui, desk: &mut Desk, reviewer: &mut Reviewer) {
    if let Some(stretch) = reviewer.stretch {
        failure(ui, desk, reviewer, stretch);
        ui.separator();
    }
    ui.label(strong(say!(desk, "basis"), 15.5));
    let Basis { speed, length, telefonema_seconds, long_canton, trains_per_hour } = &mut reviewer.basis;
    // Delays are those of the timetable's own trains, so no other figure bears on them.
    if reviewer.tab == Tab::Delays {
        return number(ui, say!(desk, "basis-telefonema"), telefonema_seconds, Basis::TELEFONEMA_SECONDS);
    }
    number(ui, say!(desk, "basis-speed"), &mut speed.0, Speed::RANGE);
    number(ui, say!(desk, "basis-length"), &mut length.0, Timetabled::LENGTHS);
    number(ui, say!(desk, "basis-telefonema"), telefonema_seconds, Basis::TELEFONEMA_SECONDS);
    number(ui, say!(desk, "basis-long-canton"), long_canton, Basis::LONG_CANTONS);
    number(ui, say!(desk, "basis-traffic"), trains_per_hour, Basis::TRAINS_PER_HOUR);
}

fn failure(ui: &mut Ui, desk: &mut Desk, reviewer: &mut Reviewer, Stretch { low, high }: Stretch) {
    ui.label(strong(say!(desk, "review-failure"), 15.5));
    ui.label(note(say!(desk, if reviewer.tab == Tab::Delays { "delays-hint" } else { "review-failure-hint" })));
    let last = reviewer.line.whole().high;
    for (key, end, other) in [("review-from", low, high), ("review-to", high, low)] {
        let name = say!(desk, key);
        if let Some(picked) = row(ui, &name, |ui| Field { name: &name, width: None }.station(ui, &reviewer.line, end)) {
            // Picking the other end moves the stretch on by one station.
            let beside =
                StationId(if (end == low && picked != last) || picked.0 == 0 { picked.0 + 1 } else { picked.0 - 1 });
            desk.send(ReviewerCommand::SetStretch(Stretch::between(
                picked,
                if picked == other { beside } else { other },
            )));
        }
    }
    if reviewer.tab == Tab::Delays {
        number(ui, say!(desk, "delays-minutes-failed"), &mut reviewer.costing.minutes_failed, Day::MINUTES_FAILED);
    } else {
        trouble(ui, desk, reviewer, Stretch { low, high });
    }
    number(ui, say!(desk, "review-rcs"), &mut reviewer.rcs, Staffings::RCS);
}

fn trouble(ui: &mut Ui, desk: &mut Desk, reviewer: &mut Reviewer, stretch: Stretch) {
    let name = say!(desk, "review-trouble");
    let troubles = Trouble::each_on(reviewer.sketch.world().layout, stretch);
    let choices: Vec<_> = troubles.into_iter().map(|trouble| (trouble, desk.language.trouble(trouble))).collect();
    ui.label(note(&name));
    reviewer.trouble =
        Field { name: &name, width: None }.pick(ui, Some(reviewer.trouble), &choices).unwrap_or(reviewer.trouble);
}

fn number<T: Numeric>(ui: &mut Ui, name: String, value: &mut T, range: RangeInclusive<T>) {
    let (before, mut field, mut label) = (*value, None, None);
    let drag = DragValue::new(value).range(range).speed(0.2).max_decimals(0).update_while_editing(false);
    split_row(
        ui,
        |ui| field = Some(ui.add_sized([64.0, 24.0], drag)),
        |ui| {
            ui.add_space(4.0);
            label = Some(ui.label(note(name)));
        },
    );
    if let Some((field, label)) = field.zip(label) {
        field.labelled_by(label.id);
    }
    if value.to_f64().is_nan() {
        *value = before;
    }
}
