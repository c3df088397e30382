//! Instances of assertion variables, from their texts.

use crate::heap::{Assertion, Names, Origin, Problem, Sequent};
use crate::presburger::{Substitution, Var};
use crate::syntax::read_formula;

/// The formula that was typed for each assertion variable, with names of its own.
pub struct Instances(Vec<Sequent>);

impl Instances {
    /// Or a sentence about the first text that is no instance.
    pub fn read(sequent: &Sequent, texts: &[(String, String)]) -> Result<Instances, String> {
        let read = |variable: &String| {
            let text = texts.iter().find(|(name, _)| name == variable).map_or("", |(_, text)| text.trim());
            let refusal = |why: &str| format!("This cannot stand for `{variable}`: {why}.");
            if text.is_empty() {
                return Err(format!("Type a formula for `{variable}`, such as `emp`."));
            }
            let reading = read_formula(text, 0..text.len()).map_err(|problem| refusal(&problem.message))?;
            let instance = reading.sequent;
            let has_cell =
                |part: &Assertion| matches!(part, Assertion::Atom(atom) if !atom.fields().is_empty());
            if !instance.variables.is_empty() || matches!(reading.problem, Problem::Inductive(_)) {
                Err(refusal("it has an assertion variable or a predicate itself"))
            } else if !instance.definitions.is_empty() {
                Err(refusal("it divides a free variable"))
            } else if instance.width != sequent.width && instance.antecedent.subformulas().any(has_cell) {
                Err(refusal("its cells hold another number of values than those of the text"))
            } else {
                Ok(instance)
            }
        };
        sequent.variables.iter().map(read).collect::<Result<_, _>>().map(Instances)
    }

    /// Each instance once, over `names`.
    pub fn each(&self, names: &mut Names) -> Vec<Assertion> {
        self.0.iter().map(|instance| imported(instance, names)).collect()
    }

    /// Puts them into an assertion. Each place gets bound variables of its own.
    pub fn put_into(&self, assertion: &mut Assertion, names: &mut Names) {
        match assertion {
            Assertion::Variable(place) => *assertion = imported(&self.0[*place], names),
            _ => assertion.operands_mut().into_iter().for_each(|part| self.put_into(part, names)),
        }
    }
}

/// The formula over `names`, which gain its bound variables, and the free ones that they lack.
fn imported(instance: &Sequent, names: &mut Names) -> Assertion {
    // A substitution applies to its own values too, so the variables go by way of numbers that neither side has.
    let far = names.count() + instance.names.count();
    let (mut away, mut back) = (Substitution::default(), Substitution::default());
    for var in (0..instance.names.count()).map(Var) {
        let (name, origin) = (instance.names.name(var), instance.names.origin(var));
        let known = names.free().find(|other| origin == Origin::Free && names.name(*other) == name);
        away.define(var, Var(far + var.0).into());
        back.define(Var(far + var.0), known.unwrap_or_else(|| names.add(name, origin)).into());
    }
    let mut formula = instance.antecedent.clone();
    formula.rename(&away);
    formula.rename(&back);
    formula
}
