//! The review: findings, a card, capacity, staffing, a comparison and the dossier.

use super::*;

impl User {
    pub(super) fn await_review(&mut self) -> &mut Self {
        while self.settle().sees("Working it out") {
            std::thread::yield_now();
        }
        // The answer may have come in the last frame, with a dialog that takes two to appear.
        self.settle()
    }

    /// Each file that is asked for is the next of those.
    fn reviews(files: Vec<PathBuf>) -> Self {
        let files = std::cell::RefCell::new(files.into_iter());
        let mut user =
            Self::with(Language::En, Store::in_folder(None), move || Picked::File(files.borrow_mut().next().unwrap()));
        user.click("Open…").click("Review").await_review();
        user
    }

    fn set_number(&mut self, field: &str, text: &str) -> &mut Self {
        self.window.get_by_role_and_label(Role::SpinButton, field).focus();
        self.settle().command(Key::A).send(Event::Text(text.into())).press(Key::Enter).await_review()
    }
}

#[test]
fn a_finding_leads_to_its_element_and_its_rule() {
    let mut user = User::reviews(vec![bundled("lessons/no-exit-signal.toml")]);
    user.expect("Warning · Departures with no exit signal (1)").click("Trains may leave track 3 of Alba");
    user.click("RCF 4.2.1.3.2 a").expect("Search").press(Key::Escape).click("Show in the editor");
    let editor = user.window.state().in_hand().0.unwrap();
    assert!(matches!(editor.selection[..], [crate::line::Part::Signal(_)]));
}

#[test]
fn a_click_on_a_section_gives_its_card_for_any_failure() {
    let mut user = User::reviews(vec![bundled("alba-encina.toml")]);
    user.click("Track I, Alba – Brezo")
        .await_review()
        .expect("BT on tracks I and II")
        .expect("In charge: RC of Alba and RC of Brezo");
    user.choose("What fails", "Track II is closed")
        .await_review()
        .expect("BTV on track I")
        .expect("Circulará a contravía entre Brezo y Alba");
    user.choose("From", "Cerro").await_review().expect("Cantons: Brezo – Cerro");
}

#[test]
fn capacity_and_staffing_follow_the_settings() {
    let mut user = User::reviews(vec![bundled("120-medina-salamanca.toml")]);
    let bottleneck = |user: &User| user.window.get_by_label_contains("BT under the CTC: the bottleneck").value();
    let before = bottleneck(user.click("Capacity").await_review());
    assert_ne!(before, bottleneck(user.set_number("A telefonema, s", "120")));
    user.click("Staffing").await_review().expect(", staff ").set_number("RCs available", "1").expect("gain nothing");
}

#[test]
fn an_edit_is_compared_with_the_line_before_it_and_with_a_file() {
    let mut user = User::reviews(vec![bundled("alba-encina.toml"), bundled("alba-encina.toml"), bundled("README.md")]);
    user.click("Compare").click("Compare with a file…").await_review().expect("The two lines are the same");
    user.click("Edit line")
        .click("Station Brezo")
        .enter("Km", "12")
        .click("Review")
        .await_review()
        .expect("Before: alba-encina.toml");
    user.click("Compare with the line before my changes")
        .await_review()
        .expect("Before: the line before")
        .expect("12.0");
    user.click("Compare with a file…").expect("README.md").click("Close").expect("What changed");
}

#[test]
fn the_dossier_is_saved_and_a_failure_to_is_told() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("dossier.html");
    let mut user = User::reviews(vec![bundled("alba-encina.toml"), path.clone(), path.join("inside.html")]);
    user.click("With a card for every section").click("Save the dossier").await_review().expect("Saved to");
    assert_eq!(std::fs::read_to_string(path).unwrap().matches("<article").count(), 15);
    user.click("Save the dossier").await_review().expect("inside.html");
}

#[test]
fn block_systems_are_set_side_by_side() {
    let mut user = User::reviews(vec![bundled("lessons/radio.toml")]);
    user.click("Block systems").await_review().expect("more than 2").expect("Early arrival notice");
    user.choose("System 1", "time · by interval; not in the RCF").await_review().expect("no mistake");
}

#[test]
fn the_heat_map_gives_the_cost_of_each_failure_and_of_its_staffing() {
    let mut user = User::reviews(vec![bundled("lessons/bt-stations.toml")]);
    user.click("Delays").await_review().expect("a failure of 120 min").expect("Against sending nobody");
    assert!(user.sees("A telefonema, s") && !user.sees("Fastest train") && !user.sees("Do not rely"));
    user.set_number("The failure lasts, min", "30").expect("a failure of 30 min");
    let lead = "The block fails on Alba – Brezo from 08:00 to 08:30";
    user.click(lead).await_review();
    assert_eq!(user.window.query_all_by_label_contains(lead).count(), 2);
}

#[test]
fn with_no_trains_the_delays_say_where_to_get_some() {
    User::reviews(vec![bundled("alba-encina.toml")]).click("Delays").await_review().expect("Delays need trains");
}
