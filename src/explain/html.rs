//! One self-contained page. Its markup, styles and script are the files in `page/`.

use minijinja::value::Serde;
use minijinja::{Environment, Value, context};

use super::narrative::Step;
use super::view::View;

/// The colours and the type that all our pages share.
pub(super) const THEME: &str = include_str!("page/theme.css");
const TEXT_WIDTH: usize = 100;
/// In order; together they make one script.
const SCRIPTS: [&str; 7] = [
    include_str!("page/falling.js"),
    include_str!("page/fold.js"),
    include_str!("page/model.js"),
    include_str!("page/matrix.js"),
    include_str!("page/graph.js"),
    include_str!("page/panel.js"),
    include_str!("page/main.js"),
];

pub(super) fn render(view: &View, steps: &[Step]) -> String {
    // With `<` escaped, nothing in the data can end its script element.
    let data = serde_json::to_string(view)
        .expect("the view has only strings for keys")
        .replace('<', "\\u003c")
        .replace('>', "\\u003e");
    let context = context! {
        title => view.title.as_str(),
        steps => Serde(steps),
        summarised => view.summarised,
        exercise => view.exercise,
        falling => view.news.is_some(),
        text => super::text::render(view, steps, TEXT_WIDTH),
        style => [THEME, include_str!("page/page.css")].concat(),
        script => SCRIPTS.concat(),
        data,
    };
    fill(include_str!("page/page.html"), context)
}

pub(super) fn fill(template: &str, context: Value) -> String {
    // The name turns on HTML escaping for every value that the template does not mark as safe.
    Environment::new().render_named_str("page.html", template, context).expect("the template is valid") + "\n"
}
