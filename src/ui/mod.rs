//! The window. Panels only read, and push a [`command::Command`]; `app` applies them in one place.

mod app;
mod cab;
mod class;
mod command;
mod dialogs;
mod drill;
mod edit;
mod explore;
pub mod export;
mod gallery;
#[cfg(feature = "benchmarks")]
pub mod headless;
mod import;
mod job;
mod keeper;
mod keyboard;
mod manual;
mod menu_bar;
mod review;
mod rulebook;
mod schematic;
mod settings;
mod sheet;
mod simulate;
mod theme;
mod widgets;

use crate::text::{Language, Phrase, phrase};
use eframe::egui::{IconData, ViewportBuilder};
use resvg::{tiny_skia, usvg};
use std::path::PathBuf;

const TITLE: &str = "Contravía";

fn icon() -> Option<IconData> {
    let tree = usvg::Tree::from_str(
        include_str!("../../assets/contravia.svg"),
        &usvg::Options::default(),
        &usvg::Resolvers::default(),
    )
    .ok()?;
    let size = tree.size().to_int_size();
    let mut pixmap = tiny_skia::Pixmap::new(size.width(), size.height())?;
    resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixmap.as_mut());
    Some(IconData { rgba: pixmap.take_demultiplied(), width: size.width(), height: size.height() })
}

pub fn open_window(file: Option<PathBuf>, language: Option<Language>) -> Result<(), Phrase> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
    {
        return Err(phrase!("cli-no-display"));
    }
    let viewport = ViewportBuilder::default()
        .with_title(TITLE)
        .with_app_id("contravia")
        .with_icon(icon().unwrap_or_default())
        // Maximised, it fits any screen. The size is for when it is restored.
        .with_maximized(true)
        .with_inner_size([1240.0, 660.0])
        .with_min_inner_size([800.0, 500.0]);
    let start: eframe::AppCreator = Box::new(move |context| {
        let mut store = settings::Store::in_user_folder();
        store.settings.language = language.or(store.settings.language);
        let mut app = app::App::new(&context.egui_ctx, store, Box::new(dialogs::pick_file));
        if let Some(file) = file {
            app.open(file);
        }
        app.offer_recovery();
        Ok(Box::new(app))
    });
    eframe::run_native(TITLE, eframe::NativeOptions { viewport, ..Default::default() }, start).map_err(|error| {
        // The window library puts a place in its own source before the cause.
        let text = error.to_string();
        phrase!(
            "cli-no-window",
            cause =
                text.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": ")).map_or(&*text, |(_, cause)| cause)
        )
    })
}

#[cfg(test)]
mod tests;
