//! Every engine gives the naive interpreter's answers, on random grammars and subjects.

mod compare;
mod generated;
mod machine;
mod regressions;
mod scans;
