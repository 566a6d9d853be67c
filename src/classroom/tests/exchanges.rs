//! Telefonemas between trainees, well and badly written, and the marks that come of them.

use super::*;
use crate::rules::{Action, Dispatch, Party};
use crate::sim::{Blank, Ending, Filled, NamedStep};
use crate::text::{Language, Phrasebook};

fn written(step: &NamedStep, formula: Formula, blanks: &[Blank]) -> SeatAct {
    SeatAct::Step(step.clone(), Some(Filled { formula, blanks: blanks.to_vec() }))
}

impl Class {
    fn ringing(&self) -> usize {
        self.run().class().unwrap().ringing().next().unwrap().0
    }

    fn marks(&self) -> Vec<Vec<String>> {
        Language::En.class_marks(&Phrasebook::default(), self.run()).table.rows
    }
}

#[test]
fn a_telefonema_counts_only_once_it_is_read_back_and_is_then_in_both_books() {
    let mut class = Class::of_two(Mode::Guided);
    let step = SeatAct::Step(class.play_to(0, Formula::ProposeBt), None);
    assert_eq!((class.act(0, step.clone()), class.act(0, step.clone())), (None, Some(Denial::OnThePhone)));
    assert_eq!((class.act(0, SeatAct::HangUp), class.act(1, SeatAct::ReadBack(0))), (None, Some(Denial::Overtaken)));
    assert_eq!((class.act(0, step), class.run().codes().as_str()), (None, ""));
    assert_eq!((class.act(1, SeatAct::ReadBack(1)), class.run().codes().as_str()), (None, "L4.10"));
    let entries = |pupil| class.run().record().book(class.seat(pupil).party(class.run().world()).unwrap()).count();
    assert_eq!([0, 1].map(entries), [1, 1]);
}

#[test]
fn a_wrong_train_number_is_what_the_other_receives_to_challenge_or_to_fall_for() {
    let mut class = Class::of_two(Mode::Exam);
    let step = class.play_to(1, Formula::Arrival);
    let (wrong, entries) =
        (written(&step, Formula::Arrival, &[Blank::Train(Some(2002))]), class.run().record().messages.len());
    let other = class.run().world().train_numbered(2002);
    class.act(1, wrong.clone());
    let heard = class.pupils[0].replica.as_ref().unwrap().run().class().unwrap().call_to(class.seat(0)).unwrap().1;
    assert_eq!(heard.heard.0.train, other);
    class.act(0, SeatAct::Challenge(class.ringing()));
    assert_eq!(class.run().record().messages.len(), entries);
    class.act(1, wrong);
    class.act(0, SeatAct::ReadBack(class.ringing()));
    let entry = &class.run().record().messages[entries].telefonema;
    assert_eq!((entry.train, entry.from), (other, Party::Station(crate::line::StationId(1))));
    class.play_until(|_| false);
    class.steer(Steering::End);
    let marks = class.marks();
    assert_eq!([&marks[0][2], &marks[0][7], &marks[0][8], &marks[1][2], &marks[1][6]], ["100", "1", "1", "90", "2"]);
    let debrief = Language::En.debrief(&Phrasebook::default(), class.run());
    let items = debrief.sections.iter().flat_map(|section| &section.items);
    let told: Vec<_> =
        items.map(|item| item.details.iter().map(|(text, _)| text.as_str()).collect::<String>()).collect();
    let both_sides =
        ["«Llegó tren 2002", "should have said: «Llegó tren 1001", "Ana read it back", "book of Alba", "book of Brezo"];
    assert!(told.iter().any(|text| both_sides.iter().all(|part| text.contains(part))), "{told:?}");
    assert!(class.reopened().present().record() == class.run().record());
}

#[test]
fn a_class_reopens_from_its_journal_alone_with_the_same_books_and_marks() {
    let mut class = Class::of_two(Mode::Exam);
    let step = class.play_to(0, Formula::Ask);
    class.act(0, written(&step, Formula::Ask, &[Blank::Train(Some(1099))]));
    class.act(1, SeatAct::ReadBack(class.ringing()));
    class.play_until(|_| false);
    class.steer(Steering::End);
    let mut saved = class.hall.replica().saved();
    // As if another release's staff had taken a little longer over something.
    let journal = Arc::make_mut(saved.plan.journal.as_mut().unwrap());
    journal.steps.last_mut().unwrap().time.0 -= 0.001;
    let reopened =
        crate::sim::Timeline::reopen(&saved.scenario().unwrap(), &saved.plan.past, saved.plan.journal.as_ref());
    let books = |run| {
        Language::En.debrief(&Phrasebook::default(), run).books.into_iter().map(|book| book.rows).collect::<Vec<_>>()
    };
    assert_eq!(books(reopened.present()), books(class.run()));
    assert_eq!(Language::En.class_marks(&Phrasebook::default(), reopened.present()).table.rows, class.marks());
}

#[test]
fn a_telefonema_that_is_another_steps_has_that_steps_effect() {
    let mut class = Class::of_two(Mode::Free);
    let step = class.play_to(1, Formula::Grant);
    class.act(1, written(&step, Formula::Refuse, &[Blank::Train(Some(1001))]));
    class.act(0, SeatAct::ReadBack(class.ringing()));
    let record = class.run().record();
    assert!(matches!(record.deeds[record.messages.last().unwrap().deed].action, Action::Dispatch(_, Dispatch::Refuse)));
}

#[test]
fn a_broken_rule_is_refused_when_guided_and_otherwise_costs_only_whoever_broke_it() {
    for mode in Mode::ALL {
        let mut class = Class::of_two(mode);
        class.play_until(|class| class.run().codes() == "L4.10");
        let (run, world) = (class.run(), class.run().world());
        let choices = crate::guide::choices_at_station(world, crate::line::StationId(1)).into_iter();
        let early =
            choices.filter_map(|action| NamedStep::of(world, action)).find(|step| step.verb == "agree").unwrap();
        assert!(run.refusal(early.action(world).unwrap()).is_some());
        let answer = class.act(1, SeatAct::Step(early, None));
        if mode == Mode::Guided {
            assert_eq!(answer, Some(Denial::Overtaken));
            continue;
        }
        class.act(0, SeatAct::ReadBack(class.ringing()));
        assert!(matches!(class.run().class().unwrap().exchanges[1].ending, Some((_, Ending::ReadBack(1)))));
        class.steer(Steering::Move { name: "Ana".into(), seat: Some("B".into()) });
        let marks = class.marks();
        assert_eq!([&marks[0][2], &marks[1][2], &marks[1][5]], ["100", "75", "1"]);
    }
}

#[test]
fn a_name_stays_text_in_the_marks() {
    let mut class = Class::of_two(Mode::Guided);
    class.admit(&hello("=1+1 <b>\"", Some("C"))).unwrap();
    class.steer(Steering::End);
    let marks = Language::Es.class_marks(&Phrasebook::default(), class.reopened().present());
    let page = crate::files::marks::to_html(Language::Es, &class.hall.replica().document, &marks);
    assert!(page.contains("=1+1 &lt;b&gt;") && !page.contains("<b>"));
    assert!(String::from_utf8(crate::files::marks::to_csv(&marks).unwrap()).unwrap().contains("\n\"'=1+1 <b>\"\"\";"));
}
