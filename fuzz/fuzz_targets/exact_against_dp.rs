//! Any small instance through `exact` and `dp`, which must find the same optimum and the same decision.
#![no_main]

use arbitrary::{Result, Unstructured};
use sat2mcap::mcap::{Decimal, Instance, InstanceBuilder, Response};
use sat2mcap::solve::{Method, Options, solve};

fn number(input: &mut Unstructured) -> Result<Decimal> {
    let digits = input.choose(&[0, 0, 1, 1, 1, 2, 3, 7, 10, 11, 99, 100])?;
    Ok(format!("{digits}e{}", input.choose(&[0, 0, 0, 0, 0, 0, -2, 40])?).parse().unwrap())
}

fn rate(input: &mut Unstructured) -> Result<Decimal> {
    Ok(input.choose(&["0", "1", "0", "1", "0.5", "0.25", "0.999", "1e-30"])?.parse().unwrap())
}

fn instance(input: &mut Unstructured) -> Result<Instance> {
    let campaigns: u32 = input.int_in_range(0..=9)?;
    let mut builder = InstanceBuilder::new();
    let mut columns = Vec::new();
    for index in 0..campaigns {
        // Keeps the table of `dp` to a few thousand states.
        let max = input.int_in_range(0..=[9, 9, 9, 9, 5, 3, 2, 2, 1, 1][campaigns as usize])?;
        columns
            .push(builder.add_campaign(&index.to_string(), number(input)?, input.int_in_range(0..=max)?, max).unwrap());
    }
    for index in 0..input.int_in_range(0..=12)? {
        let listed = (1..=input.int_in_range(0..=u64::from(campaigns))?)
            .map(|size| Ok((size, rate(input)?)))
            .collect::<Result<Vec<_>>>()?;
        let response = builder.add_response(None, Response::new(listed, rate(input)?).unwrap());
        let row = columns.iter().map(|&campaign| Ok((campaign, number(input)?))).collect::<Result<Vec<_>>>()?;
        builder.add_customer(&format!("{index}"), row, response).unwrap();
    }
    Ok(builder.finish().unwrap())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let input = &mut Unstructured::new(bytes);
    let (Ok(target), Ok(mut instance)) = (number(input), instance(input)) else { return };
    let run = |instance: &Instance, method| {
        let mut options = Options::default();
        options.method = method;
        solve(instance, &options).unwrap()
    };
    let (exact, dp) = (run(&instance, Method::Exact), run(&instance, Method::Dp));
    assert_eq!((exact.answer, &exact.fitness, &exact.bound), (dp.answer, &dp.fitness, &dp.bound));
    for target in dp.fitness.iter().chain([&target]) {
        instance.set_target(Some(target.clone()));
        let reachable = dp.fitness.as_ref().is_some_and(|optimum| optimum >= target);
        assert_eq!(run(&instance, Method::Exact).answer.to_string(), if reachable { "yes" } else { "no" });
    }
});
