//! Pan and zoom, along the line only.

use super::geometry::{Geometry, PLATFORM, Spacing};
use crate::line::Stretch;
use eframe::egui::{Rangef, Rect, Ui, lerp};

const MARGIN: f32 = 44.0;
const MOST_ZOOM: f32 = 4.0;
/// The least zoom that the camera picks by itself: every signal is still drawn.
const DETAILED: f32 = 0.67;
/// The most that it picks by itself.
const CLOSE: f32 = 2.4;
/// Below this, a line that is seen whole wraps into rows.
const WRAPPED: f32 = 0.45;
const ROOMY: f32 = 0.75;
const LEGIBLE: f32 = 0.5;
const GLIDE_SECONDS: f32 = 0.12;

#[derive(Clone, Copy, Debug, PartialEq)]
struct View {
    centre: f32,
    zoom: f32,
}

#[derive(Clone, Debug)]
pub struct Camera {
    view: View,
    goal: View,
    width: f32,
    /// It was dragged since the last frame, and so does not glide.
    dragged: bool,
    /// A stretch to show as soon as the width is known, and whether all of it must fit.
    wanted: Option<(Stretch, bool)>,
    home: Stretch,
    /// Whether it keeps the train or the step in view. Panning by hand ends that.
    pub following: bool,
    /// The user has set the zoom, so following a step does not alter it.
    keeps_zoom: bool,
    /// While something is dragged, the line may outgrow the view without moving it.
    pub held: bool,
}

impl Camera {
    pub fn showing(stretch: Stretch) -> Self {
        let view = View { centre: 0.0, zoom: 1.0 };
        Self {
            view,
            goal: view,
            width: 0.0,
            dragged: false,
            wanted: Some((stretch, false)),
            home: stretch,
            following: true,
            keeps_zoom: false,
            held: false,
        }
    }

    pub fn zoom(&self) -> f32 {
        self.view.zoom
    }

    /// Measured from the middle of the panel.
    pub fn screen_from_world(&self, x: f32) -> f32 {
        (x - self.view.centre) * self.view.zoom
    }

    pub fn world_range(&self) -> (f32, f32) {
        let half = self.width / 2.0 / self.view.zoom;
        (self.view.centre - half, self.view.centre + half)
    }

    pub fn visible(&self, geometry: &Geometry) -> Stretch {
        let (left, right) = self.world_range();
        geometry.stretch_covering(left, right)
    }

    /// Without the stations that lie just beyond the edges, unless that leaves fewer than two.
    pub fn stations_in_view(&self, geometry: &Geometry) -> Stretch {
        let ((left, right), covering) = (self.world_range(), self.visible(geometry));
        let mut inside = covering.stations().filter(|&id| (left..=right).contains(&geometry.centre(id)));
        inside.next().zip(inside.next_back()).map_or(covering, |(low, high)| Stretch { low, high })
    }

    pub fn fit(&mut self, stretch: Stretch) {
        (self.wanted, self.keeps_zoom) = (Some((stretch, true)), true);
    }

    /// Shows the stretch in detail, or its start if it is too long for that.
    pub fn visit(&mut self, stretch: Stretch) {
        (self.wanted, self.home, self.keeps_zoom) = (Some((stretch, false)), stretch, false);
    }

    /// For a panel of another width: it shows what it was last told to.
    pub fn refit(&mut self) {
        (self.wanted, self.following, self.keeps_zoom) = (Some((self.home, false)), true, false);
    }

    pub fn zoom_by(&mut self, factor: f32) {
        self.goal.zoom *= factor;
        self.keeps_zoom = true;
    }

    /// Whether all of the line is in view, and so small that it had better be wrapped.
    pub(super) fn is_too_far_out(&self, geometry: &Geometry) -> bool {
        geometry.spacing == Spacing::Even
            && self.goal.zoom < WRAPPED.min(1.01 * self.zoom_to_fit(geometry.span().span()))
    }

    pub fn pan_by_screens(&mut self, screens: f32) {
        self.jump_to(self.goal.centre + screens * self.width / self.goal.zoom);
    }

    /// By so many points of the screen.
    pub fn drag(&mut self, by: f32) {
        if by != 0.0 {
            self.jump_to(self.view.centre - by / self.view.zoom);
            self.dragged = true;
        }
    }

    /// Whether so much of the drawing fits with its signals still drawn.
    pub fn shows_in_detail(&self, span: f32) -> bool {
        self.zoom_to_fit(span) >= LEGIBLE
    }

    pub fn jump_to(&mut self, centre: f32) {
        (self.goal.centre, self.following) = (centre, false);
    }

    /// Keeps the point in view, together with the ends of its `setting` if it lies there and they fit.
    pub fn keep_in_view(&mut self, x: f32, setting: Option<Rangef>) {
        if !self.following || self.width <= 2.0 * MARGIN {
            return;
        }
        // With the stations whole, and not only their middles.
        let setting =
            setting.map(|setting| setting.expand(PLATFORM / 2.0)).filter(|setting| setting.expand(1.0).contains(x));
        let fitting = setting
            .map(|setting| self.zoom_to_fit(setting.span()))
            .filter(|&zoom| zoom >= DETAILED && !self.keeps_zoom);
        self.goal.zoom = fitting.map_or(self.goal.zoom, |zoom| zoom.min(self.goal.zoom));
        let reach = (self.width / 2.0 - MARGIN) / self.goal.zoom + 0.5;
        match setting.filter(|setting| setting.span() <= 2.0 * reach) {
            Some(setting) if (setting.center() - self.goal.centre).abs() + setting.span() / 2.0 > reach => {
                self.goal.centre = setting.center()
            }
            None if (x - self.goal.centre).abs() > reach - PLATFORM / 2.0 => self.goal.centre = x,
            _ => {}
        }
    }

    fn zoom_to_fit(&self, span: f32) -> f32 {
        (self.width - 2.0 * MARGIN).max(MARGIN) / span
    }

    pub(super) fn steer(&mut self, ui: &Ui, area: Rect, geometry: &Geometry) {
        let first_frame = self.width == 0.0;
        // In a panel of another width, it shows as much as it did.
        if !first_frame
            && !self.keeps_zoom
            && !self.held
            && (self.width - area.width()).abs() > 1.0
            && geometry.spacing == Spacing::Even
        {
            self.wanted.get_or_insert((self.home, false));
        }
        self.width = area.width().max(1.0);
        if let Some((stretch, whole)) = self.wanted.take() {
            let (left, right) =
                (geometry.centre(stretch.low) - PLATFORM / 2.0, geometry.centre(stretch.high) + PLATFORM / 2.0);
            // A short line is shown whole.
            let all = geometry.span();
            let (left, right) =
                if !whole && self.zoom_to_fit(all.span()) >= ROOMY { (all.min, all.max) } else { (left, right) };
            let fitting = self.zoom_to_fit(right - left).min(CLOSE);
            let zoom = if whole || fitting >= DETAILED { fitting } else { 1.0 };
            self.goal =
                View { centre: f32::min((left + right) / 2.0, left + (self.width / 2.0 - MARGIN) / zoom), zoom };
        }
        let least_zoom = self.zoom_to_fit(geometry.reach().span()).min(1.0);
        let mut by_hand = false;
        if let Some(pointer) = ui.input(|input| input.pointer.hover_pos()).filter(|_| ui.rect_contains_pointer(area)) {
            let (scroll, pinch) = ui.input(|input| (input.smooth_scroll_delta, input.zoom_delta()));
            let factor = pinch * (scroll.y * 0.003).exp();
            if factor != 1.0 || scroll.x != 0.0 {
                let offset = pointer.x - area.center().x;
                self.goal.zoom = (self.view.zoom * factor).clamp(least_zoom, MOST_ZOOM);
                self.jump_to(self.view.centre + offset / self.view.zoom - (offset + scroll.x) / self.goal.zoom);
                (by_hand, self.keeps_zoom) = (true, true);
            }
        }
        if !self.held {
            self.goal.zoom = self.goal.zoom.clamp(least_zoom, MOST_ZOOM);
            let (all, half) = (geometry.reach(), ((self.width / 2.0 - MARGIN) / self.goal.zoom).max(0.0));
            let within = |centre: f32| centre.max(all.min + half).min(all.max - half);
            self.goal.centre = if all.span() > 2.0 * half { within(self.goal.centre) } else { all.center() };
            if self.dragged {
                self.view = self.goal;
            }
        }
        self.dragged = false;

        let arrived = self.screen_from_world(self.goal.centre).abs() < 0.5
            && (self.goal.zoom / self.view.zoom - 1.0).abs() < 0.002;
        if first_frame || by_hand || arrived {
            self.view = self.goal;
        } else {
            let share = 1.0 - (-ui.input(|input| input.stable_dt) / GLIDE_SECONDS * 2.0).exp();
            self.view = View {
                centre: lerp(self.view.centre..=self.goal.centre, share),
                zoom: lerp(self.view.zoom..=self.goal.zoom, share),
            };
            ui.ctx().request_repaint();
        }
    }
}
