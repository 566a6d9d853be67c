//! What is being asked about the scenario in hand, and the answers so far.

use crate::analysis::{self, Exploration, Progress, Question, Sweep};
use crate::edit::{Document, Plan, Planned};
use crate::line::Words;
use crate::sim::Scenario;
use crate::text::exploration::{Account, Told};
use crate::text::{Language, Phrase, phrase};
use crate::ui::export::Still;
use crate::ui::job::Job;
use crate::ui::schematic::{Camera, Geometry, Spacing};
use crate::ui::simulate::Session;

/// A search takes much longer with each further train.
const USUAL_TRAINS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Findings,
    Sweep,
    Assumptions,
}

pub enum ExplorerCommand {
    Search,
    Sweep,
    Cancel,
    ShowTab(Tab),
    /// By its place in the list, where the dead end comes last.
    Select(usize),
    Replay(usize),
    CloseReplay,
}

/// An answer is kept with what it is the answer to.
struct Answer<T> {
    scenario: Scenario,
    question: Question,
    result: T,
}

enum Finished {
    Search(Answer<Exploration>),
    Sweep(Answer<Sweep>),
}

pub struct Explorer {
    pub document: Document,
    pub scenario: Scenario,
    pub question: Question,
    /// For each train, whether it is in the search.
    pub included: Vec<bool>,
    pub tab: Tab,
    pub account: Account,
    pub selected: usize,
    pub still: Option<Still>,
    pub geometry: Geometry,
    pub camera: Camera,
    pub replay: Option<Session>,
    pub notice: Option<Phrase>,
    job: Option<Job<Option<Finished>>>,
    search: Option<Answer<Exploration>>,
    sweep: Option<Answer<Sweep>>,
    /// What the account is written in, unless it is out of date.
    language: Option<Language>,
}

impl Explorer {
    pub fn new(document: Document, scenario: Scenario, question: Question) -> Self {
        let troubled = scenario.events.iter().find_map(|(_, order)| order.extent()).map(|(stretch, _)| stretch);
        let stretch = troubled.unwrap_or(scenario.layout.line.whole());
        let mut likeliest: Vec<_> = (0..scenario.trains.len()).collect();
        likeliest.sort_by_key(|&index| !scenario.trains[index].service.journey().overlaps(stretch));
        likeliest.truncate(if likeliest.len() > USUAL_TRAINS + 1 { USUAL_TRAINS } else { likeliest.len() });
        Self {
            included: (0..scenario.trains.len()).map(|index| likeliest.contains(&index)).collect(),
            geometry: Geometry::new(&scenario.layout, Spacing::Even),
            camera: Camera::showing(stretch),
            document,
            scenario,
            question,
            tab: Tab::Findings,
            account: Account::default(),
            selected: 0,
            still: None,
            replay: None,
            notice: None,
            job: None,
            search: None,
            sweep: None,
            language: None,
        }
    }

    pub fn is_about(&self, document: &Document, scenario: &Scenario) -> bool {
        self.document == *document
            && (&self.scenario.trains, &self.scenario.events) == (&scenario.trains, &scenario.events)
    }

    /// With only the trains that are included.
    pub fn chosen(&self) -> Scenario {
        let trains = self.scenario.trains.iter().zip(&self.included).filter(|(_, is_in)| **is_in);
        Scenario { trains: trains.map(|(train, _)| train.clone()).collect(), ..self.scenario.clone() }
    }

    pub fn progress(&self) -> Option<&Progress> {
        self.job.as_ref().map(|job| &*job.progress)
    }

    pub fn has_results(&self) -> bool {
        self.search.is_some() || self.sweep.is_some()
    }

    /// Whether the question has been changed since the search that is shown.
    pub fn is_stale(&self) -> bool {
        self.search
            .as_ref()
            .is_some_and(|answer| answer.question != self.question || answer.scenario.trains != self.chosen().trains)
    }

    pub fn listed(&self) -> impl Iterator<Item = &Told> {
        self.account.findings.iter().chain(&self.account.dead_end)
    }

    /// Takes in a job that has ended, and puts the answers into words.
    pub fn refresh(&mut self, language: Language) {
        if let Some(ended) = self.job.as_ref().and_then(Job::poll) {
            match ended.flatten() {
                Some(Finished::Search(answer)) => (self.search, self.selected) = (Some(answer), 0),
                Some(Finished::Sweep(answer)) => self.sweep = Some(answer),
                None => self.notice = Some(phrase!("explore-failed")),
            }
            (self.job, self.language) = (None, None);
        }
        if self.language.replace(language) != Some(language) {
            self.account = match (&self.search, &self.sweep) {
                (Some(answer), _) => language.account(&answer.scenario, &answer.question, &answer.result),
                (_, Some(answer)) => {
                    let assumptions = language
                        .assumptions(&answer.scenario, &Question { most_mistakes: 1, ..answer.question.clone() });
                    Account { assumptions, ..Account::default() }
                }
                _ => Account::default(),
            };
            self.account.table = self.sweep.as_ref().map(|answer| language.sweep_table(&answer.result));
            self.select(self.selected);
        }
    }

    fn select(&mut self, index: usize) {
        let last_moment = |told: &Told| {
            let run = told.replay.timeline.present();
            let place = run.record().worst_hazard().map(|mishap| mishap.place).or(run
                .world()
                .trains()
                .first()
                .map(|train| train.head));
            let stretch =
                place.map_or(run.world().line().whole(), |place| crate::ui::export::around(run.world(), place));
            Still { run: run.clone(), viewed: None, stretch }
        };
        let still = self.listed().nth(index).map(last_moment);
        still.iter().for_each(|still| self.camera.visit(still.stretch));
        (self.selected, self.still) = (index, still);
    }

    pub fn apply(&mut self, command: ExplorerCommand) {
        let (scenario, question) = (self.chosen(), self.question.clone());
        self.notice = None;
        match command {
            ExplorerCommand::Search => {
                self.tab = Tab::Findings;
                self.job = Some(Job::start(move |progress| {
                    Some(Finished::Search(Answer {
                        result: analysis::explore(&scenario, &question, progress),
                        scenario,
                        question,
                    }))
                }));
            }
            ExplorerCommand::Sweep => {
                self.tab = Tab::Sweep;
                self.job = Some(Job::start(move |progress| {
                    Some(Finished::Sweep(Answer {
                        result: analysis::sweep(&scenario, &question, progress).ok()?,
                        scenario,
                        question,
                    }))
                }));
            }
            ExplorerCommand::Cancel => self.progress().into_iter().for_each(Progress::cancel),
            ExplorerCommand::ShowTab(tab) => self.tab = tab,
            ExplorerCommand::Select(index) => self.select(index),
            ExplorerCommand::Replay(index) => {
                self.select(index);
                let session = self
                    .listed()
                    .nth(index)
                    .zip(self.search.as_ref())
                    .map(|(told, search)| self.session_for(told, search, index));
                self.replay = session;
            }
            ExplorerCommand::CloseReplay => self.replay = None,
        }
    }

    fn session_for(&self, Told { replay, .. }: &Told, search: &Answer<Exploration>, index: usize) -> Session {
        let [es, en] = [Language::Es, Language::En]
            .map(|language| language.heading_of(&search.question, search.result.findings.get(index)));
        let plan = Plan {
            title: Words { es, en },
            trains: replay.scenario.trains.iter().map(|train| Planned { first: train.clone(), repeat: None }).collect(),
            past: replay.timeline.past().to_vec(),
            ..Plan::default()
        };
        Session::replaying(Document { line: self.document.line.clone(), plan }, replay.scenario.clone())
    }
}
