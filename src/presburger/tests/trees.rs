//! Random formulas over small ranges, which brute force can evaluate.

use std::time::Duration;

use fastrand::Rng;

use crate::budget::Budget;
use crate::presburger::*;

pub const VARS: usize = 6;
/// Every variable of a random formula is bounded by this, so that brute force is exact.
pub const MAX: i64 = 4;
/// From this size on, it is also the modulus of most congruences.
pub const LARGE: i64 = 16;

#[derive(Clone, Debug)]
pub struct Sum([i64; VARS], i64);

#[derive(Clone, Debug)]
pub enum Tree {
    AtMostZero(Sum),
    Zero(Sum),
    Divides(i64, Sum),
    Not(Box<Tree>),
    And(Vec<Tree>),
    Exists(usize, Box<Tree>),
}

impl Sum {
    pub fn random(rng: &mut Rng, scope: usize, size: i64) -> Sum {
        if size >= LARGE {
            return Sum::near(rng, scope, size);
        }
        let mut coefficients = [0; VARS];
        for _ in 0..rng.usize(1..=3) {
            coefficients[rng.usize(..scope)] = rng.i64(-size..=size);
        }
        Sum(coefficients, rng.i64(-2 * size - 2..=2 * size + 2))
    }

    /// Coefficients near `large` and its multiples, and a constant that makes the sum about 0 somewhere in the box.
    fn near(rng: &mut Rng, scope: usize, large: i64) -> Sum {
        let mut sum = Sum([0; VARS], 0);
        for _ in 0..rng.usize(1..=3) {
            let size =
                [1, 2, large, large, large - 1, 2 * large + 1, large / 2, rng.i64(1..large)][rng.usize(..8)];
            sum.0[rng.usize(..scope)] = if rng.bool() { size } else { -size };
        }
        sum.1 = [0, 0, 1, large][rng.usize(..4)] - sum.value(&std::array::from_fn(|_| rng.i64(0..=MAX)));
        sum
    }

    pub fn value(&self, values: &[i64; VARS]) -> i64 {
        self.0.iter().zip(values).map(|(c, x)| c * x).sum::<i64>() + self.1
    }

    pub fn linear(&self) -> Linear {
        Linear::sum((0..).map(Var).zip(self.0.map(Int::from)), self.1.into())
    }
}

impl Tree {
    pub fn random(rng: &mut Rng, scope: usize, depth: u32, size: i64) -> Tree {
        let tree = match if depth == 0 { rng.u32(..6) } else { rng.u32(4..16) } {
            0..=2 => Tree::AtMostZero(Sum::random(rng, scope, size)),
            3 | 4 => Tree::Zero(Sum::random(rng, scope, size)),
            5 | 6 if size >= LARGE => Tree::Divides(size, Sum::random(rng, scope, size)),
            5 => Tree::Divides(rng.i64(1..=5), Sum::random(rng, scope, size)),
            6..=9 if scope < VARS => {
                Tree::Exists(scope, Box::new(Tree::random(rng, scope + 1, depth - 1, size)))
            }
            _ => {
                Tree::And((0..rng.usize(2..=3)).map(|_| Tree::random(rng, scope, depth - 1, size)).collect())
            }
        };
        if rng.bool() { Tree::Not(Box::new(tree)) } else { tree }
    }

    pub fn holds(&self, mut values: [i64; VARS]) -> bool {
        match self {
            Tree::AtMostZero(sum) => sum.value(&values) <= 0,
            Tree::Zero(sum) => sum.value(&values) == 0,
            Tree::Divides(modulus, sum) => sum.value(&values) % modulus == 0,
            Tree::Not(body) => !body.holds(values),
            Tree::And(parts) => parts.iter().all(|part| part.holds(values)),
            Tree::Exists(var, body) => (0..=MAX).any(|value| {
                values[*var] = value;
                body.holds(values)
            }),
        }
    }

    pub fn build(&self, f: &mut Formulas) -> Formula {
        match self {
            Tree::AtMostZero(sum) => f.le(&sum.linear(), &0.into()),
            Tree::Zero(sum) => f.eq(&sum.linear(), &0.into()),
            Tree::Divides(modulus, sum) => f.divides(&(*modulus).into(), &sum.linear()),
            Tree::Not(body) => !body.build(f),
            Tree::And(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| part.build(f)).collect();
                f.and(parts)
            }
            Tree::Exists(var, body) => {
                let body = body.build(f);
                let body = bounded(f, *var..*var + 1, body);
                f.exists(&[Var(*var as u32)], body).unwrap()
            }
        }
    }
}

pub fn arena() -> Formulas {
    Formulas::new(100, &Budget::new(Duration::from_secs(600)))
}

pub fn var(index: u32) -> Linear {
    Var(index).into()
}

pub fn bounded(f: &mut Formulas, vars: std::ops::Range<usize>, body: Formula) -> Formula {
    let bounds: Vec<_> = vars.map(|index| f.le(&var(index as u32), &MAX.into())).collect();
    f.and(bounds.into_iter().chain([body]))
}

pub fn points(free: usize) -> impl Iterator<Item = [i64; VARS]> {
    (0..(MAX + 1).pow(free as u32))
        .map(|code| std::array::from_fn(|i| code / (MAX + 1).pow(i as u32) % (MAX + 1)))
}

pub fn values(model: &Assignment) -> [i64; VARS] {
    std::array::from_fn(|index| model.get(Var(index as u32)).to_i64().unwrap())
}
