//! The time and the memory of one call, in a process of its own, so that it inherits no heap.

use crate::Result;
use cpu_time::ThreadTime;
use std::process::Command;
use std::{env, fs};

/// Names the measurement that a child is to make.
const WANTED: &str = "REPEG_MEASURE";

/// What a call took.
#[derive(Clone, Copy, Default)]
pub struct Footprint {
    /// CPU time.
    pub seconds: f64,
    /// The most resident memory at once, beyond what the process had before.
    pub kib: f64,
}

/// Whether this process is there to make one measurement, and so must print nothing else.
pub fn is_child() -> bool {
    env::var_os(WANTED).is_some()
}

fn status(field: &str) -> Result<f64> {
    let status = fs::read_to_string("/proc/self/status").map_err(|_| "this needs Linux's /proc")?;
    let value = status.lines().find_map(|line| line.strip_prefix(field)?.strip_suffix("kB"));
    Ok(value.ok_or("/proc/self/status lacks a field")?.trim().parse()?)
}

/// Runs this program again, and there `run` on the `subject`. `name` tells the call from the
/// program's others, and `run` says whether its result is right.
pub fn measure(
    name: &str,
    subject: impl FnOnce() -> String,
    run: impl FnOnce(&str) -> bool,
) -> Result<Footprint> {
    match env::var(WANTED) {
        Ok(wanted) if wanted != name => Ok(Footprint::default()),
        Ok(_) => {
            let subject = subject();
            fs::write("/proc/self/clear_refs", "5")?;
            let (before, start) = (status("VmRSS:")?, ThreadTime::now());
            run(std::hint::black_box(&subject)).then_some(()).ok_or("the result is wrong")?;
            let seconds = start.elapsed().as_secs_f64();
            println!("{seconds} {}", (status("VmHWM:")? - before).max(0.0));
            std::process::exit(0)
        }
        Err(_) => {
            let mut command = Command::new(env::current_exe()?);
            let child = command.args(env::args_os().skip(1)).env(WANTED, name).output()?;
            let failure = || format!("{name}: {}", String::from_utf8_lossy(&child.stderr));
            let (seconds, kib) =
                str::from_utf8(&child.stdout)?.trim().split_once(' ').ok_or_else(failure)?;
            Ok(Footprint { seconds: seconds.parse()?, kib: kib.parse()? })
        }
    }
}
