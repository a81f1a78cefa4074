//! Meets the lower bounds that a relaxed core left out, with recommendations that cost nothing.

use crate::mcap::{Assignment, Customer, Decimal};
use crate::solve::budget::Budget;
use crate::solve::outcome::Limit;
use crate::solve::problem::Problem;

/// The assignment with every short campaign filled up and no customer's value lowered, if a greedy search finds that.
pub(super) fn pad(
    problem: &Problem,
    assignment: &Assignment,
    budget: &mut Budget,
) -> Result<Option<Assignment>, Limit> {
    let instance = problem.instance;
    let worth = |customer, campaign| instance.weight(campaign).times(instance.preference(customer, campaign));
    let counts = assignment.counts(instance.campaign_count());
    let size_and_worth = |customer| {
        let row = assignment.campaigns(customer);
        (row.len(), row.iter().map(|&campaign| worth(customer, campaign)).sum())
    };
    // By customer, once it is asked.
    let mut rows: Vec<Option<(usize, Decimal)>> = vec![None; instance.customer_count()];
    let mut added = Vec::new();
    // Whoever took the last cell for nothing will mostly take the next.
    let mut next = 0;
    for campaign in instance.campaigns() {
        let mut missing = instance.min(campaign).saturating_sub(counts[campaign.index()]);
        for customer in (next..instance.customer_count()).chain(0..next).map(Customer::from_index) {
            if missing == 0 {
                break;
            }
            budget.spend(8 * problem.exact_work)?;
            let (size, total) = rows[customer.index()].get_or_insert_with(|| size_and_worth(customer));
            let (response, longer) = (instance.response(customer), total.plus(&worth(customer, campaign)));
            if !assignment.contains(customer, campaign)
                && longer.times(response.at(*size + 1)) >= total.times(response.at(*size))
            {
                (*size, *total, missing, next) = (*size + 1, longer, missing - 1, customer.index());
                added.push((customer, campaign));
            }
        }
        if missing > 0 {
            return Ok(None);
        }
    }
    Ok(Some(Assignment::new(assignment.cells().chain(added))))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mcap::{Campaign, check};
    use crate::solve::examples::{instance, number};

    #[test]
    fn padding_goes_only_where_the_rate_holds() {
        let first = |index| (Customer::from_index(index), Campaign::from_index(0));
        let padded = |rates: &[&str], minimum| {
            let instance = instance(&[(0, 3), (minimum, 3)], &[&["4", "0"], &["4", "0"], &["0", "0"]], rates);
            let padded = pad(&Problem::new(&instance), &Assignment::new([first(0), first(1)]), &mut Budget::default());
            padded.unwrap().map(|padded| check(&instance, &padded)).map(|found| (found.is_valid(), found.fitness))
        };
        assert_eq!(padded(&["1", "0.5"], 1), Some((true, number("8"))));
        assert_eq!(padded(&["1", "0.5"], 2), None);
        assert_eq!(padded(&["1", "1"], 2), Some((true, number("8"))));
    }
}
