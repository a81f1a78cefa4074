//! Colour in a report, for a terminal that shows it.

use anstyle::{AnsiColor, Style};

#[derive(Clone, Copy)]
pub(crate) enum Tone {
    Good,
    Bad,
    Doubtful,
    /// An assigned cell.
    Chosen,
    Strong,
}

#[derive(Clone, Copy)]
pub(crate) struct Palette {
    pub(crate) has_colour: bool,
}

impl Palette {
    pub(crate) const PLAIN: Self = Self { has_colour: false };

    pub(crate) fn paint(self, tone: Tone, text: impl std::fmt::Display) -> String {
        let colour = match tone {
            Tone::Good => Some(AnsiColor::Green),
            Tone::Bad => Some(AnsiColor::Red),
            Tone::Doubtful => Some(AnsiColor::Yellow),
            Tone::Chosen => Some(AnsiColor::Cyan),
            Tone::Strong => None,
        };
        let style = if self.has_colour { Style::new().bold().fg_color(colour.map(Into::into)) } else { Style::new() };
        format!("{style}{text}{style:#}")
    }
}
