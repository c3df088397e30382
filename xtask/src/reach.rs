//! What some exports of a module can reach, by the relocations that the linker has left in it.
//!
//! Calls alone do not tell: any constant might be the address of data, or of a function in the table.

use std::collections::{BTreeSet, HashSet};
use std::error::Error;
use std::ops::Range;

use wasmparser::{
    ConstExpr, DataKind, ElementItems, ElementKind, ExternalKind, KnownCustom, Linking, Operator, Parser,
    Payload, RelocationType, SymbolInfo, TypeRef,
};

pub struct Reach {
    /// The addresses of the data that can be read.
    pub data: Vec<Range<usize>>,
    /// The places of the table whose functions cannot be called.
    pub idle_slots: HashSet<usize>,
}

/// All places are offsets in the file.
#[derive(Default)]
struct Linked<'a> {
    /// The code of each function; an imported one has none.
    bodies: Vec<Range<usize>>,
    /// Each segment's address, and its place.
    segments: Vec<(usize, usize)>,
    symbols: Vec<SymbolInfo<'a>>,
    /// The place of each reference, and its symbol.
    references: BTreeSet<(usize, usize)>,
    /// Each place of the table, and its function.
    slots: Vec<(usize, usize)>,
    exports: Vec<(&'a str, usize)>,
}

fn constant(expression: &ConstExpr) -> Result<usize, Box<dyn Error>> {
    match expression.get_operators_reader().read()? {
        Operator::I32Const { value } => Ok(value.try_into()?),
        _ => Err("a segment has no fixed place".into()),
    }
}

fn read(bytes: &[u8]) -> Result<Linked<'_>, Box<dyn Error>> {
    let (mut linked, mut sections) = (Linked::default(), Vec::new());
    for payload in Parser::new(0).parse_all(bytes) {
        let payload = payload?;
        sections.extend(payload.as_section().map(|(_, range)| range.start));
        match payload {
            Payload::ImportSection(imports) => {
                for import in imports.into_imports() {
                    linked.bodies.extend(matches!(import?.ty, TypeRef::Func(_)).then_some(0..0));
                }
            }
            Payload::CodeSectionEntry(body) => linked.bodies.push(body.range()),
            Payload::ExportSection(exports) => {
                for export in exports {
                    let export = export?;
                    if export.kind == ExternalKind::Func {
                        linked.exports.push((export.name, export.index as usize));
                    }
                }
            }
            Payload::ElementSection(elements) => {
                for element in elements {
                    let element = element?;
                    if let (ElementKind::Active { offset_expr, .. }, ElementItems::Functions(functions)) =
                        (element.kind, element.items)
                    {
                        for (slot, function) in (constant(&offset_expr)?..).zip(functions) {
                            linked.slots.push((slot, function? as usize));
                        }
                    }
                }
            }
            Payload::DataSection(segments) => {
                for segment in segments {
                    let segment = segment?;
                    let DataKind::Active { offset_expr, .. } = segment.kind else {
                        return Err("passive data".into());
                    };
                    linked.segments.push((constant(&offset_expr)?, segment.range.end - segment.data.len()));
                }
            }
            Payload::CustomSection(section) => match section.as_known() {
                KnownCustom::Linking(parts) => {
                    for part in parts {
                        if let Linking::SymbolTable(symbols) = part? {
                            linked.symbols = symbols.into_iter().collect::<Result<_, _>>()?;
                        }
                    }
                }
                KnownCustom::Reloc(relocations) if ["reloc.CODE", "reloc.DATA"].contains(&section.name()) => {
                    let start = sections[relocations.section_index() as usize];
                    for entry in relocations.entries() {
                        let entry = entry?;
                        if entry.ty != RelocationType::TypeIndexLeb {
                            linked.references.insert((start + entry.offset as usize, entry.index as usize));
                        }
                    }
                }
                _ => {}
            },
            _ => {}
        }
    }
    if linked.references.is_empty() {
        Err("the module was linked without --emit-relocs".into())
    } else {
        Ok(linked)
    }
}

pub fn reach(bytes: &[u8], is_root: impl Fn(&str) -> bool) -> Result<Reach, Box<dyn Error>> {
    let linked = read(bytes)?;
    let mut functions: HashSet<usize> =
        linked.exports.iter().filter(|(name, _)| is_root(name)).map(|(_, function)| *function).collect();
    let mut pending: Vec<_> = functions.iter().map(|function| linked.bodies[*function].clone()).collect();
    let (mut seen, mut data) = (HashSet::new(), Vec::new());
    while let Some(part) = pending.pop() {
        for (_, symbol) in linked.references.range((part.start, 0)..(part.end, 0)) {
            match linked.symbols[*symbol] {
                _ if !seen.insert(*symbol) => {}
                SymbolInfo::Func { index, .. } => {
                    functions.insert(index as usize);
                    pending.push(linked.bodies[index as usize].clone());
                }
                // Data that starts as zeros has no segment.
                SymbolInfo::Data { symbol: Some(defined), .. } => {
                    let Some((address, place)) = linked.segments.get(defined.index as usize) else {
                        continue;
                    };
                    let (from, to) = (defined.offset as usize, (defined.offset + defined.size) as usize);
                    data.push(address + from..address + to);
                    pending.push(place + from..place + to);
                }
                _ => {}
            }
        }
    }
    let idle = linked.slots.iter().filter(|(_, function)| !functions.contains(function));
    Ok(Reach { data, idle_slots: idle.map(|(slot, _)| *slot).collect() })
}
