//! A class, with a window for its instructor and one for each trainee, on loopback.

use super::*;
use egui_kittest::kittest::NodeT;
use std::time::{Duration, Instant};

/// Only a test that has failed waits for so long.
const PATIENCE: Duration = Duration::from_secs(90);

impl User {
    /// What other windows do arrives in its own time.
    #[track_caller]
    fn until_so(&mut self, is_met: impl Fn(&mut Self) -> bool) -> &mut Self {
        let deadline = Instant::now() + PATIENCE;
        while !is_met(self) {
            assert!(Instant::now() < deadline, "it never came");
            std::thread::sleep(Duration::from_millis(10));
            self.window.step();
        }
        self.settle()
    }

    #[track_caller]
    fn until(&mut self, text: &str) -> &mut Self {
        self.until_so(|user| user.sees(text))
    }

    fn opens(mut self, lesson: &str, mode: &str) -> Self {
        self.click(lesson).click("Class").click("Open as a class on the network…").click(mode).click("Open the class");
        self.expect("To join the class").click("×30").click("×300");
        self
    }

    /// The address and the code.
    fn door(&self) -> (String, String) {
        let label = self.window.get_by_label_contains("Class open at").accesskit_node().label().unwrap();
        let words: Vec<_> = label.split(' ').collect();
        (words[3].into(), words[6].into())
    }

    fn knocks((address, code): &(String, String), name: &str) -> Self {
        let mut user = Self::new(Language::En);
        user.click("Join a class…").type_into("Address", address).type_into("Code", code).enter("Your name", name);
        user
    }

    fn sits(instructor: &Self, name: &str, seat: &str) -> Self {
        let mut user = Self::knocks(&instructor.door(), name);
        user.until("Choose your seat").click(seat).until("The class is paused");
        user
    }

    /// Takes the guide's steps until one of them is a telefonema.
    fn comes_to_a_telefonema(&mut self) -> &mut Self {
        while !self.until("(Enter)").sees("Send (Enter)") {
            self.press(Key::Enter);
        }
        self
    }
}

#[test]
fn two_trainees_establish_a_bt_by_telephone_and_the_class_is_debriefed_marked_and_saved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("class");
    let picker = move || Picked::File(path.clone());
    let mut teacher = User::with(Language::En, Store::in_folder(None), picker).opens("BT between stations", "Guided: ");
    let (mut ana, mut luis) = (User::sits(&teacher, "Ana", "RC of Alba"), User::sits(&teacher, "Luis", "RC of Brezo"));
    assert!(["Faults and orders", "Train graph", "Step back", "Your role"].iter().all(|text| !ana.sees(text)));
    teacher.until("Trainees: 2").click("Start the class");
    ana.comes_to_a_telefonema()
        .click("Send (Enter)")
        .until("Waiting for the read-back")
        .click("Hang up")
        .until("was cut off");
    ana.click("Send (Enter)");
    teacher.until("Has to read back the L4.10 from Ana");
    luis.until("The telephone is ringing")
        .expect("Ana (RC of Alba) is calling")
        .expect("Establezco el BT entre Alba y Brezo");
    luis.click("Read back and enter").until("No. 1 in the book of Brezo");
    luis.comes_to_a_telefonema().press(Key::Enter);
    ana.until("The telephone is ringing").click("Read back and enter").until("No. 2 in the book of Alba");
    teacher
        .click("End the class")
        .click("Stay in the class")
        .click("End the class")
        .click("End it and see the debrief");
    for user in [&mut teacher, &mut ana, &mut luis] {
        user.until("Telefonemas between trainees")
            .expect("Ana · Passed: 100")
            .expect("Ana (RC of Alba) → Luis (RC of Brezo)");
    }
    assert!(!teacher.sees("Class open at"));
    for button in ["Save the marks as HTML…", "Save the marks as CSV…"] {
        teacher.click(button).click("Understood");
    }
    teacher.click("Save the class…");
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(read("class.html").contains(">Luis</td>") && read("class.csv").contains("\nLuis;RC of Brezo;100;Passed;"));
    let (_, _, saved) = crate::files::read_run(&folder.path().join("class.contravia")).unwrap();
    assert_eq!(saved.present().record().class, teacher.run().record().class);
}

#[test]
fn a_badly_written_telefonema_reaches_the_other_trainee_who_challenges_it() {
    let mut teacher = User::new(Language::En).opens("BT between stations", "Free: ");
    let (mut ana, mut luis) = (User::sits(&teacher, "Ana", "RC of Alba"), User::sits(&teacher, "Luis", "RC of Brezo"));
    teacher.click("Start the class");
    ana.comes_to_a_telefonema().click("Send (Enter)").click("L4.10 · ");
    for (blank, value) in
        [("First station", "Alba"), ("Second station", "Brezo"), ("Train", "train 2002"), ("Track", "track I")]
    {
        ana.choose(blank, value);
    }
    ana.click("Send it");
    teacher.until("from Ana, which is badly written");
    assert!(!luis.until("Último tren expedido: 2002").sees("badly written"));
    luis.click("It is wrong: ask for it again");
    assert_eq!(ana.until("Luis challenged it").expect("Send (Enter)").run().codes(), "");
}

#[test]
fn the_instructor_watches_moves_gives_orders_pauses_and_rewinds() {
    let mut teacher = User::new(Language::En).opens("BT between stations", "Guided: ");
    let mut ana = User::sits(&teacher, "Ana", "RC of Alba");
    teacher.until("Trainees: 1").click("Start the class").until("Has to: ").click("See what Ana sees");
    assert!(!teacher.expect("You are seeing what Ana sees").sees("Faults and orders"));
    teacher.press(Key::Enter).expect("You are only looking").click("Back to the whole class");
    ana.comes_to_a_telefonema().press(Key::Enter).until("L4.11 from the RC of Brezo");
    teacher.click("Pause").choose("Seat of Ana", "RC of Cerro");
    ana.until("RC of Cerro").until("Paused");
    teacher.click("Faults and orders…").click("Close the track");
    let acts = |user: &User| user.run().record().deeds_before_acts.len();
    ana.until_so(|ana| acts(ana) >= acts(&teacher));
    assert!(
        teacher
            .run()
            .record()
            .notable
            .iter()
            .any(|deed| matches!(deed.action, crate::rules::Action::Order(crate::rules::Order::CloseTrack { .. })))
    );
    teacher.click("Rewind…").click("To the start of the class").choose("Mode", "Exam");
    assert_eq!(ana.until("Exam · RC of Cerro").expect("08:00:00").run().codes(), "");
    ana.click("Rulebook").expect(&say!(Language::En, "exam-closed-book"));
}

#[test]
fn a_driver_sees_only_his_cab_and_drives() {
    let mut teacher = User::new(Language::En).opens("BT between stations", "Guided: ");
    let mut eva = User::sits(&teacher, "Eva", "Driver of 1099");
    assert!(!eva.sees("Legend") && !eva.sees("Books"));
    teacher.click("×300").click("×1").click("Start the class");
    eva.until_so(|eva| !eva.sees("Paused"));
    eva.click("Drive").until("Brake (X)").press(Key::X);
    eva.until_so(|eva| eva.press(Key::X).run().handle() == Some(crate::sim::Handle::Brake));
    assert!(teacher.settle().run().has_a_train_in_hand());
}

#[test]
fn a_wrong_address_or_code_is_told_and_a_trainee_who_leaves_is_stood_in_for() {
    let mut teacher = User::new(Language::En).opens("BT between stations", "Guided: ");
    let (address, code) = teacher.door();
    let mut ana = User::knocks(&("aula 3".into(), "AAA".into()), "Ana");
    ana.expect("An address is four numbers").enter("Address", &address).until("That is not the class's code");
    ana.enter("Code", &code).until("Choose your seat").click("RC of Alba").until("The class is paused");
    ana.click("Leave the class").click("Yes, leave").expect("Join a class…");
    teacher.click("Start the class").until("Has been cut off").click("Automatic staff");
    teacher.until("Every train has arrived").command(Key::Q);
    teacher.click("End it and see the debrief").until("Ana · No marks");
}

#[test]
fn a_class_whose_window_has_crashed_is_taken_up_again() {
    let folder = tempfile::tempdir().unwrap();
    let start = || User::with(Language::En, Store::in_folder(Some(folder.path().into())), || Picked::Nothing);
    let mut teacher = start().opens("BT between stations", "Guided: ");
    let (mut ana, door) = (User::sits(&teacher, "Ana", "RC of Alba"), teacher.door());
    teacher.click("Start the class");
    ana.comes_to_a_telefonema().press(Key::Enter).until("L4.11 from the RC of Brezo");
    drop(teacher);
    ana.until("You have been cut off");
    let mut teacher = start();
    assert_eq!(teacher.expect("A class was cut short").click("Take it up again").door(), door);
    assert!(ana.until("The class is paused").expect("RC of Alba").run().codes().starts_with("L4.10"));
    drop(teacher);
    start().click("Discard it");
    assert!(!start().sees("A class was cut short"));
}

#[test]
fn a_trainee_is_told_of_his_own_mistake_and_the_other_is_not() {
    let mut teacher = User::new(Language::En).opens("BT between stations", "Free: ");
    let (mut ana, mut luis) = (User::sits(&teacher, "Ana", "RC of Alba"), User::sits(&teacher, "Luis", "RC of Brezo"));
    teacher.click("×300").click("×1").click("Start the class");
    ana.comes_to_a_telefonema().click("Send (Enter)").click("L4.10 · ");
    let stations = [("First station", "Alba"), ("Second station", "Brezo"), ("Track", "track I")];
    let write = |user: &mut User| {
        stations.into_iter().for_each(|(blank, value)| _ = user.choose(blank, value));
        user.choose("Train", "train 1099").click("Send it");
    };
    write(&mut ana);
    luis.until("The telephone is ringing").click("Read back and enter");
    // 1099 is a minute from Brezo, and the clock keeps real time.
    write(luis.until("Do it anyway").click("Do it anyway").click("L4.11 · "));
    ana.until("The telephone is ringing").click("Read back and enter");
    let mistake = say!(Language::En, "let-through");
    luis.until(&mistake);
    teacher.until(&mistake);
    assert!(!ana.until("Ana read it back").sees(&mistake));
}
