//! Connectives and quantifiers. A formula that speaks of the heap is multiplied out into symbolic heaps; a pure one
//! keeps its shape.

use super::{Lowered, Lowering, enclosed_turnstile};
use crate::heap::{Atom, Pure, SymbolicHeap};
use crate::syntax::limits::{MOST_ATOMS, MOST_CASES};
use crate::syntax::tree::{Binder, Expr, Kind, Level, Operator, Prefix};
use crate::syntax::{Diagnostic, Span};

/// A disjunction of symbolic heaps.
pub struct Cases {
    pub heaps: Vec<SymbolicHeap>,
    /// About how long they would be if they were written out.
    bytes: usize,
}

enum Meaning {
    Pure(Pure),
    /// At least one case speaks of the heap.
    Spatial(Cases),
}

impl Meaning {
    fn of(heap: SymbolicHeap, span: &Span) -> Meaning {
        Meaning::Spatial(Cases { heaps: vec![heap], bytes: span.len() })
    }

    fn into_cases(self, span: &Span) -> Cases {
        match self {
            Meaning::Spatial(cases) => cases,
            Meaning::Pure(pure) => Cases {
                heaps: vec![SymbolicHeap { pure: conjuncts(pure), ..SymbolicHeap::default() }],
                bytes: span.len(),
            },
        }
    }
}

fn conjuncts(pure: Pure) -> Vec<Pure> {
    match pure {
        Pure::Bool(true) => Vec::new(),
        Pure::And(parts) => parts,
        other => vec![other],
    }
}

/// The pure formulas, if none of the meanings is spatial.
fn all_pure(meanings: &mut Vec<Meaning>) -> Option<Vec<Pure>> {
    let pure = |meaning| if let Meaning::Pure(pure) = meaning { Some(pure) } else { None };
    let is_pure = meanings.iter().all(|meaning| matches!(meaning, Meaning::Pure(_)));
    is_pure.then(|| meanings.drain(..).filter_map(pure).collect())
}

fn append(heap: &mut SymbolicHeap, other: SymbolicHeap) {
    heap.exists.extend(other.exists);
    heap.pure.extend(other.pure);
    if let Some(atoms) = other.spatial {
        heap.spatial.get_or_insert_default().extend(atoms);
    }
}

impl Lowering<'_> {
    pub(super) fn cases(&mut self, expr: &Expr) -> Lowered<Cases> {
        Ok(self.formula(expr)?.into_cases(&expr.span))
    }

    /// `refusal` says why the formula must not speak of the heap, which it does at `span`.
    fn pure(&mut self, expr: &Expr, span: &Span, refusal: &str) -> Lowered<Pure> {
        match self.formula(expr)? {
            Meaning::Pure(pure) => Ok(pure),
            Meaning::Spatial(_) => Err(Diagnostic::new(span, refusal)),
        }
    }

    fn formula(&mut self, expr: &Expr) -> Lowered<Meaning> {
        let Expr { kind, span, .. } = expr.bare();
        match kind {
            Kind::Bool(value) => Ok(Meaning::Pure(Pure::Bool(*value))),
            Kind::Emp => {
                Ok(Meaning::of(SymbolicHeap { spatial: Some(Vec::new()), ..SymbolicHeap::default() }, span))
            }
            Kind::Array { sized, bounds } => Ok(Meaning::of(self.array(span, *sized, bounds)?, span)),
            Kind::Prefixed(Prefix::Not, body) => {
                let refusal = "a spatial formula is negated here, which a symbolic heap cannot say; only pure formulas, \
                               such as `x = y`, can be negated";
                Ok(Meaning::Pure(Pure::Not(Box::new(self.pure(body, span, refusal)?))))
            }
            Kind::Prefixed(Prefix::Bind(binder), body) => self.quantified(span, binder, body),
            Kind::Chain(Level::Implies, parts, arrows) => self.implication(parts, &arrows[0].1),
            Kind::Chain(Level::Or, parts, _) => self.disjunction(parts),
            Kind::Chain(Level::And, parts, operators) => self.conjunction(span, parts, operators),
            Kind::Chain(Level::Star, parts, _) => self.star(span, parts),
            Kind::Chain(Level::Relation, sides, operators) => self.relation(span, sides, operators),
            _ => Err(self.no_formula(expr.bare())),
        }
    }

    fn no_formula(&self, expr: &Expr) -> Diagnostic {
        match &expr.kind {
            Kind::Chain(Level::Entails, _, turnstiles) => enclosed_turnstile(&turnstiles[0].1),
            Kind::Chain(Level::Comma, _, commas) => Diagnostic::new(
                &commas[0].1,
                "a comma separates only succedents; join parts of the heap with `*`, conditions with `&`, and cases \
                 with `|`",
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

    fn relation(&mut self, span: &Span, sides: &[Expr], operators: &[(Operator, Span)]) -> Lowered<Meaning> {
        if let ([address, value], [(Operator::PointsTo, arrow)]) = (sides, operators) {
            if address.is_formula() {
                return Err(Diagnostic::new(arrow, "`->` means “points to”; for an implication write `=>`"));
            }
            return Ok(Meaning::of(self.cell(span, address, value)?, span));
        }
        let mut later = sides[1..].iter().flat_map(|side| match &side.kind {
            Kind::Chain(Level::Product, _, operators) => &operators[..],
            _ => &[],
        });
        if let Some((_, span)) =
            later.find(|(_, span)| &self.source[self.clean.source(span.clone())] == "\\mod")
        {
            let message =
                "for the congruence `a = b \\mod k` write `a % k = b % k`, and for a remainder `\\bmod`";
            return Err(Diagnostic::new(span, message));
        }
        let relation = |(operator, _): &(Operator, Span)| match operator {
            Operator::Compare(relation) => Some(*relation),
            _ => None,
        };
        match operators.iter().map(relation).collect::<Option<Vec<_>>>() {
            Some(relations) => Ok(Meaning::Pure(self.comparisons(sides, &relations)?)),
            None => {
                let message = "`->` means “points to”, and does not chain: write `x -> y * y -> z` for two cells, \
                               `x -> y & y < 3` for a condition, and `=>` for an implication";
                Err(Diagnostic::new(&operators[1].1, message))
            }
        }
    }

    fn quantified(&mut self, span: &Span, binder: &Binder, body: &Expr) -> Lowered<Meaning> {
        let text = &self.clean.text;
        let (names, mut vars) = (self.bound_names(binder, &body.span)?, Vec::new());
        for name in &names {
            let shown = self.shown(name);
            vars.push(self.reader.scope.bind(&text[name.clone()], shown));
        }
        let meaning = self.formula(body);
        names.iter().for_each(|name| self.reader.scope.unbind(&text[name.clone()]));
        if binder.universal && binder.is_cut {
            self.cut_off.extend(names.iter().map(|name| &text[name.clone()]));
        }
        match meaning? {
            Meaning::Pure(pure) if binder.universal => Ok(Meaning::Pure(Pure::Forall(vars, Box::new(pure)))),
            Meaning::Pure(pure) => Ok(Meaning::Pure(Pure::Exists(vars, Box::new(pure)))),
            Meaning::Spatial(_) if binder.universal => {
                let message = "`All` can bind only in a pure formula, and a spatial one is in its scope; end the scope \
                               with brackets, as in `(All k. k < n => k < 3) & emp`";
                Err(Diagnostic::new(span, message))
            }
            Meaning::Spatial(mut cases) => {
                let added = (body.span.start - span.start).saturating_mul(cases.heaps.len());
                self.grow(added, span)?;
                cases.bytes += added;
                for heap in &mut cases.heaps {
                    if heap.spatial.is_some() {
                        heap.exists.splice(..0, vars.iter().copied());
                    } else {
                        heap.pure = conjuncts(Pure::all(std::mem::take(&mut heap.pure)).closed_over(&vars));
                    }
                }
                Ok(Meaning::Spatial(cases))
            }
        }
    }

    /// `a => b => c` is read as `a & b => c`, which means the same and is flat.
    fn implication(&mut self, parts: &[Expr], arrow: &Span) -> Lowered<Meaning> {
        let refusal = "`=>` can join only pure formulas, and a spatial one stands beside it; to ask whether one heap \
                       formula follows from another, write `|-`";
        let mut parts =
            parts.iter().map(|part| self.pure(part, arrow, refusal)).collect::<Lowered<Vec<_>>>()?;
        let conclusion = parts.pop().expect("a chain has operands");
        Ok(Meaning::Pure(Pure::Implies(Box::new(Pure::all(parts)), Box::new(conclusion))))
    }

    fn meanings(&mut self, parts: &[Expr]) -> Lowered<Vec<Meaning>> {
        parts.iter().map(|part| self.formula(part)).collect()
    }

    fn disjunction(&mut self, parts: &[Expr]) -> Lowered<Meaning> {
        let mut meanings = self.meanings(parts)?;
        if let Some(pure) = all_pure(&mut meanings) {
            return Ok(Meaning::Pure(Pure::any(pure)));
        }
        let mut all = Cases { heaps: Vec::new(), bytes: 0 };
        for (meaning, part) in meanings.into_iter().zip(parts) {
            let cases = meaning.into_cases(&part.span);
            all.heaps.extend(cases.heaps);
            all.bytes += cases.bytes;
        }
        Ok(Meaning::Spatial(all))
    }

    fn conjunction(
        &mut self,
        span: &Span,
        parts: &[Expr],
        operators: &[(Operator, Span)],
    ) -> Lowered<Meaning> {
        let mut meanings = self.meanings(parts)?;
        if let Some(pure) = all_pure(&mut meanings) {
            return Ok(Meaning::Pure(Pure::all(pure)));
        }
        if let Some(second) =
            (0..parts.len()).filter(|at| matches!(meanings[*at], Meaning::Spatial(_))).nth(1)
        {
            let message = "two spatial parts are joined by `&`, which a symbolic heap cannot say; for separate parts \
                           of the heap write `*`";
            return Err(Diagnostic::new(&operators[second - 1].1, message));
        }
        let factors = meanings.into_iter().zip(parts).map(|(meaning, part)| meaning.into_cases(&part.span));
        self.multiply(span, factors)
    }

    fn star(&mut self, span: &Span, parts: &[Expr]) -> Lowered<Meaning> {
        if parts.len() > MOST_ATOMS {
            return Err(too_many_atoms(span));
        }
        let mut factors = Vec::new();
        for part in parts {
            let mut cases = self.cases(part)?;
            for heap in &mut cases.heaps {
                match &mut heap.spatial {
                    Some(atoms) => atoms.extend(atoms.is_empty().then_some(Atom::Emp)),
                    None => return Err(self.pure_under_star(part)),
                }
            }
            factors.push(cases);
        }
        self.multiply(span, factors)
    }

    fn pure_under_star(&self, part: &Expr) -> Diagnostic {
        let message = match part.bare().kind {
            Kind::Bool(true) => {
                "`true` under `*` would mean any heap, which a symbolic heap cannot say; name the rest \
                                 of the heap with cells and arrays"
                    .into()
            }
            _ => format!(
                "{} has a pure formula under `*`, where it would hold on any part of the heap; join it with `&`",
                self.quote(&part.span)
            ),
        };
        Diagnostic::new(&part.span, message)
    }

    /// One case for each way to choose a case of every factor.
    fn multiply(&mut self, span: &Span, factors: impl IntoIterator<Item = Cases>) -> Lowered<Meaning> {
        let mut product = Cases { heaps: vec![SymbolicHeap::default()], bytes: 0 };
        for mut factor in factors {
            let (left, right) = (product.heaps.len(), factor.heaps.len());
            if left > 1 && right > 1 && left.saturating_mul(right) > MOST_CASES {
                let message =
                    "with its disjunctions multiplied out, this is past the limit of 10,000 symbolic heaps";
                return Err(Diagnostic::new(span, message));
            }
            let added =
                product.bytes.saturating_mul(right - 1).saturating_add(factor.bytes.saturating_mul(left - 1));
            self.grow(added.saturating_mul(COPY_COST), span)?;
            product.bytes += factor.bytes + added;
            if left == 1 && right == 1 {
                append(&mut product.heaps[0], factor.heaps.remove(0));
            } else {
                let copies = |heap| std::iter::repeat_n(heap, right);
                product.heaps = product.heaps.into_iter().flat_map(copies).collect();
                for (heap, other) in product.heaps.iter_mut().zip(factor.heaps.iter().cycle()) {
                    append(heap, other.clone());
                }
            }
            if product.heaps.iter().any(|heap| heap.atoms().len() > MOST_ATOMS) {
                return Err(too_many_atoms(span));
            }
        }
        Ok(Meaning::Spatial(product))
    }
}

/// The bytes that a copy takes, for each byte of its text.
const COPY_COST: usize = 4;

fn too_many_atoms(span: &Span) -> Diagnostic {
    Diagnostic::new(span, "this symbolic heap is past the limit of 1,000 atoms")
}
