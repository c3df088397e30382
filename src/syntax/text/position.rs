//! Byte offsets as lines and columns.

use super::clean::is_line_end;
use super::skim::count_lines;
use crate::syntax::diagnostic::Span;

/// Both count from 1, and the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// Finds positions in one text. It goes on from the last offset, so rising offsets take one pass in all.
pub struct Lines<'a> {
    text: &'a str,
    offset: usize,
    position: Position,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Lines { text, offset: 0, position: Position { line: 1, column: 1 } }
    }

    /// Goes on from an offset whose position is known.
    pub fn resume(text: &'a str, offset: usize, position: Position) -> Self {
        Lines { text, offset, position }
    }

    pub fn locate(&mut self, offset: usize) -> Position {
        if offset < self.offset {
            *self = Lines::new(self.text);
        }
        let (count, start) = count_lines(self.text, self.offset..offset);
        if start > self.offset {
            self.position = Position { line: self.position.line + count, column: 1 };
        }
        let last = &self.text[start..offset];
        self.position.column += last.chars().count() - last.matches('\u{feff}').count();
        self.offset = offset;
        self.position
    }

    /// The line that holds `offset`, as far as `reach` characters to either side.
    pub fn around(&self, offset: usize, reach: usize) -> Span {
        let width = |chars: &mut dyn Iterator<Item = char>| -> usize {
            chars.take(reach).take_while(|char| !is_line_end(*char)).map(char::len_utf8).sum()
        };
        let (before, after) = self.text.split_at(offset);
        offset - width(&mut before.chars().rev())..offset + width(&mut after.chars())
    }
}
