//! Every engine gives the naive interpreter's answers, on random grammars and subjects.

mod accepted;
mod compare;
mod coverage;
mod generated;
mod growth;
mod machine;
mod regressions;
mod scans;
mod watchdog;
