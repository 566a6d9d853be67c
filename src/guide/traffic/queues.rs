//! The line tracks on which trains can rest.

use crate::line::{Direction, Passage, Place, SignalKind, Stretch, Track};
use crate::rules::World;

pub fn is_troubled(world: World, hop: Stretch, track: Track) -> bool {
    world.block_failed(hop, track)
        || world.is_out_of_use(hop, track)
        || world.blockage(hop, track).is_some()
        || world.procedure_on(hop, track).is_some_and(|p| !p.nominal)
}

/// Whether trains can wait on the hop's track, one behind another, and keep no opposing train from getting by.
pub fn may_queue(world: World, heading: Direction, hop: Stretch, track: Track) -> bool {
    let section = world.section_of(hop);
    let theirs = section.usual_track(heading.opposite());
    track == section.usual_track(heading)
        && track != theirs
        && world.procedure_on(hop, track).is_none()
        && !world.block_failed(hop, track)
        && !(section.block.is_two_way() && is_troubled(world, hop, theirs))
        && !overhangs(world, heading, hop, track)
}

/// Whether, held at the hop's first signal, a long train's tail would still be on the points behind.
/// One length for all keeps the trains of one queue from being judged differently.
fn overhangs(world: World, heading: Direction, hop: Stretch, track: Track) -> bool {
    let layout = world.layout;
    let Some(section) = layout.line.section_beside(hop.start(heading), heading) else { return false };
    let start = layout.end_of(Place::Points(Passage::straight(hop.start(heading), heading, track)), heading);
    let stops_trains = |piece: Place| {
        layout.signal_ending(piece, heading).is_some_and(|id| layout.signal(id).kind != SignalKind::Preadvance)
    };
    let is_near = |&piece: &Place| (layout.end_of(piece, heading) - start).0.abs() < world.longest_train().0;
    let mut pieces = layout.pieces(section, track);
    let onward = std::iter::from_fn(|| if heading == Direction::Up { pieces.next() } else { pieces.next_back() });
    onward.take_while(is_near).any(stops_trains)
}
