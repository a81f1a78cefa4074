//! The construction of ⟨w, P, r, b*, b_*, t⟩, to be read beside the proof of Theorem 1.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Layout;
use super::variant::Recipe;
use crate::cnf::{Formula, NormalForm, Variable};
use crate::mcap::{Campaign, Decimal, Instance, InstanceBuilder, Response, Sum};

const VALID: &str = "the construction gives valid bounds and names each campaign once in a row";

pub(super) fn construct(input: &Formula, formula: &NormalForm, layout: &Layout, recipe: &Recipe) -> Instance {
    let mut builder = InstanceBuilder::new();
    let mut labels = Labels::new(input);
    // Every positive preference for the j-th campaign is 10^(j − 1).
    let digit = |campaign: Campaign| Decimal::new(1, if recipe.powers_of_ten { campaign.index() as i32 } else { 0 });

    // w = 1, b* = b_* = (4 ... 4 1 ... 1), and t is b* read as the digits of a number.
    let mut target = Sum::default();
    let mut add_campaign = |name: &str, places: u64| {
        let min = if recipe.lower_bounds { places } else { 0 };
        let campaign = builder.add_campaign(name, Decimal::ONE, min, places).expect(VALID);
        target.add(&digit(campaign).times(&places.into()));
    };
    for &number in formula.clause_numbers() {
        add_campaign(labels.numbered('C', number, 0), recipe.clause_places);
    }
    for &variable in formula.variables() {
        add_campaign(labels.variable_campaign(variable), 1);
    }

    // A customer responds only when it gets exactly as many campaigns as it has positive preferences.
    let mut responses = FxHashMap::default();
    let mut add_customer = |name: &str, campaigns: &[Campaign]| {
        let alpha = campaigns.len();
        let response = *responses.entry(alpha).or_insert_with(|| {
            let response = if recipe.suppression { Response::indicator(alpha) } else { Response::unsuppressed() };
            builder.add_response(None, response)
        });
        let preferences = campaigns.iter().map(|&campaign| (campaign, digit(campaign)));
        builder.add_customer(name, preferences, response).expect(VALID);
    };
    let mut campaigns = Vec::new();
    for (variable, &original) in layout.variables().zip(formula.variables()) {
        for positive in [true, false] {
            campaigns.clear();
            campaigns.extend(layout.campaigns_of(variable.literal(positive != recipe.swapped_literals)));
            add_customer(labels.literal_customer(original, positive), &campaigns);
        }
    }
    for (position, &number) in formula.clause_numbers().iter().enumerate() {
        for primes in 0..recipe.slack_customers {
            add_customer(labels.numbered('s', number, primes), &[Layout::clause_campaign(position)]);
        }
    }

    let mut instance = builder.finish_unchecked();
    instance.set_target(Some(target.total().minus(&recipe.target_discount.into()).unwrap_or_default()));
    instance
}

/// Names rows and columns after the input's numbers, or after the names of a typed formula.
struct Labels<'a> {
    formula: &'a Formula,
    /// Whether typed names need a prefix, because one could be taken for a name of ours.
    prefixed: bool,
    text: String,
}

impl<'a> Labels<'a> {
    fn new(formula: &'a Formula) -> Self {
        let names: FxHashSet<&str> = formula.names().iter().map(String::as_str).collect();
        let number_after =
            |name: &str, letter| name.strip_prefix(letter).and_then(|digits| digits.parse::<usize>().ok());
        let prefixed = names.iter().any(|name| {
            number_after(name, 'C').is_some() || number_after(name, 'x').is_some_and(|number| number > names.len())
        });
        Self { formula, prefixed, text: String::new() }
    }

    fn numbered(&mut self, letter: char, number: u32, primes: usize) -> &str {
        self.text.clear();
        self.text.push(letter);
        self.text.push_str(itoa::Buffer::new().format(number));
        self.text.extend(std::iter::repeat_n('\'', primes));
        &self.text
    }

    fn variable_campaign(&mut self, variable: Variable) -> &str {
        let Some(name) = self.formula.name(variable) else {
            return self.numbered('x', variable.number(), 0);
        };
        self.text = if self.prefixed { format!("x[{name}]") } else { name.to_owned() };
        &self.text
    }

    fn literal_customer(&mut self, variable: Variable, positive: bool) -> &str {
        let primes = usize::from(!positive);
        let Some(name) = self.formula.name(variable) else {
            return self.numbered('u', variable.number(), primes);
        };
        self.text = format!("u[{name}]{}", "'".repeat(primes));
        &self.text
    }
}
