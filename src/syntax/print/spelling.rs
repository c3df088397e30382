//! The tokens that a term is printed as.

use std::borrow::Cow;

use crate::heap::predicate::{Argument, Call, Piece, Sequence};
use crate::heap::{Term, Token};
use crate::presburger::{Int, Var};

/// The term as it was typed, or else in a plain form.
pub fn spelling(term: &Term) -> Cow<'_, [Token]> {
    term.spelling().map_or_else(|| Cow::Owned(linear_spelling(term)), Cow::Borrowed)
}

/// The variables that are written in a term, in order.
pub fn in_term(term: &Term) -> Vec<Var> {
    spelling(term)
        .iter()
        .filter_map(|token| if let Token::Var(var) = token { Some(*var) } else { None })
        .collect()
}

pub fn in_sequence(sequence: &Sequence) -> Vec<Var> {
    let in_piece = |piece: &Piece| match piece {
        Piece::Element(term) => in_term(term),
        Piece::Whole(var) | Piece::Reversed(var) => vec![*var],
    };
    sequence.0.iter().flat_map(in_piece).collect()
}

pub fn in_call(call: &Call) -> Vec<Var> {
    let in_argument = |argument: &Argument| match argument {
        Argument::Number(term) => in_term(term),
        Argument::Sequence(sequence) => in_sequence(sequence),
    };
    call.arguments.iter().flat_map(in_argument).collect()
}

/// Whether a sign stands outside all brackets.
pub fn is_sum(tokens: &[Token]) -> bool {
    let mut depth = 0;
    tokens.iter().any(|token| {
        depth += i32::from(*token == Token::Open) - i32::from(*token == Token::Close);
        depth == 0 && matches!(token, Token::Plus | Token::Minus)
    })
}

/// A spelling for a term that was computed: what is added comes before what is subtracted.
pub fn linear_spelling(term: &Term) -> Vec<Token> {
    let constant =
        (!term.constant().is_zero() || term.monomials().is_empty()).then_some((None, term.constant()));
    let parts = || term.monomials().iter().map(|(var, factor)| (Some(*var), factor)).chain(constant);
    let is_added = |(_, factor): &(Option<Var>, &Int)| !factor.is_negative();
    let mut tokens = Vec::new();
    for (var, factor) in parts().filter(is_added).chain(parts().filter(|part| !is_added(part))) {
        if factor.is_negative() || !tokens.is_empty() {
            tokens.push(if factor.is_negative() { Token::Minus } else { Token::Plus });
        }
        tokens.extend((var.is_none() || !factor.is_unit()).then(|| Token::Number(factor.abs())));
        tokens.extend(var.map(Token::Var));
    }
    tokens
}
