//! What can be done to the selection: as buttons, as a menu, and as keys.

use super::tools::{TOOLS, Tool};
use super::{Editor, EditorCommand};
use crate::edit::{Edit, Item, StationField};
use crate::line::{Km, Metres, Part, Site, StationTrack};
use crate::text::say;
use crate::ui::command::{Command, Desk};
use crate::ui::schematic::ZOOM_STEP;
use crate::ui::widgets::{menu_item, note, quiet};
use eframe::egui::{Button, Context, Event, Key, KeyboardShortcut, Modifiers, Popup, TextWrapMode, Ui};

const fn plain(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::NONE, key)
}

const fn command(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND, key)
}

const NUDGE: Metres = Metres(100.0);

/// The edits that make sense for the selection, each with its name's message and its key.
pub fn offered(editor: &Editor) -> Vec<(&'static str, KeyboardShortcut, Edit)> {
    let (line, parts) = (&editor.document().line, &editor.selection);
    let any = |wanted: &dyn Fn(Part) -> bool| parts.iter().any(|&part| wanted(part));
    let whole = line.station_ids().map(Part::Station).chain(line.whole().sections().map(Part::Section));
    let flips = |part| match part {
        Part::Station(id) => line.station(id).branch.is_some(),
        Part::Signal(site) => {
            !line.signal_name(site).is_empty() && !matches!(site, Site::Gate(_, crate::line::Gate::Entrance(..)))
        }
        Part::StationTrack(id, track) => !line.station(id).runs_through(track),
        _ => matches!(part, Part::Crossover(..)),
    };
    let goes = |part| match part {
        Part::Signal(site) => !line.signal_name(site).is_empty(),
        _ => !matches!(part, Part::StationTrack(_, StationTrack::Main(_))),
    };
    [
        (any(&flips), "flip", plain(Key::R), Edit::Flip(parts.clone())),
        (
            any(&|part| Item::of(line, part).km().is_some()),
            "duplicate",
            command(Key::D),
            Edit::Duplicate(parts.clone()),
        ),
        (any(&goes), "delete", plain(Key::Delete), Edit::Delete(parts.clone())),
        (
            any(&|part| matches!(part, Part::Station(_) | Part::Section(_))),
            "standardise",
            plain(Key::L),
            Edit::Standardise(parts.clone()),
        ),
        (parts.is_empty() && !line.is_empty(), "standardise-all", plain(Key::L), Edit::Standardise(whole.collect())),
    ]
    .into_iter()
    .filter_map(|(applies, key, shortcut, edit)| applies.then_some((key, shortcut, edit)))
    .collect()
}

fn everything(editor: &Editor) -> EditorCommand {
    let line = &editor.document().line;
    EditorCommand::Select(
        line.station_ids().map(Part::Station).chain(line.whole().sections().map(Part::Section)).collect(),
    )
}

pub fn menu(ui: &mut Ui, desk: &mut Desk, editor: &Editor, at: Option<Km>) {
    ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
    if !editor.selection.is_empty() {
        ui.label(note(desk.language.parts(&editor.document().line, &editor.selection)));
    }
    let offered = offered(editor);
    let can_copy = offered.iter().any(|(_, _, edit)| matches!(edit, Edit::Duplicate(_)));
    for (key, shortcut, edit) in offered {
        menu_item(ui, desk, key, Some(shortcut), edit);
    }
    ui.separator();
    ui.add_enabled_ui(can_copy, |ui| {
        menu_item(ui, desk, "cut", Some(command(Key::X)), EditorCommand::Cut);
        menu_item(ui, desk, "copy", Some(command(Key::C)), EditorCommand::Copy);
    });
    ui.add_enabled_ui(!editor.clipboard.is_empty(), |ui| {
        menu_item(ui, desk, "paste", Some(command(Key::V)), EditorCommand::Paste(at))
    });
    menu_item(ui, desk, "select-all", Some(command(Key::A)), everything(editor));
}

/// For the bar across the top.
pub fn actions(ui: &mut Ui, desk: &mut Desk, editor: &Editor) {
    let steps =
        [("undo", editor.history.last(), EditorCommand::Undo), ("redo", editor.history.next(), EditorCommand::Redo)];
    let named = steps.map(|(key, step, command)| {
        let name = step.map(|(edit, document)| format!("{}: {}", say!(desk, key), desk.language.edit(edit, document)));
        (key, name, command)
    });
    for (key, name, command) in named.clone() {
        let button = ui.add_enabled(name.is_some(), Button::new(say!(desk, key)).frame_when_inactive(false));
        desk.on_click(button.on_hover_text(name.unwrap_or_default()), command);
    }
    Popup::menu(&quiet(ui, say!(desk, "menu-edit"))).show(|ui| {
        ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
        for ((key, name, order), letter) in named.into_iter().zip([Key::Z, Key::Y]) {
            let button = Button::new(name.clone().unwrap_or(say!(desk, key)))
                .shortcut_text(ui.ctx().format_shortcut(&command(letter)));
            desk.on_click(ui.add_enabled(name.is_some(), button), order);
        }
        ui.separator();
        menu(ui, desk, editor, None);
    });
    ui.add_space(14.0);
    desk.on_click(quiet(ui, say!(desk, "save")), Command::Save);
    if editor.has_changes() && ui.available_width() > 330.0 {
        ui.label(note(say!(desk, "has-changes")).color(desk.palette.amber));
    }
}

pub fn keys(context: &Context, editor: &Editor, desk: &mut Desk) {
    if Popup::is_any_open(context) || context.text_edit_focused() || super::is_typing(context) {
        return;
    }
    let (line, selection) = (&editor.document().line, &editor.selection);
    let stations: Vec<_> = line.station_ids().filter(|&id| selection.contains(&Part::Station(id))).collect();
    let arrow = |sign: f32| -> Command {
        let by = Metres(NUDGE.0 * f64::from(sign));
        if selection.is_empty() {
            EditorCommand::Pan(0.3 * sign).into()
        } else {
            Edit::Move { parts: selection.clone(), by, onto: None }.into()
        }
    };
    let escape = if editor.tool == Tool::Select && editor.gesture.is_none() {
        EditorCommand::Select(Vec::new())
    } else {
        EditorCommand::UseTool(Tool::Select)
    };
    let mut bindings: Vec<(KeyboardShortcut, Command)> = vec![
        (KeyboardShortcut::new(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z), EditorCommand::Redo.into()),
        (command(Key::Z), EditorCommand::Undo.into()),
        (command(Key::Y), EditorCommand::Redo.into()),
    ];
    if !line.is_empty() {
        bindings.extend(offered(editor).into_iter().map(|(_, shortcut, edit)| (shortcut, edit.into())));
        bindings.extend(TOOLS.map(|(tool, key)| (plain(key), EditorCommand::UseTool(tool).into())));
        bindings.extend([
            (command(Key::A), everything(editor).into()),
            (plain(Key::Backspace), Edit::Delete(selection.clone()).into()),
            (plain(Key::Escape), escape.into()),
            (plain(Key::F), EditorCommand::Fit.into()),
            (plain(Key::Plus), EditorCommand::Zoom(ZOOM_STEP).into()),
            (plain(Key::Equals), EditorCommand::Zoom(ZOOM_STEP).into()),
            (plain(Key::Minus), EditorCommand::Zoom(1.0 / ZOOM_STEP).into()),
        ]);
        // Arrows move the focus, when something has it.
        if context.memory(|memory| memory.focused().is_none()) {
            bindings.extend([(plain(Key::ArrowLeft), arrow(-1.0)), (plain(Key::ArrowRight), arrow(1.0))]);
        }
    }
    if let Some(&first) = stations.first() {
        let other = StationField::Control(line.initial_control(first).other());
        bindings.push((plain(Key::M), Edit::Stations(stations, other).into()));
    }
    for (shortcut, command) in bindings {
        if context.input_mut(|input| input.consume_shortcut(&shortcut)) {
            desk.send(command);
        }
    }
    context.input(|input| {
        for event in &input.events {
            match event {
                Event::Copy => desk.send(EditorCommand::Copy),
                Event::Cut => desk.send(EditorCommand::Cut),
                // Several rows are a table, which the import takes.
                Event::Paste(text) if !text.trim().contains('\n') => desk.send(EditorCommand::Paste(editor.pointer)),
                _ => {}
            }
        }
    });
}
