//! Shows the reduction of one formula. Every format draws from the same [`View`].

mod attempt;
mod dot;
mod html;
mod latex;
mod markdown;
mod narrative;
mod svg;
mod text;
mod view;

pub(crate) use view::{Request, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// The table and the proof, for the terminal
    Text,
    /// One offline page to step through and play with
    Html,
    /// The table as a picture for slides
    Svg,
    /// A handout for pdflatex
    #[value(alias = "tex")]
    Latex,
    /// The table and the proof in Markdown
    #[value(alias = "md")]
    Markdown,
    /// The graph of customers and campaigns, for Graphviz
    #[value(alias = "gv")]
    Dot,
}

impl View {
    /// Only text depends on `width`.
    pub(crate) fn render(&self, format: Format, width: usize) -> String {
        match format {
            Format::Text => text::render(self, width),
            Format::Html => html::render(self),
            Format::Svg => svg::render(self),
            Format::Latex => latex::render(self),
            Format::Markdown => markdown::render(self),
            Format::Dot => dot::render(self),
        }
    }
}
