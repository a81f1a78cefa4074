//! Each check of `verify` against a fault that only it can see.

use super::*;
use crate::cnf::Variable;
use crate::mcap::{Decimal, InstanceBuilder, Response};
use crate::solve::{Options, solve};

/// A cross-check of the formula `a` by hand. The one valid assignment gives `north` both campaigns.
struct Case {
    instance: Instance,
    answer: Answer,
    assignment: Assignment,
    sat: SatAnswer,
    encoded: Assignment,
    decoded: Valuation,
    claims_properties: bool,
}

struct Maps<'a>(&'a Instance, Assignment, Valuation, bool);

impl Reduced for Maps<'_> {
    fn instance(&self) -> &Instance {
        self.0
    }

    fn encode(&self, _: &Valuation) -> Option<Assignment> {
        Some(self.1.clone())
    }

    fn decode(&self, _: &Assignment) -> Option<Result<Valuation, ProgramError>> {
        Some(Ok(self.2.clone()))
    }

    fn claims_properties(&self) -> bool {
        self.3
    }
}

fn a_is(value: bool) -> Valuation {
    Valuation::new(1, value.then(|| Variable::from_index(0)))
}

/// `north` has these preferences and this rate, and gets so many of the two campaigns. That just reaches the target.
fn case(preferences: [u64; 2], rate: &str, given: usize) -> Case {
    let mut builder = InstanceBuilder::new();
    let campaigns = ["mail", "call"].map(|name| builder.add_campaign(name, Decimal::ONE, 0, 1).unwrap());
    let response = builder.add_response(None, Response::new([], rate.parse().unwrap()).unwrap());
    let north =
        builder.add_customer("north", campaigns.into_iter().zip(preferences.map(Decimal::from)), response).unwrap();
    let mut instance = builder.finish().unwrap();
    let assignment = Assignment::new(campaigns[..given].iter().map(|&campaign| (north, campaign)));
    instance.set_target(Some(check(&instance, &assignment).fitness));
    Case {
        instance,
        answer: Answer::Yes,
        encoded: assignment.clone(),
        assignment,
        sat: SatAnswer::Satisfiable(Some(a_is(true))),
        decoded: a_is(true),
        claims_properties: true,
    }
}

fn honest() -> Case {
    case([1, 1], "1", 2)
}

impl Case {
    fn evidence(self) -> (Evidence, Instance) {
        let formula = "a".parse().unwrap();
        let mut outcome = solve(&self.instance, &Options::default()).unwrap();
        (outcome.answer, outcome.assignment) = (self.answer, Some(self.assignment));
        let maps = Maps(&self.instance, self.encoded, self.decoded, self.claims_properties);
        (Evidence::new(&formula, &maps, outcome, Reference::new(&formula, &maps, self.sat)), self.instance)
    }

    fn verdict(self) -> Verdict {
        let (evidence, instance) = self.evidence();
        evidence.verdict(&instance)
    }

    /// Every other check must hold, or else the case would not show that this one is needed.
    #[track_caller]
    fn fails_alone(self, kind: FailureKind, words: &str) {
        let (evidence, instance) = self.evidence();
        let all = [
            evidence.bad_witness(&instance),
            evidence.wrong_answer(),
            evidence.failed_map(&instance),
            evidence.broken_property(&instance),
        ];
        assert_eq!(all.iter().flatten().count(), 1, "{all:#?}");
        let failure = evidence.failure(&instance).unwrap();
        assert_eq!((evidence.verdict(&instance), failure.kind), (Verdict::Disagree, kind));
        assert!(failure.explanation.contains(words), "{}", failure.explanation);
    }
}

#[test]
fn honest_solvers_and_maps_agree() {
    assert_eq!(honest().verdict(), Verdict::Agree);
}

#[test]
fn the_comparison_of_the_answers_fails_alone() {
    Case { answer: Answer::No, ..honest() }.fails_alone(FailureKind::Answer, "the instance is a NO");
    Case { sat: SatAnswer::Unsatisfiable, ..honest() }.fails_alone(FailureKind::Answer, "the formula is UNSAT");
}

#[test]
fn the_check_of_the_solvers_assignment_fails_alone() {
    Case { assignment: Assignment::default(), ..honest() }
        .fails_alone(FailureKind::Answer, "the MCAP solver is at fault");
}

#[test]
fn the_check_of_the_sat_solvers_model_fails_alone() {
    let sat = SatAnswer::Satisfiable(Some(a_is(false)));
    Case { sat, ..honest() }.fails_alone(FailureKind::Answer, "the SAT solver is at fault");
}

#[test]
fn the_check_of_the_decoded_valuation_fails_alone() {
    Case { decoded: a_is(false), ..honest() }.fails_alone(FailureKind::Decode, "the proof's valuation fails");
}

#[test]
fn the_check_of_the_encoded_model_fails_alone() {
    Case { encoded: Assignment::default(), ..honest() }
        .fails_alone(FailureKind::Encode, "the proof's assignment fails");
}

#[test]
fn each_property_fails_alone_and_only_where_it_is_claimed() {
    for (broken, words, breaking) in [
        ([1, 0, 0], "Property 1, since north gets call", (|| case([1, 0], "1", 2)) as fn() -> Case),
        ([0, 1, 0], "Property 2, since north gets 2 campaigns", || case([1, 1], "0.5", 2)),
        ([0, 0, 1], "Property 3, since north gets something but not call", || case([1, 1], "1", 1)),
    ] {
        breaking().fails_alone(FailureKind::Property, words);
        let (evidence, instance) = Case { claims_properties: false, ..breaking() }.evidence();
        assert_eq!((evidence.verdict(&instance), evidence.properties().broken), (Verdict::Agree, broken));
    }
}

#[test]
fn a_missing_answer_or_model_is_never_agreement() {
    assert_eq!(Case { answer: Answer::Unknown, ..honest() }.verdict(), Verdict::Undecided);
    assert_eq!(Case { sat: SatAnswer::Unknown, ..honest() }.verdict(), Verdict::Undecided);
    assert_eq!(Case { sat: SatAnswer::Satisfiable(None), ..honest() }.verdict(), Verdict::Undecided);
}
