//! Stations taking a BT or BTV over from the CTC, joining one, and leaving one.

use super::orders::needs_control;
use super::{hand_over, only_if};
use crate::line::{BlockSystem, Control, Direction, StationId, StationSet, Stretch, Track};
use crate::rules::catalogue::Verdict;
use crate::rules::{
    Change, ChangeId, ChangeKind, ChangeStep, Charge, Order, Procedure, ProcedureId, Railway, Regime, Rule, Stage,
    State, World,
};

impl<'a> World<'a> {
    pub fn changes(self) -> impl Iterator<Item = &'a Change> + Clone {
        self.state.belief.changes.iter()
    }

    pub fn change(self, id: ChangeId) -> Option<&'a Change> {
        self.changes().find(|change| change.id == id)
    }

    /// The procedure on that side of the station, if the station is one of its ends.
    fn bounded_by(self, station: StationId, side: Direction, track: Track) -> Option<&'a Procedure> {
        self.procedure_on(self.hop(station, side)?, track)
            .filter(|procedure| procedure.id.stretch.start(side) == station)
    }

    /// The cantons that the change alters. `None` once there is nothing for it to do.
    pub fn extent_of(self, change: &Change) -> Option<Stretch> {
        let ChangeId { kind, stations, track } = change.id;
        let station = stations.span().low;
        let [above, below] = Direction::BOTH.map(|side| self.bounded_by(station, side, track));
        match (kind, change.settled) {
            (ChangeKind::HandOver, _) => self.procedure_on(stations.span(), track).map(|_| stations.span()),
            (ChangeKind::Join, true) | (ChangeKind::Withdraw, false) => {
                let (above, below) = above.zip(below).filter(|(a, b)| a.regime == b.regime)?;
                Some(above.id.stretch.union(below.id.stretch))
            }
            (ChangeKind::Join, false) | (ChangeKind::Withdraw, true) => {
                let around = self.procedure_on(self.hop(station, Direction::Up)?, track)?;
                around.id.stretch.has_inside(station).then_some(around.id.stretch)
            }
        }
    }

    pub fn change_on(self, hop: Stretch, track: Track) -> Option<&'a Change> {
        self.changes()
            .find(|change| change.id.track == track && self.extent_of(change).is_some_and(|own| own.overlaps(hop)))
    }

    pub fn regime_of(self, change: &Change) -> Option<Regime> {
        Some(self.procedure_on(self.extent_of(change)?, change.id.track)?.regime)
    }

    /// The open stations that will take no part once the change is made.
    pub fn left_out_by(self, change: &'a Change) -> impl Iterator<Item = StationId> + 'a {
        let ChangeId { kind, stations, .. } = change.id;
        let inner =
            stations.span().inner_stations().filter(move |&id| kind == ChangeKind::HandOver && !stations.contains(id));
        inner
            .chain(stations.iter().filter(move |_| kind == ChangeKind::Withdraw))
            .filter(move |&id| !self.post(id).closed)
    }
}

fn can_be_widened(world: World, change: &Change, ProcedureId { stretch, track }: ProcedureId) -> bool {
    change.id.track == track
        && stretch.contains(change.id.stations.span())
        && world.cannot_wait(change)
        && !change.is_agreed()
}

/// The changes that an order to join or withdraw comes to. What refuses it goes in the verdict.
fn divide(world: World, order: Order, verdict: &mut Verdict) -> Vec<Change> {
    let (Order::Join { stations, track } | Order::Withdraw { stations, track }) = order else { return Vec::new() };
    let named =
        |procedure: &Procedure| StationSet::of(stations.iter().filter(|&id| procedure.id.stretch.has_station(id)));
    let on_track = world
        .procedures()
        .filter(|p| !p.nominal && p.stage != Stage::Ended && track.is_none_or(|track| track == p.id.track));
    let mut changes = Vec::new();
    for (procedure, named) in on_track.filter_map(|procedure| Some((procedure, named(procedure)?))) {
        let (ProcedureId { stretch, track }, before) = (procedure.id, changes.len());
        let each = |kind, ids: &mut dyn Iterator<Item = StationId>| {
            ids.map(|id| Change::new(kind, StationSet::only(id), track)).collect::<Vec<_>>()
        };
        match (order, procedure.charge) {
            (Order::Join { .. }, Charge::Ctc) => {
                // More stations can be brought into a hand-over that is waiting for them.
                let waiting = world.changes().filter(|own| can_be_widened(world, own, procedure.id));
                let stations = named.iter().chain(waiting.flat_map(|own| own.id.stations.iter()));
                let is_deferred = |id| {
                    world.change(ChangeId { kind: ChangeKind::Join, stations: StationSet::only(id), track }).is_some()
                };
                let named = StationSet::of(stations.filter(|&id| !is_deferred(id))).unwrap_or(named);
                let two_stations = procedure.regime.pick(Rule::TwoStationsTakeOver, Rule::BtvTwoStationsTakeOver);
                verdict.require(named.iter().count() > 1, two_stations);
                // What was left would have an end in ML.
                verdict.require(procedure.regime == Regime::Btv || named.span() == stretch, Rule::CtcBtStationsInMc);
                changes.push(Change::new(ChangeKind::HandOver, named, track));
            }
            (Order::Join { .. }, _) => {
                changes.extend(each(ChangeKind::Join, &mut named.iter().filter(|&id| stretch.has_inside(id))))
            }
            (_, Charge::Stations) => {
                let above = world.bounded_by(stretch.high, Direction::Up, track);
                let goes_on =
                    above.is_some_and(|p| !p.nominal && (p.charge, p.regime) == (Charge::Stations, procedure.regime));
                let leaves = goes_on && named.contains(stretch.high) && !world.line().changes_at(stretch.high);
                changes.extend(each(ChangeKind::Withdraw, &mut leaves.then_some(stretch.high).into_iter()));
                verdict
                    .require(!leaves || above.is_some_and(Procedure::is_in_force), procedure.not_yet_in_force_rule());
            }
            _ => {}
        }
        if changes.len() > before {
            verdict.require(procedure.is_in_force(), procedure.not_yet_in_force_rule());
            verdict.require(!world.is_winding_up(procedure), Rule::RestorationUnderWay);
        }
    }
    changes.retain(|new| world.change(new.id).is_none());
    changes
}

pub fn check_order(world: World, order: Order, verdict: &mut Verdict) {
    let changes = divide(world, order, verdict);
    if let Order::Withdraw { stations, track } = order {
        let mut named = world.procedures().filter(|p| track.is_none_or(|own| own == p.id.track));
        let regime =
            named.find(|p| stations.iter().any(|id| p.id.stretch.has_station(id))).map_or(Regime::Bt, |p| p.regime);
        return verdict.require(
            !changes.is_empty(),
            regime.pick(Rule::OnlyIntermediateWithdraws, Rule::BtvOnlyIntermediateWithdraws),
        );
    }
    verdict.require(!changes.is_empty(), Rule::NothingToJoin);
    for change in &changes {
        let is_handing_over = |other: &Change| {
            other.id.track == change.id.track
                && other.id.kind == ChangeKind::HandOver
                && !is_replaced(world, other, change)
        };
        let overlaps = |other: &Change| other.id.stations.span().overlaps(change.id.stations.span());
        verdict.require(!world.changes().any(|other| is_handing_over(other) && overlaps(other)), Rule::ChangeUnderWay);
        for station in change.id.stations.iter() {
            verdict.require(
                world.post(station).has_rc,
                world.regime_at(station, change.id.track).pick(Rule::JoinNeedsRc, Rule::BtvJoinNeedsRc),
            );
            let on_bau = world.line().sections_beside(station).all(|section| section.block == BlockSystem::Bau);
            verdict.require(!world.line().station(station).lacks_ml || on_bau, Rule::NoLocalPanel);
            let is_handed = |p: &Procedure| {
                changes.iter().any(|c| c.id.track == p.id.track && c.id.stations.span() == p.id.stretch)
            };
            verdict.require(needs_control(world, station, Control::Central).all(is_handed), Rule::CtcBtStationsInMc);
        }
    }
}

pub fn order(railway: &Railway, state: &mut State, order: Order) {
    let changes = divide(railway.view(state), order, &mut Verdict::default());
    for mut change in changes {
        let world = railway.view(state);
        let replaced = world.changes().position(|old| is_replaced(world, old, &change));
        match replaced {
            Some(index) => {
                change.asked = std::mem::take(&mut state.belief.changes[index].asked);
                state.belief.changes[index] = change;
            }
            None => state.belief.changes.push(change),
        }
    }
    hand_over::defer_stations_inside_runs(railway, state);
}

fn is_replaced(world: World, old: &Change, new: &Change) -> bool {
    new.id.kind == ChangeKind::HandOver
        && can_be_widened(world, old, ProcedureId { stretch: new.id.stations.span(), track: new.id.track })
}

pub fn check(world: World, id: ChangeId, step: ChangeStep, verdict: &mut Verdict) -> Option<()> {
    let change = world.change(id)?;
    let (extent, regime, is_hand_over) =
        (world.extent_of(change)?, world.regime_of(change)?, id.kind == ChangeKind::HandOver);
    verdict.require(world.change_on(extent, id.track).is_some_and(|first| first.id == id), Rule::ChangeUnderWay);
    let check_free = |verdict: &mut Verdict| {
        let procedures = world.procedures().filter(|p| p.id.track == id.track && p.id.stretch.overlaps(extent));
        let asking = procedures.clone().flat_map(|p| &p.requests).map(|request| request.departure.train);
        let booked =
            procedures.clone().flat_map(|p| p.entries_in(extent)).map(|entry| entry.train()).chain(asking).next();
        let needs_free = match id.kind {
            ChangeKind::HandOver => regime.pick(Rule::BtHandOverNeedsFreeCantons, Rule::BtvHandOverNeedsFreeCantons),
            ChangeKind::Join => regime.pick(Rule::BtChangeNeedsFreeCantons, Rule::BtvChangeNeedsFreeCantons),
            ChangeKind::Withdraw => regime.pick(Rule::BtLeavingNeedsFreeCantons, Rule::BtvLeavingNeedsFreeCantons),
        };
        if world.cannot_wait(change) {
            hand_over::check_trains(world, change, verdict);
        } else {
            verdict.require_none(booked, needs_free);
        }
        procedures
            .filter(|own| own.stage != Stage::InForce)
            .take(1)
            .for_each(|own| verdict.breaks(own.not_yet_in_force_rule()));
        let are_locked = world.left_out_by(change).all(|station| world.is_through(station, id.track));
        verdict.require(are_locked, regime.pick(Rule::ThroughRoutes, Rule::BtvThroughRoute));
    };
    let check_asked = |verdict: &mut Verdict| {
        verdict.require(regime == Regime::Btv || change.asked.len() == id.stations.iter().count(), Rule::AskToJoin);
    };
    match step {
        ChangeStep::Authorise => only_if(!is_hand_over && !change.authorised)?,
        ChangeStep::Ask(station) => {
            // The CTC hands a BTV over unasked (RCF 4.4.3.3.7).
            only_if(id.stations.contains(station) && !change.asked.contains(&station) && !change.settled)?;
            only_if(!is_hand_over || regime == Regime::Bt)?;
            let rule = if id.kind == ChangeKind::Join {
                regime.pick(Rule::JoinAuthorisation, Rule::BtvJoinAuthorisation)
            } else {
                regime.pick(Rule::WithdrawAuthorisation, Rule::BtvWithdrawAuthorisation)
            };
            verdict.require(is_hand_over || change.authorised, rule);
            if id.kind == ChangeKind::Withdraw {
                check_free(verdict);
            }
        }
        ChangeStep::Answer(side) => {
            only_if(!is_hand_over && !change.asked.is_empty() && !change.answered[side as usize])?;
            check_free(verdict);
        }
        ChangeStep::TellSituation(station) => {
            only_if(world.cannot_wait(change) && !change.settled && !change.told.contains(&station))?;
            change.canton_from(station)?;
            check_asked(verdict);
            check_free(verdict);
        }
        ChangeStep::HandOver => {
            only_if(is_hand_over && !change.settled)?;
            check_asked(verdict);
            if world.cannot_wait(change) {
                hand_over::check_told(change, verdict);
            }
            check_free(verdict);
        }
        ChangeStep::PassControl(station) => {
            only_if(id.stations.contains(station) && !change.passed.contains(&station))?;
            verdict.require(change.settled, regime.pick(Rule::ChangeAgreed, Rule::BtvChangeAgreed));
            let others = needs_control(world, station, Control::Central).next();
            verdict.require(id.kind == ChangeKind::Withdraw || others.is_none(), Rule::CtcBtStationsInMc);
        }
    }
    Some(())
}

pub fn apply(railway: &Railway, state: &mut State, id: ChangeId, step: ChangeStep) -> Option<()> {
    let extent = railway.view(state).extent_of(railway.view(state).change(id)?)?;
    let change = state.belief.changes.iter_mut().find(|change| change.id == id)?;
    match step {
        ChangeStep::Authorise => change.authorised = true,
        ChangeStep::Ask(station) => change.asked.push(station),
        ChangeStep::Answer(side) => change.answered[side as usize] = true,
        ChangeStep::TellSituation(station) => change.told.push(station),
        ChangeStep::HandOver => change.answered = [true; 2],
        ChangeStep::PassControl(station) => change.passed.push(station),
    }
    let is_done = change.settled && change.passed.len() == id.stations.iter().count();
    if change.answered == [true; 2] && !std::mem::replace(&mut change.settled, true) {
        redraw_cantons(state, id, extent)?;
    }
    if let ChangeStep::PassControl(station) = step {
        let (line, world) = (&railway.layout.line, railway.view(state));
        let goes_central = line.centre(station).is_some()
            && !world.post(station).ctc_failed
            && needs_control(world, station, Control::Local).next().is_none();
        match id.kind {
            ChangeKind::Withdraw if goes_central => state.set_control(station, Control::Central),
            ChangeKind::Withdraw => {}
            _ if line.station(station).lacks_ml => {}
            _ => state.truth.posts[station.index()].control = Control::Local,
        }
    }
    state.belief.changes.retain(|change| change.id != id || !is_done);
    Some(())
}

/// The procedures of the extent give way to one for each pair of stations that now take part.
fn redraw_cantons(state: &mut State, id: ChangeId, extent: Stretch) -> Option<()> {
    let is_old = |procedure: &mut Procedure| procedure.id.track == id.track && procedure.id.stretch.overlaps(extent);
    let old: Vec<_> = state.belief.procedures.extract_if(.., is_old).collect();
    let (model, whole) = (old.first()?, old.iter().fold(extent, |whole, procedure| whole.union(procedure.id.stretch)));
    let joining = id.stations.iter().filter(|_| id.kind != ChangeKind::Withdraw);
    let mut bounds: Vec<_> = [whole.low, whole.high].into_iter().chain(joining.clone()).collect();
    bounds.sort();
    bounds.dedup();
    for stretch in bounds.windows(2).map(|pair| Stretch { low: pair[0], high: pair[1] }) {
        let (entries, taken_over) =
            (old.iter().flat_map(|own| own.entries_in(stretch)).copied().collect(), extent.contains(stretch));
        state.belief.procedures.push(Procedure {
            id: ProcedureId { stretch, track: id.track },
            charge: if taken_over { Charge::Stations } else { model.charge },
            handed_over: old.iter().any(|own| own.handed_over) || (taken_over && id.kind == ChangeKind::HandOver),
            restoration_ordered: old.iter().any(|own| own.restoration_ordered),
            bt_beneath: old.iter().map(|own| own.bt_beneath).max().unwrap_or(model.bt_beneath),
            requests: Vec::new(),
            entries,
            ..model.clone()
        });
    }
    state
        .indication
        .through
        .retain(|&(station, track)| track != id.track || !joining.clone().any(|own| own == station));
    state.belief.long_notices.retain(|notice| notice.track != id.track || !notice.stretch().overlaps(whole));
    Some(())
}

/// Drops the changes whose procedures have gone, and the through routes that were set for them.
pub fn forget_pointless(railway: &Railway, state: &mut State) {
    let world = railway.view(state);
    let kept = world.changes().filter(|change| world.extent_of(change).is_some()).cloned().collect();
    state.belief.changes = kept;
    let world = railway.view(state);
    let is_needed = |&(station, track): &(StationId, Track)| {
        world.procedures().any(|p| p.id.track == track && p.is_one_canton() && p.id.stretch.has_inside(station))
            || world
                .changes()
                .any(|change| change.id.track == track && world.left_out_by(change).any(|own| own == station))
    };
    state.indication.through = state.indication.through.iter().copied().filter(is_needed).collect();
}
