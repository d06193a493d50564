//! Runs one of the scripts in `oracles/` over many cases.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

/// How long an oracle may take over one pattern.
const PATIENCE: Duration = Duration::from_secs(5);

/// A pattern and its subjects.
pub struct Case {
    pub source: String,
    pub subjects: Vec<Vec<u8>>,
}

/// What an oracle made of a case.
pub enum Verdict {
    Refused,
    /// Two for each subject.
    Answers(Vec<String>),
    /// It crashed, or took too long.
    Silent,
}

impl Case {
    fn line(&self) -> String {
        let fields = [self.source.as_bytes()].into_iter().chain(self.subjects.iter().map(|s| &**s));
        let mut line = Vec::new();
        for field in fields {
            line.extend(b" x");
            field.iter().for_each(|byte| _ = write!(line, "{byte:02x}"));
        }
        String::from_utf8_lossy(&line).into_owned() + "\n"
    }

    /// Says how the answers with this index differ.
    pub fn account(&self, index: usize, answers: &[(&str, &str)]) -> String {
        let subject = self.subjects[index / 2].escape_ascii();
        format!("{:?} on \"{subject}\", answer {}: {answers:?}", self.source, index % 2 + 1)
    }
}

/// The verdict on each case. After a crash, a new process takes the cases that are left.
pub fn consult(command: &[&str], script: &str, cases: &[&Case]) -> io::Result<Vec<Verdict>> {
    let (mut verdicts, mut silences) = (Vec::new(), 0);
    while verdicts.len() < cases.len() {
        let mut child = Command::new(command[0])
            .args(&command[1..])
            .arg(format!("{}/oracles/{script}", env!("CARGO_MANIFEST_DIR")))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .map_err(|error| io::Error::other(format!("cannot run `{}`: {error}", command[0])))?;
        let (mut input, output) =
            child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        let text: String = cases[verdicts.len()..].iter().map(|case| case.line()).collect();
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || input.write_all(text.as_bytes()));
        std::thread::spawn(move || {
            BufReader::new(output)
                .lines()
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line))
        });
        while let Ok(line) = lines.recv_timeout(PATIENCE) {
            verdicts.push(match line.as_str() {
                "refused" => Verdict::Refused,
                _ => Verdict::Answers(line.split('\t').map(String::from).collect()),
            });
        }
        child.kill()?;
        child.wait()?;
        if verdicts.len() < cases.len() {
            eprintln!("{script} gives no answer for {:?}", cases[verdicts.len()].source);
            verdicts.push(Verdict::Silent);
            silences += 1;
        }
        if silences > 2 + cases.len() / 100 || silences == cases.len() {
            return Err(io::Error::other(format!("{script} fails on too many patterns")));
        }
    }
    Ok(verdicts)
}
