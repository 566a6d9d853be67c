//! Capacity along the line.

use crate::analysis::review::{Flow, Review, WayOfWorking};
use crate::line::{Km, Station, Stretch};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::theme::regular;
use crate::ui::widgets::note;
use eframe::egui::{Color32, Frame, Margin, Sense, Shape, Stroke, TextStyle, Ui, vec2};
use egui_plot::{GridMark, HoverPosition, Line, LineStyle, Plot, PlotBounds, PlotPoint};

/// What a station's label needs along the axis.
const LABEL_WIDTH: f64 = 46.0;

/// Its name if that fits along the axis, and else its code.
fn short_name(station: &Station) -> String {
    let fitting = if station.name.chars().count() <= 7 { &station.name } else { &station.code };
    fitting.chars().take(7).collect()
}

/// Each way of working differs in its dashes too, and not by colour alone.
fn look(desk: &Desk, way: WayOfWorking) -> (Color32, Option<f32>) {
    match way {
        WayOfWorking::Normal => (desk.palette.green, None),
        WayOfWorking::BtUnderCtc => (desk.palette.violet, Some(10.0)),
        WayOfWorking::BtStaffed => (desk.palette.accent, Some(5.0)),
        WayOfWorking::TrackClosed => (desk.palette.amber, Some(2.0)),
    }
}

pub fn show(ui: &mut Ui, desk: &Desk, review: &Review) {
    Frame::new().inner_margin(Margin::symmetric(12, 6)).show(ui, |ui| {
        legend(ui, desk, review);
        plot(ui, desk, review);
    });
}

fn legend(ui: &mut Ui, desk: &Desk, review: &Review) {
    ui.spacing_mut().interact_size.y = 16.0;
    ui.label(note(format!("{} · {}", say!(desk, "capacity-axis"), say!(desk, "capacity-ringed"))));
    ui.horizontal_wrapped(|ui| {
        for way in WayOfWorking::ALL.into_iter().filter(|&way| review.capacity.bottleneck(way).is_some()) {
            let ((colour, dash), (rect, _)) =
                (look(desk, way), ui.allocate_exact_size(vec2(28.0, 14.0), Sense::hover()));
            let (ends, dash) = ([rect.left_center(), rect.right_center()], dash.unwrap_or(rect.width()));
            ui.painter().extend(Shape::dashed_line(&ends, Stroke::new(2.0, colour), dash, dash * 0.6));
            ui.label(note(desk.language.way_of_working(way)).color(desk.palette.text));
            ui.add_space(8.0);
        }
    });
}

fn plot(ui: &mut Ui, desk: &Desk, Review { layout, capacity, .. }: &Review) {
    let (line, language) = (&layout.line, desk.language);
    let km = |station| line.station(station).km.0;
    let (low, high) = (km(line.whole().low), km(line.whole().high));
    let top = capacity
        .0
        .iter()
        .flat_map(|(_, flows)| flows.iter().flatten())
        .map(|flow| flow.trains_per_hour)
        .fold(1.0, f64::max)
        * 1.1;
    let step = [1.0, 2.0, 5.0, 10.0, 20.0, 50.0].into_iter().find(|step| top / step <= 7.0).unwrap_or(100.0);
    let least_gap = LABEL_WIDTH * (high - low) / f64::from(ui.available_width() - 50.0).max(1.0);
    let mut labelled = Vec::new();
    for station in line.station_ids() {
        labelled.extend(labelled.last().is_none_or(|&last| km(station) - km(last) >= least_gap).then_some(station));
    }
    ui.style_mut().text_styles.insert(TextStyle::Body, regular(11.5));
    let plot = Plot::new("capacity")
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .show_background(false)
        .grid_color(desk.palette.border)
        .x_grid_spacer(|_| {
            line.station_ids().map(|id| GridMark { value: km(id), step_size: 10.0 * (high - low) }).collect()
        })
        .y_grid_spacer(|_| {
            (0..=(top / step) as u32)
                .map(|index| GridMark { value: f64::from(index) * step, step_size: 10.0 * top })
                .collect()
        })
        .x_axis_formatter(|mark, _| {
            let station = labelled.iter().find(|&&id| km(id) == mark.value);
            station.map(|&id| short_name(line.station(id))).unwrap_or_default()
        })
        .y_axis_formatter(|mark, _| mark.value.to_string())
        .label_formatter(|hover| {
            let (HoverPosition::NearDataPoint { position, .. } | HoverPosition::Elsewhere { position }) = hover;
            let (hop, flows) = capacity.0.iter().find(|(hop, _)| line.lies_in(Km(position.x), *hop))?;
            let each = std::iter::zip(WayOfWorking::ALL, flows)
                .map(|(way, &flow)| format!("\n{}: {}", language.way_of_working(way), language.flow(flow)));
            Some(line.span(*hop) + &each.collect::<String>())
        });
    let drawn = plot.show(ui, |plot| {
        let margin = least_gap * 0.6;
        plot.set_plot_bounds(PlotBounds::from_min_max([low - margin, -top * 0.03], [high + margin, top]));
        for way in WayOfWorking::ALL {
            let (colour, dash) = look(desk, way);
            let step_of = |&(hop, flows): &(Stretch, [Option<Flow>; 4])| {
                flows[way as usize].map(|flow| [hop.low, hop.high].map(|end| [km(end), flow.trains_per_hour]))
            };
            let steps: Vec<_> = capacity.0.iter().map(step_of).collect();
            for unbroken in steps.split(Option::is_none).filter(|points| !points.is_empty()) {
                let points: Vec<_> = unbroken.iter().flatten().flatten().copied().collect();
                let style = dash.map_or(LineStyle::Solid, |length| LineStyle::Dashed { length });
                plot.line(
                    Line::new("", points).color(colour).width(2.0).style(style).allow_band(false).allow_hover(false),
                );
            }
        }
    });
    for way in WayOfWorking::ALL {
        let Some((hop, flow)) = capacity.bottleneck(way) else { continue };
        let at = drawn
            .transform
            .position_from_point(&PlotPoint::new((km(hop.low) + km(hop.high)) / 2.0, flow.trains_per_hour));
        ui.painter().circle_stroke(at, 7.0, Stroke::new(2.0, look(desk, way).0));
    }
}
