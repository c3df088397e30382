//! Random entailments of the shapes that reach the short cuts: addresses that are read from cells, three or more
//! atoms at existential addresses, contents that are related to one another, and long arrays.

use fastrand::Rng;

pub const NAMES: [&str; 7] = ["pointers", "shuffles", "windows", "reads", "aliases", "patterns", "strangers"];

pub struct Families(Rng);

impl Families {
    /// An entailment of the family that the seed stands for.
    pub fn entailment(seed: u64) -> String {
        let all = [
            Self::pointers,
            Self::shuffles,
            Self::windows,
            Self::reads,
            Self::aliases,
            Self::patterns,
            Self::strangers,
        ];
        all[seed as usize % all.len()](&mut Families(Rng::with_seed(seed)))
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.0.usize(..choices.len())]
    }

    fn star(&mut self, mut atoms: Vec<String>) -> String {
        self.0.shuffle(&mut atoms);
        atoms.join(" * ")
    }

    /// A fact about the contents `v` and `w`, and one that nearly or exactly makes up for it.
    fn relation(&mut self) -> (&'static str, &'static str) {
        [
            ("true", "false"),
            ("v = w", "v != w"),
            ("v <= w", "w < v"),
            ("v <= w", "w + 1 < v"),
            ("v < 3", "v > 2"),
            ("v < 3", "w > 2"),
            ("v % 2 = 0", "v % 2 = 1"),
            ("v + w >= v", "v = 0"),
            ("v != y", "v = y"),
        ][self.0.usize(..9)]
    }

    /// One succedent with the first fact, and often a second with the other.
    fn cases(&mut self, binders: &str, atoms: &[String]) -> String {
        let (one, other) = self.relation();
        let facts = if self.0.bool() { vec![one] } else { vec![one, other] };
        let cases =
            facts.iter().map(|fact| format!("(Ex {binders}. {fact} & {})", self.star(atoms.to_vec())));
        cases.collect::<Vec<_>>().join(" | ")
    }

    /// The offset of an array's last cell, and what is known of it.
    fn length(&mut self) -> (&'static str, &'static str) {
        let last = self.pick(&["2", "3", "25", "40", "n+2", "n+2", "n"]);
        (last, self.pick(&["", "", "n > 1 & ", "n < 3 & "]))
    }

    /// The right side finds an array through a cell, and reads from its start.
    fn pointers(&mut self) -> String {
        let ((last, known), start) = (self.length(), self.pick(&["p", "p", "1"]));
        let holder = if self.0.u32(..6) == 0 { "Array(x,x)".into() } else { format!("x -> {start}") };
        let mut left = vec![holder, format!("Array({start}, {start}+{last})")];
        let second = self.pick(&["v", "w", "w", "w", "_"]);
        let end = self.pick(&["y", "y", start]);
        let mut right = vec!["x -> y".into(), "y -> v".into()];
        match self.0.u32(..4) {
            0 => {
                left.extend(["z -> q".into(), "Array(q, q+30)".into()]);
                right.extend(["z -> b".into(), format!("b -> {second}"), "Array(b+1, b+30)".into()]);
                right.push(format!("Array(y+1, {end}+{last})"));
            }
            1 => right
                .extend([format!("Array(y+1, b-1) * b -> {second}"), format!("Array(b+1, {end}+{last})")]),
            _ => right.extend([format!("y+1 -> {second}"), format!("Array(y+2, {end}+{last})")]),
        }
        format!("{known}{} |- {}", self.star(left), self.cases("y,b,v,w", &right))
    }

    /// The right side has the left's atoms at existential addresses.
    fn shuffles(&mut self) -> String {
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for (place, (from, to)) in [("p", "y"), ("q", "b"), ("r", "c")].into_iter().enumerate() {
            let wanted = self.pick(&[["v", "w", "v"][place], ["v", "w", "_"][place], "_", "0"]);
            if self.0.u32(..3) > 0 {
                left.push(format!("{from} -> {}", self.pick(&["0", "0", "1", "q"])));
                right.push(format!("{to} -> {wanted}"));
            } else {
                let last = self.pick(&["1", "30", "n+1"]);
                left.push(format!("Array({from}, {from}+{last})"));
                right.push(format!("{to} -> {wanted} * Array({to}+1, {to}+{last})"));
            }
        }
        format!("{} |- {}", self.star(left), self.cases("y,b,c,v,w", &right))
    }

    /// The right side chooses one or two cells somewhere in an array.
    fn windows(&mut self) -> String {
        let (last, known) = self.length();
        let rest = match self.0.bool() {
            true => format!("y+1 -> {} * Array(y+2, p+{last})", self.pick(&["v", "w", "w"])),
            false => format!("Array(y+1, p+{last})"),
        };
        let before = self.pick(&["Array(p, y-1)", "Array(p, y-1)", "p -> w * Array(p+1, y-1)"]);
        let frame = self.pick(&["", "", " * x -> 1"]);
        let cases = self.cases("y,v,w", &[before.into(), "y -> v".into(), format!("{rest}{frame}")]);
        format!("{known}Array(p, p+{last}){frame} |- {cases}")
    }

    /// The right side chooses two neighbours in a short array, which only contents that alternate may escape.
    fn patterns(&mut self) -> String {
        let (last, sum) = (self.0.u32(4..7), self.0.u32(1..9));
        let fact = match self.0.u32(..4) {
            0 => format!("v + w != {sum}"),
            1 => format!("(v + w != {sum} | v <= w)"),
            2 => format!("(v <= w | v > {})", sum % 3),
            _ => format!("(v + w) % 4 != {}", sum % 4),
        };
        let before = self.pick(&["Array(p, y-1)", "p -> _ * Array(p+1, y-1)"]);
        let atoms = vec![before.into(), "y -> v".into(), "y+1 -> w".into(), format!("Array(y+2, p+{last})")];
        format!("Array(p, p+{last}) |- Ex y,v,w. {fact} & {}", self.star(atoms))
    }

    /// The right side reads many fixed addresses, some of which may be one, and cuts the rest where it likes.
    fn reads(&mut self) -> String {
        let known = self.pick(&["q = p & ", "p <= q & q <= p & ", "p <= q & ", "q = p+1 & "]);
        let (one, other) = self.relation();
        let end = self.pick(&["p+4+n", "p+9", "p+40"]);
        let case = |base: &str, fact: &str| {
            let cells = format!("{base} -> v * {base}+1 -> w * {base}+2 -> c");
            format!("(Ex y,v,w,c. {fact} & c < c+1 & {cells} * Array({base}+3, y) * Array(y+1, {end}))")
        };
        format!("{known}Array(p, {end}) |- {} | {}", case("p", one), case("q", other))
    }

    /// Some succedents have an address of which the left side says nothing, and may be needed all the same.
    fn strangers(&mut self) -> String {
        let left = self.pick(&["p -> 0 * q -> 1", "Array(p, p+1) & q = p+1", "p -> 0 * Array(q, q)"]);
        let fact = self.pick(&["a != p", "a != p & a != q", "a > q", "true"]);
        let near = format!("{fact} & p -> {} * q -> _", self.pick(&["_", "_", "0"]));
        let mut cases = vec![near, format!("a -> {} * q -> _", self.pick(&["_", "0"]))];
        cases.extend(self.0.bool().then(|| "p -> _ * a -> _".into()));
        self.0.shuffle(&mut cases);
        format!("{left} |- {}", cases.join(" | "))
    }

    /// Both sides have as many cells, at addresses that only the facts can match.
    fn aliases(&mut self) -> String {
        let mut left: Vec<String> =
            ["p", "q", "r"].map(|cell| format!("{cell} -> {}", self.0.u32(..2))).into();
        let mut right: Vec<String> =
            ["a", "b", "c"].map(|cell| format!("{cell} -> {}", self.pick(&["v", "w", "_", "_"]))).into();
        let known = self.pick(&[
            "(a = p & b = q | a = q & b = p) & r <= c & c <= r",
            "(a = p | a = q) & (b = p | b = q) & a != b & c = r",
            "(a = p | a = q) & (b = p | b = q) & r <= c & c <= r",
        ]);
        if self.0.bool() {
            left.push("Array(x, x+n+1)".into());
            right.push(self.pick(&["Array(x, x+n+1)", "Array(x, y) * Array(y+1, x+n+1)"]).into());
        }
        format!("{known} & {} |- {}", self.star(left), self.cases("y,v,w", &right))
    }
}
