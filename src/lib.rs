//! Decides entailments of separation logic with arrays.
#![allow(dead_code, unused_imports)]

mod budget;
mod entailment;
mod heap;
mod presburger;
#[cfg(feature = "wasm")]
mod wasm;
#[cfg(test)]
mod testing;

pub use budget::Metered;
