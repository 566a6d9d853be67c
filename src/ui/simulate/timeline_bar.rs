//! The run from its start to the farthest that it has got, with a mark at each event. Dragging it rewinds.

use super::session::{Session, SessionCommand};
use crate::rules::Action;
use crate::sim::{Clock, Remark};
use crate::text::{Chronicle, Happening, say};
use crate::ui::command::Desk;
use crate::ui::keyboard::arrow_steps;
use crate::ui::schematic::paint_flag;
use crate::ui::theme::regular;
use crate::ui::widgets::{describe, note, quiet};
use eframe::egui::{
    Align, Align2, Button, Key, Layout, Painter, Pos2, Rect, Role, Sense, Shape, Stroke, Ui, pos2, vec2,
};

/// In seconds.
const ARROW_STEP: f64 = 60.0;
const HEIGHT: f32 = 30.0;
/// The bar grows by this many seconds at a time, so that its marks do not creep.
const GROWTH: f64 = 900.0;
/// How near, in points, the pointer is drawn to a mark.
const SNAP: f32 = 4.0;
/// Points between the marks of trains' movements, at least.
const APART: f32 = 3.0;

#[derive(Clone, Copy)]
struct Mark<'a> {
    time: Clock,
    what: What<'a>,
}

#[derive(Clone, Copy)]
enum What<'a> {
    Happening(Happening<'a>),
    Remark(&'a Remark),
}

/// Of trains' movements, no two are less than so many seconds apart.
fn marks(session: &Session, apart: f64) -> Vec<Mark<'_>> {
    let run = session.timeline.farthest();
    // Marks would tell a station's RC of what he cannot know.
    let is_known = |&(time, happening): &(Clock, Happening)| {
        session.briefing.station_view.is_none()
            || (time <= session.run().now() && super::events::is_known(session, happening))
    };
    let mut free_from = f64::NEG_INFINITY;
    let movements =
        run.record().movements.leaves().flatten().map(|movement| (movement.time, movement.into())).filter(|entry| {
            let is_shown = entry.0.0 >= free_from && is_known(entry);
            if is_shown {
                free_from = entry.0.0 + apart;
            }
            is_shown
        });
    let happenings = movements
        .chain(Chronicle::of(run.record()).others.into_iter().filter(is_known))
        .map(|(time, happening)| (time, What::Happening(happening)));
    let remarks =
        session.document.plan.remarks.iter().filter_map(|remark| Some((remark.when.shown(run)?, What::Remark(remark))));
    happenings.chain(remarks).map(|(time, what)| Mark { time, what }).collect()
}

pub fn show(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    ui.horizontal(|ui| {
        ui.set_height(HEIGHT);
        ui.spacing_mut().item_spacing.x = 2.0;
        if session.is_examining() {
            ui.label(note(say!(desk, "timeline-in-exam")));
            return;
        }
        let can_go_on = session.has_future() || session.own_step().is_some();
        let back = step_button(ui, desk, "timeline-back", -1.0, session.can_step_back());
        desk.on_click(back, SessionCommand::StepBack);
        let forward = step_button(ui, desk, "timeline-forward", 1.0, can_go_on);
        desk.on_click(forward, SessionCommand::StepForward);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if session.timeline.other().is_some() {
                let swap = quiet(ui, say!(desk, "timeline-swap")).on_hover_text(say!(desk, "timeline-swap-help"));
                desk.on_click(swap, SessionCommand::SwapOutcomes);
            }
            bar(ui, desk, session);
        });
    });
}

fn step_button(ui: &mut Ui, desk: &Desk, key: &str, ahead: f32, enabled: bool) -> eframe::egui::Response {
    let button = ui.add_enabled(enabled, Button::new("").frame_when_inactive(false).min_size(vec2(28.0, 26.0)));
    describe(&button, Role::Button, || say!(desk, key));
    let (centre, ink) = (button.rect.center(), if enabled { desk.palette.text } else { desk.palette.border });
    let corners = [vec2(-5.0, -6.0), vec2(4.0, 0.0), vec2(-5.0, 6.0)].map(|offset| centre + offset * ahead);
    ui.painter().add(Shape::convex_polygon(corners.into(), ink, Stroke::NONE));
    ui.painter().vline(centre.x + 5.5 * ahead, centre.y - 6.0..=centre.y + 6.0, Stroke::new(2.0, ink));
    button.on_hover_text(say!(desk, key))
}

fn bar(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::click_and_drag());
    describe(&response, Role::Slider, || say!(desk, "timeline"));
    let (palette, painter) = (desk.palette, ui.painter());
    let (start, now, end) = (session.timeline.start(), session.run().now(), session.timeline.farthest().now());
    let span = ((end.0 - start.0) / GROWTH).floor() * GROWTH + GROWTH;
    let (track, y) = (rect.shrink2(vec2(46.0, 0.0)).x_range(), rect.center().y + 5.0);
    let x = |time: Clock| track.min + track.span() * ((time.0 - start.0) / span) as f32;
    for (at, anchor, time) in
        [(rect.left() + 4.0, Align2::LEFT_CENTER, start), (rect.right() - 4.0, Align2::RIGHT_CENTER, start.after(span))]
    {
        painter.text(pos2(at, y - 1.0), anchor, time.spoken(), regular(11.5), palette.weak);
    }
    for (until, colour) in [(track.max, palette.border), (x(end), palette.track), (x(now), palette.accent)] {
        painter.rect_filled(Rect::from_x_y_ranges(track.min..=until, y - 2.0..=y + 2.0), 2.0, colour);
    }
    let marks = marks(session, span * f64::from(APART / track.span()));
    marks.iter().for_each(|mark| paint(painter, desk, pos2(x(mark.time), y), mark.what));
    painter.circle(pos2(x(now), y), 6.0, palette.accent, Stroke::new(1.5, palette.panel));

    let steps = arrow_steps(ui, &response, [Key::ArrowLeft, Key::ArrowRight]);
    if steps != 0.0 {
        desk.send(SessionCommand::Seek(now.after(f64::from(steps) * ARROW_STEP).max(start)));
    }
    let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) else { return };
    let away = |mark: &&Mark| (x(mark.time) - pointer.x).abs();
    let near = marks.iter().rev().filter(|mark| away(mark) <= SNAP).min_by(|a, b| away(a).total_cmp(&away(b)));
    let under = start.after(span * f64::from((pointer.x - track.min) / track.span())).max(start);
    let time = near.map_or(under, |mark| mark.time);
    if response.clicked() || (response.dragged() && time != now) {
        desk.send(SessionCommand::Seek(time));
    }
    let world = session.timeline.farthest().world();
    let text = match near.map(|mark| mark.what) {
        Some(What::Happening(happening)) => desk.language.happening(world, happening),
        Some(What::Remark(remark)) => desk.language.words(&remark.text).to_owned(),
        None => say!(desk, "timeline-help"),
    };
    response.on_hover_text_at_pointer(format!("{} · {text}", if time > end { end } else { time }));
}

/// Each kind has its own shape.
fn paint(painter: &Painter, desk: &Desk, on_bar: Pos2, what: What) {
    let palette = desk.palette;
    let tick = |height: f32, colour| {
        _ = painter.vline(on_bar.x, on_bar.y - 3.0 - height..=on_bar.y - 3.0, Stroke::new(1.5, colour))
    };
    let above = on_bar - vec2(0.0, 12.0);
    match what {
        What::Happening(Happening::Hazard(_)) => paint_flag(painter, palette, above, crate::line::Level::Error),
        What::Happening(Happening::Mistake(_)) => paint_flag(painter, palette, above, crate::line::Level::Warning),
        What::Happening(Happening::Deed(deed)) if matches!(deed.action, Action::Order(_)) => {
            painter.rect_filled(Rect::from_center_size(on_bar - vec2(0.0, 14.0), vec2(6.0, 6.0)), 0.0, palette.amber);
        }
        What::Happening(Happening::Deed(deed)) if !matches!(deed.action, Action::Move(..)) => tick(8.0, palette.violet),
        What::Happening(_) => tick(4.0, palette.weak),
        What::Remark(_) => _ = painter.circle_filled(on_bar + vec2(0.0, 7.0), 2.5, palette.green),
    }
}
