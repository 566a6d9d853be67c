//! What a header says that its column holds: in Spanish, Catalan, Galician, Basque, French, German or English.

use super::plain;
use std::collections::HashSet;
use std::sync::LazyLock;
use strum::IntoEnumIterator;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Column {
    Name,
    Code,
    Km,
    Tracks,
    Block,
    Ctc,
    Speed,
    Control,
    Kind,
    Line,
    LineName,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// It has the key word among others that are not known.
    Loose,
    Exact,
}

// All words are as `plain` leaves them.
const FILLERS: &str = "de del dels la las el los le les l d du des da do dos das der die of the to a al en in per por con \
    amb avec mit with next hasta fins ata seguent seguinte siguiente suivant hurrengo o y";
const PLACE: &str = "estacion estaciones estacio estacions station stations dependencia dependencias dependencies dep \
    parada paradas parades apeadero geltokia geltoki geltokiak geltokiaren gare gares arret bahnhof haltestelle \
    betriebsstelle betriebsstellen betriebspunkt stelle stop operating";
const NAME: &str = "nombre nom nome name izena denominacion denominacio libelle bezeichnung";
const LINE: &str = "linea linia lina linha lerroa lerro linearen lerroaren ligne linie linien strecke strecken line";
const NUMBER: &str = "n no nr num numero nombre nb nbre number nummer anzahl zahl kopurua zenbakia";
const CODE: &str = "codigo codi code cod kodea kode id";
const KIND: &str = "tipo tipus type typ kind mota art clase nature";
/// With one of these, a header means something else than its key word does.
const OTHER_THINGS: &str = "parcial parciales partial partiel distancia distance distanz entfernung longitud length \
    longueur lange millas miles mph minima min media mitjana moyenne average apartado anden andenes platform sidings \
    ancho provincia municipio comarca commune anterior previous";

/// A header needs one of the `keys`, and may have any of the `others` besides.
struct Words {
    keys: HashSet<&'static str>,
    others: HashSet<&'static str>,
}

static WORDS: LazyLock<Vec<(Column, Words)>> =
    LazyLock::new(|| Column::iter().map(|column| (column, column.words())).collect());

impl Column {
    pub fn id(self) -> &'static str {
        self.into()
    }

    /// Whether it describes the line to the next station, and not the station itself.
    pub fn is_of_section(self) -> bool {
        matches!(self, Self::Tracks | Self::Block | Self::Ctc | Self::Speed)
    }

    fn words(self) -> Words {
        let (keys, others): (&[&str], &[&str]) = match self {
            Self::Name => (&[NAME, PLACE], &["point punto oficial official completo"]),
            Self::Code => (
                &[CODE, "abreviatura abbreviation abreviation abkurzung abkuerzung kurzel kuerzel ds100 ril100 uic"],
                &[PLACE, "adif point"],
            ),
            Self::Km => (
                &["km kms pk pq kp kilometro kilometros quilometro quilometre kilometre kilometer kilometroa \
                   kilometrico quilometrico quilometric kilometrique kilometrikoa kilometry kilometraje kilometrage \
                   kilometracion quilometratge kilometrierung chainage"],
                &[PLACE, LINE, METRES, "punto punt puntua puntu point position lage"],
            ),
            Self::Tracks => (
                &["via vias vies track tracks voie voies gleis gleise gleisigkeit trenbide trenbideak bide bideak"],
                &[LINE, NUMBER, KIND, "generales general generals xerais principales main running trayecto plena"],
            ),
            Self::Block => (
                &["bloqueo bloqueos bloqueig bloqueio blokeo blokeoa block cantonnement"],
                &[LINE, KIND, "sistema sist system systeme mode nominal trayecto"],
            ),
            Self::Ctc => (&["ctc"], &[LINE, "tiene si no"]),
            Self::Speed => (
                &["velocidad velocitat velocidade abiadura vitesse geschwindigkeit speed vel vmax vzg"],
                &[LINE, KIND, "max maxima maximum maximale maximoa gehieneko hochst limite limit kmh n a b trayecto"],
            ),
            Self::Control => (&["control mando comandament agintea mlmc ml modo mode"], &[KIND, "mc"]),
            Self::Kind => (&[KIND], &[PLACE, "point punto"]),
            Self::Line => (&[LINE], &[CODE, "n no nr num numero number nummer zenbakia adif rfig ferrea ferroviaria"]),
            Self::LineName => (&[LINE], &[NAME, "lib"]),
        };
        let set =
            |lists: &[&'static str]| lists.iter().flat_map(|list| list.split_whitespace()).collect::<HashSet<_>>();
        Words { keys: set(keys), others: &set(others) | &set(&[FILLERS]) }
    }

    /// The columns that the header could name, the likeliest first.
    pub fn named(header: &str) -> Vec<(Self, Fit)> {
        if has_any(header, OTHER_THINGS) {
            return Vec::new();
        }
        // What is in brackets is a unit or a remark.
        let header = header.to_lowercase().replace("km/h", " kmh ");
        let header = plain(header.split(['(', '[']).next().unwrap_or_default());
        let mut named: Vec<_> = (WORDS.iter().filter_map(|(column, words)| Some((*column, words.fit(&header)?))))
            .filter(|&(column, fit)| fit == Fit::Exact || column.allows_loose(&header))
            .collect();
        named.sort_by_key(|&(_, fit)| std::cmp::Reverse(fit));
        named.truncate(if named.first().is_some_and(|&(_, fit)| fit == Fit::Exact) { 1 } else { usize::MAX });
        named
    }

    /// Only where the cells can bear the guess out. Any small number would pass for a count of tracks.
    fn allows_loose(self, header: &str) -> bool {
        matches!(self, Self::Km | Self::Block | Self::Ctc | Self::Speed)
            || (self == Self::Name && !has_any(header, LINE))
    }
}

impl Words {
    fn fit(&self, header: &str) -> Option<Fit> {
        let is_known = |word: &str| self.keys.contains(word) || self.others.contains(word);
        let mut words = Vec::new();
        for word in header.split(' ') {
            // Two may be run together, as in «Streckennummer» or «Vel.máx.».
            let mut halves = (1..word.len().saturating_sub(1).min(20)).filter_map(|at| word.split_at_checked(at));
            match halves.find(|&(first, second)| !is_known(word) && is_known(first) && is_known(second)) {
                Some((first, second)) => words.extend([first, second]),
                None => words.push(word),
            }
        }
        let fit = if words.iter().all(|word| is_known(word)) { Fit::Exact } else { Fit::Loose };
        words.iter().any(|word| self.keys.contains(word)).then_some(fit)
    }
}

const METRES: &str = "m metros metres meters meter metroak metrotan";

fn has_any(text: &str, list: &str) -> bool {
    plain(text).split(' ').any(|word| list.split_whitespace().any(|listed| listed == word))
}

/// As in `PK (m)`, but not `PK (km+m)`.
pub fn says_metres(header: &str) -> bool {
    has_any(header, METRES) && !header.contains(['+', '/'])
}

/// What follows the first word of a title such as «Línea 712».
pub fn line_in_title(title: &str) -> Option<&str> {
    let (first, rest) = title.split_once(' ')?;
    has_any(first, LINE).then_some(rest)
}
