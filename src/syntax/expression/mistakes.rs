//! What to say of a row that is no expression: a character that has no place in the language, two operands with
//! nothing between them, or an operator without an operand.

use super::tree::{Expr, Item, Kind, Level, Operator, Prefix};
use crate::syntax::diagnostic::{Diagnostic, Span, quoted};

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
        '²' | '³' => "write a power of numerals as `2^64`; a power of a variable is not linear".into(),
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
        '▷' | '⊳' | '□' | '◇' | '◊' | '■' => {
            format!("the modality `{char}` is not in this logic, which is the classical one")
        }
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

/// The complaint about there being no operator before `items[at]`.
pub fn gap(text: &str, items: &[Item], at: usize) -> Diagnostic {
    let starts_atom = |item: &Item| match item {
        Item::Infix(operator, _) if operator.is_arrow() => Some(true),
        Item::Infix(Operator::Plus | Operator::Minus, _) => None,
        Item::Operand(Expr { kind: Kind::Emp | Kind::Call(..) | Kind::Array { .. }, .. }) => Some(true),
        Item::Operand(_) => None,
        _ => Some(false),
    };
    let spatial = items[at..].iter().find_map(starts_atom).unwrap_or(false);
    let (left, right) = (items[at - 1].span(), items[at].span());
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
    let follows_arrow = at > 1 && items[at - 2].operator().is_some_and(Operator::is_arrow);
    if follows_arrow && first.starts_with(['{', '[']) {
        return Diagnostic::new(
            left,
            "fractional permissions are not in this logic: a cell is owned wholly or not at all",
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

/// The complaint about the operand that is missing at `items[at]`.
pub fn missing(text: &str, items: &[Item], at: usize) -> Diagnostic {
    let (before, after) = (at.checked_sub(1).map(|before| &items[before]), items.get(at + 1));
    let shown = |item: &Item| quoted(&text[item.span().clone()]);
    let is_turnstile =
        |item: &Item| item.operator().is_some_and(|operator| operator.level() == Level::Entails);
    let (item, message) = match (before, after) {
        (Some(item), None) if is_turnstile(item) => {
            (item, format!("nothing follows {}; write what should hold, or `false`", shown(item)))
        }
        (None, Some(item)) if is_turnstile(item) => (
            item,
            format!("nothing stands before {}; write `emp` for the empty heap, or `true`", shown(item)),
        ),
        (Some(item @ Item::Prefix(Prefix::Negative, _)), _) => {
            (item, "nothing follows `-`; it stands for any value only as all that a cell holds".into())
        }
        (Some(item), None) => (item, format!("nothing follows {}", shown(item))),
        (None, Some(item)) => (item, format!("nothing stands before {}", shown(item))),
        (Some(before), Some(item)) => {
            (item, format!("something is missing between {} and {}", shown(before), shown(item)))
        }
        (None, None) => (&items[at], "a formula or a term is missing here".into()),
    };
    Diagnostic::new(item.span(), message)
}

pub fn unfinished_binder(_text: &str, span: &Span) -> Diagnostic {
    Diagnostic::new(span, "a quantifier takes its variables and then a dot, as in `Ex y. x -> y`")
}

/// The complaint about the name at `span`, which a bracket follows, if the two are not even an unknown call.
pub fn no_call(text: &str, span: &Span) -> Option<Diagnostic> {
    let message = match text[span.clone()].to_ascii_lowercase().as_str() {
        "ex" | "exists" | "all" | "forall" => "a quantifier names its variables first, as in `Ex y. x -> y`",
        "not" => "`not` is read as a variable; for a negation write `!`",
        "and" => "`and` is read as a variable; for the operator write `&`",
        "or" => "`or` is read as a variable; for the operator write `|`",
        _ if text[span.end..].starts_with('[') => {
            "a formula does not index an array; that `a[i]` holds `v` is written `a+i -> v`"
        }
        _ => return None,
    };
    Some(Diagnostic::new(span, message))
}
