//! Decides entailments of separation logic with arrays.
//!
//! ```
//! use heapfold::{Options, Verdict, check};
//!
//! let text = "Array(x,x) |- x -> 0 | Ex y. 0 < y & x -> y
//!             Array(x,x) |- x -> 0";
//! let reports = check(text, &Options::default());
//! assert_eq!(reports[0].verdict, Verdict::Valid);
//! let Verdict::Invalid { countermodel, .. } = &reports[1].verdict else { panic!() };
//! assert_ne!(countermodel.heap[0].value, ["0"]);
//! ```
//!
//! The procedure is from Daisuke Kimura and Makoto Tatsuta, *Decision Procedure for Entailment of Symbolic Heaps
//! with Arrays* (APLAS 2017). Without its default feature `cli`, the crate is the library alone.

// The command and the page each use a part of the core, so only a build with both can tell what is unused.
#![cfg_attr(not(all(feature = "cli", feature = "wasm")), allow(dead_code, unused_imports))]

mod answer;
mod budget;
#[cfg(feature = "cli")]
mod cli;
mod entailment;
#[cfg(feature = "wasm")]
mod exercise;
#[cfg(feature = "wasm")]
mod explain;
#[cfg(fuzzing)]
mod fuzzing;
mod heap;
mod hoare;
mod kernel;
mod presburger;
mod report;
mod syntax;
#[cfg(test)]
mod testing;
mod transcript;
#[cfg(feature = "wasm")]
mod wasm;

pub use answer::Direction;
pub use budget::Metered;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command;
pub use entailment::Method;
#[cfg(fuzzing)]
pub use fuzzing::{fuzz, fuzz_smtlib};
pub use hoare::{Failure, FailureKind, Step, Verification, verify};
pub use report::{Countermodel, Options, Report, Run, Verdict, check};
