//! The parts of a line, and the edits to them, put into words.

use super::{Language, say};
use crate::edit::{Document, Edit, Item, LineField, PlanChange, Refused, SectionField, SignalField, StationField};
use crate::line::{BlockSystem, Direction, Gate, Km, Line, Opening, Part, SignalKind, Site, StationId, StationTrack};

impl Language {
    pub fn signal_kind(self, kind: SignalKind) -> String {
        say!(self, format!("signal-{}", kind.id()))
    }

    /// Its initials, or a word where it has none.
    pub fn block_name(self, block: BlockSystem) -> String {
        match block {
            BlockSystem::Token => say!(self, "name-token"),
            BlockSystem::TimeInterval => say!(self, "name-time"),
            BlockSystem::SimplifiedElectric => say!(self, "name-simplified"),
            BlockSystem::Moving => say!(self, "name-moving"),
            _ => block.name().to_owned(),
        }
    }

    /// As a list offers it.
    pub fn block_choice(self, block: BlockSystem) -> String {
        format!("{} · {}", self.block_name(block), self.block(block))
    }

    /// What the block's initials stand for, in a few words.
    fn block(self, block: BlockSystem) -> String {
        say!(
            self,
            match block {
                BlockSystem::Bau => "about-bau",
                BlockSystem::Bad => "about-bad",
                BlockSystem::Bab => "about-bab",
                BlockSystem::Blau => "about-blau",
                BlockSystem::Blad => "about-blad",
                BlockSystem::Blab => "about-blab",
                BlockSystem::Bsl => "about-bsl",
                BlockSystem::Bca => "about-bca",
                BlockSystem::Bt => "about-bt",
                BlockSystem::Bem => "about-bem",
                BlockSystem::BemToma => "about-bem-toma",
                BlockSystem::Radio => "about-radio",
                BlockSystem::Token => "about-token",
                BlockSystem::TimeInterval => "about-time",
                BlockSystem::SimplifiedElectric => "about-simplified",
                BlockSystem::Atp => "about-atp",
                BlockSystem::Moving => "about-moving",
            }
        )
    }

    pub fn opening(self, opening: Opening) -> String {
        if opening == Opening::Permanent { say!(self, "service-permanent") } else { opening.name().to_owned() }
    }

    /// As in "toward Cerro", by the line's last station that way.
    pub fn toward(self, line: &Line, heading: Direction) -> String {
        match line.stations.get(line.whole().end(heading).index()) {
            Some(station) => say!(self, "toward", station = station.name),
            None => say!(self, if heading == Direction::Up { "toward-rising" } else { "toward-falling" }),
        }
    }

    pub fn part(self, line: &Line, part: Part) -> String {
        let (id, km) = (line.station_of(part), self.km(line, line.km_of(part)));
        let station = &line.station(id).name;
        match part {
            Part::Station(_) if line.station(id).branch.is_some() => say!(self, "element-junction", station = station),
            Part::Station(_) => say!(self, "element-station", station = station),
            Part::StationTrack(_, StationTrack::Branch) => say!(self, "element-branch", station = station),
            Part::StationTrack(_, track) => {
                say!(self, "element-station-track", station = station, track = line.track_number(id, track))
            }
            Part::Crossover(_, crossover) => {
                let (from, to, next) =
                    (crossover.from.name(), crossover.to.name(), line.name_toward(id, crossover.side));
                say!(self, "element-crossover", station = station, from = from, to = to, next = next)
            }
            Part::Section(_) => {
                say!(self, "element-section", station = station, next = line.name_toward(id, Direction::Up))
            }
            Part::Signal(site) => match (site, line.signal_name(site)) {
                (Site::Gate(_, gate), name) if name.is_empty() => self.empty_gate(line, id, gate),
                (Site::Gate(..), name) => say!(self, "element-signal", signal = format!("{station} {name}")),
                (Site::Open(..), name) => say!(self, "element-signal", signal = name),
            },
            Part::Points(..) => say!(self, "element-points", km = km),
            Part::Halt(halt) => say!(self, "element-halt", station = line.halt(halt).name),
            Part::Crossing(_) => say!(self, "element-crossing", km = km),
            Part::Limit(index) => say!(self, "element-limit", speed = line.limits[index].speed.0, km = km),
            Part::KmBreak(_) => say!(self, "element-break", km = self.both_kms(line, line.km_of(part))),
        }
    }

    fn empty_gate(self, line: &Line, id: StationId, gate: Gate) -> String {
        let (key, track) = match gate {
            Gate::Exit(track, _) => ("element-no-exit", line.track_number(id, track).to_string()),
            Gate::Entrance(track, _) => ("element-no-entry", track.name().to_owned()),
        };
        say!(self, key, station = line.station(id).name, track = track, next = line.name_toward(id, gate.side()))
    }

    /// One part by its name, and several by their number.
    pub fn parts(self, line: &Line, parts: &[Part]) -> String {
        match parts {
            &[only] if line.has(only) => self.part(line, only),
            _ => say!(self, "element-several", count = parts.len()),
        }
    }

    /// The edit's name, for undo, a preview or a fix. `document` is the one that it is made on.
    pub fn edit(self, edit: &Edit, document: &Document) -> String {
        let line = &document.line;
        let at = |key: &str, km: Km| say!(self, key, km = self.km(line, km));
        let of = |key: &str, parts: &[Part]| say!(self, key, what = self.parts(line, parts));
        let set = |parts: &[Part], (field, value): (&str, String)| {
            let what = if parts.is_empty() { line.name.clone() } else { self.parts(line, parts) };
            say!(
                self,
                if value.is_empty() { "edit-change" } else { "edit-set" },
                what = what,
                field = say!(self, field),
                value = value
            )
        };
        match edit {
            Edit::DrawTrack(from, to) => say!(self, "edit-draw", km = self.kilometres((to.0 - from.0).abs())),
            Edit::AddStation { km, junction } => {
                at(if *junction { "edit-add-junction" } else { "edit-add-station" }, *km)
            }
            Edit::AddHalt(km) | Edit::Add(Item::Halt(crate::line::Halt { km, .. })) => at("edit-add-halt", *km),
            Edit::Add(Item::Signal(signal)) => {
                let (kind, toward) = (self.signal_kind(signal.kind), self.toward(line, signal.heading));
                say!(self, "edit-add-signal", kind = kind, km = self.km(line, signal.km), toward = toward)
            }
            Edit::Add(Item::Points(km)) => at("edit-add-points", *km),
            Edit::Add(Item::Crossing(crossing)) => at("edit-add-crossing", crossing.km),
            Edit::Add(Item::Limit(limit)) => {
                say!(self, "edit-add-limit", from = self.km(line, limit.from), to = self.km(line, limit.to))
            }
            Edit::Add(Item::KmBreak(km_break)) => at("edit-add-break", km_break.km),
            Edit::Add(_) => say!(self, "add"),
            Edit::AddLoop(id, _, Some(_)) => say!(self, "edit-add-dead-end", station = line.station(*id).name),
            Edit::AddLoop(id, _, None) => say!(self, "edit-add-loop", station = line.station(*id).name),
            Edit::AddCrossover(id, crossover) => say!(
                self,
                "edit-add-crossover",
                station = line.station(*id).name,
                from = crossover.from.name(),
                to = crossover.to.name()
            ),
            Edit::Move { parts, .. } => of("edit-move", parts),
            Edit::Replace(part, item) => match item.km().filter(|&km| km != line.km_of(*part)) {
                Some(km) => set(&[*part], ("field-km", self.km(line, km))),
                None => of("edit-alter", &[*part]),
            },
            Edit::CorrectKmBreak(index, _) => of("edit-alter", &[Part::KmBreak(*index)]),
            Edit::Flip(parts) => of("edit-flip", parts),
            Edit::Delete(parts) => of("edit-delete", parts),
            Edit::Duplicate(parts) => of("edit-duplicate", parts),
            Edit::Paste(items, _) if items.iter().all(|item| matches!(item, Item::Signal(_))) => {
                say!(self, "edit-paste-signals", count = items.len())
            }
            Edit::Paste(_, km) => at("edit-paste", *km),
            Edit::Standardise(parts) => of("edit-standardise", parts),
            Edit::Line(field) => set(&[], self.line_field(line, field)),
            Edit::Stations(ids, field) => {
                set(&Vec::from_iter(ids.iter().copied().map(Part::Station)), self.station_field(line, field))
            }
            Edit::StationTrack(id, track, field) => {
                set(&[Part::StationTrack(*id, *track)], self.track_field(line, *id, *field))
            }
            Edit::Sections(ids, field) => {
                set(&Vec::from_iter(ids.iter().copied().map(Part::Section)), self.section_field(*field))
            }
            Edit::Signal(site, SignalField::Kind(kind)) if line.signal_name(*site).is_empty() => {
                say!(self, "edit-place-signal", kind = self.signal_kind(*kind))
            }
            Edit::Signal(site, SignalField::Kind(kind)) => {
                set(&[Part::Signal(*site)], ("field-kind", self.signal_kind(*kind)))
            }
            Edit::Signal(_, SignalField::Name(name)) if name.trim().is_empty() => say!(self, "edit-standard-name"),
            Edit::Signal(site, SignalField::Name(name)) => set(&[Part::Signal(*site)], ("field-name", name.clone())),
            Edit::Plan(change) => self.plan_change(document, change),
        }
    }

    pub(super) fn yes_or_no(self, value: bool) -> String {
        say!(self, if value { "yes" } else { "no" })
    }

    fn line_field(self, line: &Line, field: &LineField) -> (&'static str, String) {
        match field {
            LineField::Name(name) => ("field-name", name.clone()),
            LineField::Description(_) => ("field-description", String::new()),
            LineField::Odd(heading) => ("field-odd", self.toward(line, *heading)),
            LineField::RunsOnLeft(left) => ("field-side", say!(self, if *left { "side-left" } else { "side-right" })),
        }
    }

    fn station_field(self, line: &Line, field: &StationField) -> (&'static str, String) {
        match field {
            StationField::Name(name) => ("field-name", name.clone()),
            StationField::Code(code) => ("field-code", code.clone()),
            StationField::Km(km) => ("field-km", self.km(line, *km)),
            StationField::Control(control) => ("field-control", control.name().into()),
            StationField::Rc(present) => ("field-rc", self.yes_or_no(*present)),
            StationField::Opening(opening) => ("field-service", self.opening(*opening)),
            StationField::Closed(closed) => ("field-closed", self.yes_or_no(*closed)),
            StationField::OverLoop(over) => ("field-over-loop", self.yes_or_no(*over)),
            StationField::LitBoard(lit) => ("field-lit-board", self.yes_or_no(*lit)),
            StationField::HasMl(has) => ("field-has-ml", self.yes_or_no(*has)),
            StationField::WorkedFrom(master) => {
                ("field-worked-from", master.map_or_else(|| say!(self, "nobody"), |id| line.station(id).name.clone()))
            }
            StationField::CtcArea(name) => ("field-area", name.clone()),
            StationField::Branch(branch) => {
                ("field-branch", branch.map_or_else(|| say!(self, "no"), |way| self.toward(line, way)))
            }
            StationField::Consigna(_) => ("field-consigna", String::new()),
            StationField::Loops(_, count) => ("field-loops", count.to_string()),
            StationField::Layout(layout) => ("field-layout", self.ready_layout(*layout)),
            StationField::ConfirmTracks => ("field-real-tracks", self.yes_or_no(true)),
            StationField::Crossover(crossover, laid) => (
                "field-crossovers",
                format!("{}→{} {}", crossover.from.name(), crossover.to.name(), self.yes_or_no(*laid)),
            ),
            StationField::AllCrossovers => ("field-crossovers", say!(self, "all-of-them")),
            StationField::End(..) => ("field-signal-places", String::new()),
        }
    }

    fn section_field(self, field: SectionField) -> (&'static str, String) {
        match field {
            SectionField::Block(block) => ("field-block", self.block_name(block)),
            SectionField::Tracks(tracks) => ("field-tracks", tracks.to_string()),
            SectionField::Ctc(ctc) => ("field-ctc", self.yes_or_no(ctc)),
            SectionField::Speed(speed) => ("field-speed", format!("{} km/h", speed.0)),
        }
    }

    fn plan_change(self, Document { plan, .. }: &Document, change: &PlanChange) -> String {
        let number = |index: usize| plan.trains.get(index).map(|planned| planned.first.service.number);
        match change {
            PlanChange::SetRemark(..) | PlanChange::RemoveRemark(_) => {
                say!(
                    self,
                    if matches!(change, PlanChange::SetRemark(..)) {
                        "edit-write-remark"
                    } else {
                        "edit-remove-remark"
                    }
                )
            }
            PlanChange::SetMistake(..) => say!(self, "edit-write-mistake"),
            PlanChange::RemoveMistake(_) => say!(self, "edit-remove-mistake"),
            PlanChange::ForgetPast => say!(self, "edit-forget-past"),
            PlanChange::Title(_) | PlanChange::Description(_) | PlanChange::Aim(_) => say!(self, "edit-scenario-text"),
            PlanChange::SetTrain(index, planned) => {
                let (old, new) = (plan.trains.get(*index).map(|old| &old.first.service), &planned.first.service);
                let key = match old {
                    None => "edit-add-train",
                    Some(old) if old.number != new.number => "edit-renumber-train",
                    Some(old) if old.length != new.length => "edit-train-length",
                    Some(old) if (&old.stops, &old.halts) != (&new.stops, &new.halts) => "edit-train-stops",
                    Some(_) => "edit-change-train",
                };
                say!(self, key, train = new.number, length = new.length.0)
            }
            PlanChange::SetTrains(_) => say!(self, "feed-undo-name"),
            PlanChange::RemoveTrain(index) => {
                say!(self, "edit-remove-train", train = number(*index).unwrap_or_default())
            }
            PlanChange::SetEvent(index, ..) => {
                say!(self, if *index < plan.events.len() { "edit-change-event" } else { "edit-add-event" })
            }
            PlanChange::RemoveEvent(_) => say!(self, "edit-remove-event"),
        }
    }

    pub fn refused(self, refused: Refused) -> String {
        say!(
            self,
            match refused {
                Refused::NothingToActOn => "cannot-nothing",
                Refused::TooCloseToStation => "cannot-too-close",
                Refused::NotOnOpenLine => "cannot-in-station",
                Refused::OutOfRange => "cannot-out-of-range",
                Refused::TooMany => "cannot-too-many",
                Refused::TooManyTracks => "cannot-add-track",
                Refused::NeedsText => "cannot-be-empty",
                Refused::CodeTaken => "cannot-code-taken",
                Refused::InnerSection => "cannot-inner-section",
                Refused::MainTrack => "cannot-main-track",
                Refused::CannotFlip => "cannot-flip",
                Refused::AlreadyThere => "cannot-already-there",
                Refused::SkipsKmInUse => "cannot-skip-km",
            }
        )
    }
}
