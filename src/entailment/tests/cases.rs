//! Single entailments, each of which fails if one part of a procedure is wrong.

use super::*;
use crate::entailment::translation::{Cursor, Unfolding};
use crate::heap::Relation::{Le, Lt};
use crate::heap::{Atom, Logic, Lowered};
use crate::presburger::{Assignment, Int, Linear};
use crate::transcript::{Query, countermodel};

/// The verdict by P itself, with F and U off and on.
fn assert_translates(text: &str, valid: bool) {
    for (frame, prune) in [(false, false), (true, false), (false, true), (true, true)] {
        let strategy = Strategy { method: Method::Translation, frame, prune };
        assert_eq!(answer(&parse(text), strategy), Some(valid), "{text} by {strategy:?}");
    }
}

#[test]
fn repair_1_keeps_that_addresses_are_positive_and_sorted() {
    assert_translates("x -> 0 |- 0 < x & x -> 0", true);
    assert_translates("Array(x, y) |- 0 < x & Array(x, y)", true);
    assert_translates("x -> 1 * y -> 2 |- x != y & x -> 1 * y -> 2", true);
}

#[test]
fn repair_2_compares_where_arrays_start() {
    assert_translates("Array(1,2) |- Array(5,6)", false);
    assert_translates("Array(1,3) |- Array(5,6) * Array(7,7)", false);
    assert_translates("Array(2,4) |- Array(1,2) * Array(4,4)", false);
}

#[test]
fn repair_3_lets_no_array_grow_backwards() {
    assert_translates("Array(1,1) |- Array(3,1)", false);
    assert_translates("x = 9 & y = 1 & Array(1,2) |- Array(x,y) * Array(7,7)", false);
    assert_translates("Array(3,5) |- Array(3,2) * Array(3,5)", false);
    assert_translates("Array(1,2) |- Array(3,1) | Array(1,2)", true);
}

/// The leaf of (empty) leaves out `Sorted(Σ)` on the strength of this, and a backwards cut would break it.
#[test]
fn repair_3_keeps_that_the_facts_imply_that_the_left_side_is_sorted() {
    for text in ["Array(1,1) |- Array(3,1)", "Array(a,b) |- Array(x,y) * y+1 -> 0 | Array(u,v)"] {
        let goal = Goal::new(&parse(text), 0, false, &ample()).unwrap();
        let unfolding = &mut Unfolding::new(goal, false, &ample()).unwrap();
        let sorted = unfolding.sorted(&[0]).unwrap();
        let mut cursor = Cursor::new(unfolding.root(&sorted).unwrap());
        while cursor.advance(unfolding).unwrap() {
            let call = &cursor.node().call;
            let logic = &mut Lowered::new(call.next_fresh, &ample());
            let (mut previous, mut faults) = (Linear::default(), Vec::new());
            for (first, last) in call.left.atoms.iter().filter_map(Atom::ends) {
                faults.extend([logic.compare(first, Le, &previous), logic.compare(last, Lt, first)]);
                previous = last.linear().clone();
            }
            let parts = [logic.pure(&call.left.conjunction()).unwrap(), logic.or(faults)];
            let unsorted = logic.and(parts);
            let model = logic.satisfy(unsorted, &Assignment::default()).unwrap();
            assert!(model.is_none(), "{text} at {:?}", cursor.path());
        }
    }
}

#[test]
fn an_aligned_existential_takes_no_round_for_each_remainder() {
    for (text, valid) in [
        ("true |- Ex y. y > x & y % 4294967296 = 0", true),
        ("true |- Ex q. q % 4294967296 = 7 & p <= q < p + 4294967296", true),
        ("true |- Ex q. q % 4294967296 = 7 & p <= q < p + 4294967295", false),
        ("true |- Ex y. y > x & y % 1000003 = 1 & 5y % 1000033 = 2", true),
        ("true |- Ex y. y % 4 = 1 & y % 6 = 2", false),
        ("true |- Ex y. y < 8 & 3y % 7 = 2 & y % 2 = 1", true),
        ("true |- Ex y. y < 3 & 3y % 7 = 2", false),
        ("true |- Ex a,b. 1000003a > x & 1000003a + 1 = 1000033b + 2", true),
    ] {
        assert_eq!(answer(&parse(text), by(Method::Auto)), Some(valid), "{text}");
    }
}

#[test]
fn the_frame_leaves_its_facts_behind() {
    assert_translates("Array(x,y) |- x <= y & Array(x,y)", true);
    assert_translates("x -> v-1 * y -> 0 |- v > 0 & x != y & x -> v-1 * Array(y,y)", true);
    assert_translates("x -> 1 * y -> 2 |- x -> 1 * y -> 3 | Array(x,x) * y -> 2", true);
    assert_translates("x -> a |- Ex a. a = 5 & x -> a", false);
}

#[test]
fn outside_the_size_condition_p_names_the_array() {
    let entailment = parse("Array(1,4) |- emp | Ex y,v. v != y & y -> v * Array(1,y-1) * Array(y+1,4)");
    let Verdict::Unknown(reason) = decide(&entailment, by(Method::Translation), &ample()).verdict else {
        panic!()
    };
    assert_eq!(reason, Reason::SizeCondition(Place { succedent: 1, atom: 1 }));
    assert_eq!(answer(&entailment, by(Method::Auto)), Some(false));
    assert_translates("Array(1,3) |- Ex y,n. n = y+2 & Array(y,n)", true);
}

#[test]
fn the_sound_techniques_settle_cells_that_are_not_simple() {
    for (text, valid) in [
        // Spelling out a small array.
        (
            "Array(1,3) |- Ex y,v. v > 1 & Array(1,y) * y+1 -> v * Array(y+2,3) | Ex v. 1 -> v * Array(2,3)",
            true,
        ),
        ("Array(1,3) |- Ex y,v. v % 2 = 0 & Array(1,y-1) * y -> v * Array(y+1,3)", false),
        // Choosing the address first.
        ("n > 3 & Array(1,n) |- Ex y,v. v >= 0 & Array(1,y-1) * y -> v * Array(y+1,n)", true),
        // Watching more addresses.
        ("n > 30 & Array(1,n) |- Ex y,v. Array(1,y) * y+1 -> v * y+2 -> v * Array(y+3,n) & y < 3", false),
    ] {
        assert_eq!(answer(&parse(text), by(Method::Direct)), Some(valid), "{text}");
    }
}

#[test]
fn where_nothing_settles_it_the_cell_is_named() {
    let entailment = parse("n > 9999 & Array(1,n) |- Ex y,v. v != y & Array(1,y-1) * y -> v * Array(y+1,n)");
    let Verdict::Unknown(reason) = decide(&entailment, by(Method::Auto), &ample()).verdict else { panic!() };
    assert_eq!(reason, Reason::CellNotSimple(Place { succedent: 0, atom: 1 }));
}

#[test]
fn a_wrong_guess_at_the_witnesses_changes_no_verdict() {
    let left = "a -> 1 * b -> 1 * c -> 1 * d -> 1";
    for (condition, valid) in [("w < x < y < z", true), ("w < x < y < z & z = w + 3", false)] {
        let text = format!("{left} |- Ex w,x,y,z. {condition} & w -> 1 * x -> 1 * y -> 1 * z -> 1");
        assert_eq!(answer(&parse(&text), by(Method::Direct)), Some(valid), "{text}");
    }
}

#[test]
fn cells_at_addresses_that_are_read_or_guessed_are_watched() {
    for (text, valid) in [
        ("x->1 * Array(1,25) |- Ex y,v. x->y * y->v * y+1->v * Array(y+2,25)", false),
        ("x->1 * Array(1,25) |- Ex y,v,w. v+w >= v & x->y * y->v * y+1->w * Array(y+2,25)", true),
        ("x->1 * Array(1,25) |- Ex y,k,v. x->y * y->v * y+1->v * Array(y+2,k) * Array(k+1,25)", false),
        ("Array(p,p+40) * Array(q,q+50) |- Ex a,b,v. a->v * b->v * Array(a+1,a+40) * Array(b+1,b+50)", false),
        (
            "Array(p,p+40) * Array(q,q+50) |- Ex a,b,v,w. v < v+w+1 & a->v * b->w * Array(a+1,a+40) * Array(b+1,b+50)",
            true,
        ),
    ] {
        assert_eq!(answer(&parse(text), by(Method::Direct)), Some(valid), "{text}");
    }
}

#[test]
fn another_solvers_unsat_is_taken_on_trust_only_when_time_runs_out() {
    let checked = |text, budget| corroborate(&parse(text), Strategy::default(), &budget).checked();
    assert_eq!(checked("x -> 1 |- Array(x,x)", ample()), Some(true));
    assert_eq!(checked("x -> 1 |- Array(x,x)", Budget::new(Duration::ZERO)), Some(false));
    assert_eq!(checked("x -> 1 |- x -> 2", ample()), None);
}

#[test]
fn with_no_time_there_is_no_verdict() {
    let decision = decide(&parse("x -> 1 |- x -> 2"), Strategy::default(), &Budget::new(Duration::ZERO));
    assert!(matches!(decision.verdict, Verdict::Unknown(Reason::Stopped(Stop::Time))));
}

#[test]
fn another_solvers_model_counts_only_if_the_evaluator_confirms_it() {
    let entailment = parse("x -> 1 |- x < 5 & x -> 1");
    for strategy in [by(Method::Translation), by(Method::Direct)] {
        let script = Query::new(&entailment, strategy, &ample()).unwrap().script.to_string();
        let symbol =
            script.split("(declare-const ").nth(1).unwrap().split(' ').next().unwrap().trim_matches('|');
        let verdict =
            |x: i64| countermodel(&entailment, strategy, [(symbol, Int::from(x))], &ample()).unwrap();
        assert!(matches!(verdict(7), Verdict::Invalid { .. }), "{script}");
        assert!(matches!(verdict(3), Verdict::Unknown(Reason::Unconfirmed)));
    }
}
