//! What is being asked about the line in hand. Each answer is worked out on another thread.

use super::costing::Costing;
use crate::analysis::review::{Basis, Card, Contestant, Review, Staffings, Trouble};
use crate::files::FileError;
use crate::line::{BlockSystem, Direction, Line, Part, SectionId, Stretch};
use crate::sim::{Clock, Timetabled};
use crate::text::sheet::Block;
use crate::text::{Language, Phrase, Phrasebook, phrase, say};
use crate::ui::command::Desk;
use crate::ui::edit::Sketch;
use crate::ui::export::{Dossier, Still};
use crate::ui::job::{Job, Latest};
use crate::ui::schematic::{Camera, Element, Geometry, Spacing};
use std::path::PathBuf;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Findings,
    Card,
    Capacity,
    Staffing,
    Delays,
    Compare,
    Systems,
}

impl Tab {
    pub const ALL: [(Self, &str); 7] = [
        (Self::Findings, "review-findings"),
        (Self::Card, "review-card"),
        (Self::Capacity, "review-capacity"),
        (Self::Staffing, "review-staffing"),
        (Self::Delays, "review-delays"),
        (Self::Compare, "review-compare"),
        (Self::Systems, "review-systems"),
    ];
}

pub enum ReviewerCommand {
    ShowTab(Tab),
    /// A finding, by its place in the review.
    Select(usize),
    /// With whether it extends the stretch.
    Pick(SectionId, bool),
    SetStretch(Stretch),
    /// A cell of the heat map.
    PickFailure(Stretch, u32),
    /// The direction that the card is drawn for.
    Face(Direction),
    CompareWithSaved,
}

type Contestants = [(BlockSystem, Option<Contestant>); 3];

pub struct Reviewer {
    pub line: Line,
    /// As its file has it, if it has been changed since.
    pub saved: Option<Line>,
    pub basis: Basis,
    /// `None` until the review has found the worst one.
    pub stretch: Option<Stretch>,
    pub trouble: Trouble,
    pub rcs: u8,
    pub every_card: bool,
    pub before: Option<(Phrase, Line)>,
    pub tab: Tab,
    /// Those that are set side by side, on these trains.
    pub systems: [BlockSystem; 3],
    pub timetable: Vec<Timetabled>,
    pub costing: Costing,
    pub heading: Direction,
    pub selected: Option<usize>,
    pub sketch: Sketch,
    pub geometry: Geometry,
    pub camera: Camera,
    /// The tab's drawing and its words.
    pub still: Option<Still>,
    pub blocks: Vec<Block>,
    pub notice: Option<Phrase>,
    /// A dossier that could not be written, for the application to tell of.
    pub failure: Option<FileError>,
    /// What those words are in, unless they are out of date.
    worded: Option<(Language, Rc<Phrasebook>)>,
    review: Latest<Basis, Review>,
    card: Latest<(Basis, Stretch, Trouble), Card>,
    staffings: Latest<(Basis, Stretch, u8), Option<Staffings>>,
    earlier: Latest<(Basis, Line), Review>,
    contest: Latest<(Basis, Stretch, [BlockSystem; 3], Vec<Timetabled>), Contestants>,
    saving: Option<Job<Result<PathBuf, FileError>>>,
}

impl Reviewer {
    /// `None` if nothing is drawn. It keeps what still applies of the questions about the line's last version.
    pub fn new(line: Line, basis: Basis, old: Option<Self>) -> Option<Self> {
        let same_stations = |old: &&Self| {
            old.line.stations.iter().map(|station| &station.code).eq(line.stations.iter().map(|station| &station.code))
        };
        let stretch = old.as_ref().filter(same_stations).and_then(|old| old.stretch);
        let sketch = Sketch::of(&line)?;
        let line_block = line.sections.first()?.block;
        Some(Self {
            geometry: Geometry::new(sketch.world().layout, Spacing::Even),
            sketch,
            camera: Camera::showing(stretch.unwrap_or(line.whole())),
            line,
            saved: None,
            basis,
            stretch,
            trouble: old.as_ref().map_or(Trouble::BlockFails(None), |old| old.trouble),
            rcs: old.as_ref().map_or(Staffings::USUAL_RCS, |old| old.rcs),
            every_card: old.as_ref().is_some_and(|old| old.every_card),
            tab: old.as_ref().map_or(Tab::Findings, |old| old.tab),
            systems: old.as_ref().map_or([BlockSystem::Bt, line_block, BlockSystem::Moving], |old| old.systems),
            timetable: Vec::new(),
            costing: Costing::after(old.as_ref().map(|old| &old.costing)),
            contest: Latest::default(),
            before: old.and_then(|old| old.before),
            heading: Direction::Up,
            selected: None,
            still: None,
            blocks: Vec::new(),
            notice: None,
            failure: None,
            worded: None,
            review: Latest::default(),
            card: Latest::default(),
            staffings: Latest::default(),
            earlier: Latest::default(),
            saving: None,
        })
    }

    pub fn review(&self) -> Option<&Review> {
        self.review.answer.as_ref()
    }

    pub fn card(&self) -> Option<&Card> {
        self.card.answer.as_ref()
    }

    pub fn contestants(&self) -> Option<&Contestants> {
        self.contest.answer.as_ref()
    }

    pub fn is_saving(&self) -> bool {
        self.saving.is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.review.is_busy()
            || self.card.is_busy()
            || self.staffings.is_busy()
            || self.earlier.is_busy()
            || self.contest.is_busy()
            || self.costing.is_busy()
            || self.is_saving()
    }

    pub fn selected_part(&self) -> Option<Part> {
        self.review()?.concerns.get(self.selected?)?.part
    }

    pub fn highlighted(&self) -> Vec<Element> {
        self.selected_part().and_then(|part| Element::of(self.sketch.world().layout, part)).into_iter().collect()
    }

    /// Asks what the tab needs, takes in what has been answered, and puts it into words.
    pub fn refresh(&mut self, desk: &Desk) {
        let mut has_news = self.ask();
        if let Some(ended) = self.saving.as_ref().and_then(Job::poll) {
            self.saving = None;
            match ended {
                Some(Ok(path)) => self.notice = Some(phrase!("saved-to", path = path.display())),
                Some(Err(error)) => self.failure = Some(error),
                None => self.notice = Some(phrase!("review-failed")),
            }
        }
        has_news |= self
            .worded
            .as_ref()
            .is_none_or(|(language, book)| *language != desk.language || !Rc::ptr_eq(book, &desk.phrasebook));
        if has_news {
            self.worded = Some((desk.language, desk.phrasebook.clone()));
            self.blocks = self
                .words(desk)
                .unwrap_or_else(|| Vec::from_iter((!self.is_busy()).then(|| Block::Note(say!(desk, "review-failed")))));
            self.still = self.drawing();
        }
    }

    fn ask(&mut self) -> bool {
        let (basis, line) = (self.basis, &self.line);
        let mut has_news = self.review.ask(&basis, || {
            let line = line.clone();
            move |basis| Review::of(&line, basis)
        });
        if has_news {
            self.selected = None;
        }
        if let Some((_, line)) = self.before.as_ref().filter(|_| self.tab == Tab::Compare || self.earlier.is_busy()) {
            has_news |= self.earlier.ask(&(basis, line.clone()), || |(basis, line)| Review::of(&line, basis));
        }
        let Some(review) = self.review.answer.as_ref().filter(|review| review.is_sound()) else { return has_news };
        self.stretch = self.stretch.or(review.worst_stretch());
        let (Some(stretch), layout) = (self.stretch, &review.layout) else { return has_news };
        if !Trouble::each_on(layout, stretch).contains(&self.trouble) {
            self.trouble = Trouble::BlockFails(None);
        }
        if self.tab == Tab::Card || self.card.is_busy() {
            has_news |= self.card.ask(&(basis, stretch, self.trouble), || {
                let layout = layout.clone();
                move |(basis, stretch, trouble)| Card::of(&layout, &basis, stretch, trouble)
            });
        }
        if self.tab == Tab::Systems || self.contest.is_busy() {
            has_news |= self.contest.ask(&(basis, stretch, self.systems, self.timetable.clone()), || {
                let line = line.clone();
                move |(basis, stretch, systems, timetable): (_, _, [BlockSystem; 3], Vec<_>)| {
                    on_one_clock(
                        systems.map(|block| (block, Contestant::of(&line, &timetable, &basis, stretch, block))),
                    )
                }
            });
        }
        if self.tab == Tab::Delays || self.costing.is_busy() {
            has_news |= self.costing.ask(layout, basis, &self.timetable, &mut self.stretch, self.rcs);
        }
        if self.tab == Tab::Staffing || self.staffings.is_busy() {
            has_news |= self.staffings.ask(&(basis, stretch, self.rcs), || {
                let layout = layout.clone();
                move |(basis, stretch, rcs)| Staffings::of(&layout, &basis, stretch, rcs)
            });
        }
        has_news
    }

    /// `None` until there is an answer.
    fn words(&self, desk: &Desk) -> Option<Vec<Block>> {
        let (language, book, review) = (desk.language, &desk.phrasebook, self.review()?);
        Some(match self.tab {
            Tab::Findings => Vec::new(),
            Tab::Compare if self.before.is_none() => Vec::new(),
            Tab::Compare => language.comparison(self.earlier.answer.as_ref()?, review),
            _ if !review.is_sound() => vec![Block::Lead(language.tally(&review.concerns))],
            _ if review.capacity.0.is_empty() => vec![Block::Lead(say!(language, "review-no-hop"))],
            Tab::Systems => language.contest(self.contestants()?),
            Tab::Delays => self.costing.words(language)?,
            Tab::Capacity => language.capacity_blocks(review),
            Tab::Staffing => language.staffing_blocks(&self.basis, self.rcs, self.staffings.answer.as_ref()?.as_ref()),
            Tab::Card => {
                let card = self.card()?;
                let order = [self.heading, self.heading.opposite()];
                let trials = order.map(|heading| language.card_trial(book, card, &card.trials[heading as usize]));
                [language.card_head(card), trials.concat(), language.card_steps(book, card)].concat()
            }
        })
    }

    fn drawing(&self) -> Option<Still> {
        match self.tab {
            Tab::Card => self.card().map(|card| Still::of_trial(card, &card.trials[self.heading as usize])),
            Tab::Staffing => {
                let Staffings { stretch, choices } = self.staffings.answer.as_ref()?.as_ref()?;
                Some(Still { run: choices.first()?.run.clone(), viewed: None, stretch: *stretch })
            }
            _ => None,
        }
    }

    pub fn compare_with(&mut self, name: Phrase, line: Line) {
        (self.before, self.worded) = (Some((name, line)), None);
    }

    pub fn save(&mut self, language: Language, phrasebook: Phrasebook, path: PathBuf) {
        let Self { basis, stretch, rcs, every_card, .. } = *self;
        let before = self.before.as_ref().map(|(name, line)| (language.say(name), line.clone()));
        let dossier = Dossier {
            language,
            phrasebook,
            line: self.line.clone(),
            basis,
            stretch,
            rcs,
            every_card,
            day: self.costing.day(&self.timetable),
            before,
        };
        (self.notice, self.saving) = (None, Some(Job::start(move |_| dossier.write(&path).map(|_| path))));
    }

    pub fn apply(&mut self, command: ReviewerCommand) {
        self.worded = None;
        match command {
            ReviewerCommand::ShowTab(tab) => {
                self.tab = tab;
                self.stretch
                    .filter(|_| matches!(tab, Tab::Card | Tab::Staffing))
                    .into_iter()
                    .for_each(|stretch| self.camera.visit(stretch));
            }
            ReviewerCommand::Select(index) => {
                self.selected = Some(index);
                if let Some(station) = self.selected_part().map(|part| self.line.station_of(part)) {
                    let beside = Direction::BOTH.into_iter().filter_map(|side| self.line.section_beside(station, side));
                    beside
                        .map(SectionId::stretch)
                        .reduce(Stretch::union)
                        .into_iter()
                        .for_each(|stretch| self.camera.visit(stretch));
                }
            }
            ReviewerCommand::Pick(section, extends) => {
                let kept = self.stretch.filter(|_| extends);
                self.stretch = Some(kept.map_or(section.stretch(), |stretch| stretch.union(section.stretch())));
                if self.tab == Tab::Findings {
                    self.tab = Tab::Card;
                }
            }
            ReviewerCommand::SetStretch(stretch) => {
                self.stretch = Some(stretch);
                self.camera.visit(stretch);
            }
            ReviewerCommand::PickFailure(stretch, hour) => {
                (self.stretch, self.costing.hour) = (Some(stretch), Some(hour))
            }
            ReviewerCommand::Face(heading) => self.heading = heading,
            ReviewerCommand::CompareWithSaved => {
                self.before = self.saved.clone().map(|line| (phrase!("compare-saved"), line))
            }
        }
    }
}

/// Every run goes on to the end of the longest, so that their graphs share a scale.
fn on_one_clock(mut contestants: Contestants) -> Contestants {
    let end = contestants
        .iter()
        .flat_map(|(_, contestant)| contestant)
        .map(|contestant| contestant.run.now())
        .fold(Clock(0.0), Clock::max);
    contestants
        .iter_mut()
        .flat_map(|(_, contestant)| contestant)
        .for_each(|contestant| _ = contestant.run.run_until(end, |_| false));
    contestants
}
