//! Our own versions of the heuristics that section 3.3 cites.
//!
//! They search with floats. What they find is then rated exactly, and any bound comes from an exact pass.

mod greedy;
mod market;
mod plan;
mod population;
mod prices;
mod table;
mod trade;

use super::priced::scaled::Scaled;
use super::priced::survey::Survey;
use super::standing::{Ending, Standing};
use super::{Deadline, Limit, Method, Options};
use crate::mcap::Instance;
pub(super) use market::Quote;
use plan::Plan;
use table::Table;

/// Prices in floats, as multiples of `10^unit`.
pub(super) struct Guess {
    /// The best first.
    pub(super) quotes: Vec<Quote>,
    pub(super) unit: i32,
}

pub(super) fn run(instance: &Instance, options: &Options, standing: &mut Standing, deadline: Deadline) -> Ending {
    let table = Table::new(instance, standing.ceiling, deadline)?;
    // Half the time is kept for turning prices into an assignment.
    let searching = deadline.halved();
    let quotes = match options.method {
        Method::Genetic => vec![Quote::sharp(population::genetic(&table, options.seed, searching))],
        Method::Swarm => vec![Quote::sharp(population::swarm(&table, options.seed, searching))],
        Method::Lagrange => prices::optimise(&table, searching),
        _ => Vec::new(),
    };
    let finished = searching.check();
    let mut finish = |mut plan: Plan| {
        plan.meet_bounds(deadline);
        if options.method != Method::Greedy {
            plan.improve(deadline);
        }
        standing.offer_unrated(plan.assignment());
    };
    if quotes.is_empty() {
        finish(greedy::construct(&table, deadline));
    }
    for quote in &quotes {
        finish(Plan::at_prices(&table, quote, deadline)?);
    }
    if !quotes.is_empty()
        && let Ok(scaled) = Scaled::new(instance, standing.ceiling)
    {
        let survey = Survey::new(&scaled, scaled.exact_prices(&Guess { quotes, unit: table.unit }), deadline)?;
        standing.lower_bound_to(scaled.to_decimal(&survey.bound));
    }
    finished?;
    deadline.check()?;
    Ok(format!("{}: a heuristic, which finds good assignments but cannot rule out better ones", options.method))
}

/// The exact search's source of first prices, and of assignments while its own tree has none.
pub(super) struct Guide<'a>(Table<'a>);

impl<'a> Guide<'a> {
    pub(super) fn new(instance: &'a Instance, standing: &Standing, deadline: Deadline) -> Result<Self, Limit> {
        Table::new(instance, standing.ceiling, deadline).map(Self)
    }

    pub(super) fn guess(&self, deadline: Deadline) -> Guess {
        Guess { quotes: prices::optimise(&self.0, deadline), unit: self.0.unit }
    }

    /// Offers the repaired assignment that the prices suggest.
    pub(super) fn suggest(&self, quote: &Quote, standing: &mut Standing, deadline: Deadline) -> Result<(), Limit> {
        let mut plan = Plan::at_prices(&self.0, quote, deadline)?;
        plan.meet_bounds(deadline);
        standing.offer_unrated(plan.assignment());
        Ok(())
    }
}
