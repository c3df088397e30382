//! Makes a tree of each row of operands and operators, by precedence climbing.

use std::iter::Peekable;

use rustc_hash::FxHashSet;

use super::doubts::Doubts;
use super::sorts::Uses;
use super::stars;
use super::tree::{Expr, Item, Kind, Level, Operator, Prefix, Reach};
use crate::syntax::diagnostic::{Diagnostic, Notes, Span, quoted};
use crate::syntax::limits::MOST_DEPTH;
use crate::syntax::text::brackets::too_deep;

pub struct Builder<'a> {
    pub text: &'a str,
    /// The names that stand for assertions.
    pub variables: FxHashSet<&'a str>,
    pub doubts: &'a mut Doubts,
}

impl Builder<'_> {
    /// The expression that the items make. `outermost` says that no bracket encloses them.
    pub fn row(&mut self, items: Vec<Item>, outermost: bool) -> Result<Expr, Diagnostic> {
        let build = |item| match item {
            Item::Operand(expr) => self.operand(expr).map(Item::Operand),
            other => Ok(other),
        };
        let mut items = items.into_iter().map(build).collect::<Result<Vec<_>, _>>()?;
        stars::tell_from_products(self.text, &mut items, self.doubts)?;
        Climb { items: items.into_iter().peekable(), outermost, ends_at_or: false, depth: 0 }.above(None)
    }

    fn operand(&mut self, expr: Expr) -> Result<Expr, Diagnostic> {
        let kind = match expr.kind {
            Kind::Name if self.variables.contains(&self.text[expr.span.clone()]) => Kind::Variable,
            Kind::Row(items) => Kind::Group(Box::new(self.row(items, false)?)),
            Kind::Fact(inner) => Kind::Fact(Box::new(self.operand(*inner)?)),
            Kind::Scaled(number, inner) => Kind::Scaled(number, Box::new(self.operand(*inner)?)),
            Kind::Array { sized, bounds } => Kind::Array { sized, bounds: Box::new(self.operand(*bounds)?) },
            Kind::Length(inner) => Kind::Length(Box::new(self.operand(*inner)?)),
            Kind::Reversed(inner) => Kind::Reversed(Box::new(self.operand(*inner)?)),
            Kind::Call(name, operands) => {
                Kind::Call(name, operands.into_iter().map(|it| self.operand(it)).collect::<Result<_, _>>()?)
            }
            _ => return Ok(expr),
        };
        Expr::new(kind, expr.span)
    }
}

/// Notes each `exists v,` of the outermost row that reaches over an or. Where that makes no difference, as in
/// `forall k, k < n \/ emp`, its scope ends at the or, so that the disjuncts stay apart.
pub fn extend_binders(text: &str, items: &mut [Item], uses: &Uses, notes: &mut Notes) {
    // Of the rest of the succedent: its end, its first or, and whether an operator in it is looser than that.
    let (mut end, mut or, mut is_loose): (usize, Option<Span>, bool) = (text.len(), None, false);
    // The binders in a row that would lose nothing at the or, if they start a disjunct.
    let mut waiting: Vec<(usize, Span)> = Vec::new();
    let mut note = |binder: &Span, or: &Span| {
        notes.add(or, || {
            let binder = quoted(&text[binder.clone()]);
            format!("With its comma, {binder} reaches over the or. To end it there, put a dot in place of the comma.")
        })
    };
    for at in (0..items.len()).rev() {
        if let (Item::Prefix(Prefix::Bind(binder), span), Some(or)) = (&items[at], &or)
            && binder.reach == Reach::Succedent
        {
            let is_used = |name: &Span| uses.within(&text[name.clone()], &(or.start..end));
            match is_loose || binder.variables.iter().any(is_used) {
                true => note(span, or),
                false => waiting.push((at, or.clone())),
            }
            continue;
        }
        let level = items[at].operator().map(Operator::level);
        for (at, or) in waiting.drain(..) {
            match level {
                Some(Level::Entails | Level::Comma | Level::Or) => end_at_or(&mut items[at]),
                _ => note(items[at].span(), &or),
            }
        }
        match level {
            Some(Level::Entails | Level::Comma) => {
                (end, or, is_loose) = (items[at].span().start, None, false)
            }
            Some(Level::Iff | Level::Implies) => is_loose = true,
            Some(Level::Or) => or = Some(items[at].span().clone()),
            _ => {}
        }
    }
    waiting.into_iter().for_each(|(at, _)| end_at_or(&mut items[at]));
}

fn end_at_or(item: &mut Item) {
    if let Item::Prefix(Prefix::Bind(binder), _) = item {
        binder.reach = Reach::Disjunct;
    }
}

/// Operands and infixes in turn, with any prefixes before an operand.
struct Climb {
    items: Peekable<std::vec::IntoIter<Item>>,
    outermost: bool,
    /// Whether the innermost quantifier ends at an or.
    ends_at_or: bool,
    depth: usize,
}

impl Climb {
    /// The level of the next operator, unless it ends the scope of a quantifier.
    fn next_level(&mut self) -> Option<Level> {
        match self.items.peek()?.operator()? {
            Operator::Or if self.ends_at_or => None,
            operator => Some(operator.level()),
        }
    }

    /// The longest expression whose operators all bind tighter than `floor`.
    fn above(&mut self, floor: Option<Level>) -> Result<Expr, Diagnostic> {
        let mut expr = self.prefixed()?;
        while let Some(level) = self.next_level().filter(|level| Some(*level) > floor) {
            let (mut span, mut parts, mut operators) = (expr.span.clone(), vec![expr], Vec::new());
            while self.next_level() == Some(level)
                && let Some(Item::Infix(operator, place)) = self.items.next()
            {
                let part = self.above(Some(level))?;
                span.end = part.span.end;
                parts.push(part);
                operators.push((operator, place));
            }
            expr = Expr::new(Kind::Chain(level, parts, operators), span)?;
        }
        Ok(expr)
    }

    fn prefixed(&mut self) -> Result<Expr, Diagnostic> {
        let (mut prefix, span) = match self.items.next() {
            Some(Item::Operand(expr)) => return Ok(expr),
            Some(Item::Prefix(prefix, span)) => (prefix, span),
            _ => unreachable!("operands and infixes come in turn"),
        };
        if self.depth == MOST_DEPTH {
            return Err(too_deep(&span));
        }
        let outer = self.ends_at_or;
        self.depth += 1;
        let floor = match &prefix {
            Prefix::Negative => Level::Product,
            Prefix::Bind(binder) if binder.reach != Reach::Operand => {
                self.ends_at_or = self.outermost && binder.reach == Reach::Disjunct;
                Level::Comma
            }
            _ => Level::Star,
        };
        let body = self.above(Some(floor))?;
        self.depth -= 1;
        self.ends_at_or = outer;
        if let Prefix::Bind(binder) = &mut prefix {
            binder.cut = self.items.peek().and_then(Item::operator);
        }
        let span = span.start..body.span.end;
        Expr::new(Kind::Prefixed(prefix, Box::new(body)), span)
    }
}
