//! Reads, compiles and matches a regular expression in SRE.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| repeg_fuzz::regex(repeg::Syntax::Sre, data));
