//! Incidents, the steps that deal with them, and hazards, put into words.

use super::steps::key_of;
use super::{Language, Phrase, phrase, say};

use crate::rules::{Action, HazardKind, Incident, Order, Particulars, Target, World};
use crate::sim::{Encounter, Mishap};

impl Language {
    /// A step's sentence, given all that a file would name beside its verb.
    pub(super) fn by_its_blanks(self, world: World, action: Action) -> Phrase {
        let (blanks, line) = (action.blanks(), world.line());
        let platform =
            blanks.station.zip(blanks.station_track).map(|(station, track)| line.track_number(station, track));
        phrase!(
            key_of(action, None),
            train = blanks.train.map(|train| world.number(train)).unwrap_or_default(),
            station = blanks.station.map(|station| world.name(station)).unwrap_or_default(),
            track = blanks.track.map_or("", |track| track.name()),
            platform = platform.unwrap_or_default(),
            signal = blanks.signal.map(|signal| self.signal(world, signal)).unwrap_or_default(),
            km = blanks.at.map(|at| self.km(line, at.km())).unwrap_or_default(),
            speed = blanks.speed.map_or(0, |speed| speed.0),
            metres = blanks.metres.unwrap_or_default(),
        )
    }

    /// The train, the place and the time that it is about.
    pub(super) fn incident_extent(self, world: World, mut incident: Incident) -> String {
        let (line, target) = (world.line(), Order::Incident(incident).target());
        let Particulars { train, at, side, track, minutes, .. } = incident.particulars();
        let subject = match (train.map(|number| world.name_of_train(*number)), target, side) {
            (Some(train), Target::Station(station), _) => {
                say!(self, "extent-rescue", train = train, station = world.name(station))
            }
            (Some(train), ..) => say!(self, "extent-train", train = train),
            (_, Target::Station(station), Some(side)) => {
                say!(self, "extent-end", station = world.name(station), next = line.name_toward(station, *side))
            }
            _ => self.target(world, target),
        };
        let track = track.filter(|_| line.most_tracks(line.whole()) > 1);
        let parts = [
            Some(subject).filter(|subject| !subject.is_empty()),
            at.map(|at| say!(self, "km", km = self.km(line, at.km()))),
            track.map(|track| say!(self, "extent-on-track", track = track.name())),
            minutes.map(|minutes| say!(self, "extent-minutes", count = minutes)),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    /// With how it would end, where that is known.
    pub fn hazard(self, world: World, &Mishap { hazard, encounter, .. }: &Mishap) -> String {
        let [first, second] = hazard.trains.map(|train| world.number(train));
        let what = say!(self, format!("hazard-{}", hazard.kind.id()), first = first, second = second);
        let ending = match encounter {
            None => return what,
            Some(Encounter::Collision(speed)) => say!(self, "encounter-collision", speed = speed.0),
            Some(Encounter::NearMiss(metres)) if hazard.kind == HazardKind::SharedCanton => {
                say!(self, "encounter-apart", metres = metres)
            }
            Some(Encounter::NearMiss(metres)) => say!(self, "encounter-near-miss", metres = metres),
            Some(Encounter::Passing(speed)) => say!(self, "encounter-passing", speed = speed.0),
        };
        format!("{what} {ending}")
    }
}
