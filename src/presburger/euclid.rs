//! Euclid's algorithm. It is quadratic in the digits, so on big numbers it ticks the budget.
//!
//! As Lehmer does, it runs on the leading digits for as long as they settle the quotients, and then takes all
//! those steps at once (Knuth's Algorithm L). A step is a matrix of determinant ±1, so it keeps the common divisors.

use num_integer::Integer;

use super::Int;
use crate::budget::{Budget, Stop};

type Pair = [Int; 2];

impl Int {
    /// The greatest common divisor, never negative.
    #[inline]
    pub fn gcd(&self, other: &Int, budget: &Budget) -> Result<Int, Stop> {
        if self.is_unit() || other.is_unit() { Ok(Int::ONE) } else { gcd(self.abs(), other.abs(), budget) }
    }

    /// The least common multiple of two numbers that are not zero.
    pub fn lcm(&self, other: &Int, budget: &Budget) -> Result<Int, Stop> {
        Ok((self.div_floor(&self.gcd(other, budget)?) * other).abs())
    }

    /// The `x` in `0..modulus` with `self · x ≡ 1`, if the positive `modulus` and `self` have no common factor.
    pub fn inverse(&self, modulus: &Int, budget: &Budget) -> Result<Option<Int>, Stop> {
        let (mut pair, mut factors) = ([modulus.clone(), self.modulo(modulus)], [Int::ZERO, Int::ONE]);
        while !pair[1].is_zero() {
            budget.tick()?;
            let step = step(&pair);
            (pair, factors) = (after(&step, &pair), after(&step, &factors));
        }
        Ok(pair[0].is_one().then(|| factors[0].modulo(modulus)))
    }
}

fn gcd(first: Int, second: Int, budget: &Budget) -> Result<Int, Stop> {
    let mut pair = if first < second { [second, first] } else { [first, second] };
    loop {
        if let [Some(larger), Some(smaller)] = pair.each_ref().map(Int::to_i64) {
            return Ok(larger.gcd(&smaller).into());
        }
        if pair[1].is_zero() {
            return Ok(pair[0].clone());
        }
        budget.tick()?;
        pair = after(&step(&pair), &pair);
    }
}

/// One or more steps from two positive numbers, the larger first.
fn step([larger, smaller]: &Pair) -> [Pair; 2] {
    let [mut x, mut y] = larger.leading_digits(smaller);
    let [[mut a, mut b], [mut c, mut d]] = [[1, 0], [0, 1]];
    while y + c != 0 && y + d != 0 && (x + a) / (y + c) == (x + b) / (y + d) {
        let quotient = (x + a) / (y + c);
        (a, b, c, d) = (c, d, a - quotient * c, b - quotient * d);
        (x, y) = (y, x - quotient * y);
    }
    if b == 0 {
        return [[Int::ZERO, Int::ONE], [Int::ONE, -larger.div_floor(smaller)]];
    }
    [[a.into(), b.into()], [c.into(), d.into()]]
}

fn after(step: &[Pair; 2], [first, second]: &Pair) -> Pair {
    step.each_ref().map(|[a, b]| a * first + b * second)
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use num_bigint::BigInt;

    use super::*;
    use crate::testing::rounds;

    fn random(rng: &mut fastrand::Rng, most_bits: usize) -> Int {
        let ones = rng.f64();
        Int::from_bits((0..rng.usize(1..=most_bits)).map(|_| rng.f64() < ones))
    }

    #[test]
    fn agrees_with_the_binary_algorithm() {
        let budget = &Budget::new(Duration::MAX);
        let big = |number: &Int| number.to_string().parse::<BigInt>().unwrap();
        for seed in 0..rounds(2000) {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let common = if rng.bool() { Int::ONE } else { random(rng, 100) };
            let (a, b) = (-random(rng, 300) * &common, random(rng, 300) * &common);
            let gcd = a.gcd(&b, budget).unwrap();
            assert_eq!(big(&gcd), big(&a).gcd(&big(&b)), "seed {seed}");
            if b.is_positive() {
                let is_inverse = |inverse: Int| b.divides(&(inverse * &a - Int::ONE));
                assert_eq!(
                    a.inverse(&b, budget).unwrap().map(is_inverse),
                    gcd.is_one().then_some(true),
                    "seed {seed}"
                );
            }
        }
        assert_eq!(Int::from(i64::MIN).gcd(&Int::ZERO, budget), Ok(Int::power_of_two(63)));
    }

    #[test]
    fn stops_within_a_step_of_the_deadline() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let [a, b] = [(); 2].map(|()| Int::from_bits((0..200_000).map(|_| rng.bool())));
        let (gcd, overrun) = Budget::overrun(20_000, |budget| a.gcd(&b, budget));
        assert!(gcd == Err(Stop::Time) && overrun < 3_000_000, "{overrun}");
    }
}
