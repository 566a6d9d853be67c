//! Small pieces that several panels use.

use super::command::{Command, Desk};
use super::theme::{bold, italic, regular};
use crate::line::{Gate, Line, Track};
use crate::rules::{Rule, Service, Telefonema, Works, World};
use crate::sim::Clock;
use crate::text::{Language, say};
use eframe::egui::{
    Align, Button, Color32, Context, DragValue, Frame, Id, KeyboardShortcut, Layout, Margin, Modal, Response, RichText,
    Role, Sense, Shape, Stroke, Ui, WidgetInfo, vec2,
};

pub fn strong(text: impl Into<String>, size: f32) -> RichText {
    RichText::new(text).font(bold(size))
}

pub fn note(text: impl Into<String>) -> RichText {
    RichText::new(text).size(12.5).weak()
}

pub fn describe(response: &Response, kind: Role, name: impl Fn() -> String) {
    response.widget_info(|| WidgetInfo::labeled(kind, response.enabled(), name()));
}

pub fn pill(ui: &mut Ui, text: &str, fill: Color32, ink: Color32) -> Response {
    let galley = ui.painter().layout_no_wrap(text.to_owned(), bold(12.0), ink);
    let (rect, response) = ui.allocate_exact_size(galley.size() + vec2(18.0, 6.0), Sense::hover());
    ui.painter().rect_filled(rect, rect.height() / 2.0, fill);
    ui.painter().galley(rect.center() - galley.size() / 2.0, galley, ink);
    describe(&response, Role::Label, || text.to_owned());
    response
}

pub fn primary(ui: &mut Ui, desk: &Desk, text: String) -> Response {
    let button = Button::new(strong(text, 14.0).color(Color32::WHITE)).fill(desk.palette.button);
    ui.scope(|ui| {
        ui.spacing_mut().button_padding = vec2(18.0, 8.0);
        ui.add(button)
    })
    .inner
}

/// A button that shows its frame only under the pointer.
pub fn quiet(ui: &mut Ui, text: String) -> Response {
    ui.add(Button::new(text).frame_when_inactive(false))
}

pub fn menu_item(
    ui: &mut Ui,
    desk: &mut Desk,
    key: &str,
    shortcut: Option<KeyboardShortcut>,
    command: impl Into<Command>,
) {
    let keys = shortcut.map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default();
    desk.on_click(ui.add(Button::new(say!(desk, key)).shortcut_text(keys)), command);
}

pub fn tab(ui: &mut Ui, desk: &Desk, text: String, selected: bool) -> Response {
    let label = if selected { strong(text, 14.0) } else { RichText::new(text).weak() };
    let button = Button::new(label).frame_when_inactive(selected);
    ui.add(if selected { button.fill(desk.palette.raised) } else { button })
}

/// The rule's article, which explains itself under the pointer and opens the rulebook.
pub fn citation(ui: &mut Ui, desk: &Desk, rule: Rule) {
    if !rule.article().is_empty() {
        let link = ui.link(RichText::new(rule.citation()).size(12.0).color(desk.palette.accent));
        cite(link.on_hover_text(desk.language.rule(rule)), desk, rule);
    }
}

pub fn cite(response: Response, desk: &Desk, rule: Rule) {
    if response.clicked() {
        desk.cited.set(Some(rule));
    }
}

/// A row whose right end is laid out first, so that the left part wraps in what remains.
pub fn split_row(ui: &mut Ui, right: impl FnOnce(&mut Ui), left: impl FnOnce(&mut Ui)) {
    ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
        right(ui);
        ui.with_layout(Layout::top_down(Align::Min), left);
    });
}

pub fn card(fill: Color32) -> Frame {
    Frame::new().fill(fill).corner_radius(8).inner_margin(Margin::same(12))
}

/// The Spanish text, its gloss in English, and how far its wording can be trusted.
pub fn telefonema(ui: &mut Ui, desk: &Desk, world: World, telefonema: &Telefonema, quoted: Option<Clock>) {
    let wording = Language::Es.telefonema(&desk.phrasebook, world, telefonema, quoted);
    ui.label(RichText::new(format!("«{}»", wording.text)).font(italic(14.0)));
    if desk.language != Language::Es {
        ui.label(note(desk.language.telefonema(&desk.phrasebook, world, telefonema, quoted).text));
    }
    caveats(ui, desk, &wording.caveats(telefonema.formula));
}

pub fn caveats(ui: &mut Ui, desk: &Desk, keys: &[&str]) {
    if !keys.is_empty() {
        let each = |suffix: &str| keys.iter().map(|key| say!(desk, format!("{key}{suffix}"))).collect::<Vec<_>>();
        ui.label(RichText::new(each("").join(" · ")).font(regular(11.5)).color(desk.palette.amber))
            .on_hover_text(each("-help").join("\n"));
    }
}

/// A tick or a cross, in a disc.
pub fn verdict(ui: &mut Ui, desk: &Desk, is_good: bool) {
    let (rect, _) = ui.allocate_exact_size(vec2(18.0, 18.0), Sense::hover());
    let colour = if is_good { desk.palette.green } else { desk.palette.red };
    let strokes: &[&[(f32, f32)]] = if is_good {
        &[&[(-4.0, 0.0), (-1.0, 3.5), (4.5, -3.5)]]
    } else {
        &[&[(-3.5, -3.5), (3.5, 3.5)], &[(-3.5, 3.5), (3.5, -3.5)]]
    };
    ui.painter().circle_filled(rect.center(), 9.0, colour.gamma_multiply(0.2));
    for points in strokes {
        ui.painter().add(Shape::line(
            points.iter().map(|&(x, y)| rect.center() + vec2(x, y)).collect(),
            Stroke::new(1.8, colour),
        ));
    }
}

/// Returns whether the user dismissed it, by Escape or a click outside.
pub fn modal(
    context: &Context,
    desk: &mut Desk,
    title: String,
    width: f32,
    body: impl FnOnce(&mut Ui, &mut Desk),
) -> bool {
    let frame = Frame::popup(&context.global_style()).inner_margin(Margin::same(20)).corner_radius(10);
    let shown = Modal::new(Id::unique(("dialog", &title))).frame(frame).show(context, |ui| {
        ui.set_width(width.min(context.content_rect().width() - 60.0));
        ui.heading(&title);
        ui.add_space(6.0);
        body(ui, desk);
    });
    shown.should_close()
}

/// The tracks that the train could start from. One that it no longer could is given up.
pub fn first_track(ui: &mut Ui, desk: &Desk, line: &Line, service: &mut Service) {
    let gates = line.gates(service.from);
    let tracks =
        line.station_tracks(service.from).filter(|&track| gates.contains(&Gate::Exit(track, service.heading())));
    let mut numbers: Vec<_> = tracks.map(|track| line.track_number(service.from, track)).collect();
    numbers.sort();
    service.starts_on.take_if(|number| !numbers.contains(number));
    ui.selectable_value(&mut service.starts_on, None, say!(desk, "field-any-track"));
    for number in numbers {
        ui.selectable_value(&mut service.starts_on, Some(number), number.to_string());
    }
}

/// Whether it is a works train, and if so its EVB.
pub fn works(ui: &mut Ui, desk: &Desk, line: &Line, service: &mut Service) {
    let mut is_works = service.works.is_some();
    if ui.checkbox(&mut is_works, say!(desk, "field-works")).on_hover_text(say!(desk, "field-works-help")).changed() {
        let track = line
            .beside(service.from, service.heading())
            .map_or(Track::I, |section| section.usual_track(service.heading()));
        service.works = is_works.then_some(Works { track, minutes: Works::USUAL_MINUTES, returns: true });
    }
    let tracks = line.tracks_along(service.journey());
    let Some(works) = &mut service.works else { return };
    ui.horizontal(|ui| {
        ui.label(say!(desk, "field-track"));
        for track in (0..tracks).map(Track) {
            ui.selectable_value(&mut works.track, track, track.name());
        }
        let label = ui.label(say!(desk, "field-works-minutes"));
        ui.add(DragValue::new(&mut works.minutes).range(Works::MINUTES)).labelled_by(label.id);
    });
    ui.checkbox(&mut works.returns, say!(desk, "field-works-returns"));
}
