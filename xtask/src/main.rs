//! Generates the bindings of the WebAssembly module: `xtask MODULE FOLDER [--keep-names]`.
//!
//! This is the `wasm-bindgen` command without its test runner, which takes minutes to compile. It also cuts a
//! smaller module for the page's first view out of the whole one. The same bindings serve both.

use std::error::Error;
use std::path::Path;

use wasm_bindgen_cli_support::Bindgen;

/// The exports that the first view does without; `www/engine/engine.ts` sends their calls to the whole module.
const LATER: [&str; 5] = ["check", "verify", "course_", "latex_", "program_"];

fn cut_explorer(folder: &Path) -> Result<(), Box<dyn Error>> {
    let mut module = walrus::Module::from_file(folder.join("heapfold_bg.wasm"))?;
    let is_later = |name: &str| LATER.iter().any(|start| name.starts_with(start));
    let later: Vec<_> = module.exports.iter().filter(|it| is_later(&it.name)).map(|it| it.id()).collect();
    later.into_iter().for_each(|export| module.exports.delete(export));
    walrus::passes::gc::run(&mut module);
    Ok(module.emit_wasm_file(folder.join("explorer.wasm"))?)
}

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
    cut_explorer(Path::new(folder))
}
