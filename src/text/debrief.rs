//! What a run is gone over by afterwards, in words. The window and the report show the same.

use super::{Language, Phrasebook, say};
use crate::rules::HazardKind;
use crate::rules::{Party, Rule, Treatment, World};
use crate::sim::{Blank, Deduction, Exam, FULL_MARKS, PASS_MARK, Slip};
use crate::sim::{Clock, Message, Mistake, Role, Simulation};

pub struct Debrief {
    /// The marks, or else how the run came out.
    pub verdict: String,
    pub is_good: bool,
    pub sections: Vec<Section>,
    pub books: Vec<Book>,
}

pub struct Section {
    pub title: String,
    pub note: Option<String>,
    pub items: Vec<Item>,
}

pub struct Item {
    pub time: Clock,
    pub text: String,
    pub details: Vec<(String, Option<Rule>)>,
}

pub struct Book {
    pub keeper: String,
    /// In the order of [`Book::COLUMNS`].
    pub rows: Vec<[String; 8]>,
}

impl Book {
    pub const COLUMNS: [&str; 8] =
        ["book-number", "column-time", "book-code", "book-from", "book-to", "book-text", "book-box", "book-wording"];
}

impl Language {
    pub fn debrief(self, phrasebook: &Phrasebook, run: &Simulation) -> Debrief {
        let (world, record) = (run.world(), run.record());
        let section = |key: &str, items: Vec<Item>| Section {
            title: say!(self, key),
            note: items.is_empty().then(|| say!(self, "debrief-none")),
            items,
        };
        let mut sections = Vec::from_iter(record.exam.as_ref().map(|exam| self.marks(phrasebook, run, exam)));
        sections.extend(self.class_sections(phrasebook, run));
        if !record.hazards.is_empty() {
            let traced = record.hazards.iter().map(|mishap| {
                let causes = record.causes_of(mishap).into_iter().map(|index| &record.mistakes[index]);
                let cause = |mistake: &Mistake| {
                    (format!("{} · {}", mistake.time, self.deed(world, &mistake.deed)), Some(mistake.breaches[0].rule))
                };
                Item { time: mishap.time, text: self.hazard(world, mishap), details: causes.map(cause).collect() }
            });
            sections.push(section("debrief-hazard", traced.collect()));
        }
        let differences = record.differences.iter().map(|difference| self.difference(world, difference)).collect();
        let unmade = if run.has_future() { Vec::new() } else { self.unmade_mistakes(run) };
        for (key, items) in [("debrief-unmade", unmade), ("debrief-differences", differences)] {
            sections.extend((!Vec::is_empty(&items)).then(|| section(key, items)));
        }
        sections.extend(self.delays(run));
        sections.push(section(
            "debrief-mistakes",
            record.mistakes.iter().map(|mistake| self.mistake(world, mistake)).collect(),
        ));
        let notices = record.messages.iter().filter(|message| message.telefonema.notice.is_some());
        sections
            .push(section("debrief-notices", notices.map(|message| self.notice(phrasebook, world, message)).collect()));
        let book = |keeper| Book {
            keeper: self.role(world, keeper),
            rows: record
                .book(keeper)
                .map(|(number, message)| self.book_row(phrasebook, world, keeper, number, message))
                .collect(),
        };
        let (verdict, is_good) = self.verdict(run);
        Debrief { verdict, is_good, sections, books: record.keepers().into_iter().map(book).collect() }
    }

    pub fn verdict(self, run: &Simulation) -> (String, bool) {
        let record = run.record();
        if let Some(exam) = &record.exam {
            let key = match exam.handed_in {
                None => "verdict-under-way",
                Some(_) if !exam.has_work() => "verdict-no-work",
                Some(_) if exam.is_passed() => "verdict-passed",
                Some(_) => "verdict-failed",
            };
            return (say!(self, key, marks = exam.marks(), full = FULL_MARKS), exam.is_passed());
        }
        let trains = || run.trains().filter(|&id| run.world().timetabled(id).kind == crate::rules::ServiceKind::Train);
        let arrived = trains().filter(|id| record.journeys[id.index()].arrived.is_some()).count();
        let key = match () {
            () if run.is_halted() => "verdict-hazard",
            () if record.hazards.iter().any(|mishap| mishap.hazard.kind != HazardKind::SharedCanton) => {
                "verdict-danger"
            }
            () if !record.hazards.is_empty() => "verdict-shared-canton",
            () if !run.has_future() && !run.unmade_mistakes().is_empty() => "verdict-unmade",
            () if record.mistakes.is_empty() => "verdict-lawful",
            () => "verdict-mistakes",
        };
        (say!(self, key, arrived = arrived, trains = trains().count()), key == "verdict-lawful")
    }

    pub fn part_played(self, world: World, role: Role) -> String {
        match (role, role.party(world)) {
            (Role::Driver(number), _) => say!(self, "party-driver", train = world.name_of_train(number)),
            (_, Some(party)) => self.role(world, party),
            (_, None) => say!(self, "role-every-rc"),
        }
    }

    pub fn mistake(self, world: World, mistake: &Mistake) -> Item {
        let text = self.deed(world, &mistake.deed);
        Item {
            time: mistake.time,
            text: if mistake.by_user { text } else { say!(self, "debrief-by-staff", step = text) },
            details: mistake.breaches.iter().map(|&breach| (self.breach(world, breach), Some(breach.rule))).collect(),
        }
    }

    pub(super) fn marks(self, phrasebook: &Phrasebook, run: &Simulation, exam: &Exam) -> Section {
        let (world, record) = (run.world(), run.record());
        let code = |formula| self.code(phrasebook, formula);
        let item = |Deduction { time, slip, cost }: &Deduction| {
            let (text, details) = match *slip {
                Slip::Rule(index) => {
                    let Item { text, details, .. } = self.mistake(world, &record.mistakes[index]);
                    (text, details)
                }
                Slip::Form { right, written } => (
                    say!(self, "slip-form", right = code(right), written = code(written)),
                    vec![(format!("«{}»", phrasebook.form(Language::Es, right)), None)],
                ),
                Slip::Blank { formula, right, written } => {
                    let [right, written] = [right, written].map(|blank| self.filling(world, blank));
                    (say!(self, "slip-blank", code = code(formula), right = right, written = written), Vec::new())
                }
                Slip::Signal(duty) => {
                    let key = if duty.treatment == Treatment::Nonexistent { "slip-missed" } else { "slip-real" };
                    (
                        say!(self, key, signal = self.signal(world, duty.signal)),
                        vec![(self.rule(duty.rule), Some(duty.rule))],
                    )
                }
                Slip::Hazard => (say!(self, "slip-hazard"), Vec::new()),
                Slip::Unfinished => (say!(self, "slip-unfinished"), Vec::new()),
            };
            Item { time: *time, text: format!("−{cost} · {text}"), details }
        };
        let signals: usize = exam.sheets.iter().map(|sheet| sheet.signals.len()).sum();
        let role = self.part_played(world, exam.role);
        let note =
            say!(self, "debrief-marks-note", role = role, steps = exam.steps, signals = signals, pass = PASS_MARK);
        Section { title: say!(self, "debrief-marks"), note: Some(note), items: exam.slips.iter().map(item).collect() }
    }

    /// What is written in a blank.
    pub fn filling(self, world: World, blank: Blank) -> String {
        match blank {
            Blank::Train(Some(train)) => say!(self, "filling-train", train = world.name_of_train(train)),
            Blank::Train(None) => say!(self, "filling-no-train"),
            Blank::From(station) | Blank::To(station) => world.name(station),
            Blank::Track(track) => say!(self, "on-track", track = track.name()),
            Blank::Platform(number) => say!(self, "on-track", track = number),
            Blank::Time(time) => time.map_or_else(|| say!(self, "filling-no-time"), Clock::spoken),
            Blank::Contravia(is_contravia) => {
                say!(self, if is_contravia { "filling-contravia" } else { "filling-no-contravia" })
            }
            Blank::OnSight(is_on_sight) => {
                say!(self, if is_on_sight { "mention-on-sight" } else { "mention-normal-speed" })
            }
        }
    }

    /// Its Spanish text, and how far that can be trusted.
    pub(super) fn worded(self, phrasebook: &Phrasebook, world: World, message: &Message) -> (String, String) {
        let wording = Language::Es.telefonema(phrasebook, world, &message.telefonema, message.quoted);
        let caveats: Vec<_> = wording.caveats(message.telefonema.formula).iter().map(|key| say!(self, key)).collect();
        (wording.text, caveats.join(" · "))
    }

    fn notice(self, phrasebook: &Phrasebook, world: World, message: &Message) -> Item {
        let (telefonema, (text, caveats)) = (&message.telefonema, self.worded(phrasebook, world, message));
        let parts = [
            self.code(phrasebook, telefonema.formula),
            self.party(world, telefonema.from),
            self.addressees(world, telefonema),
        ];
        let quoted = if caveats.is_empty() { format!("«{text}»") } else { format!("«{text}» ({caveats})") };
        let rule = telefonema.notice.as_ref().map(|notice| crate::rules::telephone::notice_rule(notice.kind));
        Item { time: message.time, text: parts.join(" · "), details: vec![(quoted, rule)] }
    }

    fn book_row(
        self,
        phrasebook: &Phrasebook,
        world: World,
        keeper: Party,
        number: usize,
        message: &Message,
    ) -> [String; 8] {
        let (telefonema, (text, caveats)) = (&message.telefonema, self.worded(phrasebook, world, message));
        let under_way = message.under_way.as_ref().filter(|_| keeper != Party::Pm);
        [
            number.to_string(),
            message.time.to_string(),
            self.code(phrasebook, telefonema.formula),
            self.party(world, telefonema.from),
            self.list(telefonema.to.iter().map(|&party| self.party(world, party))),
            text,
            under_way.map(|trains| world.under_way_box(trains.iter().copied())).unwrap_or_default(),
            caveats,
        ]
    }
}
