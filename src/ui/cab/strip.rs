//! The signals ahead in order, each drawn, with its distance and what it is to the driver.

use super::Cab;
use super::signal_head::Look;
use crate::line::SignalKind;
use crate::rules::{Duty, Rule, Treatment, World, driver, equipment};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::schematic::signals::paint_gap;
use crate::ui::theme::{bold, regular};
use crate::ui::widgets::{cite, describe};
use eframe::egui::text::LayoutJob;
use eframe::egui::{Align, Rangef, Rect, Role, ScrollArea, Sense, Shape, Stroke, Ui, pos2, vec2};

const WIDTH: Rangef = Rangef { min: 88.0, max: 130.0 };
const ROW: f32 = 15.0;
/// A long notice has hundreds.
const MOST_POSTS: usize = 40;

/// One signal ahead, or all the exit signals of a station whose track is not yet known.
pub struct Post {
    pub duty: Duty,
    pub distance: f64,
    is_any_track: bool,
}

impl Cab<'_> {
    pub fn posts(self) -> Vec<Post> {
        let place =
            |duty: &Duty| (self.world.layout.signal(duty.signal).kind, self.world.layout.signal(duty.signal).station);
        let listed = crate::guide::listed(self.world, self.train, self.duties);
        let groups = listed.chunk_by(|a, b| place(a) == place(b) && place(a).0 == SignalKind::Exit).take(MOST_POSTS);
        groups
            .map(|dutys| Post {
                duty: dutys[0],
                distance: self.distance_to_signal(dutys[0].signal).max(0.0),
                is_any_track: dutys.len() > 1,
            })
            .collect()
    }
}

impl Post {
    /// As short as will do beside its drawing.
    pub fn name(&self, desk: &Desk, world: World) -> String {
        let signal = world.layout.signal(self.duty.signal);
        match signal.absent {
            true => say!(desk, "driver-no-signal"),
            false if self.is_any_track => desk.language.signal_kind(signal.kind),
            false => signal.name.clone(),
        }
    }

    pub fn treatment(&self, desk: &Desk, cab: Cab) -> String {
        let (world, id) = (cab.world, self.duty.signal);
        match world.layout.signal(id).absent {
            _ if driver::passes_on_sight(world, cab.train.id, id).is_some() => say!(desk, "driver-may-pass"),
            true => say!(desk, if equipment::lets_pass(world, id) { "driver-may-pass" } else { "driver-stop-before" }),
            false => say!(desk, format!("treatment-{}", self.duty.treatment.id())),
        }
    }

    pub fn why(&self, desk: &Desk, cab: Cab) -> String {
        let (world, id) = (cab.world, self.duty.signal);
        let signal = world.layout.signal(id);
        match (driver::passes_on_sight(world, cab.train.id, id), self.duty.rule) {
            (Some(on_sight), _) => say!(desk, if on_sight { "driver-leave-on-sight" } else { "driver-leave" }),
            _ if signal.absent && equipment::lets_pass(world, id) => say!(desk, "driver-leave"),
            (_, Rule::NoNotice) if !self.is_any_track && !signal.absent => {
                desk.language.aspect(equipment::aspect(world, id))
            }
            (_, rule) => say!(desk, format!("brief-{}", rule.id()), station = world.name(signal.station)),
        }
    }

    /// All of it in words, for the tooltip and for a screen reader.
    fn in_full(&self, desk: &Desk, cab: Cab) -> String {
        let (world, signal) = (cab.world, cab.world.layout.signal(self.duty.signal));
        let name = match self.is_any_track {
            true => say!(desk, "driver-any-exit", station = world.name(signal.station)),
            false => desk.language.signal(world, self.duty.signal),
        };
        let mut parts =
            vec![format!("{name} ({})", desk.language.signal_kind(signal.kind)), distance(desk, self.distance)];
        parts.extend(
            (!signal.absent && !self.is_any_track)
                .then(|| desk.language.aspect(equipment::aspect(world, self.duty.signal))),
        );
        parts.extend([self.treatment(desk, cab), self.why(desk, cab)].into_iter().filter(|_| cab.shows_marks));
        parts.dedup();
        parts.join(" · ")
    }
}

pub fn distance(desk: &Desk, metres: f64) -> String {
    if metres < 995.0 {
        format!("{} m", (metres / 10.0).round() * 10.0 + 0.0)
    } else {
        format!("{} km", desk.language.decimal(metres / 1000.0))
    }
}

pub fn strip(ui: &mut Ui, desk: &Desk, cab: Cab) {
    let (posts, room) = (cab.posts(), ui.available_size());
    // A whole number of them fills the width, so that none is cut.
    let shown = (room.x / WIDTH.min).floor().max(1.0).min(posts.len() as f32);
    let size = vec2((room.x / shown).min(WIDTH.max), room.y - 4.0);
    ScrollArea::horizontal().id_salt(("signals ahead", cab.train.id)).show(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        ui.horizontal(|ui| posts.iter().for_each(|post| column(ui, desk, cab, post, size)));
    });
}

fn column(ui: &mut Ui, desk: &Desk, cab: Cab, post: &Post, size: eframe::egui::Vec2) {
    let (world, palette, id) = (cab.world, desk.palette, post.duty.signal);
    let (area, response) = ui.allocate_exact_size(size.max(vec2(0.0, 5.0 * ROW)), Sense::click());
    describe(&response, Role::Link, || post.in_full(desk, cab));
    let response = response.on_hover_ui(|ui| {
        ui.label(post.in_full(desk, cab));
        if cab.shows_marks {
            ui.weak(format!("{} {}", desk.language.rule(post.duty.rule), post.duty.rule.citation()));
        }
    });
    if !ui.is_rect_visible(area.shrink(1.0)) {
        return;
    }
    let (painter, signal) = (ui.painter(), world.layout.signal(id));
    let foot = pos2(area.center().x, area.bottom() - 3.0 * ROW - 4.0);
    let track = [pos2(area.left(), foot.y), pos2(area.right(), foot.y)];
    match world.notice_of(cab.train).filter(|notice| notice.covers(signal.place)) {
        Some(_) => painter.extend(Shape::dashed_line(&track, Stroke::new(3.0, palette.violet), 8.0, 3.0)),
        None => _ = painter.line_segment(track, Stroke::new(2.0, palette.track)),
    }
    let height = (foot.y - area.top() - 3.0).min(120.0);
    if signal.absent {
        paint_gap(painter, palette, foot - vec2(0.0, height / 2.0));
    } else {
        Look::front(world, id, cab.mark_on(id)).paint(painter, foot, height, 0.66);
    }
    let station =
        if signal.kind.guards_route() { format!(" · {}", world.name(signal.station)) } else { String::new() };
    let colour = if post.duty.treatment == Treatment::Obeyed { palette.text } else { palette.violet };
    let rows = [
        (post.name(desk, world) + &station, bold(12.5), palette.text),
        (distance(desk, post.distance), regular(11.5), palette.weak),
        (
            if cab.shows_marks { post.treatment(desk, cab) } else { "?".into() },
            bold(12.0),
            if cab.shows_marks { colour } else { palette.weak },
        ),
    ];
    for (rank, (text, font, colour)) in (0u8..).zip(rows) {
        let mut job = LayoutJob::simple(text, font, colour, area.width() - 4.0);
        (job.halign, job.wrap.max_rows, job.wrap.break_anywhere) = (Align::Center, 1, true);
        painter.galley(pos2(foot.x, foot.y + 4.0 + ROW * f32::from(rank)), painter.layout_job(job), colour);
    }
    if response.hovered() {
        painter.rect_stroke(
            Rect::shrink(area, 1.0),
            6.0,
            Stroke::new(1.0, palette.border),
            eframe::egui::StrokeKind::Inside,
        );
    }
    if cab.shows_marks {
        cite(response, desk, post.duty.rule);
    }
}
