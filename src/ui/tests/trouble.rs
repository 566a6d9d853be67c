//! Trains in trouble, brought about from the schematic and the editor.

use super::*;
use crate::rules::{HazardKind, Incident, Order};

/// The teaching line, with a train that has just left Alba; and the name of that train on the schematic.
fn with_a_train_out() -> (User, String) {
    let mut user = User::on_empty_line();
    user.click("Station Alba").click("Add a train").click("Add");
    while user.run().world().trains().first().is_none_or(|train| train.head.station().is_some()) {
        user.click("Skip to next event");
    }
    let name = format!("Train {}", user.run().world().number(user.run().world().trains()[0].id));
    (user, name)
}

impl User {
    fn click_train(&mut self, name: &str) -> &mut Self {
        self.window.get_by_role_and_label(Role::Button, name).click();
        self.settle()
    }

    /// Presses Enter, for whatever the guide offers.
    #[track_caller]
    fn go_on_until(&mut self, has_come: impl Fn(&Simulation) -> bool) -> &mut Self {
        for _ in 0..100 {
            if has_come(self.run()) {
                return self;
            }
            self.press(Key::Enter);
        }
        panic!("it never came, after {}", self.run().codes());
    }
}

#[test]
fn a_train_is_failed_and_fetched() {
    let (mut user, train) = with_a_train_out();
    user.click_train(&train).click("Incidents").click("Fail the train").follow_guide_to("A train needs help");
    user.go_on_until(|run| run.codes().contains("L3.35")).follow_guide_to("of the rescue couples up");
    user.go_on_until(Simulation::is_over);
    assert!(user.run().codes().contains("L3.35") && user.run().have_all_arrived(), "{}", user.run().codes());
}

#[test]
fn a_train_is_stopped_by_radio_and_set_back() {
    let (mut user, train) = with_a_train_out();
    user.click_train(&train)
        .click("by radio to make an emergency stop")
        .click_train(&train)
        .click("Incidents")
        .click("Order a retroceso");
    user.go_on_until(Simulation::is_over);
    assert!(user.run().codes().contains("L3.25") && user.run().have_all_arrived(), "{}", user.run().codes());
}

#[test]
fn a_track_is_obstructed_and_cleared_and_a_station_shunts() {
    let mut user = User::on_empty_line();
    user.click("Track I, Alba").click("Incidents").click("Obstruct the track");
    assert_eq!(user.run().world().dangers().count(), 1);
    user.click("Clear the obstruction").click("Station Alba").click("Shunts").click("Shunt beyond the protected zone");
    assert!(user.run().world().troubles().obstructions.is_empty());
    user.expect("Shunt at Alba").go_on_until(|run| run.world().dangers().count() == 1).go_on_until(Simulation::is_over);
}

#[test]
fn a_mistake_played_in_free_mode_is_kept_as_a_reconstruction() {
    let (mut user, train) = with_a_train_out();
    user.click("Class").click("Keep the mistakes as a reconstruction").expect("nothing to reconstruct");
    user.choose("Mode", "Free")
        .click("Station Brezo")
        .click("Make a mistake")
        .click("left unsecured at Brezo, and roll out along track I");
    assert!(user.sees(&train) && !user.run().record().mistakes.is_empty());
    user.click("Class").click("Keep the mistakes as a reconstruction");
    let plan = &user.document().plan;
    assert_eq!((plan.mistakes.len(), plan.mistakes[0].1.verb, plan.trains.len()), (1, "leave-unsecured", 1));
    assert!(plan.description.en.contains("to the same end"));
}

#[test]
fn an_incident_and_a_mistake_with_a_cue_are_written_in_the_editor() {
    let mut user = User::on_empty_line();
    user.click("Edit").click("Trains (0)").click(&say!(Language::En, "add-one-train"));
    user.click("Faults and orders (0)")
        .click("+ Fault or order")
        .choose("What happens", "Obstruct the track")
        .enter("km", "4,2");
    let Order::Incident(Incident::Obstruction { at, .. }) = user.document().plan.events[0].1 else {
        panic!("no obstruction")
    };
    assert_eq!(at.0, 4200);
    user.choose("What happens", "Fail the train").click("Mistakes (0)").click("Add a mistake");
    user.choose("Mistake", "Too fast, on sight or over points")
        .enter("km/h", "90")
        .choose("Cue", "When 1001 passes")
        .enter("km", "2");
    let step = &user.document().plan.mistakes[0].1;
    assert_eq!(
        (step.verb, step.speed.map(|speed| speed.0), step.cue.map(|cue| (cue.train, cue.km.0))),
        ("hurry", Some(90), Some((1001, 2000)))
    );
}

#[test]
fn a_reconstruction_tells_how_its_hazard_would_end() {
    let mut user =
        User::with(Language::En, Store::in_folder(None), || Picked::File(bundled("lessons/ciaf-12-2019.toml")));
    user.click("Open…")
        .click("As it went wrong")
        .follow_guide_to("Hazard: the clock has stopped")
        .expect("at a closing speed of");
    assert_eq!(user.run().record().final_hazard().unwrap().hazard.kind, HazardKind::HeadOn);
}

#[test]
fn an_exam_is_set_with_an_incident() {
    let mut user = User::on_empty_line();
    user.click("Class").click("New exam on this line…").click("With an incident").click("Start the exam");
    assert!(user.document().plan.events.iter().any(|(_, order)| matches!(order, Order::Incident(_))));
    assert!(!user.click("Events").sees("A failure that will stop it"));
}
