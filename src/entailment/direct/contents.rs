//! What the direct method knows of the contents of the antecedent's arrays, and so what reading an address gives.
//!
//! A few addresses are *watched*: each has its own unknown value `z`. Every other cell of an array holds one
//! default, or a linear function of its address. Any values for these make a real heap, which is why a model is always a countermodel.

use rustc_hash::FxHashMap;

use crate::budget::Stop;
use crate::entailment::countermodel;
use crate::entailment::footprint::{Span, spans};
use crate::entailment::goal::{Goal, Succedent};
use crate::entailment::verdict::Place;
use crate::heap::Relation::Eq;
use crate::heap::{Atom, Built, Logic, State, Term, Tuple};
use crate::presburger::{Assignment, Int, Linear, Var};

/// How a cell of a succedent depends on the heap's contents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Its fields are existentials used nowhere else, so it matches any value.
    Wildcard,
    /// Its address mentions no existential.
    FixedAddress,
    /// The field at this place mentions no existential, so some default fails to match it.
    FixedField(usize),
    NotSimple,
}

/// The kind of each atom of the succedent. An array matches any value too.
pub fn kinds(succedent: &Succedent) -> Vec<Kind> {
    let mut uses: FxHashMap<Var, usize> = FxHashMap::default();
    let lone = |field: &Term| field.as_var().filter(|var| succedent.binds(*var));
    if succedent.atoms.iter().flat_map(Atom::fields).any(|field| lone(field).is_some()) {
        let mut count = |term: &Term| {
            term.vars().filter(|var| succedent.binds(*var)).for_each(|var| *uses.entry(var).or_default() += 1)
        };
        succedent.atoms.iter().flat_map(Atom::terms).for_each(&mut count);
        succedent.pure.iter().for_each(|conjunct| conjunct.for_each_term(&mut count));
    }
    let kind = |atom: &Atom| match atom {
        _ if atom.fields().iter().all(|field| lone(field).is_some_and(|var| uses[&var] == 1)) => {
            Kind::Wildcard
        }
        Atom::Cell { address, .. } if succedent.is_fixed(address) => Kind::FixedAddress,
        _ => atom
            .fields()
            .iter()
            .position(|field| succedent.is_fixed(field))
            .map_or(Kind::NotSimple, Kind::FixedField),
    };
    succedent.atoms.iter().map(kind).collect()
}

/// What the cells of arrays hold that are not watched.
#[derive(Clone, Debug)]
pub enum Rest {
    /// A number that none of these terms has, so that no cell of a succedent but a wildcard matches it.
    Avoiding(Vec<Term>),
    /// This tuple of unknowns.
    Default(Tuple),
    /// What these say, of which there is one for each array.
    Sloping(Vec<Slope>),
}

/// An array whose cells hold unknowns, plus a step for each cell before them, or after them if it is negative.
#[derive(Clone, Debug)]
pub struct Slope {
    span: Span,
    least: Tuple,
    step: Int,
}

impl Slope {
    fn at(&self, address: &Linear) -> Tuple {
        let distance =
            if self.step.is_positive() { address - &self.span.first } else { address - &self.span.last };
        self.least.iter().map(|field| field.plus_times(&self.step, &distance).into()).collect()
    }
}

#[derive(Clone, Debug)]
pub struct Contents {
    /// For each succedent, the kinds of its atoms.
    pub kinds: Vec<Vec<Kind>>,
    /// The antecedent's own cells.
    cells: Vec<(Term, Tuple)>,
    pub watched: Vec<(Term, Tuple)>,
    pub rest: Rest,
    next_fresh: u32,
    width: usize,
}

impl Contents {
    /// Watches the fixed addresses that the succedents read. That is exact if all the cells are simple.
    pub fn new(goal: &Goal) -> Contents {
        let cells = goal.atoms.iter().filter_map(|atom| match atom {
            Atom::Cell { address, value } => Some((address.clone(), value.clone())),
            _ => None,
        });
        let mut contents = Contents {
            kinds: Vec::new(),
            cells: cells.collect(),
            watched: Vec::new(),
            rest: Rest::Avoiding(Vec::new()),
            next_fresh: goal.first_fresh,
            width: goal.width,
        };
        contents.classify(goal);
        contents
    }

    /// Starts anew for the succedents of `goal`, but goes on watching what is watched.
    pub(super) fn classify(&mut self, goal: &Goal) {
        self.kinds = goal.succedents.iter().map(kinds).collect();
        self.next_fresh = self.next_fresh.max(goal.first_fresh);
        if goal.arrays().next().is_some() {
            let (mut avoided, mut simple) = (Vec::new(), true);
            for (address, value, kind) in self.read_cells(goal) {
                match kind {
                    Kind::FixedAddress => drop(self.watch(address.clone())),
                    Kind::FixedField(place) => avoided.push(value[place].clone()),
                    Kind::NotSimple => simple = false,
                    Kind::Wildcard => {}
                }
            }
            self.rest = if simple { Rest::Avoiding(avoided) } else { Rest::Default(self.tuple()) };
        }
    }

    /// Lets the contents of each array change by `step` from cell to cell, but for `margin` watched cells at each end.
    pub fn slope(&mut self, goal: &Goal, step: &Int, margin: i64) {
        let whole = spans(goal.arrays(), Linear::clone);
        for (Span { first, last }, offset) in
            whole.iter().flat_map(|span| (0..margin).map(move |at| (span, at)))
        {
            self.watch(first.plus(offset).into());
            self.watch(last.plus(-offset).into());
        }
        let arrays =
            whole.iter().map(|span| Span { first: span.first.plus(margin), last: span.last.plus(-margin) });
        self.rest = Rest::Sloping(
            arrays.map(|span| Slope { span, least: self.tuple(), step: step.clone() }).collect(),
        );
    }

    /// The cells of the succedents whose values matter.
    pub fn read_cells<'a>(&self, goal: &'a Goal) -> Vec<(&'a Term, &'a Tuple, Kind)> {
        let atoms = goal.succedents.iter().flat_map(|succedent| &succedent.atoms);
        let read = atoms.zip(self.kinds.iter().flatten()).filter_map(|(atom, kind)| match atom {
            Atom::Cell { address, value } if *kind != Kind::Wildcard => Some((address, value, *kind)),
            _ => None,
        });
        read.collect()
    }

    /// Whether no model means that the goal is valid.
    pub fn is_exact(&self) -> bool {
        matches!(self.rest, Rest::Avoiding(_))
    }

    /// The first number that no variable made here has.
    pub fn next_fresh(&self) -> u32 {
        self.next_fresh
    }

    pub fn fresh(&mut self) -> Term {
        self.next_fresh += 1;
        Var(self.next_fresh - 1).into()
    }

    fn tuple(&mut self) -> Tuple {
        (0..self.width).map(|_| self.fresh()).collect()
    }

    fn known(&self) -> impl Iterator<Item = &(Term, Tuple)> {
        self.cells.iter().chain(&self.watched)
    }

    /// Returns what the address holds.
    pub fn watch(&mut self, address: Term) -> Tuple {
        if let Some((_, value)) = self.known().find(|(other, _)| *other == address) {
            return value.clone();
        }
        let value = self.tuple();
        self.watched.push((address, value.clone()));
        value
    }

    /// That each watched address from place `from` on agrees with the cells and the earlier ones that it equals.
    pub fn consistent<L: Logic>(&self, logic: &mut L, from: usize) -> Built<L> {
        logic.all(self.watched.iter().enumerate().skip(from), |logic, (index, (address, value))| {
            logic.all(self.known().take(self.cells.len() + index), |logic, (other, other_value)| {
                agree(logic, (address, value), (other, other_value))
            })
        })
    }

    /// How many pairs [`Contents::consistent`] speaks of.
    pub fn pairs(&self) -> usize {
        (0..self.watched.len()).map(|index| self.cells.len() + index).sum()
    }

    /// The part of [`Contents::consistent`] that `model` breaks, if it breaks any.
    pub fn mend<L: Logic>(&self, logic: &mut L, model: &Assignment) -> Result<Option<L::Formula>, Stop> {
        let mut placed: Vec<_> = self.known().map(|cell| (cell.0.value(model), cell)).collect();
        placed.sort_by(|a, b| a.0.cmp(&b.0));
        let differ = |a: &Tuple, b: &Tuple| a.iter().zip(b).any(|(a, b)| a.value(model) != b.value(model));
        let mut broken = Vec::new();
        for together in placed.chunk_by(|a, b| a.0 == b.0) {
            let (address, value) = together[0].1;
            for (_, (other, held)) in together[1..].iter().filter(|(_, (_, held))| differ(value, held)) {
                broken.push(agree(logic, (address, value), (other, held))?);
            }
        }
        Ok((!broken.is_empty()).then(|| logic.and(broken)))
    }

    /// The third condition: each cell of the succedent holds what the heap holds.
    pub fn values<L: Logic>(&self, logic: &mut L, succedent: &Succedent, kinds: &[Kind]) -> Built<L> {
        logic.all(succedent.atoms.iter().zip(kinds), |logic, (atom, kind)| match atom {
            Atom::Cell { address, value } if *kind != Kind::Wildcard => self.reads(logic, address, value),
            _ => Ok(logic.and([])),
        })
    }

    /// `read(address) = value`, for an address that the antecedent has.
    fn reads<L: Logic>(&self, logic: &mut L, address: &Term, value: &[Term]) -> Built<L> {
        if let Some((_, held)) = self.known().find(|(other, _)| other == address) {
            return equal(logic, held, value);
        }
        let known = logic.any(self.known(), |logic, (other, held)| {
            let same = equal(logic, held, value)?;
            if L::is(&same, false) {
                return Ok(same);
            }
            let here = logic.compare(address, Eq, other);
            Ok(logic.and([here, same]))
        })?;
        let same = match &self.rest {
            Rest::Avoiding(_) => return Ok(known),
            Rest::Default(default) => equal(logic, default, value)?,
            Rest::Sloping(slopes) => logic.any(slopes, |logic, slope| {
                let parts = [slope.span.contains(logic, address), equal(logic, &slope.at(address), value)?];
                Ok(logic.and(parts))
            })?,
        };
        let elsewhere =
            logic.all(self.known(), |logic, (other, _)| Ok(!logic.compare(address, Eq, other)))?;
        let by_default = logic.and([elsewhere, same]);
        Ok(logic.or([known, by_default]))
    }

    /// The state that a model stands for. It lists each cell of an array that slopes.
    pub fn state(&self, goal: &Goal, model: Assignment) -> State {
        let mut listed = self.watched.clone();
        let default = match &self.rest {
            Rest::Sloping(slopes) => {
                for slope in slopes {
                    let (first, last) = (slope.span.first.value(&model), slope.span.last.value(&model));
                    let addresses =
                        (0..).map(|offset| &first + Int::from(offset)).take_while(|address| *address <= last);
                    listed.extend(
                        addresses.map(Term::from).map(|address| (address.clone(), slope.at(&address))),
                    );
                }
                vec![Int::ZERO; self.width]
            }
            Rest::Default(default) => default.iter().map(|field| field.value(&model)).collect(),
            Rest::Avoiding(terms) => {
                let mut taken: Vec<Int> = terms.iter().map(|term| term.value(&model)).collect();
                taken.sort_unstable();
                let unused = (0..).map(Int::from).find(|number| taken.binary_search(number).is_err());
                vec![unused.expect("only finitely many are taken"); self.width]
            }
        };
        countermodel::state(
            goal,
            model,
            listed.iter().map(|(address, value)| (address, &value[..])),
            &default,
        )
    }
}

fn equal<L: Logic>(logic: &mut L, left: &[Term], right: &[Term]) -> Built<L> {
    logic.all(left.iter().zip(right), |logic, (left, right)| Ok(logic.compare(left, Eq, right)))
}

/// That two cells hold one value if they have one address.
pub fn agree<L: Logic>(logic: &mut L, cell: (&Linear, &[Term]), other: (&Linear, &[Term])) -> Built<L> {
    let here = logic.compare(cell.0, Eq, other.0);
    if L::is(&here, false) {
        return Ok(!here);
    }
    let same = equal(logic, cell.1, other.1)?;
    Ok(logic.implies(here, same))
}

/// The first cell that is not simple, if there is one.
pub fn obstacle(goal: &Goal, contents: &Contents) -> Option<Place> {
    goal.succedents.iter().zip(&contents.kinds).filter(|_| !contents.is_exact()).find_map(
        |(succedent, kinds)| {
            let place = kinds.iter().position(|kind| *kind == Kind::NotSimple)?;
            Some(Place { succedent: succedent.index, atom: succedent.places[place] })
        },
    )
}
