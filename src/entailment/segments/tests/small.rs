//! Random entailments over cells and segments, and their meaning on small heaps. It uses nothing of the crate.

use std::collections::BTreeMap;

use fastrand::Rng;

pub const VARIABLES: usize = 4;
/// Variables range below this, and addresses up to it.
const BOUND: i64 = 4;
const LONGEST_SEGMENT: usize = 3;

pub type Store = [i64; VARIABLES];
pub type Heap = BTreeMap<i64, i64>;

/// A variable or nil, plus a number.
type Term = (Option<usize>, i64);

#[derive(Clone, Copy)]
struct Atom {
    is_cell: bool,
    from: Term,
    to: Term,
}

#[derive(Clone)]
pub struct Formula {
    pure: Vec<(Term, &'static str, Term)>,
    atoms: Vec<Atom>,
    has_true: bool,
}

#[derive(Clone)]
pub struct Question {
    pub left: Formula,
    pub right: Vec<Formula>,
}

fn term(rng: &mut Rng) -> Term {
    match rng.u8(..20) {
        0 | 1 => (None, 0),
        2 => (Some(rng.usize(..VARIABLES)), if rng.bool() { 1 } else { -1 }),
        _ => (Some(rng.usize(..VARIABLES)), 0),
    }
}

fn comparisons(rng: &mut Rng, most: usize) -> Vec<(Term, &'static str, Term)> {
    (0..rng.usize(..=most))
        .map(|_| (term(rng), ["=", "!=", "!=", "!=", "<"][rng.usize(..5)], term(rng)))
        .collect()
}

fn value(term: Term, store: &Store) -> i64 {
    term.0.map_or(0, |var| store[var]) + term.1
}

impl Question {
    /// Succedents are made from the antecedent by steps that often keep it true.
    pub fn random(rng: &mut Rng) -> Question {
        let mut atoms: Vec<Atom> = Vec::new();
        for _ in 0..rng.usize(1..=4) {
            let from = atoms.last().filter(|_| rng.u8(..3) > 0).map_or(term(rng), |last| last.to);
            atoms.push(Atom { is_cell: !atoms.is_empty() && rng.u8(..3) == 0, from, to: term(rng) });
        }
        let left = Formula { pure: comparisons(rng, 2), atoms, has_true: false };
        Question { right: (0..rng.usize(1..=3)).map(|_| left.changed(rng)).collect(), left }
    }

    /// A state of the antecedent that satisfies no succedent.
    pub fn small_countermodel(&self) -> Option<(Store, Heap)> {
        (0..BOUND.pow(VARIABLES as u32)).find_map(|code| {
            let store: Store = std::array::from_fn(|var| code / BOUND.pow(var as u32) % BOUND);
            let mut heaps = if self.left.pure_holds(&store) { vec![Heap::new()] } else { Vec::new() };
            for atom in &self.left.atoms {
                let (from, to, mut larger) = (value(atom.from, &store), value(atom.to, &store), Vec::new());
                for heap in heaps.iter().filter(|_| from >= 0 && to >= 0) {
                    extend(heap.clone(), from, to, (!atom.is_cell).then_some(LONGEST_SEGMENT), &mut larger);
                }
                heaps = larger;
            }
            heaps.into_iter().find(|heap| self.is_refuted_by(&store, heap)).map(|heap| (store, heap))
        })
    }

    pub fn is_refuted_by(&self, store: &Store, heap: &Heap) -> bool {
        self.left.holds(store, heap) && !self.right.iter().any(|right| right.holds(store, heap))
    }

    /// `cell` and `segment` spell an atom from its ends.
    pub fn text(
        &self,
        names: [&str; VARIABLES],
        cell: fn(String, String) -> String,
        segment: fn(String, String) -> String,
    ) -> String {
        let term = |(var, offset): Term| {
            var.map_or("nil", |var| names[var]).to_owned() + ["-1", "", "+1"][(offset + 1) as usize]
        };
        let formula = |formula: &Formula| {
            let pure = formula
                .pure
                .iter()
                .map(|(left, sign, right)| format!("{} {sign} {} & ", term(*left), term(*right)));
            let atom =
                |atom: &Atom| if atom.is_cell { cell } else { segment }(term(atom.from), term(atom.to));
            let atoms =
                formula.atoms.iter().map(atom).chain([if formula.has_true { "true" } else { "emp" }.into()]);
            format!("({}{})", pure.collect::<String>(), atoms.collect::<Vec<_>>().join(" * "))
        };
        format!(
            "{} |- {}",
            formula(&self.left),
            self.right.iter().map(formula).collect::<Vec<_>>().join(" | ")
        )
    }

    pub fn shuffle(&mut self, rng: &mut Rng) {
        rng.shuffle(&mut self.right);
        for formula in self.right.iter_mut().chain([&mut self.left]) {
            rng.shuffle(&mut formula.atoms);
            rng.shuffle(&mut formula.pure);
        }
    }
}

/// Adds to the heap a cell, or else each segment of at most so many cells.
fn extend(mut heap: Heap, from: i64, to: i64, most: Option<usize>, found: &mut Vec<Heap>) {
    match most {
        Some(_) if from == to => found.push(heap),
        _ if from < 1 || heap.contains_key(&from) || most == Some(0) => {}
        None => {
            heap.insert(from, to);
            found.push(heap);
        }
        Some(most) => {
            for next in (1..=BOUND + 1).filter(|next| *next != to).chain([to]) {
                heap.insert(from, next);
                extend(heap.clone(), next, to, Some(most - 1), found);
            }
        }
    }
}

impl Formula {
    fn changed(&self, rng: &mut Rng) -> Formula {
        let mut atoms = self.atoms.clone();
        for _ in 0..rng.usize(1..=2) {
            let at = rng.usize(..atoms.len());
            match rng.u8(..8) {
                0..4 if at + 1 < atoms.len() => {
                    atoms[at] = Atom { is_cell: false, to: atoms.remove(at + 1).to, ..atoms[at] }
                }
                4 | 5 => {
                    let (middle, to) = (term(rng), atoms[at].to);
                    atoms[at].to = middle;
                    atoms.insert(at + 1, Atom { is_cell: false, from: middle, to });
                }
                6 => atoms[at].is_cell ^= true,
                _ => atoms[at].is_cell = false,
            }
        }
        let count = usize::from(rng.bool());
        Formula { pure: comparisons(rng, count), atoms, has_true: rng.u8(..10) == 0 }
    }

    fn pure_holds(&self, store: &Store) -> bool {
        self.pure.iter().all(|(left, sign, right)| match *sign {
            "=" => value(*left, store) == value(*right, store),
            "!=" => value(*left, store) != value(*right, store),
            _ => value(*left, store) < value(*right, store),
        })
    }

    fn holds(&self, store: &Store, heap: &Heap) -> bool {
        let mut rest = heap.clone();
        let mut take = |atom: &Atom| {
            let (mut at, to) = (value(atom.from, store), value(atom.to, store));
            if atom.is_cell {
                return rest.remove(&at) == Some(to);
            }
            while at != to {
                let Some(next) = rest.remove(&at) else { return false };
                at = next;
            }
            to >= 0
        };
        self.pure_holds(store) && self.atoms.iter().all(&mut take) && (self.has_true || rest.is_empty())
    }
}
