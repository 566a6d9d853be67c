//! The rulebook with no clock: actions are applied by hand, or as the guide advises.

mod coverage;
mod mistakes;
pub mod prelude;

pub use super::*;
use crate::guide;
pub use crate::line::{Layout, Line, Passage, Place, SignalId, StationId, StationTrack, Stretch, Track};
use std::sync::Arc;

pub const FIRST: TrainId = TrainId(0);
pub const SECOND: TrainId = TrainId(1);
pub const MAIN: StationTrack = StationTrack::Main(Track::I);
pub const LOOP: StationTrack = StationTrack::LOOP;
pub const ON_I: Option<Track> = Some(Track::I);

#[derive(Clone)]
pub struct Bench {
    pub railway: Railway,
    pub state: State,
}

impl Bench {
    pub fn new(line: Line, journeys: &[(StationId, StationId)]) -> Self {
        let layout = Arc::new(Layout::new(line).unwrap());
        let services = (1..)
            .zip(journeys)
            .map(|(number, &(from, to))| crate::sim::tests::train(number, from, to, "08:00").service);
        let railway = Railway::new(layout, services);
        Self { state: State::at_start(&railway), railway }
    }

    pub fn world(&self) -> World<'_> {
        self.railway.view(&self.state)
    }

    pub fn train(&self, id: TrainId) -> &Train {
        self.world().train(id).unwrap()
    }

    #[track_caller]
    pub fn act(&mut self, action: impl Into<Action>) -> &mut Self {
        let action = action.into();
        assert_eq!(self.world().breaches(action), [], "{action:?}");
        self.force(action)
    }

    #[track_caller]
    pub fn force(&mut self, action: impl Into<Action>) -> &mut Self {
        self.railway.perform(&mut self.state, action.into()).unwrap();
        self
    }

    /// Puts the train on a track of its first station, due to leave.
    pub fn place(&mut self, train: TrainId, track: StationTrack) -> &mut Self {
        self.act(Action::Move(train, Move::Appear(track))).act(Action::Move(train, Move::Ready))
    }

    fn next(&self) -> Option<Action> {
        let world = self.world();
        let step = guide::advise(world).iter().find_map(guide::Advice::step);
        step.or_else(|| world.trains().iter().find_map(|train| guide::next_move(world, train)))
    }

    /// Follows the guide, moving trains when it has no step, and returns the first such action undone.
    #[track_caller]
    pub fn play_to(&mut self, wanted: impl Fn(Action) -> bool) -> Action {
        loop {
            let action = self.next().expect("the wanted action never came");
            if wanted(action) {
                return action;
            }
            self.act(action);
        }
    }

    pub fn play_out(&mut self) -> &mut Self {
        while let Some(action) = self.next() {
            self.act(action);
        }
        self
    }

    /// Moves the train by so many places, its tail following.
    #[track_caller]
    pub fn advance(&mut self, train: TrainId, places: usize) -> &mut Self {
        for _ in 0..places {
            self.act(Action::Move(train, Move::Advance)).act(Action::Move(train, Move::ClearTail));
        }
        self
    }

    /// A signal by its name and the station that it belongs or leads to.
    pub fn signal(&self, station: StationId, name: &str) -> SignalId {
        self.railway.layout.signals().find(|(_, signal)| signal.station == station && signal.name == name).unwrap().0
    }

    pub fn aspects(&self, signals: &[(StationId, &str)]) -> Vec<Aspect> {
        signals.iter().map(|&(station, name)| equipment::aspect(self.world(), self.signal(station, name))).collect()
    }

    pub fn exit(&self, train: TrainId, track: Track, clear: bool) -> Action {
        let Place::Platform { station, track: station_track } = self.train(train).head else {
            panic!("not in a station")
        };
        let passage = Passage { station, side: self.train(train).heading, station_track, track };
        Interlocking::SetRoute { train, passage, clear }.into()
    }

    pub fn entry(&self, train: TrainId, station: StationId, track: Track, station_track: StationTrack) -> Action {
        let passage = Passage { station, side: self.train(train).heading.opposite(), station_track, track };
        Interlocking::SetRoute { train, passage, clear: true }.into()
    }

    #[track_caller]
    pub fn clear_exit(&mut self, train: TrainId, track: Track) -> &mut Self {
        self.act(self.exit(train, track, true))
    }

    pub fn order_bt(&mut self, stretch: Stretch) -> &mut Self {
        self.act(Order::FailBlock { stretch, track: ON_I }).act(establish(Regime::Bt, stretch))
    }

    pub fn order_btv(&mut self, stretch: Stretch) -> &mut Self {
        self.act(Order::CloseTrack { stretch, track: Some(Track::II) }).act(establish(Regime::Btv, stretch))
    }
}

impl From<Order> for Action {
    fn from(order: Order) -> Self {
        Self::Order(order)
    }
}

impl From<Interlocking> for Action {
    fn from(step: Interlocking) -> Self {
        Self::Interlocking(step)
    }
}

pub fn establish(regime: Regime, stretch: Stretch) -> Order {
    Order::Establish { regime, stretch, track: ON_I }
}

/// A step of the BT or BTV on track I of the stretch.
pub fn formality(stretch: Stretch, step: impl OfProcedure) -> Action {
    step.on(ProcedureId { stretch, track: Track::I })
}

pub trait OfProcedure {
    fn on(self, id: ProcedureId) -> Action;
}

impl OfProcedure for Establishing {
    fn on(self, id: ProcedureId) -> Action {
        Action::Establish(id, self)
    }
}

impl OfProcedure for Restoring {
    fn on(self, id: ProcedureId) -> Action {
        Action::Restore(id, self)
    }
}

pub fn notice(train: TrainId, from: StationId, step: Notifying) -> Action {
    Action::Notice(Departure { train, from, track: Track::I }, step)
}

pub fn dispatch(train: TrainId, from: StationId, step: Dispatch) -> Action {
    Action::Dispatch(Departure { train, from, track: Track::I }, step)
}

/// A bench with BT or BTV in force on track I, and no train on the line yet.
pub fn under(regime: Regime, line: Line, stretch: Stretch, journeys: &[(StationId, StationId)]) -> Bench {
    let mut bench = Bench::new(line, journeys);
    match regime {
        Regime::Bt => bench.order_bt(stretch),
        Regime::Btv => bench.order_btv(stretch),
    }
    .play_out();
    bench
}

pub fn is_advance(action: Action) -> bool {
    matches!(action, Action::Move(_, Move::Advance))
}
