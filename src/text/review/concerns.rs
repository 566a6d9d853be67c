//! The findings.

use crate::analysis::review::{Concern, ConcernKind, Severity};
use crate::line::{Direction, Gate, Line, Part, Site, Stretch, braking};
use crate::rules::Rule;
use crate::text::sheet::Block;
use crate::text::{Language, say};

/// Findings of one kind and severity, which share an explanation.
pub struct Group<'a> {
    pub title: String,
    pub why: Option<String>,
    pub concerns: &'a [Concern],
    /// The place of the first of them among all the findings.
    pub first: usize,
}

impl Group<'_> {
    pub fn is_assumed(&self) -> bool {
        self.concerns.iter().any(|concern| concern.is_assumed)
    }
}

impl Line {
    pub fn span(&self, stretch: Stretch) -> String {
        format!("{} – {}", self.station(stretch.low).name, self.station(stretch.high).name)
    }
}

impl Language {
    pub fn concern(self, line: &Line, concern: &Concern) -> String {
        let part = concern.part.unwrap_or(Part::Station(line.whole().low));
        let (key, id) = (format!("concern-{}", concern.kind.id()), || line.station_of(part));
        let station = || &line.station(id()).name;
        match concern.kind {
            ConcernKind::Problem(problem) => self.say(&problem.phrase(line)),
            ConcernKind::ShortAdvance(shortage) | ConcernKind::ShortCanton(shortage) => {
                let section = match part {
                    Part::Signal(Site::Gate(station, gate)) => line.section_beside(station, gate.side()),
                    _ => line.section_beside(id(), Direction::Up),
                };
                let fits = (braking::speed_that_stops_in(shortage.room) * 3.6 / 5.0).floor() * 5.0;
                let (room, needed) = (shortage.room.0.round(), shortage.needed().0.ceil());
                let span = section.map(|section| line.span(section.stretch())).unwrap_or_default();
                let signal = match part {
                    Part::Signal(site @ Site::Gate(..)) => format!("{} {}", station(), line.signal_name(site)),
                    Part::Signal(site) => line.signal_name(site),
                    _ => String::new(),
                };
                let text = say!(
                    self,
                    key,
                    span = span,
                    signal = signal,
                    room = room,
                    needed = needed,
                    speed = shortage.speed.0,
                    fits = fits
                );
                if shortage.count > 1 {
                    say!(self, "concern-worst-of", text = text, count = shortage.count)
                } else {
                    text
                }
            }
            ConcernKind::NoExitSignal(_) | ConcernKind::NoContraviaSignal => {
                let Part::Signal(Site::Gate(_, gate)) = part else { return self.part(line, part) };
                let track = match gate {
                    Gate::Exit(track, _) => line.track_number(id(), track).to_string(),
                    Gate::Entrance(track, _) => track.name().to_owned(),
                };
                say!(self, key, station = station(), track = track, next = line.name_toward(id(), gate.side()))
            }
            ConcernKind::CannotBeginBtv(side) | ConcernKind::CannotEndBtv(side) => {
                say!(self, key, station = station(), next = line.name_toward(id(), side))
            }
            ConcernKind::ShortLoops { room, train } => {
                let key = if line.station(id()).described_tracks().is_empty() { &key } else { "concern-longest-track" };
                say!(self, key, station = station(), room = room.0.round(), length = train.0)
            }
            ConcernKind::OneLongTrack { train } => {
                let Part::StationTrack(_, track) = part else { return self.part(line, part) };
                say!(self, key, station = station(), track = line.track_number(id(), track), length = train.0)
            }
            ConcernKind::NoLoop if line.station(id()).loops != [0, 0] => {
                say!(self, "concern-only-dead-ends", station = station())
            }
            ConcernKind::NoLoop | ConcernKind::NoConsigna => say!(self, key, station = station()),
            ConcernKind::LongCanton(canton) | ConcernKind::LongCtcCanton(canton) => {
                let length = line.station(canton.high).km.0 - line.station(canton.low).km.0;
                say!(self, key, span = line.span(canton), length = self.decimal(length))
            }
        }
    }

    /// Those on what the author has entered, and then those on assumed equipment.
    pub fn groups(self, concerns: &[Concern]) -> Vec<Group<'_>> {
        let mut next = 0;
        let group = |concerns| {
            let &[Concern { severity, kind, .. }, ..]: &[Concern] = concerns else { return None };
            let title = say!(self, format!("group-{}", kind.id()));
            let why = (kind.id() != "problem").then(|| say!(self, format!("why-{}", kind.id())));
            let is_folded = severity == Severity::Note
                && matches!(kind, ConcernKind::ShortAdvance(_) | ConcernKind::ShortCanton(_));
            let why = why.map(|why| if is_folded { say!(self, "concern-assumed", why = why) } else { why });
            let severity = say!(self, format!("severity-{}", severity.id()));
            let first = next;
            next += concerns.len();
            Some(Group { title: format!("{severity} · {title} ({})", concerns.len()), why, concerns, first })
        };
        let key = |concern: &Concern| (concern.severity, concern.kind.id(), concern.is_assumed);
        let mut groups: Vec<_> = concerns.chunk_by(|a, b| key(a) == key(b)).filter_map(group).collect();
        groups.sort_by_key(Group::is_assumed);
        groups
    }

    /// How much of the line's equipment is assumed, if any is.
    pub fn assumed_equipment(self, line: &Line) -> Option<String> {
        let (stations, sections) = (line.assumed_stations().count(), line.assumed_sections().count());
        (stations + sections > 0).then(|| {
            say!(
                self,
                "assumed-count",
                stations = stations,
                all_stations = line.stations.len(),
                sections = sections,
                all_sections = line.sections.len()
            )
        })
    }

    pub fn tally(self, concerns: &[Concern]) -> String {
        let [errors, warnings, notes] = [Severity::Error, Severity::Warning, Severity::Note]
            .map(|severity| concerns.iter().filter(|concern| concern.severity == severity).count());
        let tally = say!(self, "review-tally", errors = errors, warnings = warnings, notes = notes);
        let assumed = concerns.iter().filter(|concern| concern.is_assumed).count();
        let tally =
            if assumed > 0 { format!("{tally} {}", say!(self, "assumed-tally", count = assumed)) } else { tally };
        if errors > 0 { format!("{tally} {}", say!(self, "review-errors-first")) } else { tally }
    }

    pub fn concern_blocks(self, line: &Line, concerns: &[Concern]) -> Vec<Block> {
        let row = |concern: &Concern| {
            let km = concern.part.map(|part| self.km(line, line.km_of(part))).unwrap_or_default();
            vec![km, self.concern(line, concern), concern.citation()]
        };
        let blocks = |Group { title, why, concerns, .. }| {
            let columns = [("field-km", 0.09), ("review-finding", 0.71), ("review-rule", 0.2)];
            let table = Block::Table(self.table(&columns, concerns.iter().map(row).collect()));
            [Some(Block::Heading(title)), why.map(Block::Note), Some(table)].into_iter().flatten()
        };
        let (assumed, authored): (Vec<_>, Vec<_>) = self.groups(concerns).into_iter().partition(Group::is_assumed);
        let mut all: Vec<_> = authored.into_iter().flat_map(blocks).collect();
        if !assumed.is_empty() {
            all.extend([Block::Lead(say!(self, "assumed-findings")), Block::Note(say!(self, "assumed-findings-why"))]);
        }
        all.extend(assumed.into_iter().flat_map(blocks).chain(self.assumed_equipment(line).map(Block::Note)));
        all
    }
}

impl Concern {
    /// Empty where no article applies.
    pub fn citation(&self) -> String {
        let of_rcf = || self.kind.article().map(|article| format!("RCF {article}"));
        self.kind.rule().map(Rule::citation).or_else(of_rcf).unwrap_or_default()
    }
}
