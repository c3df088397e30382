//! The truth of any formula in a state that was typed.

use crate::explain::assertion::{Evaluation, Sketch, evaluation};
use crate::explain::{Draft, Refusal, Subject};

/// The text in the draft. There is a problem only if the draft is no state.
pub fn evaluated(subject: &Subject, draft: &Draft) -> Result<Evaluation, Refusal> {
    let sequent = subject.reading()?.sequent;
    let names = &sequent.names;
    if let Some(name) = sequent.variables.first() {
        return Err(Refusal(format!("a state gives no meaning to the assertion variable `{name}`")));
    }
    if let Some(var) = names.free().find(|var| names.is_sequence(*var)) {
        return Err(Refusal(format!("a state here gives no value to the sequence `{}`", names.name(var))));
    }
    let is_used = |name: &str| names.free().any(|var| names.name(var) == name);
    let store = draft.store.iter().filter(|(name, _)| is_used(name)).cloned().collect();
    let draft = Draft { store, heap: draft.heap.clone() };
    let is_state = draft.state(names, sequent.width).is_ok();
    match evaluation(subject, Sketch { draft, instances: Vec::new() })? {
        Evaluation { problem: Some(problem), .. } if is_state => Err(Refusal(problem)),
        evaluation => Ok(evaluation),
    }
}
