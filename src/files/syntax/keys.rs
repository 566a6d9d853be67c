//! TOML as the writers put it together.

use crate::line::Words;

/// The keys of one table, each with its value as TOML.
#[derive(Default)]
pub struct Keys(Vec<(&'static str, String)>);

impl Keys {
    pub fn put(self, key: &'static str, value: impl ToString) -> Self {
        self.maybe(key, Some(value))
    }

    pub fn maybe(mut self, key: &'static str, value: Option<impl ToString>) -> Self {
        self.0.extend(value.map(|value| (key, value.to_string())));
        self
    }

    pub fn unless<T: PartialEq + ToString>(self, key: &'static str, value: T, standard: T) -> Self {
        self.maybe(key, Some(value).filter(|value| *value != standard))
    }

    pub fn text(self, key: &'static str, text: &str) -> Self {
        self.maybe(key, (!text.is_empty()).then(|| quoted(text)))
    }

    pub fn words(self, key: &'static str, words: &Words) -> Self {
        if words.es == words.en {
            return self.text(key, &words.es);
        }
        self.put(key, Self::default().text("es", &words.es).text("en", &words.en).inline())
    }

    fn pairs(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|(key, value)| format!("{key} = {value}"))
    }

    pub fn rows(&self) -> String {
        self.pairs().map(|pair| pair + "\n").collect()
    }

    pub fn table(&self, name: &str) -> String {
        format!("\n[[{name}]]\n{}", self.rows())
    }

    pub fn inline(&self) -> String {
        format!("{{ {} }}", self.pairs().collect::<Vec<_>>().join(", "))
    }
}

pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

pub fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

pub fn column(tables: impl IntoIterator<Item = Keys>) -> String {
    let rows: String = tables.into_iter().map(|keys| format!("\n  {},", keys.inline())).collect();
    if rows.is_empty() { "[]".into() } else { format!("[{rows}\n]") }
}

pub fn name_of<T: PartialEq>(names: &[(&'static str, T)], value: T) -> &'static str {
    names.iter().find(|(_, named)| *named == value).map_or("", |(name, _)| name)
}
