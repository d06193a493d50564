//! A workload's results beside its targets, written as Markdown.

use crate::race::REPEG;
use std::fmt;

/// The least ratio of repeg's speed to a peer's that the project aims for.
#[derive(Clone, Copy)]
pub enum Target {
    /// In each row.
    Each(&'static str, f64),
    /// As the geometric mean of the rows.
    Mean(&'static str, f64),
}

/// The results of one race.
pub struct Row {
    /// The input or the search.
    pub label: String,
    /// Each contestant's name and MB/s.
    pub speeds: Vec<(&'static str, f64)>,
}

impl Row {
    fn speed(&self, contestant: &str) -> Option<f64> {
        self.speeds.iter().find(|(name, _)| *name == contestant).map(|&(_, speed)| speed)
    }

    fn ratio(&self, peer: &str) -> Option<f64> {
        Some(self.speed(REPEG)? / self.speed(peer)?)
    }
}

/// repeg's speed divided by a peer's.
pub struct Ratio<'t> {
    /// The label of the row.
    pub label: &'t str,
    /// The peer's name.
    pub peer: &'static str,
    /// Above 1, repeg is faster.
    pub value: f64,
    /// The least value aimed for.
    pub target: Option<f64>,
}

impl Ratio<'_> {
    /// Whether there is a target, and the value is below it.
    pub fn missed(&self) -> bool {
        self.target.is_some_and(|target| self.value < target)
    }
}

impl fmt::Display for Ratio<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Rounded down, so that a miss never reads as its target.
        let (places, scale) = if self.value < 0.1 { (3, 1000.0) } else { (2, 100.0) };
        let value = (self.value * scale).floor() / scale;
        match self.target {
            None => write!(f, "{value:.places$}×"),
            Some(target) if self.missed() => write!(f, "**{value:.places$}× (misses {target}×)**"),
            Some(target) => write!(f, "{value:.places$}× (target {target}×)"),
        }
    }
}

/// The races of one workload.
pub struct Table {
    /// The workload's heading.
    pub title: &'static str,
    /// The workload's targets.
    pub targets: &'static [Target],
    /// The races that were run.
    pub rows: Vec<Row>,
}

impl Table {
    /// Every contestant's name, once, with repeg first.
    fn contestants(&self) -> Vec<&'static str> {
        let mut names = Vec::new();
        for (name, _) in self.rows.iter().flat_map(|row| &row.speeds) {
            if !names.contains(name) {
                names.push(*name);
            }
        }
        names.sort_by_key(|&name| name != REPEG);
        names
    }

    fn peers(&self) -> Vec<&'static str> {
        self.contestants().into_iter().filter(|&name| name != REPEG).collect()
    }

    fn target(&self, peer: &str, of_mean: bool) -> Option<f64> {
        self.targets.iter().find_map(|target| match (*target, of_mean) {
            (Target::Each(name, ratio), false) | (Target::Mean(name, ratio), true) => {
                (name == peer).then_some(ratio)
            }
            _ => None,
        })
    }

    /// The ratios row by row, and then their geometric means if a target is set on one.
    pub fn ratios(&self) -> Vec<Ratio<'_>> {
        let peers = self.peers();
        let mut ratios = Vec::new();
        for row in &self.rows {
            ratios.extend(peers.iter().filter_map(|&peer| {
                let target = self.target(peer, false);
                Some(Ratio { label: &row.label, peer, value: row.ratio(peer)?, target })
            }));
        }
        if self.rows.len() > 1 && self.targets.iter().any(|t| matches!(t, Target::Mean(..))) {
            ratios.extend(peers.iter().filter_map(|&peer| {
                let logs = self.rows.iter().map(|row| row.ratio(peer).map(f64::ln));
                let value = (logs.sum::<Option<f64>>()? / self.rows.len() as f64).exp();
                Some(Ratio {
                    label: "geometric mean",
                    peer,
                    value,
                    target: self.target(peer, true),
                })
            }));
        }
        ratios
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "### {}", self.title)?;
        let contestants = self.contestants();
        write_head(f, "MB/s", &contestants)?;
        for row in &self.rows {
            let speeds = contestants.iter().map(|name| row.speed(name).map(|s| format!("{s:.0}")));
            write_line(f, &row.label, speeds)?;
        }

        let (peers, ratios) = (self.peers(), self.ratios());
        if !ratios.is_empty() {
            write_head(f, "repeg ÷ peer", &peers)?;
        }
        for row in ratios.chunk_by(|a, b| a.label == b.label) {
            let cells = peers.iter().map(|&peer| row.iter().find(|ratio| ratio.peer == peer));
            write_line(f, row[0].label, cells)?;
        }
        Ok(())
    }
}

fn write_head(f: &mut fmt::Formatter<'_>, corner: &str, names: &[&str]) -> fmt::Result {
    writeln!(f)?;
    write_line(f, corner, names.iter().map(Some))?;
    writeln!(f, "|---|{}", "--:|".repeat(names.len()))
}

fn write_line(
    f: &mut fmt::Formatter<'_>,
    label: &str,
    cells: impl Iterator<Item = Option<impl fmt::Display>>,
) -> fmt::Result {
    write!(f, "| {} |", label.replace('|', "\\|"))?;
    for cell in cells {
        match cell {
            Some(cell) => write!(f, " {cell} |")?,
            None => write!(f, " |")?,
        }
    }
    writeln!(f)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ratios_stand_beside_their_targets_and_misses_are_marked() {
        let row = |label: &str, speed| Row {
            label: label.into(),
            speeds: vec![("peer", 100.0), (REPEG, speed)],
        };
        let table = Table {
            title: "Title",
            targets: &[Target::Each("peer", 0.5), Target::Mean("peer", 1.0)],
            rows: vec![row("a|b", 49.9), row("c", 800.0)],
        };
        let expected = "### Title

| MB/s | repeg | peer |
|---|--:|--:|
| a\\|b | 50 | 100 |
| c | 800 | 100 |

| repeg ÷ peer | peer |
|---|--:|
| a\\|b | **0.49× (misses 0.5×)** |
| c | 8.00× (target 0.5×) |
| geometric mean | 1.99× (target 1×) |
";
        assert_eq!(table.to_string(), expected);
    }
}
