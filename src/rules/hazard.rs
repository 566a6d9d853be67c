//! Hazards, judged from where the trains are. Nothing here knows a rule, a signal or a book.

use super::state::Truth;
use super::{Train, TrainId};
use crate::line::{Direction, Place};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HazardKind {
    HeadOn,
    CatchingUp,
    ConflictingMove,
}

impl HazardKind {
    pub const ALL: [Self; 3] = [Self::HeadOn, Self::CatchingUp, Self::ConflictingMove];

    pub fn id(self) -> &'static str {
        match self {
            Self::HeadOn => "head-on",
            Self::CatchingUp => "catching-up",
            Self::ConflictingMove => "conflicting-move",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hazard {
    pub kind: HazardKind,
    pub trains: [TrainId; 2],
}

impl Truth {
    /// The hazards that the train's head has run into.
    pub fn hazards_of<'a>(&'a self, train: &'a Train) -> impl Iterator<Item = Hazard> + 'a {
        let with = |other: TrainId, kind| Hazard { kind, trains: [train.id.min(other), train.id.max(other)] };
        let others = self.trains.iter().filter(|other| other.id != train.id);
        let met = others.filter_map(move |other| {
            Some(with(other.id, other.places().find_map(|place| meeting(train, other.heading, place))?))
        });
        let left_behind = self.vehicles.iter().filter(|&&(owner, place)| owner != train.id && place == train.head);
        met.chain(left_behind.map(move |&(owner, _)| with(owner, HazardKind::CatchingUp)))
    }
}

fn meeting(train: &Train, other_heading: Direction, other: Place) -> Option<HazardKind> {
    let opposing = train.heading != other_heading;
    match (train.head, other) {
        (Place::OpenLine { section, track, .. }, Place::OpenLine { section: s, track: t, .. })
            if opposing && (section, track) == (s, t) =>
        {
            Some(HazardKind::HeadOn)
        }
        (mine, theirs) if mine == theirs => Some(if opposing { HazardKind::HeadOn } else { HazardKind::CatchingUp }),
        (Place::Points(mine), Place::Points(theirs)) if mine.conflicts_with(theirs) => {
            Some(HazardKind::ConflictingMove)
        }
        _ => None,
    }
}
