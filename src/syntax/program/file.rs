//! A file of programs as a whole. A procedure is compiled when it is first needed, and only once.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::OnceLock;

use super::compiler::Compiled;
use super::context::{Context, add_fields};
use super::unit::{self, Procedure, Unit};
use crate::heap::predicate::{Body, InductiveEntailment, InductiveHeap};
use crate::heap::program::{Contract, Instruction, Op, Program};
use crate::syntax::definitions::library;
use crate::syntax::diagnostic::{Diagnostic, Note, Span, quoted};
use crate::syntax::file::Entry;
use crate::syntax::print::{Printer, Style};
use crate::syntax::signatures::{Callee, Callees};
use crate::syntax::text::clean::Clean;
use crate::syntax::text::position::{Lines, Position};
use crate::syntax::text::split::{self, Kind, Passage, program_passages};

/// The most notes on one triple or procedure.
const MOST_NOTES: usize = 12;

/// The complaint about a text without [`File::entries`].
pub fn no_triple() -> Diagnostic {
    Diagnostic::new(&(0..0), "the text holds no triple; one looks like `{ p -> _ } *p = 5; { p -> 5 }`")
}

pub struct File {
    context: Context,
    /// In the order of the text.
    procedures: Vec<(Span, Position, OnceLock<Procedure>)>,
    /// What is wrong with the definition that starts at an offset.
    mistakes: HashMap<usize, Diagnostic>,
    /// Its structs and predicates.
    definitions: Vec<Span>,
}

/// A triple or a procedure, with all that verifying it takes.
pub struct Ready {
    pub program: Program,
    /// Those of its predicates that are not built in, by their places.
    own_predicates: Vec<usize>,
    pub notes: Vec<Note>,
}

impl Ready {
    /// What an entailment about the program needs before it, to be read by itself.
    pub fn definitions_for(&self, entailment: &InductiveEntailment, style: Style) -> String {
        let sides = entailment.antecedents.iter().chain(&entailment.succedents);
        self.needed(sides.flat_map(|heap| &heap.calls).map(|call| call.predicate).collect(), style)
    }

    /// What any formula about the program may need.
    pub fn definitions(&self, style: Style) -> String {
        self.needed(self.own_predicates.clone(), style)
    }

    fn needed(&self, mut pending: Vec<usize>, style: Style) -> String {
        let (predicates, mut needed) = (&self.program.predicates, HashSet::new());
        while let Some(place) = pending.pop() {
            if let (true, Body::Cases(cases)) = (needed.insert(place), &predicates[place].body) {
                pending.extend(cases.iter().flat_map(|case| &case.calls).map(|call| call.predicate));
            }
        }
        let own = self.own_predicates.iter().filter(|place| needed.contains(place));
        own.filter_map(|place| Printer::definition(predicates, *place, style))
            .map(|text| text + ";\n")
            .collect()
    }
}

impl File {
    pub fn new(text: &str) -> File {
        let (mut fields, mut predicates, mut names) = (HashMap::new(), Vec::new(), HashMap::new());
        let (mut procedures, mut mistakes, mut lines) = (Vec::new(), HashMap::new(), Lines::new(text));
        let mut definitions = Vec::new();
        for Passage { kind, span, .. } in program_passages(text) {
            definitions.extend(matches!(kind, Kind::Predicate | Kind::Structure).then(|| span.clone()));
            match kind {
                Kind::Triple | Kind::Entailment => {}
                Kind::Predicate => predicates.push(span),
                Kind::Structure => mistakes
                    .extend(add_fields(text, span.clone(), &mut fields).err().map(|why| (span.start, why))),
                Kind::Procedure => {
                    let place = split::name(text, &span);
                    let name = Clean::new(text, place.clone()).text;
                    let message = format!(
                        "there is a procedure {} already, and the calls go to that one",
                        quoted(&name)
                    );
                    if *names.entry(name).or_insert(procedures.len()) != procedures.len() {
                        mistakes.insert(span.start, Diagnostic::new(&place, message));
                    }
                    procedures.push((span.clone(), lines.locate(span.start), OnceLock::new()));
                }
            }
        }
        let library = library(text, &predicates, fields);
        for definition in &library.definitions {
            mistakes.extend(
                definition
                    .span
                    .as_ref()
                    .map(|span| span.start)
                    .zip(definition.meaning.as_ref().err().cloned()),
            );
        }
        File { context: Context { library, procedures: names }, procedures, mistakes, definitions }
    }

    /// What gets an answer, in order: the triples, the procedures, and the definitions that have an error.
    pub fn entries<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Entry> + 'a {
        let mut waiting = None;
        program_passages(text).filter_map(move |Passage { kind, span, expected }| {
            waiting = expected.or(waiting);
            match kind {
                Kind::Triple | Kind::Procedure => Some(Entry::new(span, waiting.take())),
                _ => self.mistakes.contains_key(&span.start).then(|| Entry::new(span, None)),
            }
        })
    }

    fn procedure(&self, text: &str, place: usize) -> &Procedure {
        let (span, position, compiled) = &self.procedures[place];
        compiled.get_or_init(|| {
            unit::procedure(text, span.clone(), &self.context, Lines::resume(text, span.start, *position))
        })
    }

    /// The code of a procedure, to run it. Its assertions mean nothing, since it has no predicates.
    pub fn body(&self, text: &str, place: usize) -> Option<&Program> {
        self.procedure(text, place).unit.as_ref().ok().map(|unit| &unit.program)
    }

    /// The entry at `span`, which starts at `position`.
    pub fn read(&self, text: &str, span: Span, position: Position) -> Compiled<Ready> {
        self.mistakes.get(&span.start).cloned().map_or(Ok(()), Err)?;
        let unit = match self.procedures.binary_search_by_key(&span.start, |(span, ..)| span.start) {
            Ok(place) if self.procedures[place].1 == position => self.procedure(text, place).unit.clone(),
            Ok(_) => {
                unit::procedure(text, span.clone(), &self.context, Lines::resume(text, span.start, position))
                    .unit
            }
            Err(_) => {
                unit::triple(text, span.clone(), &self.context, Lines::resume(text, span.start, position))
            }
        };
        self.link(text, unit?)
    }

    /// The procedures that the entry at `span` calls, directly or not, and the definitions. With the entry's own text after
    /// it, this means what the entry means in its file.
    pub fn preamble(&self, text: &str, span: &Span, ready: &Ready) -> String {
        let (mut pending, mut needed) =
            (Vec::from_iter(ready.program.contracts.keys().copied()), BTreeSet::new());
        while let Some(place) = pending.pop() {
            for instruction in
                self.body(text, place).filter(|_| needed.insert(place)).iter().flat_map(|it| &it.code)
            {
                if let Op::Call { procedure, .. } = instruction.op {
                    pending.push(procedure);
                }
            }
            needed.insert(place);
        }
        let procedures =
            needed.into_iter().map(|place| &self.procedures[place].0).filter(|other| *other != span);
        procedures.chain(&self.definitions).flat_map(|span| [&text[span.clone()], "\n;\n\n"]).collect()
    }

    fn link(
        &self,
        text: &str,
        Unit { mut program, callees: own, assertions, mut notes }: Unit,
    ) -> Compiled<Ready> {
        let (mut callees, mut places) = (Callees::default(), HashMap::new());
        let mut number = |callee: Callee, place: &Span| {
            places.entry(callee).or_insert_with(|| place.clone());
            callees.number(callee)
        };
        own.iter().for_each(|(callee, place)| _ = number(*callee, place));
        number(Callee::AnyHeap, &program.code[0].span);
        for Instruction { op, span, .. } in &program.code {
            let Op::Call { procedure, arguments, target } = op else { continue };
            let Some((contract, numbered)) = &self.procedure(text, *procedure).contract else {
                return Err(Diagnostic::new(
                    span,
                    "the specification of this procedure has an error, so it cannot be called",
                ));
            };
            fits(contract, arguments.len(), target.is_some())
                .map_err(|message| Diagnostic::new(span, message))?;
            program.contracts.entry(*procedure).or_insert_with(|| {
                let mut contract = contract.clone();
                let variables = |disjunct: &InductiveHeap| {
                    let mut places = Vec::from_iter(disjunct.calls.iter().map(|call| call.predicate));
                    places.retain(|place| matches!(numbered[*place], Callee::Unknown(_)));
                    places.sort_unstable();
                    places
                };
                let given: Vec<_> = contract.requires.iter().map(variables).collect();
                contract.keeps_any_heap = contract
                    .ensures
                    .iter()
                    .map(variables)
                    .any(|back| given.iter().any(|given| *given != back));
                for disjunct in contract.requires.iter_mut().chain(&mut contract.ensures) {
                    // An assertion variable may stand for anything, and `emp` leaves the most to the frame.
                    disjunct.calls.retain(|call| !matches!(numbered[call.predicate], Callee::Unknown(_)));
                    disjunct
                        .calls
                        .iter_mut()
                        .for_each(|call| call.predicate = number(numbered[call.predicate], span));
                }
                contract
            });
        }
        let library = &self.context.library;
        let linked = library.link(callees, |callee| places[&callee].clone(), Some(1), &assertions)?;
        let is_own = |place: &usize| match linked.callees[*place] {
            Callee::Defined(number) => {
                library.definitions[number].span.is_some() || linked.predicates[*place].name.ends_with('\'')
            }
            _ => false,
        };
        let own_predicates = (0..linked.callees.len()).filter(is_own).collect();
        program.predicates = linked.predicates;
        notes.extend(linked.notes);
        let mut seen = HashSet::new();
        notes.retain(|note| seen.len() < MOST_NOTES && seen.insert(note.message.clone()));
        Ok(Ready { program, own_predicates, notes })
    }
}

fn fits(contract: &Contract, arguments: usize, wants_value: bool) -> Result<(), String> {
    let (signature, name) = (&contract.signature, quoted(&contract.signature.name));
    match signature.parameters.len() {
        count if count != arguments => Err(format!(
            "{name} takes {count} argument{}, and is given {arguments}",
            if count == 1 { "" } else { "s" }
        )),
        _ if wants_value && signature.result.is_none() => Err(format!("{name} returns no value")),
        _ => Ok(()),
    }
}
