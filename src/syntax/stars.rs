//! Tells the separating `*` from the one that multiplies.
//!
//! Every `*` comes in as a star. It stays one beside a formula, and once between two relations of which one is
//! `->`. Every other `*` multiplies.

use super::Diagnostic;
use super::tree::{Expr, Item, Kind, Level, Operator, Prefix};

/// What speaks for a `*` being the star, from the weightiest down.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Evidence {
    cannot_multiply: bool,
    /// It is written `∗` or `**`.
    is_explicit: bool,
    is_spaced: bool,
    /// Nobody multiplies by 0 or 1.
    is_pointless: bool,
}

impl Evidence {
    fn of(text: &str, items: &[Item], at: usize) -> Evidence {
        let operand = |from: usize| match items[from..].iter().find(|item| !matches!(item, Item::Prefix(..)))
        {
            Some(Item::Operand(expr)) => Some(expr),
            _ => None,
        };
        let either = |test: fn(&Expr) -> bool| [at - 1, at + 1].into_iter().filter_map(operand).any(test);
        let span = items[at].span();
        Evidence {
            cannot_multiply: !either(|expr| expr.is_constant)
                || either(|expr| matches!(expr.bare().kind, Kind::Nil | Kind::Chain(Level::Comma, ..))),
            is_explicit: &text[span.clone()] != "*",
            is_spaced: items[at - 1].span().end < span.start && span.end < items[at + 1].span().start,
            is_pointless: either(|expr| matches!(&expr.kind, Kind::Number(n) if n.is_zero() || n.is_one())),
        }
    }
}

pub fn tell_from_products(text: &str, items: &mut [Item]) -> Result<(), Diagnostic> {
    let is_formula = |item: &Item| match item {
        Item::Operand(expr) => expr.is_formula(),
        Item::Prefix(prefix, _) => !matches!(prefix, Prefix::Negative),
        _ => false,
    };
    // The relation that the present stretch of terms follows, and the `*`s in that stretch.
    let (mut relation, mut candidates) = (None, Vec::new());
    for at in 0..items.len() {
        match items[at] {
            Item::Infix(Operator::Star, ref span)
                if !is_formula(&items[at - 1]) && !is_formula(&items[at + 1]) =>
            {
                candidates.push(at);
                items[at] = Item::Infix(Operator::Times, span.clone());
            }
            Item::Infix(operator, _) if operator.level() <= Level::Relation => {
                let next = Some(operator).filter(|operator| operator.level() == Level::Relation);
                let parts_atoms =
                    relation.zip(next).is_some_and(|(a, b)| [a, b].contains(&Operator::PointsTo));
                if parts_atoms && let Some(star) = choose(text, items, &candidates)? {
                    items[star] = Item::Infix(Operator::Star, items[star].span().clone());
                }
                relation = next;
                candidates.clear();
            }
            _ => {}
        }
    }
    let is_power =
        |item: &&Item| matches!(item, Item::Infix(Operator::Times, span) if &text[span.clone()] == "**");
    match items.iter().find(is_power) {
        Some(power) => {
            Err(Diagnostic::new(power.span(), "a power is not linear; to multiply, write one `*`"))
        }
        None => Ok(()),
    }
}

fn choose(text: &str, items: &[Item], candidates: &[usize]) -> Result<Option<usize>, Diagnostic> {
    let weighed = || candidates.iter().map(|at| (Evidence::of(text, items, *at), *at));
    let Some((best, star)) = weighed().max() else { return Ok(None) };
    match weighed().find(|(evidence, at)| *evidence == best && *at != star) {
        // Two that cannot multiply get the lowering's complaint, which says why.
        Some((_, other)) if !best.cannot_multiply => Err(Diagnostic::new(
            &(items[other].span().start..items[star].span().end),
            "either `*` could be the one between the two cells; write the product without spaces, as `2*n` or `2n`, \
             and put spaces around the other",
        )),
        _ => Ok(Some(star)),
    }
}
