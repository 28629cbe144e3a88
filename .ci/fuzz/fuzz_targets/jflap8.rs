#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| autolang_fuzz::read("jflap", bytes));
