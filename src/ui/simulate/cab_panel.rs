//! The drawer's cab: the view ahead, the notice that the driver holds, and the signals that he is coming to.

use super::controls;
use super::session::{Session, SessionCommand};
use crate::guide::Task;
use crate::rules::ErrandKind;
use crate::rules::Party;
use crate::rules::{Telefonema, Train, TrainId, World};
use crate::sim::Message;
use crate::sim::Role as Part;
use crate::text::{Language, say};
use crate::ui::cab;
use crate::ui::command::Desk;
use crate::ui::theme::{italic, rgb};
use crate::ui::widgets::{self, card, note, strong};
use eframe::egui::{Button, Color32, ComboBox, Label, Margin, RichText, Role, ScrollArea, Sense, Ui, vec2};

const PAPER: Color32 = rgb(0xf1ead6);
const PAPER_INK: Color32 = rgb(0x23211b);
const PAPER_NOTE: Color32 = rgb(0x5f5946);

pub fn show(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let world = session.run().world();
    let Some((train, cab)) = session.briefing.viewed.and_then(|id| world.train(id)).zip(session.cab()) else { return };
    let room = ui.available_size() - vec2(0.0, 3.0);
    ui.horizontal_top(|ui| {
        let (view, _) = ui.allocate_exact_size(vec2((2.3 * room.y).min(0.46 * room.x), room.y), Sense::hover());
        cab.windscreen(ui, desk, &session.geometry, view);
        ui.vertical(|ui| {
            ui.set_height(room.y);
            ui.spacing_mut().item_spacing.y = 3.0;
            notice(ui, desk, session, train, (room.y - 108.0).max(34.0));
            if session.briefing.question.is_some() {
                ui.label(note(say!(desk, "exam-answer-first")));
            } else {
                cab::strip(ui, desk, cab);
            }
        });
    });
}

/// In the row of the drawer's tabs, from right to left.
pub fn tools(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let world = session.run().world();
    if !session.is_examining() {
        let marks = ui.add_enabled(
            session.cab().is_some() || !session.shows_marks(),
            Button::selectable(session.shows_marks(), say!(desk, "cab-marks")),
        );
        desk.on_click(
            marks.on_hover_text(say!(desk, "cab-marks-help")).on_disabled_hover_text(say!(desk, "driver-pick")),
            SessionCommand::ToggleMarks,
        );
    }
    if matches!(session.run().participation().role, Part::Driver(_)) {
        controls::show(ui, desk, session);
    } else if !world.trains().is_empty() {
        picker(ui, desk, session);
    }
    let driven =
        if let Part::Driver(number) = session.run().participation().role { world.train_numbered(number) } else { None };
    let is_to_come = |id: TrainId| session.run().record().journeys[id.index()].arrived.is_none();
    let coming = driven.or(session.selected).filter(|&id| is_to_come(id)).filter(|&id| world.train(id).is_none()).map(
        |coming| {
            let (station, time) =
                (world.name(world.service(coming).from), session.run().departure_time(coming).spoken());
            say!(desk, "driver-coming", train = world.number(coming), station = station, time = time)
        },
    );
    if let Some(text) = coming.or(session
        .cab()
        .is_none()
        .then(|| say!(desk, if world.trains().is_empty() { "driver-no-trains" } else { "driver-pick" }))
        .filter(|_| driven.is_none()))
    {
        ui.add(Label::new(note(text)).truncate());
    }
}

fn destination(world: World, train: &Train) -> String {
    format!("{} → {}", world.number(train.id), world.name(world.service(train.id).to))
}

fn picker(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let world = session.run().world();
    let driver = |train| match world.errand_kind(train) {
        Some(ErrandKind::Runaway) => world.number(train).to_string(),
        _ => say!(desk, "party-driver", train = world.number(train)),
    };
    let title = session.briefing.viewed.map_or_else(|| say!(desk, "driver-title"), driver);
    let shown = ComboBox::from_id_salt("driver").selected_text(strong(title, 13.5)).show_ui(ui, |ui| {
        desk.on_click(
            ui.selectable_label(session.selected.is_none(), say!(desk, "driver-of-guide")),
            SessionCommand::Select(None),
        );
        for train in world.trains() {
            let choice = ui.selectable_label(session.selected == Some(train.id), destination(world, train));
            desk.on_click(choice, SessionCommand::Select(Some(train.id)));
        }
    });
    widgets::describe(&shown.response, Role::ComboBox, || say!(desk, "driver-title"));
}

fn notice(ui: &mut Ui, desk: &Desk, session: &Session, train: &Train, most_height: f32) {
    let (world, record) = (session.run().world(), session.run().record());
    // In trouble, what counts is the last that he has been told.
    let is_in_trouble = world.errand(train.id).is_some() || world.stoppages_of(train.id).next().is_some();
    let is_to_him = |message: &&Message| {
        message.telefonema.to == [Party::Driver(train.id)]
            && matches!(record.deeds[message.deed].task, Some(Task::Trouble(_)))
    };
    let told = is_in_trouble
        .then(|| record.messages.iter().rfind(is_to_him))
        .flatten()
        .map(|given| (given, given.telefonema.clone()));
    let notified = || {
        let (notice, given) = (world.notice_of(train)?, &record.messages[record.notice_given(train.id)?]);
        // As it was given, cut to what still holds.
        Some((
            given,
            Telefonema { between: (notice.from, notice.to), notice: Some(notice.clone()), ..given.telefonema.clone() },
        ))
    };
    let Some((given, held)) = told.or_else(notified) else {
        let key = match () {
            () if world.timetabled(train.id).works.is_some() => "driver-under-evb",
            () if world.errand_kind(train.id) == Some(ErrandKind::Runaway) => "driver-none",
            () if world.errand_kind(train.id) == Some(ErrandKind::SettingBackUnasked) => "driver-unasked",
            () if world.errand(train.id).is_some() => "driver-on-errand",
            () => "driver-no-notice",
        };
        ui.label(note(say!(desk, key)));
        return;
    };
    card(PAPER).corner_radius(4).inner_margin(Margin::symmetric(10, 3)).show(ui, |ui| {
        let scroll = ScrollArea::vertical().id_salt("notice").max_height(most_height).min_scrolled_height(0.0);
        scroll.auto_shrink([false, true]).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            let wording = Language::Es.telefonema(&desk.phrasebook, world, &held, None);
            let (code, party) =
                (desk.language.code(&desk.phrasebook, held.formula), desk.language.party(world, held.from));
            let source = say!(
                desk,
                if held.notice.is_some() { "cab-notice-from" } else { "driver-told" },
                code = code,
                time = given.time.spoken(),
                party = party
            );
            let heading =
                [source].into_iter().chain(wording.caveats(held.formula).into_iter().map(|key| say!(desk, key)));
            ui.label(strong(heading.collect::<Vec<_>>().join(" · "), 11.0).color(PAPER_NOTE));
            ui.label(RichText::new(format!("«{}»", wording.text)).font(italic(13.5)).color(PAPER_INK));
            if desk.language != Language::Es {
                let gloss = desk.language.telefonema(&desk.phrasebook, world, &held, None).text;
                ui.label(RichText::new(gloss).size(11.5).color(PAPER_NOTE));
            }
        });
    });
}
