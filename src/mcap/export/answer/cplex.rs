//! CPLEX's solution file, which is XML.

use xmlparser::{ElementEnd, Token, Tokenizer};

use super::values::Named;
use crate::text::{Place, ReadError};

/// The name and value of each variable, or `None` if the text is no such file.
pub(super) fn variables(text: &str) -> Option<Result<Named<'_>, ReadError>> {
    (text.trim_start().starts_with('<') && text.contains("<CPLEXSolution")).then(|| first_solution(text))
}

/// A pool of solutions starts with the incumbent.
fn first_solution(text: &str) -> Result<Named<'_>, ReadError> {
    let (mut objective, mut variables) = ("", Vec::new());
    let (mut element, mut name, mut value) = ("", "", "");
    for token in Tokenizer::from(text) {
        match token.map_err(|error| broken(&error))? {
            Token::ElementStart { local, .. } => (element, name, value) = (local.as_str(), "", ""),
            Token::Attribute { local, value: given, .. } if local == "name" => name = given.as_str(),
            Token::Attribute { local, value: given, .. } if local == "value" => value = given.as_str(),
            Token::ElementEnd { end: ElementEnd::Close(_, local), .. } if local == "variables" => {
                return Ok(Named { objective, variables });
            }
            Token::Attribute { local, value: given, .. } if local == "objectiveValue" => objective = given.as_str(),
            Token::ElementEnd { end: ElementEnd::Open | ElementEnd::Empty, span } if element == "variable" => {
                if name.is_empty() {
                    return Err(ReadError::at(Place::of_offset(text, span.start()), "this variable has no name"));
                }
                variables.push((name, value));
            }
            _ => {}
        }
    }
    Err(ReadError::new("this CPLEX solution has no `</variables>`").with_help("it is cut off, or it holds no values"))
}

fn broken(error: &xmlparser::Error) -> ReadError {
    let place = Place { line: error.pos().row.into(), column: error.pos().col.into() };
    ReadError::at(place, "this CPLEX solution is cut off, or its XML is damaged")
}
