//! The terminal: nothing is wider than the screen, and a wide table is cut into bands of columns.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::View;
use super::narrative::{self, Exhibit};

pub(super) fn render(view: &View, width: usize) -> String {
    let wrap = |text: &str| textwrap::fill(text, width);
    let mut blocks = vec![wrap(&format!("3-SAT to MCAP: {}", view.title))];
    for (step, number) in view.steps.iter().zip(1..) {
        let heading = if view.summarised { step.title.to_owned() } else { format!("{number}. {}", step.title) };
        blocks.push(format!("{heading}\n{}", "-".repeat(heading.len())));
        blocks.extend(step.paragraphs.iter().map(|paragraph| wrap(paragraph)));
        match step.exhibit {
            Some(Exhibit::Formula) => {
                let clauses = view
                    .clauses
                    .iter()
                    .zip(view.clause_texts())
                    .map(|(clause, text)| format!("  {} = {text}", view.columns[clause.column].name));
                blocks.push(clauses.map(|line| wrap(&line)).join("\n"));
            }
            Some(Exhibit::Table) if !view.columns.is_empty() => {
                blocks.extend(table(view, width).iter().map(|block| block.lines().map(&wrap).join("\n")));
            }
            Some(Exhibit::Sum) => blocks.push(sum(view, width).lines().map(&wrap).join("\n")),
            _ => {}
        }
    }
    blocks.iter().filter(|block| !block.is_empty()).join("\n\n") + "\n"
}

fn widest(cells: &[String]) -> usize {
    cells.iter().map(|cell| cell.width()).max().unwrap_or(0)
}

/// Lines from columns of cells. The first `labels` columns are aligned left and the others right.
fn align(columns: &[&Vec<String>], labels: usize) -> String {
    let line = |row: usize| {
        let mut cells = columns.iter().enumerate().map(|(index, column)| {
            let padding = " ".repeat(widest(column) - column[row].width());
            if index < labels { format!("{}{padding} ", column[row]) } else { padding + column[row].as_str() }
        });
        cells.join(" ").trim_end().to_owned()
    };
    (0..columns.first().map_or(0, |column| column.len())).map(line).join("\n")
}

fn table(view: &View, width: usize) -> Vec<String> {
    let (rows, footer) = (0..view.rows.len(), view.footer());
    let blank = |answer: String| if view.exercise { "___".to_owned() } else { answer };
    let names = [String::new()]
        .into_iter()
        .chain(view.rows.iter().map(|row| row.name.clone()))
        .chain(footer.iter().map(|(label, _)| (*label).into()))
        .collect_vec();
    let responses = ["r = 1 at".into()]
        .into_iter()
        .chain(rows.clone().map(|row| blank(view.response(row))))
        .chain(footer.iter().map(|_| String::new()))
        .collect_vec();
    let columns = |powers: bool| {
        let column = |index: usize| {
            let cells = rows.clone().map(|row| match blank(view.cell(row, index, powers)) {
                cell if view.is_chosen(row, index) => format!("[{cell}]"),
                cell if cell == "0" => ". ".into(),
                cell => cell + " ",
            });
            let below = footer.iter().map(|(_, numbers)| blank(numbers[index].clone()) + " ");
            [format!("{} ", view.columns[index].name)].into_iter().chain(cells).chain(below).collect_vec()
        };
        (0..view.columns.len()).map(column).collect_vec()
    };
    let room = width.saturating_sub(widest(&names) + widest(&responses) + 3);
    let fits = |columns: &Vec<Vec<String>>| columns.iter().map(|column| widest(column) + 1).sum::<usize>() <= room;
    let columns = Some(columns(false)).filter(fits).unwrap_or_else(|| columns(true));

    let mut bands: Vec<Vec<usize>> = Vec::new();
    for index in 0..columns.len() {
        match bands.last_mut() {
            Some(band)
                if band.iter().chain([&index]).map(|&column| widest(&columns[column]) + 1).sum::<usize>() <= room =>
            {
                band.push(index);
            }
            _ => bands.push(vec![index]),
        }
    }
    let mut blocks = Vec::new();
    for band in &bands {
        let lines =
            align(&[&names, &responses].into_iter().chain(band.iter().map(|&index| &columns[index])).collect_vec(), 2);
        let is_idle = |row: usize| {
            band.iter().all(|column| !view.rows[row].likes.contains(column) && !view.is_chosen(row, *column))
        };
        let skipped = |line: usize| {
            bands.len() > 1 && !view.exercise && rows.contains(&line.wrapping_sub(1)) && is_idle(line - 1)
        };
        blocks.push(lines.lines().enumerate().filter(|&(line, _)| !skipped(line)).map(|(_, line)| line).join("\n"));
    }
    let left_out = if bands.len() > 1 { " Each band leaves out its rows of zeros." } else { "" };
    blocks.push(if view.exercise {
        view.totals().join("\n")
    } else {
        format!("A dot is 0. Brackets mark the assignment of the next step.{left_out}")
    });
    blocks
}

fn sum(view: &View, width: usize) -> String {
    let Some(answer) = view.answer.as_ref().filter(|_| !view.columns.is_empty()) else {
        return String::new();
    };
    let summands = narrative::summands(view);
    let column = |field: fn(&narrative::Summand) -> &String, below: [&str; 2]| {
        summands.iter().map(field).cloned().chain(below.map(String::from)).collect_vec()
    };
    let campaigns = column(|summand| &summand.campaign, ["F", "t"]);
    let customers = column(|summand| &summand.customers, ["", ""]);
    let products = column(|summand| &summand.product, ["", ""]);
    let values = column(|summand| &summand.value, [&answer.attempt.fitness, &view.target]);
    // The customers go first if the screen is narrow, and then the products.
    let layouts = [
        vec![&campaigns, &customers, &products, &values],
        vec![&campaigns, &products, &values],
        vec![&campaigns, &values],
    ];
    let mut texts = layouts.iter().map(|columns| align(columns, columns.len() - 1));
    texts.find(|text| text.lines().all(|line| line.width() <= width)).unwrap_or_else(|| {
        summands
            .iter()
            .map(|summand| format!("{}: {}", summand.campaign, summand.product))
            .chain(view.totals())
            .join("\n")
    })
}
