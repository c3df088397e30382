//! What the page shows, as plain serialisable views: one function for each pane.
//!
//! Invariant: a view depends on its arguments alone, and is bounded in size. A long list comes a [`Page`] at a
//! time, and a text that is shortened says so. Mathematics is in the printer's Unicode, and inside a sentence it
//! stands between backquotes. Numbers of the logic are decimal strings.

pub mod assertion;
pub mod diagram;
mod draft;
mod entailment;
pub mod latex;
mod outline;
mod page;
pub mod program;
pub mod proof;
mod subject;
mod words;

pub use self::draft::Draft;
pub use self::entailment::*;
pub use self::outline::{Outline, Units, outline, outline_of};
pub use self::page::Page;
pub use self::subject::{ChosenMethod, Refusal, Subject};
pub use self::words::{Binding, Words};
