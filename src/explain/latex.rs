//! An entailment, and its whole derivation by P or else its answer, as LaTeX for pdflatex.
//!
//! Formulas are set in running text, where TeX breaks long ones by itself.

use crate::answer::{Answer, Decided};
use crate::budget::Budget;
use crate::entailment::induction::{self, Evidence};
use crate::entailment::translation::{Call, Cursor, Order, Pair, Unfolding};
use crate::entailment::{Decision, Goal, Verdict, decide, general};
use crate::explain::{Refusal, Subject};
use crate::heap::{Assertion, Atom, Entailment, Origin, Problem, State};
use crate::presburger::{Int, Var};
use crate::syntax::{Printer, Reading, Style};
use crate::transcript::{Why, argument, proof_of, reduction_of};

/// Some hundreds of pages. Past it the export is refused, since half a derivation proves nothing.
const MOST_BYTES: usize = 1 << 20;

/// TeX reads a line of at most 200,000 bytes, and a person a shorter one.
const LINE_BYTES: usize = 100;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage{amsmath,amssymb}
\usepackage[margin=25mm]{geometry}
\raggedright
\setlength{\parskip}{0.5em}
% \call{number}{clause}{formula}
\newcommand{\call}[3]{\par\hangindent=2em\noindent\textbf{#1}\quad#2\quad$#3$\par}
\newcommand{\leaf}[1]{{\leftskip=2em\noindent$= #1$\par}}
\begin{document}
";

const NO_VERDICT: &str = "The checker has no verdict on it.";

const LEGEND: &str = r"The translation $P$ is that of Kimura and Tatsuta (APLAS 2017), with three repairs.
Each call is followed by its cases, and stands for their conjunction.
In a case, $\Pi$ and $\Pi_i$ are the pure parts of the call that it comes from.
A call is \emph{pruned} when its $\Pi$ is unsatisfiable, which makes it true.";

/// The entailment as a displayed formula.
pub fn entailment(subject: &Subject) -> Result<String, Refusal> {
    Ok(format!("\\[\n{}\\]\n", wrapped(&statement(&subject.reading()?))))
}

fn statement(reading: &Reading) -> String {
    let (sequent, print) = (&reading.sequent, Printer::of(&reading.sequent, Style::Latex));
    match (&reading.problem, &reading.converse) {
        _ if reading.is_formula => print.assertion(&sequent.antecedent),
        (_, Some(_)) => print.equivalence(sequent),
        (Problem::Symbolic(entailment), _) => print.entailment(entailment),
        _ => print.sequent(sequent),
    }
}

/// A document for what P does not decide: the verdict on each direction, with its reason or its countermodel.
fn answer(reading: &Reading, subject: &Subject) -> String {
    let (sequent, print) = (&reading.sequent, Printer::of(&reading.sequent, Style::Latex));
    let (answer, budget) = (Answer::new(reading, subject.strategy(), &subject.budget()), &subject.budget());
    let (title, [valid, invalid], model) = match reading.is_formula {
        true => ("Formula", ["unsatisfiable", "satisfiable"], "A model"),
        false => ("Entailment", ["valid", "invalid"], "A countermodel"),
    };
    let mut paragraphs = vec![format!(r"\section*{{{title}}}"), format!("${}$", statement(reading))];
    paragraphs.extend(definitions(reading));
    let refuted = |state: &State| {
        format!(
            r"It is \textbf{{{invalid}}}. {model} has {}.",
            described(&print, sequent.names.free().filter(|var| !sequent.names.is_sequence(*var)), state)
        )
    };
    let halves = [&answer.forward].into_iter().chain(&answer.converse);
    for (half, direction) in halves.zip(["left to right", "right to left"]) {
        paragraphs.extend(answer.is_equivalence.then(|| format!(r"\subsection*{{From {direction}}}")));
        paragraphs.extend((half.is_valid() == Some(true)).then(|| format!(r"It is \textbf{{{valid}}}.")));
        match half {
            Decided::Symbolic(entailment, Decision { verdict: Verdict::Valid(proved), .. }) => {
                let why = Why::new(entailment, proved, Style::Latex, budget);
                paragraphs.extend(why.lines().into_iter().map(|(depth, line)| indented(depth, line)));
            }
            Decided::Symbolic(_, Decision { verdict: Verdict::Invalid(found), .. }) => {
                paragraphs.push(refuted(found.state()))
            }
            Decided::General(sequent, general::Verdict::Valid(proved)) => {
                let lines = argument(sequent, proved, Style::Latex, budget);
                paragraphs.extend(lines.iter().map(|(depth, line)| indented(*depth, line)));
            }
            Decided::General(_, general::Verdict::Invalid(found)) => {
                paragraphs.push(refuted(found.state()));
                paragraphs.extend(found.instances().iter().enumerate().map(|(place, instance)| {
                    format!(
                        "${}$ stands for ${}$.",
                        print.assertion(&Assertion::Variable(place)),
                        print.assertion(instance)
                    )
                }));
            }
            Decided::Inductive(entailment, induction::Verdict::Valid(evidence)) => {
                let shown = induction::by_induction(entailment, evidence, budget).map(Evidence::Induction);
                let lines = proof_of(entailment, shown.as_ref().unwrap_or(evidence), Style::Latex, budget);
                paragraphs.extend(lines.iter().map(|(depth, line)| indented(*depth, line)));
            }
            Decided::Mixed(sequent, induction::Verdict::Valid(reduction)) => {
                let lines = reduction_of(sequent, reduction, Style::Latex, budget);
                paragraphs.extend(lines.iter().map(|(depth, line)| indented(*depth, line)));
            }
            _ => match half.model() {
                Some(model) => {
                    paragraphs.push(refuted(&model.state));
                    paragraphs.extend(
                        sequent.names.free().filter(|var| sequent.names.is_sequence(*var)).map(|var| {
                            let elements =
                                model.sequences.get(&var).into_iter().flatten().map(Int::to_string);
                            format!(
                                "${}$ is $[{}]$.",
                                print.name(var),
                                elements.collect::<Vec<_>>().join(", ")
                            )
                        }),
                    );
                }
                None => paragraphs.push(NO_VERDICT.into()),
            },
        }
    }
    document(&paragraphs)
}

fn definitions(Reading { sequent, .. }: &Reading) -> impl Iterator<Item = String> {
    let definition = |place| Printer::definition(&sequent.predicates, place, Style::Latex);
    (0..sequent.predicates.len()).filter_map(definition).map(|text| format!("${text}$"))
}

/// A document with the sentences of a proof, each with how far it is indented.
pub fn proof(reading: &Reading, lines: &[(usize, String)]) -> String {
    let mut paragraphs = vec![r"\section*{Entailment}".into(), format!("${}$", statement(reading))];
    paragraphs.extend(definitions(reading).chain([r"\section*{Proof}".into()]));
    paragraphs.extend(lines.iter().map(|(depth, line)| indented(*depth, line)));
    document(&paragraphs)
}

fn document(paragraphs: &[String]) -> String {
    let text: String = paragraphs.iter().map(|paragraph| wrapped(paragraph) + "\n").collect();
    format!("{PREAMBLE}{text}\\end{{document}}\n")
}

/// A sentence whose formulas stand between backquotes.
fn indented(depth: usize, sentence: &str) -> String {
    let sentence = sentence.replace('`', "$");
    if depth == 0 { sentence } else { format!(r"{{\leftskip={}em {sentence}\par}}", 2 * depth) }
}

/// The values of `vars`, and the heap.
fn described(printer: &Printer, vars: impl Iterator<Item = Var>, state: &State) -> String {
    let store = vars.map(|var| format!("${} = {}$, ", printer.name(var), state.store.get(var)));
    let cells = state.heap.iter().map(|run| {
        let fields = run.value.iter().map(Int::to_string).collect::<Vec<_>>().join(", ");
        let value = if run.value.len() == 1 { fields } else { format!("({fields})") };
        let place = if run.from == run.to {
            run.from.to_string()
        } else {
            format!(r"{}, \dots, {}", run.from, run.to)
        };
        format!(r"${place} \mapsto {value}$")
    });
    let (store, cells) = (store.collect::<String>(), cells.collect::<Vec<_>>().join("; "));
    let heap = if cells.is_empty() { "the empty heap".into() } else { format!("the heap {cells}") };
    if store.is_empty() { heap } else { format!("{store}and {heap}") }
}

/// A document with the verdict, and every call of P in every sorted entailment.
pub fn derivation(subject: &Subject) -> Result<String, Refusal> {
    let (reading, strategy) = (subject.reading()?, subject.strategy());
    let Ok(entailment) = subject.entailment() else { return Ok(answer(&reading, subject)) };
    let mut document = Document { entailment: &entailment, text: PREAMBLE.into(), sorted: 0 };
    document.add(r"\section*{Entailment}")?;
    document.add(&format!("${}$", document.printer().entailment(&entailment)))?;
    document.verdict(decide(&entailment, strategy, &subject.budget()).verdict, &subject.budget())?;
    document.add(r"\section*{Derivation}")?;
    document.add(LEGEND)?;
    let budget = subject.budget();
    for antecedent in 0..entailment.antecedents.len() {
        document.goal(
            Goal::new(&entailment, antecedent, strategy.frame, &budget)?,
            strategy.prune,
            &budget,
        )?;
    }
    Ok(document.text + "\\end{document}\n")
}

/// The text with line ends at some of its spaces, and one at its end.
fn wrapped(text: &str) -> String {
    let (mut lines, mut length) = (String::new(), 0);
    for word in text.split_whitespace() {
        if length > 0 {
            let full = length + word.len() >= LINE_BYTES;
            lines.push(if full { '\n' } else { ' ' });
            length = if full { 0 } else { length + 1 };
        }
        lines += word;
        length += word.len();
    }
    lines + "\n"
}

/// `Π ∧ added, Σ`, where `before` is the pair that `name` stands for. With none, the pure part is given in full.
fn pair(printer: &Printer, name: &str, pair: &Pair, before: Option<&Pair>) -> String {
    let conjuncts = before.map_or_else(|| pair.pure.oldest_first(), |before| pair.pure.since(&before.pure));
    let added = conjuncts.into_iter().map(|conjunct| printer.conjunct(&conjunct.pure));
    let parts: Vec<String> = before.map(|_| name.to_owned()).into_iter().chain(added).collect();
    let pure = if parts.is_empty() { printer.pure(&pair.conjunction()) } else { parts.join(r" \land ") };
    format!(r"{pure},\allowbreak\; {}", printer.star(&pair.atoms.iter().cloned().collect::<Vec<Atom>>()))
}

fn call(printer: &Printer, call: &Call, parent: Option<&Call>) -> String {
    let members = call.right.iter().map(|member| {
        let before = parent.and_then(|parent| {
            let place = parent.right.binary_search_by_key(&member.number, |other| other.number).ok()?;
            Some(&parent.right[place].pair)
        });
        format!("({})", pair(printer, &format!(r"\Pi_{{{}}}", member.number + 1), &member.pair, before))
    });
    let members = members.collect::<Vec<_>>().join(r",\allowbreak\; ");
    let set = if members.is_empty() { r"\emptyset".into() } else { format!(r"\{{{members}\}}") };
    format!(
        r"P({},\allowbreak\; {set})",
        pair(printer, r"\Pi", &call.left, parent.map(|parent| &parent.left))
    )
}

struct Document<'a> {
    entailment: &'a Entailment,
    text: String,
    /// How many sorted entailments it has.
    sorted: usize,
}

impl<'a> Document<'a> {
    fn printer(&self) -> Printer<'a> {
        Printer::new(&self.entailment.names, Style::Latex)
    }

    fn add(&mut self, paragraph: &str) -> Result<(), Refusal> {
        self.text += &wrapped(paragraph);
        self.text.push('\n');
        if self.text.len() > MOST_BYTES {
            return Err(Refusal(
                "the derivation is past the limit of 1 MiB of LaTeX; F and U make it shorter".into(),
            ));
        }
        Ok(())
    }

    fn verdict(&mut self, verdict: Verdict, budget: &Budget) -> Result<(), Refusal> {
        match verdict {
            Verdict::Valid(proved) => {
                self.add(r"It is \textbf{valid}.")?;
                self.add(r"\section*{Why it holds}")?;
                for (depth, line) in Why::new(self.entailment, &proved, Style::Latex, budget).lines() {
                    self.add(&indented(depth, line))?;
                }
                Ok(())
            }
            Verdict::Unknown(_) => self.add(NO_VERDICT),
            Verdict::Invalid(refuted) => {
                let (names, left) =
                    (&self.entailment.names, &self.entailment.antecedents[refuted.antecedent()]);
                let named = left.exists.iter().copied().filter(|var| names.origin(*var) == Origin::Bound);
                let countermodel = described(&self.printer(), names.free().chain(named), refuted.state());
                self.add(&format!(r"It is \textbf{{invalid}}. A countermodel has {countermodel}."))
            }
        }
    }

    fn goal(&mut self, goal: Goal, prune: bool, budget: &Budget) -> Result<(), Refusal> {
        let printer = self.printer();
        if self.entailment.antecedents.len() > 1 {
            let disjunct = printer.heap(&self.entailment.antecedents[goal.antecedent]);
            self.add(&format!(
                r"\paragraph{{Disjunct {} of the left side:}} ${disjunct}$",
                goal.antecedent + 1
            ))?;
        }
        if !goal.frame.is_empty() {
            self.add(&format!("The frame rule F removes ${}$ from both sides.", printer.star(&goal.frame)))?;
        }
        if goal.existential_sizes().next().is_some() {
            self.add(r"\textbf{The size condition is not met}, so the formula below does not decide the entailment.")?;
        }
        let mut unfolding = Unfolding::new(goal, prune, budget)?;
        let (mut orders, before) = (unfolding.orders(), self.sorted);
        while let Some(order) = unfolding.next_order(&mut orders)? {
            if let Order::Kept(order) = order {
                self.sorted_entailment(&mut unfolding, &order, budget)?;
            }
        }
        if self.sorted == before {
            self.add(
                "No order of the left side is satisfiable, so the pruning U leaves no sorted entailment.",
            )?;
        }
        Ok(())
    }

    fn sorted_entailment(
        &mut self,
        unfolding: &mut Unfolding,
        order: &[usize],
        budget: &Budget,
    ) -> Result<(), Refusal> {
        self.sorted += 1;
        self.add(&format!(r"\subsection*{{Sorted entailment {}}}", self.sorted))?;
        let sorted = unfolding.sorted(order)?;
        if !sorted.dropped.is_empty() {
            self.add("The pruning U has dropped the orders of succedents that cannot hold together with this left side.")?;
        }
        let mut cursor = Cursor::new(unfolding.root(&sorted)?);
        self.existentials(&cursor.node().call, &unfolding.goal)?;
        loop {
            budget.check()?;
            self.step(&mut cursor, unfolding)?;
            if !cursor.advance(unfolding)? {
                return Ok(());
            }
        }
    }

    fn existentials(&mut self, root: &Call, goal: &Goal) -> Result<(), Refusal> {
        let printer = self.printer();
        let mut bound: Vec<_> =
            root.right.iter().flat_map(|member| goal.succedents[member.succedent].exists.clone()).collect();
        bound.sort_unstable();
        bound.dedup();
        if bound.is_empty() {
            return Ok(());
        }
        let names: Vec<String> = bound.into_iter().map(|var| format!("${}$", printer.name(var))).collect();
        self.add(&format!("Existential on the right: {}.", names.join(", ")))
    }

    fn step(&mut self, cursor: &mut Cursor, unfolding: &mut Unfolding) -> Result<(), Refusal> {
        let node = cursor.node().clone();
        let printer = self.printer();
        let cases = cursor.path().into_iter().map(|case| format!(r".\allowbreak{{}}{}", case + Int::ONE));
        let number = self.sorted.to_string() + &cases.collect::<String>();
        let clause = node.call.clause();
        let label = if node.is_pruned() {
            r"\emph{pruned}".into()
        } else {
            format!("({})", clause.name().replace('↦', r"${\mapsto}$"))
        };
        let formula = call(&printer, &node.call, cursor.parent().map(|parent| &parent.call));
        self.add(&format!(r"\call{{{number}}}{{{label}}}{{{formula}}}"))?;
        if node.is_pruned() {
            return Ok(());
        }
        if clause.is_leaf() {
            let formula = printer.pure(&node.call.leaf(&unfolding.goal));
            // Outside the size condition the leaves share existentials, and none has a truth of its own.
            if unfolding.goal.existential_sizes().next().is_some() {
                return self.add(&format!(r"\leaf{{{formula}}}"));
            }
            let truth = if unfolding.refute(&node)?.is_some() { "not valid" } else { "valid" };
            return self.add(&format!(r"\leaf{{{formula} \quad \text{{({truth})}}}}"));
        }
        match cursor.branches(unfolding)?.unlisted.clone() {
            count if count.is_zero() => Ok(()),
            count => self.add(&format!(r"\hspace*{{2em}}Of its cases, {count} are pruned and not listed.")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn subject(text: &str, prune: bool) -> Subject {
        Subject { prune, ..Subject::of(text) }
    }

    #[test]
    fn an_exported_entailment_reads_back() {
        let exported =
            entailment(&subject(&format!("{}emp |- Ex α. α -> _", "x_1 -> 2 * ".repeat(30)), true)).unwrap();
        assert!(exported.is_ascii() && exported.lines().all(|line| line.len() <= LINE_BYTES));
        assert_eq!(entailment(&subject(&exported, true)).unwrap(), exported);
    }

    #[test]
    fn a_derivation_has_every_call_and_marks_the_leaf_that_fails() {
        let text = derivation(&subject("Array(x, x) |- x -> 0", true)).unwrap().replace(r"\allowbreak{}", "");
        let numbers: Vec<_> =
            text.lines().filter_map(|line| line.strip_prefix(r"\call{")?.split('}').next()).collect();
        assert_eq!(numbers, ["1", "1.1", "1.2", "1.2.1"]);
        let text = text.replace('\n', " ");
        assert!(text.is_ascii() && text.contains("(not valid)") && text.contains("A countermodel has $x = "));
    }

    #[test]
    fn outside_the_size_condition_no_leaf_is_judged() {
        let text = derivation(&subject("Array(1, 4) |- Ex y. Array(1, y) * Array(y+1, 4)", true)).unwrap();
        assert!(text.contains(r"\leaf{") && text.contains("is not met") && !text.contains("valid)"));
    }

    #[test]
    fn what_p_does_not_decide_reads_back_and_has_its_answer() {
        for (text, words) in [
            ("P * (P -* Q) |- Q", "Suppose that the left side holds"),
            ("P * x -> y & Q * x -> y |- (P & Q) * x -> y", r"\textbf{valid}"),
            ("P * Q |- P", "$Q$ stands for"),
            ("x -> 1 -||- x -> _", r"From right to left}  It is \textbf{invalid}"),
            ("x -> 1 * true", "A model has $x = "),
        ] {
            let exported = entailment(&subject(text, true)).unwrap();
            assert_eq!(entailment(&subject(&exported, true)).unwrap(), exported);
            let document = derivation(&subject(text, true)).unwrap().replace('\n', " ");
            assert!(document.is_ascii() && document.contains(words), "{document}");
        }
    }

    #[test]
    fn a_derivation_is_whole_or_refused() {
        let text = "a -> 1 * b -> 1 * c -> 1 * d -> 1 * e -> 1 |- a -> _ * b -> _ * c -> _ * d -> _ * e -> _";
        assert!(derivation(&subject(text, false)).unwrap_err().0.contains("limit of 1 MiB"));
    }
}
