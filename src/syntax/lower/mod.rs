//! From general expressions to symbolic heaps. Good separation logic outside that fragment is refused here, in
//! the logic's own terms.

mod binders;
mod formulas;
mod scope;
mod terms;

use std::cell::OnceCell;
use std::collections::HashSet;

use self::scope::Scope;
use super::limits::{MOST_BYTES, MOST_GROWTH};
use super::tree::{Expr, Kind, Level};
use super::{Clean, Diagnostic, Span, items, quoted};
use crate::heap::{Entailment, Names, Pure, SymbolicHeap};
use crate::presburger::Var;

type Lowered<T> = Result<T, Diagnostic>;

/// Reads formulas that share their free variables and the width of their cells.
#[derive(Default)]
pub struct Reader {
    scope: Scope,
    /// The number of fields of the first cell, and that cell's text.
    width: Option<(usize, String)>,
    /// The bytes that multiplying out has added.
    growth: usize,
}

impl Reader {
    /// The free variable of this name.
    pub fn variable(&mut self, name: &str) -> Var {
        self.scope.find(name, || name)
    }

    /// The disjuncts of the formula at `span`.
    pub fn assertion(&mut self, text: &str, span: Span) -> Lowered<Vec<SymbolicHeap>> {
        self.read(text, span, |lowering, expr| lowering.disjuncts(expr))
    }

    /// The variables, each with a name of its own, and the number of fields of a cell if there was one.
    pub fn finish(self) -> (Names, Option<usize>) {
        (self.scope.into_names(), self.width.map(|(width, _)| width))
    }

    pub(super) fn entailment(mut self, text: &str, span: Span) -> Lowered<Entailment> {
        let (antecedents, succedents) = self.read(text, span, |lowering, expr| lowering.sides(expr))?;
        let (names, width) = self.finish();
        Ok(Entailment { names, width: width.unwrap_or(1), antecedents, succedents })
    }

    fn read<T>(
        &mut self,
        text: &str,
        span: Span,
        lower: fn(&mut Lowering, &Expr) -> Lowered<T>,
    ) -> Lowered<T> {
        if span.len() > MOST_BYTES {
            let first = text[span.start..].chars().next().map_or(0, char::len_utf8);
            let message =
                format!("this is {} bytes long, past the limit of 1 MiB for one entailment", span.len());
            return Err(Diagnostic::new(&(span.start..span.start + first), message));
        }
        let clean = Clean::new(text, span);
        let lowered = items::expression(&clean.text).and_then(|whole| {
            let (uses, cut_off) = Default::default();
            let mut lowering = Lowering {
                reader: self,
                source: text,
                clean: &clean,
                whole: &whole,
                uses,
                cut_off,
                blanks: None,
            };
            lower(&mut lowering, &whole)
        });
        lowered.map_err(|Diagnostic { message, span }| Diagnostic { message, span: clean.source(span) })
    }
}

/// A reader at work on one text. Its spans are those of the cleaned text.
struct Lowering<'a> {
    reader: &'a mut Reader,
    source: &'a str,
    clean: &'a Clean,
    whole: &'a Expr,
    uses: OnceCell<binders::Uses<'a>>,
    /// The names of the `All`s whose scope an or has ended, in the present disjunction.
    cut_off: HashSet<&'a str>,
    /// Inside a spatial atom, the variables of its `_`s.
    blanks: Option<Vec<Var>>,
}

impl Lowering<'_> {
    fn quote(&self, span: &Span) -> String {
        quoted(&self.clean.text[span.clone()])
    }

    /// Accounts for bytes that multiplying out adds.
    fn grow(&mut self, bytes: usize, span: &Span) -> Lowered<()> {
        self.reader.growth = self.reader.growth.saturating_add(bytes);
        if self.reader.growth > MOST_GROWTH {
            let message = "multiplied out, this is past the limit of 16 MiB for a formula's normal form";
            return Err(Diagnostic::new(span, message));
        }
        Ok(())
    }

    fn sides(&mut self, expr: &Expr) -> Lowered<(Vec<SymbolicHeap>, Vec<SymbolicHeap>)> {
        let Kind::Chain(Level::Entails, sides, turnstiles) = &expr.bare().kind else {
            if let Some(turnstile) = expr.find_turnstile() {
                return Err(enclosed_turnstile(turnstile));
            }
            let message = "there is no `|-` here, and an entailment has the form `A |- B`; if this goes on from \
                           another line, join the two with `*`, `&` or `|`";
            return Err(Diagnostic::new(&expr.span, message));
        };
        if let Some((_, second)) = turnstiles.get(1) {
            let message =
                "this is a second `|-`, and an entailment has one; separate entailments by a new line or `;`";
            return Err(Diagnostic::new(second, message));
        }
        let mut antecedents = self.disjuncts(&sides[0])?;
        let mut succedents = Vec::new();
        for succedent in sides[1].parts(Level::Comma) {
            succedents.extend(self.disjuncts(succedent)?);
        }
        if succedents.iter().any(|succedent| succedent.spatial.is_some()) {
            let several = antecedents.len() > 1;
            for antecedent in antecedents.iter_mut().filter(|antecedent| antecedent.spatial.is_none()) {
                if !antecedent.pure.contains(&Pure::Bool(false)) {
                    let subject = if several { "one case of the antecedent" } else { "the antecedent" };
                    let message = format!(
                        "{subject} says nothing of the heap, so it holds on every heap; for the empty one add `& emp`"
                    );
                    return Err(Diagnostic::new(&sides[0].span, message));
                }
                antecedent.spatial = Some(Vec::new());
            }
        }
        Ok((antecedents, succedents))
    }

    fn disjuncts(&mut self, expr: &Expr) -> Lowered<Vec<SymbolicHeap>> {
        self.cut_off.clear();
        let mut heaps = Vec::new();
        for disjunct in expr.parts(Level::Or) {
            heaps.extend(self.cases(disjunct)?.heaps);
        }
        Ok(heaps)
    }
}

fn enclosed_turnstile(span: &Span) -> Diagnostic {
    Diagnostic::new(
        span,
        "`|-` stands between the two sides of an entailment, and cannot be inside a formula",
    )
}
