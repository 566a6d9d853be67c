//! The window with no screen, for benchmarks: each frame is laid out and tessellated, and not painted.

use super::app::App;
use super::choosing::Picked;
use super::desktop::Answering;
use super::settings::Store;
use super::simulate::{Drawer, Session, SessionCommand, Tab};
use crate::sim::{Clock, Participation, Staffing};
use eframe::egui::{Context, RawInput, Rect, ViewportId, pos2};
use std::path::Path;

pub struct Window {
    context: Context,
    app: App,
    frames: u32,
}

impl Window {
    pub fn opening(file: &Path) -> Self {
        let context = Context::default();
        let mut app = App::new(&context, Store::in_folder(None), Box::new(Answering(|| Picked::Nothing)));
        app.open(file.to_owned());
        Self { context, app, frames: 0 }
    }

    /// A sixtieth of a second at 1920×1080. Returns whether it asks for another.
    pub fn frame(&mut self) -> bool {
        self.frames += 1;
        let screen_rect = Some(Rect::from_min_max(pos2(0.0, 0.0), pos2(1920.0, 1080.0)));
        let input = RawInput { screen_rect, time: Some(f64::from(self.frames) / 60.0), ..RawInput::default() };
        let mut output = self.context.run_ui(input, |ui| self.app.frame(ui));
        output.textures_delta.clear();
        std::hint::black_box(self.context.tessellate(output.shapes, output.pixels_per_point));
        output.viewport_output[&ViewportId::ROOT].repaint_delay < std::time::Duration::MAX
    }

    fn apply(&mut self, command: SessionCommand) {
        self.app.play(command);
    }

    fn session(&mut self) -> &mut Session {
        self.app.session_on_screen().expect("the file is a scenario")
    }

    /// With automatic staff. Returns the time at which it ends, in seconds.
    pub fn play_to_end(&mut self) -> f64 {
        let participation = Participation { staffing: Staffing::Automatic, ..self.session().run().participation() };
        self.apply(SessionCommand::Participation(participation));
        self.session().timeline.run_until(Clock(f64::INFINITY), |_| false);
        self.session().run().now().0
    }

    pub fn seek(&mut self, seconds: f64) {
        self.apply(SessionCommand::Seek(Clock(seconds)));
    }

    pub fn play(&mut self, speed: u32) {
        self.apply(SessionCommand::SetSpeed(speed));
        self.session().playback.playing = true;
    }

    /// So many times as close as with the whole line in view.
    pub fn zoom(&mut self, factor: f32) {
        for command in [SessionCommand::Fit, SessionCommand::Zoom(factor)] {
            self.apply(command);
            (0..60).for_each(|_| _ = self.frame());
        }
    }

    /// The drawer's `cab`, `graph` or `events`. The cab is that of a train in the middle of its run.
    pub fn show(&mut self, tab: &str) {
        let trains = self.session().run().world().trains();
        let viewed = trains.get(trains.len() / 2).map(|train| train.id).filter(|_| tab == "cab");
        self.apply(SessionCommand::Select(viewed));
        let tab = [("cab", Tab::Cab), ("graph", Tab::Graph)]
            .into_iter()
            .find(|entry| entry.0 == tab)
            .map_or(Tab::Events, |entry| entry.1);
        self.apply(SessionCommand::SetDrawer(Drawer::default().showing(tab)));
    }
}
