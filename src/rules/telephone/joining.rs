//! Stations taking a BT or BTV over from the CTC, joining one, and leaving one (RCF 4.4.2.2, 4.4.3.3, 4.4.3.4).

use super::ctc_failure::{check_told, check_trains, entries_handed_over, hand_over_cannot_wait};
use super::modes::needs_control;
use super::through_routes::{left_out_by, through_route_rule};
use super::working::not_yet_in_force_rule;
use crate::line::{Control, Direction, StationId, StationSet, StationTrack, Stretch};
use crate::rules::state::{
    Change, ChangeId, ChangeKind, Charge, Entry, Party, Procedure, ProcedureId, Railway, Regime, Stage, State, World,
};
use crate::rules::stations;
use crate::rules::step::{Blanks, Formula, Rule, Step, Telefonema, Verbs, Verdict, only_if, rules};

rules! {
    Procedural AskToJoin "ask-to-join" "4.4.2.2.1 a",
    Procedural BtHandOverNeedsFreeCantons "bt-hand-over-needs-free-cantons" "4.4.2.2.1 b",
    Explanatory HandOverBt "hand-over-bt" "4.4.2.2.1 b",
    Explanatory TakeMl "take-ml" "4.4.2.2.1 c",
    Procedural JoinAuthorisation "join-authorisation" "4.4.2.2.1 d",
    Explanatory AskToJoinBt "ask-to-join-bt" "4.4.2.2.1 e",
    Procedural BtChangeNeedsFreeCantons "bt-change-needs-free-cantons" "4.4.2.2.1 f",
    Procedural ChangeAgreed "change-agreed" "4.4.2.2.1 g",
    Procedural WithdrawAuthorisation "withdraw-authorisation" "4.4.2.2.3 a",
    Procedural BtLeavingNeedsFreeCantons "bt-leaving-needs-free-cantons" "4.4.2.2.3 b",
    Explanatory LeaveBt "leave-bt" "4.4.2.2.3 b",
    Explanatory GiveBackMl "give-back-ml" "4.4.2.2.3 e",
    Procedural BtvJoinAuthorisation "btv-join-authorisation" "4.4.3.3.1",
    Explanatory AskToJoinBtv "ask-to-join-btv" "4.4.3.3.2",
    Procedural BtvChangeNeedsFreeCantons "btv-change-needs-free-cantons" "4.4.3.3.3",
    Procedural BtvChangeAgreed "btv-change-agreed" "4.4.3.3.4",
    Explanatory BtvTakeMl "btv-take-ml" "4.4.3.3.4",
    Procedural BtvHandOverNeedsFreeCantons "btv-hand-over-needs-free-cantons" "4.4.3.3.7",
    Explanatory HandOverBtv "hand-over-btv" "4.4.3.3.7",
    Explanatory LeaveBtv "leave-btv" "4.4.3.4",
    Procedural BtvWithdrawAuthorisation "btv-withdraw-authorisation" "4.4.3.4.1",
    Procedural BtvLeavingNeedsFreeCantons "btv-leaving-needs-free-cantons" "4.4.3.4.1",
    Explanatory BtvGiveBackMl "btv-give-back-ml" "4.4.3.4.4",
}

/// A step in stations' taking over, joining or leaving a BT or BTV.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ChangeStep {
    Authorise,
    /// L4.15, L4.27, L4.43 or L4.30.
    Ask(StationId),
    /// By the station that takes part on that side: L4.16, L4.28, L4.44 or L4.31.
    Answer(Direction),
    /// The CTC has lost control: it says what there is in the new canton that begins at this station.
    TellSituation(StationId),
    /// L4.14 or L4.29.
    HandOver,
    /// The station takes ML and closes its exit signals, or gives ML back.
    PassControl(StationId),
}

impl Step for ChangeStep {
    type On = ChangeId;

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        use ChangeKind::*;
        let (station, side) = (blanks.station, blanks.side);
        let id = |kind| {
            Some(ChangeId { kind, stations: StationSet::of(blanks.stations.iter().copied())?, track: blanks.track? })
        };
        let steps = [
            ("ask-to-take-over", HandOver, station.map(Self::Ask)),
            ("tell-situation", HandOver, station.map(Self::TellSituation)),
            ("hand-over", HandOver, Some(Self::HandOver)),
            ("take-over", HandOver, station.map(Self::PassControl)),
            ("authorise-join", Join, Some(Self::Authorise)),
            ("ask-to-join", Join, station.map(Self::Ask)),
            ("agree-join", Join, side.map(Self::Answer)),
            ("take-ml", Join, station.map(Self::PassControl)),
            ("authorise-withdrawal", Withdraw, Some(Self::Authorise)),
            ("ask-to-leave", Withdraw, station.map(Self::Ask)),
            ("agree-leave", Withdraw, side.map(Self::Answer)),
            ("give-back-ml", Withdraw, station.map(Self::PassControl)),
        ];
        steps.map(|(verb, kind, step)| (verb, id(kind).zip(step))).into()
    }

    fn blanks(self, id: ChangeId) -> Blanks {
        let (station, side) = match self {
            Self::Ask(station) | Self::TellSituation(station) | Self::PassControl(station) => (Some(station), None),
            Self::Answer(side) => (None, Some(side)),
            Self::Authorise | Self::HandOver => (None, None),
        };
        Blanks { stations: id.stations.iter().collect(), track: Some(id.track), station, side, ..Blanks::default() }
    }

    fn actor(self, world: World, id: ChangeId) -> Option<Party> {
        let extent = world.extent_of(world.change(id)?)?;
        Some(match self {
            Self::Authorise => stations::authoriser_of(world, extent),
            Self::TellSituation(_) | Self::HandOver => world.line().centre_over(extent)?.into(),
            Self::PassControl(station) if id.kind == ChangeKind::Withdraw => {
                world.line().centre(station).map_or(Party::Station(station), Party::from)
            }
            Self::Ask(station) | Self::PassControl(station) => Party::Station(station),
            Self::Answer(side) => world
                .rc_at(world.procedure_on(world.hop(extent.end(side), side.opposite())?, id.track)?, extent.end(side)),
        })
    }

    fn station(self, world: World, id: ChangeId) -> Option<StationId> {
        match self {
            Self::Ask(station) | Self::PassControl(station) => Some(station),
            Self::Answer(side) => Some(world.extent_of(world.change(id)?)?.end(side)),
            _ => self.actor(world, id)?.station(),
        }
    }

    fn reason(self, world: World, id: ChangeId) -> Option<Rule> {
        use ChangeKind::*;
        let change = world.change(id)?;
        let (bt, btv) = match (self, id.kind) {
            (Self::Authorise, Withdraw) => (Rule::WithdrawAuthorisation, Rule::BtvWithdrawAuthorisation),
            (Self::Authorise, _) => (Rule::JoinAuthorisation, Rule::BtvJoinAuthorisation),
            (Self::Ask(_), HandOver) => (Rule::AskToJoin, Rule::AskToJoin),
            (Self::Ask(_), Join) => (Rule::AskToJoinBt, Rule::AskToJoinBtv),
            (Self::Ask(_) | Self::Answer(_), Withdraw) => (Rule::LeaveBt, Rule::LeaveBtv),
            (Self::Answer(_), _) => (Rule::BtChangeNeedsFreeCantons, Rule::BtvChangeNeedsFreeCantons),
            (Self::HandOver, _) if !hand_over_cannot_wait(world, change) => (Rule::HandOverBt, Rule::HandOverBtv),
            (Self::HandOver | Self::TellSituation(_), _) => (Rule::SituationTold, Rule::SituationTold),
            (Self::PassControl(_), Withdraw) => (Rule::GiveBackMl, Rule::BtvGiveBackMl),
            (Self::PassControl(_), HandOver) => (Rule::TakeMl, Rule::BtvTakeMl),
            (Self::PassControl(_), Join) => (Rule::ChangeAgreed, Rule::BtvTakeMl),
        };
        Some(regime_of(world, change)?.pick(bt, btv))
    }

    fn check(self, world: World, id: ChangeId, verdict: &mut Verdict) -> Option<()> {
        let change = world.change(id)?;
        let (extent, regime, is_hand_over) =
            (world.extent_of(change)?, regime_of(world, change)?, id.kind == ChangeKind::HandOver);
        verdict.require(world.change_on(extent, id.track).is_some_and(|first| first.id == id), Rule::ChangeUnderWay);
        let check_free = |verdict: &mut Verdict| {
            let procedures = world.procedures().filter(|p| p.id.track == id.track && p.id.stretch.overlaps(extent));
            let asking = procedures.clone().flat_map(|p| &p.requests).map(|request| request.departure.train);
            let booked =
                procedures.clone().flat_map(|p| p.entries_in(extent)).map(|entry| entry.train()).chain(asking).next();
            let needs_free = match id.kind {
                ChangeKind::HandOver => {
                    regime.pick(Rule::BtHandOverNeedsFreeCantons, Rule::BtvHandOverNeedsFreeCantons)
                }
                ChangeKind::Join => regime.pick(Rule::BtChangeNeedsFreeCantons, Rule::BtvChangeNeedsFreeCantons),
                ChangeKind::Withdraw => regime.pick(Rule::BtLeavingNeedsFreeCantons, Rule::BtvLeavingNeedsFreeCantons),
            };
            if hand_over_cannot_wait(world, change) {
                check_trains(world, change, verdict);
            } else {
                verdict.require_none(booked, needs_free);
            }
            procedures
                .filter(|procedure| procedure.stage != Stage::InForce)
                .take(1)
                .for_each(|procedure| verdict.breaks(not_yet_in_force_rule(procedure)));
            let are_locked = left_out_by(world, change).all(|station| world.is_through(station, id.track));
            verdict.require(are_locked, through_route_rule(regime));
        };
        let check_asked = |verdict: &mut Verdict| {
            verdict.require(regime == Regime::Btv || change.asked.len() == id.stations.iter().count(), Rule::AskToJoin);
        };
        match self {
            Self::Authorise => only_if(!is_hand_over && !change.authorised)?,
            Self::Ask(station) => {
                // The CTC hands a BTV over unasked (RCF 4.4.3.3.7).
                only_if(id.stations.contains(station) && !change.asked.contains(&station) && !change.settled)?;
                only_if(!is_hand_over || regime == Regime::Bt)?;
                verdict.require(is_hand_over || change.authorised, Self::Authorise.reason(world, id)?);
                if id.kind == ChangeKind::Withdraw {
                    check_free(verdict);
                }
            }
            Self::Answer(side) => {
                only_if(!is_hand_over && !change.asked.is_empty() && !change.answered[side as usize])?;
                check_free(verdict);
            }
            Self::TellSituation(station) => {
                only_if(hand_over_cannot_wait(world, change) && !change.settled && !change.told.contains(&station))?;
                change.canton_from(station)?;
                check_asked(verdict);
                check_free(verdict);
            }
            Self::HandOver => {
                only_if(is_hand_over && !change.settled)?;
                check_asked(verdict);
                if hand_over_cannot_wait(world, change) {
                    check_told(change, verdict);
                }
                check_free(verdict);
            }
            Self::PassControl(station) => {
                only_if(id.stations.contains(station) && !change.passed.contains(&station))?;
                verdict.require(change.settled, regime.pick(Rule::ChangeAgreed, Rule::BtvChangeAgreed));
                let others = needs_control(world, station, Control::Central).next();
                verdict.require(id.kind == ChangeKind::Withdraw || others.is_none(), Rule::CtcBtStationsInMc);
            }
        }
        Some(())
    }

    fn apply(self, railway: &Railway, state: &mut State, id: ChangeId) -> Option<()> {
        let extent = railway.view(state).extent_of(railway.view(state).change(id)?)?;
        let change = state.belief.changes.iter_mut().find(|change| change.id == id)?;
        match self {
            Self::Authorise => change.authorised = true,
            Self::Ask(station) => change.asked.push(station),
            Self::Answer(side) => change.answered[side as usize] = true,
            Self::TellSituation(station) => change.told.push(station),
            Self::HandOver => change.answered = [true; 2],
            Self::PassControl(station) => change.passed.push(station),
        }
        let is_done = change.settled && change.passed.len() == id.stations.iter().count();
        if change.answered == [true; 2] && !std::mem::replace(&mut change.settled, true) {
            redraw_cantons(state, id, extent)?;
        }
        if let Self::PassControl(station) = self {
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

    fn telefonema(self, world: World, id: ChangeId, actor: Party) -> Option<Telefonema> {
        use Formula::*;
        let change = world.change(id)?;
        let (ChangeId { kind, stations, track }, extent, regime) =
            (change.id, world.extent_of(change)?, regime_of(world, change)?);
        let (station, left_out) = (stations.span().low, |stretch: Stretch| {
            stretch.inner_stations().filter(|&id| kind == ChangeKind::Withdraw || !stations.contains(id)).collect()
        });
        let message = |bt, btv, to| Telefonema {
            to,
            ..Telefonema::new(regime.pick(bt, btv), actor, actor, track, (extent.low, extent.high))
        };
        let collaterals =
            || Direction::BOTH.into_iter().rev().filter_map(|side| Self::Answer(side).actor(world, id)).collect();
        Some(match (self, kind) {
            (Self::Ask(_), ChangeKind::HandOver) => {
                message(AskToJoinBt, AskToJoinBtv, vec![world.line().centre_over(extent)?.into()])
            }
            (Self::Ask(_), ChangeKind::Join) => message(AskToJoinBt, AskToJoinBtv, collaterals()),
            (Self::Ask(_), ChangeKind::Withdraw) => {
                let platform = world.line().track_number(station, StationTrack::Main(track));
                Telefonema {
                    go_from_track: Some(platform),
                    particulars: Some(left_out(extent)),
                    ..message(AskToLeaveBt, AskToLeaveBtv, collaterals())
                }
            }
            (Self::Answer(_), ChangeKind::Withdraw) => {
                message(AgreeLeaveBt, AgreeLeaveBtv, vec![Party::Station(station)])
            }
            (Self::Answer(side), _) => {
                let traffic = world.traffic(world.hop(extent.end(side), side.opposite())?, track);
                let received = traffic.latest == Some(side);
                let train = traffic.latest.and_then(|heading| traffic.sent[heading as usize]);
                Telefonema {
                    train,
                    received,
                    particulars: Some(left_out(extent)),
                    ..message(AgreeJoinBt, AgreeJoinBtv, vec![Party::Station(station)])
                }
            }
            (Self::TellSituation(low), _) => {
                let canton = change.canton_from(low)?;
                let mut entries: Vec<_> =
                    entries_handed_over(world, change).filter(|entry| entry.stretch().overlaps(canton)).collect();
                let last = entries.pop();
                let heading = last.map_or(Direction::Up, Entry::heading);
                Telefonema {
                    train: last.map(Entry::train),
                    other_trains: entries.into_iter().map(Entry::train).collect(),
                    between: (canton.start(heading), canton.end(heading)),
                    ..message(Situation, Situation, vec![Party::Station(canton.low), Party::Station(canton.high)])
                }
            }
            (Self::HandOver, _) => Telefonema {
                train: entries_handed_over(world, change).last().map(Entry::train),
                takes_ml: stations
                    .iter()
                    .any(|id| world.post(id).control == Control::Central && !world.line().station(id).lacks_ml),
                particulars: Some(left_out(extent)),
                ..message(HandOverBt, HandOverBtv, stations.iter().map(Party::Station).collect())
            },
            (Self::Authorise | Self::PassControl(_), _) => return None,
        })
    }
}

pub fn regime_of(world: World, change: &Change) -> Option<Regime> {
    Some(world.procedure_on(world.extent_of(change)?, change.id.track)?.regime)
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
        let (entries, taken_over) = (
            old.iter().flat_map(|procedure| procedure.entries_in(stretch)).copied().collect(),
            extent.contains(stretch),
        );
        state.belief.procedures.push(Procedure {
            id: ProcedureId { stretch, track: id.track },
            charge: if taken_over { Charge::Stations } else { model.charge },
            handed_over: old.iter().any(|procedure| procedure.handed_over)
                || (taken_over && id.kind == ChangeKind::HandOver),
            restoration_ordered: old.iter().any(|procedure| procedure.restoration_ordered),
            bt_beneath: old.iter().map(|procedure| procedure.bt_beneath).max().unwrap_or(model.bt_beneath),
            requests: Vec::new(),
            entries,
            ..model.clone()
        });
    }
    state.indication.through.retain(|&(station, track)| track != id.track || !joining.clone().any(|id| id == station));
    state.forget_long_notices(whole, id.track);
    Some(())
}
