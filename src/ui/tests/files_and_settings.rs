//! Opening files, and what is remembered between starts.

use super::*;

#[test]
fn a_bad_file_names_its_line_and_cause_and_keeps_the_run() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("bad.toml");
    std::fs::write(&path, "format = 1\nname = \"X\"\nblok = \"BAD\"\n").unwrap();
    let mut user = User::with(Language::Es, Store::in_folder(None), move || Picked::File(path.clone()));
    user.click("BT entre estaciones").click("Archivo").click("Abrir…");
    user.expect("bad.toml, línea 3")
        .expect("Clave desconocida «blok». ¿Quería decir «block»?")
        .click("Cerrar")
        .expect("Establecer el BT");
}

#[test]
fn language_theme_and_recent_files_last_until_the_next_start() {
    let folder = tempfile::tempdir().unwrap();
    let store = || Store::in_folder(Some(folder.path().to_owned()));
    let mut user = User::with(Language::En, store(), || Picked::File(bundled("440-cartuja-huelva.toml")));
    user.click("Open…").click("View").click("Light theme").click("Español").expect("Explotación normal");

    let mut user = User::with(Language::En, store(), || Picked::Nothing);
    assert!(!user.window.ctx.global_style().visuals.dark_mode);
    user.expect("Archivos recientes").click("440-cartuja-huelva.toml").expect("Estación de Benacazón");
}

#[test]
fn damaged_settings_do_not_stop_a_start() {
    let folder = tempfile::tempdir().unwrap();
    let damaged: [&[u8]; 5] = [
        b"language = [",
        b"\xff\xfe\0",
        b"light_theme = 7",
        b"recent_files = ['', '/', '..']",
        b"phrasebook = 'gone.toml'",
    ];
    for settings in damaged {
        std::fs::write(folder.path().join("settings.toml"), settings).unwrap();
        User::with(Language::En, Store::in_folder(Some(folder.path().to_owned())), || Picked::Nothing)
            .expect("Lessons");
    }
}

#[test]
fn settings_as_they_were_first_saved_are_still_read() {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/formats/settings-1");
    let settings = Store::in_folder(Some(folder)).settings;
    assert_eq!((settings.language, settings.light_theme, settings.presentation_size), (Some(Language::Es), true, true));
    assert_eq!(settings.recent_files, [PathBuf::from("lineas/mía.toml")]);
}

#[test]
fn the_gallery_keeps_the_run_and_help_and_about_open() {
    let mut user = User::new(Language::En);
    user.click("BT between stations")
        .click("Do it (Enter)")
        .click("Gallery")
        .expect("Lessons")
        .click("Simulate")
        .expect("step 2 of 4");
    user.press(Key::F1).expect("Play or pause").press(Key::Escape);
    user.click("Help").click("About Contravía").expect("not for operating real trains");
}

#[test]
fn presentation_size_enlarges_everything() {
    let mut user = User::new(Language::En);
    user.click("View").click("Presentation size");
    assert_eq!(user.window.ctx.zoom_factor(), 1.25);
}

#[test]
fn the_manual_opens_from_help_in_the_users_language() {
    let title = |page: &'static str| page.lines().next().unwrap().trim_start_matches("# ");
    let page = include_str!("../../../docs/analistas.md");
    let heading = page.lines().find_map(|line| line.strip_prefix("## ")).unwrap();
    let mut user = User::new(Language::Es);
    assert!(!user.click("Ayuda").click("Manual").sees(heading));
    user.click(title(page)).expect(heading).click("Cerrar");
}
