//! What a path remembers of its past, and how that turns a countermodel into the start of a run.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::memory::Memory;
use crate::budget::Stop;
use crate::heap::{Atom, Pure};
use crate::kernel::induction::Model;
use crate::presburger::{Int, Linear, Var};

pub enum Event {
    /// The path began at this instruction: the precondition, the head of a loop, or a call that has just returned.
    Start { at: usize, store: BTreeMap<Var, Linear>, atoms: Vec<Atom> },
    /// A predicate turned out to have these cells, which it has had since the start.
    Unfolded(Vec<Atom>),
    /// An allocation gave these cells, or else nil.
    Allocated(Option<Atom>),
    /// A cell of an array turned out to hold `content`.
    Seen { address: Linear, content: Linear },
    /// Paths were joined. Each had its own events, and a fact that tells its models.
    Join(Vec<(Pure, Vec<Rc<Event>>)>),
}

/// All that a run depends on.
#[derive(Clone, Default)]
pub struct Scenario {
    pub at: usize,
    /// What the variables stand for. Its heap is not used.
    pub model: Model,
    pub memory: Memory,
    /// What each allocation gives, in turn. No cells stands for nil.
    pub blocks: Vec<Memory>,
    /// How often the run may repeat a loop or enter a procedure.
    pub turns: usize,
}

impl Scenario {
    /// The scenario whose run ends in `model`, a state of the path that has this history and these atoms.
    pub fn leading_to(
        history: &[Rc<Event>],
        atoms: &[Atom],
        model: &Model,
        is_true: &mut impl FnMut(&Pure) -> Result<bool, Stop>,
    ) -> Result<Scenario, Stop> {
        let value = |term: &Linear| term.value(&model.state.store);
        let lay = |memory: &mut Memory, atom: &Atom| {
            let content = atom.fields().first().map_or(Int::ZERO, |field| value(field));
            atom.ends().inspect(|(first, last)| memory.fill(&value(first), &value(last), content));
        };
        let mut scenario = Scenario { model: model.clone(), ..Scenario::default() };
        // The cells of the predicates have not been touched.
        for run in &model.state.heap {
            scenario.memory.fill(&run.from, &run.to, run.value[0].clone());
        }
        for (first, last) in atoms.iter().filter_map(Atom::ends) {
            scenario.memory.release(&value(first), &value(last));
        }
        // Contents that were found in arrays, each with the number of blocks that had been allocated by then.
        let mut found = Vec::new();
        let mut events: Vec<&Event> = history.iter().rev().map(Rc::as_ref).collect();
        while let Some(event) = events.pop() {
            match event {
                Event::Start { at, store, atoms } => {
                    scenario.at = *at;
                    store.iter().for_each(|(var, term)| scenario.model.state.store.set(*var, value(term)));
                    atoms.iter().for_each(|atom| lay(&mut scenario.memory, atom));
                }
                Event::Unfolded(atoms) => atoms.iter().for_each(|atom| lay(&mut scenario.memory, atom)),
                Event::Allocated(cells) => {
                    let mut block = Memory::default();
                    cells.iter().for_each(|atom| lay(&mut block, atom));
                    scenario.blocks.push(block);
                }
                Event::Seen { address, content } => {
                    found.push((scenario.blocks.len(), value(address), value(address), value(content)));
                }
                Event::Join(cases) => {
                    for (fact, past) in cases {
                        if is_true(fact)? {
                            events.extend(past.iter().rev().map(Rc::as_ref));
                            break;
                        }
                    }
                }
            }
        }
        for atom in atoms {
            let Atom::Array { first, last } = atom else { continue };
            let (first, last) = (value(first), value(last));
            for run in model.state.heap.iter().filter(|run| first <= run.to && run.from <= last) {
                let (from, to) = (first.clone().max(run.from.clone()), last.clone().min(run.to.clone()));
                found.push((scenario.blocks.len(), from, to, run.value[0].clone()));
            }
        }
        // A cell came with the last block that had its address. What was found first is what it came with.
        for (blocks, first, last, content) in found.into_iter().rev() {
            let block = scenario.blocks[..blocks].iter_mut().rfind(|block| block.get(&first).is_some());
            block.unwrap_or(&mut scenario.memory).fill(&first, &last, content);
        }
        Ok(scenario)
    }

    /// Adds a cell that the run never meets, and that touches no other.
    pub fn add_stray_cell(&mut self) {
        let highest =
            self.blocks.iter().chain([&self.memory]).filter_map(|cells| Some(cells.ends()?.1)).max();
        let address = highest.map_or(Int::ONE, |highest| highest + Int::from(2));
        self.memory.fill(&address, &address, Int::ZERO);
    }
}
