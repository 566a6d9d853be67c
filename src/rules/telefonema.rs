//! The telefonema that each action puts in the books.

use super::{
    Action, Charge, Departure, Dispatch, Formality, Notice, NoticeKind, Party, Position, Procedure, ProcedureId, Stage,
    TrainId, World,
};
use crate::line::{SignalId, SignalKind, StationId, Stretch, Track};

/// How well the wording is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Printed in F-RCF-03/2021.
    Official,
    /// From a secondary source.
    Reported,
    /// This project's own.
    Unofficial,
}

impl Status {
    pub fn id(self) -> &'static str {
        match self {
            Self::Official => "official",
            Self::Reported => "reported",
            Self::Unofficial => "unofficial",
        }
    }
}

macro_rules! formulas {
    ($($formula:ident $id:literal $code:literal $status:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Formula { $($formula,)* }

        impl Formula {
            #[cfg(test)]
            pub const ALL: &[Self] = &[$(Self::$formula,)*];

            /// Its wording is the message `telefonema-<id>`.
            pub fn id(self) -> &'static str {
                match self { $(Self::$formula => $id,)* }
            }

            pub fn code(self) -> &'static str {
                match self { $(Self::$formula => $code,)* }
            }

            pub fn status(self) -> Status {
                match self { $(Self::$formula => Status::$status,)* }
            }
        }
    };
}

formulas! {
    Go "go" "L2.4" Reported,
    Ask "ask" "L4.5" Reported,
    Grant "grant" "L4.6" Reported,
    Refuse "refuse" "L4.7" Reported,
    Arrival "arrival" "L4.8" Reported,
    Cancel "cancel" "L4.9" Unofficial,
    ProposeBt "propose-bt" "L4.10" Unofficial,
    AgreeBt "agree-bt" "L4.11" Unofficial,
    StartBt "start-bt" "L4.12" Unofficial,
    EndBt "end-bt" "L4.13" Unofficial,
    BtNotice "bt-notice" "L4.17" Reported,
    ProposeBtEnd "propose-bt-end" "L4.18" Unofficial,
    AgreeBtEnd "agree-bt-end" "L4.19" Unofficial,
    BlockRestored "block-restored" "L4.20" Reported,
    ProposeBtv "propose-btv" "L4.24" Official,
    AgreeBtv "agree-btv" "L4.25" Official,
    StartBtv "start-btv" "L4.26" Official,
    ContraviaNotice "contravia-notice" "L4.32" Official,
    LongContraviaNotice "long-contravia-notice" "L4.33" Official,
    LongBtNotice "long-bt-notice" "L4.33" Unofficial,
    NormalDirection "normal-direction" "L4.34" Official,
    LeftContravia "left-contravia" "L4.35" Official,
    ArrivedContravia "arrived-contravia" "L4.36" Official,
    ProposeBtvEnd "propose-btv-end" "L4.37" Unofficial,
    AgreeBtvEnd "agree-btv-end" "L4.38" Unofficial,
    EndBtv "end-btv" "L4.39" Unofficial,
    Rebase "rebase" "L5.2" Reported,
    BookEntry "book-entry" "entry" Unofficial,
    BookRelease "book-release" "release" Unofficial,
    BookAnnulment "book-annulment" "annulment" Unofficial,
    NoticeWithdrawn "notice-withdrawn" "withdrawal" Unofficial,
}

impl Formula {
    pub fn has_number(self) -> bool {
        self.code().starts_with('L')
    }

    /// Whether its number comes from counting or from analogy, and from no source.
    pub fn number_is_inferred(self) -> bool {
        matches!(self, Self::Ask | Self::Grant | Self::Refuse | Self::Cancel | Self::Rebase | Self::LongBtNotice)
    }
}

/// A time that a telefonema quotes. Only a run has a clock to read it from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Moment {
    Departure(TrainId, StationId),
    Arrival(TrainId, StationId),
}

/// A formula with what goes in its blanks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Telefonema {
    pub formula: Formula,
    pub from: Party,
    /// Just `from`, for an entry in one's own book.
    pub to: Vec<Party>,
    pub track: Track,
    /// The stations that it names, in the order in which it names them.
    pub between: (StationId, StationId),
    pub train: Option<TrainId>,
    pub moment: Option<Moment>,
    pub contravia: bool,
    pub notice: Option<Notice>,
    /// The station track of a «Marche el tren».
    pub go_from_track: Option<u8>,
    /// For a rebase: the signal, and whether it is passed on sight.
    pub signal: Option<(SignalId, bool)>,
}

impl Telefonema {
    fn new(formula: Formula, from: Party, to: Party, track: Track, between: (StationId, StationId)) -> Self {
        let (train, moment, notice, go_from_track, signal) = (None, None, None, None, None);
        Self {
            formula,
            from,
            to: vec![to],
            track,
            between,
            train,
            moment,
            contravia: false,
            notice,
            go_from_track,
            signal,
        }
    }

    pub fn stretch(&self) -> Stretch {
        Stretch::between(self.between.0, self.between.1)
    }
}

impl World<'_> {
    /// The telefonema that the action is, asked before it happens.
    pub fn telefonema(self, action: Action) -> Option<Telefonema> {
        let actor = self.actor(action)?;
        match action {
            Action::Formality(id, step) => self.formality_telefonema(self.procedure(id)?, step, actor),
            Action::Dispatch(departure, step) => self.dispatch_telefonema(departure, step, actor),
            Action::EndNotice(train) => self.end_of_notice(train),
            Action::Rebase(train, id) => {
                let signal = self.layout.signal(id);
                let track = match self.position(self.train(train)?)? {
                    Position::OnLine { track, .. } => track,
                    Position::InStation { .. } => self.route_from(id)?.passage.track,
                };
                let side = if signal.kind == SignalKind::Exit { signal.heading } else { signal.heading.opposite() };
                let between = (signal.station, self.hop(signal.station, side)?.end(side));
                let message = Telefonema::new(Formula::Rebase, actor, Party::Driver(train), track, between);
                Some(Telefonema { train: Some(train), signal: Some((id, self.rebase_is_on_sight(id))), ..message })
            }
            Action::Order(_) | Action::Move(..) | Action::Interlocking(_) => None,
        }
    }

    fn formality_telefonema(self, procedure: &Procedure, step: Formality, actor: Party) -> Option<Telefonema> {
        use Formula::*;
        let ProcedureId { stretch, track } = procedure.id;
        let message = |bt, btv, to| {
            Telefonema::new(procedure.regime.pick(bt, btv), actor, to, track, (stretch.low, stretch.high))
        };
        Some(match (step, procedure.stage) {
            (Formality::Propose { by, last }, _) => Telefonema {
                train: last,
                moment: last.map(|train| Moment::Departure(train, by)),
                ..message(ProposeBt, ProposeBtv, self.rc_at(procedure, procedure.other_end(by)))
            },
            (Formality::Agree, Stage::Proposed { by, last }) => Telefonema {
                train: last,
                moment: last.map(|train| Moment::Arrival(train, procedure.other_end(by))),
                ..message(AgreeBt, AgreeBtv, self.rc_at(procedure, by))
            },
            (Formality::Start, _) => {
                let whole = self.with_adjoining_bts(procedure);
                Telefonema { between: (whole.low, whole.high), ..message(StartBt, StartBtv, actor) }
            }
            (Formality::ProposeEnd { by }, _) => {
                message(ProposeBtEnd, ProposeBtvEnd, self.rc_at(procedure, procedure.other_end(by)))
            }
            (Formality::AgreeEnd, Stage::EndProposed { by }) => {
                message(AgreeBtEnd, AgreeBtvEnd, self.rc_at(procedure, by))
            }
            (Formality::End, _) => message(EndBt, EndBtv, actor),
            _ => return None,
        })
    }

    fn dispatch_telefonema(self, departure: Departure, step: Dispatch, actor: Party) -> Option<Telefonema> {
        let Departure { train, from, track } = departure;
        let (procedure, heading) = (self.procedure_of(departure)?, self.service(train).heading());
        let to = match step {
            Dispatch::Book { to } | Dispatch::Notify { to } | Dispatch::AuthoriseNotice { to } => to,
            _ => procedure.entry(departure).map_or(self.hop_of(departure)?.end(heading), |entry| entry.to),
        };
        let (by_ctc, contravia) = (procedure.charge == Charge::Ctc, procedure.is_contravia(heading));
        let message = |formula, addressee| Telefonema {
            train: Some(train),
            contravia,
            ..Telefonema::new(formula, actor, addressee, track, (from, to))
        };
        let (sender, receiver, driver) =
            (self.rc_at(procedure, from), self.rc_at(procedure, procedure.other_end(from)), Party::Driver(train));
        let leaving = Some(Moment::Departure(train, from));
        let station_track = || Some(self.line().track_number(from, self.station_track_of(self.train(train)?, from)?));
        Some(match step {
            Dispatch::Ask => Telefonema { moment: leaving, ..message(Formula::Ask, receiver) },
            Dispatch::Grant => message(Formula::Grant, sender),
            Dispatch::Refuse => message(Formula::Refuse, sender),
            // L4.35 is the CTC's entry for a contravía train (RCF 4.4.3.5.5 a).
            Dispatch::Book { .. } | Dispatch::Cancel if by_ctc && contravia => return None,
            Dispatch::Cancel => message(if by_ctc { Formula::BookAnnulment } else { Formula::Cancel }, receiver),
            Dispatch::Book { .. } => message(Formula::BookEntry, actor),
            Dispatch::AuthoriseNotice { .. } => {
                let notice = self.notice_for(departure, to)?;
                let formula =
                    if notice.kind == NoticeKind::Bt { Formula::LongBtNotice } else { Formula::LongContraviaNotice };
                let mut told: Vec<_> =
                    [from].into_iter().chain(notice.taking_part).map(|at| self.operator(at, heading)).collect();
                told.dedup();
                Telefonema { to: told, train: None, ..message(formula, sender) }
            }
            Dispatch::Notify { .. } => {
                let notice = self.notice_for(departure, to)?;
                let formula = if notice.kind == NoticeKind::Bt { Formula::BtNotice } else { Formula::ContraviaNotice };
                let go_from_track = station_track().filter(|_| by_ctc && contravia);
                Telefonema { notice: Some(notice), go_from_track, ..message(formula, driver) }
            }
            Dispatch::Go if by_ctc => Telefonema { go_from_track: station_track(), ..message(Formula::Go, driver) },
            Dispatch::Go | Dispatch::Invite => return None,
            Dispatch::LogDeparture => Telefonema { moment: leaving, ..message(Formula::LeftContravia, actor) },
            Dispatch::ReportArrival if !by_ctc => message(Formula::Arrival, sender),
            Dispatch::ReportArrival => Telefonema {
                moment: Some(Moment::Arrival(train, to)),
                ..message(if contravia { Formula::ArrivedContravia } else { Formula::BookRelease }, actor)
            },
        })
    }

    pub(super) fn end_of_notice(self, id: TrainId) -> Option<Telefonema> {
        let train = self.train(id)?;
        let (notice, hop) = (self.notice_of(train)?, self.notified_hop(train)?);
        let heading = train.heading;
        let station = self.operator(hop.start(heading), heading);
        let usual = self.section_of(hop).usual_track(heading);
        let (formula, from) = match notice.kind {
            NoticeKind::Bt if self.block_is_back(hop, notice.track) => (Formula::BlockRestored, Party::Pm),
            NoticeKind::Contravia if !self.track_closed(hop, usual) => (Formula::NormalDirection, station),
            NoticeKind::Bt | NoticeKind::Contravia => (Formula::NoticeWithdrawn, station),
        };
        let message =
            Telefonema::new(formula, from, Party::Driver(id), notice.track, (hop.start(heading), hop.end(heading)));
        Some(Telefonema { train: Some(id), ..message })
    }
}
