//! Tells the comma of a record from the one between succedents.
//!
//! A comma after a cell's value starts a field, unless a formula follows it. That leaves `x -> 1, t * u -> 2`, where
//! `t * u` can be an address. It is a field and a cell if the comma cannot separate succedents, if the product is not
//! linear, or if `t` is a numeral and the star is wide.

use super::doubts::Doubts;
use super::sorts::is_frame_name;
use super::tree::{Expr, Item, Kind, Level, Operator, is_spaced, is_wide};
use crate::syntax::diagnostic::{excerpt, quoted};

/// Where in a cell an item stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Outside,
    FirstValue,
    LaterField,
}

/// Makes a [`Operator::Field`] of each comma of a record, in the row and in its brackets.
pub fn mark(text: &str, items: &mut [Item], doubts: &mut Doubts) {
    let (mut place, mut in_succedents) = (Place::Outside, false);
    for at in 0..items.len() {
        if let Item::Operand(expr) = &mut items[at] {
            mark_inside(text, expr, doubts);
        }
        place = match items[at].operator() {
            Some(operator) if operator.is_arrow() => Place::FirstValue,
            Some(Operator::Comma) if place != Place::Outside => {
                let may_separate = in_succedents && place == Place::FirstValue;
                if (in_succedents && follows_frame(text, items, at))
                    || !starts_field(text, items, at, may_separate, doubts)
                {
                    Place::Outside
                } else {
                    items[at].make(Operator::Field);
                    Place::LaterField
                }
            }
            _ if items[at].ends_terms() => Place::Outside,
            _ => place,
        };
        in_succedents |= items[at].operator() == Some(Operator::Entails);
    }
}

fn mark_inside(text: &str, expr: &mut Expr, doubts: &mut Doubts) {
    match &mut expr.kind {
        Kind::Row(items) => mark(text, items, doubts),
        Kind::Fact(inner) | Kind::Scaled(_, inner) | Kind::Array { bounds: inner, .. } => {
            mark_inside(text, inner, doubts)
        }
        _ => {}
    }
}

/// Whether the comma is that of `x -> 1 * R, …`, where the cell has ended.
fn follows_frame(text: &str, items: &[Item], comma: usize) -> bool {
    items[comma - 2].operator() == Some(Operator::Asterisk)
        && is_wide(text, items, comma - 2)
        && is_frame_name(&text[items[comma - 1].span().clone()])
}

fn starts_field(
    text: &str,
    items: &mut [Item],
    comma: usize,
    may_separate: bool,
    doubts: &mut Doubts,
) -> bool {
    let first = comma + 1;
    let end = (first..items.len()).find(|at| items[*at].ends_terms()).unwrap_or(items.len());
    if end == first {
        return false;
    }
    let shown = |from: usize, to: usize| excerpt(&text[items[from].span().start..items[to].span().end]);
    let span = items[comma].span().clone();
    let Some(relation) = items.get(end).and_then(Item::operator).filter(|it| it.level() == Level::Relation)
    else {
        let name = &text[items[first].span().clone()];
        if may_separate && is_frame_name(name) {
            doubts.notes.add(&span, || {
                format!(
                    "{} is read as one more field of the record. For a second succedent, write `|` for the comma.",
                    quoted(name)
                )
            });
        }
        doubts.is_bookish = true;
        return true;
    };
    let stars = || (first..end).filter(|at| items[*at].operator() == Some(Operator::Asterisk));
    let Some(star) = stars().find(|at| is_wide(text, items, *at)).or_else(|| stars().next()) else {
        return false;
    };
    if items[comma - 1].operand().is_some_and(Expr::is_tuple) {
        return false;
    }
    if !may_separate || !is_linear(text, &items[first..end]) {
        doubts.is_bookish = true;
        return true;
    }
    let is_wide = is_wide(text, items, star);
    let leads = star == first + 1 && items[first].operand().is_some_and(Expr::is_numeral);
    // In `x->1,2*y->3` nothing is wide.
    let may_be_field = relation.is_arrow() && (is_wide || !is_spaced(items, end));
    if !(may_be_field || leads && (is_wide || relation.is_arrow())) {
        return false;
    }
    let is_field = may_be_field && ((is_wide && leads) || doubts.settle());
    doubts.notes.add(&span, || match is_field {
        true => format!(
            "`{}` is read as one more field of the record, and a second cell follows the star. For a second \
             succedent whose address is a product, write `|` for the comma.",
            shown(first, star - 1)
        ),
        false => format!(
            "The comma is read as the start of a second succedent, with the product `{}`. For a record and a star, put brackets around the record.",
            shown(first, end - 1)
        ),
    });
    if is_field {
        items[star].make(Operator::Star);
    }
    is_field
}

/// Whether the items are a linear term, if each `*` multiplies.
fn is_linear(text: &str, items: &[Item]) -> bool {
    let is_sign = |item: &Item| item.operator().is_some_and(|operator| operator.level() == Level::Sum);
    let varying =
        |product: &[Item]| product.iter().filter_map(Item::operand).filter(|it| !it.is_constant).count();
    items.split(is_sign).all(|product| varying(product) <= 1)
        && items.iter().all(|item| &text[item.span().clone()] != "**")
}
