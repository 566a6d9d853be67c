//! Establishing and ending an EVB, and letting its works train out and in (RCF 3.3.3).

use super::only_if;
use crate::line::{SignalId, SignalKind, Stretch, Track};
use crate::rules::catalogue::Verdict;
use crate::rules::{Evb, EvbStep, Party, Railway, Rule, State, Train, TrainId, World};

impl World<'_> {
    /// Whether the step is part of this train's EVB. The PM's is for where no CTC grants it, and some are between two RCs.
    pub fn evb_has_step(self, train: TrainId, step: EvbStep) -> bool {
        let [grantor, other] = self.evb_rcs(train);
        match step {
            EvbStep::Request | EvbStep::Grant | EvbStep::HandBack => true,
            EvbStep::Authorise => !matches!(grantor, Party::Ctc(_)),
            EvbStep::Propose | EvbStep::Agree | EvbStep::ReportEnd | EvbStep::AgreeEnd => grantor != other,
        }
    }

    /// Another train that is on the track, has been let onto it, or has it in the books or the block.
    fn in_the_way_of_works(self, hop: Stretch, track: Track, train: TrainId) -> Option<TrainId> {
        let there = self.places_of(hop, track).filter_map(|place| self.train_on(place));
        let booked =
            self.procedure_on(hop, track).into_iter().flat_map(|own| own.entries_in(hop)).map(|entry| entry.train());
        let held = self.kept_off_by(hop, track, Some(train)).and_then(|breach| breach.train);
        there.chain(booked).chain(held).chain(self.other_train_in(hop, track, train)).find(|&other| other != train)
    }
}

pub fn check(world: World, id: TrainId, step: EvbStep, verdict: &mut Verdict) -> Option<()> {
    let (train, booked) = (world.train(id)?, world.booked(id));
    let (hop, track, last) = (booked.journey(), booked.works?.track, world.evb_of(id).map(|evb| evb.step));
    let has_had = |earlier| last >= Some(earlier) || !world.evb_has_step(id, earlier);
    let check_free =
        |verdict: &mut Verdict| verdict.require_none(world.in_the_way_of_works(hop, track, id), Rule::EvbTrackFree);
    only_if(last < Some(step))?;
    match step {
        EvbStep::Request => {
            only_if(!world.has_worked(id) && train.stands_in(booked.from))?;
            verdict.require_none(world.evb_on(hop, track).map(|evb| evb.train), Rule::EvbOneHolder);
        }
        EvbStep::Authorise => only_if(last.is_some() && world.evb_has_step(id, step))?,
        EvbStep::Propose => {
            only_if(last.is_some() && world.evb_has_step(id, step))?;
            verdict.require(has_had(EvbStep::Authorise), Rule::EvbAuthorised);
        }
        EvbStep::Agree => {
            only_if(last == Some(EvbStep::Propose))?;
            check_free(verdict);
        }
        EvbStep::Grant => {
            last?;
            verdict.require(has_had(EvbStep::Authorise), Rule::EvbAuthorised);
            verdict.require(has_had(EvbStep::Agree), Rule::EvbAgreed);
            check_free(verdict);
        }
        EvbStep::HandBack => {
            only_if(last == Some(EvbStep::Grant))?;
            let is_clear = world.has_worked(id) && train.stands_in(world.service(id).to) && train.body.is_empty();
            verdict.require_none((!is_clear).then_some(id).or(world.vehicles_in(hop, track)), Rule::EvbHandBack);
        }
        EvbStep::ReportEnd => only_if(last == Some(EvbStep::HandBack))?,
        EvbStep::AgreeEnd => only_if(last == Some(EvbStep::ReportEnd))?,
    }
    Some(())
}

/// For a works train that an exit or entry signal holds.
pub fn check_rebase(world: World, train: &Train, signal: SignalId, verdict: &mut Verdict) -> Option<()> {
    let (route, passage) =
        (world.route_from(signal).filter(|route| route.train == train.id), world.passage_after(signal)?);
    only_if(world.line().has_passage(passage))?;
    verdict.require(route.is_some(), Rule::EvbRoute);
    if world.layout.signal(signal).kind == SignalKind::Exit {
        let is_granted =
            world.evb_of(train.id).is_some_and(|evb| (evb.step, evb.track) == (EvbStep::Grant, passage.track));
        verdict.require(is_granted, Rule::EvbGranted);
    } else {
        verdict.require_none(world.train_on(passage.platform()), Rule::RebaseWayFree);
    }
    Some(())
}

pub fn apply(railway: &Railway, state: &mut State, train: TrainId, step: EvbStep) -> Option<()> {
    let world = railway.view(state);
    let (hop, track) = (world.booked(train).journey(), world.booked(train).works?.track);
    let is_last =
        step == EvbStep::AgreeEnd || (step == EvbStep::HandBack && !world.evb_has_step(train, EvbStep::ReportEnd));
    state.belief.evbs.retain(|evb| evb.train != train);
    state.belief.evbs.extend((!is_last).then_some(Evb { train, hop, track, step }));
    Some(())
}
