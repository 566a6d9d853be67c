//! Puts a line's places in order along it, and finds where its km break.
//!
//! Km that go back may be a new count, a slip of the pen, or rows in no order. A place with two km is a break beyond
//! doubt. Any other fall is one only if the rows on both sides bear it out, and neither of the others would explain it.

use super::entries::Entry;
use super::kinds::{self, Kind};
use super::{Column, Read, plain};
use crate::line::{Km, KmBreak, LEAST_SECTION, Metres, Posted};
use crate::text::{Phrase, phrase};

#[derive(Clone)]
pub struct Place<'a> {
    /// One, unless it is listed again straight away.
    pub rows: Vec<Entry<'a>>,
    pub name: String,
    pub kind: Kind,
    /// On arriving and on leaving, which differ at a break.
    posted: [Posted; 2],
    /// Known once the places are in order.
    pub km: Km,
}

impl<'a> Place<'a> {
    pub fn new(entry: Entry<'a>, posted: [Posted; 2]) -> Self {
        let (name, kind) = kinds::name_and_kind(entry.text(Column::Name), kinds::kind(entry.text(Column::Kind)));
        Self { rows: vec![entry], name, kind, posted, km: Km(posted[0].0) }
    }

    pub fn entry(&self) -> Entry<'a> {
        self.rows[0]
    }

    pub fn has_break(&self) -> bool {
        self.posted[0] != self.posted[1]
    }

    fn is_same(&self, other: &Self) -> bool {
        self.kind == other.kind && plain(&self.name) == plain(&other.name)
    }

    fn step_to(&self, next: &Self) -> f64 {
        next.posted[0].0 - self.posted[1].0
    }
}

/// What the rest of the table says of the order of a line's rows.
#[derive(Clone, Copy, PartialEq)]
pub enum RowOrder {
    /// They follow the line, as the user has said.
    AlongTheLine,
    /// A table of one line follows it, unless it is plainly shuffled.
    Likely,
    /// A table that names each row's line may have them in any order.
    Unknown,
    /// Other lines' rows lie among them, so a fall in the km is no sign of a break.
    Scattered,
    /// The user has said so, or the table's other lines are in none.
    None,
}

pub struct Course<'a> {
    /// By rising km.
    pub places: Vec<Place<'a>>,
    pub km_breaks: Vec<KmBreak>,
    /// The table lists them the other way.
    pub is_reversed: bool,
    pub is_sorted: bool,
}

pub fn arrange<'a>(listed: Vec<Place<'a>>, order: RowOrder, notes: &mut Vec<Phrase>) -> Read<Course<'a>> {
    let mut places = joined(listed.clone());
    let is_reversed =
        2 * steps(&places).filter(|&step| step < 0.0).count() > steps(&places).filter(|&step| step != 0.0).count();
    if is_reversed {
        places.reverse();
        for place in &mut places {
            place.rows.reverse();
            place.posted.reverse();
        }
    }
    let falls: Vec<_> = (1..places.len()).filter(|&index| places[index - 1].step_to(&places[index]) < 0.0).collect();
    let doubtful = falls.iter().find(|&&index| !is_new_count(&places, index, order));
    let sorts = match order {
        RowOrder::None => true,
        _ if falls.is_empty() => false,
        RowOrder::AlongTheLine => false,
        RowOrder::Likely => doubtful.is_some() && turns_often(&places),
        RowOrder::Unknown => doubtful.is_some(),
        RowOrder::Scattered => true,
    };
    if sorts {
        return sorted(listed, notes);
    }
    if let Some(&index) = doubtful {
        let turns = |[before, at, after]: &&[Place; 3]| at.has_break() && before.step_to(at) * at.step_to(after) < 0.0;
        if let Some([_, at, _]) = places.array_windows().find(turns) {
            return Err(at.entry().error(phrase!("import-break-turns", name = at.name)));
        }
        let [earlier, later] =
            if is_reversed { [index, index - 1] } else { [index - 1, index] }.map(|index| places[index].entry());
        let (found, before) = (later.text(Column::Km), earlier.text(Column::Km));
        return Err(later.error(phrase!("import-km-out-of-order", found = found, before = before)));
    }
    let km_breaks = measure(&mut places, notes)?;
    Ok(Course { places, km_breaks, is_reversed, is_sorted: false })
}

/// Whether km that are listed in this order both rise and fall, again and again.
pub fn is_jumbled(kms: &[f64]) -> bool {
    let rises: Vec<_> = kms.windows(2).filter(|pair| pair[0] != pair[1]).map(|pair| pair[0] < pair[1]).collect();
    // A break or a slip makes two turns, and chance makes two in every three steps.
    let turns = rises.windows(2).filter(|pair| pair[0] != pair[1]).count();
    turns >= 3 && 2 * turns >= rises.len()
}

fn turns_often(places: &[Place]) -> bool {
    is_jumbled(&places.iter().map(|place| place.posted[0].0).collect::<Vec<_>>())
}

fn steps(places: &[Place]) -> impl Iterator<Item = f64> {
    places.windows(2).map(|pair| pair[0].step_to(&pair[1]))
}

/// A place in two rows running is one place, which has a break if their km differ.
fn joined(mut places: Vec<Place>) -> Vec<Place> {
    places.dedup_by(|again, first| {
        let is_same = first.is_same(again);
        if is_same {
            first.rows.append(&mut again.rows);
            first.posted[1] = again.posted[1];
        }
        is_same
    });
    places
}

/// As far as two neighbours on this line could well be from each other.
fn longest_likely_step(places: &[Place]) -> f64 {
    2.0 * steps(places).fold(0.0, f64::max)
}

/// Whether the fall at `index` is a break: two rows on each side agree on it, and the rows after it do not simply
/// belong before the others.
fn is_new_count(places: &[Place], index: usize, order: RowOrder) -> bool {
    let (before, after) = places.split_at(index);
    let old = before.chunk_by(|a, b| a.step_to(b) >= 0.0).next_back().unwrap_or_default();
    let new = after.chunk_by(|a, b| a.step_to(b) >= 0.0).next().unwrap_or_default();
    let ([.., last_but_one, last], [first, second, ..]) = (old, new) else { return false };
    let gap_if_moved = new[new.len() - 1].step_to(&old[0]);
    // Two counts that cover the same km are what a few shuffled rows look like too.
    let rows_to_believe_overlap = match order {
        RowOrder::AlongTheLine => 4,
        RowOrder::Likely => 5,
        _ => 7,
    };
    (gap_if_moved >= 0.0 || old.len() + new.len() >= rows_to_believe_overlap)
        && last_but_one.step_to(first) < 0.0
        && last.step_to(second) < 0.0
        && !(0.0..longest_likely_step(places)).contains(&gap_if_moved)
}

fn sorted<'a>(mut places: Vec<Place<'a>>, notes: &mut Vec<Phrase>) -> Read<Course<'a>> {
    if let Some(place) = places.iter().find(|place| place.has_break()) {
        return Err(place.entry().error(phrase!("import-break-unsorted")));
    }
    let is_as_listed = places.is_sorted_by(|a, b| a.km <= b.km);
    // A table that only runs the other way still describes the line from each row to the next.
    let is_reversed = !is_as_listed && places.is_sorted_by(|a, b| a.km >= b.km);
    notes.extend((!is_as_listed && !is_reversed).then(|| phrase!("import-sorted")));
    places.sort_by(|a, b| a.km.0.total_cmp(&b.km.0));
    places.dedup_by(|again, first| {
        let is_same = first.is_same(again);
        notes.extend(is_same.then(|| repeated(again.entry(), first)));
        is_same
    });
    let is_again = |&(index, place): &(usize, &Place)| {
        places[..index].iter().any(|first| first.name == place.name && first.kind == place.kind)
    };
    notes.extend(
        places.iter().enumerate().filter(is_again).map(|(_, place)| phrase!("import-twice-apart", name = place.name)),
    );
    Ok(Course { places, km_breaks: Vec::new(), is_reversed, is_sorted: true })
}

fn repeated(again: Entry, place: &Place) -> Phrase {
    phrase!("import-repeat-left-out", row = again.row.number, name = place.name)
}

/// Gives each place its km through all the breaks, and returns those.
fn measure(places: &mut [Place], notes: &mut Vec<Phrase>) -> Read<Vec<KmBreak>> {
    let mut rises: Vec<_> = steps(places).filter(|&step| step > 0.0).collect();
    rises.sort_by(f64::total_cmp);
    let (usual_step, longest_step) = (rises.get(rises.len() / 2).copied().unwrap_or(1.0), longest_likely_step(places));
    let mut km_breaks: Vec<KmBreak> = Vec::new();
    for index in 0..places.len() {
        let [arriving, leaving] = places[index].posted;
        if let Some(last) = index.checked_sub(1).map(|last| &places[last]).filter(|last| arriving < last.posted[1]) {
            let is_restart = (LEAST_SECTION.0..=longest_step).contains(&arriving.0);
            let distance = Metres(1000.0 * if is_restart { arriving.0 } else { usual_step });
            let key = if is_restart { "import-restart" } else { "import-break-unmeasured" };
            notes.push(phrase!(key, from = last.name, to = places[index].name, km = distance.km().0));
            // The break is at the last place, unless the posts would then have to be negative.
            km_breaks.push(if is_restart || arriving.0 > distance.km().0 {
                KmBreak { km: last.km, becomes: Posted(arriving.less(distance).0) }
            } else {
                KmBreak {
                    km: (Metres::from(last.km) + distance - Km(arriving.0.max(0.0)).into()).km(),
                    becomes: Posted(arriving.0.min(0.0)),
                }
            });
        }
        let place = &mut places[index];
        place.km = arriving.less(km_breaks.last().map_or(Metres(0.0), |last| last.lead()));
        if arriving != leaving {
            km_breaks.push(KmBreak { km: place.km, becomes: leaving });
            notes.push(phrase!("import-break", name = place.name, km = format!("{} = {}", arriving.0, leaving.0)));
        } else {
            notes.extend(place.rows[1..].iter().map(|&again| repeated(again, place)));
        }
        let is_sound =
            km_breaks.is_sorted_by(|a, b| a.km < b.km) && km_breaks.len() <= crate::line::Line::MOST_KM_BREAKS;
        if !is_sound || !Km::RANGE.contains(&place.km.0) {
            return Err(place.entry().error(phrase!("import-breaks-tangled")));
        }
    }
    Ok(km_breaks)
}
