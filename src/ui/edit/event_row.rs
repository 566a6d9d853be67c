//! One row of the scenario's faults and orders. Its cells depend on what the order is about.

use super::fields::Field;
use super::timetable::Cells;
use crate::line::{Control, Direction, Line, Part, Site, Speed, StationId, StationSet, Stretch, Track};
use crate::rules::Incident;
use crate::rules::{Order, Target};
use crate::sim::Clock;
use crate::text::say;
use crate::ui::keyboard::ScrollByKey;
use eframe::egui::ScrollArea;

pub fn show(cells: &mut Cells, line: &Line, train: u32, (old_time, old): (Clock, Order)) -> Option<(Clock, Order)> {
    let time = cells.time(old_time);
    let kinds = kinds_like(line, old, train);
    let kind = cells.next(|field, ui, desk| {
        field.pick(ui, Some(old), &kinds.iter().map(|&kind| (kind, desk.language.command(kind))).collect::<Vec<_>>())
    });
    let aimed = |target: Option<Target>| target.map(|target| old.aimed_at(target));
    let changed = match (old, old.target()) {
        (Order::Points { station, side, failed }, _) => {
            let moved =
                cells.station(line, station).map(|station| on_a_side(line, Order::Points { station, side, failed }));
            let sides = Direction::BOTH.into_iter().filter(|&side| line.beside(station, side).is_some());
            let side = cells.next(|field, ui, desk| {
                let names: Vec<_> =
                    sides.map(|side| (side, say!(desk, "toward", station = line.name_toward(station, side)))).collect();
                Field { name: &say!(desk, "field-end"), ..field }.pick(ui, Some(side), &names)
            });
            moved.or(side.map(|side| Order::Points { station, side, failed }))
        }
        (_, Target::Line(stretch, track)) => {
            let moved = between(cells, line, stretch).map(|stretch| Target::Line(stretch, track));
            aimed(
                moved.or(track_cell(cells, line.most_tracks(stretch), track).map(|track| Target::Line(stretch, track))),
            )
        }
        (_, Target::Stations(stations, track)) => {
            let others = several(cells, line, stations).map(|stations| Target::Stations(stations, track));
            cells.skip();
            aimed(others.or(
                track_cell(cells, line.most_tracks(line.whole()), track).map(|track| Target::Stations(stations, track)),
            ))
        }
        (_, Target::Station(station)) => aimed(cells.station(line, station).map(Target::Station)),
        (_, Target::Particulars) => None,
        (_, Target::Signal(site)) => aimed(signal(cells, line, site).map(Target::Signal)),
    };
    let slower = if let Order::NotifySpeed { stretch, track, speed } = old {
        let speeds = u32::from(*Speed::RANGE.start())..=u32::from(crate::rules::UNDER_NOTICE.0);
        super::incident_cells::number(cells, "column-kmh", speed.0.into(), speeds).map(|speed| Order::NotifySpeed {
            stretch,
            track,
            speed: Speed(speed as u16),
        })
    } else {
        None
    };
    let particulars =
        if let Order::Incident(incident) = old { super::incident_cells::show(cells, line, incident) } else { None };
    cells.skip_all_but(0);
    let order = kind.or(changed.map(|order| on_a_side(line, order))).or(slower).or(particulars.map(Order::Incident));
    (time.is_some() || order.is_some()).then(|| (time.unwrap_or(old_time), order.unwrap_or(old)))
}

/// The section that begins at the station, or else the last.
fn beyond(line: &Line, station: StationId) -> Stretch {
    crate::line::SectionId(station.0.min(line.whole().high.0 - 1)).stretch()
}

fn on_a_side(line: &Line, order: Order) -> Order {
    match order {
        Order::Points { station, side, failed } if !order.fits(line) => {
            Order::Points { station, side: side.opposite(), failed }
        }
        Order::Incident(mut incident) if !order.fits(line) => {
            incident.particulars().side.into_iter().for_each(|side| *side = side.opposite());
            incident.into()
        }
        _ => order,
    }
}

/// One order of each kind, as near as can be to where this one is; and this one for its own kind.
fn kinds_like(line: &Line, old: Order, train: u32) -> Vec<Order> {
    let incident = if let Order::Incident(incident) = old { Some(incident) } else { None };
    let (stretch, track) = match old.target() {
        Target::Line(stretch, track) => (stretch, track),
        Target::Stations(stations, track) => (stations.span().union(beyond(line, stations.span().low)), track),
        Target::Particulars => {
            let section = incident.and_then(Incident::chainage).and_then(|at| line.locate(at));
            (section.map_or(line.whole().first_section(), |(section, _)| section).stretch(), Some(Track::I))
        }
        Target::Station(station) => (beyond(line, station), Some(Track::I)),
        Target::Signal(site) => (beyond(line, line.station_of(Part::Signal(site))), Some(Track::I)),
    };
    let site = line.signal_sites(stretch.low).first().copied().unwrap_or(Site::Open(stretch.first_section(), 0));
    let mut kinds = Order::each_kind(stretch, track, site);
    let train = incident.and_then(Incident::train).unwrap_or(train);
    kinds.extend(
        Incident::each_kind(line, stretch, track.unwrap_or(Track::I), site, train).into_iter().map(Order::Incident),
    );
    let after_ml = kinds.iter().position(|kind| matches!(kind, Order::SetControl(..))).map_or(0, |index| index + 1);
    kinds.insert(after_ml, Order::SetControl(stretch.low, Control::Central));
    let is_own = |kind: Order| kind.id() == old.id() && !matches!(kind, Order::SetControl(..));
    let kinds =
        kinds.into_iter().map(|kind| if is_own(kind) { old } else { on_a_side(line, kind.aimed_at(old.target())) });
    kinds.filter(|kind| kind.fits(line)).collect()
}

/// Moving one end onto or past the other takes that one along.
fn between(cells: &mut Cells, line: &Line, stretch: Stretch) -> Option<Stretch> {
    let low = cells.station(line, stretch.low).map(|low| beyond(line, low));
    let high = cells.station(line, stretch.high).map(|high| beyond(line, StationId(high.0.saturating_sub(1))));
    low.map(|other| Stretch { high: other.high.max(stretch.high), ..other })
        .or(high.map(|other| Stretch { low: other.low.min(stretch.low), ..other }))
}

fn track_cell(cells: &mut Cells, count: u8, track: Option<Track>) -> Option<Option<Track>> {
    cells.next(|field, ui, desk| {
        let named = (0..count).map(|index| (Some(Track(index)), Track(index).name().to_owned()));
        field.pick(ui, Some(track), &named.chain([(None, say!(desk, "field-all-tracks"))]).collect::<Vec<_>>())
    })
}

fn several(cells: &mut Cells, line: &Line, stations: StationSet) -> Option<StationSet> {
    cells.next(|field, ui, desk| {
        let (label, mut changed) = (desk.language.list(stations.iter().map(|id| line.station(id).name.clone())), None);
        Field { name: &say!(desk, "field-stations"), ..field }.drop_down(ui, label, |ui| {
            ScrollArea::vertical().max_height(260.0).min_scrolled_height(260.0).show_aside(ui, |ui| {
                for id in line.station_ids() {
                    if ui.checkbox(&mut stations.contains(id), &line.station(id).name).changed() {
                        changed = StationSet::of(
                            line.station_ids().filter(|&other| stations.contains(other) != (other == id)),
                        );
                    }
                }
            });
        });
        changed
    })
}

fn signal(cells: &mut Cells, line: &Line, site: Site) -> Option<Site> {
    let station = line.station_of(Part::Signal(site));
    let elsewhere = cells.station(line, station).and_then(|other| line.signal_sites(other).first().copied());
    let other = cells.next(|field, ui, desk| {
        let name = |site| {
            say!(
                desk,
                "signal-at-km",
                signal = line.signal_name(site),
                km = desk.language.km(line, line.km_of(Part::Signal(site)))
            )
        };
        let names: Vec<_> = line.signal_sites(station).into_iter().map(|site| (site, name(site))).collect();
        Field { name: &say!(desk, "field-signal"), ..field }.pick(ui, Some(site), &names)
    });
    elsewhere.or(other)
}
