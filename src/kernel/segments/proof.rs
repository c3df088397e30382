//! A proof about segments, and its check.

use super::graph::{Graphs, Path};
use crate::budget::{Budget, Stop};
use crate::heap::predicate::InductiveEntailment;
use crate::heap::{Logic, Lowered, Term};
use crate::presburger::Assignment;

/// Each step deals with the first case that is open. At the start these are the antecedents.
pub type Proof = Vec<Step>;

#[derive(Clone, Debug)]
pub enum Step {
    /// Puts two cases in its place: first that the address is one of this segment's, and then that it is not.
    Split { segment: usize, address: Term },
    /// Closes it. For each edge of each succedent, these are the paths that may make it up.
    Match(Vec<Vec<Vec<Path>>>),
}

/// That an entailment is valid. Only [`Proved::check`] makes one.
#[derive(Clone, Debug)]
pub struct Proved {
    graphs: Graphs,
    proof: Proof,
}

impl Proved {
    pub fn check(
        entailment: &InductiveEntailment,
        proof: Proof,
        budget: &Budget,
    ) -> Result<Option<Proved>, Stop> {
        let Some(graphs) = Graphs::of(entailment, budget)? else { return Ok(None) };
        let mut open: Vec<_> = graphs.antecedents.iter().rev().cloned().collect();
        for step in &proof {
            budget.tick()?;
            let Some(left) = open.pop() else { return Ok(None) };
            match step {
                Step::Split { segment, address } => {
                    let is_named = address.vars().all(|var| var.0 < entailment.names.count());
                    let Some([inside, outside]) = left.split(*segment, address).filter(|_| is_named) else {
                        return Ok(None);
                    };
                    open.extend([outside, inside]);
                }
                Step::Match(paths) => {
                    if paths.iter().flatten().flatten().flatten().any(|edge| *edge >= left.edges.len()) {
                        return Ok(None);
                    }
                    let logic = &mut Lowered::new(entailment.names.count(), budget);
                    logic.assume_equations(&left.pure)?;
                    let succedents = graphs.succedents.iter().zip(paths);
                    let some_holds = logic
                        .any(succedents, |logic, (right, paths)| graphs.holds(logic, &left, right, paths))?;
                    let parts = [left.facts(logic)?, !some_holds];
                    let fails = logic.and(parts);
                    if logic.satisfy(fails, &Assignment::default())?.is_some() {
                        return Ok(None);
                    }
                }
            }
        }
        Ok(open.is_empty().then_some(Proved { graphs, proof }))
    }

    pub fn graphs(&self) -> &Graphs {
        &self.graphs
    }

    pub fn proof(&self) -> &[Step] {
        &self.proof
    }
}
