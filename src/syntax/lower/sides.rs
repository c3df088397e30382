//! Whole texts: entailments, equivalences and lone formulas.

use super::formulas::{enclosed_turnstile, has_pure_case};
use super::nesting;
use super::state::{Lowered, Lowering, Sequel};
use crate::heap::{Assertion, Pure};
use crate::presburger::{Int, Linear, Var};
use crate::syntax::diagnostic::{Diagnostic, Span};
use crate::syntax::expression::tree::{Expr, Kind, Level, Operator};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Entailment,
    Equivalence,
    /// It is lowered as the entailment of `false`.
    Formula,
}

pub struct Sides {
    pub form: Form,
    pub antecedent: (Assertion, Span),
    pub succedent: (Assertion, Span),
    /// What defines the quotients of free variables.
    pub definitions: Vec<Pure>,
    /// Each of those quotients, with its dividend and divisor, and after those that it needs.
    pub quotients: Vec<(Var, Linear, Int)>,
}

impl Lowering<'_> {
    /// `form` is the one that is wanted, if any; an equivalence will do for an entailment.
    pub fn sides(&mut self, expr: &Expr, form: Option<Form>) -> Lowered<Sides> {
        let (form, antecedent, succedent) = match (&expr.bare().kind, expr.find_turnstile()) {
            (Kind::Chain(Level::Entails, ..), Some(turnstile)) if form == Some(Form::Formula) => {
                return Err(Diagnostic::new(
                    turnstile,
                    "one formula is wanted here, and this is an entailment",
                ));
            }
            (Kind::Chain(Level::Entails, sides, turnstiles), _) => self.entailment(sides, turnstiles)?,
            (_, Some(turnstile)) => return Err(enclosed_turnstile(turnstile)),
            _ if form == Some(Form::Entailment) => return Err(self.no_turnstile(expr)),
            _ => {
                let formula = self.disjuncts(std::slice::from_ref(expr))?;
                (Form::Formula, formula, (Assertion::Pure(Pure::Bool(false)), expr.span.clone()))
            }
        };
        if self.obstacle.is_some() {
            [&antecedent, &succedent].into_iter().try_for_each(|(side, span)| nesting::check(side, span))?;
        }
        self.note_negative_values();
        self.note_kinds_of_list(&expr.span);
        let free = self.quotients.drain().filter(|(_, var)| self.depths[var] == 0);
        let mut quotients: Vec<_> = free.map(|((dividend, divisor), var)| (var, dividend, divisor)).collect();
        quotients.sort_unstable_by_key(|(var, ..)| *var);
        Ok(Sides {
            form,
            antecedent,
            succedent,
            definitions: std::mem::take(&mut self.frames[0].bounds),
            quotients,
        })
    }

    /// An assertion of a program, which binds all its quotients. The `?v`s of a precondition stay in scope.
    pub fn assertion(&mut self, expr: &Expr, is_precondition: bool) -> Lowered<Assertion> {
        self.sequel = is_precondition.then_some(Sequel::Program);
        let (body, _) = self.disjuncts(std::slice::from_ref(expr))?;
        if self.obstacle.is_some() {
            nesting::check(&body, &expr.span)?;
        }
        self.note_negative_values();
        Ok(self.close(false, body))
    }

    fn no_turnstile(&self, expr: &Expr) -> Diagnostic {
        let advice = match &expr.bare().kind {
            Kind::Chain(Level::Iff, ..) => "to ask for an equivalence, write `-||-`",
            Kind::Chain(Level::Implies, _, arrows) if arrows.iter().any(|it| it.0 == Operator::Implies) => {
                "an arrow is read as an implication inside one formula, so write `|-` in its place"
            }
            _ => "if this goes on from another line, join the two with `*`, `&` or `|`",
        };
        let message = format!("there is no `|-` here, and an entailment has the form `A |- B`; {advice}");
        Diagnostic::new(&expr.span, message)
    }

    fn entailment(&mut self, sides: &[Expr], turnstiles: &[(Operator, Span)]) -> Lowered<(Form, Side, Side)> {
        if let Some((_, second)) = turnstiles.get(1) {
            let message =
                "this is a second `|-`, and an entailment has one; separate entailments by a new line or `;`";
            return Err(Diagnostic::new(second, message));
        }
        let is_one_way = turnstiles[0].0 == Operator::Entails;
        self.sequel = is_one_way.then(|| Sequel::Succedent(sides[1].span.clone()));
        let left = self.disjuncts(&sides[..1])?;
        self.sequel = None;
        let right = self.disjuncts(if is_one_way { sides[1].parts(Level::Comma) } else { &sides[1..] })?;
        self.mind_any_heap(&left, &right.0);
        if is_one_way {
            return Ok((Form::Entailment, left, right));
        }
        self.mind_any_heap(&right, &left.0);
        Ok((Form::Equivalence, left, right))
    }

    /// An antecedent that says nothing of the heap is a symbolic heap only if the succedent says nothing either.
    fn mind_any_heap(&mut self, (antecedent, span): &Side, succedent: &Assertion) {
        if !has_pure_case(antecedent, |value| value != Some(false)) || !succedent.speaks_of_heap() {
            return;
        }
        let subject = if !antecedent.speaks_of_heap() { "" } else { "one case of " };
        if has_pure_case(antecedent, |value| value.is_none()) {
            self.note(span, |side| {
                format!("Nothing is said of the heap in {subject}`{side}`, so it holds on every heap. For the empty one, add `& emp`.")
            });
        }
        let message = format!(
            "{subject}the antecedent says nothing of the heap, so it holds on every heap; for the empty one add `& emp`"
        );
        self.obstruct(span, &message);
    }

    /// The disjunction of the formulas. Its disjuncts stay apart even if they are pure.
    fn disjuncts(&mut self, formulas: &[Expr]) -> Lowered<Side> {
        let mut disjuncts = Vec::new();
        self.cut_off.clear();
        for formula in formulas {
            self.cut_off.values_mut().for_each(|is_refused| *is_refused = false);
            for disjunct in formula.parts(Level::Or) {
                disjuncts.push(self.closed(disjunct)?);
            }
        }
        let span = formulas[0].span.start..formulas[formulas.len() - 1].span.end;
        Ok((if disjuncts.len() == 1 { disjuncts.remove(0) } else { Assertion::Or(disjuncts) }, span))
    }
}

/// A side, and where it stands.
type Side = (Assertion, Span);
