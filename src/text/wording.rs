//! The wording of telefonemas. The Spanish is the telefonema; the English is only a gloss.

use super::{Language, Phrase, Phrasebook, phrase, say};
use crate::line::{Direction, StationId, Stretch, Track};
use crate::rules::{Formula, Notice, Party, Status, Telefonema, World};
use crate::sim::Clock;
use std::collections::BTreeSet;

/// What stands in a blank that has nothing to go in it.
const STRUCK_OUT: &str = "—";

pub struct Wording {
    pub text: String,
    /// It goes on, beyond its formula, in words of this project's own.
    pub has_own_addition: bool,
    /// Its formula is a phrasebook's.
    pub is_custom: bool,
}

impl Wording {
    /// The messages that the reader should see before taking the wording or its number for the regulation's.
    pub fn caveats(&self, formula: Formula) -> Vec<&'static str> {
        let status = Some(formula.status()).filter(|_| !self.is_custom);
        [
            (self.is_custom, "status-custom"),
            (status == Some(Status::Reported), "status-reported"),
            (status == Some(Status::Unofficial), "status-unofficial"),
            (status != Some(Status::Unofficial) && self.has_own_addition, "status-own-addition"),
            (formula.number_is_inferred(), "status-inferred-number"),
        ]
        .into_iter()
        .filter_map(|(applies, key)| applies.then_some(key))
        .collect()
    }
}

/// The ending of the message for a case that the formula's own wording does not fit.
fn variant(world: World, telefonema: &Telefonema) -> Option<&'static str> {
    use Formula::*;
    let is_unnamed = |id| world.layout.signal(id).name.is_empty();
    match (telefonema.formula, telefonema.train) {
        (
            ProposeBt | AgreeBt | ProposeBtv | AgreeBtv | AgreeJoinBt | AgreeJoinBtv | Situation | EvbRequest
            | EvbGrant | EvbPropose | EvbAgree | EvbHandBack,
            None,
        ) => Some("-no-train"),
        (HandOverBt | HandOverBtv, Some(_)) => Some("-with-train"),
        (GoOnSight | Rebase, _) if telefonema.signal.is_none_or(is_unnamed) => Some("-no-signal"),
        _ => None,
    }
}

/// It only has to be hard to guess, and the same each time that a run is played.
fn authorisation(train: u32, from: StationId) -> u32 {
    100 + (train.wrapping_add(7919 * u32::from(from.0)).wrapping_mul(2_654_435_761) >> 12) % 900
}

impl Language {
    pub fn telefonema(
        self,
        book: &Phrasebook,
        world: World,
        telefonema: &Telefonema,
        quoted: Option<Clock>,
    ) -> Wording {
        let (formula, blanks) = (telefonema.formula, self.blanks(world, telefonema, quoted));
        let variant = |other: Formula| variant(world, telefonema).filter(|_| other == formula);
        // A phrasebook's wording is for the usual case, and would be left with empty blanks or say what is not so.
        let custom = |formula| book.filled(formula, &blanks).filter(|_| self == Self::Es && variant(formula).is_none());
        let standard = |formula: Formula| {
            let key = format!("telefonema-{}{}", formula.id(), variant(formula).unwrap_or_default());
            self.say(&Phrase { key, arguments: blanks.clone() })
        };
        let worded = |formula| custom(formula).unwrap_or_else(|| standard(formula));
        let additions = self.additions(world, telefonema);
        let has_own_addition = !additions.is_empty() || variant(formula).is_some();
        let mut sentences = [vec![worded(formula)], additions].concat();
        if let Some(notice) = &telefonema.notice {
            sentences.extend(self.points_of(world, notice));
            sentences.extend(telefonema.go_from_track.map(|_| worded(Formula::Go)));
        }
        Wording { text: sentences.join(" "), has_own_addition, is_custom: custom(formula).is_some() }
    }

    /// What goes in each of [`Phrasebook::BLANKS`].
    fn blanks(self, world: World, telefonema: &Telefonema, quoted: Option<Clock>) -> Vec<(&'static str, String)> {
        let Telefonema { formula, track, between: (from, to), train, .. } = *telefonema;
        let sections = || telefonema.stretch().sections().map(|id| world.line().section(id));
        // A rebase names the track only where it is banalised (RCF 5.2.1.3.5).
        let names_track =
            sections().any(|section| section.tracks > 1 && (formula != Formula::Rebase || section.block.is_two_way()));
        let mention = |wanted: bool, words: String| if wanted { format!(" {words}") } else { String::new() };
        let families: BTreeSet<_> = sections().map(|section| section.block.family().name()).collect();
        let signal = telefonema.signal.map(|id| world.layout.signal(id));
        let filled = phrase!(
            "",
            from = world.name(from),
            to = world.name(to),
            track = track.name(),
            train = train.map_or(STRUCK_OUT.into(), |train| world.number(train)),
            time = quoted.map_or(STRUCK_OUT.into(), Clock::spoken),
            block = Vec::from_iter(families).join("/"),
            by = mention(names_track, say!(self, "mention-track", track = track.name())),
            contravia = mention(telefonema.contravia, say!(self, "mention-contravia")),
            platform = telefonema.go_from_track.map_or(STRUCK_OUT.into(), |number| number.to_string()),
            kind = signal.map_or(STRUCK_OUT.into(), |signal| say!(self, format!("mention-{}", signal.kind.id()))),
            signal = signal.map(|signal| signal.name.as_str()).filter(|name| !name.is_empty()).unwrap_or(STRUCK_OUT),
            manner = say!(self, if telefonema.on_sight { "mention-on-sight" } else { "mention-normal-speed" }),
            engine = telefonema.engine.map_or(STRUCK_OUT.into(), |engine| world.number(engine)),
            km = telefonema.at.map_or(STRUCK_OUT.into(), |at| self.km(world.line(), at.km())),
            verb = say!(self, if telefonema.received { "mention-received" } else { "mention-sent" }),
            ml = mention(telefonema.takes_ml, say!(self, "mention-take-ml")),
            number =
                train.map_or(STRUCK_OUT.into(), |train| authorisation(world.service(train).number, from).to_string()),
        );
        filled.arguments
    }

    /// The RCF asks for these, and gives them no form of words (4.4.2.1.6, 4.4.2.2, 4.4.2.3.1 d, 4.4.3.5.4, 5.2.1.2.2).
    fn additions(self, world: World, telefonema: &Telefonema) -> Vec<String> {
        let listed =
            |key: &str, stations: &[StationId]| self.listed(key, stations.iter().map(|&id| world.name(id)).collect());

        let mut sentences = Vec::from_iter(telefonema.check_points.then(|| say!(self, "addition-check-points")));
        sentences.extend(telefonema.particulars.as_ref().and_then(|without_rc| listed("addition-no-rc", without_rc)));
        sentences.extend(telefonema.other_trains.iter().map(|&train| {
            let to = telefonema.stretch().end(world.service(train).heading());
            say!(self, "addition-other-train", train = world.number(train), to = world.name(to))
        }));
        if let Some(notice) = &telefonema.notice {
            sentences.extend(listed("addition-taking-part", &notice.taking_part));
            sentences.extend(listed("addition-loops", &notice.over_loops));
            sentences.extend(notice.speed.map(|speed| say!(self, "addition-speed", speed = speed.0)));
        }
        if telefonema.particulars.is_some() || telefonema.notice.is_some() {
            sentences.extend(self.particulars(world, telefonema.between, telefonema.track));
        }
        if telefonema.notice.is_some() {
            sentences.extend(self.consignas(world, telefonema.between));
        }
        sentences
    }

    fn listed(self, key: &str, items: Vec<String>) -> Option<String> {
        (!items.is_empty()).then(|| say!(self, key, items = self.list(items)))
    }

    /// Temporary limits and unprotected crossings, in the order in which they are met.
    fn particulars(
        self,
        world: World,
        (from, to): (StationId, StationId),
        track: Track,
    ) -> impl Iterator<Item = String> {
        let (line, stretch, heading) = (world.line(), Stretch::between(from, to), Direction::of_travel(from, to));
        let [low, high] = Direction::BOTH.map(|side| line.signal_positions(stretch.start(side), side)[0].km());
        let limits = line.limits.iter().filter(|l| l.temporary && l.applies_to(track) && l.overlaps(low, high));
        let limits = limits.map(|limit| {
            let (from, to) = if heading == Direction::Up { (limit.from, limit.to) } else { (limit.to, limit.from) };
            say!(self, "mention-limit", speed = limit.speed.0, from = self.km(line, from), to = self.km(line, to))
        });
        let crossings =
            line.crossings.iter().filter(|crossing| !crossing.protected && line.lies_in(crossing.km, stretch));
        let crossings = crossings.map(|crossing| say!(self, "km", km = self.km(line, crossing.km)));
        let lists = [
            self.listed("addition-limits", in_order(limits, heading)),
            self.listed("addition-crossings", in_order(crossings, heading)),
        ];
        lists.into_iter().flatten()
    }

    pub fn consignas(self, world: World, (from, to): (StationId, StationId)) -> Vec<String> {
        let stations = Stretch::between(from, to).stations().map(|id| world.line().station(id));
        let texts = stations
            .filter(|station| !station.consigna.is_empty())
            .map(|s| say!(self, "addition-consigna", station = s.name, text = s.consigna.trim_end_matches('.')));
        in_order(texts, Direction::of_travel(from, to))
    }

    fn points_of(self, world: World, notice: &Notice) -> Option<String> {
        let points = notice.stretch().sections().flat_map(|id| &world.line().section(id).points);
        let kms = in_order(points.map(|&km| self.km(world.line(), km)), Direction::of_travel(notice.from, notice.to));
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

    /// The number of a telefonema, after the phrasebook's own code if it has one.
    pub fn code(self, book: &Phrasebook, formula: Formula) -> String {
        match (book.code(formula), formula.has_number()) {
            (Some(custom), true) => format!("{custom} ({})", formula.code()),
            (Some(custom), false) => custom.into(),
            (None, true) => formula.code().into(),
            (None, false) => say!(self, "code-none"),
        }
    }
}

fn in_order(by_km: impl DoubleEndedIterator<Item = String>, heading: Direction) -> Vec<String> {
    if heading == Direction::Up { by_km.collect() } else { by_km.rev().collect() }
}
