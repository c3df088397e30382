//! Why an assertion holds in a state, or fails there, one connective at a time.

use crate::heap::{Assertion, Atom, Pure, Run, State};
use crate::kernel::general::{Evaluator, Made, runs};

/// The truth of an assertion in a state, and the states in which its operands are to be looked at.
#[derive(Clone, Debug)]
pub struct Meaning {
    pub holds: bool,
    /// Whether the parts' states settle it. If not, it speaks of all splits, added heaps or values, and they are examples:
    /// for a star that fails, a wand or an `All` that holds, and an `Ex` that fails.
    pub is_decisive: bool,
    /// One for each operand, in order. A wand to whose heap nothing can be added that satisfies its left has none.
    pub parts: Vec<Part>,
}

/// For a star, a share of the heap. For a wand, the added heap and then the two together. For a quantifier, the store has
/// the witness. For the other connectives, the state itself.
#[derive(Clone, Debug)]
pub struct Part {
    pub state: State,
    pub holds: bool,
}

/// The assertion has no assertion variable, and the store has values for the variables that are bound around it.
pub fn meaning(evaluator: Evaluator, assertion: &Assertion, state: &State) -> Made<Meaning> {
    let holds = evaluator.holds(assertion, state)?;
    let on = |heap: Vec<Run>| State { store: state.store.clone(), heap };
    let (is_decisive, states) = match assertion {
        Assertion::Star(parts) => {
            (holds, shares(evaluator, parts, state, holds)?.into_iter().map(on).collect())
        }
        Assertion::Wand(left, right) => {
            let added = evaluator.breach(
                left,
                if holds { &Assertion::Pure(Pure::Bool(false)) } else { right },
                state,
            )?;
            let both =
                |added: Vec<Run>| [added.clone(), runs::join(added.into_iter().chain(state.heap.clone()))];
            (!holds, added.into_iter().flat_map(both).map(on).collect())
        }
        Assertion::Exists(vars, body) | Assertion::Forall(vars, body) => {
            let is_decisive = holds == matches!(assertion, Assertion::Exists(..));
            let mut example = state.clone();
            if evaluator.holds(body, state)? != holds {
                let wanted = if holds { (**body).clone() } else { Assertion::Not(body.clone()) };
                example.store = evaluator.witness(vars, &wanted, state)?.unwrap_or(example.store);
            }
            (is_decisive, vec![example])
        }
        _ => (true, vec![state.clone(); assertion.operands().len()]),
    };
    let parts = assertion.operands().into_iter().zip(states);
    let parts = parts.map(|(operand, state)| Ok(Part { holds: evaluator.holds(operand, &state)?, state }));
    Ok(Meaning { holds, is_decisive, parts: parts.collect::<Made<_>>()? })
}

/// A split that works, if the star `holds`. Otherwise a near miss: each part takes cells that satisfy it while it can, and
/// the first that cannot gets what is left, or else the last.
fn shares(evaluator: Evaluator, parts: &[Assertion], state: &State, holds: bool) -> Made<Vec<Vec<Run>>> {
    let (mut rest, mut shares) = (state.clone(), Vec::new());
    for (place, part) in parts.iter().enumerate() {
        let others = match holds {
            true => Assertion::Star(
                parts[place + 1..].iter().cloned().chain([Assertion::Atom(Atom::Emp)]).collect(),
            ),
            false => Assertion::Pure(Pure::Bool(true)),
        };
        let is_idle = !holds && matches!(part, Assertion::Pure(_)) && evaluator.holds(part, state)?;
        let share = if is_idle { Some(Vec::new()) } else { evaluator.split(part, &others, &rest)? };
        rest.heap = runs::minus(&rest.heap, share.as_deref().unwrap_or_default());
        shares.push(share);
    }
    if let Some(heir) = shares.iter().position(Option::is_none).or(shares.len().checked_sub(1)) {
        shares[heir] = Some(runs::join(shares[heir].take().into_iter().flatten().chain(rest.heap)));
    }
    Ok(shares.into_iter().map(Option::unwrap_or_default).collect())
}
