//! Going back to the nominal block from a BT (RCF 4.4.2.4) or a BTV (RCF 4.4.3.6).

use super::modes::needs_control;
use super::through_routes::forget_pointless;
use crate::line::{BlockSystem, Control, Passage, StationId, Stretch, Track};
use crate::rules::state::{
    BtBeneath, Change, Charge, Entry, NoticeKind, Party, Position, Procedure, ProcedureId, Railway, Regime, Stage,
    State, Train, World,
};
use crate::rules::step::{Blanks, Formula, Rule, Step, Telefonema, Verbs, Verdict, only_if, rules, verbs_on};

rules! {
    Procedural CtcRestoresWhenFree "ctc-restores-when-free" "4.4.2.1.5 e",
    Procedural RestoreNeedsRepair "restore-needs-repair" "4.4.2.4",
    Procedural RestoreAfterLastTrain "restore-after-last-train" "4.4.2.4.1 a",
    Explanatory AgreeRestoration "agree-restoration" "4.4.2.4.1 c",
    Procedural CtcRestoresHandedOver "ctc-restores-handed-over" "4.4.2.4.2 a",
    Explanatory AnswerCtcRestoration "answer-ctc-restoration" "4.4.2.4.2 b",
    Procedural BtvEndsAfterLastTrain "btv-ends-after-last-train" "4.4.3.6.2 a",
    Explanatory AgreeBtvEnd "agree-btv-end" "4.4.3.6.2 b",
    Procedural CtcEndsBtvWhenFree "ctc-ends-btv-when-free" "4.4.3.6.3",
    Physical RestorationUnderWay "restoration-under-way" "",
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Restoring {
    /// L4.18 or L4.37.
    ProposeEnd { by: StationId },
    /// L4.19 or L4.38.
    AgreeEnd,
    /// L4.13 or L4.39.
    End,
    /// L4.21: the CTC restores the block that it had handed over.
    CallEnd,
    /// L4.22.
    AnswerEnd(StationId),
}

impl Step for Restoring {
    type On = ProcedureId;

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        let steps = [
            ("propose-end", blanks.station.map(|by| Self::ProposeEnd { by })),
            ("agree-end", Some(Self::AgreeEnd)),
            ("end", Some(Self::End)),
            ("call-end", Some(Self::CallEnd)),
            ("answer-end", blanks.station.map(Self::AnswerEnd)),
        ];
        verbs_on(blanks.procedure(), steps)
    }

    fn blanks(self, id: ProcedureId) -> Blanks {
        match self {
            Self::ProposeEnd { by } | Self::AnswerEnd(by) => Blanks::of_procedure(id, Some(by)),
            _ => Blanks::of_procedure(id, None),
        }
    }

    fn actor(self, world: World, id: ProcedureId) -> Option<Party> {
        let procedure = world.procedure(id)?;
        Some(match self {
            Self::ProposeEnd { by } | Self::AnswerEnd(by) => world.rc_at(procedure, by),
            Self::AgreeEnd => world.rc_at(procedure, procedure.answering_station().unwrap_or(id.stretch.low)),
            Self::End => world.rc_at(procedure, id.stretch.low),
            Self::CallEnd => world.line().centre_over(id.stretch).map_or(Party::Pm, Party::from),
        })
    }

    fn station(self, world: World, id: ProcedureId) -> Option<StationId> {
        match self {
            Self::ProposeEnd { by } | Self::AnswerEnd(by) => Some(by),
            Self::AgreeEnd => world.procedure(id)?.answering_station(),
            Self::End | Self::CallEnd => self.actor(world, id)?.station(),
        }
    }

    fn reason(self, world: World, id: ProcedureId) -> Option<Rule> {
        let procedure = world.procedure(id)?;
        Some(match self {
            Self::ProposeEnd { .. } => {
                procedure.regime_to_end().pick(Rule::RestoreAfterLastTrain, Rule::BtvEndsAfterLastTrain)
            }
            Self::AgreeEnd => procedure.regime_to_end().pick(Rule::AgreeRestoration, Rule::AgreeBtvEnd),
            Self::End => procedure.regime.pick(Rule::CtcRestoresWhenFree, Rule::CtcEndsBtvWhenFree),
            Self::CallEnd => Rule::CtcRestoresHandedOver,
            Self::AnswerEnd(_) => Rule::AnswerCtcRestoration,
        })
    }

    fn check(self, world: World, id: ProcedureId, verdict: &mut Verdict) -> Option<()> {
        let procedure = world.procedure(id).filter(|procedure| !procedure.nominal)?;
        let (stage, by_ctc) = (procedure.stage, procedure.charge == Charge::Ctc);
        match self {
            Self::ProposeEnd { by } => {
                only_if(stage == Stage::InForce && !by_ctc && procedure.ends_at(by))?;
                verdict.require(!procedure.is_ended_by_ctc(), Rule::CtcRestoresHandedOver);
            }
            Self::AgreeEnd => only_if(matches!(stage, Stage::EndProposed { .. }))?,
            Self::End => only_if(stage == Stage::InForce && by_ctc)?,
            Self::CallEnd => only_if(stage == Stage::InForce && procedure.is_ended_by_ctc())?,
            Self::AnswerEnd(station) => {
                let side = procedure.heading_from(station).opposite();
                return only_if(
                    procedure.ends_at(station)
                        && matches!(stage, Stage::EndCalled(answered) if !answered[side as usize]),
                );
            }
        }
        check_ending(world, procedure, verdict);
        Some(())
    }

    fn apply(self, railway: &Railway, state: &mut State, id: ProcedureId) -> Option<()> {
        let failed = railway.view(state).block_failed(id.stretch, id.track);
        let procedure = state.procedure_mut(id)?;
        match self {
            Self::ProposeEnd { by } => {
                let of = procedure.regime_to_end();
                procedure.stage = Stage::EndProposed { by, of };
                procedure.restoration_ordered |= of == procedure.regime;
            }
            Self::AgreeEnd if procedure.regime_to_end() != procedure.regime => {
                (procedure.stage, procedure.bt_beneath) = (Stage::InForce, BtBeneath::None);
                state.belief.long_notices.retain(|notice| {
                    notice.kind != NoticeKind::Bt || notice.track != id.track || !notice.stretch().overlaps(id.stretch)
                });
            }
            // With its block failed and everybody told, the BTV has been working as a BT.
            Self::AgreeEnd if procedure.has_bt_beneath() || (procedure.failure_reported && failed) => {
                procedure.restoration_ordered = procedure.bt_beneath == BtBeneath::EndOrdered;
                (procedure.regime, procedure.stage, procedure.bt_beneath) =
                    (Regime::Bt, Stage::InForce, BtBeneath::None);
                procedure.requests.clear();
                state.forget_long_notices(id.stretch, id.track);
            }
            Self::AgreeEnd | Self::End => end(railway, state, id)?,
            Self::CallEnd => (procedure.stage, procedure.restoration_ordered) = (Stage::EndCalled([false; 2]), true),
            Self::AnswerEnd(station) => {
                let side = procedure.heading_from(station).opposite();
                let Stage::EndCalled(answered) = &mut procedure.stage else { return None };
                answered[side as usize] = true;
                if *answered == [true; 2] {
                    end(railway, state, id)?;
                    // The CTC takes back the ML that it gave (RCF 4.4.2.4.2 c).
                    for station in [id.stretch.low, id.stretch.high] {
                        let world = railway.view(state);
                        if !world.line().needs_own_rc(station)
                            && !world.post(station).ctc_failed
                            && needs_control(world, station, Control::Local).next().is_none()
                        {
                            state.set_control(station, Control::Central);
                        }
                    }
                }
            }
        }
        Some(())
    }

    fn telefonema(self, world: World, id: ProcedureId, actor: Party) -> Option<Telefonema> {
        use Formula::*;
        let (procedure, ProcedureId { stretch, track }) = (world.procedure(id)?, id);
        let message = |formula, to| Telefonema::new(formula, actor, to, track, (stretch.low, stretch.high));
        let ending = procedure.regime_to_end();
        Some(match (self, procedure.stage) {
            (Self::ProposeEnd { by }, _) => {
                message(ending.pick(ProposeBtEnd, ProposeBtvEnd), world.rc_at(procedure, procedure.other_end(by)))
            }
            (Self::AgreeEnd, Stage::EndProposed { by, .. }) => {
                message(ending.pick(AgreeBtEnd, AgreeBtvEnd), world.rc_at(procedure, by))
            }
            (Self::AgreeEnd, _) => return None,
            (Self::End, _) => message(procedure.regime.pick(EndBt, EndBtv), actor),
            (Self::CallEnd, _) => Telefonema {
                to: vec![Party::Station(stretch.low), Party::Station(stretch.high)],
                ..message(CallBtEnd, actor)
            },
            (Self::AnswerEnd(_), _) => message(AnswerBtEnd, Self::CallEnd.actor(world, id)?),
        })
    }
}

/// Restoration is ordered and possible, so no more trains are taken on.
pub fn is_winding_up(world: World, procedure: &Procedure) -> bool {
    let awaits_repair = procedure.regime == Regime::Bt && world.block_failed(procedure.id.stretch, procedure.id.track);
    procedure.restoration_ordered && !awaits_repair
}

fn check_ending(world: World, procedure: &Procedure, verdict: &mut Verdict) {
    let ProcedureId { stretch, track } = procedure.id;
    let (failed, regime) = (world.block_failed(stretch, track), procedure.regime_to_end());
    verdict.require(regime == Regime::Btv || !failed, Rule::RestoreNeedsRepair);
    verdict.require(world.change_on(stretch, track).is_none_or(|change| !change.is_agreed()), Rule::ChangeUnderWay);
    // The block takes over the trains that are running its way (RCF 4.4.2.4.1 e, 4.4.2.4.2 c, 4.4.3.6).
    let bad = stretch.sections().all(|id| world.line().section(id).block == BlockSystem::Bad);
    let may_run_on = |entry: &Entry| {
        let is_seen = world.service(entry.train()).shunts && !world.has_open_inner_station(entry.stretch());
        let under_bt = (bad || procedure.handed_over) && procedure.charge == Charge::Stations && entry.departed;
        let on_signals = procedure.bt_beneath == BtBeneath::None;
        !failed && is_seen && !procedure.is_contravia(entry.heading()) && regime.pick(under_bt, on_signals)
    };
    let rule = match procedure.charge {
        Charge::Stations => regime.pick(Rule::RestoreAfterLastTrain, Rule::BtvEndsAfterLastTrain),
        Charge::Ctc => procedure.regime.pick(Rule::CtcRestoresWhenFree, Rule::CtcEndsBtvWhenFree),
    };
    let booked = procedure.entries.iter().find(|entry| !may_run_on(entry)).map(Entry::train);
    let dependent =
        world.trains().iter().find(|train| regime == procedure.regime && depends_on_btv(world, train, procedure));
    verdict.require_none(booked.or(dependent.map(|train| train.id)), rule);
}

/// Whether the train has yet to run contravía over the procedure's stretch: by its driver's
/// notice, or for want of a crossover by which to get off the wrong line.
pub fn depends_on_btv(world: World, train: &Train, procedure: &Procedure) -> bool {
    let ProcedureId { stretch, track } = procedure.id;
    let notified = world.notice_of(train).is_some_and(|notice| {
        (notice.kind, notice.track) == (NoticeKind::Contravia, track) && notice.stretch().overlaps(stretch)
    });
    !world.has_reached(train, stretch.end(train.heading))
        && (notified || (procedure.is_contravia(train.heading) && cannot_cross_before(world, train, stretch)))
}

fn cannot_cross_before(world: World, train: &Train, stretch: Stretch) -> bool {
    let (line, heading) = (world.line(), train.heading);
    let (mut station, mut lane) = match world.position(train) {
        Some(Position::InStation { station, track }) => (station, track.lane()),
        Some(Position::OnLine { hop, track }) => (hop.end(heading), track),
        None => return false,
    };
    while let Some(hop) = world.hop(station, heading).filter(|_| station != world.service(train.id).to) {
        let reachable = |&station_track: &_| match world.station_track_of(train, station) {
            Some(taken) => taken == station_track,
            None => line.has_passage(Passage { station, side: heading.opposite(), station_track, track: lane }),
        };
        let crosses = line
            .station_tracks(station)
            .filter(reachable)
            .filter(|&station_track| !world.service(train.id).is_too_long_for(world.layout, station, station_track))
            .any(|station_track| line.has_way_on(station, station_track, heading));
        let booked = world.entries_of(train.id).find(|entry| entry.stretch().contains(hop)).map(|e| e.departure.track);
        let routed = world.route_for(train.id, station, heading).filter(|route| world.gives_authority(route));
        match booked.or(routed.map(|route| route.passage.track)) {
            Some(track) => lane = track,
            None if crosses => return false,
            None if stretch.overlaps(hop) => return true,
            None => lane = world.station_track_of(train, station).map_or(lane, |station_track| station_track.lane()),
        }
        (station, lane) = (hop.end(heading), lane.min(Track(world.section_of(hop).tracks - 1)));
    }
    false
}

fn end(railway: &Railway, state: &mut State, id: ProcedureId) -> Option<()> {
    let procedure = state.procedure_mut(id)?;
    procedure.stage = Stage::Ended;
    procedure.requests.clear();
    let is_on_it = |change: &Change| {
        change.id.track == id.track
            && railway.view(state).extent_of(change).is_some_and(|stretch| stretch.overlaps(id.stretch))
    };
    state.belief.changes = state.belief.changes.iter().filter(|change| !is_on_it(change)).cloned().collect();
    state.forget_long_notices(id.stretch, id.track);
    state.indication.through.retain(|&(station, track)| track != id.track || !id.stretch.has_inside(station));
    forget_finished(state);
    forget_pointless(railway, state);
    Some(())
}

pub fn forget_finished(state: &mut State) {
    state.belief.procedures.retain(|procedure| procedure.stage != Stage::Ended || !procedure.entries.is_empty());
}
