//! The cases of random valid entailments, against the kernel and against small states.

use super::*;
use crate::entailment::tests::{Families, Generator, ample, parse, small};
use crate::entailment::{Strategy, Verdict, decide};
use crate::heap::{Pure, Relation, Term};
use crate::kernel::{Check, Definition, Ledger, Proof, holds};
use crate::presburger::{Assignment, Int, Var};
use crate::testing::rounds;

#[test]
fn the_cases_cover_the_antecedent_and_each_case_s_instance_holds() {
    let (mut split, mut tried) = (0, 0);
    for seed in 0..rounds(500) {
        let text =
            if seed % 4 == 0 { Families::entailment(seed / 4) } else { Generator::new(seed).entailment() };
        let entailment = parse(&text);
        let Verdict::Valid(proved) = decide(&entailment, Strategy::default(), &ample()).verdict else {
            continue;
        };
        let [proof] = proved.proofs().unwrap() else { continue };
        let Cases { definitions, cases, exhaustive, .. } =
            Cases::new(&entailment, 0, proof, &ample()).unwrap();
        assert!(exhaustive.is_some() || cases.len() >= 12, "seed {seed}: {text}");
        split += usize::from(cases.len() > 1);
        let proof = Proof {
            definitions,
            instances: cases.iter().map(|case| case.instance.clone()).collect(),
            ..Proof::default()
        };
        let check = Ledger::new(&entailment).check(0, proof.clone(), &Assignment::default(), &ample());
        assert!(exhaustive.is_none() || matches!(check, Ok(Check::Confirmed)), "seed {seed}: {text}");

        let mut extended = entailment.clone();
        while extended.names.count() < proof.first_fresh(&entailment) {
            extended.names.add("z", crate::heap::Origin::Fresh);
        }
        for mut state in small::states(&entailment, seed, 12).into_iter().take(3) {
            for (vars, definition) in proof.numbered(&entailment) {
                let values = match definition {
                    Definition::Quotient { dividend, divisor } => {
                        vec![dividend.value(&state.store).div_floor(divisor).max(Int::ZERO)]
                    }
                    Definition::Contents { address } => {
                        let run = state.heap.iter().find(|run| run.from == address.value(&state.store));
                        run.map_or(Vec::new(), |run| run.value.clone())
                    }
                };
                vars.zip(values).for_each(|(var, value)| state.store.set(Var(var), value));
            }
            let is_true = |heap| holds(&extended, &heap, &state, &ample()).unwrap();
            let applying = cases.iter().filter(|case| {
                is_true(crate::heap::SymbolicHeap { pure: case.condition.clone(), ..Default::default() })
            });
            let applying: Vec<&Case> = applying.collect();
            assert!(exhaustive.is_none() || !applying.is_empty(), "seed {seed}: {text} in {state:?}");
            for Case { instance, .. } in applying {
                let mut right = entailment.succedents[instance.succedent].clone();
                let chosen = |(var, term): &(Var, _)| {
                    Pure::Compare((*var).into(), Relation::Eq, Term::from(Clone::clone(term)))
                };
                right.pure.extend(instance.witnesses.iter().map(chosen));
                assert!(is_true(right), "seed {seed}: {text} in {state:?}");
                tried += 1;
            }
        }
    }
    assert!(split > 20 && tried > 200, "a lopsided sample: {split} with several cases, {tried} states");
}
