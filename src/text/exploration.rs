//! What a search found, in words. The window, the command and the report show the same.

use super::sheet::{Table, cell};
use super::{Language, Phrasebook, say};
use crate::analysis::{
    Exploration, Finding, MistakeKind, Question, Replay, Setting, Shortfall, Sweep, SweepRow, Unsweepable,
};
use crate::guide::{self, Next};
use crate::line::Direction;
use crate::rules::{Action, Move, Rule, Treatment, World};
use crate::sim::{Clock, Scenario, Simulation};

#[derive(Default)]
pub struct Account {
    pub verdict: String,
    pub is_good: bool,
    pub findings: Vec<Told>,
    pub dead_end: Option<Told>,
    pub assumptions: Vec<String>,
    /// The sweep, under its note.
    pub table: Option<(String, Table)>,
}

pub struct Told {
    pub heading: String,
    pub mistakes: usize,
    /// The rules that should have caught it.
    pub barriers: Vec<Rule>,
    pub steps: Vec<Step>,
    /// At a dead end, what each train waits for.
    pub waits: Vec<String>,
    pub replay: Replay,
}

pub struct Step {
    pub time: Clock,
    pub text: String,
    pub is_mistake: bool,
}

impl Language {
    pub fn mistake_kind(self, mistake_kind: MistakeKind) -> String {
        say!(self, format!("lapse-{}", mistake_kind.id()))
    }

    pub(super) fn mistake_kinds(self, mistake_kinds: &[MistakeKind]) -> String {
        if mistake_kinds.is_empty() {
            say!(self, "explore-no-mistake")
        } else {
            mistake_kinds.iter().map(|&kind| self.mistake_kind(kind)).collect::<Vec<_>>().join(" + ")
        }
    }

    /// Every decision and every departure and arrival, with the hazard that ends them.
    pub fn steps_of(self, run: &Simulation) -> Vec<Step> {
        let (world, record) = (run.world(), run.record());
        let decisions = record
            .deeds
            .iter()
            .filter(|deed| !deed.action.is_motion() || matches!(deed.action, Action::Move(_, Move::Appear(_))));
        let decisions = decisions.map(|deed| {
            let mistake =
                record.mistakes.iter().find(|mistake| (mistake.time, mistake.deed.action) == (deed.time, deed.action));
            let mut text = self.deed(world, deed);
            if let Some(station) = deed.station.map(|id| world.name(id)).filter(|name| !text.contains(name)) {
                text += &format!(" ({station})");
            }
            if let Some(mistake) = mistake {
                let mut citations: Vec<_> = mistake.breaches.iter().map(|breach| breach.rule.citation()).collect();
                citations.dedup();
                citations.retain(|citation| !citation.is_empty());
                let key = if citations.is_empty() { "explore-mistaken-uncited" } else { "explore-mistaken" };
                text = say!(self, key, step = text, rules = self.list(citations));
                let said = record
                    .messages
                    .iter()
                    .filter(|message| message.time == deed.time && message.telefonema.notice.is_none());
                text.extend(said.map(|message| {
                    format!(
                        ". «{}»",
                        Language::Es
                            .telefonema(&Phrasebook::default(), world, &message.telefonema, message.quoted)
                            .text
                    )
                }));
            }
            Step { time: deed.time, text, is_mistake: mistake.is_some() }
        });
        let rest = super::chronicle(record).into_iter().filter(|(_, happening)| {
            matches!(happening, super::Happening::Movement { .. } | super::Happening::Hazard(_))
        });
        let mut steps: Vec<_> = decisions
            .chain(rest.map(|(time, happening)| Step {
                time,
                text: self.happening(world, happening),
                is_mistake: false,
            }))
            .collect();
        steps.sort_by(|a, b| a.time.0.total_cmp(&b.time.0));
        steps
    }

    /// The hazard, and the mistakes that cause it.
    pub fn heading_of(self, question: &Question, finding: Option<&Finding>) -> String {
        let Some(Finding { kind, mistake_kinds, .. }) = finding else { return say!(self, "explore-dead-end") };
        let waived = question.waived.map(|rule| say!(self, "explore-waived", citation = rule.citation()));
        let causes: Vec<_> = waived
            .into_iter()
            .chain((question.waived.is_none() || !mistake_kinds.is_empty()).then(|| self.mistake_kinds(mistake_kinds)))
            .collect();
        format!("{}: {}", say!(self, format!("kind-{}", kind.id())), causes.join(" + "))
    }

    /// With no finding, it is a dead end.
    fn told(self, scenario: &Scenario, question: &Question, finding: Option<&Finding>, trace: &[Action]) -> Told {
        let (replay, mut barriers) = (Replay::of(scenario, trace), Vec::new());
        for breach in replay.timeline.present().record().mistakes.iter().flat_map(|mistake| &mistake.breaches) {
            let is_new = !breach.rule.article().is_empty() && !barriers.contains(&breach.rule);
            barriers.extend(is_new.then_some(breach.rule));
        }
        let world = replay.timeline.present().world();
        let waits = guide::advise_unplanned(world).into_iter().filter(|_| finding.is_none()).filter_map(|advice| {
            let Next::Wait(wait) = advice.next else { return None };
            Some(format!("{}: {}", self.task(world, advice.task, None), self.wait(world, wait)))
        });
        Told {
            heading: self.heading_of(question, finding),
            mistakes: finding.map_or(0, |finding| finding.mistake_kinds.len()),
            waits: waits.collect(),
            barriers,
            steps: self.steps_of(replay.timeline.present()),
            replay,
        }
    }

    pub fn account(self, scenario: &Scenario, question: &Question, exploration: &Exploration) -> Account {
        let findings =
            exploration.findings.iter().map(|finding| self.told(scenario, question, Some(finding), &finding.trace));
        Account {
            verdict: self.conclusion(scenario, question, exploration),
            is_good: exploration.is_clean() && scenario.trains.len() > 1,
            findings: findings.collect(),
            dead_end: exploration.dead_end.as_ref().map(|trace| self.told(scenario, question, None, trace)),
            assumptions: self
                .assumptions(scenario, question)
                .into_iter()
                .chain((!exploration.never_made.is_empty()).then(|| self.never_made(exploration)))
                .collect(),
            table: None,
        }
    }

    fn conclusion(self, scenario: &Scenario, question: &Question, exploration: &Exploration) -> String {
        let (found, states) = (exploration.findings.len(), exploration.states);
        let single = exploration.findings.iter().filter(|finding| finding.mistake_kinds.len() == 1).count();
        let mut sentences = vec![match exploration.shortfall {
            None if question.most_mistakes == 0 => say!(self, "explore-complete-lawful", states = states),
            None => say!(self, "explore-complete", states = states, mistakes = question.most_mistakes),
            Some((Shortfall::TooManyTrains, _)) => say!(self, "explore-too-many-trains", most = Question::MOST_TRAINS),
            Some((Shortfall::Memory, _)) => {
                say!(self, "explore-out-of-memory", states = states, megabytes = question.megabytes)
            }
            Some((Shortfall::Cancelled, _)) => say!(self, "explore-cancelled", states = states),
        }];
        if let Some((_, stopped_at @ 1..)) = exploration.shortfall {
            sentences.push(say!(self, "explore-complete-below", mistakes = stopped_at - 1));
        }
        sentences.extend(question.waived.map(|rule| say!(self, "explore-verdict-waived", citation = rule.citation())));
        let needs_none =
            question.waived.is_none() && exploration.findings.iter().any(|finding| finding.mistake_kinds.is_empty());
        sentences.extend(needs_none.then(|| say!(self, "explore-found-with-none")));
        sentences.push(match found {
            0 if exploration.is_clean() && scenario.trains.len() < 2 => say!(self, "explore-one-train"),
            0 if exploration.is_clean() => say!(self, "explore-clean"),
            0 if exploration.made_none => say!(self, "explore-made-none"),
            0 => say!(self, "explore-proves-nothing"),
            _ => say!(self, "explore-found", found = found, single = single),
        });
        sentences.extend(
            (exploration.is_complete() && !exploration.trains_arrive).then(|| say!(self, "explore-never-arrive")),
        );
        sentences.extend(exploration.dead_end.as_ref().map(|_| say!(self, "explore-has-dead-end")));
        if found == 0 && !exploration.never_made.is_empty() {
            sentences.push(self.never_made(exploration));
        }
        sentences.join(" ")
    }

    fn never_made(self, exploration: &Exploration) -> String {
        say!(
            self,
            "explore-never-made",
            mistakes =
                exploration.never_made.iter().map(|&kind| self.mistake_kind(kind)).collect::<Vec<_>>().join("; ")
        )
    }

    pub fn assumptions(self, scenario: &Scenario, question: &Question) -> Vec<String> {
        let trains = self.list(scenario.trains.iter().map(|train| train.service.name()));
        let tried = question.mistake_kinds.iter().map(|&kind| self.mistake_kind(kind)).collect::<Vec<_>>().join("; ");
        let mut all = vec![say!(
            self,
            "assume-bounds",
            trains = trains,
            orders = scenario.events.len(),
            megabytes = question.megabytes
        )];
        all.extend(
            (question.most_mistakes > 0)
                .then(|| say!(self, "assume-mistakes", mistakes = question.most_mistakes, tried = tried)),
        );
        all.extend(
            question.waived.map(|rule| say!(self, "assume-waived", rule = self.rule(rule), citation = rule.citation())),
        );
        all.extend(["assume-order", "assume-staff", "assume-trains", "assume-hazards"].map(|key| say!(self, key)));
        all.push(
            say!(self, format!("reduction-{}", question.reduction.id()))
                + ". "
                + &say!(self, format!("assume-{}", question.reduction.id())),
        );
        all
    }

    pub fn unsweepable(self, cause: Unsweepable) -> String {
        match cause {
            Unsweepable::NoProcedure => say!(self, "sweep-no-procedure"),
            Unsweepable::TooManyStations => say!(self, "sweep-too-long", most = Sweep::MOST_STATIONS),
        }
    }

    pub fn sweep_table(self, sweep: &Sweep) -> (String, Table) {
        let mut note = say!(self, "sweep-note", rows = sweep.rows.len(), impossible = sweep.impossible);
        if sweep.left_out > 0 {
            note += &format!(" {}", say!(self, "sweep-left-out", count = sweep.left_out));
        }
        let columns = [
            ("sweep-stations", 0.15),
            ("sweep-in-charge", 0.15),
            ("sweep-cantons", 0.17),
            ("sweep-nonexistent", 0.23),
            ("sweep-single", 0.3),
        ];
        (note, self.table(&columns, sweep.rows.iter().map(|row| self.sweep_row(sweep, row)).collect()))
    }

    fn sweep_row(self, sweep: &Sweep, row: &SweepRow) -> Vec<String> {
        let (world, record) = (row.run.world(), row.run.record());
        let settings = sweep.stretch.stations().zip(&row.settings).map(|(station, setting)| match setting {
            Setting::Open(control) => format!("{} {}", world.name(station), control.name()),
            Setting::Closed => say!(self, "sweep-closed", station = world.name(station)),
        });
        let then = row.established.as_ref().map(Simulation::world);
        let in_charge = then.into_iter().flat_map(|then| self.in_charge(then));
        let refused = record
            .refusals
            .iter()
            .filter(|_| then.is_none())
            .map(|refusal| say!(self, "sweep-refused", citation = refusal.breach.rule.citation()));
        let cantons = then.into_iter().flat_map(World::degraded_cantons);
        let nonexistent = Direction::BOTH.into_iter().filter_map(|heading| {
            let legs = record
                .journeys
                .iter()
                .flat_map(|journey| &journey.legs)
                .filter(|leg| Direction::of_travel(leg.from, leg.to) == heading);
            let mut signals: Vec<_> = legs
                .flat_map(|leg| &leg.signals)
                .filter(|duty| duty.treatment == Treatment::Nonexistent)
                .map(|duty| duty.signal)
                .collect();
            let progress = |id| world.layout.end_of(world.layout.signal(id).place, heading).0 * heading.sign();
            signals.sort_by(|&a, &b| progress(a).total_cmp(&progress(b)).then(a.cmp(&b)));
            signals.dedup();
            let names = signals.iter().map(|&id| self.signal(world, id)).collect::<Vec<_>>().join(", ");
            (!signals.is_empty()).then(|| format!("→ {}: {names}", world.name(sweep.stretch.end(heading))))
        });
        let caveat = match &row.exploration {
            exploration if !exploration.is_complete() => Some("sweep-incomplete"),
            exploration if !exploration.trains_arrive => Some("sweep-stranded"),
            exploration if exploration.made_none => Some("explore-made-none"),
            _ => None,
        };
        let single = row.exploration.sets_of_mistakes();
        let single =
            caveat.map(|key| say!(self, key)).into_iter().chain(single.iter().map(|kinds| self.mistake_kinds(kinds)));
        [
            settings.collect(),
            in_charge.chain(refused).collect(),
            cantons.collect(),
            nonexistent.collect(),
            single.collect(),
        ]
        .map(|lines: Vec<String>| cell(lines))
        .into()
    }
}
