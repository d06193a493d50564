//! Compiles `re` source at run time and matches it, as text or as bytes.
#![no_main]

use repeg::Peg;
use repeg_fuzz::{engines_agree, methods_agree, split};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((source, subject)) = split(data) else { return };
    match std::str::from_utf8(subject).ok().zip(Peg::new(source).ok()) {
        Some((text, peg)) => {
            engines_agree(&peg, text);
            methods_agree(&peg, text);
        }
        None => Peg::bytes(source).iter().for_each(|peg| {
            engines_agree(peg, subject);
            methods_agree(peg, subject);
        }),
    }
});
