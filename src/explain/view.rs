//! The view model: a reduced formula and its answer, with no markup in it.
//!
//! Rows, columns and numbers are read off the instance, so a variant shows as it really is.

use itertools::Itertools;
use serde::Serialize;

use super::attempt::Answer;
use crate::cnf::{Changes, Formula, NormalForm};
use crate::mcap::{Campaign, Customer, Decimal, Instance};
use crate::reduction::{AnyVariant, Flaw, Layout, Reduction, Variant};
use crate::text::printable;

/// Beyond this many variables and clauses together, no screen or page shows the table legibly.
pub(super) const MAX_SIZE: usize = 64;

#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct View {
    pub(super) title: String,
    #[serde(skip)]
    pub(super) variant: AnyVariant,
    #[serde(skip)]
    pub(super) flaw: Option<Flaw>,
    pub(super) exercise: bool,
    /// Whether the formula is too big to show, so that the view has no rows or columns.
    pub(super) summarised: bool,
    /// A sentence on what the normal form changed, if anything.
    pub(super) changes: Option<String>,
    pub(super) variables: Vec<VariableView>,
    pub(super) clauses: Vec<ClauseView>,
    /// For each clause.
    pub(super) slack_customers: usize,
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Row>,
    /// The column of `news`, which only the falling construction has.
    pub(super) news: Option<usize>,
    /// r(1) and r(2) of the first customer, which under the falling construction are everyone's.
    rates: Option<[String; 2]>,
    /// What stands above the rows' responses.
    pub(super) response_heading: &'static str,
    #[serde(skip)]
    pub(super) target: String,
    /// What t falls short of the preferences of all places. The page computes t from it, so an exercise need not hold t.
    pub(super) discount: String,
    /// There is none in an exercise.
    pub(super) answer: Option<Answer>,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct VariableView {
    pub(super) name: String,
    pub(super) column: usize,
    /// The customers for true and for false.
    pub(super) rows: [usize; 2],
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct ClauseView {
    pub(super) column: usize,
    pub(super) literals: Vec<LiteralView>,
    pub(super) slack_rows: Vec<usize>,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct LiteralView {
    pub(super) text: String,
    pub(super) variable: usize,
    pub(super) positive: bool,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct Column {
    pub(super) name: String,
    pub(super) min: u64,
    pub(super) max: u64,
    /// Each preference in the column is 0, or this base to the power of the exponent.
    pub(super) base: u64,
    pub(super) exponent: usize,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct Row {
    pub(super) name: String,
    /// The literal that the customer stands for, or nothing for a slack customer.
    pub(super) literal: String,
    /// The columns of its positive preferences.
    pub(super) likes: Vec<usize>,
    /// The only row size at which it responds. Without one, it always responds.
    pub(super) alpha: Option<usize>,
    /// Its response function in a few words.
    response: String,
}

impl View {
    /// The view with no answer yet.
    pub(super) fn new(
        title: &str,
        formula: &Formula,
        reduction: &Reduction,
        variant: AnyVariant,
        exercise: bool,
    ) -> Self {
        let normal_form = reduction.normal_form();
        let layout = reduction.layout().expect("every variant has a layout");
        let falling = variant == Variant::Falling;
        let mut view = Self {
            title: printable(title),
            variant,
            flaw: reduction.flaw(),
            exercise,
            summarised: normal_form.variables().len() + normal_form.clauses().len() > MAX_SIZE,
            changes: changes(normal_form),
            slack_customers: layout.slack_customers_of(0).count(),
            news: falling.then(|| layout.news_campaign().index()),
            response_heading: if falling { "r(h)" } else { "responds at" },
            ..Self::default()
        };
        if !view.summarised {
            view.add_instance(reduction.instance());
            view.add_formula(formula, normal_form, layout);
        }
        view
    }

    fn add_instance(&mut self, instance: &Instance) {
        let sizes = instance.campaign_count() + 1;
        self.rates =
            instance.customers().next().map(|first| [1, 2].map(|h| instance.response(first).at(h).to_string()));
        for customer in instance.customers() {
            let function = instance.response(customer);
            let alpha = (1..=sizes).filter(|&size| !function.at(size).is_zero()).exactly_one().ok();
            let response = match alpha {
                Some(alpha) => format!("h = {alpha}"),
                None if function.at(1) == function.at(2) => "any h".into(),
                None => format!("{}, then {}", function.at(1), function.at(2)),
            };
            self.rows.push(Row {
                name: printable(instance.customer_name(customer)),
                literal: String::new(),
                likes: instance
                    .campaigns()
                    .filter(|&campaign| !instance.preference(customer, campaign).is_zero())
                    .map(Campaign::index)
                    .collect(),
                alpha,
                response,
            });
        }
        for campaign in instance.campaigns() {
            // These cannot be read off the instance, since a campaign of an empty clause may have nobody who likes it.
            let (base, exponent) = match self.variant.numbers().base() {
                _ if self.news.is_some() => (2, 1),
                1 => (1, 0),
                base => (base.into(), campaign.index()),
            };
            let name = printable(instance.campaign_name(campaign));
            self.columns.push(Column {
                name,
                min: instance.min(campaign),
                max: instance.max(campaign),
                base,
                exponent,
            });
        }
        let target = instance.target().cloned().unwrap_or_default();
        let full: Decimal = self.columns.iter().map(|column| column.worth_of(column.max)).sum();
        (self.target, self.discount) = (target.to_string(), full.minus(&target).unwrap_or_default().to_string());
    }

    fn add_formula(&mut self, formula: &Formula, normal_form: &NormalForm, layout: &Layout) {
        for (variable, &original) in layout.variables().zip(normal_form.variables()) {
            let column = layout.variable_campaign(variable).index();
            let name = formula.name(original).map_or_else(|| self.columns[column].name.clone(), printable);
            let rows = [true, false].map(|value| Layout::literal_customer(variable.literal(value)).index());
            (self.rows[rows[0]].literal, self.rows[rows[1]].literal) = (name.clone(), format!("¬{name}"));
            self.variables.push(VariableView { name, column, rows });
        }
        for (position, clause) in normal_form.clauses().iter().enumerate() {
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

    /// Whether the column is the first of the clauses or of the variables, or is `news`.
    pub(super) fn starts_group(&self, column: usize) -> bool {
        column == 0 || column == self.clauses.len() || Some(column) == self.news
    }

    /// `(x1 ∨ ¬x2)`, for each clause.
    pub(super) fn clause_texts(&self) -> impl Iterator<Item = String> {
        self.clauses
            .iter()
            .map(|clause| format!("({})", clause.literals.iter().map(|literal| &literal.text).join(" ∨ ")))
    }

    /// `C1 = (x1 ∨ ¬x2)`, for each clause.
    pub(super) fn labelled_clauses(&self) -> impl Iterator<Item = String> {
        let names = self.clauses.iter().map(|clause| &self.columns[clause.column].name);
        names.zip(self.clause_texts()).map(|(name, text)| format!("{name} = {text}"))
    }

    /// Whether the assignment on show has this cell.
    pub(super) fn is_chosen(&self, row: usize, column: usize) -> bool {
        self.answer.as_ref().is_some_and(|answer| answer.attempt.rows[row].contains(&column))
    }

    /// Whether the assignment on show is invalid, and has too few or too many paying places in this column.
    pub(super) fn is_faulty(&self, column: usize) -> bool {
        let Some(Answer { attempt, .. }) = &self.answer else { return false };
        let places = self.columns[column].max as usize;
        !attempt.violations.is_empty() && (attempt.paying[column] < places || attempt.counts[column] > places)
    }

    /// A row for each variable and a column for each valuation, and under them the campaigns that stay short.
    pub(super) fn shortages(&self) -> Vec<Vec<String>> {
        let shortages = self.answer.as_ref().map_or(&[][..], |answer| &answer.shortages);
        let mut rows = self.variables.iter().map(|variable| vec![variable.name.clone()]).collect_vec();
        let mut short = vec!["short".to_owned()];
        for (values, column) in shortages {
            rows.iter_mut().zip(values).for_each(|(row, &value)| row.push(u8::from(value).to_string()));
            short.push(column.map_or("none".into(), |column| self.columns[column].name.clone()));
        }
        rows.push(short);
        rows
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
        self.columns.iter().any(|column| column.worth().len() > 8)
    }

    pub(super) fn response(&self, row: usize) -> String {
        self.unless_exercise(self.rows[row].response.clone())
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

pub(super) fn changes(normal_form: &NormalForm) -> Option<String> {
    let changes = normal_form.changes();
    if changes.is_skipped {
        return Some("The formula is taken as it is, without the normal form that the theorem assumes.".into());
    }
    (changes != Changes::default()).then(|| format!("To fit the theorem, the normal form {changes}."))
}

impl Column {
    /// What this many places earn if they all pay.
    pub(super) fn worth_of(&self, places: u64) -> Decimal {
        (0..self.exponent).fold(Decimal::from(places), |product, _| product.times(&self.base.into()))
    }

    pub(super) fn worth(&self) -> String {
        self.worth_of(1).to_string()
    }

    /// The worth as `1`, `10`, `10²`, ...
    pub(super) fn power(&self) -> String {
        if self.exponent < 2 {
            return self.worth();
        }
        let raised =
            self.exponent.to_string().bytes().map(|digit| SUPERSCRIPTS[usize::from(digit - b'0')]).collect::<String>();
        format!("{}{raised}", self.base)
    }
}

pub(super) const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
