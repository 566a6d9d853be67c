//! The time-distance graph of the stations that the schematic has in view.

use super::session::Session;
use crate::line::{Direction, Km, Stretch};
use crate::rules::TrainId;
use crate::sim::{Clock, Record};
use crate::ui::command::Desk;
use crate::ui::theme::regular;
use eframe::egui::{Align2, Color32, Rect, Stroke, Ui, vec2};
use egui_plot::{GridMark, HoverPosition, Line, Plot, PlotBounds, PlotPoint, Polygon, VLine};

/// Seconds shown at least and at most.
const NARROWEST: f64 = 1200.0;
const WIDEST: f64 = 7200.0;
const TICK_MINUTES: [f64; 5] = [5.0, 10.0, 15.0, 30.0, 60.0];
const LABEL_HEIGHT: f64 = 15.0;
const LONGEST_NAME: usize = 13;

pub fn show(ui: &mut Ui, desk: &Desk, session: &Session) {
    let (simulation, palette, language) = (&session.simulation, desk.palette, desk.language);
    let (world, record, now) = (simulation.world(), simulation.record(), simulation.now().0);
    let shown = session.camera.visible(&session.geometry);
    // Kilometres are negated so that the first station is at the top, as on a paper graph.
    let y = |station| -world.line().station(station).km.0;
    let (top, bottom) = (y(shown.low), y(shown.high));
    let start = record.deeds.first().map_or(now, |deed| deed.time.0).max(now - WIDEST);
    let span = ((now - start) * 1.1).max(NARROWEST);
    let tick = 60.0
        * TICK_MINUTES
            .into_iter()
            .find(|minutes| span / (minutes * 60.0) < f64::from(ui.available_width()) / 90.0)
            .unwrap_or(120.0);
    let km_per_point = (top - bottom) / f64::from(ui.available_height() - 40.0).max(1.0);
    let mut labelled: Vec<(f64, String)> = Vec::new();
    for station in shown.stations() {
        let apart = |other: f64| (other - y(station)).abs() >= LABEL_HEIGHT * km_per_point;
        if station == shown.high || labelled.last().is_none_or(|&(last, _)| apart(last) && apart(bottom)) {
            let own = world.line().station(station);
            labelled.push((
                y(station),
                if own.name.chars().count() > LONGEST_NAME { shortened(&own.name) } else { own.name.clone() },
            ));
        }
    }
    let paths: Vec<_> = (0..)
        .map(TrainId)
        .zip(&record.journeys)
        .filter_map(|(id, journey)| {
            let head = simulation.motion(id).map(|(at, _)| (simulation.now(), at));
            let points: Vec<_> =
                journey.trace.iter().copied().chain(head).map(|(time, at)| [time.0, -at.0 / 1000.0]).collect();
            (points.last()?[0] >= start).then_some((id, points))
        })
        .collect();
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
                    language.km(Km((-at.y * 10.0).round() / 10.0))
                )
                .trim()
                .to_owned(),
            )
        });
    let drawn = plot.show(ui, |plot| {
        let margin = 10.0 * km_per_point;
        plot.set_plot_bounds(PlotBounds::from_min_max([start, bottom - margin], [start + span, top + margin]));
        for (from, until, Stretch { low, high }) in degraded_periods(record, simulation.now()) {
            let corners = vec![[from.0, y(low)], [until.0, y(low)], [until.0, y(high)], [from.0, y(high)]];
            let area = Polygon::new("", corners).fill_color(palette.violet.gamma_multiply(0.14));
            plot.polygon(area.stroke(Stroke::new(0.0, Color32::TRANSPARENT)).allow_hover(false));
        }
        plot.vline(VLine::new("", now).color(palette.weak).allow_hover(false));
        for (id, points) in &paths {
            let width = if session.briefing.viewed == Some(*id) { 2.6 } else { 1.5 };
            plot.line(Line::new(world.number(*id), points.clone()).color(colour(*id)).width(width));
        }
    });
    let frame = *drawn.transform.frame();
    let mut placed: Vec<Rect> = Vec::new();
    for (id, points) in &paths {
        let on_screen = points.iter().map(|&[x, y]| drawn.transform.position_from_point(&PlotPoint::new(x, y)));
        let galley = ui.painter().layout_no_wrap(world.number(*id), regular(11.0), colour(*id));
        let mut places = on_screen.rev().map(|at| Align2::LEFT_CENTER.anchor_size(at + vec2(7.0, 0.0), galley.size()));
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

/// When each canton was under a BT or BTV.
fn degraded_periods(record: &Record, now: Clock) -> Vec<(Clock, Clock, Stretch)> {
    let mut periods = Vec::new();
    for (index, change) in record.regimes.iter().enumerate().filter(|(_, change)| change.regime.is_some()) {
        for &canton in &change.cantons {
            let mut later = record.regimes[index + 1..].iter().filter(|later| later.track == change.track);
            let end = later.find(|later| later.cantons.iter().any(|other| other.overlaps(canton)));
            periods.push((change.time, end.map_or(now, |end| end.time), canton));
        }
    }
    periods
}
