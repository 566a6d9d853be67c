//! The time-distance graph.

use super::session::Session;
use crate::line::{Direction, Km, Stretch};
use crate::rules::TrainId;
use crate::sim::{Clock, Simulation, Timeline};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::theme::regular;
use crate::ui::widgets::note;
use eframe::egui::{Align2, Color32, Rect, Stroke, Ui, vec2};
use egui_plot::{GridMark, HoverPosition, Line, LineStyle, Plot, PlotBounds, PlotPoint, Polygon, VLine};

/// Seconds shown at least and at most.
const NARROWEST: f64 = 1200.0;
const WIDEST: f64 = 7200.0;
const TICK_MINUTES: [f64; 8] = [5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 360.0, 720.0];
const LABEL_HEIGHT: f64 = 15.0;
/// In points of the screen.
const GRAIN: f64 = 8.0;
/// How many places along its path are tried for a train's number.
const LABEL_TRIES: usize = 12;
const LONGEST_NAME: usize = 13;

pub struct Graph<'a> {
    run: &'a Simulation,
    /// The other outcome, to compare it with.
    other: Option<&'a Simulation>,
    shown: Stretch,
    viewed: Option<TrainId>,
    /// In seconds.
    widest: f64,
}

impl<'a> Graph<'a> {
    /// Of the stations that the schematic has in view.
    pub fn live(session: &'a Session) -> Self {
        let shown = session.camera.visible(&session.geometry);
        Self {
            run: session.run(),
            other: session.timeline.other(),
            shown,
            viewed: session.briefing.viewed,
            widest: WIDEST,
        }
    }

    pub fn whole(timeline: &'a Timeline) -> Self {
        Self { other: timeline.other(), ..Self::of_run(timeline.farthest()) }
    }

    pub fn of_run(run: &'a Simulation) -> Self {
        let shown = run.world().services().iter().map(|service| service.journey()).reduce(Stretch::union);
        Self {
            run,
            other: None,
            shown: shown.unwrap_or(run.world().line().whole()),
            viewed: None,
            widest: f64::INFINITY,
        }
    }

    pub fn show(&self, ui: &mut Ui, desk: &Desk) {
        if self.other.is_some() && self.widest.is_infinite() {
            ui.label(note(say!(desk, "graph-other")));
        }
        if self.run.has_timed_calls() {
            ui.label(note(say!(desk, "graph-planned")));
        }
        plot(ui, desk, self);
    }
}

/// Each train's time and negated km, for those that were on the line after `start`. Points that are less than
/// `grain` seconds apart could not be told apart, and a queue has a great many.
fn paths(run: &Simulation, start: f64, grain: f64) -> Vec<(TrainId, Vec<[f64; 2]>)> {
    let path = |id: TrainId| {
        let head = run.motion(id).map(|(at, _)| (run.now(), at));
        let path = &run.record().journeys[id.index()].path;
        head.map(|(time, _)| time).or(path.last().map(|last| last.time)).filter(|time| time.0 >= start)?;
        let shown = &path[path.partition_point(|point| point.time.0 < start).saturating_sub(1)..];
        let points = shown.iter().map(|point| (point.time, point.position)).chain(head);
        let mut kept: Vec<[f64; 2]> = Vec::new();
        for (time, at) in points {
            let is_needless = matches!(kept[..], [.., [before, _], _] if time.0 - before < grain);
            kept.pop_if(|_| is_needless);
            kept.push([time.0, -at.0 / 1000.0]);
        }
        Some((id, kept))
    };
    (0..run.record().journeys.len() as u32).map(TrainId).filter_map(path).collect()
}

/// The same as the timetable has it, for the trains with timed calls that are due on the line between the two times.
fn planned_paths(run: &Simulation, [start, end]: [f64; 2]) -> impl Iterator<Item = (TrainId, Vec<[f64; 2]>)> {
    (0..run.record().journeys.len() as u32).map(TrainId).filter_map(move |id| {
        let train = run.timetabled(id);
        let last = train.planned_times().skip(1).last().filter(|(_, time)| time.0 >= start && train.depart.0 <= end);
        last.map(|_| (id, train.planned_times().map(|(stop, time)| [time.0, -stop.km(run.world().line()).0]).collect()))
    })
}

fn plot(ui: &mut Ui, desk: &Desk, &Graph { run: simulation, other, shown, viewed, widest }: &Graph) {
    let (palette, language) = (desk.palette, desk.language);
    let (world, record, now) = (simulation.world(), simulation.record(), simulation.now().0);
    // Kilometres are negated so that the first station is at the top, as on a paper graph.
    let y = |station| -world.line().station(station).km.0;
    let (top, bottom) = (y(shown.low), y(shown.high));
    let start = record.deeds.front().map_or(now, |deed| deed.time.0).max(now - widest);
    let end = other.map_or(now, |other| other.now().0.clamp(now, now.max(start + widest)));
    let span = ((end - start) * 1.1).max(NARROWEST);
    let tick = 60.0
        * TICK_MINUTES
            .into_iter()
            .find(|minutes| span / (minutes * 60.0) < f64::from(ui.available_width()) / 90.0)
            .unwrap_or(1440.0);
    let km_per_point = (top - bottom) / f64::from(ui.available_height() - 40.0).max(1.0);
    let mut labelled: Vec<(f64, String)> = Vec::new();
    for station in shown.stations() {
        let apart = |other: f64| (other - y(station)).abs() >= LABEL_HEIGHT * km_per_point;
        if station == shown.high || labelled.last().is_none_or(|&(last, _)| apart(last) && apart(bottom)) {
            let authored = world.line().station(station);
            labelled.push((
                y(station),
                if authored.name.chars().count() > LONGEST_NAME {
                    shortened(&authored.name)
                } else {
                    authored.name.clone()
                },
            ));
        }
    }
    let grain = GRAIN * span / f64::from(ui.available_width().max(1.0));
    let (paths, other_paths) = (paths(simulation, start, grain), other.map(|other| paths(other, start, grain)));
    let colour = |id: TrainId| {
        if world.service(id).heading() == Direction::Up { palette.accent } else { palette.green }
    };

    ui.style_mut().override_font_id = Some(regular(11.5));
    ui.style_mut().text_styles.insert(eframe::egui::TextStyle::Body, regular(11.5));
    let plot = Plot::new("graph")
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .show_background(false)
        .grid_color(palette.border)
        .y_axis_min_width(92.0)
        .x_grid_spacer(|_| {
            let ticks =
                ((start / tick).ceil() as i64..=((start + span * 0.96) / tick) as i64).map(|index| index as f64 * tick);
            ticks.map(|value| GridMark { value, step_size: span }).collect()
        })
        .y_grid_spacer(|_| {
            shown.stations().map(|station| GridMark { value: y(station), step_size: 10.0 * (top - bottom) }).collect()
        })
        .x_axis_formatter(|mark, _| Clock(mark.value).spoken())
        .y_axis_formatter(|mark, _| {
            labelled.iter().find(|(at, _)| *at == mark.value).map(|(_, name)| name.clone()).unwrap_or_default()
        })
        .label_formatter(|hover| {
            let (name, at) = match hover {
                HoverPosition::NearDataPoint { plot_name, position, .. } => (*plot_name, position),
                HoverPosition::Elsewhere { position } => ("", position),
            };
            Some(
                format!(
                    "{name} {} · km {}",
                    Clock(at.x.max(0.0)).spoken(),
                    language.decimal(world.line().posted(Km(-at.y)).0)
                )
                .trim()
                .to_owned(),
            )
        });
    let drawn = plot.show(ui, |plot| {
        let margin = 10.0 * km_per_point;
        plot.set_plot_bounds(PlotBounds::from_min_max([start, bottom - margin], [start + span, top + margin]));
        for (from, until, Stretch { low, high }) in record.degraded_periods(simulation.now()) {
            let corners = vec![[from.0, y(low)], [until.0, y(low)], [until.0, y(high)], [from.0, y(high)]];
            let area = Polygon::new("", corners).fill_color(palette.violet.gamma_multiply(0.14));
            plot.polygon(area.stroke(Stroke::new(0.0, Color32::TRANSPARENT)).allow_hover(false));
        }
        plot.vline(VLine::new("", now).color(palette.weak).allow_hover(false));
        for (_, points) in other_paths.into_iter().flatten() {
            plot.line(
                Line::new("", points)
                    .color(palette.amber)
                    .width(1.5)
                    .style(LineStyle::dashed_dense())
                    .allow_hover(false),
            );
        }
        for (id, points) in planned_paths(simulation, [start, start + span]) {
            let line = Line::new(say!(language, "graph-planned-train", train = world.number(id)), points);
            plot.line(
                line.color(colour(id).gamma_multiply(0.75))
                    .width(1.0)
                    .style(LineStyle::dotted_dense())
                    .allow_band(false),
            );
        }
        for (id, points) in &paths {
            let width = if viewed == Some(*id) { 2.6 } else { 1.5 };
            plot.line(Line::new(world.number(*id), points.clone()).color(colour(*id)).width(width).allow_band(false));
        }
    });
    let frame = *drawn.transform.frame();
    let mut placed: Vec<Rect> = Vec::new();
    for run in [Some(simulation), other].into_iter().flatten() {
        let endangered = run.record().hazards.iter().flat_map(|mishap| mishap.hazard.trains);
        for (head, _) in endangered.filter_map(|train| run.motion(train)) {
            let at = drawn.transform.position_from_point(&PlotPoint::new(run.now().0, -head.0 / 1000.0));
            crate::ui::schematic::paint_flag(&ui.painter_at(frame), palette, at, crate::line::Level::Error);
            placed.push(Rect::from_center_size(at, vec2(16.0, 16.0)));
        }
    }
    for (id, points) in &paths {
        let on_screen = points.iter().map(|&[x, y]| drawn.transform.position_from_point(&PlotPoint::new(x, y)));
        let galley = ui.painter().layout_no_wrap(world.number(*id), regular(11.0), colour(*id));
        let mut places = on_screen
            .rev()
            .step_by(points.len().div_ceil(LABEL_TRIES).max(1))
            .map(|at| Align2::LEFT_CENTER.anchor_size(at + vec2(7.0, 0.0), galley.size()));
        if let Some(place) =
            places.find(|place| frame.contains_rect(*place) && placed.iter().all(|other| !other.intersects(*place)))
        {
            ui.painter().rect_filled(place.expand(1.0), 2.0, palette.panel.gamma_multiply(0.9));
            ui.painter().galley(place.min, galley, palette.text);
            placed.push(place.expand(3.0));
        }
    }
}

fn shortened(name: &str) -> String {
    name.chars().take(LONGEST_NAME - 1).collect::<String>().trim_end().to_owned() + "…"
}
