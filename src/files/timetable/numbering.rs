//! A train shows its number as it is published, whatever that is. The simulator also needs one that no other has.

use super::journeys::Journey;
use crate::line::Line;
use crate::sim::Timetabled;
use std::collections::BTreeSet;

const FIRST_INVENTED: u32 = 1000;
/// Far from any real number, for a train that is shown under its label.
const FIRST_HIDDEN: u32 = 900_000;

pub struct Numbered {
    pub number: u32,
    pub label: Option<String>,
}

pub fn published_number(text: &str) -> Option<u32> {
    text.parse().ok().filter(|number| Timetabled::NUMBERS.contains(number) && !text.starts_with('+'))
}

/// One for each journey, and none of them among those `taken`.
pub fn numbers(journeys: &[Journey], line: &Line, mut taken: BTreeSet<u32>) -> Vec<Numbered> {
    let own = journeys.iter().map(|journey| published_number(&journey.number).filter(|&number| taken.insert(number)));
    let own: Vec<_> = own.collect();
    let mut next = [[FIRST_INVENTED + 2, FIRST_INVENTED + 1], [FIRST_HIDDEN, FIRST_HIDDEN + 1]];
    let numbered = journeys.iter().zip(own).map(|(journey, own)| {
        let next = &mut next[usize::from(!journey.number.is_empty())][usize::from(line.parity(journey.heading)) % 2];
        let number = own.unwrap_or_else(|| {
            while !taken.insert(*next) {
                *next += 2;
            }
            *next
        });
        let label: String = journey.number.chars().take(Timetabled::LONGEST_LABEL).collect();
        let label = Some(label.trim().to_owned()).filter(|label| !label.is_empty() && *label != number.to_string());
        Numbered { number, label }
    });
    numbered.collect()
}
