//! The clock: its controls, its keys, and moving it on each frame.

use super::drawer::Drawer;
use super::playback::SPEEDS;
use super::session::{Session, SessionCommand, View};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::schematic::ZOOM_STEP;
use crate::ui::theme::bold;
use crate::ui::widgets::{describe, quiet};
use eframe::egui::{Align2, Button, Context, Key, Modifiers, Popup, Rect, Role, Sense, Shape, Stroke, Ui, vec2};

/// A frame that took longer than this, in seconds, was a stall and not time that the user watched.
const LONGEST_FRAME: f32 = 0.25;

pub fn advance(context: &Context, session: &mut Session, desk: &mut Desk) {
    if session.is_running() {
        session.tick(f64::from(context.input(|input| input.stable_dt).min(LONGEST_FRAME)));
        context.request_repaint();
    }
    if session.form.is_none() && !Popup::is_any_open(context) && !context.text_edit_focused() {
        keys(context, session, desk);
    }
}

pub(super) fn keys(context: &Context, session: &Session, desk: &mut Desk) {
    let notch = SPEEDS.iter().position(|&speed| speed == session.playback.speed).unwrap_or(0);

    let trains = session.run().world().trains();
    let after_viewed =
        trains.iter().position(|train| Some(train.id) == session.briefing.viewed).map_or(0, |index| index + 1);

    // These keys also work a focused widget, which has first claim to them.
    let unfocused = context.memory(|memory| memory.focused().is_none());
    let presenting = session.view == View::Presentation;
    if session.view != View::Desk && context.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape)) {
        desk.send(SessionCommand::Show(View::Desk));
    }
    if session.view == View::Debrief {
        return;
    }
    let bindings = [
        (Key::F5, true, SessionCommand::Show(if presenting { View::Desk } else { View::Presentation })),
        (Key::PageUp, true, SessionCommand::StepBack),
        (Key::PageDown, !session.is_examining(), SessionCommand::StepForward),
        (Key::ArrowLeft, presenting, SessionCommand::StepBack),
        (Key::ArrowRight, presenting, SessionCommand::StepForward),
        (Key::Enter, presenting, SessionCommand::StepForward),
        (Key::Enter, unfocused, session.main_command()),
        (Key::Space, unfocused, SessionCommand::TogglePlay),
        (Key::ArrowLeft, unfocused, SessionCommand::Pan(-0.3)),
        (Key::ArrowRight, unfocused, SessionCommand::Pan(0.3)),
        (
            Key::Escape,
            unfocused,
            if session.alert.is_some() { SessionCommand::Dismiss } else { SessionCommand::Select(None) },
        ),
        (Key::N, true, SessionCommand::SkipToEvent),
        (Key::Comma, true, SessionCommand::SetSpeed(SPEEDS[notch.saturating_sub(1)])),
        (Key::Period, true, SessionCommand::SetSpeed(SPEEDS[(notch + 1).min(SPEEDS.len() - 1)])),
        (Key::A, !session.is_examining(), super::role_bar::toggle_staffing(session.run().participation())),
        (Key::T, true, SessionCommand::AskForTrain(None)),
        (Key::O, true, SessionCommand::AskForOrder(None)),
        (Key::D, true, SessionCommand::Select(trains.get(after_viewed).or(trains.first()).map(|train| train.id))),
        (Key::F, true, SessionCommand::Fit),
        (Key::M, !session.is_examining(), SessionCommand::ToggleMarks),
        (Key::H, true, SessionCommand::SetDrawer(Drawer { hidden: !session.drawer.hidden, ..session.drawer })),
        (Key::Plus, true, SessionCommand::Zoom(ZOOM_STEP)),
        (Key::Equals, true, SessionCommand::Zoom(ZOOM_STEP)),
        (Key::Minus, true, SessionCommand::Zoom(1.0 / ZOOM_STEP)),
    ];
    let controls = super::controls::KEYS
        .map(|(control, key)| (key, session.run().may_work(control), SessionCommand::Drive(control)));
    for (key, active, command) in bindings.into_iter().chain(controls) {
        if active && context.input_mut(|input| input.consume_key(Modifiers::NONE, key)) {
            desk.send(command);
        }
    }
}

pub fn transport(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let (running, has_future) = (session.is_running(), session.has_future());
    let nothing_ahead = say!(
        desk,
        match () {
            () if session.run().is_halted() => "hazard-menu",
            () if session.awaits_user() => "clock-held",
            () => "nothing-ahead",
        }
    );
    let name = say!(desk, if running { "pause" } else { "play" });
    let button = ui.add_enabled(has_future, Button::new("").frame_when_inactive(false).min_size(vec2(34.0, 30.0)));
    describe(&button, Role::Button, || name.clone());
    let (centre, ink) = (button.rect.center(), if has_future { desk.palette.text } else { desk.palette.border });
    if running {
        for side in [-4.0, 4.0] {
            ui.painter().rect_filled(Rect::from_center_size(centre + vec2(side, 0.0), vec2(4.5, 15.0)), 1.0, ink);
        }
    } else {
        let corners = [vec2(-5.0, -8.0), vec2(8.0, 0.0), vec2(-5.0, 8.0)].map(|offset| centre + offset);
        ui.painter().add(Shape::convex_polygon(corners.into(), ink, Stroke::NONE));
    }
    desk.on_click(button.on_hover_text(name).on_disabled_hover_text(&nothing_ahead), SessionCommand::TogglePlay);

    let speed = quiet(ui, format!("×{}", session.playback.speed)).on_hover_text(say!(desk, "speed"));
    Popup::menu(&speed).show(|ui| {
        for speed in SPEEDS {
            desk.on_click(
                ui.selectable_label(speed == session.playback.speed, format!("×{speed}")),
                SessionCommand::SetSpeed(speed),
            );
        }
    });
    // A fixed box, so that changing digits move nothing beside it.
    let time = session.run().now().to_string();
    let (rect, clock) = ui.allocate_exact_size(vec2(112.0, 30.0), Sense::hover());
    ui.painter().text(rect.left_center() + vec2(8.0, 0.0), Align2::LEFT_CENTER, &time, bold(21.0), desk.palette.text);
    describe(&clock, Role::Label, || time.clone());
    let skip = ui.add_enabled(has_future, Button::new(say!(desk, "skip-event")).frame_when_inactive(false));
    desk.on_click(skip.on_disabled_hover_text(nothing_ahead), SessionCommand::SkipToEvent);
}
