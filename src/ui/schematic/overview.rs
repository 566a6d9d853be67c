//! The whole line in a strip, with the part that is in view.

use super::{Camera, Geometry, Scene};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::widgets::describe;
use eframe::egui::{Rect, Role, Sense, Stroke, StrokeKind, Ui, pos2, remap, remap_clamp, vec2};

pub fn overview(ui: &mut Ui, desk: &Desk, scene: &Scene, geometry: &Geometry, camera: &mut Camera, width: f32) {
    let (rect, response) = ui.allocate_exact_size(vec2(width, 24.0), Sense::click_and_drag());
    describe(&response, Role::Button, || say!(desk, "overview"));
    let (painter, palette, y) = (ui.painter(), desk.palette, rect.center().y);
    let (screen, world) = (rect.left() + 6.0..=rect.right() - 6.0, geometry.span().min..=geometry.span().max);
    let x = |at: f32| remap_clamp(at, world.clone(), screen.clone());
    painter.rect(rect, 5.0, palette.panel, Stroke::new(1.0, palette.border), StrokeKind::Inside);
    painter.hline(screen.clone(), y, Stroke::new(1.5, palette.track));
    for id in scene.world.line().whole().sections() {
        let stretch = id.stretch();
        let tracks = || scene.world.line().section(id).each_track();
        let colour = if tracks().any(|track| scene.world.procedure_on(stretch, track).is_some_and(|p| !p.nominal)) {
            palette.violet
        } else if tracks()
            .any(|track| scene.world.block_failed(stretch, track) || scene.world.is_out_of_use(stretch, track))
        {
            palette.yellow
        } else {
            continue;
        };
        painter.hline(x(geometry.centre(stretch.low))..=x(geometry.centre(stretch.high)), y, Stroke::new(4.0, colour));
    }
    for station in scene.world.line().whole().stations() {
        painter.vline(x(geometry.centre(station)), y - 3.0..=y + 3.0, Stroke::new(1.0, palette.track));
    }
    for &(_, at) in scene.heads.iter().filter(|&&(id, _)| scene.world.train(id).is_some()) {
        painter.circle_filled(pos2(x(geometry.world_from_metres(at)), y), 2.8, palette.text);
    }
    let (left, right) = camera.world_range();
    let window = Rect::from_x_y_ranges(x(left) - 3.0..=x(right) + 3.0, rect.shrink(2.0).y_range());
    painter.rect(
        window,
        4.0,
        palette.accent.gamma_multiply(0.18),
        Stroke::new(1.0, palette.accent),
        StrokeKind::Inside,
    );
    if let Some(pointer) = response.interact_pointer_pos() {
        camera.jump_to(remap(pointer.x, screen, world));
        ui.ctx().request_repaint();
    }
    response.on_hover_text(say!(desk, "overview"));
}
