//! Proofs that are written out or damaged here, and handed to the kernel.

use std::time::Duration;

use smallvec::smallvec;

use super::*;
use crate::budget::Budget;
use crate::entailment::{Strategy, Verdict, decide};
use crate::heap::Entailment;
use crate::presburger::{Assignment, Int, Linear, Var};

fn ample() -> Budget {
    Budget::new(Duration::from_secs(300))
}

fn parse(text: &str) -> Entailment {
    crate::syntax::parse_one(text).unwrap()
}

fn var(entailment: &Entailment, name: &str) -> Var {
    (0..entailment.names.count()).map(Var).rfind(|var| entailment.names.name(*var) == name).unwrap()
}

/// The proof that the search finds for a valid entailment with one antecedent.
fn proof_of(entailment: &Entailment) -> Proof {
    let Verdict::Valid(proved) = decide(entailment, Strategy::default(), &ample()).verdict else { panic!() };
    proved.proofs().unwrap()[0].clone()
}

fn check(entailment: &Entailment, proof: Proof) -> &'static str {
    let mut ledger = Ledger::new(entailment);
    let found = ledger.check(0, proof, &Assignment::default(), &ample()).unwrap();
    assert_eq!(ledger.close().is_some(), matches!(found, Check::Confirmed));
    match found {
        Check::Confirmed => "confirmed",
        Check::Malformed => "malformed",
        Check::Model(..) => "model",
    }
}

/// One instance of the first succedent, with each atom a chain of its own.
fn plain(entailment: &Entailment, witnesses: &[(&str, Linear)]) -> Proof {
    let singles = |count: usize| (0..count).map(|place| smallvec![place]).collect();
    let (left, right) = (entailment.antecedents[0].atoms().len(), entailment.succedents[0].atoms().len());
    let layout = Layout { left: singles(left), right: singles(right), ..Layout::default() };
    let witnesses = witnesses.iter().map(|(name, term)| (var(entailment, name), term.clone())).collect();
    Proof {
        definitions: Vec::new(),
        instances: vec![Instance { succedent: 0, witnesses, layout }],
        rooms: Vec::new(),
    }
}

#[test]
fn a_proof_with_no_short_cut_is_confirmed_exactly_if_it_is_right() {
    for (text, expected) in [
        ("a <= m & m < b & Array(a,b) |- Array(m+1,b) * Array(a,m)", "confirmed"),
        ("a <= m & m <= b & Array(a,b) |- Array(m+1,b) * Array(a,m)", "model"),
        ("a <= m & m < b & Array(a,b) |- Array(m,b) * Array(a,m)", "model"),
        ("x -> 1 * y -> 2 |- x -> 1", "model"),
        ("x -> 1 |- x -> 1 * y -> 2", "model"),
        ("x -> 1 |- x -> 1 * x -> 1", "model"),
        ("x -> (1,2) |- x -> (1,3)", "model"),
        ("Array(x,x) |- x -> 0", "model"),
        ("x -> 1 * x -> 1 |- emp", "confirmed"),
    ] {
        let entailment = parse(text);
        assert_eq!(check(&entailment, plain(&entailment, &[])), expected, "{text}");
    }
}

#[test]
fn cells_of_an_array_share_no_default() {
    let entailment = parse("x->1 * Array(1,25) |- Ex y,v. x->y * y->v * y+1->v * Array(y+2,25)");
    let first = Var(entailment.names.count());
    for reads in [0, 1, 2] {
        let mut proof =
            plain(&entailment, &[("y", 1.into()), ("v", if reads > 0 { first.into() } else { 0.into() })]);
        proof.definitions =
            (1..=reads).map(|address| Definition::Contents { address: address.into() }).collect();
        assert_eq!(check(&entailment, proof), "model");
    }
}

#[test]
fn a_witness_has_to_be_natural_and_for_an_existential() {
    let entailment = parse("emp |- Ex y. y + 1 = x & emp");
    let x = Linear::from(var(&entailment, "x"));
    assert_eq!(check(&entailment, plain(&entailment, &[("y", x.plus(-1))])), "model");
    assert_eq!(check(&entailment, plain(&entailment, &[("x", 1.into()), ("y", 0.into())])), "malformed");
    assert_eq!(check(&entailment, plain(&entailment, &[("y", 1.into()), ("y", 0.into())])), "malformed");
    assert_eq!(check(&entailment, plain(&entailment, &[("y", Var(99).into())])), "malformed");
}

#[test]
fn a_witness_is_not_captured_and_none_is_missing() {
    let entailment = parse("emp |- Ex y. (All k. k = y) & emp");
    assert_eq!(check(&entailment, plain(&entailment, &[("y", var(&entailment, "k").into())])), "malformed");
    let entailment = parse("x -> 1 |- Ex y. y > x & y -> 1");
    assert_eq!(check(&entailment, plain(&entailment, &[])), "malformed");
}

#[test]
fn a_definition_assumes_nothing() {
    let entailment = parse("emp |- false");
    let itself = Linear::from(Var(entailment.names.count()));
    for (definition, expected) in [
        (Definition::Quotient { dividend: itself.plus(1), divisor: Int::ONE }, "malformed"),
        (Definition::Quotient { dividend: 1.into(), divisor: Int::ZERO }, "malformed"),
        (Definition::Contents { address: itself }, "malformed"),
        (Definition::Quotient { dividend: (-5).into(), divisor: 2.into() }, "model"),
        (Definition::Contents { address: (-5).into() }, "model"),
    ] {
        assert_eq!(check(&entailment, Proof { definitions: vec![definition], ..Proof::default() }), expected);
    }
}

#[test]
fn a_layout_hides_no_atom_and_uses_none_twice() {
    let pair = |left: &[usize], right: &[usize]| (Chain::from(left), Chain::from(right));
    for (text, matched, expected) in [
        ("x -> 1 * y -> 1 |- x -> 1", vec![pair(&[0], &[0])], "malformed"),
        ("x -> 1 |- x -> 1 * x -> 1", vec![pair(&[0], &[0]), pair(&[0], &[1])], "malformed"),
        ("x -> 1 |- x -> 1", vec![pair(&[0], &[0]), pair(&[], &[])], "malformed"),
        ("x -> 1 |- x -> 1", vec![pair(&[0], &[7])], "malformed"),
        ("x -> 1 * x+2 -> 1 |- Array(x, x+2)", vec![pair(&[0, 1], &[0])], "model"),
        ("Array(1,3) |- Array(1,5) * Array(6,3)", vec![pair(&[0], &[0, 1])], "model"),
        ("Array(1,3) |- Array(1,4)", vec![pair(&[0], &[0])], "model"),
        ("x -> 1 * x+1 -> 1 |- Array(x, x+1)", vec![pair(&[0, 1], &[0])], "confirmed"),
    ] {
        let entailment = parse(text);
        let mut proof = plain(&entailment, &[]);
        proof.instances[0].layout = Layout { matched, ..Layout::default() };
        assert_eq!(check(&entailment, proof), expected, "{text}");
    }
}

#[test]
fn counting_needs_equal_sizes_and_an_inclusion() {
    for (text, expected) in [
        ("Array(1,2) |- Array(1,3)", "model"),
        ("Array(1,3) |- Array(1,2)", "model"),
        ("Array(1,2) |- Array(1,1) * Array(1,1)", "model"),
        ("Array(1,2) |- Array(2,3)", "model"),
        ("Array(1,2) |- Array(2,2) * Array(1,1)", "confirmed"),
    ] {
        let entailment = parse(text);
        let mut proof = plain(&entailment, &[]);
        proof.instances[0].layout.counted = true;
        assert_eq!(check(&entailment, proof), expected, "{text}");
    }
}

#[test]
fn a_found_proof_fails_once_it_is_damaged() {
    let entailment = parse(
        "Array(p, p+2n+1) |- Ex y,v. v < 3 & p -> v * Array(p+1, p+2y+1) | Ex w. w > 2 & p -> w * Array(p+1, p+2n+1)",
    );
    let proof = proof_of(&entailment);
    assert_eq!(check(&entailment, proof.clone()), "confirmed");
    let damages: [fn(&mut Proof); 7] = [
        |proof| drop(proof.instances.pop()),
        |proof| drop(proof.instances.remove(0)),
        |proof| proof.instances[0].succedent = 2,
        |proof| proof.instances[0].witnesses[0].1 = proof.instances[0].witnesses[0].1.plus(1),
        |proof| proof.instances[0].layout.matched[0].1.reverse(),
        |proof| proof.definitions[0] = Definition::Contents { address: 1.into() },
        |proof| proof.definitions.clear(),
    ];
    for (place, damage) in damages.into_iter().enumerate() {
        let mut damaged = proof.clone();
        damage(&mut damaged);
        assert_ne!(check(&entailment, damaged), "confirmed", "damage {place}");
    }
}

#[test]
fn every_antecedent_needs_a_proof() {
    let entailment = parse("x -> 1 | x -> 2 |- x -> 1");
    let close = |trusted: bool| {
        let mut ledger = Ledger::new(&entailment);
        let found = ledger.check(0, plain(&entailment, &[]), &Assignment::default(), &ample());
        assert!(matches!(found, Ok(Check::Confirmed)));
        if trusted {
            ledger.trust(1, crate::budget::Stop::Time);
        }
        ledger.close().map(|proved| proved.is_checked())
    };
    assert_eq!([close(false), close(true)], [None, Some(false)]);
}

#[test]
fn a_room_counts_each_atom_once_and_only_if_it_is_inside() {
    let entailment = parse("a < 3 & b < 3 & a -> 0 * emp * b -> 0 * c -> 0 |- false");
    for (atoms, last, expected) in [
        (vec![0, 2, 3], 2, "model"),
        (vec![0, 2], 1, "model"),
        (vec![0, 2, 2], 2, "malformed"),
        (vec![0, 1, 2], 2, "malformed"),
        (vec![0, 2, 9], 2, "malformed"),
        (vec![], -5, "malformed"),
    ] {
        let room = Room { atoms, first: 1.into(), last: last.into() };
        assert_eq!(
            check(&entailment, Proof { rooms: vec![room.clone()], ..Proof::default() }),
            expected,
            "{room:?}"
        );
    }
}

#[test]
fn only_alike_atoms_are_put_in_order() {
    for (succedent, pairs) in [
        ("a -> _ * b -> _ * c -> _", 2),
        ("a -> 0 * b -> 1 * c -> 0", 1),
        ("a < 5 & b < 5 & c < 6 & a -> 0 * b -> 0 * c -> 0", 1),
        ("b < a & a -> 0 * b -> 0 * c -> 0", 0),
        ("a -> b * b -> c * c -> a", 0),
        ("a -> c * b -> c * c -> c", 1),
        ("(All k. k < a => k < 2) & a -> 0 * b -> 0 * Array(c,c)", 0),
    ] {
        let entailment = parse(&format!("emp |- Ex a,b,c. {succedent}"));
        let right = &entailment.succedents[0];
        let order = symmetric_order(&right.exists, &Vec::from_iter(&right.pure), right.atoms(), &ample());
        assert_eq!(order.unwrap().len(), pairs, "{succedent}");
    }
}
