//! Makes calls of names and the operands that follow them: `ls(x, y)`, `list s x`, `lseg s (x, y)` and `len(s)`.
//!
//! Two operands in a row are a mistake otherwise, so the name of a predicate stays free for a variable.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::mistakes;
use super::tree::{Expr, Item, Kind, Operator, Prefix, Reach};
use crate::presburger::Int;
use crate::syntax::diagnostic::{Diagnostic, Span, quoted};
use crate::syntax::signatures::Signatures;

pub struct Calls<'a> {
    pub text: &'a str,
    pub signatures: &'a Signatures,
}

type Rest = Peekable<IntoIter<Item>>;

fn next_operand(rest: &mut Rest) -> Option<Expr> {
    match rest.next_if(|item| item.operand().is_some_and(|expr| !expr.is_formula))? {
        Item::Operand(expr) => Some(expr),
        _ => None,
    }
}

impl Calls<'_> {
    fn function(&self, name: &Span) -> Option<fn(Box<Expr>) -> Kind> {
        match &self.text[name.clone()] {
            name if self.signatures.find(name, 1).is_some() => None,
            "len" => Some(Kind::Length),
            "rev" => Some(Kind::Reversed),
            _ => None,
        }
    }

    fn is_known(&self, name: &Span) -> bool {
        self.signatures.has(&self.text[name.clone()]) || self.function(name).is_some()
    }

    pub fn gather(&self, items: Vec<Item>) -> Result<Vec<Item>, Diagnostic> {
        let (mut row, mut rest) =
            (Vec::with_capacity(items.len()), self.free_from_binders(items)?.into_iter().peekable());
        while let Some(item) = rest.next() {
            row.push(match item {
                Item::Operand(name @ Expr { kind: Kind::Name, .. })
                    if rest.peek().and_then(Item::operand).is_some() =>
                {
                    Item::Operand(self.applied(name, &mut rest)?)
                }
                other => other,
            });
        }
        Ok(row)
    }

    /// Makes an address of each `p->next` that a points-to follows.
    pub fn offsets(&self, items: Vec<Item>) -> Result<Vec<Item>, Diagnostic> {
        let mut row: Vec<Item> = Vec::with_capacity(items.len());
        for item in items {
            if item.operator().is_some_and(Operator::is_arrow)
                && let [.., Item::Operand(base), Item::Infix(Operator::PointsTo, arrow), Item::Operand(field)] = &row[..]
                // `p->next->val |-> v` would read a cell, and is refused as a chain of arrows.
                && !matches!(base.kind, Kind::Row(_) if !self.text[..base.span.end].ends_with([')', ']', '}']))
                && matches!(field.kind, Kind::Name)
                && matches!(&self.text[arrow.clone()], "->" | "→")
            {
                let Some(offset) = self.signatures.fields.get(&self.text[field.span.clone()]) else {
                    let message =
                        format!("no `struct` has a field {}", quoted(&self.text[field.span.clone()]));
                    return Err(Diagnostic::new(&field.span, message));
                };
                let (span, number) =
                    (base.span.start..field.span.end, Kind::Number(Int::from(*offset as i64)));
                let number = Expr::new(number, field.span.clone())?;
                let mut sum = row.split_off(row.len() - 3);
                sum[1].make(Operator::Plus);
                sum[2] = Item::Operand(number);
                row.push(Item::Operand(Expr::new(Kind::Row(sum), span)?));
            }
            row.push(item);
        }
        Ok(row)
    }

    /// The name, with the operands that it takes.
    fn applied(&self, name: Expr, rest: &mut Rest) -> Result<Expr, Diagnostic> {
        let has_bracket = self.text[name.span.end..].starts_with(['(', '[']);
        let is_predicate = self.signatures.has(&self.text[name.span.clone()]);
        if self.function(&name.span).is_some() && !is_predicate {
            return self.argument(name, rest);
        }
        if !is_predicate {
            let is_tuple = rest.peek().and_then(Item::operand).is_some_and(Expr::is_tuple);
            if let Some(mistake) = mistakes::no_call(self.text, &name.span).filter(|_| has_bracket) {
                return Err(mistake);
            }
            if !has_bracket && !is_tuple {
                return Ok(name);
            }
        }
        let mut operands = Vec::new();
        while let Some(operand) = next_operand(rest) {
            operands.push(self.argument(operand, rest)?);
            // A name after `ls(x, y)` is no argument, but the start of what a `*` should have joined.
            if operands.last().is_some_and(|last| last.is_tuple() && !last.is_square(self.text)) {
                break;
            }
        }
        match operands.last() {
            Some(last) => {
                let span = name.span.start..last.span.end;
                Expr::new(Kind::Call(name.span, operands), span)
            }
            None if has_bracket => {
                Err(Diagnostic::new(&name.span, "the arguments of a call are terms, and no formulas"))
            }
            None => Ok(name),
        }
    }

    /// The operand, with the next if it is `len` or `rev`.
    fn argument(&self, operand: Expr, rest: &mut Rest) -> Result<Expr, Diagnostic> {
        let Some(function) = self.function(&operand.span) else { return Ok(operand) };
        let Some(inner) = next_operand(rest) else { return Ok(operand) };
        let span = operand.span.start..inner.span.end;
        Expr::new(function(Box::new(inner)), span)
    }

    /// The grammar takes `exists x, tree(x)` for `∃x,y(A)`. This gives the name back to its arguments.
    fn free_from_binders(&self, items: Vec<Item>) -> Result<Vec<Item>, Diagnostic> {
        if !items
            .iter()
            .any(|item| matches!(item, Item::Prefix(Prefix::Bind(it), _) if it.reach == Reach::Operand))
        {
            return Ok(items);
        }
        let (mut row, mut rest) = (Vec::new(), items.into_iter().peekable());
        while let Some(mut item) = rest.next() {
            let mut names = Vec::new();
            if let Item::Prefix(Prefix::Bind(binder), span) = &mut item
                && binder.reach == Reach::Operand
                && let Some(next) = rest.peek().and_then(Item::operand).filter(|next| !next.is_formula)
                && let later = (1..binder.variables.len())
                && let Some(first) = later
                    .clone()
                    .find(|at| self.is_known(&binder.variables[*at]))
                    .or(later.last().filter(|_| next.is_tuple()))
            {
                names = binder.variables.split_off(first);
                span.end = self.text[..names[0].start].trim_end().len();
                if self.text[span.clone()].ends_with(',') {
                    binder.reach = Reach::Succedent;
                }
            }
            row.push(item);
            for name in names {
                row.push(Item::Operand(Expr::new(Kind::Name, name)?));
            }
        }
        Ok(row)
    }
}
