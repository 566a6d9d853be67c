//! Two versions of a line compared. Each is reduced to worded facts, and those that differ are the changes.

use crate::analysis::review::{Flow, Review, WayOfWorking};
use crate::line::{
    Crossing, Direction, Halt, Line, Part, Section, SectionId, Site, SpeedLimit, Station, StationId, Stretch,
};
use crate::text::sheet::Block;
use crate::text::{Language, say};
use std::collections::{BTreeMap, BTreeSet};

/// A station, a section or anything else that a line can gain or lose.
struct Thing {
    /// The same in both versions.
    key: String,
    name: String,
    facts: Vec<(String, String)>,
}

/// Stations are known by their codes, so that renaming one is a change and not a loss and a gain.
fn key_of(line: &Line, stretch: Stretch) -> String {
    format!("{}\n{}", line.station(stretch.low).code, line.station(stretch.high).code)
}

impl Language {
    fn yes(self, is_so: bool) -> String {
        say!(self, if is_so { "compare-yes" } else { "compare-no" })
    }

    fn facts<const N: usize>(self, facts: [(&str, String); N]) -> Vec<(String, String)> {
        facts.map(|(key, value)| (say!(self, key), value)).into()
    }

    fn station_thing(self, line: &Line, id: StationId) -> Thing {
        // Every field is named, so that a new one cannot be left out of a comparison.
        let Station {
            code,
            name,
            km,
            control: _,
            rc,
            opening,
            closed,
            over_loop,
            lit_board,
            lacks_ml,
            worked_from,
            ctc_area,
            branch,
            consigna,
            loops,
            tracks: _,
            crossovers: _,
            ends: _,
            signals: _,
        } = line.station(id);
        let mut facts = self.facts([
            ("field-name", name.clone()),
            ("field-km", self.km(line, *km)),
            ("field-control", line.initial_control(id).name().into()),
            ("field-rc", self.yes(*rc)),
            (
                "field-service",
                if opening.name().len() == 2 { opening.name().into() } else { say!(self, "compare-permanent") },
            ),
            ("field-closed", self.yes(*closed)),
            ("field-over-loop", self.yes(*over_loop)),
            ("field-lit-board", self.yes(*lit_board)),
            ("field-has-ml", self.yes(!lacks_ml)),
            ("field-worked-from", worked_from.map(|id| line.station(id).name.clone()).unwrap_or_default()),
            ("field-area", ctc_area.clone()),
            (
                "field-branch",
                branch.map(|way| format!("→ {}", line.station(line.whole().end(way)).name)).unwrap_or_default(),
            ),
            ("field-consigna", consigna.clone()),
            ("field-odd-loops", loops[0].to_string()),
            ("field-even-loops", loops[1].to_string()),
        ]);
        for track in line.station_tracks(id) {
            let name = say!(self, "track-named", track = line.track_number(id, track));
            facts.push((name, self.track_facts(line, id, track).join(", ")));
        }
        let side_name = |side| say!(self, if side == Direction::Up { "compare-high-end" } else { "compare-low-end" });
        for side in Direction::BOTH {
            let end = line.end(id, side);
            facts.push((
                say!(self, "compare-ends", side = side_name(side)),
                format!("{} m, {} m", end.exit.0, end.entry.0),
            ));
            let laid = line
                .possible_crossovers(id)
                .into_iter()
                .filter(|&crossover| crossover.side == side && line.has_crossover(id, crossover));
            let laid: Vec<_> =
                laid.map(|crossover| format!("{} → {}", crossover.from.name(), crossover.to.name())).collect();
            facts.push((format!("{}, {}", say!(self, "field-crossovers"), side_name(side)), laid.join(", ")));
        }
        for gate in line.gates(id) {
            let (key, track) = match gate {
                crate::line::Gate::Exit(track, _) => ("compare-exit", line.track_number(id, track).to_string()),
                crate::line::Gate::Entrance(track, _) => ("compare-entry", track.name().into()),
            };
            let signal = line
                .signal_at(id, gate)
                .kind
                .map(|kind| format!("{} ({})", line.signal_name(Site::Gate(id, gate)), self.signal_kind(kind)));
            facts.push((say!(self, key, track = track, side = side_name(gate.side())), signal.unwrap_or_default()));
        }
        Thing { key: code.clone(), name: name.clone(), facts }
    }

    /// Standard signals move with their stations, and are listed only if `has_own_signals`.
    fn section_thing(self, line: &Line, id: SectionId, has_own_signals: bool) -> Thing {
        let Section { block, ctc, speed, tracks, points, signals: _ } = line.section(id);
        let mut facts = self.facts([
            ("field-block", self.block_name(*block)),
            ("field-ctc", self.yes(*ctc)),
            ("field-kmh", speed.0.to_string()),
            ("field-tracks", tracks.to_string()),
            ("compare-points", points.iter().map(|&km| self.km(line, km)).collect::<Vec<_>>().join("; ")),
        ]);
        let signals = line.open_signals(id);
        for (signal, name) in
            std::iter::zip(&*signals, line.open_signal_names(id, &signals)).filter(|_| has_own_signals)
        {
            let toward = &line.station(id.stretch().end(signal.heading)).name;
            let label = say!(self, "compare-signal", signal = name, track = signal.track.name(), station = toward);
            facts.push((label, format!("{}, km {}", self.signal_kind(signal.kind), self.km(line, signal.km))));
        }
        Thing { key: key_of(line, id.stretch()), name: line.span(id.stretch()), facts }
    }

    fn things(self, line: &Line, own_signals: &BTreeSet<String>) -> Vec<Thing> {
        let Line {
            name,
            description,
            odd,
            runs_on_left,
            stations: _,
            sections: _,
            halts,
            crossings,
            limits,
            km_breaks,
        } = line;
        let facts = self.facts([
            ("field-name", name.clone()),
            ("field-description", self.words(description).into()),
            ("field-odd", say!(self, if *odd == Direction::Up { "compare-rising" } else { "compare-falling" })),
            ("compare-on-left", self.yes(*runs_on_left)),
        ]);
        let mut things = vec![Thing { key: String::new(), name: say!(self, "compare-line"), facts }];
        for id in line.station_ids() {
            things.push(self.station_thing(line, id));
            things.extend(line.section_beside(id, Direction::Up).map(|section| {
                self.section_thing(line, section, own_signals.contains(&key_of(line, section.stretch())))
            }));
        }
        let thing = |part, key: String, facts| Thing { key, name: self.part(line, part), facts };
        things.extend(line.halt_ids().zip(halts).map(|(id, Halt { code, name, km })| {
            thing(
                Part::Halt(id),
                format!("\t{code}"),
                self.facts([("field-name", name.clone()), ("field-km", self.km(line, *km))]),
            )
        }));
        things.extend(crossings.iter().enumerate().map(|(index, Crossing { km, protected })| {
            thing(
                Part::Crossing(index),
                format!("\t\t{}", km.0),
                self.facts([("field-protected", self.yes(*protected))]),
            )
        }));
        things.extend(limits.iter().enumerate().map(|(index, SpeedLimit { from, to, speed, track, temporary })| {
            let facts = [
                ("field-to-km", self.km(line, *to)),
                ("field-kmh", speed.0.to_string()),
                ("field-temporary", self.yes(*temporary)),
            ];
            thing(Part::Limit(index), format!("\t\t\t{} {track:?}", from.0), self.facts(facts))
        }));
        things.extend(km_breaks.iter().enumerate().map(|(index, km_break)| {
            let facts = self.facts([("field-km-after", self.posted(km_break.becomes))]);
            thing(Part::KmBreak(index), format!("\t\t\t\t{}", km_break.km.0), facts)
        }));
        things
    }

    /// The element, what about it, and its value in each version.
    fn changes(self, before: &Line, after: &Line) -> Vec<Vec<String>> {
        let placed = |line: &Line| -> Vec<String> {
            let edited = line.whole().sections().filter(|&id| line.section(id).signals.is_some());
            edited.map(|id| key_of(line, id.stretch())).collect()
        };
        let own_signals: BTreeSet<_> = placed(before).into_iter().chain(placed(after)).collect();
        let [old, new] = [before, after].map(|line| self.things(line, &own_signals));
        let by_key = |things: &[Thing]| -> BTreeMap<String, usize> {
            things.iter().enumerate().map(|(index, thing)| (thing.key.clone(), index)).collect()
        };
        let (old_places, new_places) = (by_key(&old), by_key(&new));
        let whole = |thing: &Thing, key: &str| vec![thing.name.clone(), say!(self, key), String::new(), String::new()];
        let mut rows: Vec<_> = old
            .iter()
            .filter(|thing| !new_places.contains_key(&thing.key))
            .map(|thing| whole(thing, "compare-removed"))
            .collect();
        for thing in &new {
            let Some(was) = old_places.get(&thing.key).map(|&index| &old[index]) else {
                rows.push(whole(thing, "compare-added"));
                continue;
            };
            let mut seen = BTreeSet::new();
            for (label, _) in thing.facts.iter().chain(&was.facts).filter(|(label, _)| seen.insert(label)) {
                let [old, new] = [was, thing].map(|thing| {
                    crate::text::sheet::cell(
                        thing
                            .facts
                            .iter()
                            .filter(|fact| fact.0 == *label && !fact.1.is_empty())
                            .map(|fact| fact.1.clone()),
                    )
                });
                rows.extend((old != new).then(|| vec![thing.name.clone(), label.clone(), old, new]));
            }
        }
        rows
    }

    /// A station that keeps its name and changes its code is still the same one. Returns the old line with the new codes, and those changes.
    fn with_new_codes(self, before: &Line, after: &Line) -> (Line, Vec<Vec<String>>) {
        let (mut recoded, mut rows) = (before.clone(), Vec::new());
        let has = |line: &Line, code: &str| line.stations.iter().any(|station| station.code == code);
        for station in recoded.stations.iter_mut().filter(|station| !has(after, &station.code)) {
            if let Some(new) = after.stations.iter().find(|new| new.name == station.name && !has(before, &new.code)) {
                let old = std::mem::replace(&mut station.code, new.code.clone());
                rows.push(vec![new.name.clone(), say!(self, "field-code"), old, new.code.clone()]);
            }
        }
        (recoded, rows)
    }

    /// The findings that only `one` has.
    fn concerns_only_of(self, one: &Review, other: &Review) -> Vec<Vec<String>> {
        let worded = |review: &Review| -> Vec<Vec<String>> {
            let row = |concern: &crate::analysis::review::Concern| {
                vec![
                    say!(self, format!("severity-{}", concern.severity.id())),
                    self.concern(&review.layout.line, concern),
                    concern.citation(),
                ]
            };
            review.concerns.iter().map(row).collect()
        };
        let others: BTreeSet<_> = worded(other).into_iter().collect();
        worded(one).into_iter().filter(|row| !others.contains(row)).collect()
    }

    /// Each way of working's bottleneck, and then each hop of both versions whose figures differ.
    fn capacity_changes(self, recoded: &Line, before: &Review, after: &Review) -> Vec<Vec<String>> {
        let mut rows = Vec::new();
        let mut add = |name: String, way, [old, new]: [String; 2]| {
            rows.extend((old != new).then(|| vec![name, self.way_of_working(way), old, new]))
        };
        for way in WayOfWorking::ALL {
            let worst = |review: &Review| {
                let found = review.capacity.bottleneck(way);
                found.map_or("—".into(), |(hop, flow)| {
                    format!("{}\n{}", self.flow(Some(flow)), review.layout.line.span(hop))
                })
            };
            add(say!(self, "compare-bottleneck"), way, [before, after].map(worst));
        }
        let old: BTreeMap<_, [Option<Flow>; 4]> =
            before.capacity.0.iter().map(|&(hop, flows)| (key_of(recoded, hop), flows)).collect();
        for &(hop, flows) in &after.capacity.0 {
            let was = old.get(&key_of(&after.layout.line, hop)).copied().unwrap_or([None; 4]);
            for way in WayOfWorking::ALL {
                add(after.layout.line.span(hop), way, [was, flows].map(|flows| self.flow(flows[way as usize])));
            }
        }
        rows
    }

    pub fn comparison(self, before: &Review, after: &Review) -> Vec<Block> {
        let (recoded, mut changes) = self.with_new_codes(&before.layout.line, &after.layout.line);
        changes.extend(self.changes(&recoded, &after.layout.line));
        if changes.is_empty() {
            return vec![Block::Lead(say!(self, "compare-same"))];
        }
        let (gained, lost) = (self.concerns_only_of(after, before), self.concerns_only_of(before, after));
        let lead = say!(self, "compare-summary", changes = changes.len(), gained = gained.len(), lost = lost.len());
        let of_change =
            [("compare-where", 0.26), ("compare-what", 0.26), ("compare-before", 0.24), ("compare-after", 0.24)];
        let of_finding = [("compare-severity", 0.13), ("review-finding", 0.67), ("review-rule", 0.2)];
        let parts = [
            ("compare-changes", &of_change[..], changes),
            ("compare-gained", &of_finding, gained),
            ("compare-lost", &of_finding, lost),
            ("review-capacity", &of_change, self.capacity_changes(&recoded, before, after)),
        ];
        let parts = parts.into_iter().flat_map(|(key, columns, rows)| {
            let body = if rows.is_empty() {
                Block::Note(say!(self, "compare-unchanged"))
            } else {
                Block::Table(self.table(columns, rows))
            };
            [Block::Heading(say!(self, key)), body]
        });
        [Block::Lead(lead)].into_iter().chain(parts).collect()
    }
}
