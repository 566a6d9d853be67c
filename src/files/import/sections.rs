//! The tracks, block, CTC and speed between each two stations of a table.

use super::cells::{self, Block};
use super::entries::Entry;
use super::order::Place;
use super::{Column, Read};
use crate::line::{BlockSystem, Section, Speed};
use crate::text::{Phrase, phrase};

/// How a table's rows describe its sections.
#[derive(Clone, Copy)]
pub struct Convention {
    /// A section is in the row of the station at its high end.
    is_told_from_above: bool,
    /// No row says "no", so those with a CTC are just ticked.
    only_ticks: bool,
}

impl Convention {
    /// `places` are by rising km, and `is_reversed` if the table lists them the other way.
    pub fn of(places: &[Place], is_reversed: bool, notes: &mut Vec<Phrase>) -> Self {
        let tells =
            |place: Option<&Place>| place.is_some_and(|place| place.rows.iter().any(|row| row.tells_of_section()));
        let (top, foot) = if is_reversed { (places.last(), places.first()) } else { (places.first(), places.last()) };
        // A table that leaves its first row blank, and not its last, describes the line that leads to each row.
        let looks_back = !tells(top) && tells(foot);
        let rows = || places.iter().flat_map(|place| &place.rows);
        notes.extend(looks_back.then(|| phrase!("import-looks-back")));
        notes.extend(rows().all(|row| !row.has(Column::Block)).then(|| phrase!("import-no-blocks")));
        let only_ticks = rows().all(|row| cells::flag(row.text(Column::Ctc)) != Some(false));
        Self { is_told_from_above: looks_back != is_reversed, only_ticks }
    }

    /// The section between two stations, which the places `between` them have to agree with.
    pub fn section(self, low: &Place, between: &[Place], high: &Place) -> Read<Section> {
        let tells = |row: &&Entry| row.tells_of_section();
        // Of a station's two rows, the one on this section's side.
        let row = match self.is_told_from_above {
            true => high.rows.iter().find(tells).copied().unwrap_or(high.entry()),
            false => low.rows.iter().rfind(tells).copied().unwrap_or(low.entry()),
        };
        let stated = section(row, self.only_ticks)?;
        for &row in between.iter().flat_map(|place| &place.rows).filter(tells) {
            if section(row, self.only_ticks)? != stated {
                return Err(row.error(phrase!("import-changes-at-halt")));
            }
        }
        Ok(stated)
    }
}

fn section(entry: Entry, only_ticks: bool) -> Read<Section> {
    let tracks = entry.value(Column::Tracks, cells::tracks)?;
    let (block, ctc_in_block) = entry.value(Column::Block, cells::block)?.unzip();
    let found = entry.text(Column::Block);
    let block = match (block, tracks) {
        (Some(Block::System(block)), _) => Ok(block),
        (Some(Block::Family(single)), Some(tracks @ (1 | 3 | 4))) => Ok(single.for_tracks(tracks).unwrap_or(single)),
        (Some(Block::Family(_)), _) => Err(phrase!("import-block-vague", found = found)),
        (None, _) if entry.has(Column::Block) => Err(phrase!("import-no-block")),
        (None, None) if entry.has(Column::Tracks) => Err(phrase!("import-no-tracks")),
        (None, _) => Ok(tracks.and_then(|tracks| BlockSystem::Bad.for_tracks(tracks)).unwrap_or(BlockSystem::Bad)),
    };
    let block = block.map_err(|cause| entry.error(cause))?;
    let ctc = match (entry.value(Column::Ctc, cells::flag)?, ctc_in_block.flatten()) {
        (Some(stated), Some(other)) if stated != other => {
            return Err(entry.error(phrase!("import-ctc-disagrees", found = found)));
        }
        (None, None) if !only_ticks => return Err(entry.error(phrase!("import-no-ctc"))),
        (stated, other) => stated.or(other).unwrap_or(false),
    };
    let standard = Section::standard(block, ctc);
    let speed = entry.value(Column::Speed, cells::speed)?;
    let tracks = tracks.unwrap_or(standard.tracks);
    if !block.track_counts().contains(&tracks) {
        return Err(entry.error(phrase!("import-block-tracks", block = block.name(), tracks = tracks)));
    }
    Ok(Section { tracks, speed: speed.map_or(standard.speed, Speed), ..standard })
}
