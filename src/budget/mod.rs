//! The time limit and the memory budget of one decision.
//!
//! Every loop whose length the input controls calls [`Budget::tick`] and passes the [`Stop`] up. Reading the
//! clock costs more than a small step, so a tick reads it only when enough *work* has been done since the last
//! reading. Work is what ticks, allocations and operations on big numbers [`charge`] to their thread, each by
//! its size. So the tick after a heavy step always reads the clock, and a caller need not know which are heavy.

mod allocator;

use std::cell::Cell;
use std::fmt;
use std::time::Duration;

pub use allocator::{Metered, keep_freed_blocks};

/// How many bytes one decision may hold. A growing vector doubles, so the peak can be twice this.
pub const MEMORY_BUDGET: usize = 256 << 20;

/// The work of one tick. A unit is what it takes to copy some 64 bytes.
const TICK: u64 = 32;

/// The clock is read once in this much work.
const WORK_PER_READING: u64 = 64 * TICK;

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
    /// The thread's work at which the clock is read next.
    next_reading: Cell<u64>,
    /// The thread's work at which it ends, if the deadline has not come first.
    last_work: u64,
}

impl Budget {
    /// A budget that starts now.
    pub fn new(time: Duration) -> Self {
        Budget {
            deadline: now() + time.as_secs_f64(),
            ceiling: HELD.get().saturating_add_unsigned(MEMORY_BUDGET),
            next_reading: Cell::new(0),
            last_work: u64::MAX,
        }
    }

    /// Runs `job` with a deadline that falls after `allowed` work, and returns how much more it did.
    #[cfg(test)]
    pub fn overrun<T>(allowed: u64, job: impl FnOnce(&Budget) -> T) -> (T, u64) {
        let budget = Budget::new(Duration::MAX).for_work(allowed);
        (job(&budget), WORK.get().saturating_sub(budget.last_work))
    }

    /// A budget for one attempt among several: it ends after `share` of the time that is left.
    pub fn share(&self, share: f64) -> Self {
        let now = now();
        Budget { deadline: now + (self.deadline - now) * share, next_reading: Cell::new(0), ..*self }
    }

    /// A budget for one attempt among several, whose time is up after so much work. The same input stops at the same place.
    pub fn for_work(&self, work: u64) -> Self {
        let last_work = self.last_work.min(WORK.get().saturating_add(work));
        Budget { last_work, next_reading: Cell::new(0), ..*self }
    }

    /// Accounts for one small step of work, cheaply enough for an inner loop.
    #[inline]
    pub fn tick(&self) -> Result<(), Stop> {
        charge(TICK);
        if WORK.get() < self.next_reading.get() { Ok(()) } else { self.check() }
    }

    /// Reads the clock and the meter now. Once this fails, every later tick fails too.
    pub fn check(&self) -> Result<(), Stop> {
        self.next_reading.set(0);
        if HELD.get() > self.ceiling {
            return Err(Stop::Memory);
        }
        if WORK.get() >= self.last_work || now() >= self.deadline {
            return Err(Stop::Time);
        }
        self.next_reading.set(WORK.get() + WORK_PER_READING);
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
    /// The work that this thread has done.
    static WORK: Cell<u64> = const { Cell::new(0) };
}

/// Accounts for work that is done where no [`Stop`] can be passed up.
#[inline]
pub fn charge(work: u64) {
    WORK.set(WORK.get().wrapping_add(work));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tick_after_a_heavy_step_reads_the_clock() {
        let mut budget = Budget::new(Duration::MAX);
        assert_eq!(budget.tick(), Ok(()));
        budget.deadline = 0.0;
        assert_eq!(budget.tick(), Ok(()), "a light step does not");
        charge(WORK_PER_READING);
        assert_eq!([budget.tick(), budget.tick()], [Err(Stop::Time); 2]);
    }
}
