//! The view model: a reduced formula, its answer and its story, with no markup in it.
//!
//! Rows, columns and numbers are read off the instance, so a variant shows as it really is.

use itertools::Itertools;
use serde::Serialize;

use super::attempt::{self, Answer};
use super::narrative::{self, Step};
use crate::cnf::{Changes, Formula};
use crate::mcap::{Customer, Decimal, Sum};
use crate::reduction::{Layout, Reduction, Variant};
use crate::solve::Deadline;
use crate::text::printable;

/// Beyond this, no screen or page shows the table legibly.
pub(super) const MAX_CAMPAIGNS: usize = 64;

pub(crate) struct Request<'a> {
    pub(crate) title: &'a str,
    pub(crate) formula: &'a Formula,
    pub(crate) variant: Variant,
    /// Leave the answers blank.
    pub(crate) exercise: bool,
    pub(crate) deadline: Deadline,
}

#[derive(Default, Serialize)]
pub(crate) struct View {
    pub(super) title: String,
    pub(super) exercise: bool,
    /// Whether the formula is too big to show, so that there is only a summary among the steps.
    pub(crate) summarised: bool,
    /// What the normal form changed, if anything.
    #[serde(skip)]
    pub(super) changes: Option<String>,
    pub(super) variables: Vec<VariableView>,
    pub(super) clauses: Vec<ClauseView>,
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Row>,
    #[serde(skip)]
    pub(super) target: String,
    /// What t falls short of the value of full campaigns. The page computes t from it, so an exercise need not hold t.
    discount: String,
    /// There is none in an exercise.
    pub(super) answer: Option<Answer>,
    #[serde(skip)]
    pub(super) steps: Vec<Step>,
}

#[derive(Serialize)]
pub(super) struct VariableView {
    pub(super) name: String,
    pub(super) column: usize,
    /// The customers for true and for false.
    pub(super) rows: [usize; 2],
}

#[derive(Serialize)]
pub(super) struct ClauseView {
    pub(super) column: usize,
    pub(super) literals: Vec<LiteralView>,
    pub(super) slack_rows: Vec<usize>,
}

#[derive(Serialize)]
pub(super) struct LiteralView {
    pub(super) text: String,
    pub(super) variable: usize,
    pub(super) positive: bool,
}

#[derive(Serialize)]
pub(super) struct Column {
    pub(super) name: String,
    pub(super) min: u64,
    pub(super) max: u64,
    /// Each preference in the column is 0, or ten to this power.
    pub(super) exponent: usize,
}

#[derive(Serialize)]
pub(super) struct Row {
    pub(super) name: String,
    /// The literal that the customer stands for, or nothing for a slack customer.
    pub(super) literal: String,
    /// The columns of its positive preferences.
    pub(super) likes: Vec<usize>,
    /// The only row size at which it responds. Without one, it always responds.
    pub(super) alpha: Option<usize>,
}

impl View {
    pub(crate) fn new(request: &Request) -> Self {
        let reduction = Reduction::with_variant(request.formula, request.variant);
        let changes = Some(reduction.normal_form().changes()).filter(|changes| *changes != Changes::default());
        let mut view = Self {
            title: printable(request.title),
            exercise: request.exercise,
            changes: changes.map(|changes| changes.to_string()),
            ..Self::default()
        };
        if reduction.instance().campaign_count() > MAX_CAMPAIGNS {
            view.summarised = true;
            view.steps = narrative::summary(request, &reduction, &view);
            return view;
        }
        view.add_instance(&reduction);
        view.add_formula(request.formula, &reduction);
        view.answer = (!request.exercise).then(|| attempt::answer(request, &reduction));
        view.steps = narrative::steps(&view, request.variant);
        view
    }

    fn add_instance(&mut self, reduction: &Reduction) {
        let instance = reduction.instance();
        let mut exponents = vec![0; instance.campaign_count()];
        for customer in instance.customers() {
            let cells = instance.preferences(customer);
            cells.iter().for_each(|cell| exponents[cell.campaign.index()] = cell.value.exponent() as usize);
            let paying =
                (1..=instance.campaign_count() + 1).filter(|&size| !instance.response(customer).at(size).is_zero());
            self.rows.push(Row {
                name: printable(instance.customer_name(customer)),
                literal: String::new(),
                likes: cells.iter().map(|cell| cell.campaign.index()).collect(),
                alpha: paying.exactly_one().ok(),
            });
        }
        for (campaign, exponent) in instance.campaigns().zip(exponents) {
            let name = printable(instance.campaign_name(campaign));
            self.columns.push(Column { name, min: instance.min(campaign), max: instance.max(campaign), exponent });
        }
        let target = instance.target().cloned().unwrap_or_default();
        let full = Sum::of(self.columns.iter().map(|column| Decimal::new(column.max, column.exponent as i32)));
        (self.target, self.discount) = (target.to_string(), full.minus(&target).unwrap_or_default().to_string());
    }

    fn add_formula(&mut self, formula: &Formula, reduction: &Reduction) {
        let layout = reduction.layout();
        for (variable, &original) in layout.variables().zip(reduction.normal_form().variables()) {
            let column = layout.variable_campaign(variable).index();
            let name = formula.name(original).map_or_else(|| self.columns[column].name.clone(), printable);
            let rows = [true, false].map(|value| Layout::literal_customer(variable.literal(value)).index());
            (self.rows[rows[0]].literal, self.rows[rows[1]].literal) = (name.clone(), format!("¬{name}"));
            self.variables.push(VariableView { name, column, rows });
        }
        for (position, clause) in reduction.normal_form().clauses().iter().enumerate() {
            let literals = clause.iter().map(|&literal| LiteralView {
                text: self.rows[Layout::literal_customer(literal).index()].literal.clone(),
                variable: literal.variable().index(),
                positive: literal.is_positive(),
            });
            let slack_rows = layout.slack_customers_of(position).map(Customer::index).collect();
            self.clauses.push(ClauseView {
                column: Layout::clause_campaign(position).index(),
                literals: literals.collect(),
                slack_rows,
            });
        }
    }

    /// Whether the time ran out before both solvers had decided.
    pub(crate) fn is_undecided(&self) -> bool {
        self.answer.as_ref().is_some_and(|answer| answer.satisfiable.is_none() || answer.reachable.is_none())
    }

    /// `(x1 ∨ ¬x2)`, for each clause.
    pub(super) fn clause_texts(&self) -> impl Iterator<Item = String> {
        self.clauses
            .iter()
            .map(|clause| format!("({})", clause.literals.iter().map(|literal| &literal.text).join(" ∨ ")))
    }

    /// Whether the assignment on show has this cell.
    pub(super) fn is_chosen(&self, row: usize, column: usize) -> bool {
        self.answer.as_ref().is_some_and(|answer| answer.attempt.rows[row].contains(&column))
    }

    /// The matrix's cell in digits, or as a power if `powers` is set. It is blank in an exercise.
    pub(super) fn cell(&self, row: usize, column: usize, powers: bool) -> String {
        let column_view = &self.columns[column];
        self.unless_exercise(match self.rows[row].likes.contains(&column) {
            true if powers => column_view.power(),
            true => column_view.worth(),
            false => "0".into(),
        })
    }

    /// Whether the preferences are too long to write out.
    pub(super) fn needs_powers(&self) -> bool {
        self.columns.iter().any(|column| column.exponent > 7)
    }

    pub(super) fn response(&self, row: usize) -> String {
        self.unless_exercise(self.rows[row].alpha.map_or("any h".into(), |alpha| format!("h = {alpha}")))
    }

    /// The rows under the matrix: a label and a number for each column.
    pub(super) fn footer(&self) -> Vec<(&'static str, Vec<String>)> {
        let line = |number: fn(&Column) -> u64| {
            self.columns.iter().map(|column| self.unless_exercise(number(column).to_string())).collect()
        };
        let counts =
            self.answer.iter().map(|answer| ("count", answer.attempt.counts.iter().map(ToString::to_string).collect()));
        [("min", line(|column| column.min)), ("max", line(|column| column.max))].into_iter().chain(counts).collect()
    }

    /// t, and what the assignment on show makes of it.
    pub(super) fn totals(&self) -> Vec<String> {
        let target = format!("t = {}", if self.exercise { "____________" } else { &self.target });
        std::iter::once(target)
            .chain(self.answer.iter().map(|answer| format!("F = {}", answer.attempt.fitness)))
            .collect()
    }

    fn unless_exercise(&self, answer: String) -> String {
        if self.exercise { String::new() } else { answer }
    }
}

impl Column {
    pub(super) fn worth(&self) -> String {
        format!("1{}", "0".repeat(self.exponent))
    }

    /// The worth as `1`, `10`, `10²`, ...
    pub(super) fn power(&self) -> String {
        if self.exponent < 2 {
            return self.worth();
        }
        let raised =
            self.exponent.to_string().bytes().map(|digit| SUPERSCRIPTS[usize::from(digit - b'0')]).collect::<String>();
        format!("10{raised}")
    }
}

pub(super) const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
