//! What an operator should know of a line: its problems, and what is lawful but will hurt when something fails.

use super::{Basis, crossing, probe};
use crate::line::{
    Direction, Family, Gate, Layout, Level, Line, Metres, Part, Place, Problem, ProblemKind, SectionId, Signal,
    SignalKind, Site, Speed, StationId, StationTrack, Stretch, Track, braking,
};
use crate::rules::{Action, Charge, Railway, Rule, State};
use std::sync::Arc;

/// Above it, a preavanzada has slowed the train before the advance signal (RCF 2.1.2.2).
const AFTER_PREADVANCE: Speed = Speed(160);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

impl Severity {
    pub fn id(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Concern {
    pub severity: Severity,
    /// `None` is the line as a whole.
    pub part: Option<Part>,
    pub kind: ConcernKind,
    /// It is about equipment that nobody has entered, and so may be untrue of the real line.
    pub is_assumed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ConcernKind {
    Problem(Problem),
    ShortAdvance(Shortage),
    ShortCanton(Shortage),
    /// With the rule under which trains may leave.
    NoExitSignal(Rule),
    NoContraviaSignal,
    /// On that side of the station.
    CannotBeginBtv(Direction),
    CannotEndBtv(Direction),
    ShortLoops {
        room: Metres,
        train: Metres,
    },
    /// Of the tracks that trains run through, only this one holds the longest train.
    OneLongTrack {
        train: Metres,
    },
    NoLoop,
    NoConsigna,
    LongCanton(Stretch),
    LongCtcCanton(Stretch),
}

/// The worst of some signals that announce a stop too late.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shortage {
    pub room: Metres,
    pub speed: Speed,
    /// How many it is the worst of.
    pub count: usize,
}

impl Shortage {
    fn lack(self) -> f64 {
        (self.needed() - self.room).0
    }

    pub fn needed(self) -> Metres {
        braking::stopping_distance(self.speed.metres_per_second())
    }
}

impl ConcernKind {
    pub fn id(self) -> &'static str {
        match self {
            Self::Problem(Problem { kind: ProblemKind::PointsUnprotected, .. }) => "unprotected-points",
            Self::Problem(_) => "problem",
            Self::ShortAdvance(_) => "short-advance",
            Self::ShortCanton(_) => "short-canton",
            Self::NoExitSignal(_) => "no-exit-signal",
            Self::NoContraviaSignal => "no-contravia-signal",
            Self::CannotBeginBtv(_) => "cannot-begin-btv",
            Self::CannotEndBtv(_) => "cannot-end-btv",
            Self::ShortLoops { .. } => "short-loops",
            Self::OneLongTrack { .. } => "one-long-track",
            Self::NoLoop => "no-loop",
            Self::NoConsigna => "no-consigna",
            Self::LongCanton(_) => "long-canton",
            Self::LongCtcCanton(_) => "long-ctc-canton",
        }
    }

    /// Where the rulebook has a page for it.
    pub fn rule(self) -> Option<Rule> {
        match self {
            Self::Problem(Problem { kind: ProblemKind::PointsUnprotected, .. }) => Some(Rule::UnprotectedPoints),
            Self::Problem(_)
            | Self::ShortAdvance(_)
            | Self::ShortCanton(_)
            | Self::ShortLoops { .. }
            | Self::OneLongTrack { .. }
            | Self::NoLoop => None,
            Self::NoExitSignal(rule) => Some(rule),
            Self::NoContraviaSignal => Some(Rule::ContraviaFirstPoints),
            Self::CannotBeginBtv(_) | Self::CannotEndBtv(_) => Some(Rule::ContraviaNeedsBtv),
            Self::NoConsigna => Some(Rule::Consigna),
            Self::LongCanton(_) => Some(Rule::CantonFree),
            Self::LongCtcCanton(_) => Some(Rule::CtcBtOneCanton),
        }
    }

    pub fn article(self) -> Option<&'static str> {
        self.rule().map(Rule::article).or(match self {
            Self::Problem(problem) => problem.article(),
            Self::ShortLoops { .. } => Some("1.5.1.20"),
            Self::OneLongTrack { .. } | Self::NoLoop => None,
            _ => Some("2.1.2.5"),
        })
    }
}

/// The gravest first, with those of a kind together and in order along the line. A line with an error gets only its problems.
pub fn concerns(line: &Line, basis: &Basis) -> Vec<Concern> {
    let of_problem = |problem: Problem| {
        let severity = if problem.level() == Level::Error { Severity::Error } else { Severity::Warning };
        Concern { severity, part: problem.part, kind: ConcernKind::Problem(problem), is_assumed: false }
    };
    let mut found: Vec<_> = line.problems().into_iter().map(of_problem).collect();
    if found.iter().all(|concern| concern.severity != Severity::Error) {
        let layout = Arc::new(Layout::draft(line.clone()));
        let mut concerns: Vec<_> = line.station_ids().flat_map(|station| at_station(line, basis, station)).collect();
        concerns
            .extend(fold_assumed(line.whole().sections().flat_map(|section| late_warnings(&layout, basis, section))));
        concerns.extend(long_cantons(layout, basis));
        // The review says more of such a track than the editor does.
        let is_told = |part| {
            concerns.iter().any(|concern| concern.part == part && matches!(concern.kind, ConcernKind::NoExitSignal(_)))
        };
        found.retain(|concern| !matches!(concern.kind, ConcernKind::Problem(Problem { kind: ProblemKind::TrackWithoutExit, part }) if is_told(part)));
        found.extend(concerns);
    }
    found.sort_by_key(|concern| (concern.severity, concern.kind.id(), concern.is_assumed));
    found
}

fn warning(part: Part, kind: ConcernKind) -> Concern {
    Concern { severity: Severity::Warning, part: Some(part), kind, is_assumed: false }
}

fn at_station(line: &Line, basis: &Basis, id: StationId) -> Vec<Concern> {
    let (station, part) = (line.station(id), Part::Station(id));
    let unsignalled = line.gates(id).into_iter().filter(|&gate| line.signal_at(id, gate).kind.is_none());
    let of_gate = |gate: Gate| {
        let section = line.beside(id, gate.side())?;
        let kind = match gate {
            Gate::Entrance(track, heading) if section.is_contravia(track, heading) => ConcernKind::NoContraviaSignal,
            Gate::Exit(_, heading) if line.may_leave_unsignalled(id, heading) => {
                let by_telephone = section.block.family() == Family::Bt;
                ConcernKind::NoExitSignal(if by_telephone { Rule::MarcheWithNoSignal } else { Rule::ExitSeenClear })
            }
            _ => return None,
        };
        Some(warning(Part::Signal(Site::Gate(id, gate)), kind))
    };
    let mut found: Vec<_> = unsignalled.filter_map(of_gate).collect();
    for side in Direction::BOTH {
        let can_cross = |heading| {
            line.beside(id, side).is_none_or(|section| section.tracks < 2)
                || crossing::can_change_track(line, id, side, heading)
        };
        found.extend((!can_cross(side)).then_some(warning(part, ConcernKind::CannotBeginBtv(side))));
        found.extend((!can_cross(side.opposite())).then_some(warning(part, ConcernKind::CannotEndBtv(side))));
    }
    found.extend(short_tracks(line, basis, id));
    if !crossing::has_tracks_to_cross(line, id) {
        let is_assumed = station.has_assumed_tracks();
        found.push(Concern { severity: Severity::Note, is_assumed, ..warning(part, ConcernKind::NoLoop) });
    }
    if station.branch.is_some() && station.consigna.trim().is_empty() {
        found.push(Concern { severity: Severity::Note, ..warning(part, ConcernKind::NoConsigna) });
    }
    found
}

/// Dead ends are left out, since no train waits on one for another to pass.
fn short_tracks(line: &Line, basis: &Basis, id: StationId) -> Option<Concern> {
    let (tracks, train) = (crossing::through_tracks(line, id), basis.length);
    let length = |track| line.useful_length(id, track).0;
    let long: Vec<_> = tracks.clone().filter(|&track| length(track).round() >= train.0).collect();
    match long[..] {
        [] => {
            let room = Metres(tracks.clone().map(length).fold(0.0, f64::max));
            let first_loop = tracks.clone().find(|track| track.is_loop());
            let part = first_loop.map_or(Part::Station(id), |track| Part::StationTrack(id, track));
            let is_assumed = tracks.into_iter().any(|track| line.station(id).has_assumed_length(track));
            Some(Concern { is_assumed, ..warning(part, ConcernKind::ShortLoops { room, train }) })
        }
        [only] if tracks.count() > 1 => {
            let found = warning(Part::StationTrack(id, only), ConcernKind::OneLongTrack { train });
            Some(Concern { severity: Severity::Note, ..found })
        }
        _ => None,
    }
}

/// Each signal of the section that announces the next, with whether that is the entry signal, and the room that it leaves.
fn announcers(layout: &Layout, id: SectionId, track: Track, heading: Direction) -> Vec<(&Signal, bool, Metres, bool)> {
    let section = layout.line.section(id);
    let platform = Place::Platform { station: id.stretch().start(heading), track: StationTrack::Main(track) };
    let places = [platform].into_iter().chain(layout.pieces(id, track));
    let mut signals: Vec<_> =
        places.filter_map(|place| Some(layout.signal(layout.signal_ending(place, heading)?))).collect();
    let at = |signal: &Signal| layout.end_of(signal.place, heading).0 * heading.sign();
    let has_preadvance = signals.iter().any(|signal| signal.kind == SignalKind::Preadvance);
    signals.retain(|signal| !matches!(signal.kind, SignalKind::Protection | SignalKind::Preadvance));
    signals.sort_by(|a, b| at(a).total_cmp(&at(b)));
    let pairs = signals.windows(2).filter(|pair| {
        let is_also_advance = pair[1].kind.guards_route() && !layout.line.has_room_for_advance(id);
        !pair[0].absent
            && (section.block.has_signal_cantons() || pair[0].kind == SignalKind::Advance || is_also_advance)
    });
    pairs
        .map(|pair| (pair[0], pair[1].kind.guards_route(), Metres(at(pair[1]) - at(pair[0])), has_preadvance))
        .collect()
}

/// Where there is cab signalling, it is that which stops a train.
fn late_warnings(layout: &Layout, basis: &Basis, id: SectionId) -> Vec<Concern> {
    let section = layout.line.section(id);
    let ways = section.each_way().filter(|&(track, heading)| !section.is_contravia(track, heading));
    let all = ways
        .filter(|_| !matches!(section.block.family(), Family::Bca | Family::Continuous))
        .flat_map(|(track, way)| announcers(layout, id, track, way));
    let short: Vec<_> = all
        .map(|(signal, is_advance, room, has_preadvance)| {
            let speed = basis.speed.min(layout.line_speed(signal.place));
            let speed = if has_preadvance { speed.min(AFTER_PREADVANCE) } else { speed };
            (signal, is_advance, Shortage { room, speed, count: 1 })
        })
        .filter(|(.., shortage)| shortage.room < shortage.needed())
        .collect();
    let worst = |of_advance: bool| {
        let alike = || short.iter().filter(|(_, is_advance, _)| *is_advance == of_advance);

        let &(signal, _, shortage) = alike().max_by(|a, b| a.2.lack().total_cmp(&b.2.lack()))?;
        let shortage = Shortage { count: alike().count(), ..shortage };
        let kind = if of_advance { ConcernKind::ShortAdvance(shortage) } else { ConcernKind::ShortCanton(shortage) };
        // Where nobody has placed the signals, only two stations' being too close is a fact about the line.
        let is_standard = section.signals.is_none() && layout.line.has_room_for_advance(id);
        let severity = if is_standard { Severity::Note } else { Severity::Warning };
        let part = Part::Signal(signal.site?);
        // With no room for others, it is a station's exit signal, which may have been placed although none of the section's are.
        let is_assumed = is_standard || (section.signals.is_none() && layout.line.is_assumed(part));
        Some(Concern { severity, is_assumed, ..warning(part, kind) })
    };
    [true, false].into_iter().filter_map(worst).collect()
}

/// Standard positions are no fact about a line, so only the worst of each kind is told, with how many there are.
fn fold_assumed(all: impl Iterator<Item = Concern>) -> Vec<Concern> {
    let (assumed, mut kept): (Vec<_>, Vec<_>) = all.partition(|concern| concern.severity == Severity::Note);
    for kind in [ConcernKind::ShortAdvance, ConcernKind::ShortCanton] {
        let alike = assumed.iter().filter_map(|concern| match concern.kind {
            ConcernKind::ShortAdvance(shortage) | ConcernKind::ShortCanton(shortage)
                if kind(shortage) == concern.kind =>
            {
                Some((concern, shortage))
            }
            _ => None,
        });
        let count = alike.clone().map(|(_, shortage)| shortage.count).sum();
        let worst = alike.max_by(|a, b| a.1.lack().total_cmp(&b.1.lack()));
        kept.extend(
            worst.map(|(concern, shortage)| Concern { kind: kind(Shortage { count, ..shortage }), ..*concern }),
        );
    }
    kept
}

/// Each hop, and each stretch that a CTC would work as one canton if the block failed all along the line.
fn long_cantons(layout: Arc<Layout>, basis: &Basis) -> Vec<Concern> {
    let railway = Railway::new(layout, []);
    let (line, mut state) = (&railway.layout.line, State::at_start(&railway));
    let is_long = |stretch: &Stretch| {
        line.station(stretch.high).km.0 - line.station(stretch.low).km.0 >= basis.long_canton.into()
    };
    let hops: Vec<_> = railway.view(&state).every_hop().collect();
    for order in railway.view(&state).open_extent().into_iter().flat_map(|whole| probe::bt(whole, Some(Track::I))) {
        railway.apply(&mut state, Action::Order(order));
    }
    let of_ctc = railway
        .view(&state)
        .procedures()
        .filter(|procedure| procedure.charge == Charge::Ctc)
        .map(|procedure| procedure.id.stretch);
    let note = |stretch: Stretch, kind| Concern {
        severity: Severity::Note,
        ..warning(Part::Section(stretch.first_section()), kind)
    };
    let merged = of_ctc
        .filter(|stretch| is_long(stretch) && !hops.contains(stretch))
        .map(|stretch| note(stretch, ConcernKind::LongCtcCanton(stretch)));
    hops.iter().copied().filter(is_long).map(|hop| note(hop, ConcernKind::LongCanton(hop))).chain(merged).collect()
}
