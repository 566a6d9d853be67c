//! Which column of a table holds what.

use super::cells::{self, plain};
use super::sheets::{Row, Sheet};
use strum::IntoEnumIterator;

/// Titles and notes may come before the headers, but not without end.
const MOST_ROWS_ABOVE: usize = 40;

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
}

impl Column {
    pub fn id(self) -> &'static str {
        self.into()
    }

    /// Its headers, with the filler words left out and the rest run together.
    fn headers(self) -> &'static str {
        match self {
            Self::Name => {
                "name nombre estacion estaciones dependencia dependencias station stations stationname nombreestacion \
                 nombredependencia denominacion estaciondependencia"
            }
            Self::Code => {
                "code codigo cod adifcode codigoadif codadif stationcode codigoestacion codestacion codigodependencia"
            }
            Self::Km => "km pk pkkm kmpk kilometro kilometre kilometer puntokilometrico kilometrepoint chainage",
            Self::Tracks => "tracks track vias via nvias novias numvias numerovias linetracks numbertracks tipovia",
            Self::Block => "block bloqueo blocksystem blocktype sistemabloqueo tipobloqueo",
            Self::Ctc => "ctc conctc withctc",
            Self::Speed => "speed velocidad vmax maxspeed linespeed velocidadmaxima velmax",
            Self::Control => "control mando mlmc modo mode",
            Self::Kind => "kind type tipo tipodependencia",
        }
    }

    /// Whether it describes the line to the next station, and not the station itself.
    pub fn is_of_section(self) -> bool {
        matches!(self, Self::Tracks | Self::Block | Self::Ctc | Self::Speed)
    }

    fn named(header: &str) -> Option<Self> {
        const FILLERS: [&str; 13] =
            ["de", "del", "la", "el", "of", "the", "to", "next", "hasta", "a", "al", "siguiente", "kmh"];
        // A unit in brackets says nothing, unless it makes a km something else.
        let (words, unit) = header.split_once(['(', '[']).unwrap_or((header, ""));
        let words = plain(&words.replace("km/h", ""));
        let key: String = words.split(' ').filter(|word| !FILLERS.contains(word)).collect();
        let column = Self::iter().find(|column| column.headers().split_whitespace().any(|header| header == key));
        column.filter(|&column| column != Self::Km || ["", "km", "pk"].contains(&plain(unit).as_str()))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mapping {
    /// The index, among the sheet's rows, of the first that follows the headers.
    pub first_row: usize,
    pub columns: Vec<Option<Column>>,
}

impl Mapping {
    /// Takes the row with the most known headers. With none, the table begins at the first row that holds a km.
    pub fn detect(sheet: &Sheet) -> Self {
        let of_row = |(index, row): (usize, &Row)| {
            let mut columns: Vec<_> = row.cells.iter().map(|cell| Column::named(&cell.text)).collect();
            columns.resize(sheet.width(), None);
            Self { first_row: index + 1, columns }
        };
        let has_km = |row: &Row| row.cells.len() > 1 && row.cells.iter().any(|cell| cells::km(&cell.text).is_some());
        let above = sheet.rows.iter().take(MOST_ROWS_ABOVE).enumerate();
        let candidates = above.map(|row| (has_km(row.1), of_row(row)));
        let headed = candidates.filter(|(has_km, mapping)| mapping.is_complete() || (!has_km && mapping.known() > 0));
        headed
            .map(|(_, mapping)| mapping)
            .rev()
            .max_by_key(|mapping| (mapping.is_complete(), mapping.known()))
            .unwrap_or_else(|| Self {
                first_row: sheet.rows.iter().position(has_km).unwrap_or(0),
                columns: vec![None; sheet.width()],
            })
    }

    fn known(&self) -> usize {
        self.columns.iter().flatten().count()
    }

    pub fn index_of(&self, column: Column) -> Option<usize> {
        self.columns.iter().position(|&other| other == Some(column))
    }

    pub fn is_complete(&self) -> bool {
        self.index_of(Column::Name).is_some() && self.index_of(Column::Km).is_some()
    }

    /// Any other column that held the same is let go.
    pub fn assign(&mut self, index: usize, column: Option<Column>) {
        self.columns.iter_mut().for_each(|other| _ = other.take_if(|other| Some(*other) == column));
        self.columns[index] = column;
    }

    pub fn header<'a>(&self, sheet: &'a Sheet) -> Option<&'a Row> {
        sheet.rows.get(self.first_row.checked_sub(1)?)
    }
}
