//! Names rows and columns after the input's numbers, or after the names of a typed formula.

use rustc_hash::FxHashSet;

use crate::cnf::{Formula, Variable};

pub(super) struct Labels<'a> {
    formula: &'a Formula,
    /// Whether typed names need a prefix, because one could be taken for a name of ours.
    prefixed: bool,
    text: String,
}

impl<'a> Labels<'a> {
    /// `reserved` holds the construction's campaign names other than those of clauses and variables.
    pub(super) fn new(formula: &'a Formula, reserved: &[&str]) -> Self {
        let names: FxHashSet<&str> = formula.names().iter().map(String::as_str).collect();
        let number_after =
            |name: &str, letter| name.strip_prefix(letter).and_then(|digits| digits.parse::<usize>().ok());
        let prefixed = names.iter().any(|name| {
            reserved.contains(name)
                || number_after(name, 'C').is_some()
                || number_after(name, 'x').is_some_and(|number| number > names.len())
        });
        Self { formula, prefixed, text: String::new() }
    }

    pub(super) fn numbered(&mut self, letter: char, number: u32, primes: usize) -> &str {
        self.text.clear();
        self.text.push(letter);
        self.text.push_str(itoa::Buffer::new().format(number));
        self.text.extend(std::iter::repeat_n('\'', primes));
        &self.text
    }

    pub(super) fn variable_campaign(&mut self, variable: Variable) -> &str {
        let Some(name) = self.formula.name(variable) else {
            return self.numbered('x', variable.number(), 0);
        };
        self.text = if self.prefixed { format!("x[{name}]") } else { name.to_owned() };
        &self.text
    }

    pub(super) fn literal_customer(&mut self, variable: Variable, positive: bool) -> &str {
        let primes = usize::from(!positive);
        let Some(name) = self.formula.name(variable) else {
            return self.numbered('u', variable.number(), primes);
        };
        self.text = format!("u[{name}]{}", "'".repeat(primes));
        &self.text
    }
}
