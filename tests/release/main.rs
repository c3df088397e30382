//! A program written against release 0.1.0 of the crate, which uses each of its public items. It is never edited:
//! whatever stops it compiling or passing breaks a user's program too.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Duration;

use heapfold::{
    Countermodel, Failure, FailureKind, Metered, Method, Options, Report, Run, Step, Verdict, Verification,
    check, verify,
};
use serde_json::json;

#[global_allocator]
static ALLOCATOR: Metered = Metered;

const CHECK: fn(&str, &Options) -> Vec<Report> = check;
const VERIFY: fn(&str, &Options) -> Vec<Verification> = verify;

#[test]
fn the_types_keep_their_traits() {
    fn plain<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
    fn data<T: serde::Serialize>() {}
    fn comparable<T: Eq>() {}
    fn small<T: Copy>() {}
    fn preset<T: Default>() {}
    macro_rules! each {
        ($bound:ident: $($name:ty),*) => { $($bound::<$name>();)* };
    }
    each!(plain: Countermodel, Failure, FailureKind, Metered, Method, Options, Report, Run, Step, Verdict, Verification);
    each!(data: Countermodel, Failure, FailureKind, Method, Report, Run, Step, Verdict, Verification);
    each!(comparable: Countermodel, FailureKind, Method, Run, Verdict);
    each!(small: FailureKind, Metered, Method);
    each!(preset: Metered, Method, Options);
    assert_eq!(Method::default(), Method::Auto);
}

#[test]
fn options_have_their_defaults_and_can_be_set() {
    let mut options = Options::default();
    let Options { method, frame, prune, timeout, .. } = options.clone();
    assert_eq!((method, frame, prune, timeout), (Method::Auto, true, true, Duration::from_secs(10)));
    (options.frame, options.prune, options.timeout) = (false, false, Duration::from_secs(600));
    for method in [Method::Translation, Method::Direct] {
        options.method = method;
        let report = CHECK("Array(x,x) |- x -> 0 | Ex y. 0 < y & x -> y", &options).remove(0);
        assert_eq!((report.verdict, report.method), (Verdict::Valid, Some(method)));
    }
}

#[test]
fn check_gives_each_kind_of_verdict() {
    let mut options = Options::default();
    options.method = Method::Translation;
    let text = "emp |- emp
x = 3 & x -> 7 |- emp
Array(1, 5) |- Ex y. Array(1, 1+y) * Array(2+y, 5)
x -> |- emp";
    let mut kinds = Vec::new();
    for Report { line, verdict, method, micros, .. } in CHECK(text, &options) {
        let _: (usize, Option<Method>, u64) = (line, method, micros);
        kinds.push(match verdict {
            Verdict::Valid => (line, "valid"),
            Verdict::Invalid { countermodel: Countermodel { store, heap, .. }, .. } => {
                assert_eq!(store, vec![(String::from("x"), String::from("3"))]);
                let [Run { from, to, value, .. }]: [Run; 1] = heap.try_into().unwrap();
                assert_eq!(
                    (from, to, value),
                    (String::from("3"), String::from("3"), vec![String::from("7")])
                );
                (line, "invalid")
            }
            Verdict::Unknown { reason, .. } => {
                assert_ne!(reason, String::new());
                (line, "unknown")
            }
            Verdict::Error { message, column, .. } => {
                assert_ne!(message, String::new());
                assert_eq!((column, method), (6_usize, None));
                (line, "error")
            }
            _ => (line, "other"),
        });
    }
    assert_eq!(kinds, [(1, "valid"), (2, "invalid"), (3, "unknown"), (4, "error")]);
}

#[test]
fn a_report_serialises_as_the_command_prints_it() {
    let reports =
        serde_json::to_value(check("emp |- emp\nx = 3 & x -> 7 |- emp", &Options::default())).unwrap();
    assert_eq!((&reports[0]["verdict"], &reports[0]["line"]), (&json!("valid"), &json!(1)));
    assert_eq!(reports[1]["countermodel"]["store"], json!({ "x": "3" }));
    assert_eq!(serde_json::to_value(Verdict::Valid).unwrap()["verdict"], "valid");
}

#[test]
fn verify_gives_each_kind_of_failure() {
    use FailureKind::*;
    let answers = VERIFY(include_str!("fixtures/0.1.0/triples.hoare"), &Options::default());
    let kinds: Vec<FailureKind> = answers.iter().filter_map(|one| Some(one.failure.as_ref()?.kind)).collect();
    assert_eq!(kinds, [Unallocated, Nil, Negative, Leak, Invariant, Assertion, Postcondition, Postcondition]);
    assert!(matches!(
        &answers[0],
        Verification { report: Report { verdict: Verdict::Valid, .. }, failure: None, .. }
    ));

    let Failure { line, column, message, obligation, after_loop, initial, run, .. } =
        answers[2].failure.clone().unwrap();
    let _: (String, Countermodel) = (message, initial);
    assert_eq!((line, column, after_loop), (11_usize, 32_usize, None::<usize>));
    assert!(matches!(check(&obligation, &Options::default())[0].verdict, Verdict::Invalid { .. }));
    let Step { line, code, effect, state, .. } = run[0].clone();
    let _: (String, Option<Countermodel>) = (effect, state);
    assert_eq!((line, code.starts_with("q = p")), (11_usize, true));
}
