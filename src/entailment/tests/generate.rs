//! Random entailments, as text.
//!
//! Unrelated sides are nearly always invalid. So most succedents here cut the antecedent's blocks of memory in
//! other places, hide some terms behind existentials, and then have a small mistake made in them, or none.

use fastrand::Rng;

pub struct Generator {
    rng: Rng,
    width: usize,
    bound: Vec<String>,
}

/// A stretch of memory: the terms at which it may be cut, in increasing order. The last is just past its end.
type Block = Vec<String>;

impl Generator {
    pub fn new(seed: u64) -> Generator {
        let mut rng = Rng::with_seed(seed);
        Generator { width: if rng.u32(..6) == 0 { 2 } else { 1 }, rng, bound: Vec::new() }
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.rng.usize(..choices.len())].into()
    }

    pub fn entailment(&mut self) -> String {
        let blocks: Vec<Block> = match self.rng.u32(..8) {
            0 | 1 => Vec::new(),
            2..=5 => vec![self.block("p")],
            _ => vec![self.block("p"), self.block("q")],
        };
        let mut held = Vec::new();
        let mut left = self.symbolic_heap(&blocks, &mut held, false);
        if self.one_in(12) {
            left = format!("{left} | {}", self.symbolic_heap(&blocks, &mut held, false));
        }
        let mut right: Vec<_> = (0..[1, 1, 2, 2, 3][self.rng.usize(..5)])
            .map(|_| self.symbolic_heap(&blocks, &mut held, true))
            .collect();
        if self.one_in(12) {
            right.push(self.pure());
        }
        format!("{left} |- {}", right.join(" | "))
    }

    fn block(&mut self, base: &str) -> Block {
        let mut cuts =
            vec![if self.one_in(5) { self.pick(&["1", "2", "p+2", "n"]) } else { base.to_string() }];
        for _ in 0..self.rng.usize(1..=if base == "p" { 3 } else { 2 }) {
            let step = self.pick(&["1", "1", "1", "2", "n+1", "n"]);
            cuts.push(format!("{}+{step}", cuts[cuts.len() - 1]));
        }
        cuts
    }

    fn existential(&mut self) -> String {
        if self.bound.len() < 3 && (self.bound.is_empty() || !self.one_in(4)) {
            self.bound.push(format!("y{}", self.bound.len()));
            return self.bound[self.bound.len() - 1].clone();
        }
        self.bound[self.rng.usize(..self.bound.len())].clone()
    }

    fn term(&mut self) -> String {
        let base = match self.bound.len() {
            count if count > 0 && self.rng.bool() => self.bound[self.rng.usize(..count)].clone(),
            _ => self.pick(&["p", "q", "n", "n", "0", "1", "2"]),
        };
        base + &self.pick(&["", "", "", "", "+1", "-1", "+2", "+n"])
    }

    fn pure(&mut self) -> String {
        let (left, right) = (self.term(), self.term());
        match self.rng.u32(..16) {
            0 => format!("({left}) % 2 = {}", self.rng.u32(..2)),
            1 => format!("({} | {})", self.pure(), self.pure()),
            2 => format!("(All k. k + k != {left})"),
            _ => format!("{left} {} {right}", self.pick(&["<", "<=", "=", "!=", "!=", ">"])),
        }
    }

    fn value(&mut self, right: bool) -> String {
        let field = |this: &mut Self| match right && this.rng.bool() {
            true => this.existential() + &this.pick(&["", "", "", "+1"]),
            false => this.pick(&["0", "0", "1", "n", "n-1", "q"]),
        };
        if self.width == 1 { field(self) } else { format!("({}, {})", field(self), field(self)) }
    }

    fn symbolic_heap(&mut self, blocks: &[Block], held: &mut Vec<(String, String)>, right: bool) -> String {
        self.bound.clear();
        let mut atoms = Vec::new();
        for block in blocks {
            self.cut(block, held, right, &mut atoms);
        }
        let unrelated = if blocks.is_empty() { self.rng.usize(..=2) } else { usize::from(self.one_in(20)) };
        for _ in 0..unrelated {
            let first = if right && self.one_in(3) { self.existential() } else { self.term() };
            atoms.push(match self.rng.bool() {
                true => format!("Array({first}, {})", self.term()),
                false => format!("{first} -> {}", self.value(right)),
            });
        }
        if atoms.is_empty() || self.one_in(15) {
            atoms.push("emp".into());
        }
        self.rng.shuffle(&mut atoms);
        let pure: String =
            (0..[0, 0, 0, 1, 1, 2][self.rng.usize(..6)]).map(|_| self.pure() + " & ").collect();
        let binder =
            if self.bound.is_empty() { String::new() } else { format!("Ex {}. ", self.bound.join(",")) };
        self.bound.clear();
        format!("({binder}{pure}{})", atoms.join(" * "))
    }

    /// Covers a block with atoms.
    fn cut(&mut self, block: &Block, held: &mut Vec<(String, String)>, right: bool, atoms: &mut Vec<String>) {
        let shift = if right && self.one_in(4) {
            format!("-({})+{}", block[0], self.existential())
        } else {
            String::new()
        };
        let mut from = 0;
        let mut first = format!("{}{shift}", block[0]);
        while from + 1 < block.len() {
            let to = if self.rng.bool() { from + 1 } else { self.rng.usize(from + 1..block.len()) };
            let hidden = right && self.one_in(8);
            let mut end = if hidden { self.existential() } else { format!("{}{shift}", block[to]) };
            if right && self.one_in(25) {
                end += &self.pick(&["+1", "-1"]);
            }
            if block[to] == format!("{}+1", block[from]) && !self.one_in(3) {
                let known =
                    held.iter().find(|(address, _)| *address == block[from]).map(|(_, value)| value.clone());
                let value = known.filter(|_| !self.one_in(3)).unwrap_or_else(|| self.value(right));
                if !right {
                    held.push((block[from].clone(), value.clone()));
                }
                atoms.push(format!("{first} -> {value}"));
            } else {
                atoms.push(format!("Array({first}, {end}-1)"));
            }
            (from, first) = (to, end);
        }
    }
}
