//! A user at the controls: what is marked, what is not, and that his run can be saved.

use super::*;
use crate::line::BlockSystem::*;
use crate::line::samples::*;
use crate::line::{Crossing, Km, Speed, braking};
use crate::rules::{Action, Dispatch, Fault, Rule, Treatment, driver};
use Handle::*;

/// The driver of the last train.
struct Driver {
    timeline: Timeline,
    train: TrainId,
}

impl Driver {
    /// He takes the controls once the train's head is past that many metres.
    fn taking_over(scenario: &Scenario, mode: Mode, at: f64) -> Self {
        let (timeline, _) = Timeline::replay(scenario, &[]);
        let mut driver = Self { timeline, train: TrainId(scenario.trains.len() as u32 - 1) };
        let role = Role::Driver(scenario.trains[driver.train.index()].service.number);
        driver.timeline.take(Input::Participation(Participation { role, mode, ..Participation::default() }));
        driver.until(|driver| driver.run().motion(driver.train).is_some_and(|(head, _)| head.0 >= at));
        assert!(driver.timeline.take(Input::Drive(Control::Take)));
        driver
    }

    fn run(&self) -> &Simulation {
        self.timeline.present()
    }

    /// In metres and km/h.
    fn motion(&self) -> (f64, f64) {
        self.run().motion(self.train).map(|(head, speed)| (head.0, speed)).unwrap()
    }

    #[track_caller]
    fn until(&mut self, has_come: impl Fn(&Self) -> bool) -> &mut Self {
        let limit = self.run().now().after(7200.0);
        while !has_come(self) {
            assert!(self.run().now() < limit && !self.run().is_halted(), "never, with {:?}", self.broken());
            self.wait(0.25);
        }
        self
    }

    fn wait(&mut self, seconds: f64) -> &mut Self {
        self.timeline.run_until(self.run().now().after(seconds), |_| false);
        self
    }

    #[track_caller]
    fn set(&mut self, handle: Handle) -> &mut Self {
        if self.run().has_news_for_the_driver() {
            self.timeline.take(Input::Drive(Control::Acknowledge));
        }
        assert!(self.timeline.take(Input::Drive(Control::Handle(handle))));
        self
    }

    #[track_caller]
    fn up_to(&mut self, speed: f64) -> &mut Self {
        self.set(Power).until(|driver| driver.motion().1 >= speed).set(Coast)
    }

    #[track_caller]
    fn past(&mut self, at: f64) -> &mut Self {
        self.until(|driver| driver.motion().0 > at)
    }

    #[track_caller]
    fn stop_short_of(&mut self, at: f64) -> &mut Self {
        let braking = |speed: f64| (speed / 3.6).powi(2) / (2.0 * braking::DECELERATION);
        self.until(|driver| driver.motion().0 + braking(driver.motion().1) > at - 20.0);
        self.set(Brake).until(|driver| driver.motion().1 == 0.0).wait(1.0)
    }

    /// Where the train would have to stop, as things are.
    fn end_of_authority(&self) -> f64 {
        let world = self.run().world();
        let train = world.train(self.train).unwrap();
        let last = driver::ahead(world, train).take_while(|ahead| ahead.may_enter).last();
        world.layout.end_of(last.map_or(train.head, |ahead| ahead.place), train.heading).0
    }

    fn broken(&self) -> Vec<Rule> {
        self.run().record().mistakes.iter().flat_map(|mistake| &mistake.breaches).map(|breach| breach.rule).collect()
    }

    fn has_order_to_go_from(&self, station: StationId) -> bool {
        let is_order =
            |action| matches!(action, Action::Dispatch(departure, Dispatch::Go) if departure.from == station);
        self.run().record().deeds.iter().any(|deed| is_order(deed.action))
    }
}

fn over_points_under_bt() -> Scenario {
    scenario(with_points(line(Bau, false), 5.3), &[train(1, A, B, "08:10")], &bt(AB))
}

/// B's entry signal stays at stop, so the first train stands there and the second comes to a signal with the letter P.
fn behind_a_standing_train() -> Scenario {
    let ctc = Order::Fault { fault: Fault::Ctc, present: true, stretch: BC, track: None };
    scenario(line(Bad, true), &[train(1, A, B, "08:00"), train(3, A, B, "08:10")], &[("08:02", ctc)])
}

#[test]
fn checked_points_are_taken_from_a_stand_at_10_and_only_until_the_tail_is_clear() {
    let stopped = || {
        let mut driver = Driver::taking_over(&over_points_under_bt(), Mode::Guided, 2000.0);
        driver.stop_short_of(5295.0);
        driver
    };
    assert_eq!(stopped().up_to(9.0).past(5560.0).up_to(100.0).broken(), []);
    assert_eq!(stopped().up_to(20.0).past(5400.0).broken(), [Rule::CheckedPointsSpeed]);
    let mut heedless = Driver::taking_over(&over_points_under_bt(), Mode::Guided, 2000.0);
    assert_eq!(heedless.past(5400.0).broken(), [Rule::BtProtection]);
}

#[test]
fn passing_a_signal_that_counts_is_marked_and_giving_the_controls_back_does_not_undo_it() {
    let ctc = Order::Fault { fault: Fault::Ctc, present: true, stretch: BC, track: None };
    let scenario = scenario(line(Bad, true), &[train(1, A, C, "08:00")], &[("08:01", ctc)]);
    let mut driver = Driver::taking_over(&scenario, Mode::Exam, 3000.0);
    assert!(driver.run().may_work(Control::Release));
    let entry = driver.end_of_authority();
    assert!(!driver.past(entry - 100.0).run().may_work(Control::Release));
    assert_eq!(driver.past(entry + 10.0).broken(), [Rule::StopAtSignal]);
    assert_eq!(driver.run().record().exam.as_ref().unwrap().marks(), 75);
}

#[test]
fn a_signal_with_the_letter_p_is_passed_after_three_minutes_and_then_at_40() {
    let having_waited = |seconds| {
        let mut driver = Driver::taking_over(&behind_a_standing_train(), Mode::Guided, 1500.0);
        let signal = driver.end_of_authority();
        driver.stop_short_of(signal).wait(seconds).set(Power);
        driver.until(|driver| driver.motion().0 > signal + 20.0 || driver.run().is_halted());
        driver
    };
    assert_eq!(having_waited(60.0).broken(), [Rule::PassPermissiveSignal]);
    let mut patient = having_waited(180.0);
    assert_eq!(patient.up_to(39.0).wait(20.0).broken(), []);
    assert_eq!(patient.up_to(47.0).broken(), [Rule::OnSightSpeed]);
}

#[test]
fn an_unprotected_crossing_and_a_booked_stop_are_stopped_at() {
    let mut crossed = line(Blau, false);
    crossed.crossings.push(Crossing { km: Km(6.0), protected: false });
    let crossed = scenario(crossed, &[train(1, A, B, "08:00")], &[]);
    let driver = || Driver::taking_over(&crossed, Mode::Guided, 2000.0);
    assert_eq!(driver().past(6100.0).broken(), [Rule::StopAtCrossing]);
    assert_eq!(driver().stop_short_of(6000.0).up_to(60.0).past(6100.0).broken(), []);

    let mut calling = train(1, A, C, "08:00");
    calling.service.stops = vec![B];
    let mut driver = Driver::taking_over(&scenario(line(Bad, false), &[calling], &[]), Mode::Guided, 600.0);
    assert!(driver.past(10_380.0).broken().contains(&Rule::BookedStop));
}

#[test]
fn asfa_stops_a_driver_who_runs_past_a_signal_at_stop_whatever_he_does_with_the_handle() {
    let mut calling = train(1, A, C, "08:00");
    calling.service.stops = vec![B];
    let mut driver = Driver::taking_over(&scenario(line(Bad, false), &[calling], &[]), Mode::Guided, 600.0);
    let (_, speed) = driver.past(10_375.0).motion();
    let (stood_at, _) = driver.set(Power).until(|driver| driver.motion().1 == 0.0).motion();
    assert!((stood_at - 10_375.0 - (speed / 3.6).powi(2) / 2.0).abs() < 6.0, "{stood_at} from {speed}");
    assert_eq!(
        driver.run().users_steps().collect::<Vec<_>>(),
        [crate::rules::Action::Stop(driver.train, crate::rules::Stopping::ReportOverrun)]
    );
}

#[test]
fn waiting_at_a_nonexistent_exit_for_the_order_to_go_is_no_mistake() {
    let mut calling = train(1, A, C, "08:10");
    calling.service.stops = vec![B];
    let mut driver = Driver::taking_over(&scenario(line(Bau, false), &[calling], &bt(AC)), Mode::Guided, 9800.0);
    let exit = driver.run().world().line().signal_positions(B, crate::line::Direction::Up)[0];
    driver.stop_short_of(exit.0).until(|driver| driver.has_order_to_go_from(B)).wait(60.0);
    let world = driver.run().world();
    let duty = driver::ahead(world, world.train(driver.train).unwrap()).next().unwrap().duty.unwrap();
    assert_eq!((duty.treatment, driver.broken()), (Treatment::Nonexistent, Vec::new()));
}

#[test]
fn only_in_bab_is_a_start_from_a_main_track_held_to_30() {
    for (block, ahead) in [(Bad, None), (Bab, Some(Speed(30)))] {
        let scenario = scenario(line(block, true), &[train(1, A, B, "08:00")], &[]);
        let mut driver = Driver::taking_over(&scenario, Mode::Guided, 0.0);
        driver.until(|driver| driver.run().is_standing_needlessly());
        assert_eq!(driver.run().limit_ahead(driver.train).map(|(speed, _)| speed), ahead);
        assert_eq!(driver.up_to(60.0).broken(), Vec::from_iter(ahead.map(|_| Rule::PointsSpeed)));
    }
}

#[test]
fn a_signal_that_only_checks_points_may_be_ticked_as_nonexistent_or_not() {
    for ticks_it in [false, true] {
        let mut driver = Driver::taking_over(&over_points_under_bt(), Mode::Exam, 0.0);
        let signals = driver.until(|driver| driver.run().question().is_some()).run().question().unwrap().signals;
        assert!(signals.iter().any(|(duty, _)| duty.treatment == Treatment::CheckOnly));
        let is_ticked =
            |treatment| treatment == Treatment::Nonexistent || (ticks_it && treatment == Treatment::CheckOnly);
        let ticked = (1..).zip(signals).filter(|(_, (duty, _))| is_ticked(duty.treatment)).map(|(number, _)| number);
        assert!(driver.timeline.take(Input::Mark(ticked.collect())));
        assert_eq!(driver.run().record().exam.as_ref().unwrap().slips, []);
    }
}

#[test]
fn a_driven_run_is_saved_with_its_mistakes_and_can_be_rewound_and_driven_on() {
    let scenario = over_points_under_bt();
    let mut driver = Driver::taking_over(&scenario, Mode::Free, 2000.0);
    driver.up_to(130.0).stop_short_of(5295.0);
    let (stood_at, stood) = (driver.run().now(), driver.motion());
    driver.up_to(20.0).past(6000.0);
    assert_eq!(driver.broken(), [Rule::BtSpeed, Rule::CheckedPointsSpeed]);

    let saved = super::rewinding::document(&scenario, Vec::new()).with_past(driver.timeline.saved(&[Input::Pause]));
    let plan = crate::files::tests::reread(&saved).plan;
    let journal = plan.journal.as_ref();
    for timeline in
        [Timeline::reopen(&scenario, &plan.past, journal), Timeline::following(&scenario, &plan.past, journal.unwrap())]
    {
        let mut later = Driver { timeline, train: driver.train };
        super::rewinding::check_same_past(driver.run(), later.run()).unwrap();
        assert_eq!((later.run().handle(), &later.run().record().differences[..]), (Some(Coast), &[][..]));
        assert_eq!(later.up_to(60.0).broken(), driver.broken());
        later.timeline.seek(stood_at);
        assert!((later.motion().0 - stood.0).abs() < 1e-3 && later.run().handle() == Some(Brake));
        assert_eq!(later.up_to(9.0).past(5560.0).broken(), [Rule::BtSpeed]);
    }
}

#[test]
fn an_exam_is_unfinished_until_the_train_that_the_user_drives_is_in() {
    let marks = |drives_in: bool| {
        let mut driver =
            Driver::taking_over(&scenario(line(Bad, false), &[train(1, A, B, "08:00")], &[]), Mode::Exam, 2000.0);
        match drives_in {
            true => driver
                .stop_short_of(9000.0)
                .up_to(25.0)
                .until(|driver| driver.run().record().journeys[0].arrived.is_some()),
            false => driver.stop_short_of(5000.0),
        };
        driver
            .timeline
            .take(Input::Participation(Participation { mode: Mode::Guided, ..driver.run().participation() }));
        driver.run().record().exam.as_ref().unwrap().marks()
    };
    assert_eq!((marks(true), marks(false)), (100, 50));
}
