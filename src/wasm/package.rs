//! The exports behind the npm package.

use std::time::Duration;

use js_sys::JsString;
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

#[wasm_bindgen]
extern "C" {
    type TextEncoder;
    #[wasm_bindgen(constructor)]
    fn new() -> TextEncoder;
    #[wasm_bindgen(method)]
    fn encode(this: &TextEncoder, text: &JsString) -> Vec<u8>;
}

/// A copy of a text of any size. The generated bindings copy ASCII one character at a time, at half the speed.
pub(super) fn copy(text: &JsString) -> Result<String, JsError> {
    const PIECE: u32 = 1 << 16;
    let (encoder, length) = (TextEncoder::new(), text.length());
    let (mut whole, mut start) = (String::with_capacity(length as usize), 0);
    while start < length {
        let splits_pair = (0xD800..0xDC00).contains(&(text.char_code_at(start + PIECE - 1) as u32));
        let end = length.min(start + PIECE - u32::from(splits_pair));
        whole.push_str(std::str::from_utf8(&encoder.encode(&text.slice(start, end)))?);
        start = end;
    }
    Ok(whole)
}

/// The reports of [`crate::check`]. A store is a `Map`, since `__proto__` is a name like any other.
#[wasm_bindgen]
pub fn check(text: &JsString, given: JsValue) -> Result<JsValue, JsError> {
    Ok(serde_wasm_bindgen::to_value(&crate::check(&copy(text)?, &options(given)?))?)
}

/// The text of a file.
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> Result<String, JsError> {
    syntax::decode(bytes).map_err(|why| JsError::new(&why))
}
