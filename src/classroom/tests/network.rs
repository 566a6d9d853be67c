//! Hosts and seats on loopback.

use super::super::guesses::{FREE_GUESSES, Guesses};
use super::super::link::Standing;
use super::super::{handshake, host, messages, wire};
use super::*;
use std::io::{Read, Write};
use std::net::{IpAddr, Ipv4Addr, Shutdown, SocketAddr, TcpListener, TcpStream};
use std::time::{Duration, Instant};

/// Only a test that has failed waits for so long.
const PATIENCE: Duration = Duration::from_secs(60);
const LOOPBACK: SocketAddr = SocketAddr::new(IpAddr::V4(Ipv4Addr::LOCALHOST), 0);

type Gathered<T> = Arc<Mutex<Vec<T>>>;

fn open(logbook: Option<Logbook>) -> Host {
    let mut hall = hall("bt-stations", Setting::default());
    hall.steer(Steering::Speed(300)).unwrap();
    Host::open(hall, Code::fresh().unwrap(), &[LOOPBACK], logbook).unwrap()
}

fn application(host: &Host, name: &str, seat: &str) -> Application {
    let (code, seat) = (Code::typed(&host.code().to_string().to_lowercase()), Some(seat.into()));
    Application { address: host.address, code, name: name.into(), seat, is_automatic: false }
}

#[track_caller]
fn wait(link: &Link, is_met: impl Fn(&Standing) -> bool) {
    assert!(is_met(&link.wait_until(PATIENCE, &is_met)));
}

fn run(standing: &Standing) -> &Simulation {
    standing.replica.as_ref().unwrap().run()
}

#[track_caller]
fn take_next_step(link: &Link) {
    let due = |standing: &Standing| next_act(run(standing), standing.seat()?).filter(|_| !standing.is_asking);
    let mut standing = link.wait_until(PATIENCE, |standing| due(standing).is_some());
    let (seat, act) = (standing.seat().unwrap(), due(&standing).unwrap());
    standing.act(seat, act, true);
    drop(standing);
    wait(link, |standing| !standing.is_asking && standing.denial.is_none());
}

/// Reads until the other end closes, which it has to.
#[track_caller]
fn assert_closes(mut socket: TcpStream) -> Vec<u8> {
    let mut read = Vec::new();
    socket.set_read_timeout(Some(PATIENCE)).unwrap();
    let error = socket.read_to_end(&mut read).err().map(|error| error.kind());
    assert!(!matches!(error, Some(std::io::ErrorKind::WouldBlock | std::io::ErrorKind::TimedOut)));
    read
}

/// Passes connections on to the host. Returns its address, the sockets to cut, and all that has gone through.
fn relay(host: SocketAddr) -> (SocketAddr, Gathered<TcpStream>, Gathered<u8>) {
    let (listener, sockets, seen) = (TcpListener::bind(LOOPBACK).unwrap(), Gathered::default(), Gathered::default());
    let relay = (listener.local_addr().unwrap(), Arc::clone(&sockets), Arc::clone(&seen));
    std::thread::spawn(move || {
        for seat in listener.incoming().flatten() {
            let Ok(host) = TcpStream::connect(host) else { return };
            locked(&sockets).push(seat.try_clone().unwrap());
            for (mut from, mut to) in [(seat.try_clone().unwrap(), host.try_clone().unwrap()), (host, seat)] {
                let (seen, mut buffer) = (Arc::clone(&seen), [0; 4096]);
                std::thread::spawn(move || {
                    while let Ok(length @ 1..) = from.read(&mut buffer) {
                        locked(&seen).extend(&buffer[..length]);
                        _ = to.write_all(&buffer[..length]);
                    }
                });
            }
        }
    });
    relay
}

#[test]
fn a_seat_that_is_cut_off_gets_back_by_itself_and_nothing_can_be_read_on_the_way() {
    let host = open(None);
    let (address, sockets, seen) = relay(host.address);
    let ana = Link::joined(Application { address, ..application(&host, "Anastasia", "A") }).unwrap();
    let luis = Link::joined(application(&host, "Luis", "B")).unwrap();
    host.hall().steer(Steering::Run(true)).unwrap();
    take_next_step(&ana);
    // The host is not told, as it is not when a laptop sleeps.
    locked(&sockets)[0].shutdown(Shutdown::Both).unwrap();
    wait(&ana, |standing| standing.replica.as_ref().unwrap().jumps == 1 && standing.presence == Presence::Present);
    while !run(&ana.standing()).codes().contains("L4.11") {
        let is_due =
            |link: &&Link| Some(seat_of(link)).and_then(|seat| next_act(run(&link.standing()), seat)).is_some();
        [&ana, &luis].into_iter().filter(is_due).for_each(take_next_step);
        std::thread::sleep(Duration::from_millis(5));
    }
    let seen = String::from_utf8_lossy(&locked(&seen)).into_owned();
    let code = host.code().to_string();
    assert!(
        seen.len() > 2000
            && ["Anastasia", "Brezo", &code, &code.replace('-', "")].iter().all(|text| !seen.contains(text))
    );
}

fn seat_of(link: &Link) -> Role {
    link.standing().seat().unwrap()
}

#[test]
fn a_trainee_whose_program_has_gone_takes_the_same_seat_by_name() {
    let host = open(None);
    let (ana, luis) =
        (Link::joined(application(&host, "Ana", "A")).unwrap(), Link::joined(application(&host, "Luis", "B")).unwrap());
    drop(ana);
    wait(&luis, |standing| standing.replica.as_ref().unwrap().roll.member("Ana").is_some_and(|ana| !ana.is_present));
    assert_eq!(Link::joined(application(&host, "Eva", "A")).err(), Some(Failure::SeatTaken));
    let ana = Link::joined(Application { seat: None, ..application(&host, "ana", "") }).unwrap();
    assert_eq!(seat_of(&ana), Role::Station(crate::line::StationId(0)));
}

#[test]
fn a_host_that_is_gone_takes_the_class_up_again_from_a_torn_logbook() {
    let folder = tempfile::tempdir().unwrap();
    let host = open(Some(Logbook::in_folder(folder.path()).unwrap()));
    let ana = Link::joined(application(&host, "Ana", "A")).unwrap();
    host.hall().steer(Steering::Run(true)).unwrap();
    while run(&ana.standing()).codes().is_empty() {
        take_next_step(&ana);
    }
    assert!(Logbook::find_orphan(folder.path()).is_none());
    drop(host);
    wait(&ana, |standing| standing.presence == Presence::Away);
    let path = folder.path().read_dir().unwrap().next().unwrap().unwrap().path();
    std::fs::File::options().append(true).open(path).unwrap().write_all(b"{\"Act\":\"at = ").unwrap();
    let Recovered { door, replica, logbook } = Logbook::find_orphan(folder.path()).unwrap();
    let host =
        Host::open(Hall::reopen(replica, Setting::default()), door.code, &[door.address], Some(logbook)).unwrap();
    wait(&ana, |standing| standing.presence == Presence::Present);
    assert!(run(&ana.standing()).codes().starts_with("L4.10"));
    host.hall().steer(Steering::Run(true)).unwrap();
    take_next_step(&ana);
    host.hall().steer(Steering::End).unwrap();
    wait(&ana, |standing| standing.presence == Presence::Finished);
    host.wait_for_end();
    drop(host);
    assert!(Logbook::find_orphan(folder.path()).unwrap().replica.is_over());
}

#[test]
fn a_wrong_code_is_refused_and_each_class_has_its_own() {
    let (host, other) = (open(None), open(None));
    let guess = Application { code: other.code().clone(), ..application(&host, "Eva", "A") };
    assert_eq!(Link::joined(guess.clone()).err(), Some(Failure::WrongCode));
    assert!(host.hall().replica().roll.members.is_empty());
    let ana = Link::joined(application(&host, "Ana", "A")).unwrap();
    let failures: Vec<_> = (0..20).filter_map(|_| Link::joined(guess.clone()).err()).collect();
    assert!(failures.len() == 20 && failures.contains(&Failure::TooManyGuesses));
    assert_eq!(ana.standing().presence, Presence::Present);
}

#[test]
fn each_wrong_guess_doubles_the_wait_of_its_own_address() {
    let (mut guesses, now) = (Guesses::default(), Instant::now());
    let [guesser, other] = [1, 2].map(|last| IpAddr::from([127, 0, 0, last]));
    let wait =
        |guesses: &Guesses, address| (0..).find(|&seconds| guesses.allows(address, now + Duration::from_secs(seconds)));
    let waits: Vec<_> = (0..FREE_GUESSES + 5)
        .filter_map(|_| {
            guesses.note_wrong(guesser, now);
            wait(&guesses, guesser)
        })
        .collect();
    assert_eq!((&waits[..], wait(&guesses, other)), (&[0, 0, 5, 10, 20, 40, 60, 60][..], Some(0)));
}

#[test]
fn another_version_is_told_so_by_name_at_both_ends() {
    let greeting = format!("{}9.9.9/z", handshake::GREETING);
    let (host, listener) = (open(None), TcpListener::bind(LOOPBACK).unwrap());
    let socket = TcpStream::connect(host.address).unwrap();
    wire::write_frame(&socket, greeting.as_bytes()).unwrap();
    assert!(String::from_utf8_lossy(&assert_closes(socket)).ends_with(handshake::VERSION));

    let link = Link::join(Application { address: listener.local_addr().unwrap(), ..application(&host, "Ana", "A") });
    let (socket, _) = listener.accept().unwrap();
    wire::write_frame(&socket, greeting.as_bytes()).unwrap();
    let failure = Failure::OtherVersion("9.9.9/z".into());
    wait(&link, |standing| standing.presence == Presence::Failed(failure.clone()));
    let told = crate::text::Language::Es.say(&failure.phrase());
    assert!(told.contains("9.9.9/z") && told.contains(handshake::VERSION));
}

#[test]
fn a_bad_message_closes_only_its_own_connection() {
    let host = open(None);
    let ana = Link::joined(application(&host, "Ana", "A")).unwrap();
    for noise in [&b"GET / HTTP/1.1\r\n\r\n"[..], &[0xff; 300], &[0, 0], &[0, 3, 1, 2, 3]] {
        let mut socket = TcpStream::connect(host.address).unwrap();
        socket.write_all(noise).unwrap();
        assert_closes(socket);
    }
    let act = |text: &str| encoded(&Request::Act { text: text.into(), only_if_lawful: false }).to_vec();
    let bad = [
        b"{".to_vec(),
        vec![b' '; messages::LONGEST_REQUEST + 1],
        act("line = 'line.toml'"),
        act(&format!("a = {}", "[".repeat(7000))),
    ];
    for (number, message) in bad.into_iter().enumerate() {
        let (mut inbox, outbox) = handshake::as_seat(TcpStream::connect(host.address).unwrap(), host.code()).unwrap();
        outbox.send(encoded(&hello(&format!("Eva {number}"), None))).unwrap();
        outbox.send(message.into()).unwrap();
        assert!((0..40).any(|_| inbox.receive(messages::LONGEST_NEWS).is_err()));
    }
    host.hall().steer(Steering::Run(true)).unwrap();
    take_next_step(&ana);
    assert_eq!(ana.standing().replica.as_ref().unwrap().jumps, 0);
}

#[test]
fn connections_that_prove_nothing_are_few_and_are_closed() {
    let host = open(None);
    let silent: Vec<_> = (0..host::MOST_UNPROVED + 4).map(|_| TcpStream::connect(host.address).unwrap()).collect();
    let greeted = silent.into_iter().map(assert_closes).filter(|read| !read.is_empty()).count();
    assert_eq!(greeted, host::MOST_UNPROVED);
}

#[test]
fn a_class_that_is_too_long_for_one_frame_arrives_whole() {
    let mut document = bundled("bt-stations");
    let order = document.plan.events[0].1;
    document.plan.events.extend((0..2000).map(|minute| (Clock::at(9, minute), order)));
    let hall = Hall::open(&document, Vec::new(), Clock::at(8, 0), Setting::default()).unwrap();
    let host = Host::open(hall, Code::fresh().unwrap(), &[LOOPBACK], None).unwrap();
    let link = Link::joined(application(&host, "Ana", "A")).unwrap();
    assert_eq!(link.standing().replica.as_ref().unwrap().document.plan.events, document.plan.events);
}

#[test]
fn a_document_from_a_host_cannot_name_a_file() {
    let line = concat!(env!("CARGO_MANIFEST_DIR"), "/lines/alba-encina.toml");
    let news = News::Whole { document: format!("format = 1\nline = '{line}'\n"), now: "08:00".into() };
    assert_eq!(Replica::of(&news).err(), Some(Failure::Garbled));
}

#[test]
fn an_address_is_read_as_it_is_shown() {
    for text in ["127.0.0.1", "127.0.0.1:40123"] {
        assert_eq!(shown_address(typed_address(text).unwrap()), text);
    }
    assert_eq!((typed_address(" 127,0,0,1 "), typed_address("127.0.0")), (typed_address("127.0.0.1"), None));
}
