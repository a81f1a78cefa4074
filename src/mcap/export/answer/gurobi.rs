//! Gurobi's JSON solution, which leaves out the variables that are 0.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::values::Named;
use crate::text::ReadError;

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Solution<'a> {
    #[serde(borrow)]
    solution_info: Info<'a>,
    #[serde(default, borrow)]
    vars: Vec<Variable<'a>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Info<'a> {
    #[serde(borrow)]
    obj_val: Option<&'a RawValue>,
    sol_count: Option<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Variable<'a> {
    var_name: Option<&'a str>,
    x: Option<&'a RawValue>,
}

/// The name and value of each variable, or `None` if the text is no such file.
pub(super) fn variables(text: &str) -> Option<Result<Named<'_>, ReadError>> {
    let Solution { solution_info, vars } = serde_json::from_str(text).ok()?;
    let objective = number(solution_info.obj_val);
    let none = |why| Err(ReadError::new(format!("this holds no solution: Gurobi's `SolutionInfo` has {why}")));
    Some(if number(solution_info.sol_count) == "0" {
        none("a `SolCount` of 0")
    } else if objective.is_empty() {
        none("no `ObjVal`")
    } else {
        vars.iter()
            .map(Variable::name_and_value)
            .collect::<Result<_, _>>()
            .map(|variables| Named { objective, variables })
    })
}

/// A number stands bare or in quotes.
fn number(value: Option<&RawValue>) -> &str {
    value.map_or("", |value| value.get().trim_matches('"'))
}

impl<'a> Variable<'a> {
    fn name_and_value(&self) -> Result<(&'a str, &'a str), ReadError> {
        let name = self.var_name.ok_or_else(|| {
            ReadError::new("a variable in Gurobi's solution has no `VarName`")
                .with_help("write a .sol file, or set no `VTag`")
        })?;
        Ok((name, number(self.x)))
    }
}
