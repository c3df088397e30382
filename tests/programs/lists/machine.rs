//! The meaning of programs over lists and trees, on small numbers. It uses nothing of the crate.
//!
//! A program has one statement on each line, with spaces between its words, and `requires` and `ensures` on lines of
//! their own. An assertion is `Ex names . facts & parts`, in which a part's first address is known by then.

use std::collections::BTreeMap;

pub type Heap = BTreeMap<i64, i64>;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(i64),
    Sequence(Vec<i64>),
}

pub type Store = BTreeMap<String, Value>;

#[derive(Debug, PartialEq)]
pub enum Stop {
    /// On this line of the code that was started, or in a call on it.
    Fault(usize, &'static str),
    Tired,
}

/// A number, or a sequence. It has no value while one of its names has none.
pub fn term(text: &str, store: &Store) -> Option<Value> {
    let number = |text| if let Value::Number(number) = term(text, store)? { Some(number) } else { None };
    let sequence =
        |text| if let Value::Sequence(elements) = term(text, store)? { Some(elements) } else { None };
    let inside = |name: &str| text.strip_prefix(name)?.strip_suffix([')', ']']);
    Some(if let Some((front, back)) = text.split_once(" ++ ") {
        Value::Sequence([sequence(front)?, sequence(back)?].concat())
    } else if let Some((left, right)) = text.split_once(" + ") {
        Value::Number(number(left)? + number(right)?)
    } else if let Some(element) = inside("[") {
        Value::Sequence(if element.is_empty() { Vec::new() } else { vec![number(element)?] })
    } else if let Some(whole) = inside("rev(") {
        Value::Sequence(sequence(whole)?.into_iter().rev().collect())
    } else if let Some(whole) = inside("len(") {
        Value::Number(sequence(whole)?.len() as i64)
    } else if let Ok(number) = text.replace("nil", "0").parse() {
        Value::Number(number)
    } else {
        store.get(text)?.clone()
    })
}

fn fact(text: &str, store: &Store) -> bool {
    let (relation, (left, right)) = [" != ", " == ", " = "]
        .into_iter()
        .find_map(|sign| Some((sign, text.split_once(sign)?)))
        .expect("a fact");
    (term(left, store).expect("a value") == term(right, store).expect("a value")) != (relation == " != ")
}

/// Whether the term can have the value. If it starts with an element, that is split off.
fn unify(text: &str, value: Value, store: &mut Store) -> bool {
    match (term(text, store), text.split_once("] ++ "), value) {
        (Some(known), _, value) => known == value,
        (None, Some((first, rest)), Value::Sequence(elements)) => {
            elements.split_first().is_some_and(|(head, tail)| {
                unify(&first[1..], Value::Number(*head), store)
                    && unify(rest, Value::Sequence(tail.to_vec()), store)
            })
        }
        (None, _, value) => store.insert(text.into(), value).is_none(),
    }
}

fn take_tree(root: i64, heap: &mut Heap) -> bool {
    root == 0
        || [root, root + 1]
            .into_iter()
            .all(|cell| heap.remove(&cell).is_some_and(|child| take_tree(child, heap)))
}

/// The ways in which the parts hold on some cells, each with the cells that are left.
fn ways(parts: &[&str], mut store: Store, mut heap: Heap) -> Vec<(Store, Heap)> {
    let Some((part, rest)) = parts.split_first() else { return vec![(store, heap)] };
    let Some((name, arguments)) = part.strip_suffix(')').and_then(|call| call.split_once('(')) else {
        return ways(rest, store, heap);
    };
    let mut arguments: Vec<&str> = arguments.split(", ").collect();
    if name == "list" {
        arguments.push("nil");
    }
    let address = |text, store: &Store| {
        if let Some(Value::Number(at)) = term(text, store) { at } else { panic!("{part}") }
    };
    if name == "tree" {
        return if take_tree(address(arguments[0], &store), &mut heap) {
            ways(rest, store, heap)
        } else {
            Vec::new()
        };
    }
    let (last, contents) = (arguments.len() - 1, (arguments.len() == 3).then_some(arguments[0]));
    let (mut at, end) = (address(arguments[last - 1], &store), address(arguments[last], &store));
    let (mut elements, mut found) = (Vec::new(), Vec::new());
    loop {
        let before = store.clone();
        if at == end && contents.is_none_or(|text| unify(text, Value::Sequence(elements.clone()), &mut store))
        {
            found.extend(ways(rest, store, heap.clone()));
        }
        let Some((value, next)) = heap.remove(&at).zip(heap.remove(&(at + 1))) else { return found };
        elements.push(value);
        (at, store) = (next, before);
    }
}

/// The ways in which the assertion holds on some cells, with values for the names that have none.
pub fn matches(assertion: &str, store: &Store, heap: &Heap) -> Vec<(Store, Heap)> {
    let (bound, body) = assertion.split_once(" . ").unwrap_or(("", assertion));
    let mut store = store.clone();
    bound.split(' ').for_each(|name| drop(store.remove(name)));
    let conjuncts: Vec<&str> = body.split(" & ").collect();
    let (parts, facts) = conjuncts.split_last().expect("an assertion has parts");
    let mut found = ways(&parts.split(" * ").collect::<Vec<_>>(), store, heap.clone());
    found.retain(|(store, _)| facts.iter().all(|text| fact(text, store)));
    found
}

pub fn holds(assertion: &str, store: &Store, heap: &Heap) -> bool {
    matches(assertion, store, heap).iter().any(|(_, rest)| rest.is_empty())
}

/// What stands between the braces of a line.
pub fn braced(line: &str) -> &str {
    line.split_once("{ ").and_then(|(_, rest)| rest.split_once(" }")).expect("an assertion").0
}

/// The name and the arguments of a call, or of a procedure's heading.
pub fn call(text: &str) -> Option<(&str, Vec<&str>)> {
    let (name, rest) = text.split_once(" ( ")?;
    Some((name.rsplit(' ').next()?, rest.split_once(" )")?.0.split(" , ").collect()))
}

/// The lines of the procedure with this name, up to the end of the file.
pub fn procedure<'a>(file: &'a [&'a str], name: &str) -> &'a [&'a str] {
    &file[file.iter().position(|line| line.starts_with(&format!("proc {name} "))).expect("a procedure")..]
}

pub struct Machine<'a> {
    pub file: &'a [&'a str],
    pub heap: Heap,
    /// The number of statements and conditions that the outermost code has passed.
    pub steps: usize,
    /// Gives a free address for a record, from the number of steps and the heap.
    pub allocator: &'a mut dyn FnMut(usize, &Heap) -> i64,
    pub fuel: usize,
}

impl Machine<'_> {
    /// Runs a procedure, which is checked only if `is_outermost`, and returns its result.
    pub fn run(&mut self, code: &[&str], store: &mut Store, is_outermost: bool) -> Result<i64, Stop> {
        let entry = store.clone();
        // The line that closes the block which starts on a line, or opens the one that ends there.
        let partner = |at: usize, step: isize| {
            let mut depth = 0;
            let mut lines = std::iter::successors(Some(at), |line| line.checked_add_signed(step));
            let change = |line: &str| isize::from(line.ends_with('{')) - isize::from(line == "}");
            let is_partner = |line: &usize| {
                depth += change(code[*line]);
                depth == 0
            };
            lines.find(is_partner).expect("braces match")
        };
        let mut at = 4;
        loop {
            self.fuel = self.fuel.checked_sub(1).ok_or(Stop::Tired)?;
            let (line, words) = (code[at], code[at].split(' ').collect::<Vec<_>>());
            let fault = |kind| Stop::Fault(at, kind);
            let mut next = at + 1;
            match words[..] {
                ["}"] => {
                    at = if code[partner(at, -1)].starts_with("while") { partner(at, -1) } else { next };
                    continue;
                }
                ["if" | "while", ..] => {
                    if is_outermost && words[0] == "while" && !holds(braced(line), store, &self.heap) {
                        return Err(fault("invariant"));
                    }
                    next =
                        if fact(call(line).expect("a test").1[0], store) { next } else { partner(at, 1) + 1 };
                }
                ["return", value, ";"] => {
                    let result = self.value(value, store).map_err(fault)?;
                    let exit = entry.into_iter().chain([("result".into(), Value::Number(result))]).collect();
                    let is_kept = !is_outermost || holds(braced(code[2]), &exit, &self.heap);
                    return if is_kept { Ok(result) } else { Err(Stop::Fault(2, "postcondition")) };
                }
                ["free", "(", record, ",", count, ")", ";"] => {
                    let first = self.value(record, store).map_err(fault)?;
                    for cell in first..first + count.parse::<i64>().expect("a count") {
                        self.heap.remove(&cell).ok_or(fault("access"))?;
                    }
                }
                _ => {
                    let (place, right) =
                        line.trim_end_matches(" ;").split_once(" = ").expect("an assignment");
                    let value = self.right(right, store, is_outermost, at)?;
                    match self.cell(place, store) {
                        Some(cell) => *self.heap.get_mut(&cell).ok_or(fault("access"))? = value,
                        None => drop(store.insert(place.into(), Value::Number(value))),
                    }
                }
            }
            (at, self.steps) = (next, self.steps + usize::from(is_outermost));
        }
    }

    fn cell(&self, text: &str, store: &Store) -> Option<i64> {
        let (record, field) = text.split_once("->")?;
        Some(self.value(record, store).ok()? + i64::from(field == "next"))
    }

    /// A local variable that has not been set is 0.
    fn value(&self, text: &str, store: &Store) -> Result<i64, &'static str> {
        if let Some((left, right)) = text.split_once(" + ") {
            return Ok(self.value(left, store)? + self.value(right, store)?);
        }
        match (self.cell(text, store), term(text, store)) {
            (Some(cell), _) => self.heap.get(&cell).copied().ok_or("access"),
            (_, Some(Value::Number(number))) => Ok(number),
            _ => Ok(0),
        }
    }

    fn right(&mut self, text: &str, store: &Store, is_outermost: bool, at: usize) -> Result<i64, Stop> {
        let fault = |kind| Stop::Fault(at, kind);
        let Some((name, arguments)) = call(text) else { return self.value(text, store).map_err(fault) };
        let values =
            arguments.iter().map(|argument| self.value(argument, store)).collect::<Result<Vec<_>, _>>();
        let values = values.map_err(fault)?;
        if name == "cons" {
            let first = (self.allocator)(self.steps, &self.heap);
            assert!(
                first > 0
                    && (first..).zip(values).all(|(cell, value)| self.heap.insert(cell, value).is_none())
            );
            return Ok(first);
        }
        let code = procedure(self.file, name);
        let parameters = call(code[0]).expect("a heading").1.into_iter().map(String::from);
        let mut inner: Store = parameters.zip(values.into_iter().map(Value::Number)).collect();
        if is_outermost && matches(braced(code[1]), &inner, &self.heap).is_empty() {
            return Err(fault("precondition"));
        }
        inner.extend(
            locals(code)
                .filter(|name| !inner.contains_key(name))
                .map(|name| (name, Value::Number(0)))
                .collect::<Vec<_>>(),
        );
        self.run(code, &mut inner, false)
            .map_err(|stop| if stop == Stop::Tired { stop } else { fault("callee") })
    }
}

/// The variables of the code. Each is one of these letters, which no assertion binds.
pub fn locals(code: &[&str]) -> impl Iterator<Item = String> + use<> {
    let own: Vec<&str> =
        code[..1].iter().chain(code[4..].iter().take_while(|line| !line.is_empty())).copied().collect();
    let text = own.join(" ");
    let names = text.split(|sign: char| !sign.is_alphanumeric()).filter(|word| VARIABLES.contains(word));
    names.map(String::from).collect::<Vec<_>>().into_iter()
}

pub const VARIABLES: [&str; 5] = ["x", "y", "z", "r", "n"];
