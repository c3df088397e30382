//! The loop that learns paths and splits cases.

use super::walk::{Ground, Walked};
use crate::budget::{Budget, Stop};
use crate::heap::predicate::InductiveEntailment;
use crate::heap::{Logic, Lowered, State, Term};
use crate::kernel::segments::{Graph, Graphs, Path, Proof, Step};
use crate::presburger::{Assignment, Solver, Var};

pub enum Found {
    Proof(Proof),
    /// It satisfies the antecedent at this place.
    Countermodel(usize, State),
}

/// There is no answer if the entailment is outside the class.
pub fn search(entailment: &InductiveEntailment, budget: &Budget) -> Result<Option<Found>, Stop> {
    let Some(graphs) = Graphs::of(entailment, budget)? else { return Ok(None) };
    // A store without aliases makes no segment empty, and so is the likeliest countermodel.
    let (mut proof, mut store, count) = (Proof::new(), Assignment::default(), entailment.names.count());
    (0..count).for_each(|var| store.set(Var(var), (i64::from(var) + 1).into()));
    for (antecedent, graph) in graphs.antecedents.iter().enumerate() {
        let mut open = vec![graph.clone()];
        while let Some(left) = open.pop() {
            match settle(&graphs, &left, count, &mut store, budget)? {
                Settled::Refuted(state) => return Ok(Some(Found::Countermodel(antecedent, state))),
                Settled::Matched(paths) => proof.push(Step::Match(paths)),
                Settled::Depends(segment, address) => {
                    open.extend(left.split(segment, &address).into_iter().flatten().rev());
                    proof.push(Step::Split { segment, address });
                }
            }
        }
    }
    Ok(Some(Found::Proof(proof)))
}

enum Settled {
    Matched(Vec<Vec<Vec<Path>>>),
    Refuted(State),
    /// On whether this segment has this address.
    Depends(usize, Term),
}

/// The solver starts from `store`, and leaves its last model there.
fn settle(
    graphs: &Graphs,
    left: &Graph,
    count: u32,
    store: &mut Assignment,
    budget: &Budget,
) -> Result<Settled, Stop> {
    let logic = &mut Lowered::new(count, budget);
    logic.assume_equations(&left.pure)?;
    let facts = left.facts(logic)?;
    let (facts, mut solver) = (logic.with_equations(facts), Solver::starting_at(store));
    solver.assert(&mut logic.formulas, facts)?;
    let mut paths: Vec<Vec<Vec<Path>>> =
        graphs.succedents.iter().map(|right| vec![Vec::new(); right.edges.len()]).collect();
    let mut is_excluded = vec![false; paths.len()];
    while let Some(model) = solver.check(&mut logic.formulas, &[])? {
        (0..count).map(Var).for_each(|var| store.set(var, logic.simplify(&var.into()).value(&model)));
        let ground = Ground::new(graphs, left, store, logic);
        let (mut has_learnt, mut doubt) = (false, None);
        for ((right, known), is_excluded) in graphs.succedents.iter().zip(&mut paths).zip(&mut is_excluded) {
            let pure = logic.all(&right.pure, Logic::pure)?;
            if logic.formulas.is_plainly_true(!pure, &model) {
                continue;
            }
            match ground.walk(right, budget)? {
                Walked::Fails => {}
                Walked::Depends(segment, address) => doubt = doubt.or(Some((segment, address))),
                Walked::Holds(found) => {
                    let mut is_new = !std::mem::replace(is_excluded, true);
                    for (known, path) in
                        known.iter_mut().zip(found).filter(|(known, path)| !known.contains(path))
                    {
                        known.push(path);
                        is_new = true;
                    }
                    // Otherwise the solver has seen these paths, and it is a quantifier in the pure part that fails.
                    if is_new {
                        let holds = graphs.holds(logic, left, right, known)?;
                        solver.assert(&mut logic.formulas, !holds)?;
                        has_learnt = true;
                    }
                }
            }
        }
        if !has_learnt {
            return Ok(match doubt {
                Some((segment, address)) => Settled::Depends(segment, address),
                None => Settled::Refuted(ground.state(budget)?),
            });
        }
    }
    Ok(Settled::Matched(paths))
}
