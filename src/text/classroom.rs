//! A class in words: each trainee's marks, and both sides of each exchange.

use super::debrief::{Item, Section};
use super::sheet::Table;
use super::{Language, Phrasebook, say};
use crate::rules::Telefonema;
use crate::sim::{Classwork, Clock, Ending, Exam, Exchange, FULL_MARKS, Simulation, Slip, Speaker, Trainee};

pub struct Marks {
    /// A row for each trainee.
    pub table: Table,
    /// The same trainees, each with what cost marks.
    pub sections: Vec<Section>,
}

const COLUMNS: [(&str, f32); 9] = [
    ("classroom-trainee", 0.17),
    ("classroom-seat", 0.17),
    ("debrief-marks", 0.07),
    ("classroom-result", 0.1),
    ("classroom-steps", 0.07),
    ("classroom-rules-broken", 0.1),
    ("classroom-slips", 0.1),
    ("classroom-caught", 0.11),
    ("classroom-missed", 0.11),
];

impl Language {
    /// Empty for a run that was no class.
    pub fn class_marks(self, phrasebook: &Phrasebook, run: &Simulation) -> Marks {
        let (mut rows, mut sections) = (Vec::new(), Vec::new());
        if let Some(class) = &run.record().class {
            for (index, trainee) in class.trainees.iter().enumerate() {
                let exam = run.marks_of(trainee);
                rows.push(self.row_of(run, class, index, &exam));
                let (name, result) = (&trainee.name, self.result(&exam));
                let title = match exam.has_work() {
                    true => say!(
                        self,
                        "classroom-marks-of",
                        name = name,
                        result = result,
                        marks = exam.marks(),
                        full = FULL_MARKS
                    ),
                    false => format!("{name} · {result}"),
                };
                sections.push(Section { title, ..self.marks(phrasebook, run, &exam) });
            }
        }
        Marks { table: self.table(&COLUMNS, rows), sections }
    }

    fn result(self, exam: &Exam) -> String {
        let key = match () {
            () if !exam.has_work() || exam.handed_in.is_none() => "classroom-unmarked",
            () if exam.is_passed() => "classroom-passed",
            () => "classroom-failed",
        };
        say!(self, key)
    }

    fn row_of(self, run: &Simulation, class: &Classwork, index: usize, exam: &Exam) -> Vec<String> {
        let Trainee { name, tenures, .. } = &class.trainees[index];
        let mut seats: Vec<_> = tenures.iter().map(|&(seat, _)| self.part_played(run.world(), seat)).collect();
        seats.dedup();
        let slips = |is_counted: fn(&Slip) -> bool| exam.slips.iter().filter(|each| is_counted(&each.slip)).count();
        let answers = |is_counted: fn(Ending) -> bool| {
            let heard = class.exchanges.iter().filter(|each| each.listener.trainee == index);
            let wrong = heard.filter(|each| each.correction.is_some());
            wrong.filter(|each| each.ending.is_some_and(|(_, ending)| is_counted(ending))).count()
        };
        let counts = [
            exam.steps as usize,
            slips(|slip| matches!(slip, Slip::Rule(_))),
            slips(|slip| matches!(slip, Slip::Form { .. } | Slip::Blank { .. })),
            answers(|ending| ending == Ending::Challenged),
            answers(|ending| matches!(ending, Ending::ReadBack(_))),
        ];
        let marks = if exam.has_work() { exam.marks().to_string() } else { String::new() };
        let words = [name.clone(), self.list(seats), marks, self.result(exam)];
        words.into_iter().chain(counts.map(|count| count.to_string())).collect()
    }

    /// What a debrief has to add for a class.
    pub(super) fn class_sections(self, phrasebook: &Phrasebook, run: &Simulation) -> Vec<Section> {
        let Some(class) = &run.record().class else { return Vec::new() };
        let items: Vec<_> = class.exchanges.iter().map(|each| self.exchange(phrasebook, run, class, each)).collect();
        let note = items.is_empty().then(|| say!(self, "classroom-no-exchanges"));
        let exchanges = Section { title: say!(self, "classroom-exchanges"), note, items };
        self.class_marks(phrasebook, run).sections.into_iter().chain([exchanges]).collect()
    }

    pub fn speaker(self, run: &Simulation, class: &Classwork, Speaker { seat, trainee }: Speaker) -> String {
        format!("{} ({})", class.trainees[trainee].name, self.part_played(run.world(), seat))
    }

    fn exchange(self, phrasebook: &Phrasebook, run: &Simulation, class: &Classwork, exchange: &Exchange) -> Item {
        let spoken = |(telefonema, quoted): &(Telefonema, Option<Clock>)| {
            Language::Es.telefonema(phrasebook, run.world(), telefonema, *quoted).text
        };
        let [caller, listener] = [exchange.caller, exchange.listener].map(|each| self.speaker(run, class, each));
        let said = format!("«{}»", spoken(&exchange.heard));
        let right = exchange.correction.as_ref().map(|right| say!(self, "phone-should-be", text = spoken(right)));
        let details = [Some(said), right, self.ending(run, class, exchange)];
        Item {
            time: exchange.placed,
            text: format!("{caller} → {listener} · {}", self.code(phrasebook, exchange.heard.0.formula)),
            details: details.into_iter().flatten().map(|text| (text, None)).collect(),
        }
    }

    /// What the listener did with it, and its number in each one's book.
    pub fn ending(self, run: &Simulation, class: &Classwork, exchange: &Exchange) -> Option<String> {
        let ((time, ending), name) = (exchange.ending?, &class.trainees[exchange.listener.trainee].name);
        let (key, entry) = match ending {
            Ending::ReadBack(index) => ("phone-was-read-back", run.record().messages.get(index)),
            Ending::Challenged => ("phone-was-challenged", None),
            Ending::HungUp => ("phone-was-cut-off", None),
            Ending::Lapsed => ("phone-had-lapsed", None),
        };
        let keepers = run.record().keepers();
        let numbers = [exchange.caller, exchange.listener].into_iter().filter_map(|speaker| {
            let (keeper, entry) = (speaker.seat.party(run.world()).filter(|party| keepers.contains(party))?, entry?);
            let (number, _) = run.record().book(keeper).find(|(_, message)| message.deed == entry.deed)?;
            Some(say!(self, "phone-entry", number = number, keeper = self.party(run.world(), keeper)))
        });
        let sentences: Vec<_> = [say!(self, key, name = name, time = time)].into_iter().chain(numbers).collect();
        Some(sentences.join(" "))
    }
}
