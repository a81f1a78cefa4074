//! One step of a lesson.

use serde::Serialize;

#[derive(Clone, Debug, Default, Serialize)]
pub(in crate::explain) struct Step {
    pub(in crate::explain) number: usize,
    pub(in crate::explain) title: &'static str,
    pub(in crate::explain) paragraphs: Vec<String>,
    pub(in crate::explain) claims: Vec<Claim>,
    /// The rule that an exercise page gives on request.
    pub(in crate::explain) hint: Option<String>,
    /// A worked example. The page has a live one in its place.
    #[serde(skip)]
    pub(in crate::explain) example: Vec<String>,
    /// What a format without a live table shows after the words.
    #[serde(skip)]
    pub(in crate::explain) exhibit: Option<Exhibit>,
}

/// A line of a definition or a proof, which the page sets apart.
#[derive(Clone, Debug, Serialize)]
pub(in crate::explain) struct Claim {
    pub(in crate::explain) label: &'static str,
    pub(in crate::explain) text: String,
    /// Whether a broken variant makes it false.
    pub(in crate::explain) fails: bool,
    /// If the text is a question, what the page gives on request.
    pub(super) answer: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::explain) enum Exhibit {
    Formula,
    Table,
    Sum,
    /// Every valuation of a small unsatisfiable formula.
    Shortages,
}

impl Step {
    pub(in crate::explain) fn new(number: usize, title: &'static str, paragraphs: Vec<String>) -> Self {
        Self { number, title, paragraphs, ..Self::default() }
    }

    /// The step with its claims and its example as further paragraphs, for every format but the lesson page.
    pub(in crate::explain) fn in_paragraphs(&self) -> Self {
        let mut paragraphs = self.paragraphs.clone();
        paragraphs.extend(self.claims.iter().map(|claim| format!("{}: {}", claim.label, claim.text)));
        paragraphs.extend_from_slice(&self.example);
        Self { exhibit: self.exhibit, ..Self::new(self.number, self.title, paragraphs) }
    }
}

impl Claim {
    pub(super) fn new(label: &'static str, text: impl Into<String>) -> Self {
        Self { label, text: text.into(), fails: false, answer: None }
    }
}
