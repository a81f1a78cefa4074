//! The kinds of file that the commands write, and the names that promise another kind.

use itertools::Itertools;

/// Extensions that promise a format which no command writes.
const FOREIGN: &str = "7z bmp bz2 db doc docx eps feather gif gz h5 ipynb jpeg jpg lzma mat mps npy npz ods odt parquet \
    pdf pickle pkl png ppt pptx ps rds rtf sav smt2 sqlite tar tif tiff toml tsv wcnf webp xls xlsm xlsx xml xz yaml yml \
    zip zst";

#[derive(Clone, Copy, PartialEq, Eq, strum::VariantArray)]
pub(in crate::cli) enum FileKind {
    Text,
    Json,
    Csv,
    Dimacs,
    Opb,
    Lp,
    Html,
    Svg,
    Latex,
    Markdown,
    Dot,
}

impl FileKind {
    /// What it is called, and its extensions, the usual one first.
    fn names(self) -> (&'static str, &'static [&'static str]) {
        match self {
            // Plain text is Markdown too.
            Self::Text => ("plain text", &["txt", "md"]),
            Self::Json => ("JSON", &["json", "jsonl", "ndjson"]),
            Self::Csv => ("CSV", &["csv"]),
            Self::Dimacs => ("DIMACS", &["cnf", "dimacs"]),
            Self::Opb => ("OPB", &["opb"]),
            Self::Lp => ("LP", &["lp"]),
            Self::Html => ("HTML", &["html", "htm"]),
            Self::Svg => ("SVG", &["svg"]),
            Self::Latex => ("LaTeX", &["tex"]),
            Self::Markdown => ("Markdown", &["md"]),
            Self::Dot => ("DOT", &["dot", "gv"]),
        }
    }

    /// Whether a file of this kind is not what the extension promises. Any kind of ours may be called `.txt`.
    pub(super) fn belies(self, extension: &str) -> bool {
        let is_of = |kind: &Self| kind.names().1.contains(&extension);
        let is_ours = <Self as strum::VariantArray>::VARIANTS.iter().any(is_of);
        extension != "txt" && !is_of(&self) && (is_ours || FOREIGN.split(' ').contains(&extension))
    }

    pub(super) fn name(self) -> &'static str {
        self.names().0
    }

    pub(super) fn extension(self) -> &'static str {
        self.names().1[0]
    }
}
