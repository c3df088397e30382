//! Tells the separating `*` from the one that multiplies.
//!
//! A `*` is a star beside a formula, and once between two relations of which one is `->`. Between two comparisons,
//! which chain, it has to look like one. Every other `*` multiplies.

use super::doubts::Doubts;
use super::tree::{Expr, Item, Kind, Level, Operator, is_explicit, is_spaced, neighbours};
use crate::syntax::diagnostic::{Diagnostic, excerpt};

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
        let either = |test: fn(&Expr) -> bool| neighbours(items, at).any(test);
        Evidence {
            cannot_multiply: !either(|expr| expr.is_constant)
                || either(|expr| matches!(expr.bare().kind, Kind::Nil) || expr.is_tuple()),
            is_explicit: is_explicit(text, items, at),
            is_spaced: is_spaced(items, at),
            is_pointless: either(|expr| matches!(&expr.kind, Kind::Number(n) if n.is_zero() || n.is_one())),
        }
    }
}

pub fn tell_from_products(text: &str, items: &mut [Item], doubts: &mut Doubts) -> Result<(), Diagnostic> {
    // The relation that the present stretch of terms follows, and the `*`s in that stretch.
    let (mut relation, mut candidates): (Option<Operator>, _) = (None, Vec::new());
    for at in 0..items.len() {
        match items[at].operator() {
            Some(Operator::Asterisk) if !items[at - 1].is_formula() && !items[at + 1].is_formula() => {
                candidates.push(at);
                items[at].make(Operator::Times);
            }
            Some(Operator::Field) => candidates.clear(),
            Some(operator) if operator.level() <= Level::Relation => {
                let next = Some(operator).filter(|operator| operator.level() == Level::Relation);
                let star = match relation.zip(next) {
                    Some((a, b)) if a.is_arrow() || b.is_arrow() => beside_cell(text, items, &candidates)?,
                    Some((a, b)) => between_comparisons(text, items, &candidates, [a, b], doubts),
                    None => None,
                };
                if let Some(star) = star {
                    items[star].make(Operator::Star);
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
        Some(power) => Err(Diagnostic::new(
            power.span(),
            "`**` stands between formulas; for a power of numerals write `^`, and to multiply, one `*`",
        )),
        None => Ok(()),
    }
}

fn beside_cell(text: &str, items: &[Item], candidates: &[usize]) -> Result<Option<usize>, Diagnostic> {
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

/// `0 <= 2 * i < n` is one chain, and `x > 0 ∗ y > 0` could be.
fn between_comparisons(
    text: &str,
    items: &[Item],
    candidates: &[usize],
    relations: [Operator; 2],
    doubts: &mut Doubts,
) -> Option<usize> {
    let (best, star) = candidates.iter().map(|at| (Evidence::of(text, items, *at), *at)).max()?;
    let is_linear = neighbours(items, star).any(|expr| expr.is_constant);
    let is_odd = best.is_pointless || (is_linear && best.cannot_multiply);
    let looks_like_star =
        best.is_explicit || (best.is_spaced && (is_odd || relations.iter().all(|it| it.is_equation())));
    if looks_like_star && (!is_linear || doubts.settle()) {
        return Some(star);
    }
    if looks_like_star {
        let span = items[star - 1].span().start..items[star + 1].span().end;
        doubts.notes.add(&span, || {
            format!(
                "`{}` is read as a product, in one chain of comparisons. For two conditions, join them with `&`.",
                excerpt(&text[span.clone()])
            )
        });
    }
    None
}
