//! Proofs of entailments between symbolic heaps of cells and acyclic segments.
//!
//! The atoms of a symbolic heap are the edges of a graph. A proof splits into cases on whether an address lies inside
//! a segment of the antecedent, and in each case lists paths of the antecedent's edges that make up the succedents'
//! atoms. The solver confirms that in every state of the case, some succedent's paths hold and share out the heap.

mod definition;
mod graph;
mod proof;

pub use definition::Field;
pub use graph::{Edge, Graph, Graphs, Path};
pub use proof::{Proof, Proved, Step};
