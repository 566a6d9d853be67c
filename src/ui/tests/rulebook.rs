//! The rulebook and the phrasebook.

use super::*;

#[test]
fn a_citation_opens_its_rule_in_view() {
    let mut user = User::new(Language::En);
    user.click("BT between stations").click("RCF 4.4.2.1.4 a").expect("Contravía's own words");
    let rule = user.centre_of(&Language::En.rule(crate::rules::Rule::BtExitsClosed));
    assert!((150.0..600.0).contains(&rule.y), "{rule:?}");
}

#[test]
fn a_search_ignores_accents_finds_articles_and_codes_and_leads_to_a_case() {
    let (mut user, field) = (User::new(Language::Es), say!(Language::Es, "rulebook-search"));
    user.click("Reglamento")
        .type_into(&field, "L4.29")
        .expect("Normas (0)")
        .click("Telefonemas (1)")
        .expect("texto oficial");
    user.type_into(&field, "4.5.2.1").click("Normas (4)");
    user.type_into(&field, "DESBLOQUEO electrica").expect("Normas (0)").type_into(&field, "desbloqueo artificial");
    user.click("Simular: BEM y desbloqueo artificial").follow_guide_to("accionan el desbloqueo artificial");
}

#[test]
fn a_phrasebook_is_saved_edited_loaded_remembered_and_put_away() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ours.toml");
    let start = || {
        let path = path.clone();
        User::with(Language::En, Store::in_folder(Some(folder.path().join("settings"))), move || {
            Picked::File(path.clone())
        })
    };
    let mut user = start();
    user.click("Rulebook").click("Telefonemas (").click("Save as a phrasebook…").expect("It changes no telefonema");
    let ours = std::fs::read_to_string(&path)
        .unwrap()
        .replace("Establezco el BT", "Queda el BT")
        .replace("\"L4.10\"", "\"BT1\"");
    std::fs::write(&path, ours.replace("{from}", "{desde}")).unwrap();
    user.click("Load a phrasebook…").expect("«desde» is not a blank").click("Close");
    std::fs::write(&path, ours).unwrap();
    user.click("Load a phrasebook…").expect("It changes one telefonema");

    let mut user = start();
    user.click("BT between stations")
        .follow_guide_to("«Queda el BT entre Alba y Brezo")
        .expect("BT1 (L4.10)")
        .expect("wording from your phrasebook");
    user.command(Key::R)
        .click("Telefonemas (")
        .click("Use the standard wordings")
        .click("Close")
        .expect("«Establezco el BT");
}

#[test]
fn the_rulebook_leads_from_a_railways_systems_to_a_lesson_and_shows_why_blocks_exist() {
    let mut user = User::new(Language::En);
    user.click("Rulebook").click("Braking").expect("The train stops in 1131 m and 75 s. A car stops in 77 m and 6 s.");
    user.window.get_by_role_and_label(Role::Slider, "Speed, km/h").focus();
    assert!(!user.settle().press(Key::ArrowRight).sees("1131 m"));
    user.click("Systems (21)").type_into("Search for words, an article or a code", "feve token");
    user.expect("Systems (1)").click("Play it: Token working").follow_guide_to("has the token brought back by road");
    user.follow_guide_to("Every train has arrived");
}
