//! A BT or BTV on one track, as its RCs have it in their books.

use super::{Railway, State, TrainId, World};
use crate::line::{BlockSystem, Direction, StationId, Stretch, Track};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Regime {
    Bt,
    Btv,
}

impl Regime {
    pub fn name(self) -> &'static str {
        self.pick("BT", "BTV")
    }

    /// For the many steps that the RCF states once for BT and again for BTV.
    pub fn pick<T>(self, bt: T, btv: T) -> T {
        match self {
            Self::Bt => bt,
            Self::Btv => btv,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Charge {
    /// The RCs at its two ends. Any station between them takes no part.
    Stations,
    /// One RC alone, the CTC's or that of a station which works others, over one hop or several.
    Ctc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ProcedureId {
    pub stretch: Stretch,
    pub track: Track,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stage {
    Ordered,
    Authorised,
    Proposed {
        by: StationId,
        last: Option<TrainId>,
    },
    InForce,
    /// `of` is the procedure's own regime, or the BT that lies beneath its BTV.
    EndProposed {
        by: StationId,
        of: Regime,
    },
    /// L4.21 is sent; by side, whether the station at that end has answered.
    EndCalled([bool; 2]),
    /// The block is back, and only arrival notices are owed (RCF 4.4.2.4.1 e).
    Ended,
}

/// A BT on the track of the stations' BTV. Each of the two ends with its own telefonemas (RCF 4.4.2.4, 4.4.3.6.2 c).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum BtBeneath {
    None,
    EndOrdered,
    /// The other station and the PM have yet to be told.
    Ordered,
    InForce,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Procedure {
    pub id: ProcedureId,
    pub regime: Regime,
    pub charge: Charge,
    pub stage: Stage,
    /// Whether the exit signals are closed to trains entering in each direction.
    pub exits_closed: [bool; 2],
    pub rcs_called: bool,
    pub confirmed_free: bool,
    pub through_secured: bool,
    pub bt_beneath: BtBeneath,
    /// It is the line's own block, which is never established or ended.
    pub nominal: bool,
    /// The stations have it from the CTC, which is the one to end it if it is a BT.
    pub handed_over: bool,
    /// For a BTV: the other station and the PM know that the block has failed under it.
    pub failure_reported: bool,
    pub restoration_ordered: bool,
    pub requests: Vec<Request>,
    /// The trains-under-way box. Empty, it holds the letter L.
    pub entries: Vec<Entry>,
}

/// One train leaving one station by one track.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Departure {
    pub train: TrainId,
    pub from: StationId,
    pub track: Track,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Request {
    pub departure: Departure,
    pub refused: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Entry {
    pub departure: Departure,
    pub to: StationId,
    pub departed: bool,
    /// L4.35 is written.
    pub departure_logged: bool,
    /// The RC on the spot has told the CTC that it is in.
    pub vouched_for: bool,
}

impl Entry {
    pub fn train(&self) -> TrainId {
        self.departure.train
    }

    pub fn stretch(&self) -> Stretch {
        Stretch::between(self.departure.from, self.to)
    }

    pub fn heading(&self) -> Direction {
        Direction::of_travel(self.departure.from, self.to)
    }
}

impl Procedure {
    pub(in crate::rules) fn ordered(id: ProcedureId, regime: Regime, charge: Charge) -> Self {
        Self {
            id,
            regime,
            charge,
            stage: Stage::Ordered,
            exits_closed: [false; 2],
            rcs_called: false,
            confirmed_free: false,
            through_secured: false,
            bt_beneath: BtBeneath::None,
            nominal: false,
            handed_over: false,
            failure_reported: false,
            restoration_ordered: false,
            requests: Vec::new(),
            entries: Vec::new(),
        }
    }

    pub fn is_being_established(&self) -> bool {
        matches!(self.stage, Stage::Ordered | Stage::Authorised | Stage::Proposed { .. })
    }

    pub fn is_in_force(&self) -> bool {
        matches!(self.stage, Stage::InForce | Stage::EndProposed { .. } | Stage::EndCalled(_))
    }

    pub fn has_bt_beneath(&self) -> bool {
        matches!(self.bt_beneath, BtBeneath::InForce | BtBeneath::EndOrdered)
    }

    /// The regime that the next telefonemas of an ending are about. With both to end, the BTV goes first.
    pub fn regime_to_end(&self) -> Regime {
        match self.stage {
            Stage::EndProposed { of, .. } => of,
            _ if self.bt_beneath == BtBeneath::EndOrdered && !self.restoration_ordered => Regime::Bt,
            _ => self.regime,
        }
    }

    pub fn is_ctc_bt(&self) -> bool {
        (self.regime, self.charge) == (Regime::Bt, Charge::Ctc)
    }

    /// RCF 4.4.2.4.2.
    pub fn is_ended_by_ctc(&self) -> bool {
        self.handed_over && self.regime == Regime::Bt
    }

    pub fn is_contravia(&self, heading: Direction) -> bool {
        self.regime == Regime::Btv && heading != self.id.track.normal_direction()
    }

    pub fn entry(&self, departure: Departure) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.departure == departure)
    }

    pub fn request(&self, departure: Departure) -> Option<&Request> {
        self.requests.iter().find(|request| request.departure == departure)
    }

    /// The CTC's BTV goes station by station; any other is one canton (F-RCF-01/2021 4.[1] c, F-RCF-03/2021 4.[1] c).
    pub fn is_one_canton(&self) -> bool {
        (self.regime, self.charge) != (Regime::Btv, Charge::Ctc)
    }

    /// Whether the station lies in a canton between two RCs, and so can neither send nor receive.
    pub fn leaves_out(&self, station: StationId) -> bool {
        self.charge == Charge::Stations && self.stage != Stage::Ended && self.id.stretch.has_inside(station)
    }

    /// The canton that a hop belongs to.
    pub fn canton_of(&self, hop: Stretch) -> Stretch {
        if self.is_one_canton() { self.id.stretch } else { hop }
    }

    pub fn entries_in(&self, canton: Stretch) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(move |entry| entry.stretch().overlaps(canton))
    }

    pub fn other_end(&self, station: StationId) -> StationId {
        if station == self.id.stretch.low { self.id.stretch.high } else { self.id.stretch.low }
    }

    /// The direction of the trains that this end station sends in.
    pub fn heading_from(&self, station: StationId) -> Direction {
        Direction::of_travel(station, self.other_end(station))
    }

    /// The one that has yet to agree to what the other has proposed.
    pub fn answering_station(&self) -> Option<StationId> {
        let (Stage::Proposed { by, .. } | Stage::EndProposed { by, .. }) = self.stage else { return None };
        Some(self.other_end(by))
    }

    pub fn ends_at(&self, station: StationId) -> bool {
        station == self.id.stretch.low || station == self.id.stretch.high
    }
}

impl State {
    /// A procedure for each hop of the stretch whose block is BT.
    pub(in crate::rules) fn add_nominal_bt(&mut self, railway: &Railway, stretch: Stretch) {
        let world = railway.view(self);
        let mut hops: Vec<_> = stretch.sections().filter_map(|id| world.widen(id.stretch())).collect();
        hops.dedup();
        hops.retain(|&hop| world.section_of(hop).block == BlockSystem::Bt);
        self.belief.procedures.extend(hops.into_iter().map(|stretch| Procedure {
            stage: Stage::InForce,
            nominal: true,
            ..Procedure::ordered(ProcedureId { stretch, track: Track::I }, Regime::Bt, Charge::Stations)
        }));
    }

    pub(in crate::rules) fn procedure_mut(&mut self, id: ProcedureId) -> Option<&mut Procedure> {
        self.belief.procedures.iter_mut().find(|procedure| procedure.id == id)
    }
}

impl<'a> World<'a> {
    pub fn procedures(self) -> impl Iterator<Item = &'a Procedure> + Clone {
        self.state.belief.procedures.iter()
    }

    pub fn procedure(self, id: ProcedureId) -> Option<&'a Procedure> {
        self.procedures().find(|procedure| procedure.id == id)
    }

    pub fn procedure_on(self, hop: Stretch, track: Track) -> Option<&'a Procedure> {
        self.procedures().find(|procedure| procedure.id.track == track && procedure.id.stretch.overlaps(hop))
    }

    /// That of the procedure in which the station's main track lies, or else BT.
    pub fn regime_at(self, station: StationId, track: Track) -> Regime {
        let around =
            self.procedures().find(|procedure| procedure.id.track == track && procedure.id.stretch.has_inside(station));
        let ending_there = || {
            self.procedures().find(|procedure| procedure.id.track == track && procedure.id.stretch.has_station(station))
        };
        around.or_else(ending_there).map_or(Regime::Bt, |procedure| procedure.regime)
    }

    /// Whether the station lies inside a canton of that track between two RCs.
    pub fn is_left_out(self, station: StationId, track: Track) -> bool {
        self.procedures().any(|procedure| procedure.id.track == track && procedure.leaves_out(station))
    }

    pub fn hop_of(self, departure: Departure) -> Option<Stretch> {
        self.hop(departure.from, self.service(departure.train).heading())
    }

    pub fn procedure_of(self, departure: Departure) -> Option<&'a Procedure> {
        self.procedure_on(self.hop_of(departure)?, departure.track)
    }

    pub fn entries_of(self, train: TrainId) -> impl Iterator<Item = &'a Entry> {
        self.procedures().flat_map(|procedure| &procedure.entries).filter(move |entry| entry.train() == train)
    }

    /// The train whose entry in the book takes it straight through the station.
    pub fn booked_through(self, station: StationId, track: Track) -> Option<TrainId> {
        let mut entries = self.procedures().flat_map(|procedure| &procedure.entries);
        entries.find(|e| e.departure.track == track && e.stretch().has_inside(station)).map(|entry| entry.train())
    }

    pub fn is_booked_through(self, train: TrainId, station: StationId) -> bool {
        self.entries_of(train).any(|entry| entry.stretch().has_inside(station))
    }
}
