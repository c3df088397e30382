//! Generates the bindings of the WebAssembly module: `xtask MODULE FOLDER [--keep-names]`.
//!
//! This is the `wasm-bindgen` command without its test runner, which takes minutes to compile.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (module, folder, keep_names) = match arguments.as_slice() {
        [module, folder] => (module, folder, false),
        [module, folder, flag] if flag == "--keep-names" => (module, folder, true),
        _ => return Err("usage: xtask MODULE FOLDER [--keep-names]".into()),
    };
    Bindgen::new()
        .input_path(module)
        .web(true)?
        .typescript(true)
        .reset_state_function(true)
        .omit_default_module_path(false)
        .remove_name_section(!keep_names)
        .remove_producers_section(true)
        .generate(folder)?;
    Ok(())
}
