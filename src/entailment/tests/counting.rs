//! Entailments that take a case for each permutation unless cells are counted, and countermodels with many contents.

use super::*;

const WORK: u64 = 30_000_000;

/// The shape for each of 30 names, joined.
fn each(shape: &str, joint: &str) -> String {
    (0..30).map(|place| shape.replace('@', &format!("a{place}"))).collect::<Vec<_>>().join(joint)
}

#[test]
fn thirty_cells_need_thirty_addresses() {
    for (is_valid, more, bound, atom, right) in [
        (true, "true", "@ < 30", "@ -> 0", "false"),
        (false, "true", "@ < 31", "@ -> 0", "false"),
        (true, "true", "@ < 31", "@ -> 0", "Array(1,30)"),
        (true, "true", "@ < n", "@ -> 0", "n > 30"),
        (false, "true", "@ < n", "@ -> 0", "n > 31"),
        (true, "n < 31", "@ < n", "@ -> 0", "false"),
        (true, "true", "@ < 29", "p+@ -> 0", "false"),
        (false, "true", "@ < 30", "p+@ -> 0", "false"),
        (true, "true", "p <= @ & @ < p+58", "Arr2(@,2)", "false"),
        (false, "true", "p <= @ & @ < p+59", "Arr2(@,2)", "false"),
        (true, "true", "true", "@ -> 0", &each("@ >= 30", " | ")),
    ] {
        assert_decided(
            is_valid,
            &format!("{more} & {} & {} |- {right}", each(bound, " & "), each(atom, " * ")),
            WORK,
        );
    }
}

#[test]
fn an_array_of_thirty_cells_has_thirty_addresses() {
    for (is_valid, left, atom) in [
        (true, "Arr2(p,30)", "@ -> _"),
        (true, "Arr2(p,10) * Arr2(q,20)", "@ -> _"),
        (true, "Arr2(p,60)", "@ -> _, _"),
        (false, "n >= 30 & Arr2(p,n)", "@ -> _"),
        (false, "n <= 30 & Arr2(p,n)", "@ -> _"),
        (false, "Arr2(p,30)", "@ -> 0"),
    ] {
        assert_decided(is_valid, &format!("{left} |- Ex {}. {}", each("@", ","), each(atom, " * ")), WORK);
    }
}

#[test]
fn neighbours_in_a_long_array_are_related_only_if_they_must_be() {
    let pair = "Array(1,y-1) * y -> v * y+1 -> w * Array(y+2,n)";
    let any_two = "Array(1,y-1) * y -> v * Array(y+1,z-1) * z -> w * Array(z+1,n)";
    for (is_valid, size, fact, atoms) in [
        (false, "n = 100", "v = w", pair),
        (false, "n >= 20", "v <= w", pair),
        (false, "n >= 20", "v + 2 > w", pair),
        (false, "n >= 6", "v + w != 1", pair),
        (true, "n >= 20", "v != w + 1", any_two),
        (false, "n = 40", "v + 2 != y", "Array(1,y-1) * y -> v * Array(y+1,n)"),
    ] {
        assert_decided(is_valid, &format!("{size} & Array(1,n) |- Ex y,z,v,w. {fact} & {atoms}"), WORK);
    }
}
