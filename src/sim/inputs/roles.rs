//! Who the user is in a run, and how strictly the rules hold them.

use crate::line::{Centre, Line, StationId};
use crate::rules::{Action, Party, World};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Participation {
    pub staffing: Staffing,
    pub role: Role,
    pub mode: Mode,
    /// Automatic staff make the scenario's mistakes.
    pub as_it_happened: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Staffing {
    Automatic,
    /// The role's steps of degraded working are left to the user.
    #[default]
    User,
    /// Nothing happens but by an input, not even a train's running: that is how one ordering of events is replayed.
    Frozen,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    EveryRc,
    Station(StationId),
    /// The CTC that works this station.
    Ctc(StationId),
    /// By the train's number.
    Driver(u32),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Mode {
    /// Whatever breaks a rule is refused.
    #[default]
    Guided,
    /// Only equipment and plain fact refuse.
    Free,
    /// As free, with no guide, and marked.
    Exam,
}

impl Mode {
    pub const ALL: [Self; 3] = [Self::Guided, Self::Free, Self::Exam];

    pub fn id(self) -> &'static str {
        self.into()
    }
}

impl Role {
    /// The one party that it is, unless it is every RC.
    pub fn party(self, world: World) -> Option<Party> {
        match self {
            Self::EveryRc => None,
            Self::Station(station) => Some(Party::Station(station)),
            Self::Ctc(station) => world.line().centre(station).map(Party::from),
            Self::Driver(number) => world.train_numbered(number).map(Party::Driver),
        }
    }

    /// One for each CTC of the line.
    pub fn ctcs(line: &Line) -> Vec<Self> {
        let is_first = |&id: &StationId| {
            matches!(line.centre(id), Some(Centre::Ctc(_)))
                && line.station_ids().find(|&other| line.centre(other) == line.centre(id)) == Some(id)
        };
        line.station_ids().filter(is_first).map(Self::Ctc).collect()
    }
}

impl Participation {
    /// Whether the step is left to the user. An exam is of RCs, so in one the PM and an Encargado are automatic.
    pub fn plays(self, world: World, action: Action) -> bool {
        match (self.role, world.actor(action)) {
            (Role::EveryRc, Some(Party::Driver(_))) => !matches!(action, Action::Move(..)) && self.mode != Mode::Exam,
            (Role::EveryRc, Some(Party::Pm | Party::Works(_))) => self.mode != Mode::Exam,
            (Role::EveryRc, _) => true,
            (role, actor) => role.party(world) == actor,
        }
    }

    /// Whether the user may take it. Outside an exam he is the instructor too, who gives the orders.
    pub fn may_take(self, world: World, action: Action) -> bool {
        let is_instructors = matches!(action, Action::Order(_)) || self.role == Role::EveryRc;
        self.plays(world, action) || (is_instructors && self.mode != Mode::Exam)
    }
}
