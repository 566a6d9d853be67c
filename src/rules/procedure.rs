//! A BT or BTV on one track, as its RCs have it in their books, and what it asks of a departure.

use super::{Breach, Departure, Hold, NoticeKind, Position, Railway, Rule, State, Train, TrainId, World};
use crate::line::{BlockSystem, Direction, Passage, StationId, StationSet, Stretch, Track};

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ChangeKind {
    /// From the CTC to two stations or more.
    HandOver,
    Join,
    Withdraw,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ChangeId {
    pub kind: ChangeKind,
    pub stations: StationSet,
    pub track: Track,
}

/// A change, under way, in which stations take part in a BT or BTV.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Change {
    pub id: ChangeId,
    pub authorised: bool,
    pub asked: Vec<StationId>,
    /// In a hand-over that cannot wait: the cantons whose situation the CTC has told, each by its lower station.
    pub told: Vec<StationId>,
    /// By side.
    pub answered: [bool; 2],
    /// The books have the new cantons, and only the stations' modes are left to change.
    pub settled: bool,
    pub passed: Vec<StationId>,
}

impl Change {
    pub(super) fn new(kind: ChangeKind, stations: StationSet, track: Track) -> Self {
        let id = ChangeId { kind, stations, track };
        Self {
            id,
            authorised: false,
            asked: Vec::new(),
            told: Vec::new(),
            answered: [false; 2],
            settled: false,
            passed: Vec::new(),
        }
    }

    /// Somebody has said that the cantons are free, so no train may be sent until it is over.
    pub fn is_agreed(&self) -> bool {
        self.answered.contains(&true)
            || !self.told.is_empty()
            || (self.id.kind == ChangeKind::Withdraw && !self.asked.is_empty())
    }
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

/// How a train may be sent onto a hop's track.
#[derive(Clone, Copy, Debug)]
pub enum Working<'a> {
    /// On the nominal block's signals.
    Signals,
    /// Through the book, and with this notice if the signals will not do.
    Booked {
        procedure: &'a Procedure,
        notice: Option<NoticeKind>,
    },
    Barred(Rule),
}

impl Procedure {
    pub(super) fn ordered(id: ProcedureId, regime: Regime, charge: Charge) -> Self {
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

    pub fn not_yet_in_force_rule(&self) -> Rule {
        if self.is_ctc_bt() {
            Rule::CtcBtNotYetInForce
        } else {
            self.regime.pick(Rule::NotYetInForce, Rule::BtvNotYetInForce)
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

    /// The rule by which a train needs an entry in the book before it leaves.
    pub fn booking_rule(&self, heading: Direction) -> Rule {
        match self.charge {
            Charge::Stations => Rule::LineGranted,
            Charge::Ctc if self.is_contravia(heading) => Rule::CtcChecksContravia,
            Charge::Ctc => self.regime.pick(Rule::CtcBooksTrain, Rule::CtcBtvBooksTrain),
        }
    }
}

impl State {
    /// A procedure for each hop of the stretch whose block is BT.
    pub(super) fn add_nominal_bt(&mut self, railway: &Railway, stretch: Stretch) {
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

    pub(super) fn procedure_mut(&mut self, id: ProcedureId) -> Option<&mut Procedure> {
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
        let around = self.procedures().find(|own| own.id.track == track && own.id.stretch.has_inside(station));
        let ending_there =
            || self.procedures().find(|own| own.id.track == track && own.id.stretch.has_station(station));
        around.or_else(ending_there).map_or(Regime::Bt, |procedure| procedure.regime)
    }

    /// What keeps the RC who is in charge alone from working one of the stretch's stations.
    pub fn loss_of_control(self, procedure: &Procedure, stretch: Stretch) -> Option<Rule> {
        let is_remote =
            |&id: &StationId| !self.post(id).closed && !self.line().is_centre_over(id, procedure.id.stretch);
        stretch.stations().filter(|_| procedure.charge == Charge::Ctc).filter(is_remote).find_map(|id| {
            match self.post(id) {
                // Under the CTC's BTV a station may be in ML anyway.
                _ if procedure.regime == Regime::Btv => self.is_cut_off(id).then_some(Rule::CtcOutOfOrder),
                post if post.ctc_failed => Some(Rule::CtcOutOfOrder),
                post => post.in_emergency.then_some(Rule::EmergencyMl),
            }
        })
    }

    /// The CTC's BTs in force that touch this one, and that it will take in when it starts.
    pub fn adjoining_bts(self, procedure: &'a Procedure) -> impl Iterator<Item = &'a Procedure> {
        let ProcedureId { stretch, track } = procedure.id;
        self.procedures().filter(move |other| {
            let touches = other.id.stretch.high == stretch.low || other.id.stretch.low == stretch.high;
            procedure.is_ctc_bt()
                && other.is_ctc_bt()
                && other.is_in_force()
                && other.id.track == track
                && touches
                && self.line().centre_over(other.id.stretch) == self.line().centre_over(stretch)
        })
    }

    pub fn with_adjoining_bts(self, procedure: &'a Procedure) -> Stretch {
        self.adjoining_bts(procedure).fold(procedure.id.stretch, |whole, other| whole.union(other.id.stretch))
    }

    /// Restoration is ordered and possible, so no more trains are taken on.
    pub fn is_winding_up(self, procedure: &Procedure) -> bool {
        let awaits_repair =
            procedure.regime == Regime::Bt && self.block_failed(procedure.id.stretch, procedure.id.track);
        procedure.restoration_ordered && !awaits_repair
    }

    /// Whether the train has yet to run contravía over the procedure's stretch: by its driver's
    /// notice, or for want of a crossover by which to get off the wrong line.
    pub fn depends_on_btv(self, train: &Train, procedure: &Procedure) -> bool {
        let ProcedureId { stretch, track } = procedure.id;
        let notified = self.notice_of(train).is_some_and(|notice| {
            (notice.kind, notice.track) == (NoticeKind::Contravia, track) && notice.stretch().overlaps(stretch)
        });
        !self.has_reached(train, stretch.end(train.heading))
            && (notified || (procedure.is_contravia(train.heading) && self.cannot_cross_before(train, stretch)))
    }

    fn cannot_cross_before(self, train: &Train, stretch: Stretch) -> bool {
        let (line, heading) = (self.line(), train.heading);
        let (mut station, mut lane) = match self.position(train) {
            Some(Position::InStation { station, track }) => (station, track.lane()),
            Some(Position::OnLine { hop, track }) => (hop.end(heading), track),
            None => return false,
        };
        while let Some(hop) = self.hop(station, heading).filter(|_| station != self.service(train.id).to) {
            let reachable = |&station_track: &_| match self.station_track_of(train, station) {
                Some(own) => own == station_track,
                None => line.has_passage(Passage { station, side: heading.opposite(), station_track, track: lane }),
            };
            let crosses =
                line.station_tracks(station).filter(reachable).any(|own| line.has_way_on(station, own, heading));
            let booked =
                self.entries_of(train.id).find(|entry| entry.stretch().contains(hop)).map(|e| e.departure.track);
            let routed = self.route_for(train.id, station, heading).filter(|route| self.gives_authority(route));
            match booked.or(routed.map(|route| route.passage.track)) {
                Some(track) => lane = track,
                None if crosses => return false,
                None if stretch.overlaps(hop) => return true,
                None => lane = self.station_track_of(train, station).map_or(lane, |own| own.lane()),
            }
            (station, lane) = (hop.end(heading), lane.min(Track(self.section_of(hop).tracks - 1)));
        }
        false
    }

    pub fn has_open_inner_station(self, stretch: Stretch) -> bool {
        stretch.inner_stations().any(|station| !self.post(station).closed)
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

    /// The cantons of the book; for a BTV, those of contravía trains.
    pub fn cantons(self, procedure: &Procedure) -> Vec<Stretch> {
        let mut cantons: Vec<_> =
            self.hops(procedure.id.stretch, Direction::Up).map(|h| procedure.canton_of(h)).collect();
        cantons.dedup();
        cantons
    }

    pub fn working(self, hop: Stretch, track: Track, heading: Direction) -> Working<'a> {
        let procedure = self.procedure_on(hop, track).filter(|procedure| procedure.stage != Stage::Ended);
        let contravia = self.section_of(hop).is_contravia(track, heading);
        if self.evb_on(hop, track).is_some() {
            return Working::Barred(Rule::EvbInForce);
        }
        if self.track_closed(hop, track) {
            return Working::Barred(Rule::TrackClosed);
        }
        if self.has_closed_nc_station(hop) {
            return Working::Barred(Rule::NcStationClosed);
        }
        if contravia && procedure.is_none_or(|procedure| procedure.regime != Regime::Btv) {
            return Working::Barred(Rule::ContraviaNeedsBtv);
        }
        let against = Hold { from: hop.end(heading), heading: heading.opposite(), track };
        if self.state.belief.holds.contains(&against) && !procedure.is_some_and(Procedure::is_in_force) {
            return Working::Barred(Rule::BabHeld);
        }
        let Some(procedure) = procedure else { return Working::Signals };
        if procedure.is_being_established() {
            // Until the stretch is shut, the block goes on working, and trains inside it run out.
            let at_the_door = hop.start(heading) == procedure.id.stretch.start(heading);
            let shut = (at_the_door && procedure.exits_closed[heading as usize])
                || matches!(procedure.stage, Stage::Proposed { .. })
                || procedure.confirmed_free
                || procedure.has_bt_beneath();
            return if shut || contravia {
                Working::Barred(procedure.not_yet_in_force_rule())
            } else {
                Working::Signals
            };
        }
        let failed = self.block_failed(procedure.canton_of(hop), track);
        if let Some(rule) = self.loss_of_control(procedure, hop) {
            return Working::Barred(rule);
        }
        let is_unreported = (failed && !procedure.failure_reported) || procedure.bt_beneath == BtBeneath::Ordered;
        let notice = match procedure.regime {
            _ if procedure.stage != Stage::InForce => return Working::Barred(Rule::RestorationUnderWay),
            _ if self.change_on(hop, track).is_some_and(Change::is_agreed) => {
                return Working::Barred(Rule::ChangeUnderWay);
            }
            _ if procedure.nominal => None,
            Regime::Btv if failed && procedure.charge == Charge::Ctc => return Working::Barred(Rule::CtcBtvNeedsBlock),
            Regime::Btv if is_unreported => return Working::Barred(Rule::BtvFailureReported),
            Regime::Btv if contravia => Some(NoticeKind::Contravia),
            Regime::Btv if !failed && !procedure.has_bt_beneath() => None,
            // With its block failed, a BTV is plain BT in the normal direction too (RCF 4.4.3.2).
            Regime::Btv | Regime::Bt => Some(NoticeKind::Bt),
        };
        Working::Booked { procedure, notice }
    }

    /// The train in the book that keeps `train` out of the canton.
    pub fn canton_obstacle(self, procedure: &Procedure, hop: Stretch, train: TrainId) -> Option<Breach> {
        let heading = self.service(train).heading();
        let on_signals = !procedure.nominal
            && matches!(self.working(hop, procedure.id.track, heading), Working::Booked { notice: None, .. });
        // BAD's own cantons keep normal-direction trains apart (RCF 4.4.3.5.2 d).
        let may_follow = on_signals
            && procedure.canton_of(hop).sections().all(|id| self.line().section(id).block.has_signal_cantons());
        let mut others = procedure.entries_in(procedure.canton_of(hop)).filter(|entry| entry.train() != train);
        let other =
            others.find(|entry| !may_follow || entry.heading() != heading || !self.service(entry.train()).shunts)?;
        let rule = if on_signals && other.heading() != heading { Rule::BtvNoOpposingTrain } else { Rule::CantonFree };
        Some(Breach { rule, train: Some(other.train()) })
    }

    /// The station that opens the exchange of telefonemas (RCF 4.4.2.1.4 a, 4.4.3.2).
    pub fn proposer(self, procedure: &Procedure) -> StationId {
        let ProcedureId { stretch, track } = procedure.id;
        let unused = if self.section_of(stretch).block.is_two_way() { Direction::Up } else { track.normal_direction() };
        stretch.start(
            procedure.regime.pick(self.traffic(stretch, track).latest.unwrap_or(unused), track.normal_direction()),
        )
    }

    pub fn last_train_sent(self, procedure: &Procedure, by: StationId) -> Option<TrainId> {
        let heading = procedure.heading_from(by);
        self.traffic(self.hop(by, heading)?, procedure.id.track).sent[heading as usize]
    }

    /// The directions in which trains can enter the stretch on signals, and so must be shut out.
    pub fn ways_in(self, procedure: &Procedure) -> impl Iterator<Item = Direction> + use<'a> {
        let ProcedureId { stretch, track } = procedure.id;
        Direction::BOTH.into_iter().filter(move |&heading| {
            self.hops(stretch, heading).next().is_some_and(|hop| !self.section_of(hop).is_contravia(track, heading))
        })
    }
}
