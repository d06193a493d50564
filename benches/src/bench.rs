//! Runs the races that the command line selects, and gathers their results into tables.

use crate::Result;
use crate::inputs::Input;
use crate::race::{Effort, Race};
use crate::table::{Row, Table, Target};

/// The state of one run.
pub struct Bench {
    /// In lower case.
    only: String,
    effort: Effort,
    tables: Vec<Table>,
}

impl Bench {
    /// A run of the races whose name, `title: label`, contains `only` in any case.
    pub fn new(only: &str, effort: Effort) -> Self {
        Self { only: only.to_lowercase(), effort, tables: Vec::new() }
    }

    /// Starts the table that the next races belong to.
    pub fn table(&mut self, title: &'static str, targets: &'static [Target]) {
        self.tables.push(Table { title, targets, rows: Vec::new() });
    }

    /// Runs a race that is labelled with its input's name. `enter` adds the contestants.
    pub fn race<'i>(&mut self, input: &'i Input, enter: impl FnOnce(&mut Race<'i>)) -> Result<()> {
        self.labelled_race(&input.name, input, enter)
    }

    /// Runs a race, for a table with several races on one input.
    pub fn labelled_race<'i>(
        &mut self,
        label: &str,
        input: &'i Input,
        enter: impl FnOnce(&mut Race<'i>),
    ) -> Result<()> {
        let table = self.tables.last_mut().expect("a table is started before its races");
        let name = format!("{}: {label}", table.title);
        if name.to_lowercase().contains(&self.only) {
            let mut race = Race::new(input);
            enter(&mut race);
            let speeds = race.run(self.effort).map_err(|error| format!("{name}: {error}"))?;
            table.rows.push(Row { label: label.to_owned(), speeds });
        }
        Ok(())
    }

    /// Takes the tables that have gained rows since the last call.
    pub fn take_tables(&mut self) -> impl Iterator<Item = Table> {
        self.tables.drain(..).filter(|table| !table.rows.is_empty())
    }
}
