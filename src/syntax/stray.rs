//! What to say of a character that has no place in the language, and of two operands with nothing between them.

use super::{Diagnostic, Span, quoted};

/// The complaint about the character at `span`.
pub fn character(text: &str, span: Span) -> Diagnostic {
    let (before, rest) = text.split_at(span.start);
    let char = rest.chars().next().unwrap_or_default();
    let after = &rest[char.len_utf8()..];
    let length = |test: fn(&u8) -> bool| after.bytes().take_while(test).count();
    let message = match char {
        '.' if before.ends_with(|char: char| char.is_ascii_digit()) && length(u8::is_ascii_digit) > 0 => {
            let start = before.trim_end_matches(|char: char| char.is_ascii_digit()).len();
            let span = start..span.end + length(u8::is_ascii_digit);
            let number = quoted(&text[span.clone()]);
            return Diagnostic::new(
                &span,
                format!("{number} is a fraction, and values are natural numbers: 0, 1, 2, …"),
            );
        }
        '\\' if length(u8::is_ascii_alphabetic) > 0 => {
            let span = span.start..span.end + length(u8::is_ascii_alphabetic);
            let command = quoted(&text[span.clone()]);
            return Diagnostic::new(
                &span,
                format!("the LaTeX command {command} is not one of this logic's symbols"),
            );
        }
        '.' | ':' => {
            "a dot or colon belongs only after the variables of a quantifier, as in `Ex y. x -> y`".into()
        }
        '/' if after.starts_with('*') => "a comment starts with `//` and runs to the end of its line".into(),
        '#' => "`#` has no meaning here; a comment starts with `//`".into(),
        '/' | '÷' => "terms have no division; for `q = n / 2` write `2q <= n < 2q + 2`".into(),
        '^' | '²' | '³' => {
            "a power is not linear: terms have only `+`, `-` and multiplication by a numeral".into()
        }
        '?' => {
            "`?` has no meaning here; if it stands where a symbol such as `↦` was, the file was saved in an \
                encoding that lacks the symbol, so save it as UTF-8"
                .into()
        }
        char::REPLACEMENT_CHARACTER => {
            "a character was damaged here, by a wrong encoding; save the file as UTF-8".into()
        }
        '\'' => "a prime belongs at the end of a name, as in `y'`".into(),
        '₀'..='₉' => "a subscript belongs at the end of a name, as in `x₁`".into(),
        '"' | '“' | '`' => "quotation marks have no meaning here; leave them out".into(),
        ';' => "`;` separates entailments, and cannot stand inside a formula".into(),
        '⟨' | '⟩' | '〈' | '〉' => "a tuple has round brackets, as in `x -> (1, 2)`".into(),
        '≡' => "write `=` for equality, and `t % k = r` for a remainder".into(),
        '⊬' | '⊭' => "write the entailment with `|-`, and the checker says whether it holds".into(),
        '…' | '⋯' => {
            "dots cannot stand for the rest of a formula; for a run of cells write `Array(first, last)`"
                .into()
        }
        _ if char.escape_debug().len() == 1 || char == '\\' => {
            format!("the character `{char}` has no meaning here")
        }
        _ => format!("the invisible character U+{:04X} has no meaning here; delete it", u32::from(char)),
    };
    Diagnostic::new(&span, message)
}

/// Refuses dashes that would be read as signs, and are likelier a comment or the bullet of a list.
pub fn dashes(text: &str) -> Result<(), Diagnostic> {
    let start = text.len() - text.trim_start().len();
    let is_comment = |at: &usize| !text[..*at].ends_with('|') && text[at + 2..].starts_with([' ', '\n']);
    if let Some(at) = text.match_indices("--").map(|(at, _)| at).find(is_comment) {
        return Err(Diagnostic::new(&(at..at + 2), "`--` has no meaning here; a comment starts with `//`"));
    }
    if text[start..].starts_with("- ") {
        let message = "if this dash is the bullet of a list, delete it; a sign touches its term, as in `-x`";
        return Err(Diagnostic::new(&(start..start + 1), message));
    }
    Ok(())
}

/// The complaint about the operands at `left` and `right`, where `spatial` says that an atom is among them.
pub fn gap(text: &str, left: &Span, right: &Span, spatial: bool) -> Diagnostic {
    let (first, second) = (&text[left.clone()], &text[right.clone()]);
    let words = [
        ("and", "`&`"),
        ("or", "`|`"),
        ("not", "`!`"),
        ("implies", "`=>`"),
        ("mod", "`%`"),
        ("entails", "`|-`"),
    ];
    for (span, operand) in [(right, second), (left, first)] {
        if let Some((word, symbol)) = words.iter().find(|(word, _)| word.eq_ignore_ascii_case(operand)) {
            return Diagnostic::new(
                span,
                format!("`{word}` is read as a variable; for the operator write {symbol}"),
            );
        }
    }
    if second == "6" && text[right.end..].starts_with('=') {
        return Diagnostic::new(
            &(right.start..right.end + 1),
            "a `≠` comes out of some PDFs as `6=`; write `!=`",
        );
    }
    if first.ends_with('_') && second.starts_with('{') {
        let message =
            "a subscript is part of a name, and cannot be computed; the cell `i` of `a` is at `a+i`";
        return Diagnostic::new(right, message);
    }
    let between = format!("between {} and {}", quoted(first), quoted(second));
    let message = if spatial {
        format!("a `*` is missing {between}: parts of the heap are joined by `*`, and conditions by `&`")
    } else {
        format!("an operator is missing {between}, such as `&`, `+` or `*`")
    };
    Diagnostic::new(right, message)
}
