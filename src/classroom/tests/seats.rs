//! Who may do what, and what the instructor can do about it.

use super::*;
use crate::line::{StationId, Stretch};
use crate::rules::Order;
use crate::sim::Control;

#[test]
fn every_lesson_is_worked_to_its_end_with_every_seat_taken_and_reopens_as_it_was() {
    let modes = Mode::ALL.into_iter().cycle();
    let cases = crate::files::bundled::cases().unwrap().into_iter().filter(|(path, _)| path.contains("lessons/"));
    let mut worked = 0;
    for ((path, document), mode) in cases.zip(modes) {
        let mut alone = Simulation::new(&document.scenario().unwrap(), crate::sim::Staffing::Automatic);
        alone.run_to_end();
        if !alone.have_all_arrived() || !alone.record().hazards.is_empty() {
            continue;
        }
        let names: Vec<_> = seats(&alone).into_iter().map(|seat| seat_name(&document.line, seat)).collect();
        let lesson = path.rsplit('/').next().unwrap().trim_end_matches(".toml");
        let start = hall(lesson, Setting::default());
        let names: Vec<_> =
            names.into_iter().filter(|name| seat_named(start.replica().run(), name).is_some()).collect();
        let setting = Setting { mode, unattended_seats: names.clone(), stands_in: false };
        let mut class = Class { hall: hall(lesson, setting), pupils: Vec::new() };
        for name in &names {
            class.admit(&Hello { is_automatic: true, ..hello(name, Some(name)) }).unwrap();
        }
        class.play_until(|_| false);
        class.hall.tick(0.0);
        let (run, record) = (class.run(), class.run().record());
        assert!(class.hall.replica().is_over() && run.have_all_arrived(), "{path}");
        assert!(record.hazards.is_empty() && record.mistakes.is_empty(), "{path}");
        assert!(record.class.as_ref().unwrap().trainees.iter().all(|each| run.marks_of(each).marks() == 100), "{path}");
        assert!(class.reopened().present().record() == record, "{path}");
        class.assert_in_step();
        worked += 1;
    }
    assert!(worked >= 28, "{worked}");
}

#[test]
fn an_act_for_anothers_seat_is_refused_and_changes_nothing() {
    let mut class = Class::of_two(Mode::Free);
    let step = SeatAct::Step(class.play_to(0, Formula::ProposeBt), None);
    let (before, alba) = (class.hall.replica().timeline.past().len(), class.seat(0));
    let stretch = Stretch::between(StationId(1), StationId(2));
    let usurpations = [
        Input::Class(ClassInput::Act(alba, step.clone())),
        Input::Class(ClassInput::Act(class.seat(1), step.clone())),
        Input::Class(ClassInput::Act(class.seat(1), SeatAct::Drive(Control::Take))),
        Input::Class(ClassInput::Seat(alba, Some("Luis".into()))),
        Input::Class(ClassInput::Close),
        Input::Order(Order::FailBlock { stretch, track: None }),
    ];
    for input in &usurpations {
        assert_eq!(class.send(1, input), Some(Denial::AnothersSeat), "{input:?}");
    }
    assert_eq!(class.hall.replica().timeline.past().len(), before);
    assert_eq!(class.act(0, step.clone()), None);
    assert_eq!(class.act(0, SeatAct::ReadBack(0)), Some(Denial::AnothersSeat));
    let SeatAct::Step(named, _) = step else { unreachable!() };
    assert_eq!(class.hall.steer(Steering::Give(Input::Step(named, None))), Err(Denial::AnothersSeat));
}

#[test]
fn nobody_acts_while_the_class_is_paused() {
    let mut class = Class::of_two(Mode::Guided);
    let step = SeatAct::Step(class.play_to(0, Formula::ProposeBt), None);
    class.steer(Steering::Run(false));
    let now = class.run().now();
    class.hall.tick(0.25);
    assert_eq!((class.act(0, step), class.run().now()), (Some(Denial::Paused), now));
}

#[test]
fn names_and_seats_are_one_to_a_trainee() {
    let mut class = Class::of_two(Mode::Guided);
    assert_eq!(class.admit(&hello(" ana ", None)), Err(Failure::NameTaken));
    assert_eq!(class.admit(&hello("Eva", Some("A"))), Err(Failure::SeatTaken));
    assert_eq!(class.admit(&hello("Eva", Some("Z"))), Err(Failure::SeatUnknown));
    for name in ["", "\u{202e}anA", "a\0b", &"x".repeat(41)] {
        assert_eq!(class.admit(&hello(name, None)), Err(Failure::BadName));
    }
    let admitted = (0..100).filter(|number| class.admit(&hello(&format!("Núñez {number}"), None)).is_ok()).count();
    assert_eq!(admitted + 2, roll::MOST_MEMBERS);
}

#[test]
fn the_seat_of_one_who_is_away_waits_until_the_instructor_gives_it_to_automatic_staff() {
    let mut class = Class::of_two(Mode::Guided);
    class.play_to(1, Formula::AgreeBt);
    let luis = class.pupils.pop().unwrap();
    class.hall.dismiss(luis.id);
    (0..400).for_each(|_| class.hall.tick(0.25));
    assert_eq!(class.run().codes(), "L4.10");
    class.steer(Steering::StandIn { name: "Luis".into(), is_wanted: true });
    class.play_to(0, Formula::Ask);
    assert!(class.run().codes().starts_with("L4.10 L4.11"));
    class.admit(&hello("LUIS", None)).unwrap();
    class.play_to(1, Formula::Grant);
    class.assert_in_step();
    assert_eq!(class.run().class().unwrap().trainees.len(), 2);
}

#[test]
fn a_seat_that_takes_nothing_is_dropped_and_holds_nobody_up() {
    let mut class = Class::of_two(Mode::Guided);
    let (outbox, _unread) = sync_channel(16);
    class.hall.admit(&hello("Eva", Some("E")), outbox).unwrap();
    class.play_until(|_| false);
    assert!(class.run().have_all_arrived() && !class.hall.replica().roll.member("Eva").unwrap().is_present);
}

#[test]
fn trainees_are_swapped_and_everyone_is_rewound() {
    let mut class = Class::of_two(Mode::Guided);
    class.play_to(1, Formula::Grant);
    class.steer(Steering::Move { name: "Ana".into(), seat: Some("B".into()) });
    class.steer(Steering::Mode(Mode::Free));
    assert_eq!([class.seat(0), class.seat(1)], [1, 0].map(|index| Role::Station(StationId(index))));
    class.steer(Steering::Rewind(class.run().class().unwrap().exchanges[1].placed));
    class.assert_in_step();
    assert_eq!((class.run().codes().as_str(), class.run().class().unwrap().mode), ("L4.10", Mode::Free));
    class.steer(Steering::Run(true));
    class.play_to(0, Formula::AgreeBt);
    class.steer(Steering::Rewind(Clock(0.0)));
    class.steer(Steering::Run(true));
    assert_eq!(class.run().codes(), "");
    class.play_until(|_| false);
    class.assert_in_step();
    let end = class.run().now();
    class.hall.tick(0.25);
    assert!(class.run().have_all_arrived() && class.run().now() == end);
}

#[test]
fn two_trainees_drive_at_once_and_each_answers_for_his_own_train() {
    let mut class = Class { hall: hall("bt-stations", Setting::default()), pupils: Vec::new() };
    class.admit(&hello("Eva", Some("1001"))).unwrap();
    class.admit(&hello("Iker", Some("2002"))).unwrap();
    class.steer(Steering::Run(true));
    class.play_until(|class| class.run().seen_from(Some(class.seat(0))).may_work(Control::Take));
    for control in [Control::Take, Control::Handle(crate::sim::Handle::Power)] {
        assert_eq!(class.act(0, SeatAct::Drive(control)), None);
    }
    class.play_until(|class| class.run().seen_from(Some(class.seat(1))).may_work(Control::Take));
    assert_eq!(class.act(1, SeatAct::Drive(Control::Take)), None);
    let handles = [0, 1].map(|pupil| class.run().seen_from(Some(class.seat(pupil))).handle());
    assert_eq!(handles, [crate::sim::Handle::Power, crate::sim::Handle::Brake].map(Some));
    class.steer(Steering::End);
    let marks: Vec<_> = class
        .run()
        .record()
        .class
        .iter()
        .flat_map(|each| &each.trainees)
        .map(|each| class.run().marks_of(each).marks())
        .collect();
    assert!(marks[0] < 100 && marks[1] == 100, "{marks:?}");
    class.assert_in_step();
}

#[test]
fn a_saved_class_survives_an_edit_of_its_line() {
    let mut class = Class::of_two(Mode::Guided);
    class.steer(Steering::Move { name: "Luis".into(), seat: Some("E".into()) });
    class.steer(Steering::End);
    let saved = class.hall.replica().saved();
    let deletion = crate::edit::Edit::Delete(vec![crate::line::Part::Station(StationId(4))]);
    let Ok((edited, _)) = saved.edited(&deletion) else { panic!("the station could not be deleted") };
    assert_eq!(edited.plan.past.len(), saved.plan.past.len() - 1);
    assert!(crate::files::to_toml(&edited).contains("Luis"));
}
