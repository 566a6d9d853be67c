//! The block systems outside the RCF. Under four of them a train needs a *permit* for each canton.

mod permits;
mod radio;
mod simplified;
mod time_interval;
mod token;

pub use permits::{permit_of, permit_rules, permits_on, sets_off_alone, telefonema_of_return};
pub use radio::{RADIO_ASKED, RADIO_AUTHORISED, RADIO_READ_BACK, is_block_board};
pub use simplified::{REQUESTED, check_entry};
pub use time_interval::{FLIGHT_ASKED, FLIGHT_GRANTED, INTERVAL_KEPT};
pub use token::{TOKEN_FETCHED, TOKEN_HELD, put_token, token_end};

pub const RULES: &[&[super::step::Rule]] =
    &[permits::RULES, radio::RULES, simplified::RULES, time_interval::RULES, token::RULES];

#[cfg(test)]
pub(super) mod tests;
