//! Reads the `pred` definitions of a file: first every head, then which parameters are sequences, then every body.
//! A mistake in one definition is kept with it, and is no concern of the others.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, LazyLock};

use super::diagnostic::{Diagnostic, Note, Span, quoted};
use super::expression::{self, Flow};
use super::library::{Definition, Library, Meaning};
use super::reader::{Reader, clean};
use super::signatures::{Callee, Signature, Signatures};
use super::text::split::passages;
use crate::heap::predicate::{Body, Predicate};

const BUILT_IN: &str = "
pred ls(x, y)      = x = y & emp | Ex z. x != y & x -> z * ls(z, y);
pred lseg(s, x, y) = s = [] & x = y & emp | Ex v, t, z. s = v :: t & x -> v, z * lseg(t, z, y);
pred list(s, x)    = lseg(s, x, nil);
pred lseg(x, y)    = Ex s. lseg(s, x, y);
pred list(x)       = Ex s. list(s, x);
pred tree(x)       = x = nil & emp | Ex l, r. x -> l, r * tree(l) * tree(r);";

/// The library of a text without definitions.
pub fn built_in() -> Arc<Library> {
    static LIBRARY: LazyLock<Arc<Library>> = LazyLock::new(|| {
        let spans: Vec<Span> = passages(BUILT_IN, 0).map(|passage| passage.span).collect();
        Arc::new(extended(Library::default(), BUILT_IN, &spans, true))
    });
    LIBRARY.clone()
}

/// The library of a text whose definitions stand at `spans`, and whose `struct`s have these fields.
pub fn library(text: &str, spans: &[Span], fields: HashMap<String, usize>) -> Arc<Library> {
    if spans.is_empty() && fields.is_empty() {
        return built_in();
    }
    let mut library = (*built_in()).clone();
    Arc::make_mut(&mut library.signatures).fields = fields;
    Arc::new(extended(library, text, spans, false))
}

/// A definition, up to its `=`.
struct Head {
    name: String,
    place: Span,
    /// The parameters, and where the body stands.
    rest: Result<(Vec<String>, Span), Diagnostic>,
}

impl Head {
    fn read(text: &str, span: &Span) -> Head {
        let clean = match clean(text, span.clone(), "definition") {
            Ok(clean) => clean,
            Err(mistake) => return Head { name: String::new(), place: span.clone(), rest: Err(mistake) },
        };
        let (name, rest) = expression::head(&clean.text);
        let rest = rest.and_then(|(parameters, body)| {
            let mut seen = HashSet::new();
            if let Some(second) = parameters.iter().find(|span| !seen.insert(&clean.text[(*span).clone()])) {
                return Err(Diagnostic::new(
                    second,
                    "two parameters have this name; give each its own, and compare them with `=`",
                ));
            }
            let names = parameters.into_iter().map(|span| clean.text[span].to_owned());
            Ok((names.collect(), clean.source(body - 1..body).end..span.end))
        });
        let rest = rest.map_err(|mistake| Diagnostic { span: clean.source(mistake.span), ..mistake });
        Head { name: clean.text[name.clone()].to_owned(), place: clean.source(name), rest }
    }
}

fn extended(mut library: Library, text: &str, spans: &[Span], is_built_in: bool) -> Library {
    let (first, mut signatures) = (library.definitions.len(), (*library.signatures).clone());
    let mut heads: Vec<Head> = spans.iter().map(|span| Head::read(text, span)).collect();
    let mut twins = Vec::new();
    for (head, span) in heads.iter_mut().zip(spans) {
        let parameters = head.rest.as_ref().ok().map(|(parameters, _)| vec![false; parameters.len()]);
        let twin = signatures.add(Signature { name: head.name.clone(), parameters, is_built_in });
        let twin = twin.and_then(|twin| twin.checked_sub(first)).filter(|_| head.rest.is_ok());
        // A file that was pasted together may say the same twice.
        let words = |span: &Span| text[span.clone()].split_whitespace();
        let differs = |twin: &usize| {
            twins.get(*twin).is_some_and(Option::is_some) || !words(&spans[*twin]).eq(words(span))
        };
        twins.push(twin.filter(differs));
    }
    infer_sorts(&mut signatures, text, &heads, first);
    library.signatures = Arc::new(signatures);
    for (at, (head, twin)) in heads.into_iter().zip(twins).enumerate() {
        let mut reader = Reader::new(&library.signatures);
        let meaning = match twin {
            Some(_) => Err(Diagnostic::new(
                &head.place,
                format!(
                    "{} is defined twice with this number of parameters; join the cases with `|`",
                    quoted(&head.name)
                ),
            )),
            None => meaning(&mut reader, text, head, first + at).map(Arc::new),
        };
        let mut callees = reader.vocabulary.callees.all;
        callees.extend(twin.map(|twin| Callee::Defined(first + twin)));
        library.definitions.push(Definition {
            span: (!is_built_in).then(|| spans[at].clone()),
            callees,
            meaning,
        });
    }
    library
}

/// A parameter is a sequence if its own body makes it one, given those of the predicates that the body calls.
fn infer_sorts(signatures: &mut Signatures, text: &str, heads: &[Head], first: usize) {
    let (known, mut flow) = (Arc::new(signatures.clone()), Flow::default());
    for (number, head) in (first..).zip(heads) {
        let Ok((parameters, body)) = &head.rest else { continue };
        let mut reader = Reader::new(&known);
        flow.begin_definition(number, parameters);
        parameters.iter().for_each(|name| reader.expect_number(name));
        reader.infer(text, body.clone(), &mut flow);
    }
    for (number, signature) in signatures.all.iter_mut().enumerate().skip(first) {
        for (place, is_sequence) in signature.parameters.iter_mut().flatten().enumerate() {
            *is_sequence = flow.is_sequence_parameter(number, place);
        }
    }
}

fn meaning(reader: &mut Reader, text: &str, head: Head, number: usize) -> Result<Meaning, Diagnostic> {
    let (names, body) = head.rest?;
    let parameters = reader.parameters(number, &names);
    let cases = reader.cases(text, body)?;
    let in_definition = |note: &Note| Note {
        message: format!("{} (This is in the definition of {}.)", note.message, quoted(&head.name)),
        span: note.span.clone(),
    };
    let notes = reader.notes.iter().map(in_definition).collect();
    let (names, width) = reader.finish();
    Ok(Meaning {
        predicate: Predicate { name: head.name, names, parameters, body: Body::Cases(cases) },
        width,
        notes,
    })
}
