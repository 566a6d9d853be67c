//! Drags on the schematic, from the press to the release.

use super::aim::{self, snap};
use super::editor::Sketch;
use super::tools::Tool;
use crate::edit::{Document, Edit, Item};
use crate::line::{Line, Metres, Part, Site, SpeedLimit};
use crate::ui::schematic::{Projection, SCALE};
use eframe::egui::Pos2;

/// How near its end, in points, a speed limit is grabbed to stretch it.
const HANDLE: f32 = 7.0;

pub struct Gesture {
    pub kind: Kind,
    pub origin: Pos2,
    /// What letting go would do, and how the line would then be.
    pub outcome: Option<Outcome>,
}

pub struct Outcome {
    pub edit: Edit,
    pub sketch: Option<Sketch>,
    pub parts: Vec<Part>,
}

pub enum Kind {
    Pan,
    /// A box that selects what it encloses.
    Band,
    /// `grabbed` is the one under the pointer, which is the one that snaps.
    Move {
        parts: Vec<Part>,
        grabbed: Part,
    },
    Stretch {
        limit: usize,
        high_end: bool,
    },
    NewLimit {
        temporary: bool,
    },
    /// The track tool, whose drag ends like a click.
    Extend,
}

impl Kind {
    /// For a drag that begins on `part`, or on nothing that can be dragged.
    pub fn starting(
        view: &Projection,
        at: Pos2,
        part: Option<Part>,
        selection: &[Part],
        tool: Tool,
        shift: bool,
    ) -> Self {
        let line = &view.layout.line;
        match (part, tool) {
            _ if shift => Self::Band,
            (Some(Part::Limit(limit)), _) if near_end(view, line, limit, at).is_some() => {
                Self::Stretch { limit, high_end: near_end(view, line, limit, at) == Some(true) }
            }
            (Some(grabbed), _) if selection.contains(&grabbed) => Self::Move { parts: selection.to_vec(), grabbed },
            (Some(grabbed), _) => Self::Move { parts: vec![grabbed], grabbed },
            (None, Tool::Limit { temporary }) => Self::NewLimit { temporary },
            (None, Tool::Track) => Self::Extend,
            (None, _) => Self::Pan,
        }
    }
}

/// Whether it is the high end, if the pointer is at either end of a limit that is long enough to have a middle.
fn near_end(view: &Projection, line: &Line, index: usize, at: Pos2) -> Option<bool> {
    let [low, high] = [line.limits[index].from, line.limits[index].to].map(|km| view.x(km.into()));
    [(high, true), (low, false)]
        .into_iter()
        .find(|(x, _)| (x - at.x).abs() < HANDLE && high - low > 3.0 * HANDLE)
        .map(|(_, end)| end)
}

impl Gesture {
    /// `view` is of the line as it was at the press.
    pub fn follow(&mut self, document: &Document, view: &Projection, pointer: Pos2, free: bool) {
        let Some(edit) = self.edit(&document.line, view, pointer, free) else { return };
        if self.outcome.as_ref().is_none_or(|outcome| outcome.edit != edit) {
            // Where it cannot go, it stays at the last place where it could.
            if let Ok((edited, parts)) = document.edited(&edit) {
                self.outcome = Some(Outcome { edit, sketch: Sketch::of(&edited.line), parts });
            }
        }
    }

    fn edit(&self, line: &Line, view: &Projection, pointer: Pos2, free: bool) -> Option<Edit> {
        let km_at = |x| snap(view, view.metres_at(x), free);
        match self.kind {
            Kind::Pan | Kind::Band | Kind::Extend => None,
            Kind::NewLimit { temporary } => Some(aim::limit(km_at(self.origin.x), km_at(pointer.x), temporary)),
            Kind::Stretch { limit: index, high_end } => {
                let (old, km) = (line.limits[index], km_at(pointer.x));
                let new = if high_end { SpeedLimit { to: km, ..old } } else { SpeedLimit { from: km, ..old } };
                Some(Edit::Replace(Part::Limit(index), Item::Limit(new)))
            }
            Kind::Move { ref parts, grabbed } => {
                let (from, shift) = (Metres::from(line.km_of(grabbed)), pointer.x - self.origin.x);
                let to = match grabbed {
                    // These take their own stretch of the drawing along with them.
                    Part::Station(_) | Part::Signal(Site::Gate(..)) => {
                        from + Metres(f64::from(shift / view.zoom / SCALE))
                    }
                    _ => view.metres_at(view.x(from) + shift),
                };
                let onto = match (grabbed, parts.len()) {
                    (Part::Signal(Site::Open(section, index)), 1) => {
                        let y = view.rows.main(line.open_signals(section)[index].track) + pointer.y - self.origin.y;
                        Some(aim::nearest_track(view, y, line.section(section).tracks))
                    }
                    _ => None,
                };
                Some(Edit::Move { parts: parts.clone(), by: Metres::from(snap(view, to, free)) - from, onto })
            }
        }
    }
}
