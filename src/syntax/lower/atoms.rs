//! The atoms that are made of terms: comparisons, cells, records and arrays.

use super::state::{Lowered, Lowering};
use super::terms::MONOMIAL_COST;
use crate::heap::{Assertion, Atom, Origin, Pure, Relation, Term, Token, Tuple};
use crate::presburger::{Int, Var};
use crate::syntax::diagnostic::{Diagnostic, Span};
use crate::syntax::expression::is_frame_name;
use crate::syntax::expression::tree::{Expr, Kind, Level, Operator};
use crate::syntax::limits::{MOST_ATOMS, PAST_ATOMS};

fn exists(vars: Vec<Var>, body: Assertion) -> Assertion {
    if vars.is_empty() { body } else { Assertion::Exists(vars, Box::new(body)) }
}

impl Lowering<'_> {
    /// Terms with `->`, `↪` or comparisons between them.
    pub(super) fn relation(
        &mut self,
        span: &Span,
        sides: &[Expr],
        operators: &[(Operator, Span)],
    ) -> Lowered<Assertion> {
        if let ([address, value], [(operator, arrow)]) = (sides, operators)
            && operator.is_arrow()
        {
            if address.is_formula {
                return Err(Diagnostic::new(arrow, "`->` means “points to”; for an implication write `=>`"));
            }
            if [address, value].iter().all(|side| is_frame_name(self.text(&side.span))) {
                self.note(span, |cell| format!("`{cell}` is read as a cell. For an implication write `=>`."));
            }
            let cells = self.record(span, address, value)?;
            if *operator == Operator::PointsTo {
                return Ok(cells);
            }
            self.obstruct(arrow, "`↪` allows any other cells, which a symbolic heap cannot say; write `->`");
            let mut parts = if let Assertion::Star(cells) = cells { cells } else { vec![cells] };
            parts.push(Assertion::Pure(Pure::Bool(true)));
            return Ok(Assertion::Star(parts));
        }
        if sides.iter().any(|side| self.is_sequence(side)) && operators.iter().all(|it| !it.0.is_arrow()) {
            return self.sequence_facts(span, sides, operators);
        }
        self.refuse_congruence(&sides[1..])?;
        let relation = |(operator, _): &(Operator, Span)| match operator {
            Operator::Compare(relation) => Some(*relation),
            _ => None,
        };
        let Some(relations) = operators.iter().map(relation).collect::<Option<Vec<_>>>() else {
            let message = "`->` means “points to”, and does not chain: write `x -> y * y -> z` for two cells, \
                           `p+1 -> v` for a field, `x -> y & y < 3` for a condition, and `=>` for an implication";
            return Err(Diagnostic::new(&operators[1].1, message));
        };
        for (_, place) in operators {
            if self.source[..self.clean.source(place.clone()).end].ends_with("~~>") {
                self.note(span, |both| format!("In LaTeX's math `~` is a space, so this is read as `{both}`. For a cell write `\\mapsto`."));
            }
        }
        Ok(Assertion::Pure(self.comparisons(sides, &relations)?))
    }

    fn refuse_congruence(&self, later_sides: &[Expr]) -> Lowered<()> {
        let summands = later_sides.iter().flat_map(|side| side.parts(Level::Sum));
        let mut operators = summands.flat_map(|summand| match &summand.kind {
            Kind::Chain(Level::Product, _, operators) => &operators[..],
            _ => &[],
        });
        let message =
            "for the congruence `a = b \\mod k` write `a % k = b % k`, and for a remainder `\\bmod`";
        match operators.find(|(_, span)| self.typed(span) == "\\mod") {
            Some((_, span)) => Err(Diagnostic::new(span, message)),
            None => Ok(()),
        }
    }

    /// A side of a comparison: a term, and the modulus if it is a remainder.
    fn side(&mut self, expr: &Expr) -> Lowered<(Term, Option<Int>)> {
        if let Kind::Chain(Level::Product, factors, operators) = &expr.bare().kind
            && let ([factors @ .., modulus], [operators @ .., (Operator::Remainder, _)]) =
                (&factors[..], &operators[..])
        {
            let term = self.product_term(factors, operators)?;
            self.note_remainder(&expr.bare().span);
            return Ok((term, Some(self.divisor(modulus, &mut Vec::new())?)));
        }
        Ok((self.term(expr)?, None))
    }

    /// `a < b <= c`.
    fn comparisons(&mut self, sides: &[Expr], relations: &[Relation]) -> Lowered<Pure> {
        let mut sides = sides.iter().map(|side| self.side(side)).collect::<Lowered<Vec<_>>>()?;
        self.compared.extend(sides.iter().flat_map(|(term, _)| term.vars()));
        if let ([(term, Some(modulus)), (other, None)] | [(other, None), (term, Some(modulus))], [relation]) =
            (&sides[..], relations)
            && matches!(relation, Relation::Eq | Relation::Ne)
        {
            let remainder = Pure::Remainder(term.clone(), modulus.clone(), other.clone());
            return Ok(if *relation == Relation::Eq { remainder } else { !remainder });
        }
        // Any other remainder that is a whole side gets a name.
        let (mut named, mut conjuncts) = (Vec::new(), Vec::new());
        for (term, modulus) in &mut sides {
            if let Some(modulus) = modulus.take() {
                named.push(self.vocabulary.scope.add("r", Origin::Bound));
                let name = Term::from(named[named.len() - 1]);
                conjuncts.push(Pure::Remainder(std::mem::replace(term, name.clone()), modulus, name));
            }
        }
        for (pair, relation) in sides.windows(2).zip(relations) {
            conjuncts.push(Pure::Compare(pair[0].0.clone(), *relation, pair[1].0.clone()));
        }
        Ok(Pure::all(conjuncts).closed_over(&named))
    }

    /// The terms of an atom, and the variables of their `_`s.
    fn with_blanks(&mut self, exprs: &[Expr]) -> Lowered<(Tuple, Vec<Var>)> {
        self.blanks = Some(Vec::new());
        let terms = exprs.iter().map(|expr| self.term(expr)).collect::<Lowered<Tuple>>()?;
        Ok((terms, self.blanks.take().unwrap_or_default()))
    }

    /// One cell, or one for each field of a record.
    fn record(&mut self, whole: &Span, address: &Expr, value: &Expr) -> Lowered<Assertion> {
        let fields = value.parts(Level::Field);
        if fields.len() > MOST_ATOMS {
            return Err(Diagnostic::new(whole, PAST_ATOMS));
        }
        if let Some(tuple) = fields.iter().find(|field| field.is_tuple()).filter(|_| fields.len() > 1) {
            let message = "a record has no tuples: `x -> a, b` is two cells, and `x -> (a, b)` is one";
            return Err(Diagnostic::new(&tuple.span, message));
        }
        let (mut start, mut shared) = self.with_blanks(std::slice::from_ref(address))?;
        let start = start.remove(0);
        if start.monomials().iter().all(|(_, factor)| factor.is_negative()) && start.constant().is_negative()
        {
            self.note(&address.span, |address| {
                format!("The address `{address}` is negative, so this cell is false.")
            });
        }
        self.has_record |= fields.len() > 1;
        let mut cells = Vec::new();
        for (offset, field) in fields.iter().enumerate() {
            let (value, blanks) = self.contents(whole, field)?;
            let address =
                if offset == 0 { start.clone() } else { self.shifted(&start, offset, &address.span)? };
            let cell = Assertion::Atom(Atom::Cell { address, value });
            if fields.len() == 1 {
                shared.extend(blanks);
                return Ok(exists(shared, cell));
            }
            cells.push(exists(blanks, cell));
        }
        Ok(exists(shared, Assertion::Star(cells)))
    }

    fn shifted(&mut self, address: &Term, offset: usize, span: &Span) -> Lowered<Term> {
        let (tokens, offset) = (address.spelling().unwrap_or_default(), Int::from(offset as i64));
        let numbers = address.monomials().iter().map(|(_, factor)| factor).chain([address.constant()]);
        self.grow(span.len() * MONOMIAL_COST + numbers.map(Int::extra_bytes).sum::<usize>(), span)?;
        let sum = address.plus(offset.clone());
        if !address.is_divided() {
            return Ok(sum.into());
        }
        Ok(Term::spelled(sum, [tokens, &[Token::Plus, Token::Number(offset)]].concat()))
    }

    /// What one cell holds, and the variables of its `_`s.
    fn contents(&mut self, whole: &Span, value: &Expr) -> Lowered<(Tuple, Vec<Var>)> {
        let fields = match value.bare().parts(Level::Comma) {
            [_] => std::slice::from_ref(value),
            several => several,
        };
        let count = |width: usize| if width == 1 { "1 field".into() } else { format!("{width} fields") };
        match &self.vocabulary.width {
            None => self.vocabulary.width = Some((fields.len(), self.quote(whole))),
            Some((width, first)) if *width != fields.len() => {
                let message = format!(
                    "cells of different widths cannot be mixed: {first} has {} in a cell, and {} has {}; write `_` for \
                     each field of a tuple that does not matter",
                    count(*width),
                    self.quote(whole),
                    count(fields.len())
                );
                return Err(Diagnostic::new(&value.span, message));
            }
            Some(_) => {}
        }
        let (terms, blanks) = self.with_blanks(fields)?;
        for (term, field) in terms.iter().zip(fields) {
            let is_remainder = matches!(&field.bare().kind, Kind::Chain(Level::Product, _, operators) if matches!(operators.last(), Some((Operator::Remainder, _))));
            if !term.is_natural()
                && !is_remainder
                && term.spelling().unwrap_or_default().contains(&Token::Minus)
            {
                let can_grow =
                    term.constant().is_positive() || term.monomials().iter().any(|(_, it)| it.is_positive());
                self.signed.push((field.span.clone(), term.vars().filter(|_| can_grow).collect()));
            }
        }
        Ok((terms, blanks))
    }

    /// Notes the values that may be negative, unless the writer has a condition on them.
    pub(super) fn note_negative_values(&mut self) {
        for (span, vars) in std::mem::take(&mut self.signed) {
            if !vars.iter().any(|var| self.compared.contains(var)) {
                self.note(&span, |value| {
                    format!(
                        "A cell holds a natural number, so this one is false wherever `{value}` is negative. For any \
                         value, write `_`."
                    )
                });
            }
        }
    }

    pub(super) fn array(&mut self, whole: &Span, sized: bool, bounds: &Expr) -> Lowered<Assertion> {
        let word = self.text(&(whole.start..bounds.span.start)).trim_end();
        if self.vocabulary.signatures.has(word) {
            let message = format!(
                "`{word}` is the built-in array, and the definition of that name is refused; rename it"
            );
            return Err(Diagnostic::new(whole, message));
        }
        let ends @ [_, _] = bounds.bare().parts(Level::Comma) else {
            let message = match sized {
                true => "`Arr2` takes a first address and a number of cells, as in `Arr2(p, 4)`",
                false => "`Array` takes a first and a last address, as in `Array(p, p+3)`",
            };
            return Err(Diagnostic::new(whole, message));
        };
        let (ends, blanks) = self.with_blanks(ends)?;
        let (first, second) = (ends[0].clone(), ends[1].clone());
        let last = if sized { last_address(&first, &second) } else { second };
        Ok(exists(blanks, Assertion::Atom(Atom::Array { first, last })))
    }
}

/// `first + count - 1`. A quotient can be printed only from its spelling, so that is kept.
fn last_address(first: &Term, count: &Term) -> Term {
    let last = (first.linear() + count.linear()).plus(-1);
    let (Some(start), Some(size), true) =
        (first.spelling(), count.spelling(), first.is_divided() || count.is_divided())
    else {
        return last.into();
    };
    Term::spelled(last, [start, &[Token::Plus], size, &[Token::Minus, Token::Number(Int::ONE)]].concat())
}
