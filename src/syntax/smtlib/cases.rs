//! Multiplies a formula out into symbolic heaps with calls.

use crate::heap::{Assertion, Atom, Pure};
use crate::presburger::Var;
use crate::syntax::limits::{MOST_ATOMS, MOST_CASES};

/// Of the parts of all the cases of one question.
const MOST_PARTS: usize = 4_000_000;

#[derive(Clone, Default)]
pub struct Case {
    pub exists: Vec<Var>,
    pub pure: Vec<Pure>,
    pub cells: Vec<Atom>,
    /// By their places in the unit.
    pub calls: Vec<usize>,
    /// Whether it allows any cells besides.
    pub is_open: bool,
}

impl Case {
    pub fn is_pure(&self) -> bool {
        self.is_open && self.cells.is_empty() && self.calls.is_empty()
    }

    fn size(&self) -> usize {
        let mut size = 1 + self.exists.len() + self.pure.len() + self.cells.len() + self.calls.len();
        self.pure.iter().for_each(|pure| pure.for_each_term(&mut |_| size += 1));
        size
    }
}

/// What keeps a formula from being a disjunction of symbolic heaps, as the subject of a sentence.
pub type Unfit = String;

/// Multiplies out, within a limit on all that it makes.
#[derive(Default)]
pub struct Multiplier {
    parts: usize,
}

impl Multiplier {
    pub fn cases(&mut self, formula: &Assertion) -> Result<Vec<Case>, Unfit> {
        let mut case = Case::default();
        match formula {
            Assertion::Pure(Pure::And(parts)) => (case.pure, case.is_open) = (parts.clone(), true),
            Assertion::Pure(Pure::Bool(true)) => case.is_open = true,
            Assertion::Pure(Pure::Bool(false)) => return Ok(Vec::new()),
            Assertion::Pure(pure) => (case.pure, case.is_open) = (vec![pure.clone()], true),
            Assertion::Atom(Atom::Emp) => {}
            Assertion::Atom(cell) => case.cells.push(cell.clone()),
            Assertion::Variable(call) => case.calls.push(*call),
            Assertion::Exists(vars, body) => {
                let bound = vec![Case { exists: vars.clone(), ..case }];
                let cases = self.cases(body)?;
                return self.product(bound, &cases, false);
            }
            Assertion::Or(parts) => {
                let mut cases = Vec::new();
                for part in parts {
                    cases.extend(self.cases(part)?);
                }
                return if cases.len() > MOST_CASES { Err(too_many()) } else { Ok(cases) };
            }
            Assertion::And(parts) | Assertion::Star(parts) => {
                let conjunction = matches!(formula, Assertion::And(_));
                let mut cases = vec![Case { is_open: conjunction, ..case }];
                for part in parts {
                    let factor = self.cases(part)?;
                    cases = self.product(cases, &factor, conjunction)?;
                }
                return Ok(cases);
            }
            Assertion::Wand(..) => return Err("`wand`".into()),
            Assertion::Forall(..) => return Err("`forall` over a spatial formula".into()),
            _ => return Err("a negation inside a spatial formula".into()),
        }
        Ok(vec![case])
    }

    /// Each of the first cases with each of the second, joined by `and` or by the star.
    pub fn product(
        &mut self,
        first: Vec<Case>,
        second: &[Case],
        conjunction: bool,
    ) -> Result<Vec<Case>, Unfit> {
        if first.len() * second.len() > MOST_CASES {
            return Err(too_many());
        }
        let mut cases = Vec::new();
        for left in first {
            let copied = if second.len() > 1 { left.size() } else { 0 };
            for (mut case, right) in std::iter::repeat_n(left, second.len()).zip(second) {
                self.parts += copied + right.size();
                if self.parts > MOST_PARTS {
                    return Err(format!("a formula that multiplies out to more than {MOST_PARTS} parts"));
                }
                if conjunction && !case.is_pure() && !right.is_pure() {
                    return Err("a conjunction of two spatial formulas".into());
                }
                case.is_open =
                    if conjunction { case.is_open && right.is_open } else { case.is_open || right.is_open };
                case.exists.extend(&right.exists);
                case.pure.extend_from_slice(&right.pure);
                case.cells.extend_from_slice(&right.cells);
                case.calls.extend(&right.calls);
                if case.cells.len() + case.calls.len() > MOST_ATOMS {
                    return Err(format!("a symbolic heap of more than {MOST_ATOMS} atoms"));
                }
                cases.push(case);
            }
        }
        Ok(cases)
    }
}

fn too_many() -> Unfit {
    format!("a formula that multiplies out to more than {MOST_CASES} cases")
}
