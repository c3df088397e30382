//! What comes before the grammar: bytes, characters, LaTeX, positions, and splitting a file.

pub mod brackets;
pub mod clean;
mod compose;
pub mod decode;
pub mod fonts;
pub mod latex;
pub mod position;
pub mod skim;
pub mod split;
