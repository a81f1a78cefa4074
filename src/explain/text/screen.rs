//! The room and the colours that a lesson in text has.

use crate::text::Palette;

/// Where the text is shown.
#[derive(Clone, Copy)]
pub(crate) struct Screen {
    /// No line is wider.
    pub(crate) width: usize,
    /// A taller table folds its slack rows.
    pub(crate) height: Option<usize>,
    pub(crate) palette: Palette,
    /// The only step to show.
    pub(crate) step: Option<usize>,
}

impl Screen {
    pub(in crate::explain) fn plain(width: usize) -> Self {
        Self { width, height: None, palette: Palette::PLAIN, step: None }
    }
}
