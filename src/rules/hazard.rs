//! Hazards, judged from where the trains are and what the lamps show. Nothing here knows a rule or a book.

use super::{Action, Move, Train, TrainId, World};
use crate::line::{Direction, Place};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HazardKind {
    HeadOn,
    CatchingUp,
    ConflictingMove,
    /// A train is on the wrong line, and a signal lets another in against it.
    UnprotectedContravia,
}

impl HazardKind {
    pub const ALL: [Self; 4] = [Self::HeadOn, Self::CatchingUp, Self::ConflictingMove, Self::UnprotectedContravia];

    pub fn id(self) -> &'static str {
        match self {
            Self::HeadOn => "head-on",
            Self::CatchingUp => "catching-up",
            Self::ConflictingMove => "conflicting-move",
            Self::UnprotectedContravia => "unprotected-contravia",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hazard {
    pub kind: HazardKind,
    pub trains: [TrainId; 2],
}

impl<'a> World<'a> {
    /// Those that the action has just brought about, each with its place.
    pub fn hazards_after(self, action: Action) -> Vec<(Hazard, Place)> {
        let mover = if let Action::Move(id, Move::Advance) = action { self.train(id) } else { None };
        let met = mover.into_iter().flat_map(|train| self.hazards_of(train).map(|hazard| (hazard, train.head)));
        let mut found: Vec<_> = met.collect();
        if found.is_empty() {
            let on_wrong_line = self.state.truth.on_wrong_line.iter().filter_map(|&id| self.train(id));
            found.extend(on_wrong_line.filter_map(|train| Some((self.unprotected(train)?, train.head))));
        }
        found
    }

    fn unprotected(self, train: &Train) -> Option<Hazard> {
        let Place::OpenLine { section, track, .. } = train.head else { return None };
        let hop = self.widen(section.stretch())?;
        let mut against = self.routes_into(hop, track).filter(|route| route.open && route.heading != train.heading);
        let other = against.find(|route| self.signal_of(route).is_some_and(|id| self.lets_pass(id)))?.train;
        Some(Hazard { kind: HazardKind::UnprotectedContravia, trains: [train.id, other] })
    }

    /// The hazards that the train's head has run into.
    pub fn hazards_of(self, train: &'a Train) -> impl Iterator<Item = Hazard> + 'a {
        let with = |other: TrainId, kind| Hazard { kind, trains: [train.id.min(other), train.id.max(other)] };
        let others = self
            .in_order(self.state.truth.whereabouts.beside(train.head).filter(|&other| other != train.id))
            .into_iter();
        let met = others.filter_map(move |other| {
            Some(with(other.id, other.places().find_map(|place| meeting(train, other.heading, place))?))
        });
        let left_behind =
            self.state.truth.vehicles.iter().filter(|&&(owner, place)| owner != train.id && place == train.head);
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
