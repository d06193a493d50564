//! Replaces a file all at once, so that no failure or interruption leaves it half written.

use crate::report::{self, Outcome, Reporter, Trouble};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// A new file beside the one that it is to replace. Dropping it leaves the old one as it was.
pub struct Replacement {
    pub file: NamedTempFile,
    target: PathBuf,
}

/// The trouble of failing to write `path`.
pub fn cannot_write(path: &Path, cause: &io::Error) -> Trouble {
    // An error of the temporary file names that file, which means nothing to the user.
    let cause = cause.to_string();
    let cause = cause.split(" at path ").next().unwrap_or_default();
    format!("cannot write {}: {cause}", path.display()).into()
}

impl Replacement {
    /// Starts to replace `path`, or the file that it links to, keeping its permissions.
    pub fn new(path: &Path) -> io::Result<Self> {
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let old = fs::metadata(&target).ok();
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::Error::other("it is read-only"));
        }
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        if old.is_none() {
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        }
        let file = builder.prefix(".repeg").tempfile_in(target.parent().unwrap_or(&target))?;
        if let Some(old) = old {
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                // Only some users may give a file away.
                let _ = fchown(&file, Some(old.uid()), Some(old.gid()));
            }
            file.as_file().set_permissions(old.permissions())?;
        }
        Ok(Replacement { file, target })
    }

    /// Puts the new file in place of the old, and warns if other names still lead to that.
    pub fn commit(self, reporter: Reporter) -> io::Result<()> {
        #[cfg(unix)]
        let names =
            self.target.metadata().map_or(1, |old| std::os::unix::fs::MetadataExt::nlink(&old));
        #[cfg(not(unix))]
        let names = 1;
        self.file.as_file().sync_all()?;
        self.file.persist(&self.target)?;
        if names > 1 {
            let name = self.target.display();
            reporter.say(&format!("warning: {name} had other hard links, which keep the old text"));
        }
        Ok(())
    }
}

/// Writes `text` to the file at `path`, or with none to standard output. A file that already holds
/// it is left alone, so that nothing is rebuilt.
pub fn write(path: Option<&Path>, text: &str, reporter: Reporter) -> Outcome<()> {
    let Some(path) = path.filter(|path| *path != Path::new("-")) else {
        return report::print(text);
    };
    let result = match fs::metadata(path) {
        // A device or a pipe must not be replaced by a file.
        Ok(old) if !old.is_file() => fs::write(path, text),
        Ok(_) if fs::read(path).is_ok_and(|old| old == text.as_bytes()) => Ok(()),
        _ => Replacement::new(path).and_then(|mut new| {
            new.file.write_all(text.as_bytes())?;
            new.commit(reporter)
        }),
    };
    result.map_err(|cause| cannot_write(path, &cause))
}
