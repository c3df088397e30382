//! Deciding entailments. It knows nothing of text or JavaScript.

mod verdict;

pub use verdict::{Decision, Method, Place, Reason, Strategy, Verdict};
