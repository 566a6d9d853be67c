//! What the window needs of the operating system: a start, file dialogs, a log, and a word when it cannot go on.

mod crash;
mod file_dialog;
mod last_words;
mod log_file;
mod renderer;
mod start;

pub use start::{note_first_frame, open_window};

use super::choosing::{Asking, Request};
use std::net::{Ipv4Addr, SocketAddr};
use std::path::{Path, PathBuf};

/// What the application asks of the desktop while it runs. Tests stand in for it.
pub trait Desktop {
    /// Opens the system's file dialog, and returns at once.
    fn ask_for_file(&self, request: &Request) -> Asking;
    /// Where the log and crash reports are.
    fn log_folder(&self) -> Option<PathBuf>;
    fn show_folder(&self, folder: &Path) -> std::io::Result<()>;
    /// Where a class could be held, the likeliest first. What stands in for the desktop keeps to loopback.
    fn networks(&self) -> Vec<SocketAddr> {
        vec![(Ipv4Addr::LOCALHOST, 0).into()]
    }
}

struct System {
    /// One that has the window for its parent, and no other settings yet.
    file_dialog: rfd::AsyncFileDialog,
    context: eframe::egui::Context,
}

impl Desktop for System {
    fn ask_for_file(&self, request: &Request) -> Asking {
        file_dialog::ask(self.file_dialog.clone(), request, self.context.clone())
    }

    fn log_folder(&self) -> Option<PathBuf> {
        log_file::folder()
    }

    fn show_folder(&self, folder: &Path) -> std::io::Result<()> {
        open::that_detached(folder)
    }

    fn networks(&self) -> Vec<SocketAddr> {
        crate::classroom::networks()
    }
}

/// A desktop whose file dialog answers at once.
#[cfg(any(test, feature = "benchmarks"))]
pub struct Answering<F>(pub F);

#[cfg(any(test, feature = "benchmarks"))]
impl<F: Fn() -> super::choosing::Picked> Desktop for Answering<F> {
    fn ask_for_file(&self, _: &Request) -> Asking {
        let mut picked = Some(self.0());
        Box::new(move |_| picked.take())
    }

    fn log_folder(&self) -> Option<PathBuf> {
        None
    }

    fn show_folder(&self, _: &Path) -> std::io::Result<()> {
        Err(std::io::ErrorKind::Unsupported.into())
    }
}
