//! The driver's notice, and the PM's authority for one over several stations (RCF 4.4.2.3.1 d, 4.4.3.5.3, 4.4.3.5.4).

use super::sending::Sending;
use super::working::{Working, working};
use crate::line::{Speed, StationId, Stretch, Track};
use crate::rules::state::{
    Authority, Charge, Departure, Notice, NoticeKind, Party, Railway, Regime, State, Train, World,
};
use crate::rules::step::{Blanks, Formula, Rule, Step, Telefonema, Verbs, Verdict, only_if, rules, verbs_on};

rules! {
    Procedural NoticeAtStandstill "notice-at-standstill" "1.4.1.1.10",
    Procedural BtNotice "bt-notice" "4.4.2.3.1 d",
    Explanatory NoticeUnderWay "notice-under-way" "4.4.3.2",
    Procedural ContraviaNotice "contravia-notice" "4.4.3.5.3 c",
    Procedural ContraviaLongNotice "contravia-long-notice" "4.4.3.5.4",
    Explanatory NoticeCarriesGo "notice-carries-go" "4.4.3.5.4",
    Procedural BtLongNotice "bt-long-notice" "F-RCF-01/2021 4.[3] a",
    Procedural BanalisedNoticePerHop "banalised-notice-per-hop" "F-RCF-01/2021 4.[4]",
    Procedural CtcBtvStationByStation "ctc-btv-station-by-station" "F-RCF-03/2021 4.[1] c",
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Notifying {
    /// L4.33: the PM allows one notice as far as `to`.
    AuthoriseNotice { to: StationId },
    /// L4.17 or L4.32.
    Notify { to: StationId },
    /// L4.17 by radio, to a driver who was under way on signals when they failed.
    NotifyUnderWay,
}

impl Notifying {
    pub fn to(self) -> Option<StationId> {
        match self {
            Self::AuthoriseNotice { to } | Self::Notify { to } => Some(to),
            Self::NotifyUnderWay => None,
        }
    }

    fn notice(self, sending: Sending) -> Option<Notice> {
        compose(sending, self.to().unwrap_or(sending.destination()))
    }
}

impl Step for Notifying {
    type On = Departure;

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        let steps = [
            ("authorise-notice", blanks.to.map(|to| Self::AuthoriseNotice { to })),
            ("notify", blanks.to.map(|to| Self::Notify { to })),
            ("notify-under-way", Some(Self::NotifyUnderWay)),
        ];
        verbs_on(blanks.departure(), steps)
    }

    fn blanks(self, departure: Departure) -> Blanks {
        Blanks { to: self.to(), ..Blanks::of_departure(departure) }
    }

    fn actor(self, world: World, departure: Departure) -> Option<Party> {
        match self {
            Self::AuthoriseNotice { .. } => Some(Party::Pm),
            Self::Notify { .. } | Self::NotifyUnderWay => {
                Some(world.rc_at(world.procedure_of(departure)?, departure.from))
            }
        }
    }

    fn station(self, _: World, departure: Departure) -> Option<StationId> {
        Some(departure.from)
    }

    fn reason(self, world: World, departure: Departure) -> Option<Rule> {
        let sending = Sending::of(world, departure)?;
        Some(match self {
            Self::AuthoriseNotice { .. } => long_notice_rule(self.notice(sending)?.kind),
            Self::Notify { .. } if sending.is_ctc_contravia() => Rule::CtcBtvStationByStation,
            Self::Notify { .. } if notice_carries_go(world, departure) => Rule::NoticeCarriesGo,
            Self::Notify { .. } => notice_rule(self.notice(sending)?.kind),
            Self::NotifyUnderWay => Rule::NoticeUnderWay,
        })
    }

    fn check(self, world: World, departure: Departure, verdict: &mut Verdict) -> Option<()> {
        let sending = Sending::of(world, departure)?;
        match self {
            Self::AuthoriseNotice { .. } => check_extent(
                sending,
                &self.notice(sending).filter(|notice| !is_notice_authorised(world, notice))?,
                verdict,
            ),
            Self::Notify { to } => check_giving(sending, to, verdict),
            Self::NotifyUnderWay => check_under_way(sending, verdict),
        }
    }

    fn apply(self, railway: &Railway, state: &mut State, departure: Departure) -> Option<()> {
        let sending = Sending::of(railway.view(state), departure)?;
        let goes = matches!(self, Self::Notify { .. }) && notice_carries_go(sending.world, departure);
        let (notice, signal) = (self.notice(sending), sending.exit_signal().filter(|_| goes));
        match self {
            Self::AuthoriseNotice { .. } => state.belief.long_notices.extend(notice),
            Self::Notify { .. } | Self::NotifyUnderWay => state.driver_mut(departure.train)?.notice = notice,
        }
        state.belief.authorities.splice(..0, signal.map(|signal| (departure.train, signal, Authority::OrderToGo)));
        Some(())
    }

    fn telefonema(self, world: World, departure: Departure, actor: Party) -> Option<Telefonema> {
        let sending = Sending::of(world, departure)?;
        let notice = self.notice(sending)?;
        let pick = |bt, contravia| if notice.kind == NoticeKind::Bt { bt } else { contravia };
        if let Self::AuthoriseNotice { to } = self {
            let stations = [&departure.from].into_iter().chain(&notice.taking_part);
            let mut told: Vec<_> = stations.map(|&station| world.operator(station, sending.train.heading)).collect();
            told.dedup();
            let formula = pick(Formula::LongBtNotice, Formula::LongContraviaNotice);
            return Some(Telefonema { to: told, train: None, ..sending.telefonema(formula, actor, actor, to) });
        }
        let formula = pick(Formula::BtNotice, Formula::ContraviaNotice);
        let message = sending.telefonema(formula, actor, Party::Driver(departure.train), notice.to);
        // What the CTC said of the stations with no RC is passed on to a contravía driver (RCF 4.4.3.3.8).
        let is_left_out =
            |&station: &StationId| world.is_left_out(station, notice.track) && !world.post(station).closed;
        let particulars = message.contravia.then(|| notice.stretch().inner_stations().filter(is_left_out).collect());
        let message = Telefonema { notice: Some(notice), particulars, ..message };
        Some(if notice_carries_go(world, departure) { sending.with_order_to_go(message) } else { message })
    }
}

pub fn notice_rule(kind: NoticeKind) -> Rule {
    if kind == NoticeKind::Bt { Rule::BtNotice } else { Rule::ContraviaNotice }
}

fn long_notice_rule(kind: NoticeKind) -> Rule {
    if kind == NoticeKind::Bt { Rule::BtLongNotice } else { Rule::ContraviaLongNotice }
}

/// The lowest that notices over the stretch are to carry.
pub fn notified_speed(world: World, stretch: Stretch, track: Track) -> Option<Speed> {
    stretch.sections().filter_map(|id| world.state.truth.tracks[id.index()][usize::from(track.0)].notified_speed).min()
}

/// The notice that the station would give for this departure as far as `to`.
pub fn notice_for(world: World, departure: Departure, to: StationId) -> Option<Notice> {
    compose(Sending::of(world, departure)?, to)
}

/// Whether one notice may reach that far, given the PM's leave if it needs it.
pub fn may_reach(world: World, departure: Departure, to: StationId) -> bool {
    Verdict::allows(|verdict| check_extent(Sending::of(world, departure)?, &notice_for(world, departure, to)?, verdict))
}

pub fn holds_notice_for(world: World, train: &Train, departure: Departure, kind: NoticeKind) -> bool {
    let booked = world.entries_of(train.id).find(|entry| entry.departure == departure);
    let way = booked
        .map(|entry| entry.stretch())
        .or_else(|| Some(world.procedure_of(departure)?.canton_of(world.hop_of(departure)?)));
    world.notice_of(train).zip(way).is_some_and(|(notice, way)| {
        (notice.kind, notice.track) == (kind, departure.track)
            && notice.names(departure.from)
            && notice.stretch().contains(way)
            && !way.inner_stations().any(|station| notice.names(station))
            && (way.end(train.heading) == notice.to || notice.names(way.end(train.heading)))
    })
}

/// Whether the PM's telefonema covers the notice, or it needs none.
pub fn is_notice_authorised(world: World, notice: &Notice) -> bool {
    let covers = |long: &Notice| {
        (long.kind, long.track, long.from < long.to) == (notice.kind, notice.track, notice.from < notice.to)
            && long.stretch().contains(notice.stretch())
    };
    notice.taking_part.is_empty() || world.state.belief.long_notices.iter().any(covers)
}

/// A contravía notice from a CTC, or from an RC who works the station from afar, does (RCF 4.4.3.5.4).
pub fn notice_carries_go(world: World, departure: Departure) -> bool {
    Sending::of(world, departure).is_some_and(|sending| {
        let is_remote = world.rc_at(sending.procedure, departure.from) != Party::Station(departure.from);
        sending.is_ctc_contravia() || (is_remote && sending.procedure.is_contravia(sending.train.heading))
    })
}

pub fn compose(sending: Sending, to: StationId) -> Option<Notice> {
    let Sending { world, departure, train, hop, procedure } = sending;
    let Working::Booked { notice: Some(kind), .. } = working(world, hop, departure.track, train.heading) else {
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
        speed: notified_speed(world, way, track),
    })
}

fn check_extent(sending: Sending, notice: &Notice, verdict: &mut Verdict) -> Option<()> {
    let Sending { world, train, procedure, .. } = sending;
    if procedure.charge == Charge::Ctc {
        let booked = procedure.entry(sending.departure).is_none_or(|entry| entry.to == notice.to);
        verdict.require(procedure.regime == Regime::Bt || notice.taking_part.is_empty(), Rule::CtcBtvStationByStation);
        return only_if(booked && procedure.id.stretch.contains(notice.stretch()));
    }
    only_if(!world.is_left_out(notice.to, notice.track))?;
    for hop in world.hops(notice.stretch(), train.heading) {
        let alike = matches!(working(world, hop, notice.track, train.heading),
            Working::Booked { procedure, notice: kind } if procedure.charge == Charge::Stations && kind == Some(notice.kind));
        only_if(alike)?;
        let section = world.section_of(hop);
        let banalised_double = section.tracks > 1 && section.block.is_two_way();
        verdict.require(notice.taking_part.is_empty() || !banalised_double, Rule::BanalisedNoticePerHop);
    }
    Some(())
}

pub fn check_giving(sending: Sending, to: StationId, verdict: &mut Verdict) -> Option<()> {
    let Sending { world, train, departure, .. } = sending;
    sending.check_working(sending.hop, verdict);
    let notice = compose(sending, to)?;
    only_if(sending.is_yet_to_leave() && !holds_notice_for(world, train, departure, notice.kind))?;
    check_extent(sending, &notice, verdict)?;
    sending.check_way_prepared(verdict);
    verdict.require(is_notice_authorised(world, &notice), long_notice_rule(notice.kind));
    verdict.require_none((!train.stands_in(departure.from)).then_some(train.id), Rule::NoticeAtStandstill);
    if notice_carries_go(world, departure) {
        sending.check_ready(verdict);
    }
    Some(())
}

/// Only the foremost train can be told to take the signals ahead for nonexistent.
pub fn check_under_way(sending: Sending, verdict: &mut Verdict) -> Option<()> {
    let Sending { world, train, procedure, .. } = sending;
    let entry = sending.entry().filter(|entry| entry.departed && !world.has_reached(train, entry.to))?;
    only_if(
        procedure.regime == Regime::Btv
            && world.notice_of(train).is_none()
            && compose(sending, entry.to)?.kind == NoticeKind::Bt,
    )?;
    only_if(world.station_track_of(train, entry.to).is_none())?;
    let ahead =
        procedure.entries.iter().take_while(|other| other.train() != train.id).map(|other| other.train()).next();
    let on_the_way = world.train_before(train, entry.to);
    verdict.require_none(ahead.or(on_the_way), Rule::CantonFree);
    verdict.require_none((!train.standing).then_some(train.id), Rule::NoticeAtStandstill);
    Some(())
}
