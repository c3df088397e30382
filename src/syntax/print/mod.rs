//! Prints formulas. What is printed in full is read back as the same formula, in every style.

mod assertion;
mod inductive;
mod naming;
mod printer;
pub(super) mod spelling;
mod writer;

pub use self::naming::Style;
pub use self::printer::Printer;
