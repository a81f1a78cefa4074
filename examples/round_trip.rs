//! Decides a formula by way of MCAP: `cargo run --example round_trip -- '(a | b) & !a'`.

use sat2mcap::cnf::Formula;
use sat2mcap::reduction::Reduction;
use sat2mcap::solve::{Options, solve};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let formula = std::env::args().nth(1).map_or_else(|| Ok(Formula::example()), |text| text.parse())?;
    let reduction = Reduction::new(&formula);
    let instance = reduction.instance();
    println!("{} customers, {} campaigns", instance.customer_count(), instance.campaign_count());

    let outcome = solve(instance, &Options::default())?;
    println!("Can the target be reached? {}", outcome.answer);
    if let Some(assignment) = outcome.assignment {
        for literal in reduction.decode(&assignment).literals() {
            let variable = literal.variable();
            let name = formula.name(variable).map_or_else(|| format!("x{}", variable.number()), String::from);
            println!("{name} = {}", literal.is_positive());
        }
    }
    Ok(())
}
