//! Concrete heaps as sets: disjoint runs, in increasing order of address.

use crate::heap::Run;
use crate::presburger::Int;

pub fn size(runs: &[Run]) -> Int {
    runs.iter().fold(Int::ZERO, |sum, run| sum + &run.to - &run.from + Int::ONE)
}

/// The cells from `from` to `to`.
pub fn clip(runs: &[Run], from: &Int, to: &Int) -> Vec<Run> {
    let touching =
        runs[runs.partition_point(|run| run.to < *from)..].iter().take_while(|run| run.from <= *to);
    let clip = |run: &Run| Run {
        from: from.max(&run.from).clone(),
        to: to.min(&run.to).clone(),
        value: run.value.clone(),
    };
    touching.map(clip).filter(|run| run.from <= run.to).collect()
}

/// The cells at addresses that `others` does not have.
pub fn minus(runs: &[Run], others: &[Run]) -> Vec<Run> {
    let Some(last) = runs.last() else { return Vec::new() };
    let (mut left, mut from) = (Vec::new(), Int::ONE);
    for other in others {
        left.extend(clip(runs, &from, &(&other.from - Int::ONE)));
        from = &other.to + Int::ONE;
    }
    left.extend(clip(runs, &from, &last.to));
    left
}

/// The first `count` cells.
pub fn first(runs: &[Run], mut count: Int) -> Vec<Run> {
    let mut taken = Vec::new();
    for run in runs {
        if count.is_positive() {
            taken.push(Run { to: run.to.clone().min(&run.from + &count - Int::ONE), ..run.clone() });
        }
        count -= &(&run.to - &run.from + Int::ONE);
    }
    taken
}

/// Disjoint runs in any order as a heap, with neighbours of one value joined.
pub fn join(runs: impl IntoIterator<Item = Run>) -> Vec<Run> {
    let mut runs: Vec<Run> = runs.into_iter().collect();
    runs.sort_by(|a, b| a.from.cmp(&b.from));
    runs.dedup_by(|next, run| {
        let continues = next.value == run.value && &run.to + Int::ONE == next.from;
        if continues {
            run.to = next.to.clone();
        }
        continues
    });
    runs
}
