//! The document in hand, with what the user has selected and is doing to it.

use super::gesture::Gesture;
use super::timetable::PlanTab;
use super::tools::Tool;
use crate::edit::{self, Document, Edit, Finding, History, Item, PlanChange, Refused};
use crate::files::{FileError, NotSaved};
use crate::line::{Km, Layout, Line, Metres, Part, Stretch};
use crate::rules::{Railway, State, World};
use crate::text::{Phrase, phrase};
use crate::ui::keeper::Keeper;
use crate::ui::schematic::{Camera, Geometry, Spacing};
use eframe::egui::{Context, Pos2};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Clone)]
pub enum EditorCommand {
    Do(Edit),
    Undo,
    Redo,
    Select(Vec<Part>),
    Toggle(Part),
    PointAt(Finding),
    UseTool(Tool),
    Copy,
    Cut,
    /// At that km, or else beside what was copied.
    Paste(Option<Km>),
    ShowPlan(Option<PlanTab>),
    Complain(Phrase),
    Fit,
    Zoom(f32),
    Pan(f32),
}

/// What the last command has to say for itself.
pub enum Notice {
    Done(Phrase),
    /// It was done, and took more with it than was asked.
    Beware(Phrase),
    Trouble(Phrase),
    Refused(Refused),
    NoAutosave(FileError),
}

/// A line laid out for the schematic, errors and all, with nothing running on it.
pub struct Sketch {
    railway: Railway,
    state: State,
    pub geometry: Geometry,
}

impl Sketch {
    pub fn of(line: &Line) -> Option<Self> {
        let layout = Arc::new((!line.is_empty()).then(|| Layout::draft(line.clone()))?);
        let geometry = Geometry::new(&layout, Spacing::ToScale);
        let railway = Railway::new(layout, []);
        Some(Self { state: State::at_start(&railway), railway, geometry })
    }

    pub fn world(&self) -> World<'_> {
        self.railway.view(&self.state)
    }
}

pub struct Editor {
    pub history: History,
    pub keeper: Keeper,
    /// These three follow from the document.
    pub sketch: Option<Sketch>,
    pub findings: Vec<Finding>,
    pub fixes: Vec<Option<Edit>>,
    has_changes: bool,
    pub selection: Vec<Part>,
    pub tool: Tool,
    pub camera: Camera,
    pub gesture: Option<Gesture>,
    /// Where along the line the pointer is, or was when a menu opened.
    pub pointer: Option<Km>,
    pub clipboard: Vec<Item>,
    pub plan_tab: Option<PlanTab>,
    /// A row of that tab that has yet to be scrolled to.
    pub plan_row: Option<usize>,
    pub notice: Option<Notice>,
    /// Under the field that the notice is about.
    pub notice_at: Option<Pos2>,
    /// Where the tool has just been used. Until the pointer leaves, what is there is no obstacle to warn of.
    pub placed_at: Option<Pos2>,
}

/// Working out a fix means trying it, so only so many findings are offered one at a time.
const MOST_FIXES: usize = 40;

impl Editor {
    pub fn new(document: Document, keeper: Keeper) -> Self {
        let mut editor = Self {
            tool: if document.line.is_empty() { Tool::Track } else { Tool::Select },
            camera: Camera::showing(document.line.whole()),
            history: History::new(document),
            keeper,
            sketch: None,
            findings: Vec::new(),
            fixes: Vec::new(),
            has_changes: false,
            selection: Vec::new(),
            gesture: None,
            pointer: None,
            clipboard: Vec::new(),
            plan_tab: None,
            plan_row: None,
            notice: None,
            notice_at: None,
            placed_at: None,
        };
        editor.refresh();
        editor
    }

    pub fn document(&self) -> &Document {
        self.history.document()
    }

    pub fn has_changes(&self) -> bool {
        self.has_changes
    }

    pub fn save(&mut self, path: PathBuf, overrules: bool) -> Result<(), NotSaved> {
        self.keeper.save(self.history.document(), path.clone(), overrules)?;
        self.has_changes = false;
        self.notice = Some(Notice::Done(phrase!("saved-to", path = path.display())));
        Ok(())
    }

    /// Returns whether unsaved work now has its copy.
    pub fn protect(&mut self) -> bool {
        self.keeper
            .protect(self.history.document())
            .map_err(|error| self.notice = Some(Notice::NoAutosave(error)))
            .is_ok()
    }

    fn refresh(&mut self) {
        let document = self.history.document();
        let before = self.sketch.as_ref().map(|old| old.geometry.span());
        self.sketch = Sketch::of(&document.line);
        self.findings = document.findings();
        self.fixes = self.findings.iter().take(MOST_FIXES).map(|&finding| document.fix_for(finding)).collect();
        self.selection.retain(|&part| document.line.has(part));
        self.has_changes = self.keeper.has_changes(document);
        self.gesture = None;
        match (before, &self.sketch) {
            (_, None) => self.tool = Tool::Track,
            (None, Some(_)) => self.camera = Camera::showing(document.line.whole()),
            // A line that was all in view stays so, as long as its signals can be made out.
            (Some(old), Some(new)) if old != new.geometry.span() => {
                let (left, right) = self.camera.world_range();
                let was_whole = left <= old.min && old.max <= right;
                if was_whole && self.camera.shows_in_detail(new.geometry.span().span()) {
                    self.camera.fit(document.line.whole());
                }
            }
            _ => {}
        }
        self.protect();
    }

    fn make(&mut self, edit: Edit) {
        let plan = &self.document().plan;
        let new_row = match edit {
            Edit::Plan(PlanChange::SetTrain(index, _)) => Some(index).filter(|&index| index == plan.trains.len()),
            Edit::Plan(PlanChange::SetRemark(index, _)) => Some(index).filter(|&index| index == plan.remarks.len()),
            Edit::Plan(PlanChange::SetEvent(index, ..)) => Some(index).filter(|&index| index == plan.events.len()),
            _ => None,
        };
        let sets_a_field = matches!(edit, Edit::Plan(_) | Edit::Line(_) | Edit::Stations(..) | Edit::Sections(..));
        // A track's fields are also in its station's table, which has to stay in view.
        let keeps_selection = matches!(edit, Edit::StationTrack(id, ..) if self.selection == [Part::Station(id)]);
        let draws = matches!(edit, Edit::DrawTrack(..));
        let brings_new = matches!(edit, Edit::Paste(..) | Edit::Duplicate(_));
        let before = self.document().clone();
        match self.history.apply(edit) {
            Ok(parts) => {
                // With nothing selected, the inspector sets every section's fields at once.
                let is_for_all = self.selection.is_empty() && parts.iter().all(|part| matches!(part, Part::Section(_)));
                let is_selected = is_for_all || parts.iter().all(|part| self.selection.contains(part));
                if !(keeps_selection || (sets_a_field && is_selected)) {
                    self.selection = parts;
                }
                self.tool = if draws { Tool::Station } else { self.tool };
                self.plan_row = new_row;
                self.refresh();
                if let Some(&part) = self.selection.first().filter(|_| brings_new) {
                    self.bring_into_view(part);
                }
                self.notice = self.notice.take().or_else(|| knock_on(&before, self.document()).map(Notice::Beware));
            }
            Err(refused) => self.notice = Some(Notice::Refused(refused)),
        }
    }

    fn bring_into_view(&mut self, part: Part) {
        let Some(sketch) = &self.sketch else { return };
        let x = sketch.geometry.world_from_metres(self.history.document().line.km_of(part).into());
        let (left, right) = self.camera.world_range();
        if x < left || x > right || !self.camera.shows_in_detail(right - left) {
            self.camera.visit(sketch.geometry.stretch_covering(x, x));
        }
    }

    pub fn show_part(&mut self, part: Option<Part>) {
        self.selection = part.into_iter().collect();
        part.into_iter().for_each(|part| self.bring_into_view(part));
    }

    pub fn point_at(&mut self, finding: Finding) {
        match finding {
            Finding::Line(problem) => self.show_part(problem.part),
            Finding::Event(index, _) => (self.plan_tab, self.plan_row) = (Some(PlanTab::Events), Some(index)),
            Finding::Train(index, _) | Finding::TooManyTrains(index) | Finding::WrongParity(index) => {
                (self.plan_tab, self.plan_row) = (Some(PlanTab::Trains), Some(index))
            }
        }
    }

    /// Returns whether there was anything to copy.
    fn copy(&mut self, context: &Context) -> bool {
        let items = edit::copy(&self.document().line, &self.selection);
        if items.is_empty() {
            self.notice = Some(Notice::Trouble(phrase!("cannot-copy")));
            return false;
        }
        // The system reports a paste only if its own clipboard holds some text.
        context.copy_text(format!("{} ({})", crate::ui::TITLE, items.len()));
        self.notice = Some(Notice::Done(phrase!("copied", count = items.len())));
        self.clipboard = items;
        true
    }

    fn whole(&self) -> Stretch {
        self.document().line.whole()
    }

    pub fn apply(&mut self, context: &Context, command: EditorCommand) {
        if !matches!(command, EditorCommand::Select(_) | EditorCommand::Toggle(_))
            || matches!(self.notice, Some(Notice::Done(_) | Notice::Beware(_)))
        {
            self.notice = None;
        }
        self.notice_at = super::fields::just_entered(context);
        match command {
            EditorCommand::Do(edit) => self.make(edit),
            EditorCommand::Undo | EditorCommand::Redo => {
                let stations = self.whole();
                if matches!(command, EditorCommand::Undo) {
                    self.history.undo()
                } else {
                    self.history.redo()
                }
                // Only stations and sections are sure to be the same ones as before.
                let same = stations == self.whole();
                self.selection.retain(|part| same && matches!(part, Part::Station(_) | Part::Section(_)));
                self.refresh();
            }
            EditorCommand::Select(parts) => self.selection = parts,
            EditorCommand::Toggle(part) if self.selection.contains(&part) => {
                self.selection.retain(|&other| other != part)
            }
            EditorCommand::Toggle(part) => self.selection.push(part),
            EditorCommand::PointAt(finding) => self.point_at(finding),
            EditorCommand::UseTool(tool) => (self.tool, self.gesture) = (tool, None),
            EditorCommand::Copy => _ = self.copy(context),
            EditorCommand::Cut => {
                if self.copy(context) {
                    let line = &self.document().line;
                    let copied = self.selection.iter().copied().filter(|&part| Item::of(line, part).km().is_some());
                    self.make(Edit::Delete(copied.collect()));
                }
            }
            EditorCommand::Paste(km) => {
                let beside = || Some((Metres::from(self.clipboard.first()?.km()?) + Metres(1000.0)).km());
                self.make(Edit::Paste(self.clipboard.clone(), km.or_else(beside).unwrap_or(Km(0.0))));
            }
            EditorCommand::ShowPlan(tab) => self.plan_tab = tab,
            EditorCommand::Complain(phrase) => self.notice = Some(Notice::Trouble(phrase)),
            EditorCommand::Fit => self.camera.fit(self.whole()),
            EditorCommand::Zoom(factor) => self.camera.zoom_by(factor),
            EditorCommand::Pan(screens) => self.camera.pan_by_screens(screens),
        }
        // A selection made in the same frame as an edit may name what that edit took away.
        let line = &self.history.document().line;
        self.selection.retain(|&part| line.has(part));
    }
}

/// What an edit to the line has done to the things that named what is gone.
fn knock_on(old: &Document, new: &Document) -> Option<Phrase> {
    let journeys = |Document { line, plan }: &Document| -> Vec<_> {
        let services = plan.trains.iter().map(|planned| &planned.first.service);
        services
            .map(|service| (service.number, [service.from, service.to].map(|end| line.station(end).code.clone())))
            .collect()
    };
    if old.plan.journal.is_some() && new.plan.journal.is_none() && !new.plan.past.is_empty() {
        return Some(phrase!("journal-dropped"));
    }
    if new.line == old.line {
        return None;
    }
    let remaining = journeys(new);
    let has_shrunk = new.line.stations.len() < old.line.stations.len();
    let trains = journeys(old).iter().filter(|journey| has_shrunk && !remaining.contains(journey)).count();
    let (events, halts) = (
        old.plan.events.len() - new.plan.events.len(),
        if has_shrunk { old.line.halts.len() - new.line.halts.len() } else { 0 },
    );
    (trains + events + halts > 0).then(|| phrase!("deleted-with-it", trains = trains, events = events, halts = halts))
}
