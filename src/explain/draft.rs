//! A state as it stands in the heap editor, and what keeps it from being a state.

use serde::Deserialize;
use tsify::Tsify;

use crate::heap::{Names, Run, State};
use crate::presburger::Int;
use crate::syntax::limits::MOST_DIGITS;

/// The texts of the editor's fields.
#[derive(Deserialize, Tsify)]
pub struct Draft {
    /// Names and values. A variable that is left out is 0.
    pub store: Vec<(String, String)>,
    /// An address or a range `2..9`, and what each of those cells holds.
    pub heap: Vec<(String, String)>,
}

/// `what` is the subject of the complaint.
fn natural(text: &str, what: &str) -> Result<Int, String> {
    let text = text.trim();
    if text.is_empty() {
        return Err(format!("{what} is missing."));
    }
    if text.len() > MOST_DIGITS {
        return Err(format!("{what} is past the limit of {MOST_DIGITS} digits."));
    }
    if ["nil", "null"].iter().any(|word| text.eq_ignore_ascii_case(word)) {
        return Ok(Int::ZERO);
    }
    let (digits, radix) = text.strip_prefix("0x").map_or((text, 10), |digits| (digits, 16));
    let plain = !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix));
    let number = plain.then(|| Int::parse(digits, radix)).flatten();
    number.ok_or_else(|| format!("{what} must be a natural number, such as 0 or 7."))
}

fn run(place: &str, contents: &str, width: usize) -> Result<Run, String> {
    let (from, to) = place.split_once("..").unwrap_or((place, place));
    let (from, to) = (natural(from, "The address of a cell")?, natural(to, "The last address of a range")?);
    if from.is_zero() {
        return Err("No cell can be at address 0, which is `nil`.".into());
    }
    if to < from {
        return Err(format!("The range from {from} to {to} ends before it starts."));
    }
    let what = format!("The value at address {from}");
    let fields: Vec<&str> =
        contents.trim().trim_start_matches('(').trim_end_matches(')').split(',').collect();
    if fields.len() != width {
        let wanted =
            if width == 1 { "one number".into() } else { format!("{width} numbers, with commas between") };
        return Err(format!("{what} must be {wanted}."));
    }
    let value = fields.iter().map(|field| natural(field, &what)).collect::<Result<_, _>>()?;
    Ok(Run { from, to, value })
}

impl Draft {
    /// The state, or a sentence about the first field that is wrong.
    pub fn state(&self, names: &Names, width: usize) -> Result<State, String> {
        let mut state = State::default();
        for (name, value) in &self.store {
            let var = names.free().find(|var| names.name(*var) == name);
            let var = var.ok_or_else(|| format!("No formula here has a variable `{name}`."))?;
            state.store.set(var, natural(value, &format!("The value of `{name}`"))?);
        }
        names.set_quotients(&mut state.store);
        for (place, contents) in &self.heap {
            state.heap.push(run(place, contents, width)?);
        }
        state.heap.sort_by(|one, other| one.from.cmp(&other.from));
        match state.heap.windows(2).find(|pair| pair[1].from <= pair[0].to) {
            Some(pair) => {
                Err(format!("Address {} is used twice, and a heap has one cell at most there.", pair[1].from))
            }
            None => Ok(state),
        }
    }
}
