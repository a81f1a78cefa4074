//! The lesson as one self-contained page. Its markup, styles and script are the files in `page/`.

use minijinja::value::Serde;
use minijinja::{Environment, Value, context};
use serde::Serialize;

use super::narrative::Step;

/// The colours and the type that all our pages share.
pub(super) const THEME: &str = include_str!("page/theme.css");
pub(super) const TEXT_WIDTH: usize = 100;

/// The files of `page/` with these names, one after the other.
macro_rules! joined {
    ($($name:literal),*) => { concat!($(include_str!(concat!("page/", $name))),*) };
}

/// What stands beside the words of steps 1 to 6.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Board {
    Proof,
    Exercise,
    Curve,
    /// Nothing, since the formula is too big.
    Summary,
}

impl Board {
    fn style(self) -> String {
        let own = match self {
            Self::Proof => joined!("proof.css"),
            Self::Exercise => joined!("exercise.css"),
            Self::Curve => joined!("curve.css"),
            Self::Summary => return joined!("theme.css", "page.css").into(),
        };
        [joined!("theme.css", "page.css", "shop.css"), own].concat()
    }

    /// The files share one scope, and the last one starts the page.
    fn script(self) -> String {
        let own = match self {
            Self::Proof => joined!(
                "falling.js",
                "fold.js",
                "model.js",
                "matrix.js",
                "graph.js",
                "panel.js",
                "commentary.js",
                "legends.js",
                "main.js"
            ),
            Self::Exercise => joined!(
                "falling.js",
                "model.js",
                "cells.js",
                "worksheet.js",
                "answers.js",
                "marking.js",
                "judging.js",
                "exercise.js"
            ),
            Self::Curve => joined!("pair.js", "ring.js", "curve.js"),
            Self::Summary => return String::new(),
        };
        [joined!("dom.js", "address.js", "steps.js", "shop.js"), own].concat()
    }
}

#[derive(Serialize)]
pub(super) struct Page<'a> {
    pub(super) board: Board,
    pub(super) title: &'a str,
    pub(super) steps: &'a [Step],
    /// Whether the construction is our own, and not the paper's.
    pub(super) is_ours: bool,
    /// A formula to go on to, for a reader who has seen only a YES.
    pub(super) unsatisfiable: Option<&'a str>,
    /// The whole lesson, for a reader whose browser runs no script.
    pub(super) text: String,
}

impl Page<'_> {
    /// The page, with `data` for its script.
    pub(super) fn render(&self, data: &impl Serialize) -> String {
        // With `<` escaped, nothing in the data can end its script element.
        let data = serde_json::to_string(data)
            .expect("the data has only strings for keys")
            .replace('<', "\\u003c")
            .replace('>', "\\u003e");
        let context =
            context! { page => Serde(self), style => self.board.style(), script => self.board.script(), data };
        fill(include_str!("page/page.html"), context)
    }
}

pub(crate) fn fill(template: &str, context: Value) -> String {
    // The name turns on HTML escaping for every value that the template does not mark as safe.
    Environment::new().render_named_str("page.html", template, context).expect("the template is valid") + "\n"
}
