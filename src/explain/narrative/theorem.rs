//! The first and the last step of every lesson: the problem and the theorem, and the lines that prove it.

use super::step::{Claim, Step};
use crate::reduction::Flaw;
use crate::text::count;

const FORWARD: &str = "Satisfiable ⇒ YES";
const BACKWARD: &str = "YES ⇒ satisfiable";
const SIZE: &str = "Polynomial size";
const IN_NP: &str = "In NP";

pub(in crate::explain) fn opening() -> Step {
    let paragraphs = vec![
        "In the multicampaign assignment problem, a shop offers campaigns to customers. An assignment says who gets which. Each campaign has a weight w, and bounds on how many customers get it.".into(),
        "Each customer has a preference p for each campaign, and a response function r. If it gets h campaigns in all, it responds to each at the rate r(h). A rate lies between 0 and 1, and may rise or fall with h.".into(),
    ];
    let claims = vec![
        Claim::new("Fitness", "F = Σ w · r(h) · p, with one term for each campaign that a customer gets."),
        Claim::new(
            "Question",
            "Given a target t, call an assignment valid if it meets all the bounds and also has F ≥ t. Is there a valid one?",
        ),
        Claim::new(
            "Theorem",
            "MCAP is NP-complete. Any 3-SAT formula can be turned, in polynomial time, into an instance that is a YES if and only if the formula is satisfiable.",
        ),
    ];
    let example = vec![
        "For example, a coupon has w = 2 and a letter has w = 1, and each may go to at most one customer. The only customer has p = 4 and p = 6 for them, r(1) = 1 and r(2) = 0.4. The coupon alone gives F = 8, the letter 6, and both 2 · 0.4 · 4 + 1 · 0.4 · 6 = 5.6. So t = 8 is a YES, and t = 9 is a NO.".into(),
    ];
    Step { claims, example, ..Step::new(0, "What is MCAP?", paragraphs) }
}

/// What a construction says of itself in the last step.
pub(in crate::explain) struct Closing {
    /// Why a satisfiable formula gives a YES, and why a YES comes from a satisfiable formula.
    pub(in crate::explain) directions: [&'static str; 2],
    pub(in crate::explain) customers: usize,
    pub(in crate::explain) campaigns: usize,
    /// The size for any formula.
    pub(in crate::explain) growth: String,
    /// How this formula came out.
    pub(in crate::explain) outcome: Vec<String>,
}

impl Closing {
    /// The last step. A flaw takes the place of each direction that fails.
    pub(in crate::explain) fn step(self, flaw: Option<&Flaw>) -> Step {
        let mut claims = Vec::new();
        let directions = [FORWARD, BACKWARD].into_iter().zip(self.directions);
        for ((label, text), fails) in directions.zip(failing_directions(flaw)) {
            let text: String =
                flaw.filter(|_| fails).map_or(text.into(), |flaw| format!("This line fails. {}", flaw.reason));
            claims.push(Claim { fails, ..Claim::new(label, text) });
        }
        let size = format!(
            "This instance has {} and {}. {} So it is built in polynomial time.",
            count(self.customers, "customer"),
            count(self.campaigns, "campaign"),
            self.growth
        );
        claims.push(Claim::new(SIZE, size));
        claims.push(Claim::new(
            IN_NP,
            "A valid assignment proves a YES. To check it, count each row and column of the table, and add up F. That takes polynomial time.",
        ));
        let theorem = if flaw.is_none() {
            "A formula is satisfiable if and only if its instance is a YES. 3-SAT is NP-hard, so MCAP is too. As it is also in NP, MCAP is NP-complete."
        } else {
            "It needs all four lines, so this variant does not prove it. The paper's construction does."
        };
        claims.push(Claim { fails: flaw.is_some(), ..Claim::new("Theorem", theorem) });
        Step { claims, ..Step::new(7, "Conclusion", self.outcome) }
    }
}

/// How one formula came out, from the fault that it exposes or else from the answers of the two solvers.
pub(in crate::explain) fn outcome(failure: Option<&str>, answers: Option<(bool, bool)>) -> String {
    match (failure, answers) {
        (Some(failure), _) => format!("On this formula the proof breaks: {failure}."),
        (None, Some((true, true))) => "This formula is satisfiable, and its instance is a YES.".into(),
        (None, Some((false, false))) => {
            "This formula is unsatisfiable, so its instance must be a NO, and the exact solver confirms it.".into()
        }
        _ => "The time ran out before both solvers had decided.".into(),
    }
}

/// Whether the argument from a valuation fails, and whether the one from an assignment does.
pub(super) fn failing_directions(flaw: Option<&Flaw>) -> [bool; 2] {
    flaw.map_or([false; 2], |flaw| flaw.failing_directions)
}

/// The last step of an exercise, whose model answers are the lines of the lesson's `conclusion`.
pub(super) fn closing_questions(conclusion: Step) -> Step {
    let mut claims = vec![
        Claim::new(FORWARD, "How does a satisfying valuation give a valid assignment?"),
        Claim::new(BACKWARD, "How does a valid assignment give a satisfying valuation?"),
        Claim::new(SIZE, "How many customers and campaigns do ℓ variables and m clauses give?"),
        Claim::new(IN_NP, "What shows that an instance is a YES, and how long does it take to check?"),
    ];
    for (question, line) in claims.iter_mut().zip(conclusion.claims) {
        question.answer = Some(line.text);
    }
    Step { claims, ..Step::new(7, "Conclusion", vec!["Close the proof in four lines, or say which one fails.".into()]) }
}
