//! Slows down whoever keeps giving a wrong code.

use std::collections::HashMap;
use std::net::IpAddr;
use std::time::{Duration, Instant};

pub const FREE_GUESSES: u32 = 3;
const FIRST_WAIT: Duration = Duration::from_secs(5);
const LONGEST_WAIT: Duration = Duration::from_secs(60);
/// Any others count as one, so that changing address gains nothing for long.
const MOST_ADDRESSES: usize = 256;

/// For each address: how many wrong codes it has given, and when the last.
#[derive(Default)]
pub struct Guesses(HashMap<Option<IpAddr>, (u32, Instant)>);

impl Guesses {
    fn key(&self, address: IpAddr) -> Option<IpAddr> {
        Some(address).filter(|&address| self.0.len() < MOST_ADDRESSES || self.0.contains_key(&Some(address)))
    }

    pub fn allows(&self, address: IpAddr, now: Instant) -> bool {
        let Some(&(wrong, last)) = self.0.get(&self.key(address)) else { return true };
        let wait = |doublings: u32| (FIRST_WAIT * (1 << doublings.min(8))).min(LONGEST_WAIT);
        wrong.checked_sub(FREE_GUESSES).is_none_or(|doublings| now >= last + wait(doublings))
    }

    pub fn note_wrong(&mut self, address: IpAddr, now: Instant) {
        let entry = self.0.entry(self.key(address)).or_insert((0, now));
        *entry = (entry.0.saturating_add(1), now);
    }
}
