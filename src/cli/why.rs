//! `--why`: the reason under a verdict of `valid`.

use super::render::inert;
use crate::Options;
use crate::answer::{Answer, Decided};
use crate::budget::Budget;
use crate::entailment::{Decision, Verdict, general, induction};
use crate::syntax::{Reading, Style};
use crate::transcript::{Why, argument, proof_of, reduction_of};

/// The sentences, of which those inside a case are indented. They have a time limit of their own.
pub fn sentences(reading: &Reading, options: &Options) -> Vec<String> {
    let budget = &Budget::new(options.timeout);
    let answer = Answer::new(reading, options.strategy(), budget);
    let Some(converse) = &answer.converse else { return reason(&answer.forward, 0, budget) };
    let halves = [("From left to right:", &answer.forward), ("From right to left:", converse)];
    halves
        .into_iter()
        .flat_map(|(heading, half)| [vec![heading.into()], reason(half, 1, budget)].concat())
        .collect()
}

fn reason(decided: &Decided, indent: usize, budget: &Budget) -> Vec<String> {
    let show = |depth: usize, line: &str| "  ".repeat(indent + depth) + &inert(line);
    match decided {
        Decided::Symbolic(entailment, Decision { verdict: Verdict::Valid(proved), .. }) => {
            let why = Why::new(entailment, proved, Style::Ascii, budget);
            why.lines().into_iter().map(|(depth, line)| show(depth, line)).collect()
        }
        Decided::General(sequent, general::Verdict::Valid(proved)) => {
            argument(sequent, proved, Style::Ascii, budget)
                .iter()
                .map(|(depth, line)| show(*depth, line))
                .collect()
        }
        Decided::Inductive(entailment, induction::Verdict::Valid(evidence)) => {
            proof_of(entailment, evidence, Style::Ascii, budget)
                .iter()
                .map(|(depth, line)| show(*depth, line))
                .collect()
        }
        Decided::Mixed(sequent, induction::Verdict::Valid(reduction)) => {
            reduction_of(sequent, reduction, Style::Ascii, budget)
                .iter()
                .map(|(depth, line)| show(*depth, line))
                .collect()
        }
        _ => Vec::new(),
    }
}
