//! Classes with no sockets, where each step is in the test's hands; and in `network`, classes on loopback.

mod exchanges;
mod fuzzing;
mod network;
mod seats;

use super::automatic::next_act;
use super::messages::{Hello, News, Request, encoded};
use super::roll::seat_named;
use super::wire::MOST_QUEUED;
use super::*;
use crate::files::in_memory;
use crate::rules::Formula;
use crate::sim::tests::bundled;
use crate::sim::{ClassInput, Clock, Input, Mode, Role, SeatAct, Simulation};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, sync_channel};

struct Class {
    hall: Hall,
    pupils: Vec<Pupil>,
}

struct Pupil {
    id: u64,
    name: String,
    inbox: Receiver<Arc<[u8]>>,
    replica: Option<Replica>,
    answer: Option<Denial>,
}

fn hall(lesson: &str, setting: Setting) -> Hall {
    let document = bundled(lesson);
    let past = document.plan.past.clone();
    let now = crate::sim::Timeline::replay(&document.scenario().unwrap(), &past).0.present().now();
    Hall::open(&document, past, now, setting).unwrap()
}

fn hello(name: &str, seat: Option<&str>) -> Hello {
    Hello { name: name.into(), ticket: getrandom::u64().unwrap(), seat: seat.map(Into::into), is_automatic: false }
}

impl Pupil {
    fn listen(&mut self) {
        for message in self.inbox.try_iter() {
            match (serde_json::from_slice(&message).unwrap(), &mut self.replica) {
                (News::Admitted(_), _) => {}
                (News::Answer(answer), _) => self.answer = answer,
                (news, Some(replica)) => replica.follow(&news).unwrap(),
                (news, None) => self.replica = Some(Replica::of(&news).unwrap()),
            }
        }
    }
}

impl Class {
    /// Ana is at Alba and Luis at Brezo, and the clock is running.
    fn of_two(mode: Mode) -> Self {
        let mut class = Self { hall: hall("bt-stations", Setting { mode, ..Setting::default() }), pupils: Vec::new() };
        class.admit(&hello("Ana", Some("A"))).unwrap();
        class.admit(&hello("Luis", Some("B"))).unwrap();
        class.steer(Steering::Run(true));
        class
    }

    fn admit(&mut self, hello: &Hello) -> Result<(), Failure> {
        let (outbox, inbox) = sync_channel(MOST_QUEUED);
        let id = self.hall.admit(hello, outbox)?;
        self.pupils.push(Pupil { id, name: hello.name.clone(), inbox, replica: None, answer: None });
        Ok(())
    }

    fn steer(&mut self, steering: Steering) {
        self.hall.steer(steering).unwrap();
    }

    fn run(&self) -> &Simulation {
        self.hall.replica().run()
    }

    fn seat(&self, pupil: usize) -> Role {
        self.hall.replica().roll.seat_of(self.run(), &self.pupils[pupil].name).unwrap()
    }

    fn request(&self, input: &Input) -> Arc<[u8]> {
        let text = in_memory::write_act(self.run().world().line(), self.run().now(), input);
        encoded(&Request::Act { text, only_if_lawful: false })
    }

    fn send(&mut self, pupil: usize, input: &Input) -> Option<Denial> {
        let request = self.request(input);
        self.hall.hear(self.pupils[pupil].id, &request).unwrap();
        self.pupils.iter_mut().for_each(Pupil::listen);
        self.pupils[pupil].answer
    }

    fn act(&mut self, pupil: usize, act: SeatAct) -> Option<Denial> {
        self.send(pupil, &Input::Class(ClassInput::Act(self.seat(pupil), act)))
    }

    /// Everyone follows the guide, until it is so or the class has no more to do.
    fn play_until(&mut self, is_met: impl Fn(&Self) -> bool) {
        for _ in 0..20_000 {
            if is_met(self) || self.run().is_over() || self.hall.replica().is_over() {
                return;
            }
            let due = (0..self.pupils.len()).find_map(|pupil| Some((pupil, next_act(self.run(), self.seat(pupil))?)));
            match due {
                Some((pupil, act)) => assert_eq!(self.act(pupil, act), None),
                None => self.hall.tick(0.25),
            }
            self.pupils.iter_mut().for_each(Pupil::listen);
        }
        panic!("the class is stuck after {}", self.run().codes());
    }

    /// Returns the step with which the pupil has to send it.
    fn play_to(&mut self, pupil: usize, formula: Formula) -> crate::sim::NamedStep {
        let due = |class: &Self| {
            let (run, world) = (class.run(), class.run().world());
            let mut steps = run.steps_of(class.seat(pupil));
            steps.find(|&step| world.telefonema(step).is_some_and(|telefonema| telefonema.formula == formula))
        };
        self.play_until(|class| due(class).is_some());
        crate::sim::NamedStep::of(self.run().world(), due(self).unwrap()).unwrap()
    }

    #[track_caller]
    fn assert_in_step(&mut self) {
        for pupil in &mut self.pupils {
            pupil.listen();
            let (own, hosts) = (pupil.replica.as_ref().unwrap().run(), self.hall.replica().run());
            assert!(own.now() == hosts.now() && own.record() == hosts.record(), "{}", pupil.name);
        }
    }

    /// Saved, and opened again.
    fn reopened(&self) -> crate::sim::Timeline {
        let document = in_memory::read_document(&crate::files::to_toml(&self.hall.replica().saved())).unwrap();
        assert!(document.plan.is_saved_run());
        crate::sim::Timeline::reopen(&document.scenario().unwrap(), &document.plan.past, document.plan.journal.as_ref())
    }
}
