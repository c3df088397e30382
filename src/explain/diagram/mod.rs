//! A concrete heap as records and pointers, for a picture of boxes and arrows. The page lays it out.
//!
//! A heap does not say which cells make one record, or which numbers are pointers. A [`Shape`] does.

mod shape;
#[cfg(test)]
mod tests;

use serde::Serialize;
use tsify::Tsify;

pub use self::shape::{Label, Role, Shape};
use crate::heap::Run;
use crate::presburger::Int;

/// The fields of the cells after these many are not drawn.
const MOST_FIELDS: usize = 120;

/// The value of a variable.
pub enum Value {
    Pointer(Int),
    Number(Int),
    Sequence(Vec<Int>),
}

/// Where a pointer leads: to a slot of a record, by their places.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Tsify)]
pub struct Pointee {
    pub record: usize,
    pub slot: usize,
}

/// One field of one cell, or of each cell of a run.
#[derive(Serialize, Tsify)]
pub struct Slot {
    pub address: String,
    /// A number, or `nil`.
    pub value: String,
    #[tsify(optional)]
    pub target: Option<Pointee>,
}

/// One box. An address that a pointer leads to and that the heap lacks is one without slots.
#[derive(Serialize, Tsify)]
pub struct Vertex {
    pub address: String,
    /// For a run of equal cells, the last address.
    #[tsify(optional)]
    pub last: Option<String>,
    pub slots: Vec<Slot>,
    /// Its place among the diagram's groups.
    #[tsify(optional)]
    pub group: Option<usize>,
    pub marked: bool,
}

#[derive(Serialize, Tsify)]
pub struct Reference {
    pub name: Label,
    /// A number, `nil`, or a sequence.
    pub value: String,
    #[tsify(optional)]
    pub target: Option<Pointee>,
}

#[derive(Serialize, Tsify)]
pub struct Diagram {
    pub records: Vec<Vertex>,
    pub variables: Vec<Reference>,
    /// What each colour stands for.
    pub groups: Vec<Label>,
    /// How many cells are not drawn, if any.
    #[tsify(optional)]
    pub omitted: Option<String>,
}

/// The runs, cut so that each cell that has a role stands alone.
fn pieces<'a>(heap: &'a [Run], shape: &'a Shape) -> impl Iterator<Item = Run> + 'a {
    heap.iter().flat_map(move |run| {
        let mut from = run.from.clone();
        std::iter::from_fn(move || {
            let to = match shape.roles.range(&from..).next().map(|(address, _)| address) {
                Some(address) if *address == from => from.clone(),
                Some(address) if *address <= run.to => address - Int::ONE,
                _ => run.to.clone(),
            };
            let from = std::mem::replace(&mut from, &to + Int::ONE);
            (from <= run.to).then(|| Run { from, to, value: run.value.clone() })
        })
    })
}

/// The records so far, and the addresses that each stands for.
#[derive(Default)]
struct Records {
    nodes: Vec<Vertex>,
    places: Vec<(Int, Int, Pointee)>,
}

impl Records {
    fn add(&mut self, from: &Int, to: &Int, role: Option<&Role>) {
        let is_next =
            self.places.last().is_some_and(|(first, last, _)| first == last && last + Int::ONE == *from);
        if !(is_next && role.is_some_and(|role| role.continues)) {
            self.nodes.push(Vertex {
                address: from.to_string(),
                last: (from != to).then(|| to.to_string()),
                slots: Vec::new(),
                group: role.and_then(|role| role.group),
                marked: false,
            });
        }
        let record = self.nodes.len() - 1;
        self.nodes[record].marked |= role.is_some_and(|role| role.marked);
        self.places.push((
            from.clone(),
            to.clone(),
            Pointee { record, slot: self.nodes[record].slots.len() },
        ));
    }

    fn find(&self, address: &Int) -> Option<Pointee> {
        self.places.iter().find(|(from, to, _)| from <= address && address <= to).map(|(.., place)| *place)
    }

    /// The text of a pointer, and where it leads. None leads to a cell that is there and is not drawn.
    fn follow(&mut self, address: &Int, heap: &[Run]) -> (String, Option<Pointee>) {
        if address.is_zero() {
            return ("nil".into(), None);
        }
        if self.find(address).is_none() && !heap.iter().any(|run| run.from <= *address && *address <= run.to)
        {
            self.add(address, address, None);
        }
        (address.to_string(), self.find(address))
    }
}

impl Diagram {
    /// A cell without a role is a box of its own, and holds no pointer.
    pub fn new(variables: Vec<(Label, Value)>, heap: &[Run], shape: &Shape) -> Diagram {
        let (mut records, mut pointers, mut fields) = (Records::default(), Vec::new(), 0);
        let size = |run: &Run| &run.to - &run.from + Int::ONE;
        let mut omitted = heap.iter().fold(Int::ZERO, |sum, run| sum + size(run));
        for piece in pieces(heap, shape) {
            let role = shape.roles.get(&piece.from);
            fields += piece.value.len();
            if fields > MOST_FIELDS {
                break;
            }
            omitted -= &size(&piece);
            records.add(&piece.from, &piece.to, role);
            let record = records.nodes.len() - 1;
            let slots = &mut records.nodes[record].slots;
            for (field, value) in piece.value.iter().enumerate() {
                if role.is_some_and(|role| role.pointers.contains(&field)) {
                    pointers.push((record, slots.len(), value.clone()));
                }
                slots.push(Slot { address: piece.from.to_string(), value: value.to_string(), target: None });
            }
        }
        for (record, slot, address) in pointers {
            let followed = records.follow(&address, heap);
            let slot = &mut records.nodes[record].slots[slot];
            (slot.value, slot.target) = followed;
        }
        let root = |(place, (name, value)): (usize, (Label, Value))| {
            let (value, target) = match value {
                Value::Pointer(address) if place < MOST_FIELDS => records.follow(&address, heap),
                Value::Pointer(number) | Value::Number(number) => (number.to_string(), None),
                Value::Sequence(elements) => (
                    format!("[{}]", elements.iter().map(Int::to_string).collect::<Vec<_>>().join(", ")),
                    None,
                ),
            };
            Reference { name, value, target }
        };
        let variables = variables.into_iter().enumerate().map(root).collect();
        let omitted = omitted.is_positive().then(|| omitted.to_string());
        Diagram { records: records.nodes, variables, groups: shape.groups.clone(), omitted }
    }
}
