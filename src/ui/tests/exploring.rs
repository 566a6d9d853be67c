//! The explorer: searching, cancelling, replaying and sweeping.

use super::*;

impl User {
    /// Until the other thread has answered.
    fn await_answer(&mut self) -> &mut Self {
        while self.sees("situations so far") {
            std::thread::yield_now();
            self.window.step();
        }
        self.settle()
    }

    fn explores(lesson: &str) -> Self {
        let mut user = Self::new(Language::En);
        user.click(lesson).click("Explore").expect("BT is ordered");
        user
    }
}

#[test]
fn a_search_lists_single_failures_and_one_click_replays_each() {
    let mut user = User::explores("BT on single track");
    user.click("0").click("Search").await_answer().expect("No hazard between trains");
    user.click("1").expect("The question has changed").click("Sent without the grant").click("Search").await_answer();
    assert!(!user.expect("Single points of failure").sees("Head-on: Sent without the grant"));
    user.expect("Head-on: Early arrival notice")
        .expect("RCF 4.4.1.4")
        .window
        .query_all_by_label("Replay")
        .next()
        .unwrap()
        .click();
    user.settle().expect("One ordering of events").expect("Wrong step (RCF ");
    for _ in 0..80 {
        user.press(Key::Enter);
    }
    user.expect("Hazard: the clock has stopped").click("Go back to the first mistake").click("Take over from here");
    assert!(user.follow_guide_to("Established").run().record().mistakes.is_empty());
    user.click("Back to the findings").click("Bounds and assumptions").expect("Clock times are ignored");
}

#[test]
fn a_search_that_is_cancelled_says_that_it_is_incomplete() {
    let mut user = User::explores("BT under the CTC");
    user.click("3")
        .click("More")
        .settle()
        .window
        .get_by_role_and_label(Role::ComboBox, "Orderings left out")
        .scroll_to_me();
    user.settle().settle().choose("Orderings left out", "No reduction").click("Search").click("Cancel").await_answer();
    assert!(!user.expect("Incomplete: it was cancelled").sees("No hazard"));
}

#[test]
fn a_sweep_is_shown_and_saved_in_the_report() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report.html");
    let answer = path.clone();
    let mut user = User::with(Language::En, Store::in_folder(None), move || Picked::File(answer.clone()));
    user.click("BT past a closed AC station")
        .click("Explore")
        .click("Sweep ML and MC")
        .await_answer()
        .expect("Brezo closed");
    user.click("Save the report as HTML…").expect("Saved to");
    assert!(std::fs::read_to_string(path).unwrap().contains("Brezo closed"));
}

#[test]
fn orders_and_trains_given_in_a_run_are_explored() {
    let mut user = User::on_empty_line();
    user.click("Explore").expect("It needs at least one train").click("Simulate").click("Add a train…").click("Add");
    user.click("Track I, Alba – Brezo")
        .click("Fail the block")
        .click("Explore")
        .expect("The block fails: Alba – Brezo");
    user.expect("3001 · Alba → Encina")
        .click("Search")
        .await_answer()
        .expect("There is also a dead end")
        .expect("Send train 3001: The BA has failed");
}
