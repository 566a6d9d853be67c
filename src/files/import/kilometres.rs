//! Kilometre points, however they are written.

use super::entries::Entry;
use super::sheets::Cell;
use super::{Column, Read, headers};
use crate::line::{Km, Metres, Posted};
use crate::text::{Phrase, phrase};
use unicode_normalization::UnicodeNormalization;

/// No line has its stations this many km apart, so whole numbers that are must be metres.
const ABSURD_STEP: f64 = 300.0;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Written {
    value: f64,
    /// What the value counts, in metres, where the cell itself says.
    unit: Option<f64>,
    /// Its decimal mark, if it has one.
    mark: Option<char>,
    /// How many digits stand before a mark that has three after it, and so could as well part thousands.
    thousands: Option<usize>,
}

impl Written {
    fn exactly(value: f64, unit: Option<f64>) -> Self {
        Self { value, unit, mark: None, thousands: None }
    }

    fn posted(self, in_metres: bool) -> Option<Posted> {
        let unit = self.unit.unwrap_or(if in_metres { 1.0 } else { 1000.0 });
        // No table gives metres to three decimals.
        let metres = Metres(self.value * if self.thousands.is_some() { 1000.0 } else { unit });
        Km::RANGE.contains(&metres.km().0).then(|| Posted(metres.km().0))
    }
}

/// A km in any of the ways that a table may write it.
pub fn typed_km(text: &str) -> Option<Posted> {
    written(text)?.posted(false)
}

pub fn could_be_km(cell: &Cell) -> bool {
    in_cell(cell).is_some_and(|[km, _]| km.posted(true).is_some())
}

/// Each row's km on arriving and on leaving, which differ where the cell gives a break.
pub fn of_rows(entries: &[Entry], header: &str, notes: &mut Vec<Phrase>) -> Read<Vec<[Posted; 2]>> {
    let unreadable = |entry: &Entry| entry.error(phrase!("unreadable-km", found = entry.text(Column::Km)));
    let read = |entry: &Entry| entry.cell(Column::Km).and_then(in_cell).ok_or_else(|| unreadable(entry));
    let written = entries.iter().map(read).collect::<Read<Vec<_>>>()?;
    let mut in_metres = headers::says_metres(header);
    if !in_metres && look_like_metres(written.as_flattened()) {
        in_metres = true;
        notes.push(phrase!("import-in-metres"));
    }
    let has_mark = |mark| written.as_flattened().iter().any(|km| km.mark == Some(mark));
    let doubtful = written.iter().position(|[km, _]| km.thousands == Some(1) && km.value.abs() >= 1.0);
    if let Some(index) = doubtful.filter(|_| !in_metres && has_mark('.') && has_mark(',')) {
        return Err(entries[index].error(phrase!("import-km-ambiguous", found = entries[index].text(Column::Km))));
    }
    let posted = |(entry, [arriving, leaving]): (&Entry, &[Written; 2])| {
        arriving.posted(in_metres).zip(leaving.posted(in_metres)).map(Into::into).ok_or_else(|| unreadable(entry))
    };
    entries.iter().zip(&written).map(posted).collect()
}

fn look_like_metres(written: &[Written]) -> bool {
    let mut values: Vec<_> = written.iter().map(|km| km.value).collect();
    values.sort_by(f64::total_cmp);
    values.dedup();
    let absurd = values.windows(2).filter(|pair| pair[1] - pair[0] >= ABSURD_STEP).count();
    2 * absurd >= values.len()
        && values.last().is_some_and(|&last| last >= 1000.0)
        && written.iter().all(|km| km.unit.is_none() && km.value.fract() == 0.0)
}

fn in_cell(cell: &Cell) -> Option<[Written; 2]> {
    let shown = written(&cell.text);
    if let Some(number) = cell.number {
        // A format may round the number, which is then the better of the two; or turn 4250 into 4+250.
        let shown = shown.filter(|shown| shown.unit.is_some());
        let is_rescaled = |shown: &Written| cell.text.contains(['+', '/']) || (shown.value - number).abs() > 0.5;
        return Some([shown.filter(is_rescaled).unwrap_or(Written::exactly(number, shown.and_then(|km| km.unit))); 2]);
    }
    shown.map(|km| [km; 2]).or_else(|| {
        // In `55/31` a digit is missing, and in `131,2/0` the count starts again.
        let by_slash = || cell.text.split_once('/').filter(|(first, _)| first.contains(['.', ',', '+']));
        let (arriving, leaving) = cell.text.split_once(['=', '→']).or_else(by_slash)?;
        Some([written(arriving)?, written(leaving)?])
    })
}

/// As in `15.707`, `15,707`, `15+707`, `15/707`, `15,7 + 7`, `1.015,7`, `15707 m` or `PK -0+250`.
fn written(text: &str) -> Option<Written> {
    let text: String = text.nfkc().filter(|c| !c.is_whitespace()).collect();
    let text = text.to_lowercase().replace(['−', '–'], "-").replace(['\'', '’'], ",");
    let text = ["p.k.", "pk.", "pk", "km.", "km"].iter().find_map(|word| text.strip_prefix(word)).unwrap_or(&text);
    let with_unit =
        [("km", 1000.0), ("m", 1.0)].iter().find_map(|&(word, unit)| Some((text.strip_suffix(word)?, Some(unit))));
    let (text, unit) = with_unit.unwrap_or((text, None));
    let (sign, digits) =
        text.strip_prefix('-').map_or((1.0, text.strip_prefix('+').unwrap_or(text)), |rest| (-1.0, rest));
    if digits.contains('e') && digits.starts_with(|c: char| c.is_ascii_digit()) {
        return Some(Written::exactly(sign * digits.replace(',', ".").parse::<f64>().ok()?, unit));
    }
    match digits.find(['+', '/', '-']) {
        Some(at) => Some(Written::exactly(km_and_metres(sign, &digits[..at], &digits[at..])?, Some(1000.0))),
        None => decimal(digits).map(|number| Written { value: sign * number.value, unit, ..number }),
    }
}

/// `rest` begins with the sign that parts the two.
fn km_and_metres(sign: f64, km: &str, rest: &str) -> Option<f64> {
    let (parting, metres) = rest.split_at(1);
    let post = decimal(km)?;
    if post.mark.is_some() {
        // German tables count any number of metres, with their own sign, from a hectometre post.
        let metres = metres.parse::<i16>().ok().filter(|_| parting == "+")?;
        let is_hectometre = km.len() - km.find(['.', ','])? == 2;
        return is_hectometre.then(|| sign * post.value + f64::from(metres) / 1000.0);
    }
    let has_three_digits = metres.split(['.', ',']).next()?.len() == 3;
    let metres = decimal(metres).filter(|_| has_three_digits)?.value / 1000.0;
    match parting {
        // French tables write `000-142` for what lies before the origin. Any other dash is more likely a range.
        "-" => (post.value == 0.0).then_some(-metres),
        _ => Some(sign * (post.value + metres)),
    }
}

fn decimal(digits: &str) -> Option<Written> {
    let mark = digits.chars().rfind(|c| ".,".contains(*c));
    let (whole, fraction) = mark.and_then(|mark| digits.rsplit_once(mark)).unwrap_or((digits, ""));
    let (thousands, units) = whole.split_once(if mark == Some(',') { '.' } else { ',' }).unwrap_or(("", whole));
    let is_grouped = whole.len() > units.len();
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    if ![thousands, units, fraction].into_iter().all(is_digits) || (is_grouped && units.len() != 3) {
        return None;
    }
    let value = format!("{thousands}{units}.{fraction}").parse().ok()?;
    let thousands = (!is_grouped && fraction.len() == 3 && units.len() <= 3).then_some(units.len());
    Some(Written { value, unit: None, mark, thousands })
}
