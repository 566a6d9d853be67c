//! Lessons, rewinding, roles, free mode, the debrief and its files, and presenting.

use super::*;
use crate::sim::{Clock, Trigger};
use eframe::egui::vec2;
use std::cell::RefCell;
use std::rc::Rc;

/// A user whose file dialog answers with whatever path was put in the cell.
fn with_dialog() -> (User, Rc<RefCell<PathBuf>>) {
    let next = Rc::new(RefCell::new(PathBuf::new()));
    let answer = next.clone();
    (User::with(Language::En, Store::in_folder(None), move || Picked::File(answer.borrow().clone())), next)
}

#[test]
fn a_lesson_shows_its_aim_then_each_remark_in_its_moment_then_its_outcome() {
    let mut user = User::new(Language::En);
    assert!(!user.click("BLA: one canton").expect("See how BLA differs").settle().sees("There are no intermediate"));
    user.follow_guide_to("There are no intermediate signals").expect("08:00:0");
    user.follow_guide_to("1003 was due at 08:02").expect("08:04:00");
    user.follow_guide_to("Outcome").expect("BLA spaces trains as BT does");
}

#[test]
fn an_incident_is_played_both_ways_and_compared() {
    let mut user = User::new(Language::En);
    user.click("Real incidents")
        .click("09/2021")
        .follow_guide_to("both in a canton that is meant for one")
        .expect("The CTC assumes a false occupation");
    user.follow_guide_to("Hazard: the clock has stopped").expect("running head-on").expect("RCF 5.2.1.2.1");
    user.click("As the rules require")
        .follow_guide_to("The occupation was believed")
        .click("Train graph")
        .expect("Dashed: the other outcome");
    assert!(user.click("Other outcome").run().is_halted());
    assert!(!user.click("Stop comparing").sees("Other outcome"));
}

#[test]
fn the_timeline_steps_and_drags_back_and_forth_and_replays() {
    let mut user = User::new(Language::En);
    user.click("BT between stations").follow_guide_to("L4.17 · to the driver");
    let (end, record) = (user.run().now(), user.run().record().clone());
    user.click("Step back").expect("Alba sets the exit route").press(Key::PageUp).expect("L4.6 · to Alba");
    user.click("Step forward").press(Key::PageDown);
    assert!(user.run().now() == end && *user.run().record() == record);
    let bar = user.window.get_by_label("Timeline").rect();
    user.drag(bar.center(), bar.left_center() + vec2(2.0, 0.0));
    assert_eq!((user.run().codes(), user.run().now() < Clock::at(8, 0)), (String::new(), true));
    user.click("×30").click("×300").click("Play");
    while user.run().now() < end {
        user.settle().press(Key::Enter);
    }
    assert!(user.run().record().deeds.iter().take(record.deeds.len()).eq(&record.deeds) && !user.sees("Other outcome"));
}

#[test]
fn in_free_mode_a_mistake_plays_out_to_a_hazard_that_is_traced_and_can_be_undone() {
    let mut user = User::new(Language::En);
    user.click("BT on single track").choose("Mode", "Free").follow_guide_to("1001 is nearly due");
    user.click("Skip to next event");
    for step in ["Alba asks for track I for 1001", "Brezo grants the line for 1001"] {
        user.click(&format!("Station {}", step.split(' ').next().unwrap())).click(step);
    }
    user.expect("Done, against the rules")
        .click("Understood")
        .click("Signal Alba S1/3")
        .click("Alba sets the exit route for 1001");
    user.click("Station Alba").click("Alba notifies the driver of 1001").click("Understood");
    user.click("Station Alba")
        .click("Alba gives 1001 the order to go")
        .follow_guide_to("Hazard: the clock has stopped");
    user.expect("Brezo grants the line for 1001").expect("RCF 4.4.1.2 a").click("Go back to the first mistake");
    assert!(user.run().record().mistakes.is_empty() && !user.run().is_halted());
}

#[test]
fn one_who_plays_a_station_takes_its_steps_and_sees_only_what_it_could_know() {
    let mut user = User::new(Language::En);
    user.click("BT between stations").choose("Your role", "RC of Brezo").expect("The next step is for the RC of Alba");
    assert!(!user.sees("Train 1099") && !user.sees("Train graph"));
    user.click("Signal Alba S1/1").expect("Your station cannot see this").press(Key::Escape);
    user.follow_guide_to("Brezo agrees to the establishment").follow_guide_to("Outcome");
    assert_eq!(user.run().codes(), "L4.10 L4.11 L4.5 L4.6 L4.17 L4.8 L4.18 L4.19");
}

#[test]
fn a_saved_run_reopens_where_it_was_left() {
    let (folder, (mut user, next)) = (tempfile::tempdir().unwrap(), with_dialog());
    *next.borrow_mut() = folder.path().join("class.toml");
    user.click("BT between stations")
        .follow_guide_to("L4.17 · to the driver")
        .click("Class")
        .click("Save this run…")
        .expect("Saved to");
    let (now, record) = (user.run().now(), user.run().record().clone());
    user.command(Key::G).click("BTV under the CTC").command(Key::O).expect("L4.17 · to the driver");
    assert!(user.run().now() == now && *user.run().record() == record);
    user.click("File").click("Start this run again").expect("step 1 of 4");
}

#[test]
fn a_lesson_is_made_from_the_present_situation() {
    let (folder, (mut user, next)) = (tempfile::tempdir().unwrap(), with_dialog());
    *next.borrow_mut() = bundled("alba-encina.toml");
    user.click("Open…").click("Add a train…").click("Add").click("Track I, Alba – Brezo").click("Fail the block");
    user.press(Key::Enter).follow_guide_to("L4.5 · to Brezo");
    let now = user.run().now();
    user.click("Class").click("Make a lesson from here").expect("It opens at").enter("Aim", "Send the train.");
    user.click("Remarks (0)")
        .click("+ Remark")
        .choose("When", "After a telefonema")
        .enter("Remark", "Look at the crosses.");
    assert_eq!(user.document().plan.remarks[0].when, Trigger::Telefonema(crate::rules::Formula::BtNotice));
    *next.borrow_mut() = folder.path().join("lesson.toml");
    user.command(Key::S).command(Key::O).expect("Send the train.").expect("L4.5 · to Brezo");
    assert_eq!(user.run().now(), now);
    user.follow_guide_to("Look at the crosses.").command(Key::E).click("Lesson").click("Begin from the start");
    assert!(user.document().plan.past.is_empty());
}

#[test]
fn the_debrief_is_shown_and_saved_in_each_form() {
    let (folder, (mut user, next)) = (tempfile::tempdir().unwrap(), with_dialog());
    user.click("Real incidents")
        .click("0064/2009")
        .follow_guide_to("both in a canton that is meant for one")
        .click("Debrief");
    user.expect("The canton must be free").expect("Notices to drivers").expect("Book: RC of Alba").expect("Train 1003");
    *next.borrow_mut() = folder.path().join("class");
    user.click("Save the debrief as HTML…").click("Save the books as CSV…").click("Understood");
    user.window.query_all_by_label("Go there").nth(2).unwrap().click();
    assert_eq!(user.settle().expect("Timeline").run().now(), Clock::at(8, 8).after(10.0));
    user.click("Class").click("Save the schematic as SVG…").click("Class").click("Save the schematic as PNG…");
    for (extension, start) in
        [("html", &b"<!DOCTYPE html>"[..]), ("csv", "\u{feff}".as_bytes()), ("svg", b"<svg "), ("png", b"\x89PNG")]
    {
        assert!(
            std::fs::read(folder.path().join("class").with_extension(extension)).unwrap().starts_with(start),
            "{extension}"
        );
    }
    *next.borrow_mut() = folder.path().join("no such folder/class");
    user.click("Class").click("Save this run…").expect("It has not been saved");
}

#[test]
fn a_presentation_goes_a_step_for_each_key_press_both_ways() {
    let mut user = User::new(Language::En);
    user.click("BT between stations").press(Key::F5).expect("Alba closes its exit signals");
    assert!(!user.sees("Gallery") && user.window.ctx.zoom_factor() > 1.0);
    user.press(Key::ArrowRight).press(Key::ArrowRight).expect("L4.10 «");
    user.press(Key::ArrowLeft).expect("The PM gives its authorisation").press(Key::PageDown).expect("L4.10 «");
    for _ in 0..40 {
        user.press(Key::ArrowRight);
    }
    user.expect("Outcome").press(Key::Escape).expect("Gallery");
    assert_eq!(user.window.ctx.zoom_factor(), 1.0);
}

#[test]
fn the_mode_outlasts_a_rewind_and_an_incidents_remarks_are_not_said_of_the_users_mistakes() {
    let mut user = User::new(Language::En);
    user.click("Real incidents")
        .click("0064/2009")
        .click("As the rules require")
        .follow_guide_to("A slow train has the canton");
    user.choose("Mode", "Free").click("Step back").click("Step forward");
    assert!(!user.sees("Other outcome"));
    user.window.query_all_by_label("Do it anyway").last().unwrap().scroll_to_me();
    assert!(
        !user
            .settle()
            .settle()
            .click("Do it anyway")
            .expect("Done, against the rules")
            .sees("Alba sends 1003 with no arrival")
    );
}
