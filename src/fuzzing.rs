//! What `fuzz/` runs on each input. It exists only in a build for fuzzing.

use std::time::Duration;

use crate::syntax::{self, Lines, Printer, Style};
use crate::{Options, verify};

/// Reads the bytes as entailments and as programs. An error must point into the text, and what is read must print
/// and parse back.
pub fn fuzz(bytes: &[u8]) {
    let Ok(text) = syntax::decode(bytes) else { return };
    let mut lines = Lines::new(&text);
    for entry in syntax::entries(&text) {
        match syntax::parse(&text, entry.span) {
            Err(error) => {
                assert!(text.get(error.span.clone()).is_some() && !error.message.contains(char::is_control));
                lines.locate(error.span.start);
            }
            Ok(entailment) => {
                for style in [Style::Ascii, Style::Unicode, Style::Latex] {
                    let printed = Printer::new(&entailment.names, style).entailment(&entailment);
                    match syntax::parse_one(&printed) {
                        Ok(again) => {
                            assert_eq!(again.succedents.len(), entailment.succedents.len(), "{printed}")
                        }
                        Err(error) => assert!(error.message.contains("limit"), "{printed}: {error:?}"),
                    }
                }
            }
        }
    }
    verify(&text, &Options { timeout: Duration::ZERO, ..Options::default() });
}
