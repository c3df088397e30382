//! The allocator that the memory budget reads.
//!
//! A small decision spends a sixth of its time in the system's allocator, so a thread may keep the small blocks that it
//! frees, in a list for each size. Each block is the system's own, and any thread can keep it or give it back.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

use super::{HELD, charge};

/// The size of a small block is a multiple of this, which is also its alignment.
const STEP: usize = size_of::<Kept>();

const LARGEST_SMALL: usize = 2048;

/// The most bytes in one list.
const LIST_BYTES: usize = 32 << 10;

/// What a block holds while it is in a list.
struct Kept {
    next: *mut Kept,
    /// Its own size, and those of the blocks after it.
    bytes: usize,
}

thread_local! {
    static LISTS: [Cell<*mut Kept>; LARGEST_SMALL / STEP + 1] =
        const { [const { Cell::new(ptr::null_mut()) }; LARGEST_SMALL / STEP + 1] };
    static KEEPS: Cell<bool> = const { Cell::new(cfg!(target_arch = "wasm32")) };
}

/// Lets this thread keep blocks. They are lost when it ends, so it is one that lasts as long as the process.
pub fn keep_freed_blocks() {
    KEEPS.set(true);
}

/// The system allocator with a meter, which the memory budget reads.
///
/// The command and the npm package install it. A Rust program that wants `unknown` in place of
/// unbounded growth installs it too; without it only the time limit applies.
///
/// ```
/// #[global_allocator]
/// static ALLOCATOR: heapfold::Metered = heapfold::Metered;
/// # fn main() {}
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Metered;

/// The layout of the block that serves a request, if that is small.
#[inline(always)]
fn small(layout: Layout) -> Option<Layout> {
    // SAFETY: `STEP` is a power of two, and the size is far from overflowing.
    (layout.size() <= LARGEST_SMALL && layout.align() <= STEP)
        .then(|| unsafe { Layout::from_size_align_unchecked((layout.size() + STEP - 1) & !(STEP - 1), STEP) })
}

#[inline(always)]
fn list(block: Layout) -> *mut *mut Kept {
    LISTS.with(|lists| lists[block.size() / STEP].as_ptr())
}

#[inline(always)]
fn meter(taken: usize, freed: usize) {
    HELD.set(HELD.get().wrapping_add_unsigned(taken).wrapping_sub_unsigned(freed));
}

#[inline(always)]
unsafe fn take(layout: Layout) -> *mut u8 {
    // SAFETY: the list is this thread's, and each block in it has this layout and holds a `Kept`.
    unsafe {
        let Some(block) = small(layout) else { return System.alloc(layout) };
        let first = *list(block);
        if first.is_null() {
            return System.alloc(block);
        }
        *list(block) = (*first).next;
        first.cast()
    }
}

#[inline(always)]
unsafe fn give_back(pointer: *mut u8, layout: Layout) {
    // SAFETY: as in `take`. No request is empty, so a small block has the size and the alignment of a `Kept`.
    unsafe {
        let Some(block) = small(layout) else { return System.dealloc(pointer, layout) };
        let next = *list(block);
        let bytes = block.size() + next.as_ref().map_or(0, |next| next.bytes);
        if bytes > LIST_BYTES || !KEEPS.get() {
            return System.dealloc(pointer, block);
        }
        pointer.cast::<Kept>().write(Kept { next, bytes });
        *list(block) = pointer.cast();
    }
}

// SAFETY: every block is `System`'s, with the layout that `small` gives or else the caller's. Nothing here allocates.
unsafe impl GlobalAlloc for Metered {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        meter(layout.size(), 0);
        charge(1 + layout.size() as u64 / 64);
        unsafe { take(layout) }
    }

    #[inline(never)]
    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        meter(0, layout.size());
        unsafe { give_back(pointer, layout) }
    }

    #[inline(never)]
    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        meter(size, layout.size());
        charge(1 + size as u64 / 64);
        // SAFETY: the caller promises that the new size makes a layout. The blocks are distinct, and both are that long.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            if small(layout).is_none() && small(wanted).is_none() {
                return System.realloc(pointer, layout, size);
            }
            let moved = take(wanted);
            if !moved.is_null() {
                ptr::copy_nonoverlapping(pointer, moved, size.min(layout.size()));
                give_back(pointer, layout);
            }
            moved
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::{WORK, WORK_PER_READING};

    #[test]
    fn an_allocation_is_work_by_its_size() {
        let (before, layout) = (WORK.get(), Layout::new::<[u8; 1 << 20]>());
        // SAFETY: the layout is not empty, and the block is freed with the layout that it was given.
        unsafe { Metered.dealloc(Metered.alloc(layout), layout) };
        assert!(WORK.get() - before > WORK_PER_READING);
    }

    #[test]
    fn blocks_are_aligned_and_keep_their_contents_whether_or_not_they_were_kept() {
        let (mut random, held) = (fastrand::Rng::with_seed(1), HELD.get());
        let mut live: Vec<(*mut u8, Layout, u8)> = Vec::new();
        for round in 0..20_000 {
            if round == 2_000 {
                keep_freed_blocks();
            }
            let largest = random.choice([3 * STEP, 2 * LARGEST_SMALL]).unwrap();
            let (size, mark) = (random.usize(1..=largest), random.u8(..));
            // SAFETY: no layout is empty, and each block is used within its layout until it is given back.
            unsafe {
                let intact = |block, size, mark| std::slice::from_raw_parts(block, size) == vec![mark; size];
                let (block, align) = if live.len() < 200 {
                    let align = 1 << random.u8(..7);
                    (Metered.alloc(Layout::from_size_align(size, align).unwrap()), align)
                } else {
                    let (block, layout, mark) = live.swap_remove(random.usize(..live.len()));
                    assert!(intact(block, layout.size(), mark));
                    if random.bool() {
                        Metered.dealloc(block, layout);
                        continue;
                    }
                    let moved = Metered.realloc(block, layout, size);
                    assert!(intact(moved, size.min(layout.size()), mark));
                    (moved, layout.align())
                };
                assert_eq!(block.addr() % align, 0);
                block.write_bytes(mark, size);
                live.push((block, Layout::from_size_align(size, align).unwrap(), mark));
            }
        }
        let bytes: usize = live.iter().map(|(_, layout, _)| layout.size()).sum();
        assert_eq!(HELD.get() - held, bytes as isize);
    }
}
