//! Opening the window, and what is done when it will not open or stops working.

use super::renderer::Renderer;
use super::{System, crash, last_words, log_file};
use crate::classroom::Link;
use crate::text::{Language, say};
use crate::ui::TITLE;
use crate::ui::app::App;
use crate::ui::settings::Store;
use eframe::egui::{IconData, ViewportBuilder};
use resvg::{tiny_skia, usvg};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

/// Before then a failure may be the renderer's, and no work can have been lost.
static HAS_DRAWN: AtomicBool = AtomicBool::new(false);

pub fn note_first_frame() {
    if !HAS_DRAWN.swap(true, Ordering::Relaxed) {
        log::info!("the window has drawn");
    }
}

/// Returns when the window has closed. The error is for standard error, and a user who cannot see that has been shown it.
pub fn open_window(file: Option<PathBuf>, class: Option<Link>, language: Option<Language>) -> Result<(), String> {
    let mut store = Store::in_user_folder();
    store.settings.language = language.or(store.settings.language);
    let language = store.settings.language.unwrap_or_else(Language::of_system);
    if !has_display() {
        return Err(say!(language, "cli-no-display"));
    }
    log_file::start();
    crash::report_panics();
    #[cfg(windows)]
    crash::report_faults(move |cause| after_failure(language, cause));
    let cause = match catch_unwind(AssertUnwindSafe(|| run(store, file, class))) {
        Ok(Ok(())) => {
            log::info!("closed");
            return Ok(());
        }
        Ok(Err(error)) => without_source_place(&error.to_string()).to_owned(),
        Err(panic) => crash::message_of(&*panic).to_owned(),
    };
    after_failure(language, &cause)
}

fn has_display() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos")) || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
}

fn run(store: Store, file: Option<PathBuf>, class: Option<Link>) -> eframe::Result {
    let viewport = ViewportBuilder::default()
        .with_title(TITLE)
        .with_app_id("contravia")
        .with_icon(icon().unwrap_or_default())
        // Maximised, it fits any screen. The size is for when it is restored.
        .with_maximized(true)
        .with_inner_size([1240.0, 660.0])
        .with_min_inner_size([800.0, 500.0]);
    let options = eframe::NativeOptions {
        viewport,
        renderer: Renderer::in_use().of_eframe(),
        // The menu's Cmd+Q would end the program without asking about unsaved work. With no menu, the key reaches the window.
        #[cfg(target_os = "macos")]
        event_loop_builder: Some(Box::new(|builder| {
            winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
        })),
        ..Default::default()
    };
    let start: eframe::AppCreator = Box::new(move |creation| {
        log::info!("drawing with {}", Renderer::describe(creation));
        let file_dialog = rfd::AsyncFileDialog::new().set_parent(creation);
        let desktop = System { file_dialog, context: creation.egui_ctx.clone() };
        let mut app = App::new(&creation.egui_ctx, store, Box::new(desktop));
        file.into_iter().for_each(|file| app.open(file));
        class.into_iter().for_each(|link| app.attend(link));
        app.offer_recovery();
        Ok(Box::new(app))
    });
    eframe::run_native(TITLE, options, start)
}

fn after_failure(language: Language, cause: &str) -> Result<(), String> {
    log::error!("the window has failed: {cause}");
    let has_drawn = HAS_DRAWN.load(Ordering::Relaxed);
    let key = if has_drawn { "window-crashed" } else { "cli-no-window" };
    let mut message = say!(language, key, cause = cause);
    if let Some(folder) = log_file::folder() {
        message = format!("{message}\n\n{}", say!(language, "window-see-log", folder = folder.display()));
    }
    match Renderer::in_use().fallback().filter(|_| !has_drawn).map(Renderer::run_again) {
        Some(Ok(status)) if status.success() => return Ok(()),
        // That one has had its own say.
        Some(Ok(status)) if status.code() == Some(last_words::STATUS) => {}
        _ => last_words::show(&message),
    }
    Err(message)
}

/// The window library puts a place in its own source before the cause.
fn without_source_place(error: &str) -> &str {
    error.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": ")).map_or(error, |(_, cause)| cause)
}

fn icon() -> Option<IconData> {
    let drawing = include_str!("../../../assets/contravia.svg");
    let tree = usvg::Tree::from_str(drawing, &usvg::Options::default(), &usvg::Resolvers::default()).ok()?;
    let size = tree.size().to_int_size();
    let mut pixmap = tiny_skia::Pixmap::new(size.width(), size.height())?;
    resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixmap.as_mut());
    Some(IconData { rgba: pixmap.take_demultiplied(), width: size.width(), height: size.height() })
}

#[cfg(test)]
#[test]
fn the_icon_has_clear_corners_and_a_red_signal() {
    let icon = icon().unwrap();
    let pixel = |x: usize, y: usize| &icon.rgba[4 * (icon.width as usize * y + x)..][..4];
    assert_eq!((pixel(0, 0)[3], pixel(46, 30)), (0, &[0xf6, 0x58, 0x5e, 0xff][..]));
}
