mod brute;
mod cases;
mod generate;
mod printing;
mod properties;

use crate::heap::Sequent;
use crate::syntax::{Printer, Style};

fn text(sequent: &Sequent) -> String {
    Printer::of(sequent, Style::Ascii).sequent(sequent)
}
