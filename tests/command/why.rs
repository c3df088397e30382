//! `check --why`.

use super::*;

fn why(text: &str) -> Vec<String> {
    let reports = run(&["check", "--why", "--json", "-e", text]).reports();
    let lines = reports[0]["why"].as_array().into_iter().flatten();
    lines.map(|line| line.as_str().unwrap().trim().to_owned()).collect()
}

#[test]
fn it_names_the_cases_the_witnesses_and_the_facts() {
    for (text, expected) in [
        ("Array(x,x) |- x -> 0 | Ex y. 0 < y & x -> y", "If `y = 0`, then `x -> 0` holds."),
        ("Array(x,x) |- x -> 0 | Ex y. 0 < y & x -> y", "`y` is the value at `x`."),
        (
            "a <= m & m < b & Array(a,b) |- Array(a,m) * Array(m+1,b)",
            "`Array(m+1, b)` is not empty, since `m < b`.",
        ),
        ("k = 2 & x = y & x -> 1 |- y -> 1", "Facts that were needed: `x = y`."),
        ("x -> 1 * y -> 2 |- x != y", "`x != y` holds, since `x -> 1` shares no cell with `y -> 2`."),
        ("Array(p, p+n) |- Ex k. 2k <= n < 2k+2 & Array(p, p+n)", "`k` is `n` divided by 2, rounded down."),
        ("true |- Ex y. x < y & y < x+2", "For `y`, choose `x+1`."),
        (
            "a<5 & b<5 & c<5 & d<5 & e<5 & a->0 * b->0 * c->0 * d->0 * e->0 |- false",
            "It needs that 5 separate atoms, with `5` cells in all, fit between `1` and `4`, which is impossible.",
        ),
        (
            "z -> 0 * x -> 1 * x -> 2 |- emp",
            "It needs that `x -> 1` shares no cell with `x -> 2`, which is impossible.",
        ),
    ] {
        let lines = why(text);
        assert!(lines.iter().any(|line| line == expected), "{text}: {lines:#?}");
    }
    assert_eq!(why("x -> 1 |- x -> 2"), [""; 0]);
}
