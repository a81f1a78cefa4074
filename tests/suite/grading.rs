//! What a teacher relies on: the default hunt's formulas, witnesses and growth, and a verdict whatever happens.

use std::time::Duration;

use crate::support::{BINARY, InTime, Sandbox, numbers, without_hanging};
use itertools::Itertools;
use sat2mcap::cnf::{Formula, Literal, Valuation, generate};
use sat2mcap::explain::feedback_page;
use sat2mcap::mcap::{Assignment, Instance, InstanceBuilder};
use sat2mcap::reduction::{Reduction, Variant};
use sat2mcap::verify::{
    Candidate, Counterexample, Debrief, FailureKind, Feedback, Formulas, Grade, HuntOptions, HuntReport, Plan,
    ProgramError, Progress, Reduced, Shard, hunt, hunt_by_plan,
};

/// A reduction that gets the formulas of a program, without the cost of starting one.
struct Submission<F>(F);

impl<R: Reduced, F: Fn(&Formula) -> R + Sync> Candidate for Submission<F> {
    type Output = R;

    fn reduce(&self, formula: &Formula) -> Result<R, ProgramError> {
        Ok(self.0(formula))
    }

    fn is_slow(&self) -> bool {
        true
    }
}

fn graded_in<R: Reduced>(shard: Shard, reduce: impl Fn(&Formula) -> R + Sync) -> HuntReport {
    let (submission, mut options) = (Submission(reduce), HuntOptions::default());
    options.shard = shard;
    hunt_by_plan(&submission, &Plan::standard(&submission, 0), &options, &Progress::default())
}

fn graded<R: Reduced>(reduce: impl Fn(&Formula) -> R + Sync) -> HuntReport {
    graded_in(Shard::default(), reduce)
}

fn unary(formula: &Formula) -> Instance {
    Reduction::with_variant(formula, Variant::Unary).instance().clone()
}

/// The counterexample to a reduction that reads each clause wrongly, given its position.
fn refuted(misread: impl Fn(&Formula, usize, &[Literal]) -> Option<Vec<Literal>> + Sync) -> Counterexample {
    let report = graded(|formula| {
        unary(&Formula::new(formula.clauses().enumerate().filter_map(|(at, clause)| misread(formula, at, clause))))
    });
    let found = report.counterexample.expect("a counterexample");
    assert_eq!(found.failure.kind, FailureKind::Answer);
    found
}

#[test]
fn shrinking_keeps_the_order_that_a_failure_needs() {
    let descends = |clause: &[Literal]| clause[0].variable() > clause[1].variable();
    let found = refuted(|_, _, clause| Some(clause[..if descends(clause) { 1 } else { 3 }].to_vec()));
    assert!(
        found.formula.clause_count() <= 5 && found.formula.clauses().any(descends),
        "{:?}",
        numbers(&found.formula)
    );
}

#[test]
fn repeated_clauses_are_tried() {
    let found = refuted(|formula, _, clause| {
        (formula.clauses().filter(|other| *other == clause).count() == 1).then(|| clause.to_vec())
    });
    assert!(!found.formula.clauses().all_unique());
}

#[test]
fn three_digit_numbers_are_tried() {
    let found = refuted(|formula, _, clause| (formula.variable_count() < 100).then(|| clause.to_vec()));
    assert_eq!(found.formula.variable_count(), 100);
}

#[test]
fn a_core_with_a_pure_literal_is_tried() {
    let found = refuted(|formula, position, clause| {
        let all = || formula.clauses().flatten();
        let has_pure_literal = || all().any(|&literal| !all().contains(&!literal));
        (position > 0 || !has_pure_literal()).then(|| clause.to_vec())
    });
    assert_eq!(found.found_with, 9);
}

/// Puts an unsatisfiable formula that no solver can decide in place of the smallest one.
fn graded_on_a_hard_route<R: Reduced>(reduce: impl Fn(&Formula) -> R + Sync) -> (HuntReport, String) {
    let hard = generate::random_formula(900, 4500, 1).unwrap();
    let is_smallest_core = |formula: &Formula| {
        let signs = |clause: &[Literal]| clause.iter().map(|literal| literal.to_dimacs()).sorted().collect_vec();
        formula.variable_count() == 3 && formula.clause_count() == 8 && formula.clauses().map(signs).all_unique()
    };
    let submission = Submission(|formula: &Formula| reduce(if is_smallest_core(formula) { &hard } else { formula }));
    let mut options = HuntOptions::default();
    options.timeout = Some(Duration::from_secs(1));
    let report = hunt_by_plan(&submission, &Plan::standard(&submission, 0), &options, &Progress::default());
    let page = feedback_page(&Debrief::new(&report, Duration::ZERO, None));
    (report, page)
}

#[test]
fn a_route_beyond_the_solver_needs_an_encoder_and_its_pass_says_so() {
    let (report, page) = graded_on_a_hard_route(unary);
    assert!(report.grade() == Grade::Unfinished && page.contains("Bring an encoder"), "{report:?}");
    let (report, page) = graded_on_a_hard_route(|formula| Reduction::with_variant(formula, Variant::Unary));
    assert!(report.grade() == Grade::Pass && page.contains("was not examined"), "{report:?}");
    assert!(report.left_open.iter().any(|open| open.clauses == 8));
    assert!(report.strength.encoded > report.strength.unsatisfiable, "{report:?}");
}

#[test]
fn a_right_reduction_passes_and_its_shards_add_up() {
    let counts = |report: HuntReport| {
        assert_eq!((report.grade(), report.formulas), (Grade::Pass, report.planned));
        [report.formulas, report.satisfiable, report.unsatisfiable, report.witnesses]
    };
    let whole = counts(graded(Reduction::new));
    let shards = [1, 2, 3].map(|part| counts(graded_in(Shard::new(part, 3).unwrap(), Reduction::new)));
    assert_eq!([0, 1, 2, 3].map(|field| shards.iter().map(|shard| shard[field]).sum::<u64>()), whole);
    assert!(whole[3] > 2 * whole[1], "{whole:?}");
}

/// Decodes rightly only what has no zero cell.
struct Trusting(Reduction);

impl Reduced for Trusting {
    fn instance(&self) -> &Instance {
        self.0.instance()
    }

    fn decode(&self, assignment: &Assignment) -> Option<Result<Valuation, ProgramError>> {
        let is_zero = |customer, campaign| self.instance().preference(customer, campaign).is_zero();
        let is_fooled =
            assignment.rows().any(|(customer, row)| row.iter().any(|&campaign| is_zero(customer, campaign)));
        Some(Ok(if is_fooled { Valuation::new(0, []) } else { self.0.decode(assignment) }))
    }
}

#[test]
fn a_decoder_gets_assignments_with_zero_cells() {
    let submission = Submission(|formula: &Formula| Trusting(Reduction::with_variant(formula, Variant::Falling)));
    let found = hunt(&submission, &Formulas::exhaustive(3).unwrap(), &HuntOptions::default()).counterexample.unwrap();
    assert_eq!((found.failure.kind, numbers(&found.formula)), (FailureKind::Decode, vec![vec![1, 2, 3]]));
    assert!(!Feedback::of(&found, None).unwrap().zero_cells.is_empty());
}

#[test]
fn a_variant_decodes_every_witness_over_three_variables() {
    let decoded = |variant| hunt(&variant, &Formulas::exhaustive(3).unwrap(), &HuntOptions::default()).witnesses;
    // Each of 8 valuations makes 3 clauses true once, with 1 filling, and 4 more often, with 3. The empty formula has 1.
    assert_eq!(decoded(Variant::Paper), 8 * 2_u64.pow(3) * 4_u64.pow(4) - 7);

    let clauses = [1, -1].into_iter().cartesian_product([2, -2]).cartesian_product([3, -3]);
    let formulas = clauses.map(|((a, b), c)| vec![a, b, c]).powerset().map(|set| crate::support::formula(&set));
    let listed = formulas.map(|formula| {
        sat2mcap::solve::witnesses(Reduction::with_variant(&formula, Variant::Falling).instance(), None).count() as u64
    });
    assert_eq!(decoded(Variant::Falling), listed.sum::<u64>());
}

/// A right instance that claims the given length.
struct Padded(Instance, u64);

impl Reduced for Padded {
    fn instance(&self) -> &Instance {
        &self.0
    }

    fn bytes(&self) -> u64 {
        self.1
    }
}

#[test]
fn growth_tells_a_polynomial_from_a_constant_and_an_exponential() {
    let growth_of = |bytes: fn(f64) -> f64| {
        let opening_only = Shard::new(1, 1000).unwrap();
        let report =
            graded_in(opening_only, |formula| Padded(unary(formula), bytes(formula.variable_count() as f64) as u64));
        (report.grade(), report.growth.unwrap())
    };
    let (grade, cubic) = growth_of(|size| 40.0 * size.powi(3));
    assert!(grade == Grade::Pass && (cubic.degree.unwrap() - 3.0).abs() < 0.1, "{cubic:?}");
    let (grade, linear) = growth_of(|size| 500.0 * size);
    assert!(grade == Grade::Pass && linear.samples.last().unwrap().variables >= 300, "{linear:?}");
    for (bytes, words) in [
        ((|_| 200.0) as fn(f64) -> f64, "does not grow"),
        (|size| 50.0 * size * size.exp2(), "no small degree"),
        (|size| 500.0 * size + 1.1_f64.powf(size), "no small degree"),
    ] {
        let (grade, growth) = growth_of(bytes);
        assert!(grade == Grade::Suspect && growth.explanation.contains(words), "{growth:?}");
    }
}

#[test]
fn a_teachers_large_formula_is_tried_or_else_is_said_to_be_left_out() {
    let large = generate::random_formula(900, 900, 1).unwrap();
    let with_large = |bytes: fn(&Formula) -> u64| {
        let submission = Submission(|formula: &Formula| {
            let misread = if formula.clause_count() == 900 { &crate::support::formula(&[vec![]]) } else { formula };
            Padded(unary(misread), bytes(formula))
        });
        let mut options = HuntOptions::default();
        options.timeout = Some(Duration::from_secs(1));
        let plan = Plan::standard(&submission, 0).also([large.clone()]);
        hunt_by_plan(&submission, &plan, &options, &Progress::default())
    };
    assert_eq!(with_large(|formula| 100 * formula.clause_count() as u64).grade(), Grade::Fail);
    let suspect = with_large(|formula| 1 << formula.variable_count().min(60));
    let told = Debrief::new(&suspect, Duration::ZERO, None).to_text();
    assert!(suspect.grade() == Grade::Suspect && told.contains("includes 1 formula of your own"), "{told}");
}

#[test]
fn a_program_that_hangs_on_large_formulas_is_suspect_even_if_a_stress_formula_hangs_it_too() {
    let on_large = "[ $(wc -l < $$.cnf) -lt 60 ] || sleep 600";
    let on_padded = "grep -q 'cnf [4-9] 1[0-5]$' $$.cnf && touch hung && sleep 600";
    let script = format!("cat > $$.cnf; {on_large}; {on_padded}; '{BINARY}' reduce $$.cnf");
    let sandbox = Sandbox::new();
    let line = "hunt --program 'sh slow.sh' --timeout 3 --shard 1/7 --json";
    let report = sandbox.write("slow.sh", script).run(line).exits(3).json();
    assert!(sandbox.path("hung").exists());
    assert!(report["verdict"] == "suspect" && report["growth"]["suspect"] == true, "{report}");
    assert!(report["growth"]["explanation"].as_str().unwrap().contains("did not finish"));
}

#[test]
fn a_budget_ends_a_hunt_and_blames_nobody() {
    for arguments in ["--program 'sleep 600' --timeout 500", "--random 1000000000"] {
        let report = Sandbox::new().run(&format!("hunt {arguments} --budget 0.3 --json")).exits(3).json();
        assert!(report["verdict"] == "unfinished" && report["ended"] == "budget" && report["counterexample"].is_null());
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_a_hunt_with_what_it_has() {
    let sandbox = Sandbox::new();
    let script = format!("cat > $$.cnf; grep -q 'cnf . 2' $$.cnf && touch hung && sleep 600; '{BINARY}' reduce $$.cnf");
    let line = "hunt --program 'sh hangs.sh' --exhaustive 3 --jobs 1 --timeout 500 --json";
    let hunt = sandbox.write("hangs.sh", script).command(line).spawn().unwrap();
    sandbox.wait_for("hung");
    std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", hunt.id())]).status_in_time();
    let ended = without_hanging(|| hunt.wait_with_output()).unwrap();
    let report: serde_json::Value = serde_json::from_slice(&ended.stdout).unwrap();
    assert!(ended.status.code() == Some(3) && report["ended"] == "interrupted" && report["formulas"] == 9, "{report}");
}

#[test]
fn undecided_formulas_are_named_and_a_run_of_them_ends_the_hunt() {
    Sandbox::new()
        .run("hunt --random 500 --variables 900 --clauses 3900 --timeout 0.05")
        .exits(3)
        .prints("formula 5 (random; 900 variables, 3,900 clauses): both solvers gave up")
        .prints("ended the hunt early after 5 of 500");
}

#[test]
fn a_command_that_cannot_start_is_no_counterexample() {
    let sandbox = Sandbox::new();
    sandbox.write("plain.txt", "");
    for program in ["no-such-command", "./plain.txt", "sh gone.sh", "cat gone.json", "cd gone && true"] {
        sandbox.run(&format!("hunt --program '{program}'")).exits(2).tells("could not be started");
    }
    sandbox
        .run(&format!("hunt --program \"'{BINARY}' reduce\" --decoder no-such-command"))
        .exits(2)
        .tells("the decoder");
    sandbox.run("hunt --program ''").exits(2);
}

#[test]
fn only_a_failure_is_run_twice() {
    let sandbox = Sandbox::new();
    sandbox.write("log.sh", format!("tee $$.seen | '{BINARY}' reduce --variant four-slack"));
    sandbox.run("hunt --program 'sh log.sh' --jobs 3").exits(1).prints("p cnf 3 8");
    let files = std::fs::read_dir(sandbox.path("")).unwrap().map(|entry| entry.unwrap().path());
    let logs = files.filter(|path| path.extension().is_some_and(|extension| extension == "seen"));
    let formulas = logs.map(|path| std::fs::read_to_string(path).unwrap()).collect_vec();
    let repeated = formulas.iter().duplicates().collect_vec();
    assert!(formulas.len() > 40 && !repeated.is_empty());
    assert!(repeated.iter().all(|formula| formula.starts_with("p cnf 3 8")), "{repeated:?}");
}

#[test]
fn feedback_says_where() {
    let sandbox = Sandbox::new();
    sandbox.run("hunt --variant two-slack").exits(1).prints("The best assignment has F = ").prints("(3 of 4)");
    let false_yes = sandbox.run("hunt --variant low-target --json --page back.html").exits(1).json();
    let feedback = &false_yes["counterexample"]["feedback"];
    assert!(feedback["fitness"] == "11144444443" && feedback["target"] == "11144444443", "{feedback}");
    assert!(!feedback["zero_cells"].as_array().unwrap().is_empty() || feedback["earn_nothing"][0].is_string());
    assert!(sandbox.read("back.html").contains("11144444443"));
    sandbox
        .run("hunt --program 'echo \"got 3 <clauses>\"; echo {}' --page back.html")
        .exits(1)
        .prints("Line 1 reads `got 3 <clauses>`")
        .prints("belongs on standard error");
    assert!(sandbox.read("back.html").contains("got 3 &lt;clauses&gt;"));
    sandbox.run("hunt --page gone/back.html").exits(2).tells("folder does not exist");
}

#[test]
fn a_page_puts_findings_first_and_keeps_red_for_causes() {
    let sandbox = Sandbox::new();
    let page = |variant: &str| {
        sandbox.run(&format!("hunt --exhaustive 3 --variant {variant} --page back.html"));
        sandbox.read("back.html")
    };
    let false_yes = page("no-suppression") + &*page("swapped-literals");
    assert!(false_yes.contains("x1\u{a0}∨\u{a0}¬x2") && !false_yes.contains("class=\"example\""));
    let false_no = page("two-slack");
    assert!(false_no.contains("<body class=\"example\">") && false_no.contains("counts towards h"));
    let first_row = false_no.split("<tbody>").nth(1).unwrap().split("</tr>").next().unwrap();
    assert!(first_row.contains("class=\"wasted\""), "{first_row}");
    assert!(page("paper").contains("unsatisfiable formula that both sides decided: 3 variables, 8 clauses"));
}

#[test]
fn an_assignment_that_is_not_proved_best_gives_no_leads() {
    let formula = Plan::replay(generate::random_formula(30, 90, 1).unwrap());
    let report = hunt_by_plan(&Variant::TwoSlack, &formula, &HuntOptions::default(), &Progress::default());
    let feedback = Feedback::of(report.counterexample.as_ref().unwrap(), Some(Duration::ZERO)).unwrap();
    assert!(feedback.proved_best == Some(false) && feedback.short_campaigns.is_empty(), "{feedback:?}");
    let debrief = Debrief::new(&report, Duration::ZERO, Some(Duration::ZERO));
    for told in [feedback_page(&debrief), debrief.to_text()] {
        assert!(told.contains("was not settled in time"), "{told}");
        assert!(!["does better", "stay short", "F = "].iter().any(|words| told.contains(words)), "{told}");
    }
}

#[cfg(unix)]
#[test]
fn shrinking_that_was_cut_short_says_so() {
    let sandbox = Sandbox::new();
    // It fails on the first formula of 8 clauses and on its repeat. The next run ends the hunt.
    let script = format!(
        "echo >> runs; [ $(wc -l < runs) -le 4 ] || {{ kill -INT $PPID; sleep 600; }}
        exec '{BINARY}' reduce --variant four-slack"
    );
    let line = "hunt --program 'sh stops.sh' --jobs 1 --json --page back.html";
    let report = sandbox.write("stops.sh", script).run(line).exits(1).json();
    assert!(report["reason"].as_str().unwrap().contains("Shrinking was cut short"), "{report}");
    assert!(sandbox.read("back.html").contains("Shrinking was cut short"));
}

/// A right reduction that can wait for its witnesses, with a decoder that is wrong from this many variables.
#[derive(Clone)]
struct WrongFrom(usize, Reduction);

impl Reduced for WrongFrom {
    fn instance(&self) -> &Instance {
        self.1.instance()
    }

    fn encode_model(&self, model: &Valuation) -> Option<Result<Assignment, ProgramError>> {
        Some(Ok(self.1.encode(model)))
    }

    fn decode(&self, assignment: &Assignment) -> Option<Result<Valuation, ProgramError>> {
        let model = self.1.decode(assignment);
        let variables = model.literals().len();
        Some(Ok(if variables < self.0 { model } else { Valuation::new(variables, []) }))
    }

    fn set_aside(&self) -> Option<Box<dyn Reduced + Send>> {
        Some(Box::new(self.clone()))
    }
}

#[test]
fn postponed_witnesses_are_checked_in_the_end() {
    let graded_from =
        |variables| graded(|formula| WrongFrom(variables, Reduction::with_variant(formula, Variant::Unary)));
    let right = graded_from(usize::MAX);
    assert!(right.grade() == Grade::Pass && right.witnesses_waiting == 0, "{right:?}");
    assert!(right.encodings > right.satisfiable && right.witnesses > 3 * right.satisfiable, "{right:?}");
    let wrong = graded_from(20);
    let found = wrong.counterexample.unwrap();
    assert_eq!((wrong.formulas, found.failure.kind), (wrong.planned, FailureKind::Decode));
    assert_eq!(found.formula.variable_count(), 20);
}

#[test]
fn a_false_no_by_bounds_alone_is_explained() {
    let report = graded(|_| {
        let mut builder = InstanceBuilder::new();
        builder.add_campaign("crowd", 1.into(), 5, 5).unwrap();
        let mut instance = builder.finish().unwrap();
        instance.set_target(Some(0.into()));
        instance
    });
    let feedback = Feedback::of(&report.counterexample.unwrap(), None).unwrap();
    assert!(feedback.assignment.is_none() && feedback.notes[0].contains("crowd"), "{feedback:?}");
}
