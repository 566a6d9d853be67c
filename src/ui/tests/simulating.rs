//! The clock, the schematic and the panels.

use super::*;
use crate::line::{Control, Direction, StationId};
use crate::rules::TrainId;

#[test]
fn the_clock_runs_pauses_and_skips() {
    let mut user = User::new(Language::En);
    let start = user.click("Alba – Encina").run().now();
    assert_eq!(user.settle().run().now(), start);
    assert!(user.click("Play").run().now() > start);
    let paused = user.click("Pause").run().now();
    assert_eq!(user.settle().run().now(), paused);
    assert!(user.window.try_run().is_ok(), "a paused window must stop repainting");
    user.click("Skip to next event").expect("08:00:02");
    assert_eq!(user.click("File").click("Start this run again").run().now(), start);
}

#[test]
fn the_clock_waits_for_a_step_unless_played_past_it() {
    let mut user = User::new(Language::En);
    user.click("BT between stations").settle().expect("08:00:00").expect("The clock waits for your step");
    assert!(!user.press(Key::Space).sees("08:00:00"));
    user.expect("step 1 of 4");
}

#[test]
fn the_driver_sees_signals_become_nonexistent_with_his_notice() {
    let mut user = User::new(Language::En);
    user.click("BT between stations").follow_guide_to("L4.17 · to the driver of 1001");
    assert!(!user.expect("ASFA: normal").sees("Nonexistent"));
    user.click("Send (Enter)")
        .expect("Nonexistent")
        .expect("the BT notice begins here")
        .expect("ASFA: BTS")
        .expect("max 120");
    user.follow_guide_to("Alba gives 1001 the order to go").follow_guide_to("Do it (Enter)");
    assert!(!user.choose("Driver's view", "2002 → Alba").expect("ASFA: normal").sees("Nonexistent"));
    user.click("Train 1001").expect("Nonexistent");
}

#[test]
fn a_tooltip_says_why_a_signal_shows_what_it_does() {
    let mut user = User::new(Language::En);
    user.click("BT between stations").window.get_by_label("Signal 23").hover();
    user.settle().settle().settle().expect("Dark. The block has failed on this track.");
}

#[test]
fn the_books_and_events_record_the_run() {
    let mut user = User::new(Language::En);
    user.click("BT between stations").click("Books").expect("No telefonema has been written yet.");
    user.follow_guide_to("Established: ready for trains").expect("Alba – Brezo · I: L").expect("unofficial wording");
    user.follow_guide_to("L4.17 · to the driver").choose("Whose book", "RC of Alba").expect("Alba – Brezo · I: 1001");
    user.expect("No. 4 · 08:03:10 · L4.6 · from Brezo").click("Events").expect("BT in force: Alba – Brezo, track I");
}

#[test]
fn a_station_goes_to_ml_once_it_has_an_rc() {
    let mut user = User::on_empty_line();
    let control = |user: &User| user.run().world().post(StationId(3)).control;
    user.click("Whole line").click("Station Duna").click("Switch to ML").expect("RCF 4.1.2.5");
    assert_eq!(control(&user), Control::Central);
    user.click("Station Duna").click("Send an RC").click("Station Duna").click("Switch to ML");
    assert_eq!(control(&user), Control::Local);
}

#[test]
fn a_train_is_added_only_once_its_form_makes_sense() {
    let mut user = User::on_empty_line();
    user.click("Add a train…").choose("From", "Encina").expect("must go from one station to a different one.");
    user.choose("To", "Cerro").type_into("Departure", "soon").expect("such as 08:05").click("Add");
    assert!(user.run().world().services().is_empty());
    user.type_into("Departure", "8:01").click("Stops at every station").click("Add").expect("Train 3002");
    assert_eq!(user.run().world().services()[0].stops, [StationId(3)]);
}

#[test]
fn a_signal_closed_by_hand_stays_closed_until_the_user_clears_it() {
    let mut user = User::on_empty_line();
    user.click("Add a train…")
        .click("Add")
        .click("Signal Alba S1/1")
        .click("Alba sets the exit route for 3001, from track 1 to line track I");
    user.follow_guide_to("Do it (Enter)").expect("Alba clears signal S1/1");
    assert!(user.run().record().journeys[0].legs.is_empty());
    assert_eq!(user.click("Do it (Enter)").run().record().journeys[0].legs.len(), 1);
}

#[test]
fn the_guide_explains_a_signal_that_the_driver_passes_unaided() {
    let mut user = User::new(Language::En);
    user.click("BT under the CTC")
        .follow_guide_to("enters 1001 in its book")
        .expect("Cerro – Encina, track I · step 1");
    user.follow_guide_to("The driver of 1001 passes Duna S1/1").expect("10 km/h over the points");
}

#[test]
fn a_step_taken_from_the_guide_leaves_routine_routes_to_the_staff() {
    let mut user = User::new(Language::En);
    user.click("BT between stations").follow_guide_to("RC of Brezo").follow_guide_to("L4.8 · to Alba");
    assert!(user.run().world().route_for(TrainId(1), StationId(1), Direction::Up).is_some_and(|route| route.open));
}

#[test]
fn an_order_that_the_scenario_gives_in_vain_is_shown_with_its_rule() {
    let folder = tempfile::tempdir().unwrap();
    let (path, line) = (folder.path().join("run.toml"), bundled("440-cartuja-huelva.toml"));
    let event = r#"event = [{ at = "8:00", do = "establish-btv", between = ["CAR", "BEN"] }]"#;
    std::fs::write(&path, format!("format = 1\nline = {line:?}\n{event}")).unwrap();
    let mut user = User::with(Language::En, Store::in_folder(None), move || Picked::File(path.clone()));
    assert!(!user.click("Open…").expect("RCF 4.4.3.1").press(Key::Escape).sees("RCF 4.4.3.1"));
}

#[test]
fn control_o_opens_a_file_and_not_the_orders() {
    let mut user = User::new(Language::En);
    user.click("Alba – Encina").window.key_press_modifiers(eframe::egui::Modifiers::COMMAND, Key::O);
    assert!(!user.settle().sees("Fail the block"));
    user.press(Key::O).expect("Fail the block");
}

#[test]
fn presentation_size_keeps_the_signals() {
    let mut user = User::new(Language::En);
    user.click("BT between stations");
    user.click("View").click("Presentation size").settle().expect("Signal Alba S1/1");
}

#[test]
fn zooming_out_brings_in_stations_and_drops_signals() {
    let mut user = User::new(Language::En);
    assert!(!user.click("Maçanet – Portbou").expect("Signal Sils E1").sees("Station Portbou"));
    assert!(!user.click("Whole line").settle().expect("Station Portbou").sees("Signal "));
    for _ in 0..8 {
        user.click("+");
    }
    user.expect("Signal ").click("Legend").expect("Anuncio de precaución");
}
