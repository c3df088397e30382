//! The record of the places where a text has two readings.
//!
//! A text that can be read as symbolic heaps, with no records and none of the books' spellings, is read in that way:
//! `x -> 0, y * 4 -> 1` has two succedents, and the address `4y`. In any other text the same words are a record
//! and a cell. So a text in doubt is read once more, if the first reading shows that it is of the second kind.

use crate::syntax::diagnostic::Notes;

#[derive(Default)]
pub struct Doubts {
    /// Whether a doubt is settled as the books would have it: for a record, a star, or an assertion variable.
    pub favours_books: bool,
    pub has_arisen: bool,
    /// Whether the text has a record, or a spelling that only the books use.
    pub is_bookish: bool,
    pub notes: Notes,
}

impl Doubts {
    /// Records a doubt, and says whether it is settled as the books would have it.
    pub fn settle(&mut self) -> bool {
        self.has_arisen = true;
        self.favours_books
    }
}
