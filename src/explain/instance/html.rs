//! An instance as one page without a script. Each finding links to its place in the table.

use minijinja::context;
use minijinja::value::Serde;

use super::drawing::Drawing;
use crate::explain::html::{THEME, fill};

pub(super) fn render(drawing: &Drawing) -> String {
    let style = [THEME, include_str!("../page/instance.css")].concat();
    fill(include_str!("../page/instance.html"), context! { drawing => Serde(drawing), style })
}
