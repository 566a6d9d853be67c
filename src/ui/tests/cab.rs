//! The drawer, the cab, driving by hand and the signal drill.

use super::*;
use crate::rules::{Rule, Treatment};
use egui_kittest::kittest::by;

impl User {
    fn drives(lesson: &str, train: u32, mode: &str) -> Self {
        let mut user = Self::new(Language::En);
        user.click(lesson).choose("Your role", &format!("Driver of {train}")).choose("Mode", mode);
        for _ in 0..40 {
            if !user.sees("View from the cab") {
                user.press(Key::Enter);
            }
        }
        user.click("Drive").press(Key::Period).press(Key::Space);
        user
    }

    /// With the clock running.
    #[track_caller]
    fn waits_until(&mut self, has_come: impl Fn(&Self) -> bool) -> &mut Self {
        for _ in 0..4000 {
            if has_come(self) {
                return self;
            }
            if !self.window.state().in_hand().1.unwrap().is_running() {
                self.window.key_press(Key::Space);
            }
            self.window.step();
        }
        panic!("it never came, by {}, after {} and {:?}", self.run().now(), self.run().codes(), self.broken());
    }

    fn own_motion(&self) -> Option<(f64, f64)> {
        let crate::sim::Role::Driver(number) = self.run().participation().role else { return None };
        self.run().motion(self.run().world().train_numbered(number)?).map(|(head, speed)| (head.0, speed))
    }

    fn speed(&self) -> f64 {
        self.own_motion().unwrap().1
    }

    fn has_order_to_go(&self) -> bool {
        use crate::rules::{Action, Dispatch};
        self.run().record().deeds.iter().any(|deed| matches!(deed.action, Action::Dispatch(_, Dispatch::Go)))
    }

    fn starts(&mut self) -> &mut Self {
        self.waits_until(Self::has_order_to_go).settle().press(Key::W);
        assert_eq!(self.speed(), 0.0, "it started with the order to go unacknowledged");
        self.expect("waits for you to acknowledge").click("Acknowledge (E)").click("Power (W)")
    }

    /// As fast as is allowed over the points, until they are behind.
    fn leaves_the_station(&mut self) -> &mut Self {
        self.starts().waits_until(|user| user.speed() > 22.0).click("Hold (S)");
        self.waits_until(|user| user.is_on_the_line() && user.sees("max 120")).press(Key::W)
    }

    fn is_on_the_line(&self) -> bool {
        let trains = self.run().world().trains();
        trains.iter().any(|train| matches!(train.head, crate::line::Place::OpenLine { .. }) && self.is_own(train.id))
    }

    fn is_own(&self, train: crate::rules::TrainId) -> bool {
        self.run().participation().role == crate::sim::Role::Driver(self.run().world().service(train).number)
    }

    fn broken(&self) -> Vec<Rule> {
        self.run().record().mistakes.iter().flat_map(|mistake| &mistake.breaches).map(|breach| breach.rule).collect()
    }
}

#[test]
fn a_train_is_driven_past_nonexistent_signals_under_bt_and_btv_with_no_mistake() {
    for (lesson, train) in [("BT between stations", 1001), ("BTV between stations", 2002)] {
        let mut user = User::drives(lesson, train, "Guided");
        let (start, _) = user.own_motion().unwrap();
        user.leaves_the_station().waits_until(|user| user.speed() > 95.0).click("Hold (S)");
        user.waits_until(|user| (user.own_motion().unwrap().0 - start).abs() > 6000.0);
        assert!((95.0..=120.0).contains(&user.speed()), "{lesson}");
        user.click("Let it drive").waits_until(|user| user.run().codes().contains("L4.8"));
        assert_eq!(user.broken(), [], "{lesson}");
    }
}

#[test]
fn exceeding_the_speed_of_a_notice_is_explained_at_once() {
    for (lesson, train, rule) in
        [("BT between stations", 1001, Rule::BtSpeed), ("BTV between stations", 2002, Rule::ContraviaSpeed)]
    {
        let mut user = User::drives(lesson, train, "Guided");
        user.leaves_the_station()
            .waits_until(|user| !user.broken().is_empty())
            .settle()
            .expect("exceeds the maximum speed");
        assert_eq!(user.broken(), [rule]);
        assert!((124.0..127.0).contains(&user.speed()));
    }
}

#[test]
fn starting_with_no_order_to_go_is_a_mistake() {
    let mut user = User::drives("BT between stations", 1001, "Guided");
    assert!(!user.has_order_to_go());
    user.press(Key::E).press(Key::W);
    user.waits_until(|user| !user.broken().is_empty()).settle().expect("runs past where the train was to stop");
}

#[test]
fn stopping_at_a_nonexistent_signal_is_a_mistake() {
    let mut user = User::drives("BT between stations", 1001, "Guided");
    user.leaves_the_station().waits_until(|user| user.speed() > 40.0).press(Key::S);
    user.waits_until(|user| user.sees("23 (") && ["· 230 m", "· 220 m"].iter().any(|near| user.sees(near)));
    user.press(Key::X).waits_until(|user| user.speed() == 0.0).settle().expect("stops at a nonexistent signal");
}

#[test]
fn the_marks_are_turned_off_and_on_in_the_cab_and_the_schematic_alike() {
    let mut user = User::new(Language::En);
    user.click("BTV between stations")
        .follow_guide_to("Nonexistent")
        .expect("View from the cab of 2002")
        .expect("nonexistent for 2002");
    user.click("Marks");
    assert!(!user.sees("Nonexistent") && !user.sees("nonexistent for 2002"));
    user.press(Key::M).expect("Nonexistent");
}

#[test]
fn the_drawer_is_resized_paired_hidden_and_remembered() {
    let folder = tempfile::tempdir().unwrap();
    let open = || {
        let mut user = User::with(Language::En, Store::in_folder(Some(folder.path().into())), || Picked::Nothing);
        user.window.set_size([1920.0, 1080.0].into());
        user.settle().click("BT between stations");
        user
    };
    let mut user = open();
    let edge = user.centre_of("Height of the drawer");
    user.drag(edge, edge - eframe::egui::vec2(0.0, 100.0)).click("Events");
    assert!(!user.sees("View from the cab"));
    user.click("Beside the cab").expect("View from the cab").click("Hide");
    let mut later = open();
    assert!(!later.sees("View from the cab"));
    later.press(Key::H).expect("View from the cab");
    assert!((later.centre_of("Height of the drawer").y - (edge.y - 100.0)).abs() < 3.0);
}

#[test]
fn the_drill_marks_each_answer_and_goes_round() {
    let mut user = User::new(Language::En);
    user.click("Class").click("Signal drill…");
    let seed = user.window.state().drill_seed().unwrap();
    for number in 0..10 {
        let is_nonexistent =
            crate::sim::drill::question(seed + number).unwrap().duty.treatment == Treatment::Nonexistent;
        user.expect(&format!("Question {} of 10", number + 1)).click("It is nonexistent (2)");
        user.expect(if is_nonexistent { "Right." } else { "Wrong." }).press(Key::Enter);
    }
    user.expect("Question 1 of 10 · 0 right");
}

#[test]
fn in_an_exam_a_driving_mistake_is_told_only_with_the_marks() {
    let mut user = User::drives("BT between stations", 1001, "Exam");
    user.press(Key::E).press(Key::W).waits_until(|user| !user.broken().is_empty()).settle();
    assert!(!user.sees("runs past"));
    user.click("Hand in").click("Hand in and see the marks").expect("Not passed").expect("runs past");
}

#[test]
fn the_cab_goes_back_with_the_timeline() {
    let mut user = User::drives("BT between stations", 1001, "Guided");
    user.leaves_the_station().waits_until(|user| user.speed() > 60.0).press(Key::Space);
    let has_exit_ahead = |user: &User| user.window.query_all(by().role(Role::Link).label_contains("S1/1")).count() > 0;
    assert!(!has_exit_ahead(&user));
    for _ in 0..4 {
        user.press(Key::PageUp);
    }
    assert!(has_exit_ahead(user.expect("View from the cab of 1001")) && user.speed() == 0.0);
}

#[test]
fn enter_never_skips_a_train_that_the_user_is_driving() {
    let mut user = User::drives("BT between stations", 1001, "Guided");
    user.leaves_the_station().waits_until(|user| user.speed() > 60.0).press(Key::Space);
    let before = user.run().now();
    assert!(user.press(Key::Enter).run().now().0 < before.0 + 30.0);
}
