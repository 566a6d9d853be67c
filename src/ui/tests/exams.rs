//! Exams, passed and failed.

use super::*;

impl User {
    #[track_caller]
    fn wait_for(&mut self, text: &str) -> &mut Self {
        for _ in 0..40 {
            if self.sees(text) {
                return self;
            }
            self.press(Key::Enter);
        }
        panic!("«{text}» never came, after {}", self.run().codes());
    }

    /// Waits until there is something that the trainee ought to do, and takes the step.
    #[track_caller]
    fn take(&mut self, step: &str) -> &mut Self {
        for _ in 0..20 {
            if self.run().users_steps().next().is_none() {
                self.click("Wait (Enter)");
            }
        }
        self.click(step)
    }

    #[track_caller]
    fn write(&mut self, code: &str, blanks: &[(&str, &str)]) -> &mut Self {
        self.click(&format!("{code} · "));
        for &(blank, value) in blanks {
            if blank == "Time" {
                self.type_into(blank, value)
            } else {
                self.choose(blank, value)
            };
        }
        self.click("Send it")
    }

    fn sits_as(role: &str) -> Self {
        let mut user = Self::new(Language::En);
        user.click("BT between stations").choose("Your role", role).choose("Mode", "Exam");
        user
    }
}

#[test]
fn an_exam_is_passed_by_picking_each_step_and_writing_each_telefonema() {
    let mut user = User::sits_as("RC of Brezo");
    assert!(
        !user.expect("Exam · RC of Brezo").sees("RCF") && !user.sees("Step back") && !user.sees("Faults and orders")
    );
    user.take("Brezo agrees to the establishment on track I");
    user.write(
        "L4.11",
        &[
            ("First station", "Alba"),
            ("Second station", "Brezo"),
            ("Train", "train 1099"),
            ("Track", "track I"),
            ("Time", "8:01"),
        ],
    );
    user.take("Brezo grants the line for 1001");
    user.write("L4.6", &[("Train", "train 1001"), ("Track", "track I"), ("Direction", "not contravía")]);
    user.take("Brezo sets the entry route for 1001 to track 1").take("Brezo reports the arrival of 1001");
    user.write("L4.8", &[("Train", "train 1001"), ("Track", "track I"), ("Direction", "not contravía")]);
    user.take("Brezo agrees to the restoration on track I")
        .write("L4.19", &[("First station", "Alba"), ("Second station", "Brezo"), ("Track", "track I")]);
    user.wait_for("Nothing more will happen").click("Hand in and see the marks").expect("Passed: 100 out of 100");
}

#[test]
fn an_exam_is_failed_by_a_broken_rule_which_is_told_only_at_the_end() {
    let mut user = User::sits_as("RC of Brezo");
    user.wait_for("Alba: «Establezco").click("Brezo agrees to the establishment on track I");
    user.write(
        "L4.11",
        &[("First station", "Alba"), ("Second station", "Brezo"), ("Train", "train 1001"), ("Track", "track I")],
    );
    assert!(!user.sees("against the rules"));
    user.click("Hand in")
        .click("Hand in and see the marks")
        .expect("Not passed: 20 out of 100")
        .expect("RCF 4.4.2.1.4 b");
    user.expect("wrote «train 1001» for «train 1099»").click("Back to the run").expect("Step back");
}

#[test]
fn a_driver_marks_the_nonexistent_signals_before_they_are_shown() {
    let mut user = User::sits_as("Driver of 1001");
    assert!(!user.wait_for("Tick the signals").press(Key::Enter).sees("Nonexistent"));
    user.click("Alba S1/1 (exit)").click("23 (intermediate)").click("43 (intermediate)").click("Brezo E1 (entry)");
    user.click("Check my answer").expect("23 (intermediate): Nonexistent").expect("Brezo E1 (entry): Obey");
    user.click("Hand in")
        .click("Hand in and see the marks")
        .expect("Not passed: 75 out of 100")
        .expect("Took Brezo E1 for nonexistent");
}

#[test]
fn an_exam_is_generated_on_the_line_in_hand() {
    let mut user = User::new(Language::En);
    user.click("Maçanet – Portbou").click("Class").click("New exam on this line…").click("Start the exam");
    user.expect("Exam · Every RC").expect("is ordered");
    assert!(user.document().plan.title.en.starts_with("Exam ") && user.document().line.stations.len() == 18);
    user.click("Hand in")
        .click("Hand in and see the marks")
        .expect("No mark: the exam was handed in with nothing done");
}

#[test]
fn an_exam_is_closed_book_and_is_not_left_or_handed_in_by_accident() {
    let mut user = User::sits_as("Every RC");
    user.click("Alba closes its exit signals toward track I").click("Rulebook").expect("The rulebook stays closed");
    user.click("Hand in")
        .click("Go on with the exam")
        .click("Gallery")
        .click("BT under the CTC")
        .expect("Leave the exam?");
    user.click("Cancel").click("Simulate").expect("Exam · Every RC");
    user.click("Gallery").click("BT under the CTC").click("Leave it").expect("Run a BT as the CTC's RC");
}

#[test]
fn an_exam_that_is_handed_in_is_not_left_until_it_is_saved_or_given_up() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("exam.toml");
    let picked = path.clone();
    let mut user = User::with(Language::En, Store::in_folder(None), move || Picked::File(picked.clone()));
    user.click("BT between stations").choose("Mode", "Exam").click("Hand in").click("Hand in and see the marks");
    user.click("Gallery").click("BTV between stations").expect("Save the exam?").click("Cancel");
    user.click("BTV between stations").click("Save this run…");
    assert!(crate::files::open(&path).unwrap().document.plan.journal.is_some());
    assert_eq!(Language::En.title(user.document()), "BTV between stations");
}
