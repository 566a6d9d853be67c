//! The schematic under the editor's tools.

use super::aim::{self, Aim, Ghost, snap};
use super::editor::Sketch;
use super::gesture::{Gesture, Kind};
use super::tools::{self, Tool};
use super::{Editor, EditorCommand, Notice, actions};
use crate::edit::{Document, Edit, Finding, StationField};
use crate::line::{Km, Metres, Part};
use crate::text::say;
use crate::ui::command::{Command, Desk};
use crate::ui::schematic::{self, Drawn, Element, Marks, Projection, Scene, legend};
use crate::ui::theme::{bold, regular};
use crate::ui::widgets::{describe, note, quiet, strong};
use eframe::egui::{
    Align, Align2, Area, CursorIcon, Frame, Id, Label, Layout, Margin, Order, Panel, PointerButton, Popup, Pos2, Rect,
    Response, RichText, Role, Sense, Stroke, StrokeKind, Ui, pos2, vec2,
};

/// On the empty canvas: the points that a kilometre takes, and what a mere click draws.
const FIRST_SCALE: f32 = 36.0;
const FIRST_LENGTH: Km = Km(20.0);

pub fn show(ui: &mut Ui, desk: &mut Desk, editor: &mut Editor) {
    let bar = Frame::new().inner_margin(Margin::symmetric(12, 5));
    Panel::top("hint").frame(bar).show_separator_line(false).exact_size(36.0).show(ui, |ui| hint(ui, desk, editor));
    let Some(sketch) = editor.sketch.take() else { return first_track(ui, desk, editor) };
    let mut gesture = editor.gesture.take();
    let outcome = gesture.as_ref().and_then(|gesture| gesture.outcome.as_ref());
    let shown = outcome.and_then(|outcome| outcome.sketch.as_ref()).unwrap_or(&sketch);
    let on_line = |finding: &Finding| {
        if let Finding::Line(problem) = finding { Some((problem.part?, finding.level())) } else { None }
    };
    let flagged: Vec<_> = editor.findings.iter().filter(|_| outcome.is_none()).filter_map(on_line).collect();
    let marks = Marks { selected: outcome.map_or(&editor.selection, |outcome| &outcome.parts), flagged: &flagged };
    let scene = Scene { editing: Some(marks), marks_assumed: true, ..Scene::still(shown.world()) };
    Panel::bottom("overview").frame(bar).show_separator_line(false).show(ui, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            schematic::overview(
                ui,
                desk,
                &scene,
                &shown.geometry,
                &mut editor.camera,
                (ui.available_width() * 0.28).min(320.0),
            );
            schematic::zoom_buttons(ui, desk, EditorCommand::Fit, EditorCommand::Zoom);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                Popup::menu(&quiet(ui, say!(desk, "legend"))).show(|ui| legend::full(ui, desk));
                ui.add(Label::new(note(say!(desk, "legend-cantons"))).truncate());
            });
        });
    });
    editor.camera.held = outcome.is_some();
    let drawn = schematic::show(ui, desk, &scene, &shown.geometry, &mut editor.camera);
    let view = Projection::new(drawn.background.rect, sketch.world().layout, &sketch.geometry, &editor.camera);
    if gesture.is_none() {
        point(ui, desk, editor, &sketch, &view, &drawn);
    }
    drag(ui, desk, editor, &view, &drawn, &mut gesture);
    (editor.sketch, editor.gesture) = (Some(sketch), gesture);
}

fn hint(ui: &mut Ui, desk: &mut Desk, editor: &Editor) {
    ui.horizontal_centered(|ui| {
        let (text, colour) = match &editor.notice {
            Some(Notice::Done(phrase)) => (desk.say(phrase), desk.palette.green),
            Some(Notice::Beware(phrase)) => (desk.say(phrase), desk.palette.amber),
            Some(Notice::Trouble(phrase)) => (desk.say(phrase), desk.palette.red),
            Some(Notice::Refused(refused)) => (desk.language.refused(*refused), desk.palette.red),
            Some(Notice::NoAutosave(error)) => {
                (say!(desk, "no-autosave", cause = error.cause(desk.language)), desk.palette.red)
            }
            None if editor.document().line.is_empty() => return,
            None => (say!(desk, format!("{}-hint", editor.tool.key())), desk.palette.weak),
        };
        if tools::options(ui, desk, editor.tool) {
            ui.add_space(12.0);
        }
        if let Some(corner) =
            editor.notice_at.filter(|_| matches!(editor.notice, Some(Notice::Trouble(_) | Notice::Refused(_))))
        {
            let area = Area::new(Id::unique("field notice"))
                .order(Order::Tooltip)
                .pivot(Align2::RIGHT_TOP)
                .fixed_pos(corner + vec2(0.0, 3.0))
                .interactable(false);
            area.show(ui.ctx(), |ui| {
                Frame::popup(ui.style()).show(ui, |ui| {
                    ui.set_max_width(270.0);
                    ui.label(RichText::new(text).size(13.0).color(colour))
                })
            });
            return;
        }
        ui.add(Label::new(RichText::new(text).size(13.0).color(colour)).truncate());
    });
}

/// Says by the pointer what is about to happen.
fn caption(ui: &Ui, desk: &Desk, canvas: Rect, pointer: Pos2, text: String, is_possible: bool) {
    let painter = ui.painter_at(canvas);
    let galley =
        painter.layout(text, regular(12.5), if is_possible { desk.palette.text } else { desk.palette.red }, 380.0);
    let size = galley.size() + vec2(14.0, 8.0);
    let corner = (pointer + vec2(14.0, 34.0)).min(canvas.max - size).max(canvas.min);
    painter.rect(
        Rect::from_min_size(corner, size),
        5.0,
        desk.palette.raised,
        Stroke::new(1.0, desk.palette.border),
        StrokeKind::Inside,
    );
    painter.galley(corner + vec2(7.0, 4.0), galley, desk.palette.text);
}

fn preview(ui: &Ui, desk: &Desk, canvas: Rect, pointer: Pos2, document: &Document, Aim { edit, ghost }: &Aim) {
    let refused = document.edited(edit).err();
    ghost.paint(
        &ui.painter_at(canvas),
        desk.palette,
        if refused.is_some() { desk.palette.red } else { desk.palette.accent },
    );
    let text = refused.map_or_else(|| desk.language.edit(edit, document), |why| desk.language.refused(why));
    caption(ui, desk, canvas, pointer, text, refused.is_none());
    ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
}

fn first_track(ui: &mut Ui, desk: &mut Desk, editor: &mut Editor) {
    let (rect, canvas) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
    describe(&canvas, Role::Button, || say!(desk, "draw-here"));
    let origin = ui.input(|input| input.pointer.press_origin());
    if canvas.drag_started_by(PointerButton::Primary) {
        editor.gesture = origin.map(|origin| Gesture { kind: Kind::Extend, origin, outcome: None });
    }
    let rails = |from: f32, to: f32| {
        Ghost::Tracks(
            [-14.0, 14.0].map(|y| vec![pos2(from, rect.center().y + y), pos2(to, rect.center().y + y)]).into(),
        )
    };
    match editor.gesture.as_ref().zip(canvas.interact_pointer_pos()) {
        Some((gesture, pointer)) => {
            let length = Metres(f64::from(((pointer.x - gesture.origin.x).abs() / FIRST_SCALE * 2.0).round() * 500.0));
            let aim = Aim { edit: Edit::DrawTrack(Km(0.0), length.km()), ghost: rails(gesture.origin.x, pointer.x) };
            preview(ui, desk, rect, pointer, editor.document(), &aim);
            desk.commands.extend(is_dropped(ui).then(|| aim.edit.into()));
        }
        None => {
            let (painter, palette) = (ui.painter(), desk.palette);
            rails(rect.left() + 90.0, rect.right() - 90.0).paint(painter, palette, palette.border);
            painter.text(
                rect.center() - vec2(0.0, 70.0),
                Align2::CENTER_CENTER,
                say!(desk, "draw-here"),
                bold(19.0),
                palette.text,
            );
            painter.text(
                rect.center() + vec2(0.0, 60.0),
                Align2::CENTER_CENTER,
                say!(desk, "draw-here-hint"),
                regular(13.5),
                palette.weak,
            );
            desk.on_click(canvas.clone(), Edit::DrawTrack(Km(0.0), FIRST_LENGTH));
        }
    }
    editor.gesture.take_if(|_| !canvas.dragged());
}

/// Whether the thing answers for itself, rather than being ground for the tool to build on.
fn stands_out(element: Element, view: &Projection, tool: Tool) -> bool {
    match element {
        _ if tool == Tool::Select => true,
        // These go on the open line, which is lined with signals.
        Element::Signal(_)
            if matches!(tool, Tool::Halt | Tool::Points | Tool::Crossing | Tool::KmBreak | Tool::Limit { .. }) =>
        {
            false
        }
        Element::Station(_) if tool == Tool::KmBreak => false,
        Element::Signal(id) => !(view.layout.signal(id).absent && matches!(tool, Tool::Signal(_))),
        _ => element.is_solid(),
    }
}

/// Escape also ends a drag, but with the button still down.
fn is_dropped(ui: &Ui) -> bool {
    ui.input(|input| input.pointer.primary_released())
}

fn km_at(ui: &Ui, view: &Projection, x: f32) -> Km {
    snap(view, view.metres_at(x), ui.input(|input| input.modifiers.alt))
}

/// Hovering and clicking.
fn point(ui: &Ui, desk: &mut Desk, editor: &mut Editor, sketch: &Sketch, view: &Projection, drawn: &Drawn) {
    let adds = ui.input(|input| input.modifiers.shift || input.modifiers.command);
    let mut ground: Vec<&Response> = vec![&drawn.background];
    for (element, response) in &drawn.elements {
        let Some(part) = element.part(view.layout) else { continue };
        if response.secondary_clicked() && !editor.selection.contains(&part) {
            desk.send(EditorCommand::Select(vec![part]));
        }
        Popup::context_menu(response).show(|ui| actions::menu(ui, desk, editor, editor.pointer));
        if !stands_out(*element, view, editor.tool) {
            ground.push(response);
            continue;
        }
        response.clone().on_hover_ui(|ui| tooltip(ui, desk, editor, sketch, *element, part));
        let command: Command = match *element {
            _ if adds => EditorCommand::Toggle(part).into(),
            Element::Badge(id) => {
                Edit::Stations(vec![id], StationField::Control(view.layout.line.initial_control(id).other())).into()
            }
            _ => EditorCommand::Select(vec![part]).into(),
        };
        desk.on_click(response.clone(), command);
    }
    Popup::context_menu(&drawn.background).show(|ui| actions::menu(ui, desk, editor, editor.pointer));
    if Popup::is_any_open(ui.ctx()) {
        return;
    }
    // A key has no place of its own, so the tool is used in the middle of what has the focus.
    if let Some(by_key) = ground.iter().find(|response| response.clicked() && response.has_focus() && !is_dropped(ui)) {
        let middle = by_key.rect.center();
        return desk
            .commands
            .extend(aim::aim(editor.tool, view, middle, km_at(ui, view, middle.x)).map(|aim| aim.edit.into()));
    }
    let pointer = ui.input(|input| input.pointer.interact_pos()).filter(|_| ui.rect_contains_pointer(view.rect));
    editor.pointer = pointer.map(|pointer| km_at(ui, view, pointer.x));
    let is_clear =
        !drawn.elements.iter().any(|(element, response)| response.hovered() && stands_out(*element, view, editor.tool));
    let Some((pointer, km)) = pointer.zip(editor.pointer).filter(|_| is_clear) else { return };
    let clicked = ground.iter().any(|response| response.clicked());
    match aim::aim(editor.tool, view, pointer, km) {
        Some(aim) if clicked => {
            editor.placed_at = editor.document().edited(&aim.edit).is_ok().then_some(pointer);
            desk.send(aim.edit);
        }
        Some(_) if editor.placed_at.is_some_and(|at| at.distance(pointer) < 12.0) => {}
        Some(aim) => preview(ui, desk, view.rect, pointer, editor.document(), &aim),
        None if editor.tool != Tool::Select => {
            caption(ui, desk, view.rect, pointer, say!(desk, "cannot-place-here"), false)
        }
        None if clicked && !adds => desk.send(EditorCommand::Select(Vec::new())),
        None => {}
    }
}

fn tooltip(ui: &mut Ui, desk: &Desk, editor: &Editor, sketch: &Sketch, element: Element, part: Part) {
    ui.set_max_width(ui.spacing().tooltip_width);
    ui.label(strong(element.name(desk.language, sketch.world()), 14.0));
    if let Element::Signal(id) = element {
        let (signal, line) = (sketch.world().layout.signal(id), sketch.world().line());
        let (kind, km) = (desk.language.signal_kind(signal.kind), desk.language.km(line, line.km_of(part)));
        let toward = &line.station(line.whole().end(signal.heading)).name;
        ui.label(RichText::new(say!(desk, "tip-signal", kind = kind, km = km, station = toward)).size(13.0));
    }
    for finding in
        editor.findings.iter().filter(|finding| matches!(finding, Finding::Line(problem) if problem.part == Some(part)))
    {
        ui.label(
            RichText::new(desk.say(&finding.phrase(editor.document())))
                .size(13.0)
                .color(desk.palette.of_level(finding.level())),
        );
    }
    let key = match element {
        Element::Badge(_) => "tip-badge",
        _ if element.is_solid() => "tip-drag",
        _ => "tip-select",
    };
    ui.label(note(say!(desk, key)));
}

/// What a drag that begins there takes hold of.
fn grabbed(view: &Projection, drawn: &Drawn, at: Pos2, tool: Tool) -> Option<Part> {
    let (element, _) = drawn
        .elements
        .iter()
        .rfind(|(element, response)| response.rect.contains(at) && stands_out(*element, view, tool))?;
    match element.part(view.layout)? {
        Part::StationTrack(id, _) | Part::Crossover(id, _) => Some(Part::Station(id)),
        Part::Section(_) => None,
        part => Some(part),
    }
}

fn drag(ui: &Ui, desk: &mut Desk, editor: &mut Editor, view: &Projection, drawn: &Drawn, held: &mut Option<Gesture>) {
    let (canvas, modifiers) = (&drawn.background, ui.input(|input| input.modifiers));
    if let Some(origin) = ui.input(|input| input.pointer.press_origin()).filter(|_| canvas.drag_started()) {
        let kind = match grabbed(view, drawn, origin, editor.tool) {
            _ if !canvas.drag_started_by(PointerButton::Primary) => Kind::Pan,
            part => Kind::starting(view, origin, part, &editor.selection, editor.tool, modifiers.shift),
        };
        *held = Some(Gesture { kind, origin, outcome: None });
    }
    let Some((gesture, pointer)) = held.as_mut().zip(canvas.interact_pointer_pos()) else { return *held = None };
    gesture.follow(editor.document(), view, pointer, modifiers.alt);
    let mut command: Option<Command> = gesture.outcome.as_ref().map(|outcome| outcome.edit.clone().into());
    match (&gesture.kind, &gesture.outcome) {
        (Kind::Pan, _) => editor.camera.drag(canvas.drag_delta().x),
        (Kind::Band, _) => {
            let band = Rect::from_two_pos(gesture.origin, pointer);
            let (fill, edge) = (desk.palette.accent.gamma_multiply(0.12), Stroke::new(1.0, desk.palette.accent));
            ui.painter_at(view.rect).rect(band, 2.0, fill, edge, StrokeKind::Inside);
            let inside = drawn.elements.iter().filter(|(element, response)| {
                band.contains(response.rect.center()) && (element.is_solid() || band.contains_rect(response.rect))
            });
            let mut parts: Vec<_> = inside.filter_map(|(element, _)| element.part(view.layout)).collect();
            parts.sort();
            parts.dedup();
            command = Some(EditorCommand::Select(parts).into());
        }
        (Kind::Extend, _) => {
            let aim = aim::aim(Tool::Track, view, pointer, km_at(ui, view, pointer.x));
            aim.iter().for_each(|aim| preview(ui, desk, view.rect, pointer, editor.document(), aim));
            command = aim.map(|aim| aim.edit.into());
        }
        (_, Some(outcome)) => {
            let moved = outcome
                .sketch
                .as_ref()
                .zip(outcome.parts.first())
                .filter(|_| matches!(outcome.edit, Edit::Move { .. }));
            let text = match moved {
                Some((sketch, &part)) => {
                    say!(desk, "km", km = desk.language.km(sketch.world().line(), sketch.world().line().km_of(part)))
                }
                None => desk.language.edit(&outcome.edit, editor.document()),
            };
            caption(ui, desk, view.rect, pointer, text, true);
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        }
        (_, None) => {}
    }
    ui.ctx().request_repaint();
    if !canvas.dragged() {
        desk.commands.extend(command.filter(|_| is_dropped(ui)));
        *held = None;
    }
}
