//! The tool palette.

use super::{Editor, EditorCommand};
use crate::line::{Direction, SignalKind};
use crate::rules::{Aspect, Treatment};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::schematic::{features, signals};
use crate::ui::theme::{Palette, bold, regular};
use crate::ui::widgets::describe;
use eframe::egui::{Align2, Color32, Key, Painter, Pos2, Rect, Role, Sense, Shape, Stroke, Ui, Vec2, vec2};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tool {
    Select,
    Track,
    Station,
    Halt,
    Junction,
    Loop {
        dead_end: bool,
    },
    Crossover,
    /// `None` places the kind that the spot calls for.
    Signal(Option<SignalKind>),
    Points,
    Crossing,
    Limit {
        temporary: bool,
    },
    KmBreak,
}

pub const TOOLS: [(Tool, Key); 12] = [
    (Tool::Select, Key::V),
    (Tool::Track, Key::Num1),
    (Tool::Station, Key::Num2),
    (Tool::Halt, Key::Num3),
    (Tool::Junction, Key::Num4),
    (Tool::Loop { dead_end: false }, Key::Num5),
    (Tool::Crossover, Key::Num6),
    (Tool::Signal(None), Key::Num7),
    (Tool::Points, Key::Num8),
    (Tool::Crossing, Key::Num9),
    (Tool::Limit { temporary: false }, Key::Num0),
    (Tool::KmBreak, Key::K),
];

impl Tool {
    /// Its name's message; `<key>-hint` says how it is used.
    pub fn key(self) -> &'static str {
        match self {
            Self::Select => "tool-select",
            Self::Track => "tool-track",
            Self::Station => "tool-station",
            Self::Halt => "tool-halt",
            Self::Junction => "tool-junction",
            Self::Loop { .. } => "tool-loop",
            Self::Crossover => "tool-crossover",
            Self::Signal(_) => "tool-signal",
            Self::Points => "tool-points",
            Self::Crossing => "tool-crossing",
            Self::Limit { .. } => "tool-limit",
            Self::KmBreak => "tool-break",
        }
    }
}

pub fn palette(ui: &mut Ui, desk: &mut Desk, editor: &Editor) {
    let (palette, nothing_drawn) = (desk.palette, editor.document().line.is_empty());
    let width = (ui.available_width() / TOOLS.len() as f32 - 2.0).min(92.0);
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (tool, key) in TOOLS {
            let (name, chosen) = (say!(desk, tool.key()), tool.key() == editor.tool.key());
            let enabled = !nothing_drawn || tool == Tool::Track;
            let response =
                ui.add_enabled_ui(enabled, |ui| ui.allocate_response(vec2(width, 50.0), Sense::click())).inner;
            describe(&response, Role::RadioButton, || name.clone());
            let (painter, rect) = (ui.painter(), response.rect);
            if chosen || response.hovered() || response.has_focus() {
                painter.rect_filled(
                    rect,
                    6.0,
                    if chosen { palette.accent.gamma_multiply(0.3) } else { palette.raised },
                );
            }
            let ink = if enabled { palette.text } else { palette.weak.gamma_multiply(0.5) };
            icon(painter, palette, tool, rect.center() - vec2(0.0, 8.0), ink);
            let fits = |&size: &f32| painter.layout_no_wrap(name.clone(), regular(size), ink).size().x <= width - 2.0;
            let size = [12.0, 11.0, 10.0].into_iter().find(fits).unwrap_or(9.0);
            painter.text(rect.center_bottom() - vec2(0.0, 10.0), Align2::CENTER_CENTER, &name, regular(size), ink);
            let tip = format!("{} ({})", say!(desk, format!("{}-hint", tool.key())), key.symbol_or_name());
            desk.on_click(
                response.on_hover_text(tip).on_disabled_hover_text(say!(desk, "draw-first")),
                EditorCommand::UseTool(tool),
            );
        }
    });
}

/// What the tool in hand can be set to. Returns whether it has any settings.
pub fn options(ui: &mut Ui, desk: &mut Desk, current: Tool) -> bool {
    let choices: Vec<_> = match current {
        Tool::Signal(_) => {
            let kinds = [SignalKind::Exit, SignalKind::Entry, SignalKind::Retroceso]
                .into_iter()
                .chain(SignalKind::OF_OPEN_LINE);
            let named = kinds.map(|kind| (Tool::Signal(Some(kind)), desk.language.signal_kind(kind)));
            [(Tool::Signal(None), say!(desk, "kind-automatic"))].into_iter().chain(named).collect()
        }
        Tool::Limit { .. } => [(false, "limit-permanent"), (true, "limit-temporary")]
            .map(|(temporary, key)| (Tool::Limit { temporary }, say!(desk, key)))
            .into(),
        Tool::Loop { .. } => [(false, "tool-loop-through"), (true, "tool-loop-dead-end")]
            .map(|(dead_end, key)| (Tool::Loop { dead_end }, say!(desk, key)))
            .into(),
        _ => return false,
    };
    ui.spacing_mut().item_spacing.x = 2.0;
    ui.spacing_mut().button_padding = vec2(7.0, 3.0);
    for (tool, name) in choices {
        desk.on_click(
            ui.selectable_label(tool == current, eframe::egui::RichText::new(name).size(13.0)),
            EditorCommand::UseTool(tool),
        );
    }
    true
}

fn icon(painter: &Painter, palette: &Palette, tool: Tool, at: Pos2, ink: Color32) {
    let stroke = Stroke::new(2.0, ink);
    let path = |points: &[(f32, f32)]| points.iter().map(|&offset| at + Vec2::from(offset)).collect::<Vec<_>>();
    let line = |points: &[(f32, f32)]| _ = painter.add(Shape::line(path(points), stroke));
    let rail = |y: f32| line(&[(-15.0, y), (15.0, y)]);
    match tool {
        Tool::Select => {
            painter.add(Shape::convex_polygon(path(&[(-5.0, -9.0), (7.0, 2.0), (-5.0, 7.0)]), ink, Stroke::NONE));
            line(&[(0.0, 2.0), (3.5, 9.0)]);
        }
        Tool::Track => [-4.0, 4.0].into_iter().for_each(rail),
        Tool::Station => {
            rail(7.0);
            painter.add(Shape::convex_polygon(
                path(&[(0.0, -10.0), (8.0, -4.0), (8.0, 3.0), (-8.0, 3.0), (-8.0, -4.0)]),
                ink,
                Stroke::NONE,
            ));
        }
        Tool::Halt => {
            rail(5.0);
            features::paint_halt(painter, at - vec2(0.0, 3.0), ink);
        }
        Tool::Junction => {
            rail(-5.0);
            line(&[(-8.0, -5.0), (2.0, 3.0), (15.0, 8.0)]);
        }
        Tool::Loop { .. } => {
            rail(-4.0);
            line(&[(-13.0, -4.0), (-7.0, 5.0), (7.0, 5.0), (13.0, -4.0)]);
        }
        Tool::Crossover => {
            [-6.0, 6.0].into_iter().for_each(rail);
            line(&[(-6.0, 6.0), (6.0, -6.0)]);
        }
        Tool::Signal(_) if ink == palette.text => {
            signals::paint(painter, palette, at + vec2(5.0, 0.0), Direction::Up, Aspect::ViaLibre, Treatment::Obeyed)
        }
        Tool::Signal(_) => {
            signals::paint(painter, palette, at + vec2(5.0, 0.0), Direction::Up, Aspect::Dark, Treatment::Obeyed)
        }
        Tool::Points => {
            rail(4.0);
            features::paint_points(painter, at + vec2(0.0, 4.0), ink);
        }
        Tool::Crossing => features::paint_crossing(painter, at, ink),
        Tool::KmBreak => {
            line(&[(-15.0, 0.0), (-3.0, 0.0)]);
            line(&[(3.0, 0.0), (15.0, 0.0)]);
            features::paint_km_break(painter, at, ink);
        }
        Tool::Limit { .. } => {
            painter.rect_stroke(
                Rect::from_center_size(at, vec2(24.0, 17.0)),
                3.0,
                Stroke::new(1.5, ink),
                eframe::egui::StrokeKind::Middle,
            );
            painter.text(at, Align2::CENTER_CENTER, "60", bold(11.0), ink);
        }
    }
}
