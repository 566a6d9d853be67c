//! One frame: what comes in, the workspace and any dialog, and then the commands that they sent.

use super::App;
use crate::ui::command::{Command, Desk, Screen};
use crate::ui::dialogs::Dialog;
use crate::ui::rulebook::{Page, Rulebook};
use crate::ui::theme::Palette;
use crate::ui::{TITLE, desktop, edit, keyboard, zoom};
use eframe::egui::{Context, Event, Ui, ViewportCommand};

impl eframe::App for App {
    /// Unlike `ui`, this also runs while the window is minimised.
    fn logic(&mut self, context: &Context, _: &mut eframe::Frame) {
        if context.input(|input| input.viewport().close_requested()) && !self.may_close {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            // The next frame decides, and the window has to be on screen for that and for any question.
            context.send_viewport_cmd(ViewportCommand::Minimized(false));
            context.send_viewport_cmd(ViewportCommand::Focus);
            context.request_repaint();
            self.is_asked_to_close = true;
        }
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        // X11 will not maximise a window until it is on screen, which is after its first frame.
        match ui.ctx().cumulative_frame_nr() {
            0 => ui.ctx().request_repaint(),
            1 => ui.ctx().send_viewport_cmd(ViewportCommand::Maximized(true)),
            _ => desktop::note_first_frame(),
        }
        self.frame(ui);
    }
}

impl App {
    /// What comes from outside the window: a dropped file, a pasted table, the close button.
    fn listen(&mut self, context: &Context, desk: &mut Desk) {
        let takes_tables = !context.text_edit_focused()
            && self.doorway.is_none()
            && matches!(self.dialog, None | Some(Dialog::Import(_) | Dialog::Timetable(_)));
        zoom::keys(context, desk, self.store.settings.zoom);
        context.input(|input| {
            if self.chooser.is_some() {
                return;
            }
            desk.commands.extend(input.raw.dropped_files.first().map(|file| Command::Open(file.path().to_owned())));
            for event in input.events.iter().filter(|_| takes_tables) {
                match event {
                    Event::Paste(text) if self.dialog.is_some() || text.trim().contains('\n') => {
                        desk.send(Command::ImportText(text.clone()))
                    }
                    _ => {}
                }
            }
        });
        if std::mem::take(&mut self.is_asked_to_close) {
            desk.send(Command::Quit);
        }
    }

    fn retitle(&mut self, context: &Context) {
        let title = match self.editor.as_ref().filter(|_| self.screen != Screen::Gallery) {
            Some(editor) => {
                format!(
                    "{}{} · {TITLE}",
                    if editor.has_changes() { "• " } else { "" },
                    self.language().title(editor.document())
                )
            }
            None => TITLE.to_owned(),
        };
        if title != self.title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    pub(in crate::ui) fn frame(&mut self, ui: &mut Ui) {
        let context = ui.ctx().clone();
        self.fit_screen(&context);
        let mut desk =
            Desk::new(self.language(), Palette::of(self.store.settings.light_theme), self.phrasebook.clone());
        self.listen(&context, &mut desk);
        if self.chooser.is_some() {
            ui.disable();
        }
        if !self.show_room(ui, &mut desk) {
            self.show_workspace(ui, &mut desk);
        }
        match (&self.chooser, &mut self.dialog) {
            (Some(_), _) => self.show_chooser(&context, &mut desk),
            (None, Some(dialog)) => dialog.show(&context, &mut desk),
            (None, None) => self.doorway.iter_mut().for_each(|doorway| doorway.show(&context, &mut desk)),
        }
        keyboard::ring_the_focus(&context, desk.palette.accent);
        if let Some(rule) = desk.cited.take() {
            self.dialog = Some(Dialog::Rulebook(Rulebook::at(Page::Rules, Some(rule))));
            context.request_repaint();
        }
        // What was typed comes before the click that left its field, whichever panel was drawn first.
        desk.commands.sort_by_key(|command| !matches!(command, Command::Editor(edit::EditorCommand::Do(_))));
        let held = std::mem::take(&mut self.deferred);
        let is_about_the_work = |command: &Command| !matches!(command, Command::Editor(_));
        if self.dialog.is_none() && edit::is_typing(&context) && held.is_empty() {
            self.deferred = desk.commands.extract_if(.., |command| is_about_the_work(command)).collect();
        }
        if !self.deferred.is_empty() {
            context.memory_mut(|memory| memory.stop_text_input());
            context.request_repaint();
        }
        for command in desk.commands.into_iter().chain(held) {
            self.apply(&context, command);
            context.request_repaint();
        }
        self.retitle(&context);
        if self.may_close {
            context.send_viewport_cmd(ViewportCommand::Close);
        }
    }
}
