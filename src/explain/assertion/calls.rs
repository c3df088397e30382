//! The truth of formulas with predicates in a state that was typed.

use super::figure::Figure;
use super::scene::Scene;
use crate::budget::Budget;
use crate::explain::Draft;
use crate::heap::{Assertion, Sequent};
use crate::kernel::induction::{Model, System};
use crate::presburger::Int;

/// The state, where a sequence is typed as `[1, 2]` and each assertion variable stands for `emp`.
fn model(sequent: &Sequent, draft: &Draft) -> Result<Model, String> {
    let (names, mut numbers, mut model) =
        (&sequent.names, Draft { store: draft.store.clone(), heap: draft.heap.clone() }, Model::default());
    numbers.store.retain(|(name, _)| names.free().any(|var| names.name(var) == name));
    for (name, text) in &mut numbers.store {
        let Some(var) = names.free().find(|var| names.name(*var) == name && names.is_sequence(*var)) else {
            continue;
        };
        let inside = text.trim().trim_start_matches('[').trim_end_matches(']');
        let elements =
            inside.split(',').filter(|_| !inside.trim().is_empty()).map(|word| Int::parse(word.trim(), 10));
        let elements = elements
            .collect::<Option<_>>()
            .ok_or(format!("Give `{name}` a sequence, such as `[1, 2]` or `[]`."))?;
        model.sequences.insert(var, elements);
        *text = "0".into();
    }
    Ok(Model { state: numbers.state(names, sequent.width)?, ..model })
}

/// Whether a formula holds, and why.
type Finding = (bool, String);

/// A finding for each of `sides`, and the state to draw. Or a sentence about why that is not known.
pub fn evaluate(
    sequent: &Sequent,
    sides: &[&Assertion],
    draft: &Draft,
    budget: &Budget,
) -> Result<(Vec<Finding>, Scene, Figure), String> {
    let model = &model(sequent, draft)?;
    let cannot = |why: &dyn std::fmt::Display| format!("This state cannot be evaluated: {why}.");
    let system = &System::of(sequent.width, &sequent.predicates, budget).map_err(|stop| cannot(&stop))?;
    let holds = |side: &&Assertion| {
        let truth = model.satisfies(system, sequent, side, budget).map_err(|stop| cannot(&stop))?;
        let holds = truth.ok_or_else(|| {
            cannot(&"it is too large, or a predicate stands under a wand or a quantifier for all")
        })?;
        let failing =
            || Figure::of(&Sequent { succedent: (*side).clone(), ..sequent.clone() }, model, budget).ok();
        Ok(match (!holds).then(failing).flatten().as_ref().map(|figure| &figure.fails[..]) {
            Some([only]) => (holds, only.reason.clone()),
            _ => (holds, format!("Unfolding its predicates over these cells shows that it is {holds}.")),
        })
    };
    let truths = sides.iter().map(holds).collect::<Result<_, String>>()?;
    let shown = Sequent { succedent: Assertion::Or(Vec::new()), ..sequent.clone() };
    Ok((
        truths,
        Scene::of_model(sequent, model),
        Figure::of(&shown, model, budget).map_err(|stop| cannot(&stop))?,
    ))
}
