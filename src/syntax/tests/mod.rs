//! Tests of reading and printing.

mod errors;
mod files;
mod limits;
mod meaning;
mod predicates;
mod round_trip;

use super::*;

/// The entailment as it was understood.
fn read(text: &str) -> String {
    let entailment = parse_one(text).unwrap_or_else(|error| panic!("{text}: {error:?}"));
    Printer::new(&entailment.names, Style::Ascii).entailment(&entailment)
}

fn refusal(text: &str) -> Diagnostic {
    parse_one(text).err().unwrap_or_else(|| panic!("{:.200} was accepted", text))
}
