//! Seeded nonsense for both readers of messages. `PROPTEST_CASES` sets how many rounds.

use super::*;
use crate::line::{Direction, StationId, Track};
use crate::sim::{Blank, Filled, NamedStep};
use crate::text::{Language, Phrasebook};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

fn runner(cases: u32) -> TestRunner {
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|cases| cases.parse().ok()).unwrap_or(cases);
    let config = Config { cases, failure_persistence: None, max_shrink_iters: 50, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}

/// Places in a message, each with what is put there in place of so many bytes.
fn damage() -> impl Strategy<Value = Vec<(Index, usize, Vec<u8>)>> {
    let words = ["", "0", "9", "-1", "99999999999", "nan", "III", "E", "[", "{", "\\\"", "\\n", "\\nline = 'x'\\n"];
    let filling =
        prop_oneof![4 => select(words.to_vec()).prop_map(Vec::from), 1 => prop::collection::vec(any::<u8>(), 0..6)];
    prop::collection::vec((any::<Index>(), 0..3usize, filling), 1..3)
}

fn damaged(message: &[u8], damage: &[(Index, usize, Vec<u8>)]) -> Vec<u8> {
    let mut bytes = message.to_vec();
    for (place, length, filling) in damage {
        let start = place.index(bytes.len() + 1);
        bytes.splice(start..(start + length).min(bytes.len()), filling.iter().copied());
    }
    bytes
}

#[test]
fn damaged_messages_are_read_or_refused_and_never_panic() {
    let mut class = Class::of_two(Mode::Free);
    let step = class.play_to(0, Formula::Ask);
    let written = Filled { formula: Formula::Ask, blanks: vec![Blank::Train(Some(1001)), Blank::Track(Track::I)] };
    let input = Input::Class(ClassInput::Act(class.seat(0), SeatAct::Step(step, Some(written))));
    let replica = class.hall.replica();
    let whole = Replica::whole(&replica.document, replica.timeline.past().to_vec(), replica.run().now());
    let act = News::Act(in_memory::write_act(&replica.document.line, replica.run().now(), &input));
    let (request, news) =
        (class.request(&input), [encoded(&whole), encoded(&act), encoded(&News::Roll(replica.roll.clone()))]);
    let (class, refused) = (std::cell::RefCell::new(class), std::cell::Cell::new([0, 0]));
    let survives = |(damage, which): (Vec<_>, Index)| {
        let mut class = class.borrow_mut();
        let id = class.pupils[0].id;
        let is_refused = class.hall.hear(id, &damaged(&request, &damage)).is_err();
        refused.update(|[yes, no]| [yes + u32::from(is_refused), no + u32::from(!is_refused)]);
        class.act(0, SeatAct::HangUp);
        if let Ok(news) = serde_json::from_slice(&damaged(&which.get(&news)[..], &damage)) {
            _ = Replica::of(&whole).unwrap().follow(&news);
        }
        Ok(())
    };
    runner(1500).run(&(damage(), any::<Index>()), survives).unwrap();
    assert!(refused.get().iter().all(|&count| count > 0));
    class.borrow_mut().assert_in_step();
}

/// A wording, stray steps, and whether the guide's steps get that wording.
type Turn = (Filled, Vec<NamedStep>, bool);

fn any_written() -> impl Strategy<Value = Filled> {
    let station = || (0..5u8).prop_map(|index| StationId(index.into()));
    let train = prop::option::of(select(vec![1001, 1099, 2002, 7])).prop_map(Blank::Train);
    let places =
        (station().prop_map(Blank::From), station().prop_map(Blank::To), (0..3u8).prop_map(|n| Blank::Track(Track(n))));
    (select(Formula::ALL.to_vec()), train, places, 1..9u8, any::<bool>()).prop_map(
        |(formula, train, (from, to, track), platform, flag)| Filled {
            formula,
            blanks: vec![train, from, to, track, Blank::Time(None), Blank::Contravia(flag), Blank::Platform(platform)],
        },
    )
}

fn any_step() -> impl Strategy<Value = NamedStep> {
    let station = || (0..5u8).prop_map(|index| StationId(index.into()));
    let (train, track) = (select(vec![1001, 1099, 2002, 7]), (0..3u8).prop_map(Track));
    (select(NamedStep::verbs()), train, station(), station(), track, 1..5u8, select(Direction::BOTH.to_vec())).prop_map(
        |(verb, train, station, to, track, platform, side)| NamedStep {
            verb,
            train: Some(train),
            station: Some(station),
            to: Some(to),
            stations: vec![station, to],
            track: Some(track),
            platform: Some(platform),
            side: Some(side),
            ..NamedStep::default()
        },
    )
}

#[test]
fn any_step_and_any_wording_leave_a_class_that_can_be_told_saved_and_reopened() {
    let turn = (any_written(), prop::collection::vec(any_step(), 40), any::<bool>());
    let survives = |(lesson, turns): (&str, Vec<Turn>)| {
        let mut class =
            Class { hall: hall(lesson, Setting { mode: Mode::Free, ..Setting::default() }), pupils: Vec::new() };
        ["A", "B", "C", "CTC", "1001", "2002"].into_iter().for_each(|seat| _ = class.admit(&hello(seat, Some(seat))));
        class.steer(Steering::Run(true));
        class.steer(Steering::Speed(300));
        for (written, steps, is_miswritten) in turns {
            (0..8).for_each(|_| class.hall.tick(0.25));
            for pupil in 0..class.pupils.len() {
                match next_act(class.run(), class.seat(pupil)) {
                    Some(SeatAct::Step(step, _)) => {
                        class.act(pupil, SeatAct::Step(step, is_miswritten.then(|| written.clone())))
                    }
                    act => act.and_then(|act| class.act(pupil, act)),
                };
            }
            for (step, pupil) in steps.into_iter().zip((0..class.pupils.len()).cycle()) {
                let request =
                    class.request(&Input::Class(ClassInput::Act(class.seat(pupil), SeatAct::Step(step, None))));
                _ = class.hall.hear(class.pupils[pupil].id, &request);
            }
        }
        class.steer(Steering::End);
        class.assert_in_step();
        Language::Es.debrief(&Phrasebook::default(), class.run());
        crate::files::report::run(class.run(), &Phrasebook::default(), Language::Es);
        prop_assert_eq!(class.reopened().present().codes(), class.run().codes());
        Ok(())
    };
    let lesson = select(vec!["bt-stations", "btv-stations", "bt-ctc"]);
    runner(24).run(&(lesson, prop::collection::vec(turn, 40)), survives).unwrap();
}
