//! Unicode's normal form C, in which a letter and its accent are one character however they were typed.

use std::ops::Range;

use pest::unicode::XID_CONTINUE;

/// Browsers sort accents in quadratic time, so a longer word is composed by pieces.
const LONGEST_WORD: usize = 4096;

/// The pieces of a text that are not in normal form, each with that form. A piece ends where a name does.
pub fn compositions(text: &str) -> Vec<(Range<usize>, String)> {
    let (mut found, mut chars) = (Vec::new(), text.char_indices().peekable());
    while let Some((start, first)) = chars.next() {
        let mut end = start + first.len_utf8();
        while let Some((_, char)) =
            chars.next_if(|(at, char)| !char.is_ascii() && XID_CONTINUE(*char) && at - start < LONGEST_WORD)
        {
            end += char.len_utf8();
        }
        let piece = &text[start..end];
        if piece.chars().any(|char| !char.is_ascii() && XID_CONTINUE(char)) {
            found.extend(
                Some(composed(piece)).filter(|normal| normal != piece).map(|normal| (start..end, normal)),
            );
        }
    }
    found
}

#[cfg(not(target_arch = "wasm32"))]
fn composed(text: &str) -> String {
    unicode_normalization::UnicodeNormalization::nfc(text).collect()
}

/// The host has the tables, which spares their download.
#[cfg(target_arch = "wasm32")]
fn composed(text: &str) -> String {
    web_sys::js_sys::JsString::from(text).normalize("NFC").into()
}
