#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| heapfold::fuzz_smtlib(bytes));
