//! What each thing on the schematic is, and why it is as it is.

use super::session::Session;
use crate::guide::Next;
use crate::line::{Direction, Place, SectionId, SignalKind, StationId, StationTrack, Track};
use crate::rules::{Rule, TrainId, World, equipment};
use crate::text::{Language, say};
use crate::ui::command::Desk;
use crate::ui::schematic::{Element, canton_state, role, track_notes};
use crate::ui::widgets::{citation, note, strong};
use eframe::egui::{RichText, Ui};

/// Whether the user's role could know what state it is in.
pub fn is_in_sight(session: &Session, element: Element) -> bool {
    let world = session.run().world();
    session.briefing.station_view.as_ref().is_none_or(|&(station_view, _)| match element {
        Element::Station(station) | Element::StationTrack(station, _) => station_view.has_station(world, station),
        Element::Signal(signal) => station_view.has_signal(world, signal),
        Element::Track(section, _) => station_view.reach.contains(section.stretch()),
        _ => true,
    })
}

pub fn show(ui: &mut Ui, desk: &Desk, session: &Session, element: Element) {
    let (world, language) = (session.known_world(), desk.language);
    ui.set_max_width(ui.spacing().tooltip_width);
    ui.label(strong(element.name(language, world), 14.0));
    if !is_in_sight(session, element) {
        ui.label(note(say!(language, "out-of-sight")));
        return;
    }
    let lines = match element {
        Element::Station(station) => station_lines(language, world, station),
        Element::StationTrack(station, track) => station_track_lines(language, world, station, track),
        Element::Track(section, track) => track_lines(language, world, section, track),
        Element::Train(train) => train_lines(language, session, train),
        Element::Points(..) => vec![say!(language, "tip-open-points")],
        Element::Halt(_) => vec![say!(language, "tip-halt")],
        Element::Crossing(index) => {
            vec![say!(
                language,
                if world.line().crossings[index].protected { "tip-protected" } else { "tip-unprotected" }
            )]
        }
        Element::Limit(index) => {
            let limit = world.line().limits[index];
            let key = if limit.temporary { "tip-temporary-limit" } else { "tip-limit" };
            vec![say!(
                language,
                key,
                from = language.km(world.line(), limit.from),
                to = language.km(world.line(), limit.to)
            )]
        }
        Element::KmBreak(_) => vec![say!(language, "tip-break")],
        Element::Badge(_) | Element::Crossover(..) => Vec::new(),
        Element::Signal(id) if world.layout.signal(id).absent => {
            vec![language.rule(match world.layout.signal(id).kind {
                SignalKind::Exit => Rule::NoExitSignal,
                SignalKind::Entry => Rule::EntryByRadio,
                _ => Rule::ContraviaFirstPoints,
            })]
        }
        Element::Signal(id) if world.layout.signal(id).kind == SignalKind::Marker => {
            vec![language.rule(Rule::CabSignal)]
        }
        Element::Signal(id) => {
            let (signal, aspect) = (world.layout.signal(id), equipment::aspect(world, id));
            let toward = world.line().whole().end(signal.heading);
            let kind = language.signal_kind(signal.kind);
            let km = language.km(world.line(), world.layout.end_of(signal.place, signal.heading).km());
            vec![
                say!(language, "tip-signal", kind = kind, km = km, station = world.name(toward)),
                format!("{}. {}", language.aspect(aspect), language.aspect_cause(world, id)),
            ]
        }
    };
    for line in lines {
        ui.label(RichText::new(line).size(13.0));
    }
    let duty = session.briefing.duties.iter().find(|duty| element == Element::Signal(duty.signal));
    if let Some((duty, train)) = duty.zip(session.briefing.viewed) {
        ui.separator();
        let treatment = say!(language, format!("treatment-{}", duty.treatment.id()));
        ui.label(strong(say!(language, "tip-for-train", train = world.number(train), treatment = treatment), 13.0));
        ui.label(RichText::new(language.rule(duty.rule)).size(13.0));
        citation(ui, desk, duty.rule);
    }
    ui.label(note(say!(language, if matches!(element, Element::Train(_)) { "tip-click-train" } else { "tip-click" })));
}

fn station_lines(language: Language, world: World, station: StationId) -> Vec<String> {
    let post = world.post(station);
    let mode = if post.closed { say!(language, "station-is-closed") } else { language.control(post.control) };
    let km = say!(language, "km", km = language.both_kms(world.line(), world.line().station(station).km));
    vec![[km].into_iter().chain(role(language, world, station)).collect::<Vec<_>>().join(" · "), mode]
}

fn station_track_lines(language: Language, world: World, station: StationId, track: StationTrack) -> Vec<String> {
    let kind = if matches!(track, StationTrack::Main(_)) {
        "tip-main-track"
    } else if track.is_loop() {
        "tip-loop"
    } else {
        "tip-branch"
    };
    let state = match (world.train_on(Place::Platform { station, track }), world.holder_of(station, track)) {
        (Some(train), _) => say!(language, "tip-occupied", trains = world.number(train)),
        (None, Some(train)) => say!(language, "tip-routed", train = world.number(train)),
        _ if matches!(track, StationTrack::Main(main) if world.is_through(station, main)) => {
            say!(language, "tip-through")
        }
        _ => say!(language, "tip-free"),
    };
    let (line, length) = (world.line(), world.line().useful_length(station, track).0.round());
    let facts = match line.station(station).tracks {
        Some(_) => Some(language.track_facts(line, station, track)[1..].join(" · ")),
        None => line.station(station).has_assumed_tracks().then(|| say!(language, "assumed-tracks")),
    };
    [say!(language, kind, length = length)].into_iter().chain(facts).chain([state]).collect()
}

fn track_lines(language: Language, world: World, id: SectionId, track: Track) -> Vec<String> {
    let (section, stretch) = (world.line().section(id), id.stretch());
    let toward = |heading: Direction| world.name(stretch.end(heading));
    let ctc = say!(language, if section.ctc { "with-ctc" } else { "without-ctc" });
    let hop = world.widen(stretch).unwrap_or(stretch);
    let mut lines = vec![
        format!("{} {ctc} · {} km/h", language.block_name(section.block), section.speed.0),
        match world.block_direction(hop, track) {
            _ if !section.block.is_two_way() => {
                say!(language, "tip-one-way", station = toward(track.normal_direction()))
            }
            Some(heading) if !world.block_failed(hop, track) => {
                say!(language, "tip-direction", station = toward(heading))
            }
            _ => say!(language, "tip-two-way"),
        },
    ];
    let mut trains: Vec<_> = world.layout.pieces(id, track).filter_map(|place| world.train_shown_on([place])).collect();
    trains.dedup();
    if !trains.is_empty() {
        lines.push(say!(
            language,
            "tip-occupied",
            trains = language.list(trains.into_iter().map(|train| world.number(train)))
        ));
    }
    lines.extend(section.points.iter().map(|&km| say!(language, "tip-points", km = language.km(world.line(), km))));
    lines.extend(track_notes(language, world, stretch, track));
    lines.extend(world.evb_on(stretch, track).map(|_| language.rule(Rule::EvbInForce)));
    lines.extend(world.track_closed(stretch, track).then(|| language.rule(Rule::TrackClosed)));
    lines.extend(world.procedure_on(stretch, track).map(|procedure| {
        let canton = procedure.canton_of(hop);
        format!(
            "{} · {} · {}",
            procedure.regime.name(),
            world.span(canton),
            canton_state(language, world, procedure, canton)
        )
    }));
    lines
}

fn train_lines(language: Language, session: &Session, train: TrainId) -> Vec<String> {
    let (simulation, world) = (session.run(), session.run().world());
    let service = world.service(train);
    let [from, to] = simulation.timetabled(train).ends().map(|end| end.name(world.line()));
    let speed = simulation.motion(train).map_or(0.0, |(_, speed)| speed.round());
    let journey = say!(language, "tip-train", from = from, to = to, length = service.length.0, speed = speed);
    let delay = simulation.delay_so_far(train).map(|seconds| language.punctuality(seconds));
    let is_told = !session.is_examining() && session.briefing.station_view.is_none();
    let advice =
        world.train(train).filter(|_| is_told).and_then(|train| crate::guide::advise_train(world, train).pop());
    let why = advice.map(|advice| match advice.next {
        Next::Wait(wait) => language.wait(world, wait),
        Next::Step(step) => say!(language, "tip-awaits", step = language.step(world, step)),
    });
    [journey].into_iter().chain(delay).chain(why).collect()
}
