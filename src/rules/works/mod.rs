//! The EVB, under which works have a track to themselves, with a train or without (RCF 3.3.3).

use crate::line::{Direction, Metres, Place, StationId, Stretch, Track};
use crate::rules::equipment;
use crate::rules::state::{Blockage, ServiceKind};
use crate::rules::state::{Evb, EvbStep, Party, ProcedureId, Railway, State, Train, TrainId, World};
use crate::rules::step::{Blanks, Formula, Moment, Rule, Step, Telefonema, Verbs, Verdict, only_if, rules, verbs_on};
use strum::IntoEnumIterator;

rules! {
    Procedural EvbInForce "evb-in-force" "3.3.3.1",
    Procedural EvbTrackFree "evb-track-free" "3.3.3.2.3",
    Procedural EvbAuthorised "evb-authorised" "3.3.3.2.5",
    Physical EvbOneHolder "evb-one-holder" "3.3.3.2.6",
    Explanatory EvbRequested "evb-requested" "3.3.3.3.1",
    Procedural EvbAgreed "evb-agreed" "3.3.3.3.3",
    Procedural EvbGranted "evb-granted" "3.3.3.3.4",
    Procedural EvbRoute "evb-route" "3.3.3.4.3",
    Explanatory EvbRebase "evb-rebase" "3.3.3.4.4",
    Procedural EvbSignalsClosed "evb-signals-closed" "3.3.3.4.5",
    Explanatory EvbNonexistent "evb-nonexistent" "3.3.3.4.7 c",
    Procedural EvbHandBack "evb-hand-back" "3.3.3.5.1",
    Explanatory EvbEnded "evb-ended" "3.3.3.5.3",
}

impl Step for EvbStep {
    type On = TrainId;

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        verbs_on(blanks.train, Self::iter().map(|step| (step.into(), Some(step))))
    }

    fn blanks(self, train: TrainId) -> Blanks {
        Blanks::of_train(train)
    }

    fn actor(self, world: World, train: TrainId) -> Option<Party> {
        let [grantor, other] = evb_rcs(world, train);
        Some(match self {
            Self::Authorise => Party::Pm,
            Self::Request | Self::HandBack => Party::Works(train),
            Self::Agree | Self::AgreeEnd => other,
            Self::Propose | Self::Grant | Self::ReportEnd => grantor,
        })
    }

    fn station(self, world: World, train: TrainId) -> Option<StationId> {
        let service = world.timetabled(train);
        Some(if matches!(self, Self::Agree | Self::AgreeEnd) { service.to } else { service.from })
    }

    fn reason(self, _: World, _: TrainId) -> Option<Rule> {
        Some(match self {
            Self::Request => Rule::EvbRequested,
            Self::Authorise => Rule::EvbAuthorised,
            Self::Propose => Rule::EvbAgreed,
            Self::Agree => Rule::EvbTrackFree,
            Self::Grant => Rule::EvbGranted,
            Self::HandBack => Rule::EvbHandBack,
            Self::ReportEnd | Self::AgreeEnd => Rule::EvbEnded,
        })
    }

    fn check(self, world: World, id: TrainId, verdict: &mut Verdict) -> Option<()> {
        let (train, service) = (world.train(id), world.timetabled(id));
        only_if(train.is_some() || world.recoveries().gangs.contains(&id))?;
        let (hop, track, last) = (service.journey(), service.works?.track, world.evb_of(id).map(|evb| evb.step));
        let has_had = |earlier| last >= Some(earlier) || !evb_has_step(world, id, earlier);
        let check_free = |verdict: &mut Verdict| {
            verdict.require_none(in_the_way_of_works(world, hop, track, id), Rule::EvbTrackFree);
            // A gang may go in to clear an obstruction. A train would run into it.
            let is_their_job = |blockage| blockage == Blockage::Obstruction && train.is_none();
            verdict.require(world.blockages(hop, track).all(is_their_job), Rule::EvbTrackFree);
        };
        only_if(last < Some(self))?;
        match self {
            Self::Request => {
                only_if(!world.has_worked(id) && train.is_none_or(|train| train.stands_in(service.from)))?;
                verdict.require_none(world.evb_on(hop, track).map(|evb| evb.train), Rule::EvbOneHolder);
            }
            Self::Authorise => only_if(last.is_some() && evb_has_step(world, id, self))?,
            Self::Propose => {
                only_if(last.is_some() && evb_has_step(world, id, self))?;
                verdict.require(has_had(Self::Authorise), Rule::EvbAuthorised);
            }
            Self::Agree => {
                only_if(last == Some(Self::Propose))?;
                check_free(verdict);
            }
            Self::Grant => {
                last?;
                verdict.require(has_had(Self::Authorise), Rule::EvbAuthorised);
                verdict.require(has_had(Self::Agree), Rule::EvbAgreed);
                check_free(verdict);
            }
            Self::HandBack => {
                only_if(last == Some(Self::Grant))?;
                let is_clear = world.has_worked(id)
                    && train.is_none_or(|train| train.stands_in(world.service(id).to) && train.body.is_empty());
                verdict.require_none((!is_clear).then_some(id).or(world.vehicles_in(hop, track)), Rule::EvbHandBack);
            }
            Self::ReportEnd => only_if(last == Some(Self::HandBack))?,
            Self::AgreeEnd => only_if(last == Some(Self::ReportEnd))?,
        }
        Some(())
    }

    fn apply(self, railway: &Railway, state: &mut State, train: TrainId) -> Option<()> {
        let world = railway.view(state);
        let (hop, track) = (world.timetabled(train).journey(), world.timetabled(train).works?.track);
        let is_last =
            self == Self::AgreeEnd || (self == Self::HandBack && !evb_has_step(world, train, Self::ReportEnd));
        state.belief.evbs.retain(|evb| evb.train != train);
        state.belief.evbs.extend((!is_last).then_some(Evb { train, hop, track, step: self }));
        state.belief.recoveries.gangs.retain(|&gang| gang != train || !is_last);
        Some(())
    }

    fn telefonema(self, world: World, train: TrainId, actor: Party) -> Option<Telefonema> {
        let (service, [grantor, other]) = (world.timetabled(train), evb_rcs(world, train));
        let (formula, to) = match self {
            Self::Request => (Formula::EvbRequest, grantor),
            Self::Authorise => return None,
            Self::Propose => (Formula::EvbPropose, other),
            Self::Agree => (Formula::EvbAgree, grantor),
            Self::Grant => (Formula::EvbGrant, Party::Works(train)),
            Self::HandBack => (Formula::EvbHandBack, grantor),
            Self::ReportEnd => (Formula::EvbReportEnd, other),
            Self::AgreeEnd => (Formula::EvbAgreeEnd, grantor),
        };
        Some(Telefonema {
            train: (service.kind != ServiceKind::Gang).then_some(train),
            moment: (self <= Self::Grant).then_some(Moment::EndOfWorks(train)),
            ..Telefonema::new(formula, actor, to, service.works?.track, (service.from, service.to))
        })
    }
}

/// The RC who grants the train's EVB, and the one at the other end.
pub fn evb_rcs(world: World, train: TrainId) -> [Party; 2] {
    let service = world.timetabled(train);
    [world.operator(service.from, service.heading()), world.operator(service.to, service.heading().opposite())]
}

/// Whether the step is part of this train's EVB. The PM's is for where no CTC grants it, and some are between two RCs.
pub fn evb_has_step(world: World, train: TrainId, step: EvbStep) -> bool {
    let [grantor, other] = evb_rcs(world, train);
    match step {
        EvbStep::Request | EvbStep::Grant | EvbStep::HandBack => true,
        EvbStep::Authorise => !matches!(grantor, Party::Ctc(_)),
        EvbStep::Propose | EvbStep::Agree | EvbStep::ReportEnd | EvbStep::AgreeEnd => grantor != other,
    }
}

/// Another train that is on the track, has been let onto it, or has it in the books or the block.
fn in_the_way_of_works(world: World, hop: Stretch, track: Track, train: TrainId) -> Option<TrainId> {
    let there = world.places_of(hop, track).filter_map(|place| world.train_on(place));
    let booked = world
        .procedure_on(hop, track)
        .into_iter()
        .flat_map(|procedure| procedure.entries_in(hop))
        .map(|entry| entry.train());
    let held = world.clearance_against(hop, track, Some(train)).map(|held| held.departure.train);
    there
        .chain(booked)
        .chain(held)
        .chain(equipment::other_train_in(world, hop, track, train))
        .find(|&other| other != train)
}

/// A canton under EVB is not free, even with no train on it (RCF 1.5.1.13.6).
pub fn check_no_evb(world: World, id: ProcedureId, verdict: &mut Verdict) {
    let is_in_the_way =
        |evb: &&Evb| evb.step >= EvbStep::Agree && evb.track == id.track && evb.hop.overlaps(id.stretch);
    verdict.require_none(world.evbs().find(is_in_the_way).map(|evb| evb.train), Rule::EvbInForce);
}

/// Whether the train's work is at the end of the place: the first joint at or beyond the middle of its section.
#[inline]
pub fn is_work_site(world: World, train: &Train, place: Place) -> bool {
    let Place::OpenLine { section, .. } = place else { return false };
    world.timetabled(train.id).works.is_some() && !world.has_worked(train.id) && {
        let [low, high] = world.line().open_line(section);
        let middle = Metres((low.0 + high.0) / 2.0);
        let is_beyond = |end: Direction| (world.layout.end_of(place, end) - middle).0 * train.heading.sign() >= 0.0;
        is_beyond(train.heading) && !is_beyond(train.heading.opposite())
    }
}

#[cfg(test)]
pub(super) mod tests;
