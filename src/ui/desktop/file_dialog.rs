//! The system's file dialog, waited for on another thread.
//!
//! `rfd` gives the same answer for a dialog that was cancelled and for one that never appeared. Two things tell them
//! apart: on Linux it logs an error as the last thing it does, and anywhere a dialog that appears takes the keyboard
//! from the window.

use crate::ui::choosing::{Asking, Picked, Request};
use eframe::egui::{Context, Event};
use std::path::PathBuf;
use std::pin::Pin;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, TryRecvError, channel};

/// Whether the last thing that `rfd` logged was an error. When one way fails it logs that it is trying the next.
static HAS_GIVEN_UP: AtomicBool = AtomicBool::new(false);

pub fn overhear(record: &log::Record) {
    if record.target().starts_with("rfd") {
        HAS_GIVEN_UP.store(record.level() == log::Level::Error, Ordering::Relaxed);
    }
}

pub fn ask(dialog: rfd::AsyncFileDialog, request: &Request, context: Context) -> Asking {
    HAS_GIVEN_UP.store(false, Ordering::Relaxed);
    // Linux's dialogs mind the case of an extension.
    let capitals =
        request.extensions.iter().filter(|_| cfg!(target_os = "linux")).map(|extension| extension.to_uppercase());
    let extensions: Vec<_> = request.extensions.iter().map(|&extension| extension.to_owned()).chain(capitals).collect();
    let mut dialog = dialog.set_title(&request.title).add_filter(&request.kind, &extensions);
    if let Some(folder) = &request.folder {
        dialog = dialog.set_directory(folder);
    }
    // macOS needs it to be opened from this thread.
    let shown: Pin<Box<dyn Future<Output = _> + Send>> = match &request.name {
        Some(name) => Box::pin(dialog.set_file_name(name).save_file()),
        None => Box::pin(dialog.pick_file()),
    };
    let (sender, answer) = channel();
    std::thread::spawn(move || {
        let path = pollster::block_on(shown).map(|file| file.path().to_owned());
        _ = sender.send(Answer { path, has_given_up: HAS_GIVEN_UP.load(Ordering::Relaxed) });
        context.request_repaint();
    });
    let mut waiting = Waiting { answer, has_lost_focus: false };
    Box::new(move |context| {
        waiting.poll(context.input(|input| !input.focused || input.events.contains(&Event::WindowFocused(false))))
    })
}

struct Answer {
    path: Option<PathBuf>,
    has_given_up: bool,
}

struct Waiting {
    answer: Receiver<Answer>,
    has_lost_focus: bool,
}

impl Waiting {
    fn poll(&mut self, is_unfocused: bool) -> Option<Picked> {
        self.has_lost_focus |= is_unfocused;
        match self.answer.try_recv() {
            Err(TryRecvError::Empty) => None,
            Ok(Answer { path: Some(path), .. }) => Some(Picked::File(path)),
            Ok(Answer { has_given_up: false, .. }) if self.has_lost_focus => Some(Picked::Nothing),
            Ok(_) | Err(TryRecvError::Disconnected) => {
                log::warn!("the system's file dialog did not appear");
                Some(Picked::NoDialog)
            }
        }
    }
}

#[cfg(test)]
#[test]
fn a_dialog_was_cancelled_only_if_it_took_the_keyboard_and_logged_no_error() {
    for (took_focus, has_given_up, picked) in
        [(true, false, Picked::Nothing), (false, false, Picked::NoDialog), (true, true, Picked::NoDialog)]
    {
        let (sender, answer) = channel();
        let mut waiting = Waiting { answer, has_lost_focus: false };
        assert_eq!(waiting.poll(took_focus), None);
        sender.send(Answer { path: None, has_given_up }).unwrap();
        assert_eq!(waiting.poll(false), Some(picked));
    }
}
