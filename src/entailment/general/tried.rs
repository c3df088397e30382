//! What the rounds of a search for instances remember, so that none is tried twice under two names.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::heap::Assertion;
use crate::kernel::general::{Label, Made, Region, Step, Tableau};
use crate::presburger::Linear;

/// A heap on 128 imaginary addresses: which of them it has, and a bit of what each holds. Heaps that are equal by the
/// algebra of sets have equal samples, and others seldom do.
pub type Sample = (u128, u128);

#[derive(Default)]
pub struct Tried {
    /// By label.
    samples: Vec<Sample>,
    /// For each fact, the first with the same assertion. There is none where contrasts would add nothing.
    kinds: Vec<Option<usize>>,
    assertions: Vec<(usize, Assertion)>,
    contrasts: FxHashSet<(usize, usize)>,
    /// The instances that each fact has had.
    pub heaps: FxHashSet<(usize, Vec<Sample>)>,
    pub terms: FxHashSet<(usize, Vec<Linear>)>,
}

fn noise(seed: impl Hash + Copy) -> u128 {
    let half = |salt: u64| {
        let mixed = FxBuildHasher.hash_one((seed, salt));
        let mixed = (mixed ^ mixed >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        u128::from((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9).rotate_left(27))
    };
    half(1) << 64 | half(2)
}

impl Tried {
    pub fn sample(&mut self, tableau: &Tableau, heap: Label) -> Sample {
        let samples = &mut self.samples;
        for (label, region) in tableau.regions.iter().enumerate().take(heap + 1).skip(samples.len()) {
            let sparse = |ends: (&Linear, &Linear)| noise((ends, 0)) & noise((ends, 1)) & noise((ends, 2));
            let (cells, contents) = match region {
                Region::Empty => (0, 0),
                Region::Unknown => {
                    (noise((label, 0)) | if label == 0 { noise(1) } else { 0 }, noise((label, 1)))
                }
                Region::Cell(address, fields) => (sparse((address, address)), noise(fields)),
                Region::Span(first, last) => (sparse((first, last)), 0),
                Region::Within(a, b) => (samples[*a].0 & samples[*b].0, samples[*a].1),
                Region::Without(a, b) => (samples[*a].0 & !samples[*b].0, samples[*a].1),
                Region::Union(a, b) => {
                    (samples[*a].0 | samples[*b].0, samples[*a].1 | samples[*b].1 & !samples[*a].0)
                }
            };
            samples.push((cells, contents & cells));
        }
        samples[heap]
    }

    /// The pairs among `facts` in which one assertion holds and fails, and that have not been contrasted.
    pub fn opposites(&mut self, tableau: &Tableau, facts: &[usize]) -> Vec<(usize, usize)> {
        use Assertion::{Exists, Forall, Star, Variable, Wand};
        for (place, fact) in tableau.facts.iter().enumerate().skip(self.kinds.len()) {
            let kind = matches!(fact.assertion, Variable(_) | Star(_) | Wand(..) | Exists(..) | Forall(..))
                .then(|| {
                    let nameless = fact.assertion.nameless();
                    let known =
                        self.assertions.iter().find(|(_, other)| *other == nameless).map(|(first, _)| *first);
                    self.assertions.extend(known.is_none().then_some((place, nameless)));
                    known.unwrap_or(place)
                });
            self.kinds.push(kind);
        }
        let (holding, failing): (Vec<usize>, Vec<usize>) = facts
            .iter()
            .filter(|fact| self.kinds[**fact].is_some())
            .partition(|fact| tableau.facts[**fact].holds);
        let pairs = holding.iter().flat_map(|holds| failing.iter().map(|fails| (*holds, *fails)));
        pairs
            .filter(|pair| self.kinds[pair.0] == self.kinds[pair.1] && !self.contrasts.contains(pair))
            .collect()
    }

    pub fn contrast(&mut self, tableau: &mut Tableau, holds: usize, fails: usize) -> Made<()> {
        self.contrasts.insert((holds, fails));
        tableau.apply(Step::Contrast { holds, fails })
    }

    /// Contrasts the opposites whose heaps look equal, with no model to ask for it.
    pub fn contrast_equal_heaps(&mut self, tableau: &mut Tableau) -> Made<()> {
        for (holds, fails) in self.opposites(tableau, &Vec::from_iter(0..tableau.facts.len())) {
            if self.sample(tableau, tableau.facts[holds].heap)
                == self.sample(tableau, tableau.facts[fails].heap)
            {
                self.contrast(tableau, holds, fails)?;
            }
        }
        Ok(())
    }
}
