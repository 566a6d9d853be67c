//! Lines and scenarios as TOML: in a fixed order, one thing to a row, and with nothing standard spelt out.

use crate::edit::{Document, Plan};
use crate::files::journal;
use crate::files::syntax::keys::{Keys, column, list, name_of, quoted};
use crate::files::syntax::{FORMAT, FORMAT_WITH_JOURNAL};
use crate::files::tables::line_file::{DIRECTIONS, SIDES};
use crate::files::tables::station_file::{END_KEYS, ENDS, gate_track};
use crate::files::tables::{event_file, track_file, train_file};
use crate::files::tables::{lesson_file, run_file};
use crate::line::{BlockSystem, Direction, Km, Line, Opening, Section, SectionId, StationId};

fn km(km: Km) -> String {
    format!("{:?}", km.0)
}

/// The document as one file that needs no other.
pub fn to_toml(document: &Document) -> String {
    let Document { line, plan } = document;
    let standard = most_usual(line);
    let top = Keys::default()
        .put("format", format_of(plan))
        .text("name", &line.name)
        .words("description", &line.description)
        .text("block", standard.block.name())
        .unless("ctc", standard.ctc, false)
        .unless("speed", standard.speed.0, Section::STANDARD_SPEED.0)
        .maybe("odd_trains", (line.odd != Direction::Up).then(|| quoted(name_of(&DIRECTIONS, line.odd))))
        .maybe("running_side", line.runs_on_left.then(|| quoted(name_of(&SIDES, true))))
        .words("title", &plan.title)
        .words("summary", &plan.description)
        .words("aim", &plan.aim)
        .maybe("station", line.is_empty().then_some("[]"));
    let stations = line.station_ids().map(|id| station(line, id).table("station"));
    let sections = line.whole().sections().filter(|&id| *line.section(id) != standard);
    let halts = line.halts.iter().map(|halt| {
        Keys::default().text("code", &halt.code).text("name", &halt.name).put("km", km(halt.km)).table("halt")
    });
    let crossings = line.crossings.iter().map(|crossing| {
        Keys::default().put("km", km(crossing.km)).unless("protected", crossing.protected, true).table("crossing")
    });
    let limits = line.limits.iter().map(|limit| {
        (Keys::default().put("from", km(limit.from)).put("to", km(limit.to)).put("speed", limit.speed.0))
            .text("track", limit.track.map_or("", |track| track.name()))
            .unless("temporary", limit.temporary, false)
            .table("limit")
    });
    let km_breaks = line.km_breaks.iter().map(|km_break| {
        Keys::default().put("km", km(km_break.km)).put("becomes", km(Km(km_break.becomes.0))).table("km_break")
    });
    let tables = stations.chain(sections.map(|id| section(line, id, &standard).table("section")));
    [top.rows()]
        .into_iter()
        .chain(tables)
        .chain(halts)
        .chain(crossings)
        .chain(limits)
        .chain(km_breaks)
        .chain([traffic(document)])
        .collect()
}

/// The plan as a scenario whose line is in the file that `reference` names.
pub fn scenario_to_toml(document: &Document, reference: &str) -> String {
    let plan = &document.plan;
    let top = Keys::default().put("format", format_of(plan)).text("line", reference);
    top.words("title", &plan.title).words("description", &plan.description).words("aim", &plan.aim).rows()
        + &traffic(document)
}

fn format_of(plan: &Plan) -> u32 {
    if plan.journal.is_some() { FORMAT_WITH_JOURNAL } else { FORMAT }
}

/// The block, CTC and speed that most sections have, each on its own.
fn most_usual(line: &Line) -> Section {
    fn commonest<T: PartialEq + Copy>(line: &Line, of: fn(&Section) -> T) -> Option<T> {
        let values = || line.sections.iter().map(of);
        values().rev().max_by_key(|value| values().filter(|other| other == value).count())
    }
    let block = commonest(line, |section| section.block).unwrap_or(BlockSystem::Bad);
    let standard = Section::standard(block, commonest(line, |section| section.ctc).unwrap_or_default());
    Section { speed: commonest(line, |section| section.speed).unwrap_or(standard.speed), ..standard }
}

fn station(line: &Line, id: StationId) -> Keys {
    let station = line.station(id);
    let crossovers = station.crossovers.as_ref().map(|laid| {
        column(laid.iter().map(|c| {
            Keys::default().text("end", name_of(&ENDS, c.side)).text("from", c.from.name()).text("to", c.to.name())
        }))
    });
    let signals = station.signals.iter().map(|signal| {
        (Keys::default().text("kind", signal.kind.unwrap_or(line.standard_kind_at(id, signal.gate)).id()))
            .text("track", &gate_track(line, id, signal.gate))
            .text("toward", name_of(&DIRECTIONS, signal.gate.heading()))
            .text("name", signal.name.as_deref().unwrap_or_default())
            .unless("removed", signal.kind.is_none(), false)
    });
    let counts_loops = station.tracks.is_none() && station.loops != station.standard_loops();
    let keys = (Keys::default().text("code", &station.code).text("name", &station.name).put("km", km(station.km)))
        .text("control", station.control.map_or("", |control| control.name()))
        .unless("rc", station.rc, false)
        .maybe("service", (station.opening != Opening::Permanent).then(|| quoted(station.opening.name())))
        .unless("closed", station.closed, false)
        .unless("over_loop", station.over_loop, false)
        .unless("lit_board", station.lit_board, false)
        .unless("local_panel", !station.lacks_ml, true)
        .text("worked_from", station.worked_from.map_or("", |master| &line.station(master).code))
        .text("ctc_area", &station.ctc_area)
        .text("branch", station.branch.map_or("", |heading| name_of(&DIRECTIONS, heading)))
        .text("consigna", &station.consigna)
        .maybe("loops", counts_loops.then(|| format!("{:?}", station.loops)));
    let keys = END_KEYS.into_iter().fold(keys, |keys, (key, side)| {
        keys.maybe(key, station.ends[side as usize].map(|end| format!("[{}, {}]", end.exit.0, end.entry.0)))
    });
    keys.maybe("tracks", track_file::write(line, id))
        .maybe("crossovers", crossovers)
        .maybe("signals", (!station.signals.is_empty()).then(|| column(signals)))
}

fn section(line: &Line, id: SectionId, standard: &Section) -> Keys {
    let (section, stretch) = (line.section(id), id.stretch());
    let signals = section.signals.as_ref().map(|signals| {
        column(signals.iter().map(|signal| {
            (Keys::default().text("kind", signal.kind.id()).text("track", signal.track.name()))
                .text("toward", name_of(&DIRECTIONS, signal.heading))
                .put("km", km(signal.km))
                .text("name", signal.name.as_deref().unwrap_or_default())
        }))
    });
    (Keys::default().text("from", &line.station(stretch.low).code).text("to", &line.station(stretch.high).code))
        .unless("block", quoted(section.block.name()), quoted(standard.block.name()))
        .unless("ctc", section.ctc, standard.ctc)
        .unless("speed", section.speed.0, standard.speed.0)
        .unless("tracks", section.tracks, section.block.standard_tracks())
        .maybe("points", (!section.points.is_empty()).then(|| list(section.points.iter().copied().map(km))))
        .maybe("signals", signals)
}

fn traffic(document: &Document) -> String {
    let Document { line, plan } = document;
    let events = plan.events.iter().map(|&(time, order)| event_file::write(line, time, order).table("event"));
    let remarks = plan.remarks.iter().map(|remark| lesson_file::write(line, remark).table("remark"));
    let mistakes = plan
        .mistakes
        .iter()
        .map(|(time, named_step)| run_file::write_mistake(line, *time, named_step).table("mistake"));
    let acts = plan.past.iter().map(|(time, input)| run_file::write_act(line, *time, input).table("act"));
    let trains = plan.trains.iter().map(|planned| train_file::write(line, planned).table("train"));
    let journal = plan.journal.as_ref().map(|journal| journal::write(document, journal));
    trains.chain(events).chain(remarks).chain(mistakes).chain(acts).chain(journal).collect()
}
