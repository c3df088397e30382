//! Decides entailments of separation logic with arrays.
#![allow(dead_code, unused_imports)]

mod budget;
mod entailment;
mod heap;
mod presburger;
#[cfg(test)]
mod testing;
mod transcript;
#[cfg(feature = "wasm")]
mod wasm;

pub use budget::Metered;
