//! File dialogs, the window's own file browser, the log's folder and the zoom.

use super::*;
use crate::ui::choosing::{Asking, Request};
use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

/// A desktop whose file dialog stays open until the test answers it.
#[derive(Clone, Default)]
struct Slow {
    answer: Rc<RefCell<Option<Picked>>>,
    /// The names that were suggested and the folders that were shown.
    seen: Rc<RefCell<Vec<String>>>,
}

impl Desktop for Slow {
    fn ask_for_file(&self, request: &Request) -> Asking {
        self.seen.borrow_mut().extend(request.name.clone());
        let answer = self.answer.clone();
        Box::new(move |_| answer.take())
    }

    fn log_folder(&self) -> Option<PathBuf> {
        Some("the logs".into())
    }

    fn show_folder(&self, folder: &Path) -> std::io::Result<()> {
        self.seen.borrow_mut().push(folder.display().to_string());
        if self.seen.borrow().len() == 1 { Ok(()) } else { Err(std::io::ErrorKind::NotFound.into()) }
    }
}

fn at_slow_desktop() -> (User, Slow) {
    let desktop = Slow::default();
    (User::at(Language::En, Store::in_folder(None), desktop.clone()), desktop)
}

#[test]
fn while_the_systems_dialog_is_open_the_window_draws_and_takes_no_other_command() {
    let (mut user, desktop) = at_slow_desktop();
    user.click("BT between stations").command(Key::O).expect("Choose the file in the window");
    let before = user.run().now();
    user.press(Key::Enter).command(Key::N);
    assert!(user.run().now() == before && !user.document().line.stations.is_empty());
    desktop.answer.replace(Some(Picked::File(bundled("scenarios/120-traffic.toml"))));
    assert!(!user.settle().expect("Station Medina del Campo").sees("Choose the file"));
}

#[test]
fn a_dialog_that_cannot_be_seen_is_given_up_for_the_browser() {
    let (mut user, _) = at_slow_desktop();
    user.click("Open…").click("I cannot see that window").name_file(bundled("scenarios/120-traffic.toml"));
    user.click("Open this file").expect("Station Medina del Campo");
}

#[test]
fn a_new_file_gets_the_programs_extension_and_a_toml_keeps_its_own() {
    let (folder, (mut user, desktop)) = (tempfile::tempdir().unwrap(), at_slow_desktop());
    user.click("BT between stations");
    for (typed, written) in [("a", "a.contravia"), ("b.toml", "b.toml")] {
        desktop.answer.replace(Some(Picked::File(folder.path().join(typed))));
        user.click("File").click("Save as…");
        assert_eq!(&crate::files::open(&folder.path().join(written)).unwrap().document, user.document());
    }
    assert!(desktop.seen.borrow().iter().all(|name| name.ends_with(".contravia")));
}

#[test]
fn the_browser_goes_through_folders_lists_what_fits_and_asks_before_replacing() {
    let folder = tempfile::tempdir().unwrap();
    let lessons = folder.path().join("Año 2");
    std::fs::create_dir(&lessons).unwrap();
    std::fs::copy(bundled("alba-encina.toml"), lessons.join("vía.contravia")).unwrap();
    std::fs::write(lessons.join("notes.pdf"), "").unwrap();
    let mut store = Store::in_folder(None);
    store.settings.remember(folder.path().join("earlier.toml"));
    let mut user = User::with(Language::En, store, || Picked::NoDialog);
    assert!(!user.click("Open…").click("Año 2").click("Go into the folder").sees("notes.pdf"));
    user.click("vía.contravia").click("Open this file").expect("Station Alba");

    std::fs::write(lessons.join("other.contravia"), "theirs").unwrap();
    let other = || std::fs::read_to_string(lessons.join("other.contravia")).unwrap();
    user.click("File").click("Save as…").name_file("other").click("Save here").expect("already a file").click("Cancel");
    assert_eq!(other(), "theirs");
    user.click("File").click("Save as…").name_file("other").click("Save here").click("Replace it");
    assert!(other().contains("Alba") && !user.sees("already a file"));
}

#[test]
fn about_opens_the_log_folder_or_says_where_it_is() {
    let (mut user, desktop) = at_slow_desktop();
    user.click("Help").click("About").click("Open the log folder");
    assert_eq!(*desktop.seen.borrow(), ["the logs"]);
    user.click("Open the log folder").expect("could not be started. The folder is: the logs");
}

#[test]
fn the_zoom_is_kept_in_every_workspace_and_until_the_next_start() {
    let folder = tempfile::tempdir().unwrap();
    let start = || User::with(Language::En, Store::in_folder(Some(folder.path().into())), || Picked::Nothing);
    let zoom = |user: &mut User| user.window.ctx.zoom_factor();
    assert_eq!(zoom(start().command(Key::Plus).command(Key::Equals).command(Key::N)), 1.2);
    assert_eq!(zoom(&mut start()), 1.2);
    assert_eq!(zoom(start().command(Key::Plus).command(Key::Plus)), 1.2, "there is no room for more");
    assert_eq!(zoom(start().command(Key::Num0).click("View").click("Make everything smaller")), 0.9);
    std::fs::write(folder.path().join("settings.toml"), "zoom = -3").unwrap();
    assert_eq!(zoom(&mut start()), 0.5);
}

#[test]
fn the_browser_takes_typing_at_once_and_never_shows_a_folder_that_it_is_not_in() {
    let folder = tempfile::tempdir().unwrap();
    let mut store = Store::in_folder(None);
    store.settings.remember(folder.path().join("earlier.toml"));
    let mut user = User::with(Language::En, store, || Picked::NoDialog);
    user.click("BT between stations").click("File").click("Save as…");
    user.window.query_all_by_role(Role::TextInput).next().unwrap().focus();
    user.settle().command(Key::A).send(Event::Text("/no/such/folder".into())).press(Key::Enter);
    let shown = user.window.query_all_by_role(Role::TextInput).next().unwrap().value();
    assert_eq!(shown.as_deref(), folder.path().to_str());
    user.command(Key::A).send(Event::Text("mine".into())).press(Key::Enter);
    assert!(folder.path().join("mine.contravia").exists());
}
