//! A rule as one line of text. The common ones have words, with places counted from 1, and any is its JSON.

use crate::kernel::induction::{Rule, Source};

/// What a line asks for.
pub enum Wish {
    Rule(Rule),
    /// The first hypothesis or lemma that fits these parts on the left.
    Use(Vec<usize>),
}

/// A number that counts from 1, as a place.
pub fn place(word: &str) -> Option<usize> {
    word.trim().parse::<usize>().ok()?.checked_sub(1)
}

pub fn read(line: &str) -> Option<Wish> {
    let (words, succedent) = match line.split_whitespace().collect::<Vec<_>>()[..] {
        [ref words @ .., "of", succedent] => (words.to_vec(), place(succedent)?),
        ref words => (words.to_vec(), 0),
    };
    Some(Wish::Rule(match words[..] {
        ["unfold", part] => Rule::Unfold { part: place(part)? },
        ["induct", part] => Rule::Induct { part: place(part)? },
        ["fold", part] => Rule::Fold { succedent, part: place(part)?, case: None },
        ["fold", part, "by", case] => Rule::Fold { succedent, part: place(part)?, case: Some(place(case)?) },
        ["match", left, "with", right] => Rule::Match { succedent, left: place(left)?, right: place(right)? },
        ["pick", succedent] => Rule::Pick { succedent: place(succedent)? },
        ["use", ref parts @ ..] => {
            return parts.iter().map(|part| place(part)).collect::<Option<_>>().map(Wish::Use);
        }
        _ => serde_json::from_str(line).ok().filter(|rule| !matches!(rule, Rule::Open | Rule::Leaf))?,
    }))
}

pub fn json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("a proof is plain data")
}

/// `is_first` tells whether a rule is the one that [`Wish::Use`] finds for some parts.
pub fn write(rule: &Rule, is_first: impl Fn(&[usize]) -> bool) -> String {
    let of =
        |succedent: &usize| if *succedent == 0 { String::new() } else { format!(" of {}", succedent + 1) };
    match rule {
        Rule::Unfold { part } => format!("unfold {}", part + 1),
        Rule::Induct { part } => format!("induct {}", part + 1),
        Rule::Fold { succedent, part, case: None } => format!("fold {}{}", part + 1, of(succedent)),
        Rule::Fold { succedent, part, case: Some(case) } => {
            format!("fold {} by {}{}", part + 1, case + 1, of(succedent))
        }
        Rule::Match { succedent, left, right } => {
            format!("match {} with {}{}", left + 1, right + 1, of(succedent))
        }
        Rule::Pick { succedent } => format!("pick {}", succedent + 1),
        Rule::Apply { source: Source::Hypothesis(_) | Source::Lemma(_), usage } if is_first(&usage.parts) => {
            usage.parts.iter().fold("use".into(), |line, part| format!("{line} {}", part + 1))
        }
        _ => json(rule),
    }
}
