//! The argument for a hard curve, in plain sentences with this curve's and this formula's numbers.

use itertools::Itertools;

use crate::cnf::{Formula, Literal, NormalForm, Valuation, Variable};
use crate::explain::narrative::{self, Closing, Step};
use crate::explain::view::changes;
use crate::mcap::Decimal;
use crate::reduction::{HardCurve, Reduction};
use crate::text::{count, printable};
use crate::verify::Report;

pub(super) struct Story<'a> {
    pub(super) formula: &'a Formula,
    pub(super) curve: &'a HardCurve,
    pub(super) reduction: &'a Reduction,
    /// There is none for a formula that is too big.
    pub(super) report: Option<&'a Report>,
    /// The valuation that the reader gave.
    pub(super) followed: Option<&'a Valuation>,
    /// The variable of the normal form whose ring is drawn, and its value there.
    pub(super) shown: Option<(Variable, bool)>,
}

impl Story<'_> {
    pub(super) fn steps(&self) -> Vec<Step> {
        vec![
            narrative::opening(),
            Step::new(1, "The curve", self.the_curve()),
            Step::new(2, "A pair for each occurrence", self.pairs()),
            Step::new(3, "The target", self.target()),
            Step::new(4, "One of each pair speaks", self.one_speaks()),
            Step::new(5, "A ring agrees", RINGS.map(String::from).into()),
            Step::new(6, "Clauses", CLAUSES.map(String::from).into()),
            self.closing(),
        ]
    }

    fn occurrences(&self) -> usize {
        self.reduction.normal_form().clauses().items().len()
    }

    fn the_curve(&self) -> Vec<String> {
        let curve = self.curve.curve();
        let up_to_d = curve.points().into_iter().filter(|point| point.h <= self.curve.d);
        let earnings = up_to_d.map(|point| format!("{} at h = {}", point.earnings, point.h));
        let opening = format!(
            "All customers share the response function \"{curve}\". One who gets h campaigns and likes them equally earns in proportion to h·r(h), which is {}.",
            earnings.format(", ")
        );
        vec![opening, curve.reason()]
    }

    fn pairs(&self) -> Vec<String> {
        let HardCurve { c, d, cheap, dear, .. } = self.curve;
        let normal_form = self.reduction.normal_form();
        let pairs = format!(
            "The formula has {} of variables in clauses. Each gets two customers: one says that the variable is true, and one says that it is false. It also gets a link and {}, each a campaign with one place. Both customers like {} dearly, with the preference P = {dear}.",
            count(self.occurrences(), "occurrence"),
            count(*c, "prize"),
            if *c == 1 { "that prize" } else { "those prizes" },
        );
        let cheaply = format!(
            "Each customer also likes exactly d = {d} campaigns cheaply, with p = {cheap}: a link; its clause, if it calls its literal false; and news to make up the number. News has a place for everyone, and a clause has one place fewer than literals."
        );
        changes(normal_form).into_iter().chain([pairs, cheaply]).collect()
    }

    fn target(&self) -> Vec<String> {
        let instance = self.reduction.instance();
        let (prizes, speaking) = (self.curve.prize_earnings(), self.curve.speaking_earnings());
        let has_empty_clause = self.reduction.normal_form().clauses().iter().any(<[Literal]>::is_empty);
        let (extra, why) = if has_empty_clause {
            (" + 1", " The 1 puts t out of reach, because a clause is empty.")
        } else {
            ("", "")
        };
        let earnings = format!(
            "A customer who takes just its prizes earns c·r(1)·P = {prizes}. One who speaks, by taking just its cheap campaigns, earns u = d·r(d)·p = {speaking}."
        );
        let target = format!(
            "The target asks for both at each occurrence: t = {} × ({prizes} + {speaking}){extra} = {}.{why}",
            self.occurrences(),
            instance.target().unwrap_or(&Decimal::ZERO),
        );
        vec![earnings, target]
    }

    fn one_speaks(&self) -> Vec<String> {
        let (prizes, speaking) = (self.curve.prize_earnings(), self.curve.speaking_earnings());
        vec![
            format!(
                "Charge {} for an occurrence's prizes, in equal parts. Then no customer nets more than u = {speaking}.",
                &prizes - &speaking
            ),
            "With at most c campaigns, it nets u only with all the prizes. With more, a prize makes it net less, because P is so large that the fall in the rate costs more than cheap campaigns add. With no prize, it needs all d cheap campaigns.".into(),
            format!(
                "So a pair earns at most 2u plus the charge. That is {}, its share of t. It earns that only if one customer takes the prizes and the other speaks.",
                self.curve.share(1)
            ),
        ]
    }

    fn closing(&self) -> Step {
        let HardCurve { c, d, .. } = self.curve;
        let outcome = match self.report {
            Some(report) => {
                let failure = report.failure().map(|failure| failure.explanation);
                narrative::outcome(failure.as_deref(), report.sat().zip(report.mcap()))
            }
            None => "This formula is too big to solve here. \"sat2mcap verify\" checks one of any size.".into(),
        };
        let closing = Closing {
            directions: [
                "The customers who say their variable's value speak, the others take the prizes, and F reaches t.",
                "In a valid assignment one of each pair speaks, each ring agrees on a value, and no clause has room for all its literals to be false.",
            ],
            customers: self.reduction.instance().customer_count(),
            campaigns: self.reduction.instance().campaign_count(),
            growth: format!(
                "With m clauses and q occurrences there are 2q customers and m + {}q + {} campaigns, and the preferences depend on the curve alone.",
                c + 1,
                d - 1
            ),
            outcome: vec![
                outcome,
                "All customers share the curve, so MCAP is hard even with that one response function.".into(),
            ],
        };
        closing.step(None)
    }

    /// What stands above the table of one ring.
    pub(super) fn ring(&self) -> String {
        let Some((variable, value)) = self.shown else {
            return "No variable occurs, so there is no ring to draw.".into();
        };
        let name = variable_name(self.formula, self.reduction.normal_form(), variable);
        let witness = match self.report.and_then(Report::mcap) {
            _ if let Some(valuation) = self.followed => match self.formula.first_false_clause(valuation) {
                Some(clause) => &format!(", as in your valuation, which leaves clause {} false.", clause + 1),
                None => ", as in your valuation, which satisfies the formula.",
            },
            Some(true) => ", as in a valuation that satisfies the formula.",
            Some(false) => ". Whoever speaks in each ring, some clause has no true literal.",
            None => ".",
        };
        format!(
            "Here is the ring of {name}, cut out as an instance of its own with its share of t. Its customers who say {value} speak{witness}"
        )
    }
}

/// The name that the reader knows a variable of the normal form by.
pub(super) fn variable_name(formula: &Formula, normal_form: &NormalForm, variable: Variable) -> String {
    let original = normal_form.variables()[variable.index()];
    formula.name(original).map_or_else(|| format!("x{}", original.number()), printable)
}

const RINGS: [&str; 2] = [
    "The links join a variable's occurrences in a ring. The customer who says true likes its own link, and the one who says false likes that of the previous occurrence.",
    "If true speaks, it holds its link. So at the next occurrence false cannot speak, and true does. Round the ring they all agree, and that is the variable's value.",
];

const CLAUSES: [&str; 2] = [
    "A speaker who calls its literal false takes a place in its clause. A clause has one place fewer than literals, so they cannot all be called false. An assignment that reaches t therefore gives a satisfying valuation.",
    "Conversely, a satisfying valuation says who speaks, and the others take the prizes. No clause overflows, and F reaches t.",
];
