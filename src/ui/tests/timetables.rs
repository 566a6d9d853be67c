//! Importing a published timetable.

use super::*;
use crate::files::timetable::tests::Files;

const STATIONS: &str = "name;km\nAlba;0\nBrezo;10\nDuna;30";
const CELLS: &str = "Station\t00371\t372\nAlba\t8:00\t9:30\nDuna\t8:30\t9:00";

impl User {
    /// For what another thread is working out.
    #[track_caller]
    fn await_text(&mut self, text: &str) -> &mut Self {
        for _ in 0..500 {
            if self.settle().sees(text) {
                break;
            }
            std::thread::sleep(std::time::Duration::from_millis(20));
        }
        self.expect(text)
    }

    fn import_trains(&mut self) -> &mut Self {
        self.await_text("Import these trains").click("Import these trains")
    }

    /// Each train's number, and how many calls it has.
    fn timetable(&self) -> Vec<(u32, usize)> {
        self.document().plan.timetable().map(|train| (train.service.number, train.calls.len())).collect()
    }
}

/// On a line that has just been imported, with a feed for the file dialog to give.
fn with_feed(bytes: &[u8]) -> (User, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("feed.zip");
    std::fs::write(&path, bytes).unwrap();
    let mut user = User::with(Language::En, Store::in_folder(None), move || Picked::File(path.clone()));
    user.send(Event::Paste(STATIONS.into())).click("Import this line");
    (user, folder)
}

fn feed() -> Files {
    Files::of(&["00371 01001@8:00 01002@8:10-8:12 01005@8:30", "372 01005@9:00 01001@9:30"])
}

#[test]
fn a_feed_is_picked_dated_settled_run_and_undone() {
    let (mut user, _folder) = with_feed(&feed().replacing("Brezo", "Brezo Pueblo").zipped());
    user.click("File").click("Import a timetable…").click("Choose a file…").await_text("2 trains will be imported");
    user.type_into("Day", "1/8/2022").await_text("Nothing runs on 2022-08-01");
    assert!(!user.sees("Import these trains"));
    user.click("The day before").expect("Sunday").await_text("One stop is in doubt");
    user.click("It is Brezo").await_text("as you said").import_trains();
    assert_eq!(user.timetable(), [(371, 2), (372, 1)]);
    assert_eq!(user.command(Key::Z).timetable(), []);
    assert_eq!(user.command(Key::Y).click("Simulate").run().record().journeys.len(), 2);
}

#[test]
fn a_dropped_feed_has_a_stop_matched_and_a_train_left_out() {
    let (mut user, folder) = with_feed(&feed().replacing("Brezo", "Villanueva").zipped());
    user.window.state_mut().open(folder.path().join("feed.zip"));
    user.await_text("2 trains").click("Import train 372").expect("One train will be imported");
    user.click("and notes").expect("Their call at Villanueva (01002) is left out").click("Stops (3)");
    user.choose("Place on the line for Villanueva (01002)", "Brezo").await_text("as you said");
    assert_eq!(user.import_trains().timetable(), [(371, 2)]);
}

#[test]
fn pasted_cells_replace_the_trains_or_join_them() {
    let (mut user, _folder) = with_feed(&[]);
    user.send(Event::Paste(CELLS.into())).import_trains().send(Event::Paste(CELLS.into())).import_trains();
    assert_eq!(user.timetable(), [(371, 1), (372, 1)]);
    user.send(Event::Paste("Station\t371\nAlba\t12:00\nDuna\t12:30".into())).click("Keep the 2 trains");
    assert_eq!(user.import_trains().timetable(), [(371, 1), (372, 1), (900_001, 1)]);
}

#[test]
fn a_bad_file_or_the_lack_of_a_line_is_explained() {
    let (mut user, _folder) = with_feed(b"not a zip");
    user.click("File").click("Import a timetable…").click("Choose a file…").await_text("The zip is damaged");
    user.send(Event::Paste(CELLS.replace("8:30", "8:3"))).await_text("Row 3: «8:3» is not a time");
    User::new(Language::En).send(Event::Paste(CELLS.into())).expect("A timetable is imported onto a line");
}

#[test]
fn an_old_feed_opens_on_a_day_with_all_its_services() {
    let feed = feed().replacing("r,all,t1", "r,late,t1");
    let feed = feed.replacing("20220731\n", "20220731\nlate,1,1,1,1,1,1,1,20220704,20220731\n");
    let (mut user, folder) = with_feed(&feed.zipped());
    user.window.state_mut().open(folder.path().join("feed.zip"));
    user.await_text("2 trains will be imported").expect("Monday");
}

#[test]
fn trains_of_different_days_are_told_apart_in_the_preview() {
    let (mut user, _folder) = with_feed(&[]);
    let cells = CELLS.replacen('\n', "\nDays\tMon-Fri\tSundays\n", 1);
    user.click("File").click("Import a timetable…").send(Event::Paste(cells)).await_text("run on different days");
    assert!(user.window.query_by_label("Sundays").is_some());
}

#[test]
fn a_timetable_that_the_line_cannot_carry_is_said_to_spoil_the_delays() {
    let (mut user, _folder) = with_feed(&[]);
    let cells = "Station\t371\nAlba\t8:00\nDuna\t8:02";
    user.click("File").click("Import a timetable…").send(Event::Paste(cells.into())).import_trains();
    user.click("Review").await_review().click("Delays").await_review();
    user.expect("Do not rely on these figures").expect("late even with no failure: 1, by up to");
}
