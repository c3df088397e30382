//! The exports behind the npm package.

use std::time::Duration;

use serde::Deserialize;
use wasm_bindgen::prelude::{JsError, JsValue, wasm_bindgen};

use crate::{Method, Options, syntax};

/// As `pkg/index.js` passes them: checked, and with the defaults filled in.
#[derive(Deserialize)]
struct Given {
    method: String,
    frame: bool,
    prune: bool,
    timeout: f64,
}

pub(super) fn options(given: JsValue) -> Result<Options, JsError> {
    let Given { method, frame, prune, timeout } = serde_wasm_bindgen::from_value(given)?;
    let method = match method.as_str() {
        "translation" => Method::Translation,
        "direct" => Method::Direct,
        _ => Method::Auto,
    };
    Ok(Options {
        method,
        frame,
        prune,
        timeout: Duration::try_from_secs_f64(timeout).unwrap_or(Duration::MAX),
    })
}

/// The reports of [`crate::check`]. A store is a `Map`, since `__proto__` is a name like any other.
#[wasm_bindgen]
pub fn check(text: &str, given: JsValue) -> Result<JsValue, JsError> {
    Ok(serde_wasm_bindgen::to_value(&crate::check(text, &options(given)?))?)
}

/// The text of a file.
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> Result<String, JsError> {
    syntax::decode(bytes).map_err(|why| JsError::new(&why))
}
