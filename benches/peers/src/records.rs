//! Lines of unquoted `;`-separated fields, read with the csv crate.

use crate::digest;
use csv::{ByteRecord, ReaderBuilder};

/// Sums [`digest::record`] over the lines. One record is reused, and UTF-8 is not checked again.
pub fn csv(subject: &str) -> Option<u64> {
    let mut reader = ReaderBuilder::new()
        .delimiter(b';')
        .has_headers(false)
        .quoting(false)
        .flexible(true)
        .from_reader(subject.as_bytes());
    let mut record = ByteRecord::new();
    let mut total = 0;
    while reader.read_byte_record(&mut record).ok()? {
        total += digest::record(record.iter().map(<[u8]>::len));
    }
    Some(total)
}
