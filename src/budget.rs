//! The time limit and the memory budget of one decision.
//!
//! Every loop whose length the input controls calls [`Budget::tick`] and passes the [`Stop`] up.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::fmt;
use std::time::Duration;

/// How many bytes one decision may hold. A growing vector doubles, so the peak can be twice this.
pub const MEMORY_BUDGET: usize = 256 << 20;

/// The clock is read once in this many ticks.
const TICKS_PER_READING: u32 = 64;

/// Why a run ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Time,
    Memory,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::Time => write!(f, "the time limit ran out"),
            Stop::Memory => write!(f, "the memory budget of {} MiB ran out", MEMORY_BUDGET >> 20),
        }
    }
}

/// A deadline and a ceiling on the memory of the thread that made it.
#[derive(Clone, Debug)]
pub struct Budget {
    deadline: f64,
    ceiling: isize,
    countdown: Cell<u32>,
}

impl Budget {
    /// A budget that starts now.
    pub fn new(time: Duration) -> Self {
        Budget {
            deadline: now() + time.as_secs_f64(),
            ceiling: HELD.get().saturating_add_unsigned(MEMORY_BUDGET),
            countdown: Cell::new(0),
        }
    }

    /// A budget for one attempt among several: it ends after `share` of the time that is left.
    pub fn share(&self, share: f64) -> Self {
        let now = now();
        Budget {
            deadline: now + (self.deadline - now) * share,
            ceiling: self.ceiling,
            countdown: Cell::new(0),
        }
    }

    /// Accounts for one small step of work, cheaply enough for an inner loop.
    #[inline]
    pub fn tick(&self) -> Result<(), Stop> {
        match self.countdown.get().checked_sub(1) {
            Some(left) => {
                self.countdown.set(left);
                Ok(())
            }
            None => self.check(),
        }
    }

    /// Reads the clock and the meter now. Once this fails, every later tick fails too.
    pub fn check(&self) -> Result<(), Stop> {
        self.countdown.set(0);
        if HELD.get() > self.ceiling {
            return Err(Stop::Memory);
        }
        if now() >= self.deadline {
            return Err(Stop::Time);
        }
        self.countdown.set(TICKS_PER_READING);
        Ok(())
    }
}

/// Seconds on a monotonic clock.
#[cfg(not(target_arch = "wasm32"))]
pub fn now() -> f64 {
    static START: std::sync::LazyLock<std::time::Instant> = std::sync::LazyLock::new(std::time::Instant::now);
    START.elapsed().as_secs_f64()
}

/// Seconds on a monotonic clock: `performance` is a global in windows, workers and Node alike.
#[cfg(target_arch = "wasm32")]
pub fn now() -> f64 {
    use wasm_bindgen::JsCast;
    use web_sys::js_sys::{Reflect, global};
    thread_local! {
        static CLOCK: web_sys::Performance =
            Reflect::get(&global(), &"performance".into()).expect("the host has a clock").unchecked_into();
    }
    CLOCK.with(web_sys::Performance::now) / 1000.0
}

thread_local! {
    /// Bytes that this thread has allocated, less those that it has freed.
    static HELD: Cell<isize> = const { Cell::new(0) };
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

#[inline]
fn meter(change: isize) {
    HELD.set(HELD.get().wrapping_add(change));
}

// SAFETY: every call goes to `System` with its arguments unchanged, and the meter never allocates.
unsafe impl GlobalAlloc for Metered {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        meter(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    #[inline]
    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        meter(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }

    #[inline]
    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        meter(size as isize - layout.size() as isize);
        unsafe { System.realloc(pointer, layout, size) }
    }
}
