//! Connectives and quantifiers.
//!
//! Invariant: a formula that says nothing of the heap comes out as one [`Assertion::Pure`].

use super::nesting;
use super::state::{Lowered, Lowering};
use crate::heap::{Assertion, Atom, Pure};
use crate::syntax::diagnostic::{Diagnostic, Span};
use crate::syntax::expression::tree::{Binder, Expr, Kind, Level, Operator, Prefix, Reach};
use crate::syntax::limits::{MOST_ATOMS, MOST_DEPTH, PAST_ATOMS};
use crate::syntax::text::brackets::too_deep;

/// The bytes that a second lowering takes, for each byte of its text.
const COPY_COST: usize = 16;

fn is_pure(assertion: &Assertion) -> bool {
    matches!(assertion, Assertion::Pure(_))
}

/// Takes the pure formulas out, if all the parts are such.
fn all_pure(parts: &mut Vec<Assertion>) -> Option<Vec<Pure>> {
    let pure = |part| if let Assertion::Pure(pure) = part { Some(pure) } else { None };
    parts.iter().all(is_pure).then(|| parts.drain(..).filter_map(pure).collect())
}

/// Whether `test` holds of a case that says nothing of the heap, once the disjunctions are multiplied out.
/// It is given the value of a case that is `true` or `false`.
pub(super) fn has_pure_case(assertion: &Assertion, test: fn(Option<bool>) -> bool) -> bool {
    match assertion {
        Assertion::Pure(Pure::Bool(value)) => test(Some(*value)),
        Assertion::Pure(_) | Assertion::Sequences(_) => test(None),
        Assertion::Or(parts) => parts.iter().any(|part| has_pure_case(part, test)),
        Assertion::And(parts) => parts.iter().all(|part| has_pure_case(part, test)),
        Assertion::Exists(_, body) => has_pure_case(body, test),
        _ => false,
    }
}

/// The conjunction of parts that are not all pure, with the conjuncts of those that are among them.
fn conjoin(parts: impl IntoIterator<Item = Assertion>) -> Assertion {
    let mut flat = Vec::new();
    for part in parts {
        match part {
            Assertion::Pure(Pure::And(conjuncts)) => flat.extend(conjuncts.into_iter().map(Assertion::Pure)),
            other => flat.push(other),
        }
    }
    Assertion::And(flat)
}

fn implies(premise: Pure, conclusion: Pure) -> Pure {
    Pure::Implies(Box::new(premise), Box::new(conclusion))
}

pub(super) fn enclosed_turnstile(span: &Span) -> Diagnostic {
    Diagnostic::new(
        span,
        "`|-` stands between the two sides of an entailment, and cannot be inside a formula",
    )
}

impl Lowering<'_> {
    /// The formula, with the `?v`s of its chain of `*` and `&` bound.
    pub(super) fn closed(&mut self, expr: &Expr) -> Lowered<Assertion> {
        self.open(&expr.span);
        let body = self.formula(expr)?;
        let names = self.frames.last().into_iter().flat_map(|frame| &frame.names);
        self.vocabulary.ended.extend(names.map(|name| (*name).to_owned()));
        Ok(self.close(false, body))
    }

    fn all_closed(&mut self, parts: &[Expr]) -> Lowered<Vec<Assertion>> {
        parts.iter().map(|part| self.closed(part)).collect()
    }

    fn formula(&mut self, expr: &Expr) -> Lowered<Assertion> {
        let Expr { kind, span, .. } = expr.bare();
        match kind {
            Kind::Bool(value) => Ok(Assertion::Pure(Pure::Bool(*value))),
            Kind::Emp => Ok(Assertion::Atom(Atom::Emp)),
            Kind::Variable => self.assertion_variable(span),
            Kind::Call(name, operands) => self.call(span, name, operands),
            Kind::Fact(inner) => self.lone_fact(span, inner),
            Kind::Array { sized, bounds } => self.array(span, *sized, bounds),
            Kind::Prefixed(Prefix::Not, body) => self.negation(span, body),
            Kind::Prefixed(Prefix::Bind(binder), body) => self.quantified(span, binder, body),
            Kind::Chain(Level::Iff, parts, operators) => self.equivalence(span, parts, operators),
            Kind::Chain(Level::Implies, parts, arrows) => self.implication(span, parts, arrows),
            Kind::Chain(Level::Or, parts, _) => self.disjunction(parts),
            Kind::Chain(Level::And, parts, operators) => self.conjunction(parts, operators),
            Kind::Chain(Level::Star, parts, _) => self.star(span, parts),
            Kind::Chain(Level::Relation, sides, operators) => self.relation(span, sides, operators),
            _ => Err(self.no_formula(expr.bare())),
        }
    }

    fn no_formula(&self, expr: &Expr) -> Diagnostic {
        match &expr.kind {
            Kind::Empty => Diagnostic::new(&expr.span, "a formula is missing here; the empty heap is `emp`"),
            Kind::Chain(Level::Entails, _, turnstiles) => enclosed_turnstile(&turnstiles[0].1),
            Kind::Chain(Level::Comma, _, commas) => Diagnostic::new(
                &commas[0].1,
                "a comma separates only succedents and the fields of a record; join parts of the heap with `*`, \
                 conditions with `&`, and cases with `|`",
            ),
            _ => {
                let term = self.quote(&expr.span);
                let message = format!(
                    "{term} is a term, and a formula is needed here, such as `x -> 1`, `x -> (1, 2)` or `x < y`"
                );
                Diagnostic::new(&expr.span, message)
            }
        }
    }

    fn assertion_variable(&mut self, span: &Span) -> Lowered<Assertion> {
        if self.vocabulary.signatures.find(self.text(span), 0).is_some() {
            return self.call(span, span, &[]);
        }
        if self.vocabulary.is_closed {
            let message = format!(
                "{} is no predicate without parameters, and a definition has no assertion variables",
                self.quote(span)
            );
            return Err(Diagnostic::new(span, message));
        }
        if self.vocabulary.signatures.has(self.text(span)) {
            self.note(span, |name| {
                format!(
                    "`{name}` is read as an assertion variable. To call the predicate, give it its arguments."
                )
            });
        }
        if self.obstacle.is_none() {
            let name = self.quote(span);
            self.obstruct(
                span,
                &format!("{name} is read as an assertion variable, which a symbolic heap cannot have"),
            );
        }
        let (name, shown) = (self.text(span), self.shown(span));
        Ok(Assertion::Variable(self.vocabulary.scope.assertion(name, shown)))
    }

    /// A fact that is no operand of a star.
    fn lone_fact(&mut self, span: &Span, inner: &Expr) -> Lowered<Assertion> {
        if !self.typed(span).starts_with("\\[") && !matches!(inner.bare().kind, Kind::Bool(false)) {
            self.note(span, |fact| {
                format!("`{fact}` also says that the heap is empty. For a fact that holds on any heap, leave the corners out.")
            });
        }
        self.fact(span, inner)
    }

    fn fact(&mut self, span: &Span, inner: &Expr) -> Lowered<Assertion> {
        match self.formula(inner)? {
            pure if !pure.speaks_of_heap() => Ok(conjoin([pure, Assertion::Atom(Atom::Emp)])),
            _ => Err(Diagnostic::new(
                span,
                "`\\[…]` and `⌜…⌝` hold a fact about numbers, such as `x < y`, and this one has a cell or an assertion \
                 variable in it",
            )),
        }
    }

    fn negation(&mut self, span: &Span, body: &Expr) -> Lowered<Assertion> {
        Ok(match self.closed(body)? {
            Assertion::Pure(pure) => Assertion::Pure(Pure::Not(Box::new(pure))),
            body => {
                let message = "a spatial formula is negated here, which a symbolic heap cannot say; only pure formulas, \
                               such as `x = y`, can be negated";
                self.obstruct(span, message);
                Assertion::Not(Box::new(body))
            }
        })
    }

    fn quantified(&mut self, span: &Span, binder: &Binder, body: &Expr) -> Lowered<Assertion> {
        let names = self.bound_names(binder, &body.span)?;
        self.open(span);
        names.iter().for_each(|name| _ = self.bind(name));
        let has_arrow = matches!(body.kind, Kind::Chain(Level::Implies | Level::Iff, ..));
        let body = self.closed(body)?;
        if has_arrow && binder.cut == Some(Operator::Or) && !is_pure(&body) {
            self.note(span, |whole| {
                format!("The or ends `{whole}`, and is no part of its conclusion. To make it one, put brackets around the conclusion.")
            });
        }
        if binder.cut.is_some_and(|operator| operator.level() != Level::Entails) {
            let is_refused =
                binder.universal && binder.reach != Reach::Operand && binder.cut == Some(Operator::Or);
            for name in &names {
                *self.cut_off.entry(self.text(name)).or_default() |= is_refused;
            }
        }
        if binder.universal && !is_pure(&body) {
            let message = "in a symbolic heap `All` can bind only in a pure formula, and a spatial one is in its scope; \
                           end the scope with brackets, as in `(All k. k < n => k < 3) & emp`";
            self.obstruct(span, message);
        }
        Ok(self.close(binder.universal, body))
    }

    /// Between pure formulas it is two implications, each with binders of its own.
    fn equivalence(
        &mut self,
        span: &Span,
        parts: &[Expr],
        operators: &[(Operator, Span)],
    ) -> Lowered<Assertion> {
        if let Some((_, second)) = operators.get(1) {
            let message =
                "`<=>` does not chain; write `(A <=> B) & (B <=> C)`, or put brackets around one of the two";
            return Err(Diagnostic::new(second, message));
        }
        self.doubts.is_bookish = true;
        let mut sides = self.all_closed(parts)?;
        if sides.iter().all(is_pure) {
            self.grow(span.len() * COPY_COST, span)?;
            let cut_off = std::mem::take(&mut self.cut_off);
            sides.extend(self.all_closed(parts)?);
            self.cut_off = cut_off;
        }
        if let Some(Ok([left, right, left_again, right_again])) =
            all_pure(&mut sides).map(<[Pure; 4]>::try_from)
        {
            return Ok(Assertion::Pure(Pure::And(vec![
                implies(left, right),
                implies(right_again, left_again),
            ])));
        }
        self.obstruct(&operators[0].1, "in a symbolic heap `<=>` can join only pure formulas");
        let right = sides.remove(1);
        Ok(Assertion::Iff(Box::new(sides.remove(0)), Box::new(right)))
    }

    /// Implications and wands, which group to the right. Where all is pure, `a => b => c` is read as `a & b => c`,
    /// which means the same and is flat.
    fn implication(
        &mut self,
        span: &Span,
        parts: &[Expr],
        arrows: &[(Operator, Span)],
    ) -> Lowered<Assertion> {
        let mut parts = self.all_closed(parts)?;
        let is_plain =
            |at: &usize| is_pure(&parts[*at]) && arrows.get(*at).is_none_or(|it| it.0 == Operator::Implies);
        let spatial = (0..parts.len()).rfind(|at| !is_plain(at)).map_or(0, |at| at + 1);
        if let Some(mut pure) = all_pure(&mut parts.split_off(spatial))
            && let Some(conclusion) = pure.pop()
        {
            parts.push(Assertion::Pure(if pure.is_empty() {
                conclusion
            } else {
                implies(Pure::all(pure), conclusion)
            }));
        }
        if parts.len() > MOST_DEPTH + 1 {
            return Err(too_deep(span));
        }
        let mut whole = parts.pop().expect("a chain has operands");
        for (premise, (operator, arrow)) in parts.into_iter().zip(arrows).rev() {
            let (join, message): (fn(_, _) -> _, _) = match operator {
                Operator::Wand => (
                    Assertion::Wand,
                    "a symbolic heap cannot have a magic wand; for `A |- B -* C` check `A * B |- C`",
                ),
                _ => (Assertion::Implies, "in a symbolic heap `=>` can join only pure formulas"),
            };
            self.obstruct(arrow, message);
            whole = join(Box::new(premise), Box::new(whole));
        }
        nesting::check(&whole, span)?;
        Ok(whole)
    }

    fn disjunction(&mut self, parts: &[Expr]) -> Lowered<Assertion> {
        let mut parts = self.all_closed(parts)?;
        Ok(all_pure(&mut parts).map_or(Assertion::Or(parts), |pure| Assertion::Pure(Pure::any(pure))))
    }

    fn conjunction(&mut self, parts: &[Expr], operators: &[(Operator, Span)]) -> Lowered<Assertion> {
        let mut parts = parts.iter().map(|part| self.formula(part)).collect::<Lowered<Vec<_>>>()?;
        if let Some(pure) = all_pure(&mut parts) {
            return Ok(Assertion::Pure(Pure::all(pure)));
        }
        if let Some(second) = (0..parts.len()).filter(|at| !is_pure(&parts[*at])).nth(1) {
            let message = "two spatial parts are joined by `&`, which a symbolic heap cannot say; for separate parts \
                           of the heap write `*`";
            self.obstruct(&operators[second - 1].1, message);
        }
        Ok(conjoin(parts))
    }

    fn star(&mut self, span: &Span, parts: &[Expr]) -> Lowered<Assertion> {
        let mut operands = Vec::new();
        for part in parts {
            let operand = match &part.bare().kind {
                Kind::Fact(inner) => self.fact(&part.span, inner)?,
                _ => self.formula(part)?,
            };
            if has_pure_case(&operand, |_| true) {
                self.pure_under_star(part, &operand);
            }
            match operand {
                Assertion::Star(cells) if matches!(part.kind, Kind::Chain(..)) => operands.extend(cells),
                operand => operands.push(operand),
            }
            if operands.len() > MOST_ATOMS {
                return Err(Diagnostic::new(span, PAST_ATOMS));
            }
        }
        Ok(Assertion::Star(operands))
    }

    fn pure_under_star(&mut self, part: &Expr, operand: &Assertion) {
        if !has_pure_case(operand, |value| value.is_none()) {
            let message = "`true` under `*` would mean any heap, which a symbolic heap cannot say; name the rest of \
                           the heap with cells and arrays";
            if has_pure_case(operand, |value| value == Some(true)) {
                return self.obstruct(&part.span, message);
            }
        } else {
            self.note(&part.span, |pure| {
                format!(
                    "A pure formula holds on any heap, so under `*`, `{pure}` allows more cells. For the fact alone, \
                     join it with `&`, or write it inside `\\[…]`."
                )
            });
        }
        let message = "this pure formula under `*` would hold on any part of the heap, which a symbolic heap cannot \
                       say; join it with `&`";
        self.obstruct(&part.span, message);
    }
}
