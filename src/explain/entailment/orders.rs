//! The sorted entailments and their succedents, with what U dropped and why.

use serde::Serialize;
use tsify::Tsify;

use super::numbering::{extensions, number_of, order_of};
use super::sentences::Labels;
use super::tree::{Position, Tree, parse_path};
use crate::budget::Stop;
use crate::entailment::translation::{self, Clash};
use crate::explain::words::Words;
use crate::explain::{Page, Refusal, Subject};
use crate::heap::Atom;
use crate::presburger::Int;

const ORDERS_A_PAGE: usize = 8;

/// An order of some atoms, or all the orders that U drops together.
#[derive(Serialize, Tsify)]
pub struct Order {
    pub label: String,
    /// For a sorted entailment, the path of its first call.
    pub path: Option<String>,
    pub text: String,
    /// Why U dropped it.
    pub dropped: Option<String>,
}

#[derive(Serialize, Tsify)]
pub struct Orders {
    pub orders: Page<Order>,
}

fn in_order(words: &Words, atoms: &[Atom], order: &[usize]) -> String {
    words.whole_star(order.iter().map(|place| &atoms[*place]))
}

/// The first order that starts with `prefix`, and a sentence about the others if there are any.
fn dropped(words: &Words, atoms: &[Atom], prefix: &[usize]) -> (String, String) {
    let others = extensions(atoms, prefix) - Int::ONE;
    let which = if others.is_one() { "The other order".into() } else { format!("The {others} other orders") };
    let verb = if others.is_one() { "goes" } else { "go" };
    let sentence = match prefix {
        _ if others.is_zero() => String::new(),
        [] => format!(" {which} {verb} with it."),
        _ => format!(" {which} starting with `{}` {verb} with it.", in_order(words, atoms, prefix)),
    };
    (in_order(words, atoms, &order_of(atoms, &number_of(atoms, prefix))), sentence)
}

/// That the last atom of `prefix` cannot stand where it does.
fn misplaced(words: &Words, atoms: &[Atom], prefix: &[usize]) -> Option<String> {
    let (last, before) = prefix.split_last()?;
    let atom = words.atom(&atoms[*last]);
    Some(match before.last() {
        Some(previous) => format!("`{atom}` cannot be the next after `{}`.", words.atom(&atoms[*previous])),
        None => format!("`{atom}` cannot have the lowest address."),
    })
}

fn antecedents(tree: &mut Tree, from: usize) -> Result<Page<Order>, Stop> {
    let roots = tree.roots(from, ORDERS_A_PAGE)?;
    let words = Words::new(&tree.entailment.names);
    Ok(roots.map(|root| {
        let atoms = &tree.unfoldings[root.goal].goal.atoms;
        let (text, dropped) = match &root.order {
            translation::Order::Kept(order) => (in_order(&words, atoms, order), None),
            translation::Order::Dropped(prefix) => {
                let (text, others) = dropped(&words, atoms, prefix);
                let cause = misplaced(&words, atoms, prefix)
                    .unwrap_or("No memory fits the left side in any order.".into());
                (text, Some(cause + &others))
            }
        };
        Order {
            label: (&root.number + Int::ONE).to_string(),
            path: Some(root.number.to_string()),
            text,
            dropped,
        }
    }))
}

fn succedents(
    Position { entailment, unfolding, sorted, .. }: Position,
    from: usize,
) -> Result<Page<Order>, Stop> {
    let words = Words::new(&entailment.names);
    Page::of(0..sorted.kept.len() + sorted.dropped.len(), from, ORDERS_A_PAGE).try_map(|place| {
        if let Some((succedent, order)) = sorted.kept.get(place) {
            let text = in_order(&words, &unfolding.goal.succedents[*succedent].atoms, order);
            return Ok(Order {
                label: Labels::new(&unfolding.goal, sorted).numbered(place),
                path: None,
                text,
                dropped: None,
            });
        }
        let (succedent, prefix) = &sorted.dropped[place - sorted.kept.len()];
        let clash = unfolding.clash(&sorted.order, *succedent)?;
        let succedent = &unfolding.goal.succedents[*succedent];
        let cause = match clash {
            Clash::Pure => {
                "Its facts, or its atoms, are impossible when the left side holds in this order.".into()
            }
            Clash::Addresses => "It cannot have the same addresses as the left side.".into(),
            Clash::Values => "One of its cells holds another value on the left.".into(),
            Clash::Order => {
                misplaced(&words, &succedent.atoms, prefix).unwrap_or("It cannot come in any order.".into())
            }
        };
        let (text, others) = dropped(&words, &succedent.atoms, prefix);
        Ok(Order {
            label: format!("right {}", succedent.index + 1),
            path: None,
            text,
            dropped: Some(cause + &others),
        })
    })
}

/// The sorted entailments, or with a path the succedents of one of them: first the kept, then the dropped.
pub fn orders(subject: &Subject, path: &str, from: usize) -> Result<Orders, Refusal> {
    Tree::with(subject, |tree| {
        let orders = match tree.at(&parse_path(path))? {
            Some(position) => succedents(position, from)?,
            None => antecedents(tree, from)?,
        };
        Ok(Orders { orders })
    })
}
