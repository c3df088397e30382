//! What the search reads off each definition to guide it. Nothing here is trusted.

use super::unfoldings::Unfoldings;
use crate::budget::{Budget, Stop};
use crate::heap::predicate::Argument;
use crate::heap::{Pure, Relation, Term};
use crate::kernel::induction::{Definition, Fact, Heap, Kind, Part, Sizes, Syntax, System};
use crate::presburger::{Int, Linear, Var};

/// The lists have an entry for each parameter.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// The predicates that it calls, directly or not.
    pub reaches: Vec<bool>,
    pub is_recursive: bool,
    /// It is the address of a cell in every case that has parts.
    pub roots: Vec<bool>,
    /// It takes part in arithmetic, and is not just a pointer or a value.
    pub numeric: Vec<bool>,
    /// The recursion does not pass it on unchanged.
    pub moving: Vec<bool>,
    /// The number of cells, as a term over the parameters and a divisor, if the smallest unfoldings suggest one.
    pub size: Option<(Linear, Int)>,
}

/// One for each predicate, and then one for arrays.
pub struct Profiles(Vec<Profile>, Profile);

impl Profiles {
    pub fn of(&self, kind: Kind) -> &Profile {
        self.place(kind).map_or(&self.1, |place| &self.0[place])
    }

    fn place(&self, kind: Kind) -> Option<usize> {
        match kind {
            Kind::Call(predicate) => Some(predicate),
            Kind::Array => Some(self.0.len() - 1),
            Kind::Cell | Kind::Any => None,
        }
    }

    /// Whether `from` calls `to`, directly or not.
    pub fn reaches(&self, from: Kind, to: Kind) -> bool {
        self.place(to).is_some_and(|to| self.of(from).reaches.get(to) == Some(&true))
    }

    /// `system` has a definition for each assertion variable.
    pub fn new(system: &System, sizes: &Sizes, budget: &Budget) -> Result<Profiles, Stop> {
        let kinds: Vec<Kind> = (0..system.predicates.len()).map(Kind::Call).chain([Kind::Array]).collect();
        let definitions: Vec<&Definition> =
            kinds.iter().filter_map(|kind| system.definition(*kind)).collect();
        let mut profiles = Profiles(vec![Profile::default(); kinds.len()], Profile::default());
        for (place, definition) in definitions.iter().enumerate() {
            let (mut reaches, mut pending) = (vec![false; kinds.len()], vec![place]);
            while let Some(caller) = pending.pop() {
                budget.tick()?;
                let called = cases(definitions[caller]).iter().flat_map(|case| &case.parts);
                let called = called.filter_map(|part| profiles.place(part.kind));
                pending.extend(called.filter(|callee| !std::mem::replace(&mut reaches[*callee], true)));
            }
            let all = |value| vec![value; definition.parameters.len()];
            let (is_recursive, roots, numeric, moving) = (reaches[place], all(false), all(false), all(false));
            let size = if is_recursive { guess_size(system, sizes, kinds[place], budget)? } else { None };
            profiles.0[place] = Profile { reaches, is_recursive, roots, numeric, moving, size };
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for place in (0..kinds.len()).chain((0..kinds.len()).rev()) {
                budget.tick()?;
                changed |= profiles.refine(kinds[place], place, definitions[place]);
            }
        }
        Ok(profiles)
    }

    /// Sets the flags that follow from those of its calls, and returns whether any is new.
    fn refine(&mut self, kind: Kind, place: usize, definition: &Definition) -> bool {
        let numeric: Vec<Var> =
            cases(definition).iter().flat_map(|case| self.numeric_variables(case)).collect();
        let mut changed = false;
        for (index, var) in definition.parameters.iter().enumerate() {
            let mut spatial = cases(definition).iter().filter(|case| !case.parts.is_empty()).peekable();
            let is_root = spatial.peek().is_some() && spatial.all(|case| self.is_rooted_at(case, *var));
            let is_numeric = numeric.contains(var) || definition.names.is_sequence(*var);
            let calls = cases(definition).iter().flat_map(|case| &case.parts);
            let is_moving = calls.filter(|call| self.reaches(call.kind, kind)).any(|call| {
                let mut places = call.arguments.iter().zip(&self.of(call.kind).moving).enumerate();
                !places.any(|(at, (argument, moving))| {
                    argument.as_var() == Some(*var) && !moving && (call.kind != kind || at == index)
                })
            });
            let Profile { roots, numeric, moving, .. } = &mut self.0[place];
            for (flags, value) in [(roots, is_root), (numeric, is_numeric), (moving, is_moving)] {
                changed |= value && !std::mem::replace(&mut flags[index], true);
            }
        }
        changed
    }

    fn is_rooted_at(&self, case: &Heap, var: Var) -> bool {
        let is_root = |term: &Term| case.parts.iter().any(|part| self.roots(part).any(|root| root == term));
        is_root(&var.into())
            || case.facts.iter().any(|fact| match fact {
                Fact::Number(Pure::Compare(left, Relation::Eq, right)) => {
                    left.as_var() == Some(var) && is_root(right)
                        || right.as_var() == Some(var) && is_root(left)
                }
                _ => false,
            })
    }

    /// The addresses at which a part starts.
    pub fn roots<'a>(&'a self, part: &'a Part) -> impl Iterator<Item = &'a Term> {
        let flagged = part.arguments.iter().zip(&self.of(part.kind).roots).filter(|(_, is_root)| **is_root);
        let address = part.arguments.first().filter(|_| part.kind == Kind::Cell);
        flagged.map(|(argument, _)| argument).chain(address).filter_map(Argument::as_number)
    }

    fn numeric_variables(&self, case: &Heap) -> Vec<Var> {
        let is_plain = |term: &Term| term.as_var().is_some() || term.as_constant().is_some_and(Int::is_zero);
        let (mut found, mut linked) = (Vec::new(), Vec::new());
        for fact in &case.facts {
            match fact {
                Fact::Number(Pure::Compare(left, Relation::Eq | Relation::Ne, right))
                    if is_plain(left) && is_plain(right) =>
                {
                    linked.push(fact.variables())
                }
                Fact::Number(_) => found.extend(fact.variables()),
                Fact::Sequence(_) => {}
            }
        }
        for part in &case.parts {
            for (argument, is_numeric) in part.arguments.iter().zip(&self.of(part.kind).numeric) {
                let number = argument.as_number().filter(|term| *is_numeric || !is_plain(term));
                found.extend(number.into_iter().flat_map(|term| term.vars()));
            }
        }
        linked.retain(|vars| vars.iter().any(|var| found.contains(var)));
        [found, linked.concat()].concat()
    }
}

fn cases(definition: &Definition) -> &[Heap] {
    definition.cases.as_deref().unwrap_or_default()
}

/// Looks for a parameter, or a difference of two, that is a linear function of the size in the smallest unfoldings.
fn guess_size(
    system: &System,
    sizes: &Sizes,
    kind: Kind,
    budget: &Budget,
) -> Result<Option<(Linear, Int)>, Stop> {
    let Some(definition) = system.definition(kind) else { return Ok(None) };
    let head = definition.head(kind);
    let heap = Heap { parts: vec![head.clone()], ..Heap::default() };
    let mut unfoldings = Unfoldings::new((system, sizes), &definition.names, &heap, head.arguments, 60);
    let mut samples = Vec::new();
    while samples.len() < 4
        && let Some(sample) = unfoldings.next(budget)?
    {
        let binding: Vec<_> = definition.parameters.iter().copied().zip(sample.tracked).collect();
        samples.push((binding, sample.heap.parts.len() as i64));
    }
    let singles = || definition.parameters.iter().take(12).map(|var| Linear::from(*var));
    let differences = singles().flat_map(|one| singles().map(move |other| &one - &other));
    Ok(singles().chain(differences).find_map(|measure| {
        let point = |(binding, size): &(Vec<_>, i64)| {
            Some((
                i128::from(Term::from(measure.clone()).bound(binding).as_constant()?.to_i64()?),
                i128::from(*size),
            ))
        };
        let points: Vec<(i128, i128)> = samples.iter().map(point).collect::<Option<_>>()?;
        let ((start, least), (end, most)) = (*points.first()?, *points.last()?);
        let (run, rise) = (end - start, most - least);
        if run <= 0
            || rise <= 0
            || points.iter().any(|(at, size)| (size - least) * run != (at - start) * rise)
        {
            return None;
        }
        let common = num_integer::gcd(run, rise);
        let [run, rise, offset] =
            [run, rise, least * run - start * rise].map(|n| i64::try_from(n / common).ok());
        Some((measure.times(&rise?.into()).plus(offset?), run?.into()))
    }))
}
