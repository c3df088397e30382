//! Terms, and the atoms that are made of them: comparisons, cells and arrays.

use super::{Lowered, Lowering};
use crate::heap::{Atom, Origin, Pure, Relation, SymbolicHeap, Term, Token, Tuple};
use crate::presburger::{Int, Linear, Var};
use crate::syntax::clean::upright;
use crate::syntax::tree::{Expr, Kind, Level, Operator, Prefix};
use crate::syntax::{Diagnostic, Span};

/// A term as it is being read.
#[derive(Default)]
struct Sum {
    monomials: Vec<(Var, Int)>,
    constant: Int,
}

impl<'a> Lowering<'a> {
    /// The name at `span` as it is shown: mathematical italics stay as they were typed.
    pub(super) fn shown(&self, span: &Span) -> &'a str {
        let (name, typed) = (&self.clean.text[span.clone()], &self.source[self.clean.source(span.clone())]);
        if typed.chars().map(upright).eq(name.chars()) { typed } else { name }
    }

    fn term(&mut self, expr: &Expr) -> Lowered<Term> {
        self.product_term(std::slice::from_ref(expr), &[])
    }

    fn product_term(&mut self, factors: &[Expr], operators: &[(Operator, Span)]) -> Lowered<Term> {
        let (mut sum, mut spelling) = (Sum::default(), Vec::new());
        self.add_product(factors, operators, &Int::ONE, &mut sum, &mut spelling)?;
        Ok(Term::spelled(Linear::sum(sum.monomials, sum.constant), spelling))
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
            Kind::Name | Kind::Blank => {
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
            Kind::Group(inner) => {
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
                }
            }
            Kind::Chain(Level::Product, factors, operators) => {
                self.add_product(factors, operators, scale, sum, spelling)?
            }
            Kind::Chain(Level::Comma, ..) => {
                return Err(Diagnostic::new(span, "a tuple can stand only after `->`, as what a cell holds"));
            }
            _ => {
                let message =
                    format!("{} is a formula, and a term such as `x + 1` is needed here", self.quote(span));
                return Err(Diagnostic::new(span, message));
            }
        }
        Ok(())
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
        if let Some((_, span)) = operators.iter().find(|(operator, _)| *operator == Operator::Remainder) {
            let message = "a remainder must be one whole side of a comparison, as in `(p + 1) % 8 = 0`";
            return Err(Diagnostic::new(span, message));
        }
        let mut varying = factors.iter().enumerate().filter(|(_, factor)| !factor.is_constant);
        let main = varying.next().map_or(0, |(at, _)| at);
        if let Some((_, second)) = varying.next() {
            let span = factors[main].span.start..second.span.end;
            let message = format!(
                "{} is a product of two variables, which is not linear; one factor must be a numeral",
                self.quote(&span)
            );
            return Err(Diagnostic::new(&span, message));
        }
        // The constants go first, so that the one other factor is read once, with its final scale.
        let (mut scale, mut after) = (scale.clone(), Vec::new());
        for (at, factor) in factors.iter().enumerate().filter(|(at, _)| *at != main) {
            let (mut value, tokens) = (Sum::default(), if at < main { &mut *spelling } else { &mut after });
            tokens.extend((at > main).then_some(Token::Times));
            self.add(factor, &Int::ONE, &mut value, tokens)?;
            tokens.extend((at < main).then_some(Token::Times));
            scale = self.times(&scale, &value.constant, &factor.span)?;
        }
        self.add(&factors[main], &scale, sum, spelling)?;
        spelling.extend(after);
        Ok(())
    }

    fn variable(&mut self, expr: &Expr) -> Lowered<Var> {
        if matches!(expr.kind, Kind::Name) {
            let (name, shown) = (&self.clean.text[expr.span.clone()], self.shown(&expr.span));
            if self.cut_off.contains(name) && !self.reader.scope.is_bound(name) {
                let message = format!(
                    "an or has ended the scope of the `All` that binds {}; put brackets around the quantifier and \
                     all that it covers",
                    self.quote(&expr.span)
                );
                return Err(Diagnostic::new(&expr.span, message));
            }
            return Ok(self.reader.scope.find(name, || shown));
        }
        let Some(blanks) = &mut self.blanks else {
            let message =
                "`_` can stand only in a cell or an array; here name the value, as in `Ex v. v < 3`";
            return Err(Diagnostic::new(&expr.span, message));
        };
        let var = self.reader.scope.add("_", Origin::Anonymous);
        blanks.push(var);
        Ok(var)
    }

    /// A side of a comparison: a term, and the modulus if it is a remainder.
    fn side(&mut self, expr: &Expr) -> Lowered<(Term, Option<Int>)> {
        if let Kind::Chain(Level::Product, factors, operators) = &expr.bare().kind
            && let ([factors @ .., modulus], [operators @ .., (Operator::Remainder, _)]) =
                (&factors[..], &operators[..])
        {
            let term = self.product_term(factors, operators)?;
            let value = self.term(modulus)?.as_constant().filter(|value| value.is_positive()).cloned();
            let refusal =
                || Diagnostic::new(&modulus.span, "a remainder is taken by a numeral that is at least 1");
            return Ok((term, Some(value.ok_or_else(refusal)?)));
        }
        Ok((self.term(expr)?, None))
    }

    /// `a < b <= c`.
    pub(super) fn comparisons(&mut self, sides: &[Expr], relations: &[Relation]) -> Lowered<Pure> {
        let mut sides = sides.iter().map(|side| self.side(side)).collect::<Lowered<Vec<_>>>()?;
        if let ([(term, Some(modulus)), (other, None)] | [(other, None), (term, Some(modulus))], [relation]) =
            (&sides[..], relations)
            && matches!(relation, Relation::Eq | Relation::Ne)
        {
            let remainder = Pure::Remainder(term.clone(), modulus.clone(), other.clone());
            return Ok(if *relation == Relation::Eq { remainder } else { !remainder });
        }
        // Any other use of a remainder gives it a name.
        let (mut named, mut conjuncts) = (Vec::new(), Vec::new());
        for (term, modulus) in &mut sides {
            if let Some(modulus) = modulus.take() {
                named.push(self.reader.scope.add("r", Origin::Bound));
                let name = Term::from(named[named.len() - 1]);
                conjuncts.push(Pure::Remainder(std::mem::replace(term, name.clone()), modulus, name));
            }
        }
        for (pair, relation) in sides.windows(2).zip(relations) {
            conjuncts.push(Pure::Compare(pair[0].0.clone(), *relation, pair[1].0.clone()));
        }
        Ok(Pure::all(conjuncts).closed_over(&named))
    }

    /// The symbolic heap of one atom, which binds the atom's `_`s.
    fn atom(&mut self, read: impl FnOnce(&mut Self) -> Lowered<Atom>) -> Lowered<SymbolicHeap> {
        self.blanks = Some(Vec::new());
        let atom = read(self);
        let exists = self.blanks.take().unwrap_or_default();
        Ok(SymbolicHeap { exists, pure: Vec::new(), spatial: Some(vec![atom?]) })
    }

    pub(super) fn cell(&mut self, whole: &Span, address: &Expr, value: &Expr) -> Lowered<SymbolicHeap> {
        let fields = match value.bare().parts(Level::Comma) {
            [_] => std::slice::from_ref(value),
            several => several,
        };
        let count = |width: usize| if width == 1 { "1 field".into() } else { format!("{width} fields") };
        match &self.reader.width {
            None => self.reader.width = Some((fields.len(), self.quote(whole))),
            Some((width, first)) if *width != fields.len() => {
                let message = format!(
                    "cells of different widths cannot be mixed: {first} has {}, and {} has {}; write `_` for each field that \
                     does not matter",
                    count(*width),
                    self.quote(whole),
                    count(fields.len())
                );
                return Err(Diagnostic::new(&value.span, message));
            }
            Some(_) => {}
        }
        self.atom(|this| {
            let address = this.term(address)?;
            Ok(Atom::Cell {
                address,
                value: fields.iter().map(|field| this.term(field)).collect::<Lowered<Tuple>>()?,
            })
        })
    }

    pub(super) fn array(&mut self, whole: &Span, sized: bool, bounds: &Expr) -> Lowered<SymbolicHeap> {
        let [first, second] = bounds.bare().parts(Level::Comma) else {
            let message = match sized {
                true => "`Arr2` takes a first address and a number of cells, as in `Arr2(p, 4)`",
                false => "`Array` takes a first and a last address, as in `Array(p, p+3)`",
            };
            return Err(Diagnostic::new(whole, message));
        };
        self.atom(|this| {
            let (first, second) = (this.term(first)?, this.term(second)?);
            let last = if sized { (first.linear() + second.linear()).plus(-1).into() } else { second };
            Ok(Atom::Array { first, last })
        })
    }
}
