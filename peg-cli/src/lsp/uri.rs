//! Converts between `file:` URIs and paths.

use lsp_types::Uri;
use std::path::{Path, PathBuf};

/// The path that `uri` names, if it is a file of this machine.
pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    let host = uri.authority().map_or("", |authority| authority.as_str());
    if !uri.scheme()?.eq_lowercase("file") || !matches!(host, "" | "localhost") {
        return None;
    }
    let path = uri.path().as_estr().decode().into_string().ok()?;
    Some(if cfg!(windows) { path.trim_start_matches('/') } else { &path }.into())
}

/// The URI of the file at `path`.
pub fn from_path(path: &Path) -> Option<Uri> {
    let path = std::path::absolute(path).ok()?;
    let mut uri = String::from(if cfg!(windows) { "file:///" } else { "file://" });
    for &byte in path.as_os_str().as_encoded_bytes() {
        match byte {
            b'\\' if cfg!(windows) => uri.push('/'),
            _ if byte.is_ascii_alphanumeric() || b"/:-._~".contains(&byte) => uri.push(byte.into()),
            _ => uri += &format!("%{byte:02X}"),
        }
    }
    uri.parse().ok()
}

/// What tells the file at `path` from others, however it is reached. It need not be saved yet.
pub fn identity(path: &Path) -> PathBuf {
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.into())
}
