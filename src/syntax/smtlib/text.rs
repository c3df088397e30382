//! A script as a text of our language.

use super::script::{no_question, read, status};
use crate::budget::Budget;
use crate::heap::Problem;
use crate::syntax::{Diagnostic, Printer, Style};

/// The entailment that the last `check-sat` asks about, after its definitions. A `:status` becomes a `RESULT:` comment.
pub fn as_text(script: &str, budget: &Budget) -> Result<String, Diagnostic> {
    let read = read(script)?;
    let check = read.checks.last().ok_or_else(no_question)?;
    let problem =
        read.question(check, budget)?.map_err(|stop| Diagnostic::new(&check.span, stop.to_string()))?;
    let (definitions, entailment) = match &problem {
        Problem::Symbolic(entailment) => {
            (String::new(), Printer::new(&entailment.names, Style::Ascii).entailment(entailment))
        }
        Problem::General(sequent) | Problem::Mixed(sequent) => {
            (String::new(), Printer::of(sequent, Style::Ascii).sequent(sequent))
        }
        Problem::Inductive(entailment) => (
            Printer::definitions(&entailment.predicates, Style::Ascii) + "\n",
            Printer::new(&entailment.names, Style::Ascii)
                .with_predicates(&entailment.predicates)
                .inductive(entailment),
        ),
    };
    let expected =
        status(script).map_or("", |sat| if sat { "// RESULT:Invalid\n" } else { "// RESULT:Valid\n" });
    Ok(format!(
        "// From SMT-LIB: the script is unsat exactly if this is valid.\n{definitions}{expected}{entailment}\n"
    ))
}
