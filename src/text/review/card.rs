//! A contingency card. All that it says is read from the run that the guide has played.

use crate::analysis::review::{Card, Trial, Trouble};
use crate::guide::{self, Next, Task};
use crate::line::{Direction, Stretch, Track};
use crate::rules::{Duty, Regime, Rule, Treatment, UNDER_NOTICE, World, nominal};
use crate::sim::{Deed, Leg, Message};
use crate::text::sheet::{Block, cell};
use crate::text::{Language, Phrasebook, say};
use std::collections::BTreeSet;

impl Language {
    pub fn trouble(self, trouble: Trouble) -> String {
        match trouble {
            Trouble::BlockFails(None) => say!(self, "trouble-block"),
            Trouble::BlockFails(Some(track)) => say!(self, "trouble-block-on", track = track.name()),
            Trouble::Closed(track) => say!(self, "trouble-closed", track = track.name()),
        }
    }

    pub fn card_title(self, card: &Card) -> String {
        format!("{}: {}", card.run.world().span(card.stretch), self.trouble(card.trouble))
    }

    pub fn card_toward(self, card: &Card, trial: &Trial) -> String {
        say!(self, "card-toward", station = card.run.world().name(card.stretch.end(trial.heading)))
    }

    /// Which regime applies, on which tracks.
    fn regime_of(self, card: &Card) -> String {
        let in_force =
            || card.established.world().procedures().filter(|procedure| !procedure.nominal && procedure.is_in_force());
        let on = |regime: Regime| {
            let mut tracks: Vec<Track> =
                in_force().filter(|procedure| procedure.regime == regime).map(|procedure| procedure.id.track).collect();
            tracks.sort();
            tracks.dedup();
            let key = if tracks.len() > 1 { "card-regime-on-several" } else { "card-regime" };
            let tracks = self.list(tracks.iter().map(|track| track.name().to_owned()));
            (!tracks.is_empty()).then(|| say!(self, key, regime = regime.name(), tracks = tracks))
        };
        let regimes = self.list([Regime::Bt, Regime::Btv].into_iter().filter_map(on));
        match card.trouble {
            _ if !regimes.is_empty() => regimes,
            Trouble::BlockFails(_) if card.established.record().deeds.is_empty() => say!(self, "card-own-bt"),
            Trouble::Closed(_) if card.trials.iter().all(|trial| card.legs_of(trial).is_some()) => {
                say!(self, "card-by-signals")
            }
            _ => say!(self, "card-no-regime"),
        }
    }

    fn duties(card: &Card, trial: &Trial, treatment: Treatment) -> Vec<Duty> {
        let met = card.legs_of(trial).into_iter().flatten().flat_map(|leg| &leg.signals);
        met.copied().filter(|duty| duty.treatment == treatment).collect()
    }

    fn names(self, world: World, duties: &[Duty]) -> String {
        let names: Vec<_> = duties.iter().map(|duty| self.signal(world, duty.signal)).collect();
        if names.is_empty() { say!(self, "card-none") } else { names.join(", ") }
    }

    /// A row for each card; one will do for closures of either track that come to the same.
    pub fn card_rows(self, cards: &[Card]) -> Vec<Vec<String>> {
        let mut rows: Vec<_> = cards.iter().map(|card| (card, self.card_row(card))).collect();
        rows.dedup_by(|(card, row), (first, kept)| {
            let are_closures =
                [card.trouble, first.trouble].iter().all(|trouble| matches!(trouble, Trouble::Closed(_)));
            let is_same = are_closures && card.stretch == first.stretch && row[1..] == kept[1..];
            if is_same {
                kept[0] = format!("{}\n{}", card.run.world().span(card.stretch), say!(self, "trouble-any-closed"));
            }
            is_same
        });
        rows.into_iter().map(|(_, row)| row).collect()
    }

    /// The failure, what applies, who is in charge, and each direction's nonexistent signals.
    pub fn card_row(self, card: &Card) -> Vec<String> {
        let world = card.run.world();
        let nonexistent = card.trials.each_ref().map(|trial| match card.legs_of(trial) {
            Some(_) => self.names(world, &Self::duties(card, trial, Treatment::Nonexistent)),
            None => say!(self, "card-no-way"),
        });
        let name = format!("{}\n{}", world.span(card.stretch), self.trouble(card.trouble));
        [name, self.regime_of(card), cell(self.in_charge(card.established.world()))]
            .into_iter()
            .chain(nonexistent)
            .collect()
    }

    /// Each once.
    fn rule_blocks(self, rules: impl IntoIterator<Item = Rule>) -> Vec<Block> {
        let mut seen = BTreeSet::new();
        rules
            .into_iter()
            .filter(|&rule| seen.insert(rule))
            .map(|rule| Block::Text(self.rule(rule), Some(rule)))
            .collect()
    }

    /// What applies and who runs it.
    pub fn card_head(self, card: &Card) -> Vec<Block> {
        let world = card.established.world();
        let mut blocks = vec![Block::Lead(self.regime_of(card))];
        if let Trouble::BlockFails(_) = card.trouble {
            let mut rules: Vec<_> =
                world.hops(card.stretch, Direction::Up).map(|hop| nominal::out_of_order_rule(world, hop)).collect();
            rules.retain(|&rule| rule != Rule::NotApplicable);
            blocks.extend(self.rule_blocks(rules));
        }
        blocks.extend(
            card.workable_stretch()
                .map(|stretch| Block::Text(say!(self, "card-extend", span = world.span(stretch)), None)),
        );
        let refusals = card.established.record().refusals.iter();
        blocks.extend(refusals.map(|refusal| {
            let text = say!(
                self,
                "card-refused",
                order = self.order(world, refusal.order),
                cause = self.breach(world, refusal.breach)
            );
            Block::Text(text, Some(refusal.breach.rule))
        }));
        let (in_charge, cantons) = (self.in_charge(world), world.degraded_cantons());
        if !in_charge.is_empty() {
            blocks.push(Block::Text(say!(self, "card-in-charge", parties = self.list(in_charge)), None));
            blocks.push(Block::Text(say!(self, "card-cantons", cantons = cantons.join("; ")), None));
        }
        blocks
    }

    /// The driver's side, for one direction.
    pub fn card_trial(self, book: &Phrasebook, card: &Card, trial: &Trial) -> Vec<Block> {
        let mut blocks = vec![Block::Heading(self.card_toward(card, trial))];
        let Some(legs) = card.legs_of(trial) else {
            let (run, mut advice) = (&trial.moment, trial.moment.advice().iter());
            let wait = advice.rfind(|advice| advice.task.train() == Some(trial.train)).map(|advice| advice.next);
            let cause = if let Some(Next::Wait(wait)) = wait { self.wait(run.world(), wait) } else { String::new() };
            blocks.push(Block::Text(format!("{} {cause}", say!(self, "card-stuck")).trim_end().into(), None));
            return blocks;
        };
        let world = card.run.world();
        let regime_of = |leg: &Leg| {
            leg.regime.map_or(world.section_of(Stretch::between(leg.from, leg.to)).block.name(), Regime::name)
        };
        let runs = legs.chunk_by(|a, b| (a.track, regime_of(a)) == (b.track, regime_of(b))).map(|legs| {
            let (first, span) =
                (legs[0], format!("{} → {}", world.name(legs[0].from), world.name(legs[legs.len() - 1].to)));

            let key = if first.contravia { "card-runs-contravia" } else { "card-runs" };
            Block::Text(say!(self, key, span = span, track = first.track.name(), regime = regime_of(first)), None)
        });
        blocks.extend(runs);
        let messages = card.run.record().messages.iter().filter(|message| trial.deeds.contains(&message.deed));
        let notices: Vec<_> = messages
            .filter_map(|message| {
                Some((message, crate::rules::telephone::notice_rule(message.telefonema.notice.as_ref()?.kind)))
            })
            .collect();
        blocks.extend(notices.is_empty().then(|| Block::Text(say!(self, "driver-no-notice"), None)));
        for &(message, rule) in &notices {
            let text = self.quoted(book, world, message);
            blocks.push(Block::Text(
                say!(self, "card-notice", code = self.code(book, message.telefonema.formula), text = text),
                Some(rule),
            ));
        }
        let rows =
            [Treatment::Nonexistent, Treatment::CheckOnly, Treatment::Obeyed].into_iter().filter_map(|treatment| {
                let duties = Self::duties(card, trial, treatment);
                let name = say!(self, format!("treatment-{}", treatment.id()));
                let citations = cell(duties.iter().map(|duty| duty.rule.citation()));
                (!duties.is_empty() || treatment == Treatment::Nonexistent)
                    .then(|| vec![name, self.names(world, &duties), citations])
            });
        let columns = [("card-for-driver", 0.18), ("card-signals", 0.57), ("review-rule", 0.25)];
        if !notices.is_empty() {
            let asfa = say!(self, if legs.iter().any(|leg| leg.asfa_in_bts) { "asfa-bts" } else { "asfa-normal" });
            blocks.push(Block::Text(say!(self, "card-speed", speed = UNDER_NOTICE.0, asfa = asfa), None));
            blocks.push(Block::Table(self.table(&columns, rows.collect())));
            blocks.extend(self.rule_blocks(Self::drivers_rules(card, trial, &legs)));
        }
        blocks
    }

    /// Those of the signals that he meets, of points that have none, and of the checks that he makes.
    fn drivers_rules(card: &Card, trial: &Trial, legs: &[&Leg]) -> Vec<Rule> {
        let world = trial.moment.world();
        let foreseen = world.train(trial.train).map(|train| guide::duties_of(world, train)).unwrap_or_default();
        let met = legs.iter().flat_map(|leg| &leg.signals).chain(&foreseen).map(|duty| duty.rule);
        let checks = trial
            .deeds
            .clone()
            .map(|index| &card.run.record().deeds[index])
            .filter(|deed| guide::is_drivers(deed.action));
        met.chain(checks.filter_map(|deed| deed.rule)).filter(|&rule| rule != Rule::NoNotice).collect()
    }

    fn quoted(self, book: &Phrasebook, world: World, message: &Message) -> String {
        let (text, caveats) = self.worded(book, world, message);
        if caveats.is_empty() { format!("«{text}»") } else { format!("«{text}» ({caveats})") }
    }

    /// Every step that is not routine, with its telefonema: establishing, each train, restoring.
    pub fn card_steps(self, book: &Phrasebook, card: &Card) -> Vec<Block> {
        let (world, record) = (card.run.world(), card.run.record());
        let train =
            |trial: &Trial| (say!(self, "card-train", toward = self.card_toward(card, trial)), trial.deeds.clone());
        let phases = [(say!(self, "phase-establish"), 0..card.established.record().deeds.len())]
            .into_iter()
            .chain(card.trials.iter().map(train))
            .chain([(say!(self, "phase-restore"), card.trials[1].deeds.end..record.deeds.len())]);
        let is_told = |deed: &Deed| {
            let is_own = deed.task.is_some_and(|task| !matches!(task, Task::Run(_)));
            is_own && deed.station.is_none_or(|station| card.stretch.has_station(station))
        };
        let mut rows = Vec::new();
        for (phase, range) in phases {
            for (place, index) in range.filter(|&index| is_told(&record.deeds[index])).enumerate() {
                let message = record.messages.iter().find(|message| message.deed == index);
                rows.push(vec![
                    if place == 0 { phase.clone() } else { String::new() },
                    self.deed(world, &record.deeds[index]),
                    message.map(|message| self.code(book, message.telefonema.formula)).unwrap_or_default(),
                    message.map(|message| self.quoted(book, world, message)).unwrap_or_default(),
                ]);
            }
        }
        if rows.is_empty() {
            return Vec::new();
        }
        let columns = [("card-phase", 0.15), ("card-step", 0.34), ("book-code", 0.09), ("book-text", 0.42)];
        vec![
            Block::Heading(say!(self, "card-steps")),
            Block::Table(self.table(&columns, rows)),
            Block::Note(say!(self, "card-example")),
        ]
    }
}
