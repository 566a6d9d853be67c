//! Times in a table's cells, however they are spelt.

use crate::files::import::{DATE, plain};
use crate::files::timetable::published::{DAY, HOUR, MINUTE, Seconds};
use crate::text::{Phrase, phrase};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Times {
    /// Empty, or a mark that the train does not stop or does not come this way.
    None,
    One(Seconds),
    /// The arrival and the departure, as in `8:10/8:12`.
    Two(Seconds, Seconds),
}

pub fn times(text: &str) -> Result<Times, Phrase> {
    let text = text.strip_prefix(DATE).unwrap_or(text).trim();
    let is_mark = !text.contains(['#', '?']) && !text.contains(char::is_alphanumeric);
    if is_mark || ["pasa", "no para", "sin parada", "pass"].contains(&&*plain(text)) {
        return Ok(Times::None);
    }
    let pair = || {
        let (arrive, depart) = text.split_once(['/', '-', '–']).or_else(|| text.split_once(' '))?;
        Some(Times::Two(time(arrive)?, time(depart)?))
    };
    time(text).map(Times::One).or_else(pair).ok_or_else(|| phrase!("feed-bad-time", found = text))
}

/// Whether it can be nothing but a time, as `8.25` or `120` can.
pub fn is_plainly_a_time(text: &str) -> bool {
    text.contains(':') && times(text).is_ok_and(|times| times != Times::None)
}

pub fn is_a_time(text: &str) -> bool {
    times(text).is_ok_and(|times| times != Times::None)
}

fn time(text: &str) -> Option<Seconds> {
    let text = without_date(text.trim()).to_lowercase().replace(' ', "");
    let halves = [("a.m.", 0), ("am", 0), ("p.m.", 12), ("pm", 12)];
    let half = halves.into_iter().find_map(|(mark, hours)| Some((text.strip_suffix(mark)?, hours)));
    let text = half.map_or(text.trim_end_matches("h.").trim_end_matches('h'), |(rest, _)| rest);
    let parts: Vec<_> = text.split([':', '.', ',', 'h', '\'', '’']).collect();
    if parts.iter().any(|part| part.is_empty() || !part.bytes().all(|byte| byte.is_ascii_digit())) {
        return None;
    }
    let (hours, minutes, seconds) = match parts[..] {
        [packed] if (3..=4).contains(&packed.len()) => (&packed[..packed.len() - 2], &packed[packed.len() - 2..], "00"),
        // What a spreadsheet shows of a time that has lost its format: the part of a day.
        [days @ ("0" | "1"), part] if part.len() > 3 && !text.contains(':') => {
            return Some((format!("{days}.{part}").parse::<f64>().ok()? * f64::from(DAY)).round() as Seconds);
        }
        [hours, minutes] => (hours, minutes, "00"),
        [hours, minutes, seconds] | [hours, minutes, seconds, "0" | "00" | "000"] => (hours, minutes, seconds),
        _ => return None,
    };
    // `8.1` may be 8.10 that has lost its zero, or 8.01.
    let sixtieths = |text: &str| text.parse().ok().filter(|&value: &Seconds| value < 60 && text.len() == 2);
    let hours = match (hours.parse::<Seconds>().ok()?, half) {
        (hours @ 0..48, None) => hours,
        (hours @ 1..=12, Some((_, added))) => hours % 12 + added,
        _ => return None,
    };
    Some(hours * HOUR + sixtieths(minutes)? * MINUTE + sixtieths(seconds)?)
}

fn without_date(text: &str) -> &str {
    let is_date = |start: &str| start.matches(['/', '-']).count() == 2 && !start.contains(':');
    text.split_once([' ', 'T']).filter(|(start, _)| is_date(start)).map_or(text, |(_, time)| time)
}
