//! Which workspace is on screen, and what the application does for each beyond passing commands on.

use super::App;
use crate::analysis::Question;
use crate::sim::Input;
use crate::text::{phrase, say};
use crate::ui::command::{Desk, Screen, Start, Work};
use crate::ui::dialogs::Dialog;
use crate::ui::explore::{self, Explorer, ExplorerCommand};
use crate::ui::export::{self, Export, Still, Subject};
use crate::ui::menu_bar::{self, Showing};
use crate::ui::simulate::{self, Alert, Session, View};
use crate::ui::{class, edit, review};
use eframe::egui::{Context, Frame, Margin, Panel, Ui, ViewportCommand};
use std::path::PathBuf;

const LARGE_ZOOM: f32 = 1.25;

/// The run, or the explorer's replay.
fn on_screen<'a>(
    screen: Screen,
    session: &'a mut Option<Session>,
    explorer: &'a mut Option<Explorer>,
) -> Option<&'a mut Session> {
    match screen {
        Screen::Simulate => session.as_mut(),
        Screen::Explore => explorer.as_mut()?.replay.as_mut(),
        Screen::Gallery | Screen::Edit | Screen::Review => None,
    }
}

impl App {
    pub fn session_on_screen(&mut self) -> Option<&mut Session> {
        on_screen(self.screen, &mut self.session, &mut self.explorer)
    }

    pub(super) fn show_workspace(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let (context, screen, settings) = (ui.ctx().clone(), self.screen, &self.store.settings);
        let mut session = on_screen(screen, &mut self.session, &mut self.explorer);
        session.iter_mut().for_each(|session| session.drawer = settings.drawer);
        if self.dialog.is_none() && self.chooser.is_none() && self.doorway.is_none() {
            menu_bar::keys(ui, desk, screen);
            match (screen, &self.editor, &mut session) {
                (Screen::Edit, Some(editor), _) => edit::keys(&context, editor, desk),
                (_, _, Some(session)) => simulate::advance(&context, session, desk),
                _ => {}
            }
        }
        if !self.presenting {
            menu_bar::show(
                ui,
                desk,
                settings,
                Showing { screen, editor: self.editor.as_ref(), session: session.as_deref() },
            );
        }
        if let Some(session) = session {
            if screen == Screen::Explore && session.view == View::Desk {
                let bar = Panel::top("replay")
                    .frame(Frame::new().fill(desk.palette.raised).inner_margin(Margin::symmetric(12, 1)));
                bar.show(ui, |ui| desk.on_click(ui.button(say!(desk, "explore-back")), ExplorerCommand::CloseReplay));
            }
            return simulate::show(ui, desk, session);
        }
        if let Some(reviewer) = self.reviewer.as_mut().filter(|_| screen == Screen::Review) {
            review::show(ui, desk, reviewer);
            self.dialog = reviewer.failure.take().map(Dialog::NotExported).or(self.dialog.take());
            return;
        }
        match (screen, &mut self.editor, &mut self.explorer) {
            (Screen::Edit, Some(editor), _) => edit::show(ui, desk, editor),
            (Screen::Explore, _, Some(explorer)) => explore::show(ui, desk, explorer),
            _ => self.gallery.show(ui, desk, &settings.recent_files),
        }
    }

    /// What the user does in a run is copied at once, so that it outlives a crash.
    pub(in crate::ui) fn play(&mut self, command: simulate::SessionCommand) {
        let Some(session) = on_screen(self.screen, &mut self.session, &mut self.explorer) else { return };
        let acts = |session: &Session| session.timeline.past().iter().filter(|(_, input)| input.is_act()).count();
        let before = acts(session);
        session.drawer = self.store.settings.drawer;
        session.apply(command);
        self.store.settings.drawer = session.drawer;
        let has_acted = acts(session) > before && !session.timeline.is_rewound();
        if let Some(editor) = self.editor.as_mut().filter(|_| has_acted && self.screen == Screen::Simulate) {
            // A copy that cannot be written must not interrupt a class; the editor tells of it at the first change.
            _ = editor.keeper.protect_run(&session.document, &session.copy_for_recovery());
        }
    }

    /// It explores the scenario with whatever orders and trains the run has added to it.
    pub(super) fn explore(&mut self) {
        let was_there = self.screen == Screen::Explore;
        self.simulate(Session::new);
        let Some(session) = self.session.as_mut().filter(|_| self.screen == Screen::Simulate) else { return };
        if session.is_examining() {
            return session.alert = Some(Alert::Message(phrase!("menu-after-exam")));
        }
        let scenario = session.scenario.with_past(session.timeline.past());
        match &mut self.explorer {
            Some(explorer) if explorer.is_about(&session.document, &scenario) => {
                _ = explorer.replay.take_if(|_| was_there)
            }
            old => {
                let question = old.take().map_or(Question::with_mistakes(1), |old| old.question);
                *old = Some(Explorer::new(session.document.clone(), scenario, question));
            }
        }
        self.screen = Screen::Explore;
    }

    pub(super) fn save_exploration(&mut self, path: PathBuf) {
        let language = self.language();
        let Some(explorer) = &mut self.explorer else { return };
        let written = export::write_exploration(&path, language, &explorer.document, &explorer.account);
        explorer.notice = written.is_ok().then(|| phrase!("saved-to", path = path.display()));
        self.dialog = written.err().map(Dialog::NotExported);
    }

    pub(super) fn export(&mut self, export: Export, path: PathBuf) {
        let (language, path) = (self.language(), std::path::absolute(&path).unwrap_or(path));
        let phrasebook = self.phrasebook.clone();
        // An exam may be saved on leaving it, from any workspace.
        let is_replay = self.screen == Screen::Explore && self.pending.is_none();
        let Some(session) = (if is_replay { self.session_on_screen() } else { self.session.as_mut() }) else { return };
        let on_screen = (session.view != View::Debrief).then(|| Still {
            run: session.run().clone(),
            viewed: session.briefing.viewed,
            stretch: session.camera.stations_in_view(&session.geometry),
        });
        let subject = Subject {
            language,
            phrasebook: &phrasebook,
            document: &session.document_until(Input::Pause),
            timeline: &session.timeline,
            on_screen,
        };
        let written = export.write(&path, subject);
        session.alert = written.is_ok().then(|| Alert::Message(phrase!("saved-to", path = path.display())));
        session.has_unsaved_marks &= written.is_err() || export != Export::Run;
        self.dialog = written.err().map(Dialog::NotExported);
        if self.dialog.is_none() && export == Export::Run {
            self.pending.take().into_iter().for_each(|next| self.leave_for(next));
            self.remember(path);
        }
    }

    pub(super) fn reconstruct(&mut self) {
        let Some(session) = self.session_on_screen() else { return };
        match class::reconstruction(session) {
            Some(document) => self.take_up(Work { document, home: None, is_unsaved: true, start: Start::WriteLesson }),
            None => session.alert = Some(Alert::Message(phrase!("reconstruction-needs-mistakes"))),
        }
    }

    pub(super) fn examine(&mut self, seed: u32, with_incident: bool) {
        let Some(session) = self.session_on_screen() else { return };
        session.form = None;
        match class::exam(session, seed, with_incident) {
            Some(document) => self.take_up(Work::bundled(document, Start::Lesson)),
            None => session.alert = Some(Alert::Message(phrase!("exam-impossible"))),
        }
    }

    /// A presentation fills the screen, and is scaled to it.
    pub(super) fn fit_screen(&mut self, context: &Context) {
        let presenting = self.session_on_screen().is_some_and(|session| session.view == View::Presentation);
        if presenting != std::mem::replace(&mut self.presenting, presenting) {
            context.send_viewport_cmd(ViewportCommand::Fullscreen(presenting));
        }
        let height = context.content_rect().height() * context.zoom_factor();
        let zoom = match self.store.settings.presentation_size {
            _ if presenting => ((height / simulate::PRESENTATION_HEIGHT * 20.0).round() / 20.0).clamp(1.0, 4.0),
            true => self.store.settings.zoom.fitting(context).factor().max(LARGE_ZOOM),
            false => self.store.settings.zoom.fitting(context).factor(),
        };
        if zoom != context.zoom_factor() {
            context.set_zoom_factor(zoom);
            self.session_on_screen().into_iter().for_each(|session| session.camera.refit());
        }
    }
}
