#![no_main]

// A literal is lexed in one way under an alphabet, and in another without.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for before in ["", "alphabet { a, b, 0, 1, id }\nlet k = 2\n"] {
        autolang_fuzz::check(&[before.as_bytes(), b"regex R = /", bytes, b"/"].concat());
    }
});
