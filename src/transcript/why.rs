//! Why an entailment is valid, in sentences. Formulas stand between backquotes.

use super::sentences::{Teller, Told, listed};
use crate::budget::{Budget, Stop};
use crate::entailment::cases::{Case, Cases, Premise};
use crate::heap::{Entailment, Names, Origin};
use crate::kernel::{Proof, Proved};
use crate::presburger::{Substitution, Var};
use crate::syntax::{Printer, Style};

/// How many disjuncts of the left side are explained.
const MOST_PARTS: usize = 6;
/// A longer formula ends in `…`.
const MOST_BYTES: usize = 2000;

pub struct Why {
    pub parts: Vec<Part>,
    /// What is left out, and why.
    pub omission: Option<String>,
}

/// The reason for one disjunct of the left side.
pub struct Part {
    /// What comes before the cases.
    pub lead: Vec<String>,
    pub cases: Vec<Told>,
    /// What comes after them.
    pub close: Vec<String>,
    /// The entailment's names, and those of the definitions.
    pub names: Names,
    pub source: Cases,
}

impl Why {
    pub fn new(entailment: &Entailment, proved: &Proved, style: Style, budget: &Budget) -> Why {
        let Some(proofs) = proved.proofs() else {
            let omission =
                "The method found no countermodel, and the time ran out before the kernel had a proof.";
            return Why { parts: Vec::new(), omission: Some(omission.into()) };
        };
        let mut why = Why { parts: Vec::new(), omission: None };
        if proofs.is_empty() {
            why.omission = Some("No heap satisfies the left side, so it entails anything.".into());
        }
        for (antecedent, proof) in proofs.iter().enumerate() {
            if antecedent == MOST_PARTS {
                why.omission = Some(format!("The left side has {} more cases.", proofs.len() - MOST_PARTS));
                break;
            }
            match Part::new(entailment, antecedent, proof, style, budget) {
                Ok(part) => why.parts.push(part),
                Err(stop) => {
                    why.omission =
                        Some(format!("The proof is checked, but {stop} before it was put into words."));
                    break;
                }
            }
        }
        why
    }

    /// Each sentence, with how far it is indented.
    pub fn lines(&self) -> Vec<(usize, &str)> {
        let mut lines: Vec<(usize, &String)> = Vec::new();
        for Part { lead, cases, close, .. } in &self.parts {
            lines.extend(lead.iter().map(|line| (0, line)));
            for Told { heading, sentences, .. } in cases {
                lines.push((0, heading));
                lines.extend(sentences.iter().map(|line| (1, line)));
            }
            lines.extend(close.iter().map(|line| (0, line)));
        }
        lines.extend(self.omission.iter().map(|line| (0, line)));
        lines.into_iter().map(|(depth, line)| (depth, line.as_str())).collect()
    }
}

/// The names for the proof's definitions. One that is the only witness of an existential goes by that existential,
/// through the substitution. The others get a letter that starts no name.
fn name_definitions(entailment: &Entailment, cases: &Cases, proof: &Proof) -> (Names, Substitution) {
    let (mut names, mut aliases) = (entailment.names.with_blanks_named(), Substitution::default());
    let witnesses = || cases.cases.iter().flat_map(Case::witnesses);
    let is_free = |letter: &char| (0..names.count()).all(|var| !names.name(Var(var)).starts_with(*letter));
    let letter = "zcdt".chars().find(is_free).unwrap_or('z');
    let mut count = 0;
    for var in proof.numbered(entailment).flat_map(|(vars, _)| vars).map(Var) {
        let is_always =
            |bound: Var| witnesses().all(|(other, term)| *other != bound || term.as_var() == Some(var));
        let alias = witnesses().map(|(bound, _)| *bound).find(|bound| is_always(*bound));
        alias.into_iter().for_each(|bound| aliases.define(var, bound.into()));
        count += usize::from(alias.is_none());
        names.add(
            &if alias.is_some() { String::new() } else { format!("{letter}{}", "'".repeat(count - 1)) },
            Origin::Fresh,
        );
    }
    (names, aliases)
}

impl Part {
    fn new(
        entailment: &Entailment,
        antecedent: usize,
        proof: &Proof,
        style: Style,
        budget: &Budget,
    ) -> Result<Part, Stop> {
        let source = Cases::new(entailment, antecedent, proof, budget)?;
        let proof = Proof { definitions: source.definitions.clone(), ..proof.clone() };
        let (names, aliases) = name_definitions(entailment, &source, &proof);
        let printer = Printer::new(&names, style);
        let teller = Teller {
            entailment,
            left: &entailment.antecedents[antecedent],
            printer: if style == Style::Latex { printer } else { printer.within(MOST_BYTES) },
            aliases,
            proof: &proof,
            mentioned: Default::default(),
        };
        let (mut lead, mut close) = (Vec::new(), Vec::new());
        let several = entailment.antecedents.len() > 1;
        if several {
            lead.push(format!("Suppose that `{}` holds.", teller.printer.heap(teller.left)));
        }
        let cases: Vec<Told> =
            source.cases.iter().map(|case| teller.case(case, source.cases.len())).collect();
        let needed = source.exhaustive.as_deref().unwrap_or_default();
        match (cases.len(), &source.exhaustive) {
            (0, Some(clash)) => {
                let what = if several { "it" } else { "the left side" };
                // The room's ends stand for the bounds on each of its atoms.
                let is_room = |premise: &Premise| matches!(premise, Premise::Room(_));
                let mut clash = clash.clone();
                if let Some(Premise::Room(place)) = clash.iter().copied().find(is_room) {
                    let room = &proof.rooms[place];
                    let placed: Vec<Var> = room
                        .atoms
                        .iter()
                        .filter_map(|atom| teller.left.atoms()[*atom].ends())
                        .flat_map(|(first, _)| first.vars())
                        .collect();
                    clash.retain(|premise| match premise {
                        Premise::Given(fact) => {
                            !placed.iter().any(|var| teller.left.pure[*fact].free_variables().contains(var))
                        }
                        other => is_room(other),
                    });
                }
                let impossible = if clash.len() > 1 { "cannot all be true" } else { "is impossible" };
                let clash = listed(clash.iter().map(|premise| format!("that {}", teller.premise(*premise))));
                lead.push(format!("No heap satisfies {what}, so it entails anything."));
                lead.extend((!clash.is_empty()).then(|| format!("It needs {clash}, which {impossible}.")));
            }
            (_, None) => {
                close.push("There are more cases than these, and the kernel has checked them all.".into())
            }
            (1, _) => {}
            _ => close.push(format!("One of these cases always applies{}.", teller.since(needed, false))),
        }
        lead.extend(teller.definitions());
        let steps = source.cases.iter().flat_map(|case| &case.steps).flat_map(|(_, premises, _)| premises);
        let used: Vec<&Premise> = steps.chain(needed).collect();
        let facts = |is_used: bool| {
            let given = teller.left.pure.iter().enumerate();
            let given = given.filter(|(place, _)| used.contains(&&Premise::Given(*place)) == is_used);
            Some(listed(given.map(|(_, fact)| teller.fact(fact)))).filter(|list| !list.is_empty())
        };
        if !cases.is_empty() && source.exhaustive.is_some() {
            close.extend(facts(true).map(|list| format!("Facts that were needed: {list}.")));
            close.extend(facts(false).map(|list| format!("Not needed: {list}.")));
        }
        drop(teller);
        Ok(Part { lead, cases, close, names, source })
    }
}
