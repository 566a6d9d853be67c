//! Saving, recovering and importing.

use super::*;
use eframe::egui::{ViewportCommand, ViewportEvent, ViewportId};
use std::path::Path;

fn saving_to(folder: &Path, name: &'static str) -> User {
    let path = folder.join(name);
    User::with(Language::En, Store::in_folder(Some(folder.join("settings"))), move || Picked::File(path.clone()))
}

fn on_disk(path: PathBuf) -> Document {
    crate::files::open(&path).unwrap().document
}

#[test]
fn a_line_is_saved_at_any_stage_with_what_was_being_typed() {
    let folder = tempfile::tempdir().unwrap();
    let mut user = saving_to(folder.path(), "mine");
    user.click("New line").click("Save").expect("Saved to");
    assert!(on_disk(folder.path().join("mine.contravia")).line.is_empty());
    user.click("Gallery").draw_line().click("CTC").click("Mode of Salinas").expect("unsaved changes").command(Key::S);
    // The name has no extension, so the system's dialog cannot have asked about replacing this file.
    user.expect("There is already a file of that name").click("Replace it");
    user.type_into("Name", "Typed").command(Key::S);
    assert!(
        &on_disk(folder.path().join("mine.contravia")) == user.document()
            && user.names()[1] == "Typed"
            && !user.sees("unsaved changes")
    );

    saving_to(folder.path(), "mine.contravia").click("mine.contravia").expect("Typed is in MC, but no CTC reaches it");
}

#[test]
fn changes_are_not_left_behind_without_asking() {
    let folder = tempfile::tempdir().unwrap();
    let mut user = saving_to(folder.path(), "mine.toml");
    user.draw_line().click("Gallery").click("BT between stations").expect("Save the changes?").click("Cancel");
    assert_eq!(user.names(), ["Robledo", "Salinas"]);
    user.click("BT between stations").click("Save").expect("Establish BT");
    assert_eq!(on_disk(folder.path().join("mine.toml")).line.stations.len(), 2);

    user.click("Edit line").click("Mode of Alba");
    user.window.input_mut().viewports.entry(ViewportId::ROOT).or_default().events.push(ViewportEvent::Close);
    user.window.step();
    let asks_for =
        |user: &User, wanted| user.window.output().viewport_output[&ViewportId::ROOT].commands.contains(&wanted);
    assert!(asks_for(&user, ViewportCommand::CancelClose));
    user.settle().click("Discard the changes");
    assert!(asks_for(&user, ViewportCommand::Close));
    drop(user);
    assert!(!saving_to(folder.path(), "mine.toml").sees("Recover"));
}

#[test]
fn a_failed_save_says_why_and_keeps_the_work() {
    let folder = tempfile::tempdir().unwrap();
    let mut user = User::with(Language::En, Store::in_folder(None), || Picked::NoDialog);
    user.draw_line().command(Key::N).click("Save").name_file(folder.path().join("gone/x.toml")).click("Save here");
    assert_eq!(user.expect("There is no such folder").names(), ["Robledo", "Salinas"]);
    user.click("Save somewhere else…").name_file(folder.path().join("x")).press(Key::Enter);
    assert!(on_disk(folder.path().join("x.contravia")).line.stations.len() == 2 && user.names().is_empty());
}

#[test]
fn work_is_recovered_after_a_crash_and_saved_to_its_own_file() {
    let folder = tempfile::tempdir().unwrap();
    let start = || saving_to(folder.path(), "mine.toml");
    let mut user = start();
    let unsaved = user.draw_line().click("Save").click("Mode of Salinas").document().clone();
    assert!(!start().sees("Recover"));
    drop(user);
    start().expect("Recover unsaved work?").click("Ask me next time");
    assert_eq!(start().click("Recover it").expect("unsaved changes").document(), &unsaved);
    let mut user = User::with(Language::En, Store::in_folder(Some(folder.path().join("settings"))), || Picked::Nothing);
    user.click("Recover it").click("Save").click("Mode of Robledo");
    assert_eq!(on_disk(folder.path().join("mine.toml")), unsaved);
    drop(user);
    start().click("Delete the copy");
    assert!(!start().sees("Recover"));
}

#[test]
fn a_run_is_recovered_after_a_crash_and_not_after_a_quit() {
    let folder = tempfile::tempdir().unwrap();
    let start = || saving_to(folder.path(), "mine.toml");
    start().click("BT between stations").click("Do it (Enter)").expect("step 2 of 4");
    let mut user = start();
    user.click("Recover it").expect("step 2 of 4").command(Key::Q).click("Discard the changes");
    drop(user);
    start().click("BT between stations").click("Do it (Enter)").command(Key::Q);
    assert!(!start().sees("Recover"));
}

#[test]
fn a_pasted_table_is_previewed_and_its_columns_reassigned() {
    let mut user = User::new(Language::Es);
    user.send(Event::Paste("Sitio\tP.K.\tBloqueo\nAlba\t0\tBAU\nBrezo\t12,5\tBLAU\nCerro\t20+100\t".into()));
    user.expect("Fila 1: No se sabe qué columna tiene los nombres").choose("Columna 1", "Nombre");
    user.expect("Alba – Cerro: 3 estaciones, 20,1 km")
        .click("Importar esta línea")
        .expect("Sin problemas")
        .expect("cambios sin guardar");
    assert_eq!(user.names(), ["Alba", "Brezo", "Cerro"]);
}

#[test]
fn a_table_is_imported_from_a_file_and_a_bad_row_is_named() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("t.csv"), "name,km\nold,x\nAlba,0\nBrezo,9").unwrap();
    let mut user = saving_to(folder.path(), "t.csv");
    user.click("Import a table…").click("Choose a file…").expect("Row 2: «x» is not a km");
    assert!(!user.sees("Import this line"));
    assert_eq!(user.click("3").click("Import this line").names(), ["Alba", "Brezo"]);
}

#[test]
fn bad_cells_come_in_order_and_are_retyped_and_the_table_outlives_a_failed_save() {
    let mut user = User::with(Language::En, Store::in_folder(None), || Picked::NoDialog);
    user.draw_line().send(Event::Paste("name\tkm\tmando\nAlba\t0\tnadie\nBrezo\tx\tML".into()));
    user.expect("Row 2: «nadie»").enter("ML or MC", "ML").expect("Row 3: «x»").enter("Km", "9");
    user.click("Import this line").click("Save").click("Cancel").click("Discard the changes");
    assert_eq!(user.names(), ["Alba", "Brezo"]);
}

#[test]
fn a_save_asks_before_it_replaces_what_another_window_has_saved() {
    let folder = tempfile::tempdir().unwrap();
    let (mut user, path) = (saving_to(folder.path(), "mine.toml"), folder.path().join("mine.toml"));
    user.draw_line().click("Save");
    let theirs = std::fs::read_to_string(&path).unwrap().replace("Robledo", "Theirs");
    std::fs::write(&path, &theirs).unwrap();
    user.click("Mode of Salinas").click("Save").expect("The file has changed").click("Cancel");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), theirs);
    user.expect("unsaved changes").click("Save").click("Replace it all the same");
    assert_eq!(&on_disk(path), user.document());
}

#[test]
fn closing_brings_a_minimised_window_back_to_ask() {
    let folder = tempfile::tempdir().unwrap();
    let mut user = saving_to(folder.path(), "mine.toml");
    let viewport = user.draw_line().window.input_mut().viewports.entry(ViewportId::ROOT).or_default();
    viewport.minimized = Some(true);
    viewport.events.push(ViewportEvent::Close);
    user.window.step();
    let commands = &user.window.output().viewport_output[&ViewportId::ROOT].commands;
    assert!(commands.contains(&ViewportCommand::CancelClose) && commands.contains(&ViewportCommand::Minimized(false)));
    user.settle().expect("Discard the changes");
}

#[test]
fn a_run_that_goes_differently_says_so_and_an_edit_that_voids_its_journal_can_be_undone() {
    let open = |name: &'static str| {
        let frozen = move || Picked::File(bundled("../tests/formats").join(name));
        let mut user = User::with(Language::En, Store::in_folder(None), frozen);
        user.click("Open…");
        user
    };
    open("format-1-run-forbidden.toml").expect("some of it goes differently").click("Understood");
    let mut user = open("format-2-run.toml");
    user.click("Edit line").click("Mode of Alba").expect("what had happened no longer holds");
    assert!(user.document().plan.journal.is_none() && user.command(Key::Z).document().plan.journal.is_some());
}
