//! The discrete state, in three parts: what is so, what the equipment shows, and what people believe.
//! [`World`] sees it together with the line and the timetable, and answers plain questions of fact. Nothing here checks a rule.

mod belief;
mod change;
mod clearance;
mod indication;
mod party;
mod procedure;
mod recovery;
mod roster;
mod timetable;
mod tracks;
mod trains;
mod trouble;
mod truth;
mod works;
mod world;

pub use belief::{Authority, Belief, Caution, Driver, Notice, NoticeKind, UNDER_NOTICE};
pub use change::{Change, ChangeId, ChangeKind};
pub use clearance::{Clearance, HeldClearance, Hold};
pub use indication::{Indication, Route};
pub use party::Party;
pub use procedure::{BtBeneath, Charge, Departure, Entry, Procedure, ProcedureId, Regime, Request, Stage};
pub use recovery::{Blockage, Cancelling, Recoveries, Rescue, RescueStage, SetBack, SetBackStage, Socorro, Stranding};
pub use roster::{OfTrain, Roster, Routes, Whereabouts};
pub use timetable::{Railway, Service, ServiceKind, TrainId, Works};
pub use trains::Position;
pub use trouble::{
    Cause, Danger, DangerKind, Detention, Errand, ErrandKind, ErrandService, Shunt, ShuntStage, Stoppage, Troubles,
};
pub use truth::{Condition, Fault, PerTrack, Post, SignalFault, Train, Truth};
pub use works::{Evb, EvbStep};
pub use world::World;

use crate::line::Control;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    pub truth: Truth,
    pub indication: Indication,
    pub belief: Belief,
}

impl State {
    pub fn at_start(railway: &Railway) -> Self {
        let (layout, line) = (&railway.layout, &railway.layout.line);
        let sections = line.sections.len();
        let post = |id| {
            let (station, control) = (line.station(id), line.initial_control(id));
            let has_rc = !station.closed && (station.rc || control == Control::Local || line.needs_own_rc(id));
            Post {
                control,
                has_rc,
                closed: station.closed,
                ctc_failed: false,
                in_emergency: false,
                points_failed: [false; 2],
            }
        };
        let mut state = Self {
            truth: Truth {
                trains: Roster::default(),
                whereabouts: Whereabouts::default(),
                on_wrong_line: Vec::new(),
                tracks: vec![Default::default(); sections],
                posts: line.whole().stations().map(post).collect(),
                diverging: Vec::new(),
                signals: Vec::new(),
                vehicles: Vec::new(),
                worked: Vec::new(),
                troubles: Troubles::default(),
            },
            indication: Indication {
                circuits: vec![0; layout.circuit_count()],
                routes: Routes::none(line),
                through: Vec::new(),
                block_directions: vec![Default::default(); sections],
                electric: Vec::new(),
            },
            belief: Belief {
                procedures: Vec::new(),
                changes: Vec::new(),
                clearances: Vec::new(),
                holds: Vec::new(),
                evbs: Vec::new(),
                long_notices: Vec::new(),
                traffic: vec![Default::default(); sections],
                drivers: Roster::default(),
                authorities: Vec::new(),
                recoveries: Recoveries::default(),
            },
        };
        line.station_ids().for_each(|station| state.lay_points_of(line, station));
        state.add_nominal_bt(railway, line.whole());
        state
    }
}
