//! Verifying Hoare triples of small pointer programs, as sections 2.4 and 2.5 of the paper propose.
//!
//! A triple is compiled to instructions ([`syntax`]) and executed forwards on symbolic heaps ([`execute`]). Each
//! obligation on the way is an entailment for the checker ([`prover`]). The countermodel of one that fails is
//! turned into the start of a run ([`history`]), and reported only if that run does fail there ([`replay`]).

mod access;
mod execute;
mod facts;
mod failure;
mod history;
mod join;
mod memory;
mod notes;
mod path;
mod program;
mod prover;
mod replay;
mod report;
pub mod syntax;
#[cfg(feature = "wasm")]
pub mod view;

pub use self::failure::{Failure, FailureKind, Listing, Step};
pub use self::report::{Verification, verify};
