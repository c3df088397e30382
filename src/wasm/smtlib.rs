//! The export that opens SL-COMP's files.

use std::time::Duration;

use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use crate::budget::Budget;
use crate::syntax::{Lines, smtlib};

/// For finding which integers are natural.
const TIME_LIMIT: Duration = Duration::from_secs(10);

/// The script as a text of our language.
#[wasm_bindgen]
pub fn from_smtlib(script: &str) -> Result<String, JsError> {
    smtlib::as_text(script, &Budget::new(TIME_LIMIT)).map_err(|diagnostic| {
        let at = Lines::new(script).locate(diagnostic.span.start);
        JsError::new(&format!("at line {}, column {}, {}.", at.line, at.column, diagnostic.message))
    })
}
