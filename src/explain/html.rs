//! One self-contained page. Its markup, styles and script are the files in `page/`.

use minijinja::value::Serde;
use minijinja::{Environment, context};

use super::View;

const TEXT_WIDTH: usize = 100;
/// In order; together they make one script.
const SCRIPTS: [&str; 5] = [
    include_str!("page/model.js"),
    include_str!("page/matrix.js"),
    include_str!("page/graph.js"),
    include_str!("page/panel.js"),
    include_str!("page/main.js"),
];

pub(super) fn render(view: &View) -> String {
    // With `<` escaped, nothing in the data can end its script element.
    let data = serde_json::to_string(view)
        .expect("the view has only strings for keys")
        .replace('<', "\\u003c")
        .replace('>', "\\u003e");
    let context = context! {
        title => view.title.as_str(),
        steps => Serde(&view.steps),
        summarised => view.summarised,
        exercise => view.exercise,
        text => super::text::render(view, TEXT_WIDTH),
        style => include_str!("page/page.css"),
        script => SCRIPTS.concat(),
        data,
    };
    // The name turns on HTML escaping for every value that the template does not mark as safe.
    Environment::new()
        .render_named_str("page.html", include_str!("page/page.html"), context)
        .expect("the template is valid")
        + "\n"
}
