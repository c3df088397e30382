//! Generates the bindings of the WebAssembly module: `xtask MODULE FOLDER [--keep-names]`.
//!
//! This is the `wasm-bindgen` command without its test runner, which takes minutes to compile. It also cuts a
//! smaller module for the page's first verdict out of the whole one. The same bindings serve both.

mod reach;

use std::error::Error;
use std::path::Path;

use walrus::ir::Value;
use walrus::{ConstExpr, DataKind, ElementItems, ElementKind, Module, RefType};
use wasm_bindgen_cli_support::Bindgen;

/// The exports that a first verdict needs; `www/engine/engine.ts` sends all other calls to the whole module.
const FIRST: [&str; 3] = ["decode", "explain_outline", "explain_ruling"];

fn is_first(export: &str) -> bool {
    FIRST.contains(&export) || export.starts_with("__") || ["memory", "start"].contains(&export)
}

fn place(offset: &ConstExpr) -> Result<usize, Box<dyn Error>> {
    let ConstExpr::Value(Value::I32(place)) = offset else {
        return Err("a segment has no fixed place".into());
    };
    Ok((*place).try_into()?)
}

/// Drops the later exports, and the code and data that only they need. `linked` is the module before its bindings.
fn cut_explorer(module: &mut Module, linked: &[u8]) -> Result<(), Box<dyn Error>> {
    let later: Vec<_> = module.exports.iter().filter(|it| !is_first(&it.name)).map(|it| it.id()).collect();
    later.into_iter().for_each(|export| module.exports.delete(export));
    // Before its bindings, an export's name ends in a hash.
    let needed = reach::reach(linked, |name| {
        is_first(name) || name.rsplit_once('_').is_some_and(|(stem, _)| is_first(stem))
    })?;
    for element in module.elements.iter_mut() {
        if let (ElementKind::Active { offset, .. }, ElementItems::Functions(functions)) =
            (&element.kind, &element.items)
        {
            let entries = (place(offset)?..).zip(functions).map(|(slot, function)| {
                match needed.idle_slots.contains(&slot) {
                    true => ConstExpr::RefNull(RefType::FUNCREF),
                    false => ConstExpr::RefFunc(*function),
                }
            });
            element.items = ElementItems::Expressions(RefType::FUNCREF, entries.collect());
        }
    }
    for id in module.data.iter().map(|segment| segment.id()).collect::<Vec<_>>() {
        let segment = module.data.get_mut(id);
        let DataKind::Active { offset, .. } = &segment.kind else { continue };
        let (start, mut kept) = (place(offset)?, vec![0; segment.value.len()]);
        for at in needed.data.iter().cloned().flatten().filter_map(|address| address.checked_sub(start)) {
            kept.get_mut(at).into_iter().for_each(|byte| *byte = segment.value[at]);
        }
        segment.value = kept;
    }
    walrus::passes::gc::run(module);
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (module, folder, keep_names) = match arguments.as_slice() {
        [module, folder] => (module, folder, false),
        [module, folder, flag] if flag == "--keep-names" => (module, folder, true),
        _ => return Err("usage: xtask MODULE FOLDER [--keep-names]".into()),
    };
    let mut output = Bindgen::new()
        .input_path(module)
        .web(true)?
        .typescript(true)
        .reset_state_function(true)
        .omit_default_module_path(false)
        .remove_name_section(!keep_names)
        .remove_producers_section(true)
        .generate_output()?;
    for section in ["linking", "reloc.CODE", "reloc.DATA"] {
        output.wasm_mut().customs.remove_raw(section);
    }
    output.emit(folder)?;
    let mut explorer = Module::from_file(Path::new(folder).join("heapfold_bg.wasm"))?;
    cut_explorer(&mut explorer, &std::fs::read(module)?)?;
    Ok(explorer.emit_wasm_file(Path::new(folder).join("explorer.wasm"))?)
}
