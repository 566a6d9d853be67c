//! Giving a train its times in the editor, and seeing how late it runs.

use super::*;

#[test]
fn a_time_that_is_typed_is_kept_to_and_its_delay_is_debriefed() {
    let mut user = User::on_empty_line();
    user.click("Edit line").click("Trains (0)").click("+ Train").enter("Number", "00371");
    user.click("Stops").enter("Departure · Brezo", "8.40").enter("Arrival · Encina", "8:41").click("Track · Brezo");
    let train = &user.document().plan.trains[0].first;
    let times: Vec<_> = train.planned_times().map(|(_, time)| time.written()).collect();
    assert_eq!(
        (times, train.service.name(), train.service.berths.len()),
        (["08:05", "08:40", "08:41"].map(String::from).into(), "00371".into(), 1)
    );
    user.press(Key::Escape).click("Simulate");
    while user.run().has_future() {
        user.press(Key::Enter);
    }
    let minutes = user.run().delay(crate::rules::TrainId(0)).unwrap() / 60;
    user.click("Debrief")
        .expect(&format!("Train 00371 (Alba – Encina) ended {minutes} min late"))
        .expect("Dotted: the timetable");
}

#[test]
fn the_debrief_of_a_long_single_line_draws_the_train_and_its_signals() {
    let folder = tempfile::tempdir().unwrap();
    let (path, line) = (folder.path().join("day.toml"), std::fs::read_to_string(bundled("120-medina-salamanca.toml")));
    let train = "\n[[train]]\nnumber = 372\nfrom = \"SAL\"\nto = \"MED\"\ndepart = \"08:00\"\n";
    std::fs::write(&path, line.unwrap() + train).unwrap();
    let mut user = User::with(Language::En, Store::in_folder(None), move || Picked::File(path.clone()));
    user.click("Open…");
    while user.run().has_future() {
        user.press(Key::Enter);
    }
    user.click("Debrief").settle().settle().expect("Station Salamanca").expect("Signal ");
    assert!(user.window.query_by_label(&say!(Language::En, "task-run", train = "372")).is_some());
}
