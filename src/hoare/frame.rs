//! Proposes which parts of a path a precondition takes, and values for its logical variables. Nothing here is trusted.
//!
//! The wanted parts are matched one by one, each from an address that is known by then, as in Berdine, Calcagno and
//! O'Hearn's *Symbolic Execution with Separation Logic* (2005). Where the path does not say enough, a wish is noted.

use crate::budget::{Budget, Stop};
use crate::entailment::induction::{Context, Weight};
use crate::heap::Relation::{Eq, Le, Lt};
use crate::heap::predicate::{Argument, Piece, Sequence};
use crate::heap::{Names, Origin, Pure, Term};
use crate::kernel::induction::{Fact, Heap, Kind, Part, Statement, Syntax, Theory};
use crate::presburger::{Linear, Var};

/// The most choices that are followed up, besides one for each part of the path.
const MOST_BRANCHES: usize = 300;
/// The most folds in a row that take nothing, and the most choices inside one another.
const MOST_IDLE: usize = 6;
const DEEPEST: usize = 150;

/// A way to tell cases of the path apart, the most harmless first. Parts are named by their places.
#[derive(Clone, PartialEq)]
pub enum Wish {
    /// Unfold a call that has one case.
    Open(usize),
    /// Show the cell at this address.
    Cell(Linear),
    /// Let an array end before this address.
    Cut(usize, Linear),
    Unfold(usize),
    /// A sequence is empty, or has a first (or last) element.
    Cases(Var, bool),
    Split(Fact),
}

impl Wish {
    pub fn rank(&self) -> usize {
        match self {
            Wish::Open(_) => 0,
            Wish::Cell(_) | Wish::Cut(..) => 1,
            Wish::Unfold(_) => 2,
            Wish::Cases(..) => 3,
            Wish::Split(_) => 4,
        }
    }
}

/// A match that is under way, or complete if it wants no more parts.
#[derive(Clone)]
pub struct Fit {
    /// Its existentials are the unknowns. Once it is complete, the facts are those that still have one.
    pub wanted: Heap,
    /// For each part of the path.
    pub taken: Vec<bool>,
    /// Those of the logical variables.
    pub values: Vec<Argument>,
    /// Whether it is one of too many choices to try.
    pub is_guess: bool,
    idle: usize,
}

pub struct Matcher<'a> {
    theory: Theory<'a>,
    budget: &'a Budget,
    path: Statement,
    /// What the path's equations between sequences put in place of variables, one after another.
    solved: Vec<(Var, Argument)>,
    context: Option<Context>,
    /// Those of the path, and then the unknowns that folding brings.
    pub names: Names,
    pub wishes: Vec<Wish>,
    fits: Vec<Fit>,
    enough: usize,
    branches: usize,
}

impl Fit {
    fn knows(&self, syntax: &impl Syntax) -> bool {
        !syntax.mentions(|var| self.wanted.exists.contains(&var))
    }

    fn take(&mut self, wanted: &Part, place: usize, found: &Part) {
        self.wanted.facts.extend(wanted.equations(found));
        (self.taken[place], self.idle) = (true, 0);
    }
}

impl<'a> Matcher<'a> {
    pub fn new(mut path: Statement, theory: Theory<'a>, budget: &'a Budget) -> Result<Matcher<'a>, Stop> {
        let (names, mut solved) = ((*path.names).clone(), Vec::new());
        path.left.solve(
            &names,
            &|var| names.is_sequence(var),
            &mut |it| {
                solved.extend_from_slice(it);
                Ok(())
            },
            budget,
        )?;
        let (context, wishes, fits) = Default::default();
        Ok(Matcher { theory, budget, path, solved, context, names, wishes, fits, enough: 0, branches: 0 })
    }

    /// Up to `enough` complete matches. The existentials of `wanted` include the `logicals`.
    pub fn fits(&mut self, mut wanted: Heap, logicals: &[Var], enough: usize) -> Result<Vec<Fit>, Stop> {
        self.solved.chunks(1).try_for_each(|binding| wanted.try_bind(binding))?;
        let values = logicals.iter().map(|var| Argument::of(*var, &self.names)).collect();
        let taken = vec![false; self.path.left.parts.len()];
        (self.enough, self.branches) = (enough, MOST_BRANCHES + 4 * taken.len());
        self.search(Fit { wanted, taken, values, is_guess: false, idle: 0 }, 0)?;
        Ok(std::mem::take(&mut self.fits))
    }

    fn context(&mut self) -> Result<&mut Context, Stop> {
        if self.context.is_none() {
            self.context = Some(Context::new(&self.path, self.theory, self.budget)?);
        }
        Ok(self.context.as_mut().expect("it has just been made"))
    }

    fn implies(&mut self, fact: Pure) -> Result<bool, Stop> {
        self.context()?.implies(&Fact::Number(fact))
    }

    fn equal(&mut self, one: &Argument, other: &Argument) -> Result<bool, Stop> {
        Ok(one == other || self.context()?.equal(one, other)?)
    }

    fn wish(&mut self, wish: Wish) {
        if !self.wishes.contains(&wish) {
            self.wishes.push(wish);
        }
    }

    fn left(&self, fit: &Fit) -> Vec<(usize, Part)> {
        self.path.left.parts.iter().cloned().enumerate().filter(|(place, _)| !fit.taken[*place]).collect()
    }

    /// The addresses from which the cells of a part are reached.
    fn roots(&self, part: &Part) -> Vec<Term> {
        let owned = self.theory.summary(part).owns.into_iter().map(|(_, address)| address);
        owned.chain(part.ends().map(|(first, _)| first.clone())).collect()
    }

    /// Solves for unknowns, and says whether the facts without any follow from the path.
    fn settle(&mut self, fit: &mut Fit) -> Result<bool, Stop> {
        let (unknowns, values) = (fit.wanted.exists.clone(), &mut fit.values);
        fit.wanted.solve(
            &self.names,
            &|var| unknowns.contains(&var),
            &mut |it| values.try_bind(it),
            self.budget,
        )?;
        if fit.wanted.is_false() {
            return Ok(false);
        }
        let facts = std::mem::take(&mut fit.wanted.facts);
        let (known, open): (Vec<Fact>, Vec<Fact>) = facts.into_iter().partition(|fact| fit.knows(fact));
        fit.wanted.facts = open;
        let known: Vec<Fact> =
            known.into_iter().filter(|fact| !self.path.left.facts.contains(fact)).collect();
        match if known.is_empty() { Weight::Implied } else { self.context()?.weigh(&known)? } {
            Weight::Implied => Ok(true),
            Weight::Refuted => Ok(false),
            Weight::Open(fact) => {
                self.wish(Wish::Split(fact));
                Ok(false)
            }
        }
    }

    fn search(&mut self, mut fit: Fit, depth: usize) -> Result<(), Stop> {
        if self.fits.len() >= self.enough || self.branches == 0 || fit.idle > MOST_IDLE || depth > DEEPEST {
            return Ok(());
        }
        self.branches -= 1;
        while self.settle(&mut fit)? {
            self.budget.tick()?;
            let rank = |part: &Part| match (self.roots(part).iter().any(|root| fit.knows(root)), part.kind) {
                (true, Kind::Cell) => 0,
                (true, Kind::Array) => 2,
                (true, _) => 1,
                _ if fit.knows(part) => 3,
                _ => 4,
            };
            let ranks = fit.wanted.parts.iter().map(rank).zip(0..);
            let Some((rank, next)) = ranks.min() else {
                self.finish(fit);
                return Ok(());
            };
            let part = fit.wanted.parts.remove(next);
            let goes_on = match part.kind {
                Kind::Any => true,
                Kind::Call(_) => return self.call(fit, &part, depth + 1),
                Kind::Cell if rank == 0 => self.cell(&mut fit, &part)?,
                Kind::Array if fit.knows(&part) => self.array(&mut fit, &part)?,
                Kind::Array if rank == 2 => return self.open_array(fit, part, depth + 1),
                _ => return self.alike(&Fit { is_guess: true, ..fit }, &part, depth + 1),
            };
            if !goes_on {
                break;
            }
        }
        Ok(())
    }

    fn finish(&mut self, mut fit: Fit) {
        for fact in fit.wanted.facts.clone() {
            // An equation that is left wants an element where the path has a whole sequence.
            let Fact::Sequence(fact) = fact else { continue };
            let (left, right) = (&fact.left.0, &fact.right.0);
            let ends = [(left.first(), right.first(), false), (left.last(), right.last(), true)];
            for (one, other, last) in ends.into_iter().filter(|_| fact.equal) {
                let Some((one, other)) = one.zip(other) else { continue };
                let whole = one.var().xor(other.var()).filter(|var| !fit.wanted.exists.contains(var));
                if let Some(var) = whole {
                    let is_reversed = [one, other].contains(&&Piece::Reversed(var));
                    return self.wish(Wish::Cases(var, last != is_reversed));
                }
            }
        }
        fit.is_guess |= !fit.knows(&fit.values);
        if !self.fits.iter().any(|other| other.taken == fit.taken && other.values == fit.values) {
            self.fits.push(fit);
        }
    }

    fn cell(&mut self, fit: &mut Fit, wanted: &Part) -> Result<bool, Stop> {
        let mut cells = self.left(fit);
        cells.retain(|(_, part)| part.kind == Kind::Cell);
        cells.sort_by_key(|(_, cell)| cell.arguments[0] != wanted.arguments[0]);
        for (place, cell) in cells {
            if self.equal(&cell.arguments[0], &wanted.arguments[0])? {
                fit.take(wanted, place, &cell);
                return Ok(true);
            }
        }
        self.wish(Wish::Cell(wanted.arguments[0].magnitude()));
        Ok(false)
    }

    /// Takes the atoms that lie inside the array. If they do not fill it, the calls that mention its start may.
    fn array(&mut self, fit: &mut Fit, wanted: &Part) -> Result<bool, Stop> {
        let (first, last) = wanted.ends().expect("an array has ends");
        let (left, mut size) = (self.left(fit), Linear::default());
        if let Some((place, same)) = left.iter().find(|(_, part)| part == wanted) {
            fit.take(wanted, *place, same);
            return Ok(true);
        }
        let at_most = |low: &Term, high: &Term| Pure::Compare(low.clone(), Le, high.clone());
        let below = |low: &Term, high: &Term| Pure::Compare(low.clone(), Lt, high.clone());
        for (place, part) in &left {
            let Some((from, to)) = part.ends() else { continue };
            let is_inside = Pure::all([at_most(first, from), at_most(to, last)]);
            if self.implies(is_inside.clone())? {
                (fit.taken[*place], fit.idle) = (true, 0);
                size = &size + &(to.linear() - from.linear()).plus(1);
            } else if !self.implies(Pure::any([below(to, first), below(last, from)]))? {
                let wish = if !self.implies(Pure::any([at_most(first, from), below(to, first)]))? {
                    Wish::Cut(*place, first.linear().clone())
                } else if !self.implies(Pure::any([below(last, from), at_most(to, last)]))? {
                    Wish::Cut(*place, last.plus(1))
                } else {
                    Wish::Split(Fact::Number(is_inside))
                };
                self.wish(wish);
                return Ok(false);
            }
        }
        if !self.implies(Pure::Compare((first.linear() + &size).into(), Eq, last.plus(1).into()))? {
            for (place, call) in left.iter().filter(|(_, part)| part.ends().is_none()) {
                if call.mentions(|var| first.coefficient(var).is_some()) {
                    fit.taken[*place] = true;
                    self.wish(Wish::Unfold(*place));
                }
            }
        }
        Ok(true)
    }

    /// An array whose end is unknown ends where an atom does, the farthest first.
    fn open_array(&mut self, fit: Fit, wanted: Part, depth: usize) -> Result<(), Stop> {
        let (first, last) = wanted.ends().expect("an array has ends");
        let (mut left, mut next, mut ends) = (self.left(&fit), first.clone(), Vec::new());
        'atoms: loop {
            for (at, (_, part)) in left.iter().enumerate() {
                let Some((from, to)) = part.ends() else { continue };
                let bounds = [(from, &next), (&next, to)]
                    .map(|(low, high)| Pure::Compare(low.clone(), Le, high.clone()));
                if self.implies(Pure::all(bounds))? {
                    next = to.plus(1).into();
                    ends.push(to.clone());
                    left.remove(at);
                    continue 'atoms;
                }
            }
            break;
        }
        if ends.is_empty() {
            self.wish(Wish::Cell(first.linear().clone()));
        }
        ends.into_iter().rev().try_for_each(|end| {
            let mut fit = Fit { is_guess: true, idle: fit.idle + 1, ..fit.clone() };
            fit.wanted.facts.push(Fact::compare(last.clone(), Eq, end));
            fit.wanted.parts.push(wanted.clone());
            self.search(fit, depth)
        })
    }

    /// Tries each part of the same kind that agrees as far as the wanted one is known.
    fn alike(&mut self, fit: &Fit, wanted: &Part, depth: usize) -> Result<(), Stop> {
        let known: Vec<usize> =
            (0..wanted.arguments.len()).filter(|at| fit.knows(&wanted.arguments[*at])).collect();
        let mut parts = self.left(fit);
        parts.retain(|(_, part)| part.kind == wanted.kind);
        parts.sort_by_key(|(_, part)| known.iter().any(|at| part.arguments[*at] != wanted.arguments[*at]));
        'parts: for (place, part) in parts {
            for at in &known {
                if self.fits.len() >= self.enough
                    || !self.equal(&part.arguments[*at], &wanted.arguments[*at])?
                {
                    continue 'parts;
                }
            }
            let mut fit = fit.clone();
            fit.take(wanted, place, &part);
            self.search(fit, depth)?;
        }
        Ok(())
    }

    /// A call is one of the path's, or is folded from its parts, or starts with a segment that the path has.
    fn call(&mut self, fit: Fit, wanted: &Part, depth: usize) -> Result<(), Stop> {
        self.alike(&fit, wanted, depth)?;
        if self.fits.len() >= self.enough {
            return Ok(());
        }
        let (system, mut roots) = (self.theory.system, self.roots(wanted));
        if roots.is_empty() {
            roots.extend(wanted.arguments.iter().filter_map(Argument::as_number).cloned());
        }
        roots.retain(|root| fit.knows(root));
        let mut starts = Vec::new();
        for (place, part) in self.left(&fit).into_iter().filter(|(_, part)| part.ends().is_none()) {
            let mut own = self.roots(&part);
            if own.is_empty() {
                own.extend(part.arguments.iter().filter_map(Argument::as_number).cloned());
            }
            let pairs = own.iter().flat_map(|own| roots.iter().map(move |root| (own, root)));
            for (own, root) in pairs {
                if own == root || self.implies(Pure::Compare(own.clone(), Eq, root.clone()))? {
                    let count = system.cases(part.kind).map_or(0, <[Heap]>::len);
                    self.wish(if count == 1 { Wish::Open(place) } else { Wish::Unfold(place) });
                    starts.push((place, part.clone(), root.clone()));
                    break;
                }
            }
        }
        let count = system.cases(wanted.kind).map_or(0, <[Heap]>::len);
        for case in 0..count {
            let mut fit = Fit { idle: fit.idle + 1, ..fit.clone() };
            fit.wanted.join(system.unfold(wanted, case, &mut self.names).expect("the case exists"));
            self.search(fit, depth)?;
        }
        starts
            .into_iter()
            .try_for_each(|(place, part, root)| self.append(&fit, wanted, (place, &part), &root, depth))
    }

    /// Takes a call at the same root as a first segment, and wants the rest from one of its other arguments on. A sequence
    /// is then the two one after the other, and a count their sum.
    fn append(
        &mut self,
        fit: &Fit,
        wanted: &Part,
        (place, segment): (usize, &Part),
        root: &Term,
        depth: usize,
    ) -> Result<(), Stop> {
        let own_roots = self.roots(segment);
        let numbers = segment.arguments.iter().filter_map(Argument::as_number);
        let others: Vec<&Term> = numbers.filter(|term| !own_roots.contains(term)).collect();
        let elements = segment.arguments.iter().find(|argument| argument.as_number().is_none());
        for exit in others.iter().copied().map(Some).chain([None]) {
            let (mut fit, mut rest) = (fit.clone(), wanted.clone());
            (fit.taken[place], fit.idle) = (true, 0);
            let Some(exit) = exit else {
                // The call may be the whole under another name.
                for argument in
                    wanted.arguments.iter().filter(|argument| !fit.knows(*argument)).collect::<Vec<_>>()
                {
                    let count = others.first().map(|term| Argument::Number((*term).clone()));
                    let length = elements.map(|elements| Argument::Number(elements.magnitude().into()));
                    let found =
                        if argument.as_number().is_some() { length.or(count) } else { elements.cloned() };
                    fit.wanted.facts.extend(found.map(|found| Fact::equation(argument, &found)));
                }
                return if segment.kind == wanted.kind { Ok(()) } else { self.search(fit, depth) };
            };
            for (at, argument) in rest.arguments.iter_mut().enumerate() {
                let front = match &*argument {
                    Argument::Number(term) if term == root => {
                        *argument = Argument::Number(exit.clone());
                        continue;
                    }
                    Argument::Sequence(_) => elements,
                    _ if segment.kind == wanted.kind => Some(&segment.arguments[at]),
                    _ => None,
                };
                let Some(front) = front.filter(|front| front.as_number() != Some(exit)) else { continue };
                let back = self.names.add("rest", Origin::Bound);
                let whole = match front {
                    Argument::Number(count) => Argument::Number((count.linear() + &back.into()).into()),
                    Argument::Sequence(Sequence(pieces)) => {
                        self.names.make_sequence(back);
                        let back = Piece::Whole(back);
                        Argument::Sequence(Sequence([&pieces[..], &[back]].concat()))
                    }
                };
                fit.wanted.exists.push(back);
                fit.wanted.facts.push(Fact::equation(argument, &whole));
                *argument = Argument::of(back, &self.names);
            }
            fit.wanted.parts.push(rest);
            self.search(fit, depth)?;
        }
        Ok(())
    }
}
