//! Correcting a km break on a line whose posted km are right, and whose distances are not.

use super::{Item, Outcome, Refused, in_range};
use crate::line::{Km, KmBreak, Line, Metres, ProblemKind};

/// Everything beyond the break keeps its posted km, and so comes nearer or goes farther.
pub fn correct(line: &mut Line, index: usize, new: KmBreak) -> Outcome<Item> {
    let old = line.km_breaks[index];
    let by = old.lead() - new.lead();
    in_range(new.km).and(in_range(Km(new.becomes.0)))?;
    line.km_breaks.remove(index);
    for km in positions(line) {
        let is_beyond = *km > old.km;
        if is_beyond {
            *km = in_range((Metres::from(*km) + by).km())?;
        }
        if is_beyond != (*km > new.km) {
            return Err(Refused::SkipsKmInUse);
        }
    }
    if line.km_break_at(new.km).is_some() {
        return Err(Refused::AlreadyThere);
    }
    line.km_breaks.insert(index, new);
    if line.problems().iter().any(|problem| problem.kind == ProblemKind::TooCloseToNext) {
        return Err(Refused::TooCloseToStation);
    }
    Ok(Item::KmBreak(new))
}

/// Signals are not among them, since they go along with their stations.
fn positions(line: &mut Line) -> impl Iterator<Item = &mut Km> {
    (line.stations.iter_mut().map(|station| &mut station.km))
        .chain(line.sections.iter_mut().flat_map(|section| &mut section.points))
        .chain(line.halts.iter_mut().map(|halt| &mut halt.km))
        .chain(line.crossings.iter_mut().map(|crossing| &mut crossing.km))
        .chain(line.limits.iter_mut().flat_map(|limit| [&mut limit.from, &mut limit.to]))
        .chain(line.km_breaks.iter_mut().map(|km_break| &mut km_break.km))
}
