//! Random definitions with entailments over them, and their meaning on small heaps. It uses nothing of the crate.
//!
//! Each existential is what a cell of its formula holds, so the heap's own values are all the witnesses there are.

use fastrand::Rng;

pub const NAMES: [&str; 3] = ["x", "y", "z"];
const PREDICATES: [&str; 2] = ["p", "q"];

/// Addresses and values range up to this.
const BOUND: i64 = 3;

/// A variable or nil, plus a number. The existentials are numbered on from the free variables.
type Term = (Option<usize>, i64);

#[derive(Clone, Default)]
struct Formula {
    facts: Vec<(Term, &'static str, Term)>,
    /// An address and a value. A value that is the next variable binds it.
    cells: Vec<(Term, Term)>,
    calls: Vec<(usize, [Term; 2])>,
}

pub struct Question {
    definitions: [Vec<Formula>; 2],
    left: Formula,
    right: Vec<Formula>,
}

fn var(place: usize) -> Term {
    (Some(place), 0)
}

fn term(rng: &mut Rng, count: usize) -> Term {
    if rng.u8(..8) == 0 { (None, 0) } else { var(rng.usize(..count)) }
}

fn facts(rng: &mut Rng, count: usize) -> Vec<(Term, &'static str, Term)> {
    let fact =
        |rng: &mut Rng| (var(rng.usize(..count)), ["=", "!=", "!=", "<"][rng.usize(..4)], term(rng, count));
    (0..rng.u8(..5) / 3).map(|_| fact(rng)).collect()
}

/// Most cases are those of a segment, from either end, with something changed.
fn case(rng: &mut Rng, is_base: bool) -> Formula {
    let (start, end, next, callee) = (var(0), var(1), var(2), rng.usize(..2));
    let mut case = match (is_base, rng.u8(..10)) {
        (true, 0..6) => Formula { facts: vec![(start, "=", term(rng, 2).max(end))], ..Formula::default() },
        (true, 6) => Formula { facts: vec![(start, "=", (None, 0))], ..Formula::default() },
        (true, _) => Formula { cells: vec![(start, end)], ..Formula::default() },
        (false, 0) => Formula { calls: vec![(callee, [term(rng, 2), term(rng, 2)])], ..Formula::default() },
        (false, 1) => Formula {
            cells: vec![(start, next), (next, var(3))],
            calls: vec![(callee, [var(3), end])],
            ..Formula::default()
        },
        (false, 2) => {
            Formula { cells: vec![(end, next)], calls: vec![(callee, [start, next])], ..Formula::default() }
        }
        (false, 3) => Formula {
            cells: vec![(start, next)],
            calls: vec![(callee, [(Some(0), 1), end])],
            ..Formula::default()
        },
        (false, _) => {
            Formula { cells: vec![(start, next)], calls: vec![(callee, [next, end])], ..Formula::default() }
        }
    };
    let count = 2 + case.cells.iter().filter(|(_, value)| value.0 > Some(1)).count();
    case.facts.extend(facts(rng, count));
    if !is_base && rng.u8(..8) == 0 {
        case.calls.push((rng.usize(..2), [term(rng, count), term(rng, count)]));
    }
    case
}

fn value(term: Term, store: &[i64]) -> i64 {
    term.0.map_or(0, |var| store[var]) + term.1
}

/// The calls that are being unfolded, each with its cells. A least derivation repeats none.
type Pending = Vec<(usize, [i64; 2], u32)>;

impl Question {
    pub fn random(rng: &mut Rng) -> Question {
        let definitions =
            [(); 2].map(|()| (0..rng.usize(2..=3)).map(|place| case(rng, place == 0)).collect());
        let stops: Vec<Term> = [var(0)]
            .into_iter()
            .chain(
                (1..rng.usize(2..=4))
                    .map(|at| if at < 3 && rng.u8(..4) > 0 { var(at) } else { term(rng, 3) }),
            )
            .collect();
        let chain = |rng: &mut Rng, stops: &[Term]| {
            let mut formula = Formula { facts: facts(rng, 3), ..Formula::default() };
            for ends in stops.windows(2) {
                match rng.u8(..5) {
                    0 if !formula.calls.is_empty() => formula.cells.push((ends[0], ends[1])),
                    choice => formula.calls.push((usize::from(choice > 2), [ends[0], ends[1]])),
                }
            }
            formula
        };
        let left = chain(rng, &stops);
        let succedent = |rng: &mut Rng| match rng.u8(..6) {
            0 => Formula {
                cells: vec![(stops[0], var(3))],
                calls: vec![(rng.usize(..2), [var(3), stops[stops.len() - 1]])],
                ..Formula::default()
            },
            1 => chain(rng, &stops),
            _ => chain(rng, &[stops[0], stops[stops.len() - 1]]),
        };
        Question { definitions, left, right: (0..rng.usize(1..=2)).map(|_| succedent(rng)).collect() }
    }

    pub fn text(&self) -> String {
        let formula = |formula: &Formula, free: &[&str]| {
            let names = [free, &["u", "w"]].concat();
            let term = |(var, offset): Term| {
                var.map_or("nil", |var| names[var]).to_owned() + ["", "+1"][offset as usize]
            };
            let bound = formula.cells.iter().filter(|(_, value)| value.0 >= Some(free.len()));
            let bound: String = bound.map(|(_, value)| format!("Ex {}. ", term(*value))).collect();
            let facts: String = formula
                .facts
                .iter()
                .map(|(one, sign, other)| format!("{} {sign} {} & ", term(*one), term(*other)))
                .collect();
            let cells =
                formula.cells.iter().map(|(at, value)| format!("({} -> {}) * ", term(*at), term(*value)));
            let calls = formula.calls.iter().map(|(callee, [one, other])| {
                format!("{}({}, {}) * ", PREDICATES[*callee], term(*one), term(*other))
            });
            format!("({bound}{facts}{}emp)", cells.chain(calls).collect::<String>())
        };
        let any = |cases: &[Formula], free: &[&str]| {
            cases.iter().map(|case| formula(case, free)).collect::<Vec<_>>().join(" | ")
        };
        let [p, q] = self.definitions.each_ref().map(|cases| any(cases, &["a", "b"]));
        format!(
            "pred p(a, b) = {p};\npred q(a, b) = {q};\n{} |- {}",
            formula(&self.left, &NAMES),
            any(&self.right, &NAMES)
        )
    }

    /// `owned` has a bit for each cell of `heap` that the formula is to have.
    fn holds(
        &self,
        formula: &Formula,
        free: &[i64],
        heap: &[(i64, i64)],
        mut owned: u32,
        pending: &mut Pending,
    ) -> bool {
        let (mut store, mut count) = ([0; 5], free.len());
        store[..count].copy_from_slice(free);
        for (address, content) in &formula.cells {
            let Some(place) = heap.iter().position(|cell| cell.0 == value(*address, &store)) else {
                return false;
            };
            if content.0 == Some(count) {
                (store[count], count) = (heap[place].1, count + 1);
            }
            if owned >> place & 1 == 0 || heap[place].1 != value(*content, &store) {
                return false;
            }
            owned ^= 1 << place;
        }
        let is_true = |(one, sign, other): &(Term, &str, Term)| match (
            value(*one, &store),
            *sign,
            value(*other, &store),
        ) {
            (one, "=", other) => one == other,
            (one, "!=", other) => one != other,
            (one, _, other) => one < other,
        };
        formula.facts.iter().all(is_true) && self.share(&formula.calls, &store, heap, owned, pending)
    }

    fn share(
        &self,
        calls: &[(usize, [Term; 2])],
        store: &[i64],
        heap: &[(i64, i64)],
        owned: u32,
        pending: &mut Pending,
    ) -> bool {
        let [(callee, arguments), rest @ ..] = calls else { return owned == 0 };
        let arguments = arguments.map(|term| value(term, store));
        (if rest.is_empty() { owned } else { 0 }..=owned).filter(|part| part & !owned == 0).any(|part| {
            if pending.contains(&(*callee, arguments, part)) {
                return false;
            }
            pending.push((*callee, arguments, part));
            let holds = self.definitions[*callee]
                .iter()
                .any(|case| self.holds(case, &arguments, heap, part, pending));
            pending.pop();
            holds && self.share(rest, store, heap, owned ^ part, pending)
        })
    }

    pub fn is_refuted_by(&self, store: &[i64], heap: &[(i64, i64)]) -> bool {
        let holds = |formula| self.holds(formula, store, heap, (1 << heap.len()) - 1, &mut Vec::new());
        holds(&self.left) && !self.right.iter().any(holds)
    }

    pub fn has_small_countermodel(&self) -> bool {
        let digit = |code: i64, base: i64, place: i64| code / base.pow(place as u32) % base;
        (0..(BOUND + 2).pow(BOUND as u32)).any(|code| {
            let cells = (1..=BOUND).map(|address| (address, digit(code, BOUND + 2, address - 1)));
            let heap: Vec<_> = cells.filter(|(_, value)| *value <= BOUND).collect();
            (0..(BOUND + 1).pow(3))
                .any(|code| self.is_refuted_by(&[0, 1, 2].map(|place| digit(code, BOUND + 1, place)), &heap))
        })
    }
}
