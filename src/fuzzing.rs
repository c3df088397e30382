//! What `fuzz/` runs on each input. It exists only in a build for fuzzing.

use std::time::Duration;

use crate::syntax::program::File;
use crate::syntax::{self, Lines, Printer, Reading, Style};
use crate::{Options, verify};

/// Reads the bytes as entailments and as programs. An error must point into the text, and what is read must print
/// and parse back.
pub fn fuzz(bytes: &[u8]) {
    let Ok(text) = syntax::decode(bytes) else { return };
    let mut lines = Lines::new(&text);
    for entry in syntax::entries(&text) {
        match entry.read_either(&text) {
            Err(error) => {
                assert!(text.get(error.span.clone()).is_some() && !error.message.contains(char::is_control));
                lines.locate(error.span.start);
            }
            Ok(Reading { sequent, .. }) => {
                for style in [Style::Ascii, Style::Unicode, Style::Latex] {
                    let definitions = Printer::definitions(&sequent.predicates, style);
                    let printed =
                        format!("{definitions}\n{}", Printer::of(&sequent, style).sequent(&sequent));
                    match syntax::entries(&printed).last().expect(&printed).read(&printed) {
                        Ok(again) => {
                            assert_eq!(again.sequent.variables.len(), sequent.variables.len(), "{printed}")
                        }
                        Err(error) => assert!(error.message.contains("limit"), "{printed}: {error:?}"),
                    }
                }
            }
        }
    }
    let file = File::new(&text);
    for entry in file.entries(&text) {
        match file.read(&text, entry.span.clone(), lines.locate(entry.span.start)) {
            Err(error) => {
                assert!(text.get(error.span).is_some() && !error.message.contains(char::is_control))
            }
            Ok(ready) => assert!(ready.program.code.iter().all(|it| text.get(it.span.clone()).is_some())),
        }
    }
    // A panic inside the verifier aborts the fuzzer too.
    verify(&text, &Options { timeout: Duration::from_millis(5), ..Options::default() });
}

/// Reads the bytes as a script of SMT-LIB. An error must point into the text, and what the page would open must read.
pub fn fuzz_smtlib(bytes: &[u8]) {
    let Ok(script) = syntax::decode(bytes) else { return };
    match syntax::smtlib::as_text(&script, &crate::budget::Budget::new(Duration::from_secs(1))) {
        Err(error) => assert!(script.get(error.span.clone()).is_some(), "{error:?}"),
        Ok(text) => {
            let mistake = syntax::entries(&text).find_map(|entry| entry.read(&text).err());
            assert!(
                mistake.as_ref().is_none_or(|error| error.message.contains("limit")),
                "{text}: {mistake:?}"
            );
        }
    }
}
