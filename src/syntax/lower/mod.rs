//! From expressions to assertions. Each file adds to [`Lowering`] the methods for one kind of expression, and calls
//! only those of the files before it: `state`, `variables`, `terms`, `calls`, `atoms`, `binders`, `formulas`, `sides`.

mod atoms;
mod binders;
mod calls;
mod formulas;
mod nesting;
mod scope;
mod sides;
mod state;
mod terms;
mod variables;

pub use self::sides::{Form, Sides};
pub use self::state::{Lowering, Vocabulary};
