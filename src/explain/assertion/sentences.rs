//! Why one part of a formula holds or fails on its cells, in a sentence.

use crate::entailment::general::Meaning;
use crate::heap::{Assertion, Atom, Names, Origin, Run, State};
use crate::kernel::general::runs;
use crate::presburger::{Assignment, Int, Var};
use crate::syntax::Printer;

/// A sentence gives the values of this many variables.
const MOST_VALUES: usize = 6;

fn tuple(fields: &[Int]) -> String {
    let list = fields.iter().map(Int::to_string).collect::<Vec<_>>().join(", ");
    if fields.len() == 1 { list } else { format!("({list})") }
}

/// `x = 1, y = 2` between backquotes, for the variables that have a name.
pub fn values(print: &Printer, names: &Names, vars: &[Var], store: &Assignment) -> Option<String> {
    let named = vars.iter().filter(|var| matches!(names.origin(**var), Origin::Free | Origin::Bound));
    let mut told: Vec<String> = named
        .take(MOST_VALUES + 1)
        .map(|var| format!("{} = {}", print.name(*var), store.get(*var)))
        .collect();
    told.iter_mut().skip(MOST_VALUES).for_each(|more| *more = "…".into());
    (!told.is_empty()).then(|| format!("`{}`", told.join(", ")))
}

/// For an atom, in which the `blanks` may have any value.
pub fn of_atom(atom: &Atom, blanks: &[Var], state: &State, holds: bool) -> String {
    let Some((first, last)) = atom.ends() else {
        return if holds { "There is no cell." } else { "It allows no cell." }.into();
    };
    if first.vars().chain(last.vars()).any(|var| blanks.contains(&var)) {
        return if holds { "Some address fits these cells." } else { "No address fits these cells." }.into();
    }
    let (first, last) = (first.value(&state.store), last.value(&state.store));
    if holds && first == last {
        return format!("It has the cell at {first}, and no other.");
    } else if holds {
        return format!("It has the cells from {first} to {last}, and no other.");
    } else if !first.is_positive() {
        return format!("It would be at address {first}, and addresses start at 1.");
    } else if last < first {
        return format!("It would run from {first} back to {last}, and an array is never empty.");
    }
    let wanted = [Run { from: first, to: last, value: Vec::new() }];
    if let Some(missing) = runs::minus(&wanted, &state.heap).first() {
        return format!("It needs a cell at {}, and has none.", missing.from);
    }
    match (runs::minus(&state.heap, &wanted).first(), state.heap.first()) {
        (None, Some(cell)) => {
            format!("The cell at {} holds {}, which does not fit.", cell.from, tuple(&cell.value))
        }
        (spare, _) => {
            spare.map(|spare| format!("The cell at {} is left over.", spare.from)).unwrap_or_default()
        }
    }
}

/// For a connective. `witness` has the values of a quantifier's variables.
pub fn of_connective(assertion: &Assertion, meaning: &Meaning, witness: &str) -> String {
    let first = meaning.parts.first();
    let sentence = match (assertion, meaning.holds) {
        (Assertion::Not(_), true) => "What it denies is false here.",
        (Assertion::Not(_), false) => "What it denies is true here.",
        (Assertion::And(_), true) => "Each part holds, on all of these cells.",
        (Assertion::And(_), false) => "Each part has to hold on all of these cells, and one does not.",
        (Assertion::Or(_), true) => "One part that holds is enough.",
        (Assertion::Or(_), false) => "No part holds.",
        (Assertion::Implies(..), true) if first.is_some_and(|part| !part.holds) => {
            "Its premise is false here."
        }
        (Assertion::Implies(..), true) => "Its conclusion is true here.",
        (Assertion::Implies(..), false) => "Its premise is true here, and its conclusion is false.",
        (Assertion::Iff(..), true) => "Its two sides agree here.",
        (Assertion::Iff(..), false) => "Its two sides differ here.",
        (Assertion::Star(_), true) => "The cells split so that each part holds on its share:",
        (Assertion::Star(_), false) => "No way to split the cells suits every part. One try:",
        (Assertion::Wand(..), true) if first.is_none() => {
            "No heap that satisfies its left side can be added to these cells, so it asks nothing."
        }
        (Assertion::Wand(..), true) => {
            "Add any heap that satisfies its left side, and its right side holds. For example:"
        }
        (Assertion::Wand(..), false) => {
            "A heap that satisfies its left side can be added so that its right side fails:"
        }
        (Assertion::Exists(..), true) => return format!("The witness is {witness}:"),
        (Assertion::Exists(..), false) => return format!("There is no witness. One try is {witness}:"),
        (Assertion::Forall(..), true) => {
            return format!("It holds for all values. For example, with {witness}:");
        }
        (Assertion::Forall(..), false) => return format!("It fails for {witness}:"),
        (
            Assertion::Pure(_)
            | Assertion::Atom(_)
            | Assertion::Variable(_)
            | Assertion::Call(_)
            | Assertion::Sequences(_),
            _,
        ) => "",
    };
    sentence.into()
}
