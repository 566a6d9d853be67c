//! One row of a reconstruction's mistakes. A driver's can be written here whole; the rest are played in free mode.

use super::fields::Field;
use super::incident_cells::{km, number};
use super::timetable::Cells;

use crate::edit::{Document, PlanChange};
use crate::line::{Chainage, Metres, Speed};
use crate::sim::{Clock, Cue, NamedStep, Timetabled};
use crate::text::say;

/// Those that need only a train, each with its message.
const OF_DRIVERS: [(&str, &str); 7] = [
    ("overlook-signal", "lapse-overran-signal"),
    ("brake-late", "script-brake-late"),
    ("hurry", "script-hurry"),
    ("start-unbidden", "lapse-started-unbidden"),
    ("set-back-unasked", "lapse-set-back-unasked"),
    ("linger", "script-linger"),
    ("rebase-unchecked", "lapse-unchecked-points"),
];

fn of_driver(verb: &'static str, train: Option<u32>, cue: Option<Cue>) -> NamedStep {
    let (metres, speed) = ((verb == "brake-late").then_some(100), (verb == "hurry").then_some(Speed(60)));
    NamedStep { verb, train, cue, metres, speed, ..NamedStep::default() }
}

pub fn new_mistake(Document { plan, .. }: &Document) -> PlanChange {
    let train = plan.trains.first().map(|planned| &planned.first);
    let time =
        plan.mistakes.last().map(|&(time, _)| time).or(train.map(|train| train.depart)).unwrap_or(Clock::at(8, 0));
    let step = of_driver(OF_DRIVERS[0].0, Some(train.map_or(1001, |train| train.service.number)), None);
    PlanChange::SetMistake(plan.mistakes.len(), time, step)
}

pub fn show(cells: &mut Cells, Document { line, plan }: &Document, index: usize) -> Option<PlanChange> {
    let (old_time, old) = &plan.mistakes[index];
    let (time, mut step) = (cells.time(*old_time).unwrap_or(*old_time), old.clone());
    let first_train = plan.trains.first().map_or(1001, |planned| planned.first.service.number);
    let verb = cells.next(|field, ui, desk| {
        let mut choices: Vec<_> = OF_DRIVERS.iter().map(|&(verb, key)| (verb, say!(desk, key))).collect();
        if choices.iter().all(|&(verb, _)| verb != old.verb) {
            choices.insert(0, (old.verb, desk.language.scripted_step(line, plan, old)));
        }
        field.pick(ui, Some(old.verb), &choices).filter(|&verb| verb != old.verb)
    });
    match old.train {
        Some(train) => step.train = cells.whole(Some(train), Timetabled::NUMBERS).or(old.train),
        None => cells.skip(),
    }
    if old.takes_a_signal() {
        let name = cells.next(|field: Field, ui, desk| {
            field.hinted_text(ui, old.signal.as_deref().unwrap_or_default(), &say!(desk, "script-next-signal"))
        });
        step.signal = name.map_or(step.signal, |name| Some(name.trim().to_owned()).filter(|name| !name.is_empty()));
    } else {
        cells.skip();
    }
    match (old.metres, old.speed, old.km) {
        (Some(metres), ..) => {
            step.metres = number(cells, "column-metres", metres.into(), 1..=NamedStep::MOST_METRES_LATE.into())
                .map(|metres| metres as u16)
                .or(old.metres)
        }
        (_, Some(speed), _) => {
            let speeds = u32::from(*Speed::RANGE.start())..=u32::from(*Speed::RANGE.end());
            step.speed =
                number(cells, "column-kmh", speed.0.into(), speeds).map(|speed| Speed(speed as u16)).or(old.speed)
        }
        (.., Some(at)) => step.km = km(cells, line, "field-at-km", at).or(old.km),
        _ => cells.skip(),
    }
    let cue_train = cells.next(|field, ui, desk| {
        let trains = plan
            .timetable()
            .map(|train| (Some(train.service.number), say!(desk, "script-when-train", train = train.service.name())));
        let choices: Vec<_> = [(None, say!(desk, "script-at-its-time"))].into_iter().chain(trains).collect();
        field.pick(ui, Some(old.cue.map(|cue| cue.train)), &choices)
    });
    let [low, high] = line.open_line(line.whole().first_section());
    let usual_km = old.cue.map_or(Chainage::from(Metres(low.0.midpoint(high.0))), |cue| cue.km);
    step.cue = cue_train.map_or(old.cue, |train| train.map(|train| Cue { train, km: usual_km }));
    if let Some((cue, at)) = step.cue.as_mut().zip(old.cue.and_then(|cue| km(cells, line, "field-at-km", cue.km))) {
        cue.km = at;
    }
    cells.skip_all_but(0);
    let step = verb.map_or(step, |verb| of_driver(verb, old.train.or(Some(first_train)), old.cue));
    (time != *old_time || step != *old).then_some(PlanChange::SetMistake(index, time, step))
}
