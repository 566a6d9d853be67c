//! An exam as it was marked.

use super::books::formula;
use super::names::Names;
use crate::files::syntax::keys::{Keys, column, list};
use crate::files::syntax::table::{Read, Table, Value};
use crate::files::tables::run_file;
use crate::rules::{Duty, Treatment};
use crate::sim::{Deduction, Exam, FULL_MARKS, Filled, Sheet, Slip};
use crate::text::phrase;

const KEYS: [&str; 8] = ["began", "role", "station", "train", "handed_in", "steps", "slips", "sheets"];
const DUTY_KEYS: [&str; 4] = ["signal", "treated", "rule", "marked"];
const SLIP_KEYS: [&str; 7] = ["at", "cost", "kind", "mistake", "right", "written", "duty"];
const TREATMENTS: [Treatment; 3] = [Treatment::Obeyed, Treatment::Nonexistent, Treatment::CheckOnly];
const MOST_ROWS: usize = 1_000_000;

pub fn write(names: &Names, Exam { began, role, handed_in, steps, slips, sheets }: &Exam) -> Keys {
    let sheets = sheets.iter().map(|Sheet { message, train, signals }| {
        let signals = signals.iter().map(|&(duty, marked)| write_duty(names, duty).put("marked", marked).inline());
        Keys::default().put("telefonema", message + 1).put("train", names.number(*train)).put("signals", list(signals))
    });
    run_file::write_role(Keys::default().text("began", &began.exact()), names.line(), *role)
        .text("handed_in", &handed_in.map(|time| time.exact()).unwrap_or_default())
        .put("steps", steps)
        .put("slips", column(slips.iter().map(|deduction| write_slip(names, deduction))))
        .put("sheets", column(sheets))
}

fn write_duty(names: &Names, Duty { signal, treatment, rule }: Duty) -> Keys {
    Keys::default().put("signal", names.write_signal(signal)).text("treated", treatment.id()).text("rule", rule.id())
}

fn write_slip(names: &Names, Deduction { time, slip, cost }: &Deduction) -> Keys {
    let of_kind = |kind| Keys::default().text("at", &time.exact()).put("cost", cost).text("kind", kind);
    match *slip {
        Slip::Rule(index) => of_kind("rule").put("mistake", index + 1),
        Slip::Form { right, written } => of_kind("form").text("right", right.id()).text("written", written.id()),
        Slip::Blank { formula, right, written } => {
            let [right, written] = [right, written]
                .map(|blank| run_file::write_filled(names.line(), &Filled { formula, blanks: vec![blank] }).inline());
            of_kind("blank").put("right", right).put("written", written)
        }
        Slip::Signal(duty) => of_kind("signal").put("duty", write_duty(names, duty).inline()),
        Slip::Hazard => of_kind("hazard"),
        Slip::Unfinished => of_kind("unfinished"),
    }
}

/// The journal has so many mistakes and telefonemas for it to refer to.
pub fn read(value: &Value, names: &Names, mistakes: usize, messages: usize) -> Read<Exam> {
    let table = value.inner(&KEYS)?;
    let sheet = |row: &Table| {
        let marked = |duty: &Table| Ok((read_duty(duty, names)?, duty.require("marked")?.flag()?));
        Ok(Sheet {
            message: row.require("telefonema")?.whole(1..=messages)? - 1,
            train: names.train(&row.require("train")?)?,
            signals: row.tables("signals", MOST_ROWS, &DUTY_KEYS)?.iter().map(marked).collect::<Read<_>>()?,
        })
    };
    let slips = table.tables("slips", MOST_ROWS, &SLIP_KEYS)?;
    Ok(Exam {
        began: table.require("began")?.exact_time()?,
        role: run_file::role(&table, names.line())?,
        handed_in: table.optional("handed_in", Value::exact_time)?,
        steps: table.require("steps")?.whole(0..=MOST_ROWS as u32)?,
        slips: slips.iter().map(|row| read_slip(row, names, mistakes)).collect::<Read<_>>()?,
        sheets: table
            .tables("sheets", MOST_ROWS, &["telefonema", "train", "signals"])?
            .iter()
            .map(sheet)
            .collect::<Read<_>>()?,
    })
}

fn read_duty(table: &Table, names: &Names) -> Read<Duty> {
    Ok(Duty {
        signal: names.signal(&table.require("signal")?)?,
        treatment: table.require("treated")?.choice(&TREATMENTS.map(|treatment| (treatment.id(), treatment)))?,
        rule: Names::rule(&table.require("rule")?)?,
    })
}

fn read_slip(row: &Table, names: &Names, mistakes: usize) -> Read<Deduction> {
    let blank = |key| {
        let value = row.require(key)?;
        let Filled { formula, blanks } = run_file::filled(&value, names.line())?;
        Ok((formula, *blanks.first().ok_or_else(|| value.error(phrase!("journal-blank-missing", key = key)))?))
    };
    let kinds = ["rule", "form", "blank", "signal", "hazard", "unfinished"].map(|kind| (kind, kind));
    let slip = match row.require("kind")?.choice(&kinds)? {
        "rule" => Slip::Rule(row.require("mistake")?.whole(1..=mistakes)? - 1),
        "form" => Slip::Form { right: formula(&row.require("right")?)?, written: formula(&row.require("written")?)? },
        "blank" => {
            let ((formula, right), (_, written)) = (blank("right")?, blank("written")?);
            Slip::Blank { formula, right, written }
        }
        "signal" => Slip::Signal(read_duty(&row.require("duty")?.inner(&DUTY_KEYS)?, names)?),
        "hazard" => Slip::Hazard,
        _ => Slip::Unfinished,
    };
    Ok(Deduction { time: row.require("at")?.exact_time()?, slip, cost: row.require("cost")?.whole(0..=FULL_MARKS)? })
}
