use super::*;
use crate::line::BlockSystem::*;
use crate::line::samples::*;
use crate::line::{Gate, Halt, Problem, ProblemKind, SignalKind::*, StationEnd, StationTrack, Stretch};
use crate::sim::ServiceFault;
use crate::sim::tests::train;

const FIRST: SectionId = SectionId(0);

impl Document {
    #[track_caller]
    fn with(self, edit: Edit) -> Self {
        self.edited(&edit).unwrap().0
    }

    fn signal(&self, name: &str) -> Part {
        let sites = (0..self.line.open_signals(FIRST).len()).map(|index| Site::Open(FIRST, index));
        Part::Signal(sites.into_iter().find(|&site| self.line.signal_name(site) == name).unwrap())
    }

    /// The kms of the first section's signals on track I, toward rising km.
    fn row(&self) -> Vec<f64> {
        let signals = self.line.open_signals(FIRST);
        Line::signals_met(&signals, Track::I, Direction::Up).iter().map(|(_, signal)| signal.km.0).collect()
    }
}

fn on(block: BlockSystem) -> Document {
    Document::of_line(line(block, false))
}

fn shift(part: Part, metres: f64) -> Edit {
    Edit::Move { parts: vec![part], by: Metres(metres), onto: None }
}

fn signal_at(kind: SignalKind, heading: Direction, km: f64) -> Edit {
    Edit::Add(Item::Signal(OpenSignal { kind, track: Track::I, heading, km: Km(km), name: None }))
}

#[test]
fn a_signal_put_back_where_it_was_leaves_the_section_standard() {
    let moved = on(Bad).with(shift(on(Bad).signal("41"), 500.0));
    assert_eq!(moved.row(), [2.3, 4.6, 5.9, 7.7]);
    assert_eq!(moved.clone().with(shift(moved.signal("47"), -500.0)), on(Bad));
    assert_eq!(moved.with(Edit::Standardise(vec![Part::Section(FIRST)])), on(Bad));
}

#[test]
fn a_moved_station_stretches_own_signals_renews_standard_ones_and_stops_short_of_its_neighbour() {
    let document = on(Bad).with(Edit::Delete(vec![on(Bad).signal("41")])).with(shift(Part::Station(B), 9000.0));
    assert_eq!(document.row(), [4.1, 11.3, 14.9]);
    assert_eq!(Line::signals_met(&document.line.open_signals(FIRST), Track::II, Direction::Down).len(), 8);
    assert_eq!(document.with(shift(Part::Station(B), 9000.0)).line.station(B).km, Km(20.5));
}

#[test]
fn dragging_a_stations_signals_resizes_it() {
    let exit = Part::Signal(Site::Gate(B, Gate::Exit(StationTrack::LOOP, Direction::Up)));
    let entry = Part::Signal(Site::Gate(B, Gate::Entrance(Track::I, Direction::Up)));
    let line = on(Bad).with(shift(exit, 200.0)).with(shift(entry, -300.0)).line;
    assert_eq!((line.platform_length(B), line.km_of(entry)), (Metres(950.0), Km(9.2)));
}

#[test]
fn points_bring_their_protection_along_also_among_own_signals() {
    let document = on(Bad).with(Edit::Delete(vec![on(Bad).signal("41")]));
    let with_points =
        document.clone().with(Edit::Add(Item::Points(Km(4.0)))).with(shift(Part::Points(FIRST, 0), 1000.0));
    assert_eq!(with_points.row(), [2.3, 4.95, 5.9, 7.7]);
    assert_eq!(with_points.with(Edit::Delete(vec![Part::Points(FIRST, 0)])), document);
}

#[test]
fn trains_events_and_remote_control_follow_their_stations() {
    let mut document = on(Bau);
    let mut stopping = train(1, A, D, "08:00");
    stopping.service.stops = vec![B, C];
    document.plan.trains = [stopping, train(3, C, D, "09:00")].map(|first| Planned { first, repeat: None }).into();
    document.plan.events =
        vec![(Clock::at(8, 0), Order::FailBlock { stretch: BC, track: None }), (Clock::at(8, 0), Order::Staff(D))];
    document.line.stations[2].worked_from = Some(B);

    let longer = document.clone().with(Edit::AddStation { km: Km(-5.0), junction: false });
    assert_eq!((longer.plan.trains[0].first.service.from, longer.line.station(D).worked_from), (B, Some(C)));
    assert_eq!(longer.with(Edit::Delete(vec![Part::Section(FIRST)])), document);

    let Plan { trains, events, .. } = document.with(Edit::Delete(vec![Part::Station(D)])).plan;
    assert_eq!((trains.len(), trains[0].first.service.journey(), events.len()), (1, Stretch::between(A, C), 1));
}

#[test]
fn a_duplicate_keeps_the_layout_and_gets_a_name_of_its_own() {
    let document = on(Bad).with(Edit::AddLoop(B, Flank::Even, None)).with(Edit::Duplicate(vec![Part::Station(B)]));
    let copy = document.line.station(C);
    assert_eq!((copy.name.as_str(), copy.code.as_str(), copy.km, copy.loops), ("B 2", "B2", Km(15.5), [1, 1]));
}

#[test]
fn block_and_tracks_bring_each_other_into_line() {
    let after = |block, field| on(block).with(Edit::Sections(vec![FIRST], field)).line.sections.swap_remove(0);
    assert_eq!([1, 2, 3].map(|tracks| after(Blad, SectionField::Tracks(tracks)).block), [Blau, Blad, Blab]);
    assert_eq!(after(Bau, SectionField::Block(Bab)).tracks, 2);
}

#[test]
fn what_cannot_be_done_is_refused_with_its_cause() {
    let refusal = |edit| on(Bad).edited(&edit).unwrap_err();
    assert_eq!(refusal(Edit::AddStation { km: Km(10.2), junction: false }), Refused::TooCloseToStation);
    assert_eq!(refusal(Edit::AddStation { km: Km(f64::NAN), junction: false }), Refused::OutOfRange);
    assert_eq!(refusal(Edit::AddHalt(Km(10.2))), Refused::NotOnOpenLine);
    assert_eq!(refusal(Edit::Stations(vec![A], StationField::Code("B".into()))), Refused::CodeTaken);
    assert_eq!(refusal(Edit::Stations(vec![A], StationField::Name(" ".into()))), Refused::NeedsText);
    assert_eq!(refusal(Edit::Delete(vec![Part::Section(SectionId(1))])), Refused::InnerSection);
    assert_eq!(refusal(Edit::Delete(vec![Part::StationTrack(A, StationTrack::Main(Track::I))])), Refused::MainTrack);
    assert_eq!(refusal(Edit::Delete(vec![Part::Station(StationId(9))])), Refused::NothingToActOn);
    assert_eq!(refusal(Edit::Flip(vec![Part::Station(A)])), Refused::CannotFlip);
    assert_eq!(refusal(signal_at(Intermediate, Direction::Up, 2.3)), Refused::AlreadyThere);
}

/// The document has that finding first, and the one-click fixes leave it with none.
#[track_caller]
fn check_fixed(mut document: Document, is_expected: impl Fn(Finding) -> bool) {
    assert!(document.findings().first().is_some_and(|&first| is_expected(first)), "{:?}", document.findings());
    for _ in 0..4 {
        let Some(&finding) = document.findings().first() else { return };
        document = document.clone().with(document.fix_for(finding).unwrap());
    }
    panic!("still {:?}", document.findings());
}

#[test]
fn each_problem_of_a_line_is_found_and_has_a_fix() {
    use ProblemKind::*;
    #[track_caller]
    fn check(kind: ProblemKind, document: Document) {
        check_fixed(
            document,
            |finding| matches!(finding, Finding::Line(Problem { kind: problem_kind, part: Some(_) }) if problem_kind == kind),
        );
    }
    let spoilt = |block, spoil: fn(&mut Line)| {
        let mut document = on(block);
        spoil(&mut document.line);
        document
    };
    let at_b = |field| Edit::Stations(vec![B], field);
    let gate = |gate| Edit::Delete(vec![Part::Signal(Site::Gate(B, gate))]);
    let Part::Signal(first_signal) = on(Bad).signal("23") else { unreachable!() };
    check(CentralWithoutCtc, on(Bad).with(at_b(StationField::Control(Control::Central))));
    check(RepeatedName, on(Bad).with(at_b(StationField::Name("A".into()))));
    check(PermanentButClosed, on(Bad).with(at_b(StationField::Closed(true))));
    check(ClosedNc, Document::of_line(with_closed(line(Bad, false), B, Opening::Nc)));
    check(WorkedTwice, Document::of_line(line(Bad, true)).with(at_b(StationField::WorkedFrom(Some(A)))));
    check(CannotBeWorkedFromThere, on(Bad).with(at_b(StationField::WorkedFrom(Some(D)))));
    check(BlockDoesNotFitTracks, spoilt(Bad, |line| line.sections[0].tracks = 3));
    check(
        StationDoesNotFit(Direction::Up),
        spoilt(Bad, |line| line.stations[0].ends[0] = Some(StationEnd { exit: Metres(9e3), entry: Metres(9.5e3) })),
    );
    check(
        NoWayThrough(Direction::Down),
        spoilt(Bad, |line| {
            (line.sections[0].block, line.sections[0].tracks, line.stations[1].crossovers) = (Bau, 1, Some(Vec::new()))
        }),
    );
    check(NoEntrySignal, on(Bad).with(gate(Gate::Entrance(Track::I, Direction::Up))));
    check(MainTrackWithoutExit, on(Bad).with(gate(Gate::Exit(StationTrack::Main(Track::I), Direction::Up))));
    check(TrackWithoutExit, on(Bad).with(gate(Gate::Exit(StationTrack::LOOP, Direction::Up))));
    check(NoAdvanceSignal, on(Bad).with(Edit::Delete(vec![on(Bad).signal("E'1")])));
    check(NoAdvanceSignal, on(Blau).with(Edit::Delete(vec![on(Blau).signal("E'1")])));
    check(IntermediateInBla, on(Blau).with(signal_at(Intermediate, Direction::Up, 3.0)));
    check(PreadvanceInBa, on(Bad).with(signal_at(Preadvance, Direction::Up, 3.0)));
    check(SignalOnWrongLine, on(Bad).with(Edit::Flip(vec![on(Bad).signal("23")])));
    check(SignalsTooClose, on(Bad).with(signal_at(Intermediate, Direction::Up, 2.305)));
    check(RepeatedSignalName, on(Bad).with(Edit::Signal(first_signal, SignalField::Name("41".into()))));
    check(ProtectsNothing, on(Bad).with(signal_at(Protection, Direction::Up, 3.0)));
    let with_points = on(Bad).with(Edit::Add(Item::Points(Km(5.3))));
    check(PointsUnprotected, with_points.clone().with(Edit::Delete(vec![with_points.signal("P53")])));
    check(
        OffTheOpenLine,
        spoilt(Bad, |line| line.halts.push(Halt { code: "H".into(), name: "H".into(), km: Km(10.1) })),
    );
    check(OffTheOpenLine, on(Bad).with(Edit::Add(Item::Crossing(Crossing { km: Km(10.1), protected: false }))));
    check(OffTheLine, on(Bad).with(Edit::Add(Item::Crossing(Crossing { km: Km(50.0), protected: true }))));
}

#[test]
fn a_signal_that_the_block_does_not_need_can_go_with_no_problem() {
    let wrong_line =
        [Gate::Entrance(Track::I, Direction::Down), Gate::Exit(StationTrack::Main(Track::I), Direction::Down)];
    let mut parts = wrong_line.map(|gate| Part::Signal(Site::Gate(B, gate))).to_vec();
    parts.push(on(Bad).signal("41"));
    assert_eq!(on(Bad).with(Edit::Delete(parts)).findings(), []);
}

#[test]
fn a_service_numbers_its_trains_by_twos_and_its_faults_have_fixes() {
    let service = |number, length| {
        let mut first = train(number, A, D, "08:00");
        first.service.length = Metres(length);
        Planned { first, repeat: Some(Repeat { minutes: 20, count: 3 }) }
    };
    let planned = |trains: Vec<Planned>| Document { plan: Plan { trains, ..Plan::default() }, ..on(Bad) };
    let trains = planned(vec![service(11, 200.0)]).scenario().unwrap().trains;
    let listed: Vec<_> =
        trains.iter().map(|train| format!("{} {}", train.service.number, train.depart.written())).collect();
    assert_eq!(listed, ["11 08:00", "13 08:20", "15 08:40"]);

    check_fixed(planned(vec![service(11, 200.0), service(15, 200.0)]), |found| {
        found == Finding::Train(1, ServiceFault::NumberTaken)
    });
    check_fixed(planned(vec![service(12, 200.0)]), |found| found == Finding::WrongParity(0));
    let mut calling = service(11, 700.0);
    calling.first.service.stops.push(B);
    let short = planned(vec![calling])
        .with(shift(Part::Signal(Site::Gate(B, Gate::Exit(StationTrack::LOOP, Direction::Up))), -200.0));
    check_fixed(short, |found| matches!(found, Finding::Train(0, ServiceFault::TooLong { station: B, .. })));
    assert_eq!(planned(vec![service(999_999, 200.0)]).findings(), [Finding::TooManyTrains(0)]);
}

#[test]
fn parity_renames_the_signals() {
    let turned = on(Bad).with(Edit::Line(LineField::Odd(Direction::Down)));
    let exit = Site::Gate(A, Gate::Exit(StationTrack::LOOP, Direction::Up));
    assert_eq!([exit, Site::Open(FIRST, 0)].map(|site| turned.line.signal_name(site)), ["S2/3", "22"]);
}
