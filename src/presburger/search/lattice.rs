//! The directions in which the bounds leave the least room.
//!
//! With large coefficients the region can be long along every variable and still hold no integer point, because it
//! is thin across them: `x − 2³²q` lies in a narrow band, wherever `x` and `q` are. Branching should then be on
//! that sum, as in Lenstra's algorithm. Each bounded sum is weighed by how narrow its range is, and the lattice of
//! the variables is reduced in that norm, by Lenstra, Lenstra and Lovász's algorithm over the integers. The
//! coordinates of the reduced basis are the directions. They are only advice: any integer sum may be branched on.

use super::fuel::{Failure, Fuel};
use super::simplex::{Side, Simplex, Sum};
use crate::presburger::{Int, Linear, Var};

impl Simplex {
    /// Sums of the variables that bounds connect with `start`, the thinnest first. They are all integers just
    /// when those variables are.
    pub(super) fn thin_directions(&self, start: Var, fuel: &mut Fuel) -> Result<Vec<Linear>, Failure> {
        let (vars, sums) = self.connected(start);
        fuel.burn(vars.len().saturating_pow(2))?;
        let bounds = |sum: &'_ Sum| {
            [Side::Lower, Side::Upper].map(|side| sum.bound(side).map(|bound| bound.value.clone()))
        };
        // A sum with one bound is taken to range as far as the largest number in sight.
        let numbers = sums.iter().flat_map(|sum| {
            bounds(sum).into_iter().flatten().chain(sum.term.monomials().iter().map(|(_, c)| c.clone()))
        });
        let far = numbers.map(|number| number.abs()).max().unwrap_or_default() * Int::from(4);
        let mut products = vec![vec![Int::ZERO; vars.len()]; vars.len()];
        for sum in sums {
            let weight = match bounds(sum) {
                [Some(lower), Some(upper)] if lower == upper => &far * &far,
                [Some(lower), Some(upper)] => far.div_ceil(&(upper - lower)),
                _ => Int::ONE,
            };
            let place = |var: &Var| vars.binary_search(var).expect("the sum connects its variables");
            let row: Vec<_> = sum.term.monomials().iter().map(|(var, c)| (place(var), c * &weight)).collect();
            for (i, first) in &row {
                fuel.burn(1)?;
                row.iter().for_each(|(j, second)| products[*i][*j] += &(first * second));
            }
        }
        let mut basis = Basis::new(&vars, &products, fuel)?;
        basis.reduce(fuel)?;
        basis.coordinates.reverse();
        Ok(basis.coordinates)
    }

    /// The sorted variables that bounded sums connect with `start`, and those sums.
    fn connected(&self, start: Var) -> (Vec<Var>, Vec<&Sum>) {
        let (mut is_found, mut is_taken) = (vec![false; self.variables.len()], vec![false; self.sums.len()]);
        let (mut vars, mut sums, mut pending) = (Vec::new(), Vec::new(), vec![start]);
        while let Some(var) = pending.pop() {
            if std::mem::replace(&mut is_found[var.index()], true) {
                continue;
            }
            vars.push(var);
            for place in &self.variables[var.index()].occurs_in {
                let sum = &self.sums[*place as usize];
                if sum.is_bounded() && !std::mem::replace(&mut is_taken[*place as usize], true) {
                    sums.push(sum);
                    pending.extend(sum.term.vars());
                }
            }
        }
        vars.sort_unstable();
        (vars, sums)
    }
}

/// A basis of the lattice, known by its Gram–Schmidt coefficients, which are kept as integers.
struct Basis {
    /// A point's coordinate along each vector, as a sum of the variables.
    coordinates: Vec<Linear>,
    /// The Gram determinant of the first `k` vectors, for each `k` from 0.
    volumes: Vec<Int>,
    /// `leanings[k][j] / volumes[j + 1]` is the component of vector `k` along the orthogonal part of vector `j < k`.
    leanings: Vec<Vec<Int>>,
}

impl Basis {
    /// The basis of the variables, whose inner products are positive definite, as each variable has a bound.
    fn new(vars: &[Var], products: &[Vec<Int>], fuel: &mut Fuel) -> Result<Basis, Failure> {
        let (mut volumes, mut leanings) = (vec![Int::ONE], Vec::<Vec<Int>>::new());
        for (k, products) in products.iter().enumerate() {
            let mut own = Vec::new();
            for (j, product) in products[..=k].iter().enumerate() {
                let mut entry = product.clone();
                for (i, (first, second)) in own.iter().zip(leanings.get(j).unwrap_or(&own)).enumerate() {
                    fuel.burn(0)?;
                    entry = (&volumes[i + 1] * entry - first * second).div_floor(&volumes[i]);
                }
                if j < k { own.push(entry) } else { volumes.push(entry) }
            }
            leanings.push(own);
        }
        Ok(Basis { coordinates: vars.iter().map(|var| (*var).into()).collect(), volumes, leanings })
    }

    fn reduce(&mut self, fuel: &mut Fuel) -> Result<(), Failure> {
        let mut k = 1;
        while k < self.coordinates.len() {
            fuel.burn(1)?;
            self.shorten(k, k - 1);
            let leaning = &self.leanings[k][k - 1];
            let swapped =
                (&self.volumes[k - 1] * &self.volumes[k + 1] + leaning * leaning).div_floor(&self.volumes[k]);
            if &swapped * Int::from(4) < &self.volumes[k] * Int::from(3) {
                self.swap(k, swapped, fuel)?;
                k = (k - 1).max(1);
            } else {
                for j in (0..k - 1).rev() {
                    fuel.burn(0)?;
                    self.shorten(k, j);
                }
                k += 1;
            }
        }
        Ok(())
    }

    /// Takes from vector `k` the nearest multiple of vector `j < k`.
    fn shorten(&mut self, k: usize, j: usize) {
        let times = self.leanings[k][j].div_nearest(&self.volumes[j + 1]);
        if times.is_zero() {
            return;
        }
        self.coordinates[j] = self.coordinates[j].plus_times(&times, &self.coordinates[k]);
        let (earlier, later) = self.leanings.split_at_mut(k);
        for (own, other) in later[0].iter_mut().zip(earlier[j].iter().chain([&self.volumes[j + 1]])) {
            *own -= &(&times * other);
        }
    }

    /// Exchanges the vectors `k − 1` and `k`, after which the first `k` have the volume `swapped`.
    fn swap(&mut self, k: usize, swapped: Int, fuel: &mut Fuel) -> Result<(), Failure> {
        self.coordinates.swap(k - 1, k);
        let leaning = self.leanings[k].pop().expect("vector k leans on the one before");
        self.leanings.swap(k - 1, k);
        for later in &mut self.leanings[k + 1..] {
            fuel.burn(0)?;
            let old = later[k].clone();
            later[k] = (&self.volumes[k + 1] * &later[k - 1] - &leaning * &old).div_floor(&self.volumes[k]);
            later[k - 1] = (&swapped * old + &leaning * &later[k]).div_floor(&self.volumes[k + 1]);
        }
        self.leanings[k].push(leaning);
        self.volumes[k] = swapped;
        Ok(())
    }
}
