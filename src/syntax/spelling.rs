//! The tokens that a term is printed as.

use std::borrow::Cow;

use crate::heap::{Term, Token};
use crate::presburger::{Int, Var};

/// The term as it was typed, or else in a plain form.
pub fn spelling(term: &Term) -> Cow<'_, [Token]> {
    term.spelling().map_or_else(|| Cow::Owned(spell(term)), Cow::Borrowed)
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
fn spell(term: &Term) -> Vec<Token> {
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
