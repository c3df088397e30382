//! A proof by induction as text: its goals, and a sentence for each rule.

use rustc_hash::{FxHashMap, FxHashSet};

use super::argument::argument;
use super::segments;
use crate::budget::Budget;
use crate::entailment::induction::{Evidence, Reduction};
use crate::heap::predicate::{Argument, Body, InductiveEntailment, InductiveHeap, Predicate};
use crate::heap::{Names, Origin, Pure, Sequent};
use crate::kernel::induction::{
    Fact, Heap, Kind, Node, Part, Proof, Refusal, Rule, Source, Statement, Summary, System,
};
use crate::presburger::Var;
use crate::syntax::{Printer, Style};

/// A single formula is cut, visibly, past this many bytes.
const LONGEST_FORMULA: usize = 1 << 16;

/// Words the formulas of one goal. Where variables share a name the later ones get a number, which they keep in the
/// goal's premises.
pub struct Wording {
    names: Names,
    /// The entailment's, and then `true`.
    predicates: Vec<Predicate>,
    style: Style,
}

impl Wording {
    pub fn new(written: &Names, system: &System, style: Style) -> Wording {
        let (mut names, mut taken, mut numbers) =
            (Names::default(), FxHashSet::default(), FxHashMap::default());
        for var in (0..written.count()).map(Var) {
            let stem =
                if written.name(var).starts_with(char::is_alphabetic) { written.name(var) } else { "v" };
            let mut name = stem.to_owned();
            while !taken.insert(name.clone()) {
                let number: &mut usize = numbers.entry(stem).or_default();
                *number += 1;
                name = format!("{}{number}", stem.trim_end_matches('\''));
            }
            names.add(&name, Origin::Bound);
            if written.is_sequence(var) {
                names.make_sequence(var);
            }
        }
        Wording {
            names,
            predicates: system.predicates.iter().cloned().chain([Predicate::any()]).collect(),
            style,
        }
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer::new(&self.names, self.style).with_predicates(&self.predicates).within(LONGEST_FORMULA)
    }

    fn written(&self, heap: &Heap) -> InductiveHeap {
        heap.written(self.predicates.len() - 1)
    }

    pub fn heap(&self, heap: &Heap) -> String {
        self.printer().inductive_heap(&self.written(heap))
    }

    pub fn parts(&self, parts: &[Part]) -> String {
        self.heap(&Heap { parts: parts.to_vec(), ..Heap::default() })
    }

    pub fn facts(&self, facts: &[Fact]) -> String {
        self.heap(&Heap::pure(Vec::new(), facts.to_vec()))
    }

    /// The fact, in brackets if it needs them beside `∧`.
    pub fn conjunct(&self, fact: &Fact) -> String {
        match fact {
            Fact::Number(pure) => self.printer().conjunct(pure),
            Fact::Sequence(fact) => self.printer().sequence_fact(fact),
        }
    }

    pub fn argument(&self, argument: &Argument) -> String {
        match argument {
            Argument::Number(term) => self.printer().term(term),
            Argument::Sequence(sequence) => self.printer().sequence(sequence),
        }
    }

    /// Its two sides, without its frame.
    pub fn entailment(&self, statement: &Statement) -> String {
        let right = if statement.right.is_empty() {
            &[Heap::pure(Vec::new(), vec![Fact::FALSE])][..]
        } else {
            &statement.right
        };
        self.printer().inductive(&InductiveEntailment {
            names: Names::default(),
            width: 1,
            predicates: Default::default(),
            antecedents: vec![self.written(&statement.left)],
            succedents: right.iter().map(|right| self.written(right)).collect(),
        })
    }

    /// Its two sides and its frame, each between backquotes.
    pub fn statement(&self, statement: &Statement) -> String {
        match &statement.frame[..] {
            [] => format!("`{}`", self.entailment(statement)),
            frame => format!("`{}`, beside `{}`", self.entailment(statement), self.parts(frame)),
        }
    }

    /// What a rule does to a goal to which it applies, as a sentence with formulas between backquotes.
    pub fn rule(&self, rule: &Rule, goal: &Statement) -> String {
        let left = |places: &[usize]| {
            self.parts(&places.iter().map(|place| goal.left.parts[*place].clone()).collect::<Vec<_>>())
        };
        let name = |var: &Var| self.printer().name(*var);
        match rule {
            Rule::Open => "Still to prove.".into(),
            Rule::Leaf if goal.right.is_empty() || goal.left.is_false() => "This case cannot happen.".into(),
            Rule::Leaf
                if !goal.frame.is_empty() && goal.right.iter().all(|right| !right.facts.is_empty()) =>
            {
                format!(
                    "This follows from what has been matched, `{}`, and the facts.",
                    self.parts(&goal.frame)
                )
            }
            Rule::Leaf => "This holds with no more unfolding.".into(),
            Rule::Unfold { part } => format!("Unfold `{}`.", left(&[*part])),
            Rule::Induct { part } => {
                format!("By induction on `{}`, with this goal as the hypothesis.", left(&[*part]))
            }
            Rule::Fold { succedent, part, case } => {
                let has_one = matches!(goal.right[*succedent].parts[*part].kind, Kind::Call(predicate)
                    if matches!(&self.predicates[predicate].body, Body::Cases(cases) if cases.len() == 1));
                let how = match case {
                    _ if has_one => "its definition".into(),
                    Some(case) => format!("case {} of its definition", case + 1),
                    None => "any of its cases".into(),
                };
                format!("Fold `{}` from {how}.", self.parts(&goal.right[*succedent].parts[*part..=*part]))
            }
            Rule::Match { succedent, left: own, right } => {
                let (own, other) =
                    (left(&[*own]), self.parts(&goal.right[*succedent].parts[*right..=*right]));
                if own == other {
                    format!("Match `{own}` on both sides.")
                } else {
                    format!("Match `{own}` with `{other}`.")
                }
            }
            Rule::Pick { succedent } => format!("Prove succedent {}.", succedent + 1),
            Rule::Instantiate { variable, value, .. } => {
                format!("Take `{}` for `{}`.", self.argument(value), name(variable))
            }
            Rule::Choose { variables, facts, .. } => {
                let variables: Vec<String> = variables.iter().map(name).collect();
                format!(
                    "Take any `{}` with `{}`, once it is shown that there are some.",
                    variables.join(", "),
                    self.facts(facts)
                )
            }
            Rule::Split { fact } => format!("Either `{}`, or not.", self.facts(std::slice::from_ref(fact))),
            Rule::Cases { sequence, last } => {
                format!(
                    "Either `{}` is empty, or it has a {} element.",
                    name(sequence),
                    if *last { "last" } else { "first" }
                )
            }
            Rule::Apply { source, usage } => {
                let source = match source {
                    Source::Lemma(place) => format!("lemma {}", place + 1),
                    Source::Hypothesis(0) => "the induction hypothesis".into(),
                    Source::Hypothesis(depth) => format!("the induction hypothesis from {depth} further out"),
                    Source::Cut(_) => "a more general statement, which is proved first,".into(),
                };
                format!("Use {source} on `{}`.", left(&usage.parts))
            }
        }
    }
}

/// What each summary says, for those that say anything.
pub fn summaries(proof: &Proof, system: &System, style: Style) -> Vec<String> {
    let sentence = |(predicate, Summary { facts, owns }): (usize, &Summary)| {
        let definition = system.definition(Kind::Call(predicate))?;
        let wording = Wording::new(&definition.names, system, style);
        let printer = wording.printer();
        let owned = owns.iter().map(|(when, address)| match when {
            Pure::Bool(true) => format!("it has the cell at `{}`", printer.term(address)),
            _ => format!("it has the cell at `{}` if `{}`", printer.term(address), printer.pure(when)),
        });
        let claims: Vec<String> =
            facts.iter().map(|fact| format!("`{}`", printer.pure(fact))).chain(owned).collect();
        let head = wording.parts(&[definition.head(Kind::Call(predicate))]);
        (!claims.is_empty()).then(|| {
            format!("By induction on its definition, wherever `{head}` holds: {}.", claims.join("; "))
        })
    };
    proof.summaries.iter().enumerate().filter_map(sentence).collect()
}

/// The sentences of a proof, each with how far it is indented. A proof by induction has each goal, and under it the rule
/// that is applied to it; the premises of a rule that has several are cases.
pub fn proof_of(
    entailment: &InductiveEntailment,
    evidence: &Evidence,
    style: Style,
    budget: &Budget,
) -> Vec<(usize, String)> {
    match evidence {
        Evidence::Segments(proved) => segments::paths(entailment, proved, style),
        Evidence::Invariants(proved) => segments::invariants(entailment, proved, style),
        Evidence::Induction(proved) => told(entailment, proved.proof(), style, budget),
    }
}

/// As [`proof_of`], for a proof by induction that need not be finished.
pub fn told(
    entailment: &InductiveEntailment,
    proof: &Proof,
    style: Style,
    budget: &Budget,
) -> Vec<(usize, String)> {
    let mut told = Vec::new();
    if let Err(Refusal::Stopped(stop)) = tell(entailment, proof, style, budget, &mut told) {
        told.push((0, format!("The proof is cut off here: {stop}.")));
    }
    told
}

fn tell(
    entailment: &InductiveEntailment,
    proof: &Proof,
    style: Style,
    budget: &Budget,
    told: &mut Vec<(usize, String)>,
) -> Result<(), Refusal> {
    let system = &System::new(entailment, budget)?;
    // For each goal that is still to come, its indent and the number of the case that it starts.
    let mut open: Vec<(usize, Option<usize>)> = Vec::new();
    proof.replay(entailment, system, budget, &mut |Node { lemma, goal, rule, premises, .. }| {
        let wording = Wording::new(&goal.names, system, style);
        let (heading, indent) = match (open.pop(), lemma) {
            (Some((indent, Some(case))), _) => (format!("Case {case}: "), indent),
            (Some((indent, None)), _) => ("That leaves ".into(), indent),
            (None, Some(place)) => (format!("Lemma {}: ", place + 1), 0),
            (None, None) => ("To prove: ".into(), 0),
        };
        let inner = indent + usize::from(heading.ends_with(": "));
        told.push((indent, format!("{heading}{}.", wording.statement(goal))));
        told.push((inner, wording.rule(rule, goal)));
        open.extend((1..=premises.len()).rev().map(|case| (inner, (premises.len() > 1).then_some(case))));
        Ok(())
    })?;
    let assumed = summaries(proof, system, style);
    told.extend((!assumed.is_empty()).then(|| (0, "A goal that closes by itself may assume this:".into())));
    told.extend(assumed.into_iter().map(|sentence| (1, sentence)));
    Ok(())
}

/// As [`proof_of`], for a sequent with other connectives.
pub fn reduction_of(
    sequent: &Sequent,
    reduction: &Reduction,
    style: Style,
    budget: &Budget,
) -> Vec<(usize, String)> {
    match reduction {
        Reduction::Law(law, hidden, proved) => {
            let calls = hidden.iter().map(|call| Printer::of(sequent, Style::Ascii).assertion(call));
            let named = Sequent {
                variables: sequent.variables.iter().cloned().chain(calls).collect(),
                ..(**law).clone()
            };
            [
                vec![(0, "It holds whatever the predicates mean.".into())],
                argument(&named, proved, style, budget),
            ]
            .concat()
        }
        Reduction::Parts(parts) => {
            let mut told = vec![(
                0,
                "Assume what the right side assumes, and prove each thing that it then claims.".into(),
            )];
            for (entailment, evidence) in parts {
                let print = Printer::new(&entailment.names, style).with_predicates(&entailment.predicates);
                told.push((0, format!("`{}`:", print.within(LONGEST_FORMULA).inductive(entailment))));
                told.extend(
                    proof_of(entailment, evidence, style, budget)
                        .into_iter()
                        .map(|(depth, line)| (depth + 1, line)),
                );
            }
            told
        }
    }
}
