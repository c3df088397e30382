//! A leaf of P: whether its formula is valid.

use serde::Serialize;
use tsify::Tsify;

use super::tree::{Position, Tree, parse_path};
use crate::budget::Stop;
use crate::explain::words::{Binding, Words};
use crate::explain::{Refusal, Subject};

#[derive(Serialize, Tsify)]
pub struct Truth {
    pub holds: bool,
    /// Values for which it fails.
    pub witness: Vec<Binding>,
}

pub(super) fn at_leaf<T>(
    subject: &Subject,
    path: &str,
    view: impl FnOnce(Position) -> Result<T, Stop>,
) -> Result<T, Refusal> {
    let found = Tree::with(subject, |tree| {
        let position = tree.at(&parse_path(path))?;
        position.filter(|position| position.cursor.node().call.clause().is_leaf()).map(view).transpose()
    })?;
    found.ok_or_else(|| Refusal("this call is not a leaf".into()))
}

pub fn truth(subject: &Subject, path: &str) -> Result<Truth, Refusal> {
    at_leaf(subject, path, |Position { entailment, unfolding, cursor, .. }| {
        let Some(state) = unfolding.refute(cursor.node())? else {
            return Ok(Truth { holds: true, witness: Vec::new() });
        };
        let call = &cursor.node().call;
        let vars = call.leaf(&unfolding.goal).free_variables();
        let witness = Words::new(&entailment.names).bindings(vars, &state.store);
        Ok(Truth { holds: false, witness })
    })
}
