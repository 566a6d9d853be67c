//! A rule, as a value with its article. Its explanation is the message `rule-<id>`.

use crate::rules::state::TrainId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Nature {
    /// The equipment or plain fact prevents the action.
    Physical,
    /// Only the rulebook forbids the action: doing it is a mistake.
    Procedural,
    /// It forbids nothing to an RC, and explains a step or what a driver does. A user who drives can break it.
    Explanatory,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rule(pub(in crate::rules) &'static (&'static str, &'static str, Nature));

/// Declares the rules that a file is the home of, each with its nature, its name in the code, its id in files and its article.
macro_rules! rules {
    ($($nature:ident $rule:ident $id:literal $article:literal,)*) => {
        #[allow(non_upper_case_globals)]
        impl Rule {
            $(pub const $rule: Self = Self(&($id, $article, $crate::rules::step::Nature::$nature));)*
        }

        pub const RULES: &[Rule] = &[$(Rule::$rule),*];
    };
}
pub(in crate::rules) use rules;

rules! {
    Physical NotApplicable "not-applicable" "",
}

impl Rule {
    pub fn id(self) -> &'static str {
        self.0.0
    }

    /// A number of the RCF, or a guide's name and paragraph, or a part of Canosa's lecture. Empty where no article says it.
    pub fn article(self) -> &'static str {
        self.0.1
    }

    pub fn nature(self) -> Nature {
        self.0.2
    }

    /// The article with the title of its source, as in `RCF 4.4.1.2 a`.
    pub fn citation(self) -> String {
        let article = self.article();
        if article.starts_with(|c: char| c.is_ascii_digit()) { format!("RCF {article}") } else { article.to_owned() }
    }
}

impl std::fmt::Debug for Rule {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(self.id())
    }
}

/// A rule that an action would break, and the train that is in the way, if one is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Breach {
    pub rule: Rule,
    pub train: Option<TrainId>,
}

impl From<Rule> for Breach {
    fn from(rule: Rule) -> Self {
        Self { rule, train: None }
    }
}

/// Gathers the breaches of one action, the most telling first.
#[derive(Default)]
pub struct Verdict(pub Vec<Breach>);

impl Verdict {
    /// Whether the check finds that its step makes sense and breaks nothing.
    pub fn allows(check: impl FnOnce(&mut Self) -> Option<()>) -> bool {
        let mut verdict = Self::default();
        check(&mut verdict).is_some() && verdict.0.is_empty()
    }

    pub fn breaks(&mut self, rule: Rule) {
        self.0.push(rule.into());
    }

    pub fn require(&mut self, holds: bool, rule: Rule) {
        if !holds {
            self.breaks(rule);
        }
    }

    pub fn require_none(&mut self, in_the_way: Option<TrainId>, rule: Rule) {
        self.0.extend(in_the_way.map(|train| Breach { rule, train: Some(train) }));
    }
}
