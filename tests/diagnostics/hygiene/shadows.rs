#![allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]

macro_rules! structs {
    ($($name:ident)*) => { $(struct $name;)* };
}

structs!(Result Ok Err Option Some None Vec String Box Cow Error Value Values Pattern State Mode);
structs!(Clone Copy Debug Default Sized Send Sync Fn Into From Iterator M FAIL PROGRAM);
structs!(bool str u8 u32 usize s st p cx host end start);

mod alloc {}
mod core {}
mod repeg {}
mod std {}

macro_rules! macros {
    ($($name:ident)*) => { $(macro_rules! $name { (never) => {}; })* };
}

macros!(matches vec format panic unreachable stringify include_bytes compile_error assert);
