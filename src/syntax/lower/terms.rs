//! Terms and sequences. A term comes out linear: a quotient gets a variable, in the scope of the innermost variable of its dividend.

use super::state::{Lowered, Lowering};
use crate::heap::predicate::{Piece, Sequence};
use crate::heap::{Origin, Pure, Relation, Term, Token};
use crate::presburger::{Int, Linear, Var};
use crate::syntax::diagnostic::{Diagnostic, Span};
use crate::syntax::expression::is_epsilon;
use crate::syntax::expression::tree::{Expr, Kind, Level, Operator, Prefix};
use crate::syntax::limits::MOST_DIGITS;

/// A term as it is being read.
#[derive(Default)]
struct Sum {
    monomials: Vec<(Var, Int)>,
    constant: Int,
}

impl Sum {
    fn into_linear(self) -> Linear {
        Linear::sum(self.monomials, self.constant)
    }
}

/// The bytes that a monomial takes when it is copied.
pub(super) const MONOMIAL_COST: usize = 24;

impl Lowering<'_> {
    pub(super) fn term(&mut self, expr: &Expr) -> Lowered<Term> {
        self.product_term(std::slice::from_ref(expr), &[])
    }

    pub(super) fn product_term(&mut self, factors: &[Expr], operators: &[(Operator, Span)]) -> Lowered<Term> {
        let (mut sum, mut spelling) = (Sum::default(), Vec::new());
        self.add_product(factors, operators, &Int::ONE, &mut sum, &mut spelling)?;
        Ok(Term::spelled(sum.into_linear(), spelling))
    }

    /// Multiplies, and accounts for the size of the result.
    fn times(&mut self, left: &Int, right: &Int, span: &Span) -> Lowered<Int> {
        let product = left * right;
        self.grow(product.extra_bytes(), span)?;
        Ok(product)
    }

    /// Adds `scale` times the term to `sum`.
    fn add(&mut self, expr: &Expr, scale: &Int, sum: &mut Sum, spelling: &mut Vec<Token>) -> Lowered<()> {
        let span = &expr.span;
        match &expr.kind {
            Kind::Name | Kind::Pattern | Kind::Blank => {
                if self.sequences.contains(&span.start) {
                    return Err(self.no_term(expr));
                }
                let var = self.variable(expr)?;
                self.grow(scale.extra_bytes(), span)?;
                sum.monomials.push((var, scale.clone()));
                spelling.push(Token::Var(var));
            }
            Kind::Number(number) => {
                sum.constant += &self.times(scale, number, span)?;
                spelling.push(Token::Number(number.clone()));
            }
            Kind::Nil => spelling.push(Token::Nil),
            Kind::Group(inner) if !expr.is_plainly_sequence(&self.clean.text) => {
                spelling.push(Token::Open);
                self.add(inner, scale, sum, spelling)?;
                spelling.push(Token::Close);
            }
            Kind::Scaled(number, inner) => {
                spelling.push(Token::Number(number.clone()));
                let scale = self.times(scale, number, span)?;
                self.add(inner, &scale, sum, spelling)?;
            }
            Kind::Prefixed(Prefix::Negative, inner) => {
                spelling.push(Token::Minus);
                self.add(inner, &-scale, sum, spelling)?;
            }
            Kind::Chain(Level::Sum, parts, operators) => {
                self.add(&parts[0], scale, sum, spelling)?;
                let negated = -scale;
                for (part, (operator, _)) in parts[1..].iter().zip(operators) {
                    let is_plus = *operator == Operator::Plus;
                    spelling.push(if is_plus { Token::Plus } else { Token::Minus });
                    self.add(part, if is_plus { scale } else { &negated }, sum, spelling)?;
                    self.note_late_remainder(part);
                }
            }
            Kind::Chain(Level::Product, factors, operators) => {
                self.add_product(factors, operators, scale, sum, spelling)?
            }
            Kind::Chain(Level::Power, parts, _) => {
                let power = self.power(span, parts, spelling)?;
                sum.constant += &self.times(scale, &power, span)?;
            }
            Kind::Length(inner) => self.add_length(inner, scale, sum, spelling)?,
            _ => return Err(self.no_term(expr)),
        }
        Ok(())
    }

    fn no_term(&self, expr: &Expr) -> Diagnostic {
        let message = match &expr.kind {
            _ if self.is_sequence(expr) => {
                format!(
                    "{} is a sequence, and a number is needed here, such as its `len(…)`",
                    self.quote(&expr.span)
                )
            }
            Kind::Empty => "a formula or a term is missing here".into(),
            Kind::Call(name, _) if !self.vocabulary.signatures.has(self.text(name)) => format!(
                "{} is not known: functions are not in this logic, apart from `len` and `rev` of a sequence",
                self.quote(name)
            ),
            Kind::Chain(Level::Comma, ..) => {
                "a tuple can stand only after `->`, as all that a cell holds".into()
            }
            _ => {
                format!("{} is a formula, and a term such as `x + 1` is needed here", self.quote(&expr.span))
            }
        };
        Diagnostic::new(&expr.span, message)
    }

    fn add_length(
        &mut self,
        of: &Expr,
        scale: &Int,
        sum: &mut Sum,
        spelling: &mut Vec<Token>,
    ) -> Lowered<()> {
        let blanks = self.blanks.take();
        let Sequence(pieces) = self.sequence(of)?;
        self.blanks = blanks;
        self.grow(scale.extra_bytes().saturating_mul(pieces.len()), &of.span)?;
        let mut tokens = Vec::new();
        for piece in pieces {
            match piece {
                Piece::Element(_) => sum.constant += scale,
                Piece::Whole(var) | Piece::Reversed(var) => sum.monomials.push((var, scale.clone())),
            }
            tokens.extend((!tokens.is_empty()).then_some(Token::Plus));
            tokens.push(if let Piece::Whole(var) | Piece::Reversed(var) = piece {
                Token::Var(var)
            } else {
                Token::Number(Int::ONE)
            });
        }
        match tokens.len() {
            0 => spelling.push(Token::Number(Int::ZERO)),
            1 => spelling.extend(tokens),
            _ => spelling.extend([Token::Open].into_iter().chain(tokens).chain([Token::Close])),
        }
        Ok(())
    }

    /// Whether it is a sequence wherever it stands. `[v]` and `ε` are sequences only where one is needed.
    pub(super) fn is_sequence(&self, expr: &Expr) -> bool {
        let expr = expr.unparenthesised(&self.clean.text);
        let is_variable =
            matches!(expr.kind, Kind::Name | Kind::Pattern) && self.sequences.contains(&expr.span.start);
        is_variable || expr.is_plainly_sequence(&self.clean.text)
    }

    pub(super) fn sequence(&mut self, expr: &Expr) -> Lowered<Sequence> {
        self.vocabulary.is_inductive = true;
        self.obstruct(&expr.span, "a symbolic heap has no sequences");
        let (mut pieces, text) = (Vec::new(), &self.clean.text);
        let expr = expr.unparenthesised(text);
        match &expr.kind {
            Kind::Name | Kind::Pattern | Kind::Blank
                if self.is_sequence(expr) || matches!(expr.kind, Kind::Blank) =>
            {
                let var = self.variable(expr)?;
                self.vocabulary.scope.make_sequence(var);
                pieces.push(Piece::Whole(var));
            }
            Kind::Name if is_epsilon(self.text(&expr.span)) => {}
            Kind::Empty if expr.is_square(text) => {}
            Kind::Group(inner) => {
                for element in inner.parts(Level::Comma) {
                    pieces.push(Piece::Element(self.term(element)?));
                }
            }
            Kind::Reversed(inner) => {
                pieces.extend(self.sequence(inner)?.0.into_iter().rev().map(|piece| match piece {
                    Piece::Whole(var) => Piece::Reversed(var),
                    Piece::Reversed(var) => Piece::Whole(var),
                    element => element,
                }))
            }
            Kind::Chain(Level::Sequence, parts, operators) => {
                for (at, part) in parts.iter().enumerate() {
                    match operators.get(at) {
                        Some((Operator::Cons, _)) => pieces.push(Piece::Element(self.term(part)?)),
                        _ => pieces.extend(self.sequence(part)?.0),
                    }
                }
            }
            kind => {
                let advice = match kind {
                    Kind::Chain(Level::Product, ..) => {
                        "join sequences with `++`, and put a number in front with `::`"
                    }
                    Kind::Nil => "the empty one is `[]`",
                    _ if text[..expr.span.start].ends_with('#') => {
                        "`#s` is the length of `s`, and a value needs no `#`"
                    }
                    _ => "one looks like `[]`, `[a, b]`, `v :: s` or `s ++ t`",
                };
                let message =
                    format!("{} is no sequence, and one is needed here; {advice}", self.quote(&expr.span));
                return Err(Diagnostic::new(&expr.span, message));
            }
        }
        Ok(Sequence(pieces))
    }

    fn note_late_remainder(&mut self, summand: &Expr) {
        if let Kind::Chain(Level::Product, _, operators) = &summand.kind
            && let Some((Operator::Remainder, _)) = operators.last()
        {
            self.note(&summand.span, |part| {
                format!("The remainder is taken in `{part}` alone. For that of the whole sum, put brackets around the sum.")
            });
        }
    }

    fn add_product(
        &mut self,
        factors: &[Expr],
        operators: &[(Operator, Span)],
        scale: &Int,
        sum: &mut Sum,
        spelling: &mut Vec<Token>,
    ) -> Lowered<()> {
        if let [only] = factors {
            return self.add(only, scale, sum, spelling);
        }
        if operators.iter().any(|(operator, _)| *operator != Operator::Times) {
            let value = self.divided(factors, operators, spelling)?;
            let span = &operators[0].1;
            for (var, factor) in value.monomials() {
                sum.monomials.push((*var, self.times(scale, factor, span)?));
            }
            sum.constant += &self.times(scale, value.constant(), span)?;
            return Ok(());
        }
        let main = self.varying_factor(factors)?;
        // The constants go first, so that the one other factor is read once, with its final scale.
        let (mut scale, mut after) = (scale.clone(), Vec::new());
        for (at, factor) in factors.iter().enumerate().filter(|(at, _)| *at != main) {
            let tokens = if at < main { &mut *spelling } else { &mut after };
            tokens.extend((at > main).then_some(Token::Times));
            let value = self.value(factor, tokens)?;
            tokens.extend((at < main).then_some(Token::Times));
            scale = self.times(&scale, value.constant(), &factor.span)?;
        }
        self.add(&factors[main], &scale, sum, spelling)?;
        spelling.extend(after);
        Ok(())
    }

    fn value(&mut self, expr: &Expr, spelling: &mut Vec<Token>) -> Lowered<Linear> {
        let mut sum = Sum::default();
        self.add(expr, &Int::ONE, &mut sum, spelling)?;
        Ok(sum.into_linear())
    }

    /// The place of the one factor that is no constant, or else 0.
    fn varying_factor(&self, factors: &[Expr]) -> Lowered<usize> {
        let mut varying = factors.iter().enumerate().filter(|(_, factor)| !factor.is_constant);
        let main = varying.next().map_or(0, |(at, _)| at);
        varying.next().map_or(Ok(main), |(_, second)| {
            Err(self.not_linear(&(factors[main].span.start..second.span.end)))
        })
    }

    fn not_linear(&self, span: &Span) -> Diagnostic {
        let advice = match self.text(span).contains(" * ") {
            true => "; if the `*` separates two formulas, put brackets around each",
            false => "",
        };
        let product = self.quote(span);
        let message = format!(
            "{product} is a product of two variables, which is not linear; one factor must be a numeral{advice}"
        );
        Diagnostic::new(span, message)
    }

    pub(super) fn divisor(&mut self, expr: &Expr, spelling: &mut Vec<Token>) -> Lowered<Int> {
        let value = self.value(expr, spelling)?.as_constant().filter(|value| value.is_positive()).cloned();
        let message = "a quotient or a remainder is taken by a numeral that is at least 1";
        value.ok_or_else(|| Diagnostic::new(&expr.span, message))
    }

    /// A product with a `/` or a `%` in it, from left to right.
    fn divided(
        &mut self,
        factors: &[Expr],
        operators: &[(Operator, Span)],
        spelling: &mut Vec<Token>,
    ) -> Lowered<Linear> {
        self.doubts.is_bookish = true;
        let blanks = self.blanks.take();
        let mut value = self.value(&factors[0], spelling)?;
        for (factor, (operator, place)) in factors[1..].iter().zip(operators) {
            let span = factors[0].span.start..factor.span.end;
            if *operator == Operator::Times {
                spelling.push(Token::Times);
                let other = self.value(factor, spelling)?;
                value = match (value.as_constant(), other.as_constant()) {
                    (_, Some(number)) => value.times(number),
                    (Some(number), _) => other.times(number),
                    _ => return Err(self.not_linear(&span)),
                };
            } else {
                spelling.push(if *operator == Operator::Over { Token::Over } else { Token::Modulo });
                let divisor = self.divisor(factor, spelling)?;
                if *operator == Operator::Over {
                    self.note_rounding(&value, &divisor, &span);
                } else {
                    self.note_remainder(&span);
                }
                let quotient = self.quotient(&value, &divisor);
                value = if *operator == Operator::Over {
                    quotient
                } else {
                    value.plus_times(&-divisor, &quotient)
                };
            }
            let bytes =
                value.monomials().iter().map(|(_, factor)| 4 * (MONOMIAL_COST + factor.extra_bytes()));
            self.grow(bytes.sum::<usize>() + value.constant().extra_bytes(), place)?;
        }
        self.blanks = blanks;
        Ok(value)
    }

    pub(super) fn note_remainder(&mut self, span: &Span) {
        if self.text(span).trim_start_matches('(').starts_with('-') {
            self.note(span, |remainder| {
                format!("`{remainder}` is never negative. For the remainder that C gives, write the `-` before a bracket.")
            });
        }
    }

    fn note_rounding(&mut self, dividend: &Linear, divisor: &Int, span: &Span) {
        match dividend.as_constant() {
            Some(number) if !divisor.divides(number) => self.note(span, |quotient| {
                let value = number.div_floor(divisor);
                format!("`{quotient}` is rounded down to {value}: there are no fractions, as values or as permissions.")
            }),
            None if self.text(span).starts_with('-') => self.note(span, |quotient| {
                format!("In `{quotient}` the negative number is divided, and rounded down. To round towards 0, as C does, write the `-` before a bracket.")
            }),
            _ => {}
        }
    }

    /// `⌊dividend / divisor⌋`. Variables are naturals, so the multiples of the divisor that could make the dividend
    /// negative are taken out first: `(n - 1) / 2` is `(n + 1) / 2 - 1`.
    fn quotient(&mut self, dividend: &Linear, divisor: &Int) -> Linear {
        let whole = |number: &Int| match number.is_negative() || divisor.divides(number) {
            true => number.div_floor(divisor),
            false => Int::ZERO,
        };
        let monomials = dividend.monomials().iter().map(|(var, factor)| (*var, whole(factor)));
        let outside = Linear::sum(monomials, whole(dividend.constant()));
        let rest = dividend.plus_times(&-divisor, &outside);
        if let Some(number) = rest.as_constant() {
            return outside.plus(number.div_floor(divisor));
        }
        let key = (rest, divisor.clone());
        let var = self.quotients.get(&key).copied().unwrap_or_else(|| self.name_quotient(key));
        &outside + &Linear::from(var)
    }

    fn name_quotient(&mut self, (dividend, divisor): (Linear, Int)) -> Var {
        let var = self.vocabulary.scope.add("q", Origin::Quotient);
        let depth = dividend.vars().filter_map(|var| self.depths.get(&var).copied()).max().unwrap_or(0);
        let (multiple, term) = (Linear::from(var).times(&divisor), Term::from(dividend.clone()));
        let above = Pure::Compare(term.clone(), Relation::Lt, multiple.plus(divisor.clone()).into());
        self.frames[depth].bounds.extend([Pure::Compare(multiple.into(), Relation::Le, term), above]);
        self.frames[depth].quotients.push(var);
        self.depths.insert(var, depth);
        self.quotients.insert((dividend, divisor), var);
        var
    }

    /// `2^64`. Powers group to the right.
    fn power(&mut self, span: &Span, parts: &[Expr], spelling: &mut Vec<Token>) -> Lowered<Int> {
        self.doubts.is_bookish = true;
        if parts.iter().any(|part| !part.is_constant) {
            let message = "a power with a variable in it is not linear; both sides of `^` must be numerals";
            return Err(Diagnostic::new(span, message));
        }
        if let Some(part) = parts.iter().find(|part| matches!(part.kind, Kind::Scaled(..))) {
            return Err(Diagnostic::new(&part.span, "beside `^`, write this product with `*`"));
        }
        let mut power = self.value(&parts[parts.len() - 1], &mut Vec::new())?.constant().clone();
        for (at, base) in parts.iter().enumerate().rev().skip(1) {
            if power.is_negative() {
                return Err(Diagnostic::new(
                    span,
                    "a negative power is a fraction, and values are natural numbers",
                ));
            }
            let mut tokens = Vec::new();
            let base = self.value(base, &mut tokens)?;
            if at == 0 {
                spelling.extend(tokens.into_iter().chain([Token::Power(power.clone())]));
            }
            let message = "this power is past the limit of 1,000 digits";
            power = raise(base.constant(), &power).ok_or_else(|| Diagnostic::new(span, message))?;
            self.grow(power.extra_bytes(), span)?;
        }
        Ok(power)
    }
}

/// `base` to a natural power, unless that has too many digits.
fn raise(base: &Int, exponent: &Int) -> Option<Int> {
    if base.is_zero() || base.is_unit() {
        let is_odd = !Int::from(2).divides(exponent);
        return Some(if exponent.is_zero() {
            Int::ONE
        } else if is_odd {
            base.clone()
        } else {
            base.abs()
        });
    }
    let exponent = exponent.to_i64()?;
    let mut power = Int::ONE;
    for bit in (0..i64::BITS - exponent.leading_zeros()).rev() {
        power = &power * &power;
        if exponent >> bit & 1 == 1 {
            power = &power * base;
        }
        // A byte holds more than two digits.
        if power.extra_bytes() > MOST_DIGITS / 2 {
            return None;
        }
    }
    (power.extra_bytes() < MOST_DIGITS / 3 || power.abs().to_string().len() <= MOST_DIGITS).then_some(power)
}
