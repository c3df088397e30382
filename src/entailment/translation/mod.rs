//! Kimura and Tatsuta's procedure: a goal is decomposed into sorted entailments, P translates each into Presburger
//! arithmetic, and the solver decides the result leaf by leaf. It is correct inside the size condition.

mod call;
mod cursor;
mod decompose;
pub mod elimination;
mod list;
mod orders;
mod pruning;
mod step;
mod unfolding;
mod walk;

pub use call::{Call, Conjunct, Member, Pair, Source};
pub use cursor::Cursor;
pub use decompose::Sorted;
pub use list::List;
pub use orders::{Order, Orders};
pub use pruning::Clash;
pub use step::{Clause, Family, Shortest};
pub use unfolding::{Branches, Node, Unfolding};

pub(super) use walk::{decide, prove};
