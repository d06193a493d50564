//! Ends the tests if an engine hangs. Only the plain machine can be given a budget of steps, so
//! for the others a clock is the last resort.

use repeg_properties::answer::Method;
use std::io::Write;
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// Thousands of times what any question takes, so that a busy machine does not fail a test.
const PATIENCE: Duration = Duration::from_secs(120);

/// How many questions have been asked, and the last: its seed, its method and its subject.
type Last = (u64, Option<(u64, Method, Vec<u8>)>);

pub struct Watchdog(Arc<Mutex<Last>>);

impl Default for Watchdog {
    fn default() -> Watchdog {
        let last = Arc::<Mutex<Last>>::default();
        let (watched, mut seen) = (Arc::downgrade(&last), 0);
        std::thread::spawn(move || {
            loop {
                std::thread::sleep(PATIENCE);
                let Some(last) = watched.upgrade() else { return };
                let (count, question) = last.lock().unwrap().clone();
                if let (true, Some((seed, method, subject))) = (count == seen, question) {
                    // The test harness would keep what `eprintln!` writes.
                    let subject = subject.escape_ascii();
                    _ = writeln!(
                        std::io::stderr(),
                        "seed {seed} hangs: {method:?} of \"{subject}\""
                    );
                    std::process::exit(101);
                }
                seen = count;
            }
        });
        Watchdog(last)
    }
}

impl Watchdog {
    /// Notes that a question is about to be asked.
    pub fn watch(&self, seed: u64, method: Method, subject: &[u8]) {
        let mut last = self.0.lock().unwrap();
        *last = (last.0 + 1, Some((seed, method, subject.into())));
    }
}
