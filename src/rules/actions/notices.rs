//! The driver's notice: how far one may reach, giving it, and ending it.

use super::dispatch::Case;
use super::only_if;
use crate::line::{StationId, Stretch, Track};
use crate::rules::catalogue::Verdict;
use crate::rules::{
    BtBeneath, Charge, Departure, Notice, NoticeKind, Party, Position, Railway, Regime, Rule, Stage, State, Train,
    TrainId, Working, World,
};

impl NoticeKind {
    pub fn rule(self) -> Rule {
        match self {
            Self::Bt => Rule::BtNotice,
            Self::Contravia => Rule::ContraviaNotice,
        }
    }

    pub fn long_notice_rule(self) -> Rule {
        match self {
            Self::Bt => Rule::BtLongNotice,
            Self::Contravia => Rule::ContraviaLongNotice,
        }
    }
}

impl World<'_> {
    /// The notice that the station would give for this departure as far as `to`.
    pub fn notice_for(self, departure: Departure, to: StationId) -> Option<Notice> {
        compose(Case::of(self, departure)?, to)
    }

    /// Whether one notice may reach that far, given the PM's leave if it needs it.
    pub fn may_reach(self, departure: Departure, to: StationId) -> bool {
        let mut verdict = Verdict::default();
        let sensible = Case::of(self, departure).and_then(|case| check_reach(case, &compose(case, to)?, &mut verdict));
        sensible.is_some() && verdict.0.is_empty()
    }

    pub fn holds_notice_for(self, train: &Train, departure: Departure, kind: NoticeKind) -> bool {
        let booked = self.entries_of(train.id).find(|entry| entry.departure == departure);
        let way = booked
            .map(|entry| entry.stretch())
            .or_else(|| Some(self.procedure_of(departure)?.canton_of(self.hop_of(departure)?)));
        self.notice_of(train).zip(way).is_some_and(|(notice, way)| {
            (notice.kind, notice.track) == (kind, departure.track)
                && notice.names(departure.from)
                && notice.stretch().contains(way)
                && !way.inner_stations().any(|station| notice.names(station))
                && (way.end(train.heading) == notice.to || notice.names(way.end(train.heading)))
        })
    }

    /// Whether the PM's telefonema covers the notice, or it needs none.
    pub fn is_authorised(self, notice: &Notice) -> bool {
        let covers = |long: &Notice| {
            (long.kind, long.track, long.from < long.to) == (notice.kind, notice.track, notice.from < notice.to)
                && long.stretch().contains(notice.stretch())
        };
        notice.taking_part.is_empty() || self.state.belief.long_notices.iter().any(covers)
    }

    /// The hop that the train is on or is about to enter, if its notice reaches over it.
    pub fn notified_hop(self, train: &Train) -> Option<Stretch> {
        let hop = match self.position(train)? {
            Position::OnLine { hop, .. } => hop,
            Position::InStation { station, .. } if train.reached == station => self.hop(station, train.heading)?,
            Position::InStation { .. } => return None,
        };
        self.notice_of(train)?.stretch().contains(hop).then_some(hop)
    }

    /// Who tells a driver that the block is back on the hop: the CTC, or else the PM (RCF 4.4.2.4.1 f, 4.4.2.4.2 d).
    pub fn teller_of_restoration(self, hop: Stretch, track: Track) -> Party {
        let centre =
            self.line().centre_over(hop).filter(|_| self.procedure_on(hop, track).is_none_or(|p| p.handed_over));
        centre.map_or(Party::Pm, Party::from)
    }

    /// The part of his notice that a driver is told no longer holds: as far on as the block is back, or else all of it.
    pub fn stretch_lapsing(self, train: &Train) -> Option<Stretch> {
        let (notice, first, heading) = (self.notice_of(train)?, self.notified_hop(train)?, train.heading);
        let rest = Stretch::between(first.start(heading), notice.to);
        let is_restored = |&hop: &Stretch| {
            notice.kind == NoticeKind::Bt
                && self.block_is_back(hop, notice.track)
                && self.teller_of_restoration(hop, notice.track) == self.teller_of_restoration(first, notice.track)
        };
        Some(self.hops(rest, heading).take_while(is_restored).reduce(Stretch::union).unwrap_or(rest))
    }

    /// Whether the nominal block is keeping normal-direction trains apart on the hop.
    pub fn block_is_back(self, hop: Stretch, track: Track) -> bool {
        let by_telephone = self.procedure_on(hop, track).is_some_and(|procedure| {
            procedure.regime.pick(
                procedure.is_in_force(),
                procedure.bt_beneath != BtBeneath::None && procedure.stage != Stage::Ended,
            )
        });
        !by_telephone && !self.block_failed(hop, track)
    }
}

pub fn compose(case: Case, to: StationId) -> Option<Notice> {
    let Case { world, departure, train, hop, procedure } = case;
    let Working::Booked { notice: Some(kind), .. } = world.working(hop, departure.track, train.heading) else {
        return None;
    };
    let way = Stretch::between(departure.from, to);
    only_if(way.contains(hop) && !world.post(to).closed && departure.track.0 < world.line().tracks_along(way))?;
    let ends = world.hops(way, train.heading).map(|hop| hop.end(train.heading));
    let track = departure.track;
    let taking_part =
        ends.filter(|&station| station != to && !procedure.is_ctc_bt() && !world.is_left_out(station, track));
    let over_loops =
        way.inner_stations().filter(|&id| world.post(id).closed && world.line().closed_way(id, track).is_loop());

    Some(Notice {
        kind,
        track,
        from: departure.from,
        to,
        taking_part: taking_part.collect(),
        over_loops: over_loops.collect(),
        speed: world.notified_speed(way, track),
    })
}

fn check_reach(case: Case, notice: &Notice, verdict: &mut Verdict) -> Option<()> {
    let Case { world, train, procedure, .. } = case;
    if procedure.charge == Charge::Ctc {
        let booked = procedure.entry(case.departure).is_none_or(|entry| entry.to == notice.to);
        verdict.require(procedure.regime == Regime::Bt || notice.taking_part.is_empty(), Rule::CtcBtvStationByStation);
        return only_if(booked && procedure.id.stretch.contains(notice.stretch()));
    }
    only_if(!world.is_left_out(notice.to, notice.track))?;
    for hop in world.hops(notice.stretch(), train.heading) {
        let alike = matches!(world.working(hop, notice.track, train.heading),
            Working::Booked { procedure, notice: kind } if procedure.charge == Charge::Stations && kind == Some(notice.kind));
        only_if(alike)?;
        let section = world.section_of(hop);
        let banalised_double = section.tracks > 1 && section.block.is_two_way();
        verdict.require(notice.taking_part.is_empty() || !banalised_double, Rule::BanalisedNoticePerHop);
    }
    Some(())
}

pub fn check_authorising(case: Case, to: StationId, verdict: &mut Verdict) -> Option<()> {
    let notice = compose(case, to)?;
    only_if(!case.world.is_authorised(&notice))?;
    check_reach(case, &notice, verdict)
}

pub fn check_giving(case: Case, to: StationId, verdict: &mut Verdict) -> Option<()> {
    let Case { world, train, departure, .. } = case;
    case.check_working(case.hop, verdict);
    let notice = compose(case, to)?;
    only_if(case.is_yet_to_leave() && !world.holds_notice_for(train, departure, notice.kind))?;
    check_reach(case, &notice, verdict)?;
    case.check_way_prepared(verdict);
    verdict.require(world.is_authorised(&notice), notice.kind.long_notice_rule());
    verdict.require_none((!train.stands_in(departure.from)).then_some(train.id), Rule::NoticeAtStandstill);
    if world.notice_carries_go(departure) {
        case.check_ready(verdict);
    }
    Some(())
}

/// Only the foremost train can be told to take the signals ahead for nonexistent.
pub fn check_under_way(case: Case, verdict: &mut Verdict) -> Option<()> {
    let Case { world, train, procedure, .. } = case;
    let entry = case.entry().filter(|entry| entry.departed && !world.has_reached(train, entry.to))?;
    only_if(
        procedure.regime == Regime::Btv
            && world.notice_of(train).is_none()
            && compose(case, entry.to)?.kind == NoticeKind::Bt,
    )?;
    only_if(world.station_track_of(train, entry.to).is_none())?;
    let ahead =
        procedure.entries.iter().take_while(|other| other.train() != train.id).map(|other| other.train()).next();
    let on_the_way = world
        .ahead(train)
        .take_while(|ahead| ahead.place.station() != Some(entry.to))
        .find_map(|ahead| world.train_on(ahead.place));
    verdict.require_none(ahead.or(on_the_way), Rule::CantonFree);
    verdict.require_none((!train.standing).then_some(train.id), Rule::NoticeAtStandstill);
    Some(())
}

pub fn check_end(world: World, id: TrainId, verdict: &mut Verdict) -> Option<()> {
    let train = world.train(id)?;
    let (notice, hop) = (world.notice_of(train)?, world.notified_hop(train)?);
    match world.position(train)? {
        Position::OnLine { .. } => {
            verdict.require(
                notice.kind == NoticeKind::Bt
                    && world.block_is_back(hop, notice.track)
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

pub fn end(railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
    let world = railway.view(state);
    let train = world.train(id)?;
    let mut notice = world.notice_of(train)?.clone();
    notice.from = world.stretch_lapsing(train)?.end(train.heading);
    let rest = notice.stretch();
    notice.taking_part.retain(|&station| rest.has_inside(station));
    notice.over_loops.retain(|&station| rest.has_inside(station));
    state.driver_mut(id)?.notice = (notice.from != notice.to).then_some(notice);
    Some(())
}
