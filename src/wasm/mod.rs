//! The boundary with JavaScript: free functions from plain data to plain data.
//!
//! The worker that runs a call may be replaced at any moment, so no call relies on an earlier one.
//! Only what `pkg/index.js` passes on is public; every other export belongs to the page.

mod assertions;
mod course;
mod explain;
mod package;
mod programs;
mod proofs;
mod reasons;
mod smtlib;

use wasm_bindgen::prelude::wasm_bindgen;

#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: crate::Metered = crate::Metered;

/// A panic traps the module, and a trap has no message: this hook prints it first.
#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}
