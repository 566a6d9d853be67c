//! Telling a driver that his notice no longer holds where he is (RCF 4.4.2.4.1 f, 4.4.2.4.2 d, 4.4.3.5.4).

use crate::line::{Stretch, Track};
use crate::rules::state::{BtBeneath, NoticeKind, Party, Position, Railway, Stage, State, Train, TrainId, World};
use crate::rules::step::{Blanks, Formula, Rule, Step, Telefonema, Verbs, Verdict, rules, verbs_on};

rules! {
    Procedural NoticeEndsWithBt "notice-ends-with-bt" "4.4.2.4.1 f",
    Explanatory CtcTellsDriver "ctc-tells-driver" "4.4.2.4.2 d",
    Explanatory BackToNormalDirection "back-to-normal-direction" "4.4.3.5.4",
}

#[derive(Clone, Copy)]
pub struct EndNotice;

impl Step for EndNotice {
    type On = TrainId;

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        verbs_on(blanks.train, [("end-notice", Some(Self))])
    }

    fn blanks(self, train: TrainId) -> Blanks {
        Blanks::of_train(train)
    }

    fn actor(self, world: World, train: TrainId) -> Option<Party> {
        Some(end_of_notice(world, train)?.from)
    }

    fn reason(self, world: World, train: TrainId) -> Option<Rule> {
        Some(match end_of_notice(world, train)?.formula {
            Formula::CtcBlockRestored => Rule::CtcTellsDriver,
            Formula::BlockRestored => Rule::NoticeEndsWithBt,
            Formula::NormalDirection => Rule::BackToNormalDirection,
            _ => Rule::StopBeforeCancelling,
        })
    }

    fn check(self, world: World, id: TrainId, verdict: &mut Verdict) -> Option<()> {
        let train = world.train(id)?;
        let (notice, hop) = (world.notice_of(train)?, notified_hop(world, train)?);
        match world.position(train)? {
            Position::OnLine { .. } => {
                verdict.require(
                    notice.kind == NoticeKind::Bt
                        && block_is_back(world, hop, notice.track)
                        && world
                            .entries_of(id)
                            .all(|entry| !entry.departed || !world.has_open_inner_station(entry.stretch())),
                    Rule::NoticeEndsWithBt,
                );
            }
            Position::InStation { station, .. } => {
                verdict.require(notice.names(station), Rule::NoticeEndsWithBt);
                verdict.require_none((!train.standing).then_some(id), Rule::NoticeAtStandstill);
                let sent = world.route_for(id, station, train.heading).and_then(|route| world.committed_to(route));
                verdict.require(sent.is_none(), Rule::StopBeforeCancelling);
            }
        }
        Some(())
    }

    fn apply(self, railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
        let world = railway.view(state);
        let train = world.train(id)?;
        let mut notice = world.notice_of(train)?.clone();
        notice.from = stretch_lapsing(world, train)?.end(train.heading);
        let rest = notice.stretch();
        notice.taking_part.retain(|&station| rest.has_inside(station));
        notice.over_loops.retain(|&station| rest.has_inside(station));
        state.driver_mut(id)?.notice = (notice.from != notice.to).then_some(notice);
        Some(())
    }

    fn telefonema(self, world: World, train: TrainId, _: Party) -> Option<Telefonema> {
        end_of_notice(world, train)
    }
}

pub fn end_of_notice(world: World, id: TrainId) -> Option<Telefonema> {
    let train = world.train(id)?;
    let (notice, hop) = (world.notice_of(train)?, notified_hop(world, train)?);
    let heading = train.heading;
    let station = world.operator(hop.start(heading), heading);
    let usual = world.section_of(hop).usual_track(heading);
    let (formula, from) = match notice.kind {
        NoticeKind::Bt if block_is_back(world, hop, notice.track) => {
            match teller_of_restoration(world, hop, notice.track) {
                Party::Pm => (Formula::BlockRestored, Party::Pm),
                centre => (Formula::CtcBlockRestored, centre),
            }
        }
        NoticeKind::Contravia if !world.is_out_of_use(hop, usual) => (Formula::NormalDirection, station),
        NoticeKind::Bt | NoticeKind::Contravia => (Formula::NoticeWithdrawn, station),
    };
    let lapsing = if notice.kind == NoticeKind::Bt { stretch_lapsing(world, train)? } else { hop };
    let message =
        Telefonema::new(formula, from, Party::Driver(id), notice.track, (lapsing.start(heading), lapsing.end(heading)));
    Some(message.about(id))
}

/// The hop that the train is on or is about to enter, if its notice reaches over it.
pub fn notified_hop(world: World, train: &Train) -> Option<Stretch> {
    let hop = match world.position(train)? {
        Position::OnLine { hop, .. } => hop,
        Position::InStation { station, .. } if world.is_in(train, station) => world.hop(station, train.heading)?,
        Position::InStation { .. } => return None,
    };
    world.notice_of(train)?.stretch().contains(hop).then_some(hop)
}

/// Who tells a driver that the block is back on the hop: the CTC, or else the PM (RCF 4.4.2.4.1 f, 4.4.2.4.2 d).
pub fn teller_of_restoration(world: World, hop: Stretch, track: Track) -> Party {
    let centre = world.line().centre_over(hop).filter(|_| world.procedure_on(hop, track).is_none_or(|p| p.handed_over));
    centre.map_or(Party::Pm, Party::from)
}

/// The part of his notice that a driver is told no longer holds: as far on as the block is back, or else all of it.
pub fn stretch_lapsing(world: World, train: &Train) -> Option<Stretch> {
    let (notice, first, heading) = (world.notice_of(train)?, notified_hop(world, train)?, train.heading);
    let rest = Stretch::between(first.start(heading), notice.to);
    let is_restored = |&hop: &Stretch| {
        notice.kind == NoticeKind::Bt
            && block_is_back(world, hop, notice.track)
            && teller_of_restoration(world, hop, notice.track) == teller_of_restoration(world, first, notice.track)
    };
    Some(world.hops(rest, heading).take_while(is_restored).reduce(Stretch::union).unwrap_or(rest))
}

/// Whether the nominal block is keeping normal-direction trains apart on the hop.
pub fn block_is_back(world: World, hop: Stretch, track: Track) -> bool {
    let by_telephone = world.procedure_on(hop, track).is_some_and(|procedure| {
        procedure
            .regime
            .pick(procedure.is_in_force(), procedure.bt_beneath != BtBeneath::None && procedure.stage != Stage::Ended)
    });
    !by_telephone && !world.block_failed(hop, track)
}
