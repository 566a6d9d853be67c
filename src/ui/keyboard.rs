//! Using the window with no mouse: a ring around whatever has the focus, and panels that scroll by key.

use super::widgets::describe;
use eframe::egui::{
    Color32, Context, Event, EventFilter, Id, Key, Modifiers, Response, Role, ScrollArea, Sense, Stroke, StrokeKind,
    Ui, style::ScrollAnimation, vec2,
};

/// Of the height in view, so that a line or two carry over.
const PAGE: f32 = 0.85;
/// In points.
const ARROW_SCROLL: f32 = 60.0;

fn focused(context: &Context) -> Option<Response> {
    context.read_response(context.memory(|memory| memory.focused())?)
}

/// It is drawn from the moment that Tab or an arrow is pressed, until the next click.
pub fn ring_the_focus(context: &Context, colour: Color32) {
    let by_key = context.input(|input| {
        input.events.iter().rev().find_map(|event| match event {
            Event::Key { key: Key::Tab | Key::ArrowUp | Key::ArrowDown, .. } => Some(true),
            Event::PointerButton { .. } => Some(false),
            _ => None,
        })
    });
    let is_shown = context.data_mut(|data| {
        let is_shown = data.get_temp_mut_or_default::<bool>(Id::unique("focus ring"));
        *is_shown = by_key.unwrap_or(*is_shown);
        *is_shown
    });
    if let Some(widget) = focused(context).filter(|widget| is_shown && widget.interact_rect.is_positive()) {
        let ring = Stroke::new(2.0, colour);
        context.layer_painter(widget.layer_id).rect_stroke(
            widget.interact_rect.expand(1.5),
            6.0,
            ring,
            StrokeKind::Outside,
        );
    }
}

/// For use inside a scrolling list whose entries take no focus: the list takes it, and scrolls by the arrows.
pub fn scroll_by_arrows(ui: &Ui, name: impl Fn() -> String) {
    let list = ui.interact(ui.clip_rect().shrink(4.0), ui.scope_id().with("list"), Sense::focusable_noninteractive());
    describe(&list, Role::List, name);
    let steps = arrow_steps(ui, &list, [Key::ArrowUp, Key::ArrowDown]);
    if steps != 0.0 {
        ui.scroll_with_delta(vec2(0.0, -steps * ARROW_SCROLL));
    }
}

/// -1, 0 or 1 for a pair of arrows, which the widget keeps to itself while it has the focus.
pub fn arrow_steps(ui: &Ui, widget: &Response, [back, forth]: [Key; 2]) -> f32 {
    if !widget.has_focus() {
        return 0.0;
    }
    let vertical_arrows = back == Key::ArrowUp;
    let filter = EventFilter { vertical_arrows, horizontal_arrows: !vertical_arrows, ..EventFilter::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(widget.id, filter));
    ui.input(|input| f32::from(input.key_pressed(forth)) - f32::from(input.key_pressed(back)))
}

/// A scrolling area that keeps the focus in view, and takes Page Up and Page Down.
pub trait ScrollByKey: Sized {
    /// It takes the keys while it has the focus.
    fn show_aside<R>(self, ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R;
    /// It takes them unless something shown before it has.
    fn show_main<R>(self, ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R;
}

impl ScrollByKey for ScrollArea {
    fn show_aside<R>(self, ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
        self.show(ui, |ui| scrolling(ui, false, contents)).inner
    }

    fn show_main<R>(self, ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
        self.show(ui, |ui| scrolling(ui, true, contents)).inner
    }
}

fn scrolling<R>(ui: &mut Ui, is_main: bool, contents: impl FnOnce(&mut Ui) -> R) -> R {
    // A widget of another panel may lie where this one's contents would, so it has to be added here to count.
    let is_added = |ui: &Ui| {
        let id = ui.memory(|memory| memory.focused());
        id.is_some_and(|id| ui.ctx().viewport(|viewport| viewport.this_pass.widgets.contains(id)))
    };
    let (was_added, shown) = (is_added(ui), contents(ui));
    let inside = focused(ui.ctx()).filter(|widget| !was_added && is_added(ui) && widget.layer_id == ui.layer_id());
    let followed = inside.as_ref().map(|widget| widget.id);
    let key = ui.scope_id().with("followed");
    if ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(key), followed)) != followed {
        inside.iter().for_each(|widget| ui.scroll_to_rect_animation(widget.rect, None, ScrollAnimation::none()));
    }
    if (is_main || inside.is_some()) && ui.memory(|memory| memory.allows_interaction(ui.layer_id())) {
        for (key, sign) in [(Key::PageUp, 1.0), (Key::PageDown, -1.0)] {
            if ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)) {
                ui.scroll_with_delta(vec2(0.0, sign * PAGE * ui.clip_rect().height()));
            }
        }
    }
    shown
}
