//! Where a class can be held, and addresses as people read and type them.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};

const USUAL_PORT: u16 = 7420;

/// This computer's address on each of its networks, with loopback last. Nothing is sent to find them.
pub fn networks() -> Vec<SocketAddr> {
    let interfaces = if_addrs::get_if_addrs().unwrap_or_default();
    let mut own: Vec<_> = (interfaces.iter())
        .filter_map(|interface| if let IpAddr::V4(address) = interface.ip() { Some(address) } else { None })
        .filter(|address| !address.is_loopback())
        .collect();
    // A room's network is nearly always private, and Windows gives its virtual adapters addresses in 172.16/12.
    own.sort_by_key(|address| (!address.is_private(), address.octets()[0] == 172));
    own.into_iter().chain([Ipv4Addr::LOCALHOST]).map(|address| (address, USUAL_PORT).into()).collect()
}

/// The usual port is left out.
pub fn shown_address(address: SocketAddr) -> String {
    if address.port() == USUAL_PORT { address.ip().to_string() } else { address.to_string() }
}

pub fn typed_address(text: &str) -> Option<SocketAddr> {
    // A Spanish numeric keypad has a comma where the point would be.
    let text = text.replace(char::is_whitespace, "").replace(',', ".");
    text.parse().ok().or_else(|| Some(SocketAddr::new(text.parse().ok()?, USUAL_PORT)))
}
