//! Verifying Hoare triples and procedures of small pointer programs, as sections 2.4 and 2.5 of the paper propose.
//!
//! A program is compiled to instructions ([`crate::syntax::program`]) and executed forwards on symbolic heaps
//! ([`execute`], [`step`]). Each obligation on the way is an entailment ([`prover`]) whose proof the kernel checks
//! ([`checker`]). The countermodel of one that fails is turned into the start of a run ([`history`]), and reported only
//! if that run does fail there ([`replay`]). If it starts at an invariant or after a call, a run from the precondition
//! is looked for first ([`runs`]).

mod access;
mod arrays;
mod blame;
mod call;
mod checker;
mod choices;
mod describe;
mod execute;
pub mod facts;
mod failure;
mod frame;
mod garbage;
mod history;
mod join;
pub mod judge;
mod lost;
mod memory;
pub mod notes;
pub mod outcome;
mod path;
mod prover;
pub mod replay;
mod report;
mod runs;
mod step;
mod take;
pub mod trace;
mod unfold;

pub use self::failure::{Failure, FailureKind, Listing, Step};
pub use self::report::{Verification, verify};
