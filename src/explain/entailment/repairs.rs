//! Repairs of an invalid entailment. Each is checked as the text that applying it gives.

use serde::Serialize;
use tsify::Tsify;

use crate::budget::{Budget, Stop};
use crate::entailment::repair::{Repair, frames, missing_facts};
use crate::entailment::{Strategy, Verdict, decide};
use crate::explain::{Refusal, Subject, Words};
use crate::heap::{Entailment, Pure, simplified};
use crate::syntax::{Printer, Style, parse_one};

/// The search is given up after this long, and each part of it after a share.
const SEEKING_SECONDS: f64 = 3.0;
const SHARE: f64 = 0.4;

/// Frames are sought for this many succedents.
const MOST_SUCCEDENTS: usize = 3;

#[derive(Serialize, Tsify)]
pub struct Offer {
    pub sentence: String,
    /// The repaired entailment.
    pub text: String,
}

#[derive(Serialize, Tsify)]
pub struct Offers {
    pub repairs: Vec<Offer>,
}

pub fn repairs(subject: &Subject) -> Result<Offers, Refusal> {
    repairs_within(&subject.text, &subject.budget_within(SEEKING_SECONDS))
}

fn repairs_within(text: &str, budget: &Budget) -> Result<Offers, Refusal> {
    let entailment = parse_one(text).map_err(|problem| Refusal(problem.message))?;
    let Verdict::Invalid(refuted) = decide(&entailment, Strategy::default(), budget).verdict else {
        return Ok(Offers { repairs: Vec::new() });
    };
    let (antecedent, style) =
        (refuted.antecedent(), if text.is_ascii() { Style::Ascii } else { Style::Unicode });
    let offer = |found: Result<Vec<Repair>, Stop>| {
        found.unwrap_or_default().into_iter().filter_map(|mut repair| {
            if let Repair::Facts(facts) = &mut repair {
                facts.iter_mut().for_each(|fact| *fact = simplified(fact));
            }
            let repaired = repair.apply(&entailment, antecedent);
            let text = Printer::new(&repaired.names, style).entailment(&repaired);
            let sentence = sentence(&repair, &repaired, antecedent);
            is_repaired(&text, antecedent, &budget.share(SHARE)).then_some(Offer { sentence, text })
        })
    };
    let mut repairs = Vec::new();
    for succedent in 0..entailment.succedents.len().min(MOST_SUCCEDENTS) {
        repairs.extend(offer(frames(&entailment, antecedent, succedent, &budget.share(SHARE))));
    }
    repairs.extend(offer(missing_facts(&entailment, antecedent, &budget.share(SHARE)).map(Vec::from_iter)));
    repairs.dedup_by(|a, b| a.text == b.text);
    Ok(Offers { repairs })
}

/// Whether the text is valid, and not because nothing satisfies the antecedent that was changed.
fn is_repaired(text: &str, antecedent: usize, budget: &Budget) -> bool {
    let Ok(repaired) = parse_one(text) else { return false };
    let antecedents = repaired.antecedents.get(antecedent).into_iter().cloned().collect();
    let vacuous = Entailment { antecedents, succedents: Vec::new(), ..repaired.clone() };
    decide(&repaired, Strategy::default(), budget).verdict.checked() == Some(true)
        && matches!(decide(&vacuous, Strategy::default(), budget).verdict, Verdict::Invalid(_))
}

fn sentence(repair: &Repair, repaired: &Entailment, antecedent: usize) -> String {
    let words = Words::new(&repaired.names);
    let added = |atoms: &[_], count: usize| words.star(&atoms[atoms.len() - count..]);
    match repair {
        Repair::Frame(succedent, atoms) => {
            let place = match repaired.succedents.len() {
                1 => "the right side".into(),
                _ => format!("alternative {} of the right side", succedent + 1),
            };
            let frame = added(repaired.succedents[*succedent].atoms(), atoms.len());
            format!("Add the frame `{frame}` to {place}, which has to describe every cell.")
        }
        Repair::Missing(atoms) => {
            let missing = added(repaired.antecedents[antecedent].atoms(), atoms.len());
            format!("Add `{missing}` to the left side, which lacks that memory.")
        }
        Repair::Facts(facts) => {
            format!("Assume `{}` on the left side.", words.pure(&Pure::all(facts.clone())))
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    fn offered(text: &str) -> Vec<String> {
        let offers = repairs_within(text, &Budget::new(Duration::from_secs(600))).unwrap();
        offers.repairs.into_iter().map(|offer| offer.text).collect()
    }

    #[test]
    fn a_missing_fact_or_frame_is_offered() {
        for (text, repaired) in [
            (
                "Array(a, a+n) & i <= n |- Array(a, a+i) * Array(a+i+1, a+n)",
                "i <= n & i < n & Array(a, a+n) |- Array(a, a+i) * Array(a+i+1, a+n)",
            ),
            ("x -> y * y -> x |- x -> y", "x -> y * y -> x |- x -> y * y -> x"),
            ("Array(1, 5) |- Array(2, 3)", "Array(1, 5) |- Array(2, 3) * Array(1, 1) * Array(4, 5)"),
            ("Array(a, a+n+1) |- Ex v. a -> v", "Array(a, a+n+1) |- Ex v. a -> v * Array(a+1, a+n+1)"),
            ("x -> _ * y -> 1 |- y -> 1", "x -> _ * y -> 1 |- y -> 1 * x -> _"),
            ("x ↦ 1 ⊢ x ↦ 1 ∗ y ↦ 2", "x ↦ 1 ∗ y ↦ 2 ⊢ x ↦ 1 ∗ y ↦ 2"),
            ("x -> a * y -> b |- x -> b * y -> a", "a = b & x -> a * y -> b |- x -> b * y -> a"),
            (
                "Array(a, b) |- Ex m. Array(a, m) * Array(m+1, b)",
                "a < b & Array(a, b) |- Ex m. Array(a, m) * Array(m+1, b)",
            ),
            (
                "Array(a, b) * Array(c, d) |- Array(a, d)",
                "b+1 = c & Array(a, b) * Array(c, d) |- Array(a, d)",
            ),
        ] {
            assert_eq!(offered(text), [repaired]);
        }
    }

    #[test]
    fn no_repair_makes_the_left_side_false() {
        for text in [
            "x -> 1 |- x -> 2",
            "Array(x, x) |- x -> 0",
            "x = 1 & emp |- x = 2 & emp",
            "x -> 1 |- x -> 1 * x -> 1",
        ] {
            assert_eq!(offered(text), [""; 0], "{text}");
        }
    }
}
