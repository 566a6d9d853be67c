//! A message box for when there is no window to say it in.

use crate::ui::TITLE;
use std::io::IsTerminal;

/// The exit status of a program that has shown one.
pub const STATUS: i32 = 2;

/// It waits for the user. One who has started the program from a terminal reads the message there.
pub fn show(message: &str) {
    if !std::io::stderr().is_terminal() || cfg!(windows) {
        message_box(message);
    }
}

#[cfg(any(windows, target_os = "macos"))]
fn message_box(message: &str) {
    rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error).set_title(TITLE).set_description(message).show();
}

/// No one program for this is on every desktop.
#[cfg(not(any(windows, target_os = "macos")))]
fn message_box(message: &str) {
    let programs: [(&str, &[&str]); 3] = [
        ("zenity", &["--error", "--no-markup", "--width=480", "--title", TITLE, "--text"]),
        ("kdialog", &["--title", TITLE, "--error"]),
        (
            "xmessage",
            &[
                "-center",
                "-title",
                TITLE,
                "-xrm",
                "*international: true",
                "-xrm",
                "*wrap: word",
                "-geometry",
                "640x220",
            ],
        ),
    ];
    let has_run = |(program, arguments): (&str, &[&str])| {
        std::process::Command::new(program).args(arguments).arg(message).output().is_ok()
    };
    if !programs.into_iter().any(has_run) {
        log::warn!("there is no program with which to show a message box");
    }
}
