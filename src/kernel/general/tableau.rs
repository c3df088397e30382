//! Proofs by instances, for assertion variables and for bound variables in addresses.
//!
//! Suppose that the antecedent holds on some heap, and the succedent fails there. Each such *fact* has consequences
//! about its operands. Where it says that there *is* a split, an added heap or a value, that gets a new name. Where it
//! speaks of *all* of them, a [`Step`] picks one. Any pick is sound, since a [`Region`] is a heap by its construction, and
//! a pick is cut to fit. So a proof is a list of steps whose facts contradict one another.

use rustc_hash::{FxHashMap, FxHashSet};

use super::form::precision;
use super::target::{Made, Refusal};
use crate::budget::Budget;
use crate::heap::{Assertion, Names, Origin, Pure, Relation, Sequent};
use crate::presburger::{Linear, Substitution, Var};

/// A heap, by its place in [`Tableau::regions`].
pub type Label = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Region {
    Empty,
    /// A heap that a fact says there is.
    Unknown,
    /// One cell, or none if the address or a field is out of range.
    Cell(Linear, Vec<Linear>),
    /// The cells at the positive addresses from one to the other, which hold 0.
    Span(Linear, Linear),
    /// The cells of the first at addresses that the second has.
    Within(Label, Label),
    /// The cells of the first at other addresses.
    Without(Label, Label),
    /// The cells of the first, and those of the second at other addresses.
    Union(Label, Label),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Gives a heap the next label, unless it has one.
    Name(Region),
    /// Gives new variables the fields of this cell, if it is there.
    Read(Label, Linear),
    /// A star fails, so some part fails when each in turn takes what it can of its heap, and the one with none the rest.
    Split { fact: usize, heaps: Vec<Option<Label>> },
    /// A wand holds, so it does for what this heap adds.
    Extend { fact: usize, heap: Label },
    /// `All` holds or `Ex` fails, so the body does for these terms, unless one is negative.
    Values { fact: usize, terms: Vec<Linear> },
    /// One assertion holds in one fact and fails in another, so their heaps differ. This is all that is known of an
    /// assertion variable.
    Contrast { holds: usize, fails: usize },
}

/// That an assertion holds on a heap, or fails there.
#[derive(Clone, Debug)]
pub struct Fact {
    pub holds: bool,
    pub assertion: Assertion,
    pub heap: Label,
    pub consequences: Vec<Consequence>,
    /// For an atom that fails: an address at which the heap is not as it says.
    pub witness: Option<Var>,
}

/// That one of some facts is so.
#[derive(Clone, Debug)]
pub struct Consequence {
    pub facts: Vec<usize>,
    /// The place of the step that drew it, if it needed one.
    pub step: Option<usize>,
}

/// Others may read it, and only [`Tableau::apply`] makes it grow. A proof is checked on a tableau of the kernel's own.
pub struct Tableau<'a> {
    pub sequent: &'a Sequent,
    pub names: Names,
    /// The first is the heap of the sequent.
    pub regions: Vec<Region>,
    pub facts: Vec<Fact>,
    /// The facts about the antecedent and the succedent.
    pub roots: [usize; 2],
    pub reads: Vec<(Label, Linear, Vec<Var>)>,
    /// For each [`Step::Contrast`]: its place, its two facts, and an address at which their heaps differ.
    pub contrasts: Vec<(usize, [usize; 2], Var)>,
    pub steps: Vec<Step>,
    labels: FxHashMap<Region, Label>,
    by_heap: FxHashMap<(Label, bool), Vec<usize>>,
    binders: FxHashSet<Var>,
    pub budget: &'a Budget,
}

impl<'a> Tableau<'a> {
    pub fn new(sequent: &'a Sequent, steps: &[Step], budget: &'a Budget) -> Made<Tableau<'a>> {
        let sides = [&sequent.antecedent, &sequent.succedent];
        // An instance would leave a bound variable in the arguments of these.
        let is_inductive = |part: &Assertion| matches!(part, Assertion::Call(_) | Assertion::Sequences(_));
        if sides.into_iter().flat_map(Assertion::subformulas).any(is_inductive) {
            return Err(Refusal::Malformed);
        }
        let mut tableau = Tableau {
            sequent,
            names: sequent.names.clone(),
            regions: vec![Region::Unknown],
            facts: Vec::new(),
            roots: [0; 2],
            reads: Vec::new(),
            contrasts: Vec::new(),
            steps: Vec::new(),
            labels: FxHashMap::default(),
            by_heap: FxHashMap::default(),
            binders: sides.iter().flat_map(|side| side.binders()).collect(),
            budget,
        };
        tableau.roots = [tableau.fact(true, sides[0], 0)?, tableau.fact(false, sides[1], 0)?];
        steps.iter().try_for_each(|step| tableau.apply(step.clone()))?;
        Ok(tableau)
    }

    pub fn label(&self, region: &Region) -> Option<Label> {
        self.labels.get(region).copied()
    }

    pub fn apply(&mut self, step: Step) -> Made<()> {
        self.budget.tick()?;
        if !self.is_in_scope(&step) {
            return Err(Refusal::Malformed);
        }
        match &step {
            Step::Name(region) => drop(self.name(region.clone())),
            Step::Read(heap, address) => {
                let fields = (0..self.sequent.width).map(|_| self.names.add("v", Origin::Fresh)).collect();
                self.reads.push((*heap, address.clone(), fields));
            }
            Step::Contrast { holds, fails } => {
                let (one, other) = (&self.facts[*holds], &self.facts[*fails]);
                if !one.holds || other.holds || one.assertion.nameless() != other.assertion.nameless() {
                    return Err(Refusal::Malformed);
                }
                self.contrasts.push((self.steps.len(), [*holds, *fails], self.names.add("a", Origin::Fresh)));
            }
            Step::Split { fact, .. } | Step::Extend { fact, .. } | Step::Values { fact, .. } => {
                let Fact { holds, assertion, heap, .. } =
                    self.facts.get(*fact).ok_or(Refusal::Malformed)?.clone();
                let facts = match (&assertion, holds, &step) {
                    (Assertion::Star(parts), false, Step::Split { heaps, .. }) => {
                        self.split(false, parts, heap, heaps)?
                    }
                    (Assertion::Wand(left, right), true, Step::Extend { heap: added, .. }) => {
                        self.extend(true, [left, right], heap, *added)?
                    }
                    (Assertion::Forall(vars, body), true, Step::Values { terms, .. })
                    | (Assertion::Exists(vars, body), false, Step::Values { terms, .. }) => {
                        self.values(holds, vars, body, heap, terms)?
                    }
                    _ => return Err(Refusal::Malformed),
                };
                self.facts[*fact].consequences.push(Consequence { facts, step: Some(self.steps.len()) });
            }
        }
        self.steps.push(step);
        Ok(())
    }

    /// A step may mention only what has a meaning already: no later name, and no bound variable.
    fn is_in_scope(&self, step: &Step) -> bool {
        let label = |label: &Label| *label < self.regions.len();
        let term =
            |term: &Linear| term.vars().all(|var| var.0 < self.names.count() && !self.binders.contains(&var));
        match step {
            Step::Name(Region::Empty) => true,
            Step::Name(Region::Unknown) => false,
            Step::Name(Region::Cell(address, fields)) => {
                term(address) && fields.len() == self.sequent.width && fields.iter().all(term)
            }
            Step::Name(Region::Span(first, last)) => term(first) && term(last),
            Step::Name(Region::Within(a, b) | Region::Without(a, b) | Region::Union(a, b)) => {
                label(a) && label(b)
            }
            Step::Read(heap, address) => label(heap) && term(address),
            Step::Split { heaps, .. } => heaps.iter().flatten().all(label),
            Step::Extend { heap, .. } => label(heap),
            Step::Values { terms, .. } => terms.iter().all(term),
            Step::Contrast { holds, fails } => *holds.max(fails) < self.facts.len(),
        }
    }

    fn name(&mut self, region: Region) -> Label {
        self.label(&region).unwrap_or_else(|| {
            if region != Region::Unknown {
                self.labels.insert(region.clone(), self.regions.len());
            }
            self.regions.push(region);
            self.regions.len() - 1
        })
    }

    /// Adds a fact, and the consequences that need no step.
    fn fact(&mut self, holds: bool, assertion: &Assertion, heap: Label) -> Made<usize> {
        use Assertion::*;
        self.budget.tick()?;
        let mut known = self.by_heap.get(&(heap, holds)).into_iter().flatten();
        if let Some(same) = known.find(|fact| self.facts[**fact].assertion == *assertion) {
            return Ok(*same);
        }
        let all = |facts: Vec<usize>| facts.into_iter().map(|fact| vec![fact]).collect();
        let consequences: Vec<Vec<usize>> = match (assertion, holds) {
            (Not(body), _) => all(self.each([(!holds, &**body)], heap)?),
            (And(parts), true) | (Or(parts), false) => {
                all(self.each(parts.iter().map(|part| (holds, part)), heap)?)
            }
            (And(parts), false) | (Or(parts), true) => {
                vec![self.each(parts.iter().map(|part| (holds, part)), heap)?]
            }
            (Implies(left, right), true) => vec![self.each([(false, &**left), (true, right)], heap)?],
            (Implies(left, right), false) => all(self.each([(true, &**left), (false, right)], heap)?),
            (Iff(left, right), _) => vec![
                self.each([(false, &**left), (holds, right)], heap)?,
                self.each([(true, &**left), (!holds, right)], heap)?,
            ],
            (Star(parts), true) if !parts.is_empty() => {
                let loosest = (0..parts.len()).max_by_key(|place| precision(&parts[*place]));
                let heaps: Vec<_> = (parts.iter().enumerate())
                    .map(|(place, part)| (Some(place) != loosest).then(|| self.name(footprint(part))))
                    .collect();
                all(self.split(true, parts, heap, &heaps)?)
            }
            (Wand(left, right), false) => {
                let added = self.name(Region::Unknown);
                all(self.extend(false, [left, right], heap, added)?)
            }
            (Exists(vars, body), true) | (Forall(vars, body), false) => {
                let terms: Vec<Linear> = vars
                    .iter()
                    .map(|var| self.names.add(self.sequent.names.name(*var), Origin::Fresh).into())
                    .collect();
                vec![self.values(holds, vars, body, heap, &terms)?]
            }
            _ => Vec::new(),
        };
        let consequences = consequences.into_iter().map(|facts| Consequence { facts, step: None }).collect();
        let witness = (!holds && matches!(assertion, Atom(_))).then(|| self.names.add("a", Origin::Fresh));
        self.facts.push(Fact { holds, assertion: assertion.clone(), heap, consequences, witness });
        self.by_heap.entry((heap, holds)).or_default().push(self.facts.len() - 1);
        Ok(self.facts.len() - 1)
    }

    fn each<'b>(
        &mut self,
        parts: impl IntoIterator<Item = (bool, &'b Assertion)>,
        heap: Label,
    ) -> Made<Vec<usize>> {
        parts.into_iter().map(|(holds, part)| self.fact(holds, part, heap)).collect()
    }

    /// A fact for each part of a star, on heaps that divide `heap` among them.
    fn split(
        &mut self,
        holds: bool,
        parts: &[Assertion],
        mut rest: Label,
        heaps: &[Option<Label>],
    ) -> Made<Vec<usize>> {
        if heaps.len() != parts.len() || heaps.iter().filter(|heap| heap.is_none()).count() != 1 {
            return Err(Refusal::Malformed);
        }
        let mut pieces = Vec::new();
        for heap in heaps {
            pieces.push(heap.map(|heap| self.name(Region::Within(rest, heap))));
            rest = heap.map_or(rest, |heap| self.name(Region::Without(rest, heap)));
        }
        parts.iter().zip(pieces).map(|(part, piece)| self.fact(holds, part, piece.unwrap_or(rest))).collect()
    }

    /// The facts about a wand's two sides, for what `added` has beside `heap`.
    fn extend(
        &mut self,
        holds: bool,
        [left, right]: [&Assertion; 2],
        heap: Label,
        added: Label,
    ) -> Made<Vec<usize>> {
        let apart = self.name(Region::Without(added, heap));
        let whole = self.name(Region::Union(heap, apart));
        Ok(vec![self.fact(!holds, left, apart)?, self.fact(holds, right, whole)?])
    }

    /// The fact about a quantifier's body at some terms, and for each of them that it is negative.
    fn values(
        &mut self,
        holds: bool,
        vars: &[Var],
        body: &Assertion,
        heap: Label,
        terms: &[Linear],
    ) -> Made<Vec<usize>> {
        if vars.len() != terms.len() {
            return Err(Refusal::Malformed);
        }
        let (mut body, mut values) = (body.clone(), Substitution::default());
        vars.iter().zip(terms).for_each(|(var, term)| values.define(*var, term.clone()));
        body.substitute(&values);
        let mut facts = vec![self.fact(holds, &body, heap)?];
        for term in terms.iter().filter(|term| !term.is_natural()) {
            let negative = Pure::Compare(term.clone().into(), Relation::Lt, 0.into());
            facts.push(self.fact(true, &Assertion::Pure(negative), heap)?);
        }
        Ok(facts)
    }
}

/// The addresses of every heap on which the assertion holds, if its form shows them.
pub fn footprint(assertion: &Assertion) -> Region {
    match assertion {
        Assertion::Atom(atom) => atom.ends().map_or(Region::Empty, |(first, last)| {
            Region::Span(first.linear().clone(), last.linear().clone())
        }),
        Assertion::Exists(vars, body) => match footprint(body) {
            Region::Span(first, last) if first.vars().chain(last.vars()).any(|var| vars.contains(&var)) => {
                Region::Unknown
            }
            region => region,
        },
        _ => Region::Unknown,
    }
}
