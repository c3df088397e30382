//! Searches by bytes, for text that is too long to be read with care.

use crate::syntax::diagnostic::Span;
use crate::syntax::limits::MOST_BYTES;

/// The first offset in `span` at which `is_wanted` holds of the byte and those after it, or else the end of `span`.
fn find(text: &str, span: Span, mut is_wanted: impl FnMut(u8, &[u8]) -> bool) -> usize {
    // A WebAssembly engine optimises a function between its calls, so one long loop would stay slow.
    const BLOCK: usize = 1 << 16;

    #[inline(never)]
    fn in_block(bytes: &[u8], block: Span, is_wanted: &mut impl FnMut(u8, &[u8]) -> bool) -> usize {
        let (mut rest, beyond) = (&bytes[block.start..], bytes.len() - block.end);
        while let [first, after @ ..] = rest
            && rest.len() > beyond
            && !is_wanted(*first, after)
        {
            rest = after;
        }
        bytes.len() - rest.len()
    }

    let mut at = span.start;
    loop {
        let end = span.end.min(at + BLOCK);
        at = in_block(text.as_bytes(), at..end, &mut is_wanted);
        if at < end || at == span.end {
            return at;
        }
    }
}

/// The bytes of the line end that starts here, or 0. CRLF is two line ends.
#[inline(always)]
fn line_end_width(first: u8, after: &[u8]) -> usize {
    if (b' '..0xC2).contains(&first) {
        return 0;
    }
    match (first, after) {
        (b'\n' | b'\r', _) => 1,
        (0xC2, [0x85, ..]) => 2,
        (0xE2, [0x80, 0xA8 | 0xA9, ..]) => 3,
        _ => 0,
    }
}

/// Where the line that holds `from` ends.
pub fn line_end(text: &str, from: usize) -> usize {
    find(text, from..text.len(), |first, after| line_end_width(first, after) > 0)
}

/// How many lines end in `span`, and where its last line starts. CRLF counts at its CR.
pub fn count_lines(text: &str, span: Span) -> (usize, usize) {
    let bytes = text.as_bytes();
    let (mut count, mut start) = (0, span.start);
    find(text, span, |first, after| {
        let width = line_end_width(first, after);
        if width > 0 {
            let at = bytes.len() - after.len() - 1;
            count += usize::from(first != b'\n' || at == 0 || bytes[at - 1] != b'\r');
            start = at + width;
        }
        false
    });
    (count, start)
}

#[inline(always)]
fn is_turnstile_or_comment(first: u8, after: &[u8]) -> bool {
    match (first, after) {
        (b'|', [b'-', b'>', ..]) => false,
        // After the bar: a minus or an equals sign, or the first byte of one that is typeset.
        (b'|', [b'-' | b'=' | 0xE2 | 0xEF, ..]) | (b'/', [b'/', ..]) => true,
        // `\vdash`, `\Vdash`, `\vDash`, `\models` and `\entails`.
        (b'\\', [b'v' | b'V', b'd' | b'D', ..] | [b'm', b'o', b'd', b'e', ..] | [b'e', b'n', b't', ..]) => {
            true
        }
        // `⊢`, `⊨` and the full-width bar.
        (0xE2, [0x8A, 0xA2 | 0xA8, ..]) | (0xEF, [0xBD, 0x9C, ..]) => true,
        _ => false,
    }
}

/// The stretch from `from` on that holds the next turnstile at its end, and the start of any entailment of an
/// allowed size that it can belong to. The stretch does not start inside a comment.
pub fn before_next_turnstile(text: &str, from: usize) -> Span {
    const STRIDE: usize = MOST_BYTES + MOST_BYTES / 8;
    let (mut landing, mut at) = (from, from);
    loop {
        let start = at;
        let end = (start + STRIDE..text.len()).find(|end| text.is_char_boundary(*end)).unwrap_or(text.len());
        while at < end {
            at = find(text, at..end, is_turnstile_or_comment);
            if text.as_bytes()[at..].starts_with(b"//") {
                at = line_end(text, at);
            } else if at < end {
                return landing..at;
            }
        }
        if at == text.len() {
            return landing..at;
        }
        landing = start;
    }
}

/// The start of the next line that is a comment or opens with `{`, after a blank one; or else the end of the text.
pub fn next_braced_paragraph(text: &str, from: usize) -> usize {
    let at = find(text, from..text.len(), |first, after| {
        matches!(first, b'\n' | b'\r')
            && matches!(
                (first, after),
                (b'\n', [b'\n', b'{' | b'/', ..] | [b'\r', b'\n', b'{' | b'/', ..])
                    | (b'\r', [b'\r', b'{' | b'/', ..])
            )
    });
    text.len() - text[at..].trim_start().len()
}
