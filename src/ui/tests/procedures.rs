//! BT and BTV, from the fault to restoration.

use super::*;

/// Plays a lesson in both languages, and returns its telefonemas.
fn lesson(spanish: &str, english: &str) -> String {
    let [in_spanish, in_english] = [(Language::Es, spanish), (Language::En, english)].map(|(language, title)| {
        let mut user = User::new(language);
        user.click(title).follow_guide_to(&say!(language, "idle-restored"));
        let record = user.run().record();
        assert!(record.hazards.is_empty() && record.refusals.is_empty());
        user.run().codes()
    });
    assert_eq!(in_spanish, in_english);
    in_english
}

#[test]
fn bt_between_stations() {
    assert_eq!(lesson("BT entre estaciones", "BT between stations"), "L4.10 L4.11 L4.5 L4.6 L4.17 L4.8 L4.18 L4.19");
}

#[test]
fn bt_under_the_ctc() {
    let codes = lesson("BT a cargo del CTC", "BT under the CTC");
    assert_eq!(codes, "L4.12 entry L4.17 L2.4 release entry L4.17 L2.4 release L4.13");
}

#[test]
fn btv_between_stations() {
    let codes = lesson("BTV entre estaciones", "BTV between stations");
    let contravia = "L4.5 L4.6 L4.33 L4.32 L4.5 L4.6 L4.8 L4.8";
    assert_eq!(
        codes,
        format!("L4.24 L4.25 L4.24 L4.25 {contravia} L4.5 L4.6 L4.5 L4.6 L4.8 L4.8 L4.37 L4.38 L4.37 L4.38")
    );
}

#[test]
fn btv_under_the_ctc() {
    let codes = lesson("BTV a cargo del CTC", "BTV under the CTC");
    assert_eq!(codes, "L4.26 L4.32 L4.35 L4.36 L4.32 L4.35 L4.36 entry entry release release L4.39");
}

#[test]
fn a_bt_is_made_from_the_schematic_alone() {
    let mut user = User::on_empty_line();
    user.click("Track I, Alba – Brezo").click("Fail the block").click("Order BT (Enter)");
    user.follow_guide_to("Established: ready for trains");
    user.click("Station Alba")
        .click("Add a train from here…")
        .click("Add")
        .follow_guide_to("Brezo reports the arrival of 3001");
    user.follow_guide_to("Established: ready for trains")
        .click("Repair the block: Alba")
        .click("Order restoration (Enter)");
    user.follow_guide_to("Normal working is restored");
    assert_eq!(user.run().codes(), "L4.10 L4.11 L4.5 L4.6 L4.17 L4.8 L4.18 L4.19");
}

#[test]
fn a_btv_is_made_over_two_sections_of_a_real_line() {
    let mut user = User::new(Language::En);
    user.click("Maçanet – Portbou").click("Faults and orders…").choose("Between", "Vilajuïga").choose("and", "Colera");
    user.click("II").click("Close the track").click("Order BTV (Enter)");
    user.follow_guide_to("«Circulará a contravía entre Colera y Vilajuïga.")
        .follow_guide_to("Vilajuïga reports the arrival of 1002");
    user.click("Faults and orders…").choose("Between", "Vilajuïga").choose("and", "Colera").click("Order restoration");
    user.follow_guide_to("Vilajuïga sends the restoring telefonema")
        .follow_guide_to("Llançà agrees to the restoration");
    assert!(user.run().codes().contains("L4.33 L4.32") && user.run().codes().contains("L4.37"));
}

#[test]
fn steps_are_taken_on_the_schematic_in_another_lawful_order() {
    let mut user = User::new(Language::En);
    user.click("BT between stations").click("Station Alba").click("The PM gives its authorisation");
    user.expect("step 2 of 4").follow_guide_to("«¿Puedo expedir tren 1001");
    user.settle()
        .click("Signal Alba S1/1")
        .click("Alba sets the exit route for 1001, from track 1 to line track I")
        .click("Send (Enter)");
    user.click("Do something else…").click("Brezo refuses the line for 1001").expect("Brezo says it can now take 1001");
    user.follow_guide_to("Normal working is restored");
    assert_eq!(user.run().codes(), "L4.10 L4.11 L4.5 L4.7 L4.5 L4.6 L4.17 L4.8 L4.18 L4.19");
}

#[test]
fn an_unlawful_action_is_refused_with_its_rule_and_changes_nothing() {
    let mut user = User::new(Language::En);
    user.click("BT between stations").follow_guide_to("«¿Puedo expedir tren 1001");
    let before = user.run().world().state.clone();
    user.settle().click("Signal Alba S1/1").click("Alba clears signal S1/1");
    user.expect("Refused").expect("RCF 4.4.2.3.1 b").expect("Under BT, exit signals stay at stop.");
    assert_eq!(user.run().world().state, &before);
    assert!(!user.click("Understood").sees("Refused"));
}

#[test]
fn it_plays_by_itself_when_let() {
    let mut user = User::new(Language::En);
    user.click("BT between stations").click("×30").click("×300").click("Let it play by itself");
    for _ in 0..4 {
        user.window.run_steps(80);
        user.press(Key::Enter);
    }
    assert!(user.expect("Normal working is restored").run().codes().ends_with("L4.8 L4.18 L4.19"));
}

#[test]
fn enter_alone_carries_a_lesson_through() {
    let mut user = User::new(Language::Es);
    user.click("BT entre estaciones");
    for _ in 0..24 {
        user.press(Key::Enter);
    }
    user.expect("Explotación normal restablecida");
}

#[test]
fn the_ctc_fails_under_its_bt_and_the_stations_bring_the_trains_in() {
    let file = || Picked::File(bundled("cases/ctc-fails-under-bt.toml"));
    let mut user = User::with(Language::En, Store::in_folder(None), file);
    user.click("Open…").follow_guide_to("«Cantón ocupado entre Alba y Cerro");
    user.follow_guide_to("Normal working is restored");
    assert!(user.run().codes().contains("situation L4.14") && user.run().record().hazards.is_empty());
}

#[test]
fn a_station_takes_ml_in_an_emergency_from_its_menu() {
    let file = || Picked::File(bundled("lessons/bt-ctc.toml"));
    let mut user = User::with(Language::En, Store::in_folder(None), file);
    user.click("Open…").follow_guide_to("Send train").click("Station Duna").click("Send an RC");
    user.click("Station Duna").click("Take ML in an emergency");
    assert!(user.run().world().state.truth.posts.iter().any(|post| post.in_emergency));
}
