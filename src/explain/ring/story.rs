//! The argument for a hard curve, in plain sentences with this curve's and this formula's numbers.

use itertools::Itertools;

use crate::cnf::{Changes, Formula, Literal, Variable};
use crate::explain::narrative::Step;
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
    /// The variable of the normal form whose ring is drawn, and its value there.
    pub(super) shown: Option<(Variable, bool)>,
}

impl Story<'_> {
    pub(super) fn steps(&self) -> Vec<Step> {
        let steps = [
            ("The curve", self.the_curve()),
            ("A pair for each occurrence", self.pairs()),
            ("The target", self.target()),
            ("One of each pair speaks", self.one_speaks()),
            ("Rings and clauses", vec![RINGS.into(), CLAUSES.into(), self.answer()]),
            ("One ring", vec![self.ring()]),
        ];
        steps.into_iter().map(|(title, paragraphs)| Step { title, paragraphs, exhibit: None }).collect()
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
        let changes = Some(normal_form.changes()).filter(|changes| *changes != Changes::default());
        let normalised = changes.map(|changes| format!("To fit the theorem, the normal form {changes}."));
        let pairs = format!(
            "The formula has {} and {}, which hold {}. Each occurrence gets two customers: one says that its variable is true, and one says that it is false. It also gets a link and {}, each a campaign with one place. Both customers like {} dearly, with the preference P = {dear}.",
            count(normal_form.variables().len(), "variable"),
            count(normal_form.clauses().len(), "clause"),
            count(self.occurrences(), "occurrence"),
            count(*c, "prize"),
            if *c == 1 { "that prize" } else { "those prizes" },
        );
        let cheaply = format!(
            "Each customer also likes exactly d = {d} campaigns cheaply, with p = {cheap}: a link; its clause, if it calls its literal false; and news to make up the number. News has a place for everyone."
        );
        normalised.into_iter().chain([pairs, cheaply]).collect()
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
        vec![format!(
            "A customer who takes just its prizes earns c·r(1)·P = {prizes}. One who speaks, by taking just its cheap campaigns, earns u = d·r(d)·p = {speaking}. The target asks for both at each occurrence: t = {} × ({prizes} + {speaking}){extra} = {}.{why} The whole instance has {} and {}.",
            self.occurrences(),
            instance.target().unwrap_or(&Decimal::ZERO),
            count(instance.customer_count(), "customer"),
            count(instance.campaign_count(), "campaign"),
        )]
    }

    fn one_speaks(&self) -> Vec<String> {
        let (prizes, speaking) = (self.curve.prize_earnings(), self.curve.speaking_earnings());
        vec![
            format!(
                "Charge {} for an occurrence's prizes, in equal parts. Then no customer nets more than u = {speaking}. A row of at most c campaigns nets u only with all the prizes. A longer row with a prize nets less, because P is so large that the fall in the rate costs more than cheap campaigns can add. A row with no prize needs all d cheap campaigns to earn u.",
                &prizes - &speaking
            ),
            format!(
                "So a pair earns at most 2u plus the charge. That is {}, its share of t. It earns that only if one customer takes the prizes and the other speaks.",
                self.curve.share(1)
            ),
        ]
    }

    fn answer(&self) -> String {
        let Some(report) = self.report else {
            return "This formula is too big to solve here. \"sat2mcap verify\" checks one of any size.".into();
        };
        match (report.failure(), report.sat().zip(report.mcap())) {
            (Some(failure), _) => format!("Here the proof breaks. {}.", failure.explanation),
            (None, Some((true, _))) => "This formula is satisfiable, and its instance is a YES.".into(),
            (None, Some((false, _))) => {
                "This formula is unsatisfiable, so its instance must be a NO, and the exact solver confirms it.".into()
            }
            (None, None) => "The time ran out before both solvers had decided.".into(),
        }
    }

    fn ring(&self) -> String {
        let Some((variable, value)) = self.shown else {
            return "No variable occurs, so there is no ring to draw.".into();
        };
        let original = self.reduction.normal_form().variables()[variable.index()];
        let name = self.formula.name(original).map_or_else(|| format!("x{}", original.number()), printable);
        let witness = match self.report.and_then(Report::mcap) {
            Some(true) => ", as in a valuation that satisfies the formula.",
            Some(false) => ". Whoever speaks in each ring, some clause has no true literal.",
            None => ".",
        };
        format!(
            "Here is the ring of {name}, cut out as an instance of its own with its share of t. Its customers who say {value} speak{witness}"
        )
    }
}

const RINGS: &str = "The customer who says true likes its own link. The one who says false likes the link of the variable's previous occurrence, and the last occurrence comes before the first. If true speaks, it holds its link, so at the next occurrence false cannot speak, and true does. Round the ring they all agree, and that is the variable's value.";

const CLAUSES: &str = "A clause has one place fewer than literals, so its speakers cannot all call their literals false. An assignment that reaches t therefore gives a satisfying valuation. Conversely, a satisfying valuation says who speaks, and the others take the prizes.";
