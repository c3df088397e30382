//! The parser that `grammar.pest` describes.

use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "syntax/spellings.pest"]
#[grammar = "syntax/program/grammar.pest"]
pub struct Grammar;

/// The parts of a rule, without its keywords, its types and its `;`.
pub fn parts(pair: Pair<Rule>) -> impl DoubleEndedIterator<Item = Pair<Rule>> {
    use Rule::*;
    const SILENT: [Rule; 20] = [
        EOI,
        assert_word,
        dispose_word,
        do_word,
        else_word,
        ensures_word,
        fi_word,
        for_word,
        free_word,
        if_word,
        invariant_word,
        od_word,
        requires_word,
        return_word,
        semicolon,
        struct_word,
        then_word,
        type_word,
        while_word,
        word,
    ];
    pair.into_inner().filter(|part| !SILENT.contains(&part.as_rule()))
}

pub fn only(pair: Pair<Rule>) -> Pair<Rule> {
    parts(pair).next().expect("the rule has one part")
}
