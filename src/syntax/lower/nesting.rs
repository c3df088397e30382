//! The limits on how deep the connectives of an assertion stand inside one another.

use crate::heap::Assertion;
use crate::syntax::diagnostic::{Diagnostic, Span};
use crate::syntax::limits::{MOST_DEPTH, MOST_STARS, MOST_WANDS};
use crate::syntax::text::brackets::too_deep;

/// Checks an assertion that is no symbolic heap, and stands at `span`.
pub fn check(assertion: &Assertion, span: &Span) -> Result<(), Diagnostic> {
    let mut pending = vec![(assertion, 0, 0, 0)];
    while let Some((assertion, depth, wands, stars)) = pending.pop() {
        let wands = wands + usize::from(matches!(assertion, Assertion::Wand(..)));
        let stars = stars + usize::from(matches!(assertion, Assertion::Star(_)));
        for (count, most, what) in [(wands, MOST_WANDS, "wands"), (stars, MOST_STARS, "stars")] {
            if count > most {
                return Err(Diagnostic::new(
                    span,
                    format!("this is past the limit of {most} {what} inside one another"),
                ));
            }
        }
        if depth > MOST_DEPTH {
            return Err(too_deep(span));
        }
        pending.extend(assertion.operands().into_iter().map(|operand| (operand, depth + 1, wands, stars)));
    }
    Ok(())
}
