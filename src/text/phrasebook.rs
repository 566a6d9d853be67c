//! The wording of telefonemas. The Spanish is the telefonema; the English is only a gloss.

use super::{Language, phrase, say};
use crate::line::{Direction, SignalKind};
use crate::rules::{Formula, Notice, Party, Status, Telefonema, World};
use crate::sim::Clock;

/// What stands in a blank that has nothing to go in it.
const STRUCK_OUT: &str = "—";

pub struct Wording {
    pub text: String,
    /// It goes on, beyond its formula, in words of this project's own.
    pub has_own_addition: bool,
}

impl Wording {
    /// The messages that the reader should see before taking the wording or its number for the regulation's.
    pub fn caveats(&self, formula: Formula) -> Vec<&'static str> {
        [
            (formula.status() == Status::Reported, "status-reported"),
            (formula.status() == Status::Unofficial, "status-unofficial"),
            (formula.status() != Status::Unofficial && self.has_own_addition, "status-own-addition"),
            (formula.number_is_inferred(), "status-inferred-number"),
        ]
        .into_iter()
        .filter_map(|(applies, key)| applies.then_some(key))
        .collect()
    }
}

impl Language {
    pub fn telefonema(self, world: World, telefonema: &Telefonema, quoted: Option<Clock>) -> Wording {
        let Telefonema { formula, track, between: (from, to), train, .. } = *telefonema;
        let sections = || telefonema.stretch().sections().map(|id| world.line().section(id));
        let names_track = match formula {
            // RCF 5.2.1.3.5.
            Formula::Rebase => sections().any(|section| section.tracks > 1 && section.block.is_two_way()),
            _ => sections().any(|section| section.tracks > 1),
        };
        let mention = |wanted: bool, words: String| if wanted { format!(" {words}") } else { String::new() };
        let mut families: Vec<_> = sections().map(|section| section.block.family()).collect();
        families.sort();
        families.dedup();
        let no_train = train.is_none() && matches!(formula, Formula::ProposeBt | Formula::AgreeBt);
        let mut phrase = phrase!(
            format!("telefonema-{}{}", formula.id(), if no_train { "-no-train" } else { "" }),
            from = world.name(from),
            to = world.name(to),
            track = track.name(),
            train = train.map_or(STRUCK_OUT.into(), |train| world.number(train)),
            time = quoted.map_or(STRUCK_OUT.into(), Clock::spoken),
            block = families.join("/"),
            by = mention(names_track, say!(self, "mention-track", track = track.name())),
            contravia = mention(telefonema.contravia, say!(self, "mention-contravia")),
            platform = telefonema.go_from_track.unwrap_or_default(),
        );
        if let Some((id, on_sight)) = telefonema.signal {
            let signal = world.layout.signal(id);
            let kind = if signal.kind == SignalKind::Exit { "mention-exit" } else { "mention-protection" };
            let manner = if on_sight { "mention-on-sight" } else { "mention-normal-speed" };
            phrase.arguments.extend([
                ("kind", say!(self, kind)),
                ("signal", signal.name.clone()),
                ("manner", say!(self, manner)),
            ]);
        }
        let mut sentences = vec![self.say(&phrase)];
        let mut has_own_addition = false;
        if let Some(notice) = &telefonema.notice {
            // RCF 4.4.2.3.1 d and 4.4.3.5.4 ask for these lists, and give them no form of words.
            let additions = self.additions(world, notice);
            has_own_addition = !additions.is_empty();
            sentences.extend(additions);
            sentences.extend(self.points_of(world, notice));
            if telefonema.go_from_track.is_some() {
                phrase.key = format!("telefonema-{}", Formula::Go.id());
                sentences.push(self.say(&phrase));
            }
        }
        Wording { text: sentences.join(" "), has_own_addition }
    }

    fn additions(self, world: World, notice: &Notice) -> Vec<String> {
        let (line, stretch, heading) = (world.line(), notice.stretch(), Direction::of_travel(notice.from, notice.to));
        let [low, high] = Direction::BOTH.map(|side| line.signal_positions(stretch.start(side), side)[0].km());
        let in_order = |mut items: Vec<String>| {
            if heading == Direction::Down {
                items.reverse();
            }
            items
        };
        let limits = line.limits.iter().filter(|l| l.temporary && l.applies_to(notice.track) && l.overlaps(low, high));
        let limits = limits.map(|limit| {
            let (from, to) = if heading == Direction::Up { (limit.from, limit.to) } else { (limit.to, limit.from) };
            say!(self, "mention-limit", speed = limit.speed.0, from = self.km(from), to = self.km(to))
        });
        let crossings =
            line.crossings.iter().filter(|crossing| !crossing.protected && line.lies_in(crossing.km, stretch));
        let lists = [
            ("addition-taking-part", notice.taking_part.iter().map(|&station| world.name(station)).collect()),
            ("addition-limits", in_order(limits.collect())),
            (
                "addition-crossings",
                in_order(crossings.map(|crossing| say!(self, "km", km = self.km(crossing.km))).collect()),
            ),
        ];
        let consignas = stretch.stations().map(|id| line.station(id)).filter(|station| !station.consigna.is_empty());
        let consignas = consignas
            .map(|s| say!(self, "addition-consigna", station = s.name, text = s.consigna.trim_end_matches('.')));
        let lists = lists.into_iter().filter(|(_, items)| !items.is_empty());
        lists
            .map(|(key, items)| say!(self, key, items = self.list(items)))
            .chain(in_order(consignas.collect()))
            .collect()
    }

    fn points_of(self, world: World, notice: &Notice) -> Option<String> {
        let points = notice.stretch().sections().flat_map(|id| &world.line().section(id).points);
        let mut kms: Vec<_> = points.map(|&km| self.km(km)).collect();
        if notice.from > notice.to {
            kms.reverse();
        }
        let key = match kms.len() {
            0 => return None,
            1 => "addition-points-one",
            _ => "addition-points-several",
        };
        Some(say!(self, key, kms = self.list(kms)))
    }

    pub fn addressees(self, world: World, telefonema: &Telefonema) -> String {
        match telefonema.to[..] {
            [only] if only == telefonema.from => say!(self, "to-own-book"),
            [Party::Driver(train)] => say!(self, "to-driver", train = world.number(train)),
            _ => say!(self, "to-party", party = self.list(telefonema.to.iter().map(|&party| self.party(world, party)))),
        }
    }

    /// The number of a telefonema, or the name of a plain entry in the book.
    pub fn code(self, formula: Formula) -> String {
        if formula.has_number() { formula.code().into() } else { say!(self, "code-none") }
    }
}
