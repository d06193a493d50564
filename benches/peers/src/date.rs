//! Dates such as `2026-12-20`, read with the regex crate's captures and `str::parse`.

use regex::{CaptureLocations, Regex};

/// A year, a month and a day.
pub type Date = (u16, u8, u8);

/// The compiled expression, with room for its groups.
pub struct DateRegex {
    regex: Regex,
    locations: CaptureLocations,
}

impl Default for DateRegex {
    fn default() -> Self {
        let regex = Regex::new("^([0-9]{4})-([0-9]{2})-([0-9]{2})$").expect("a valid expression");
        let locations = regex.capture_locations();
        Self { regex, locations }
    }
}

impl DateRegex {
    /// Reads a date as the regex crate's guide does.
    pub fn captures(&self, subject: &str) -> Option<Date> {
        let (_, [year, month, day]) = self.regex.captures(subject)?.extract();
        Some((year.parse().ok()?, month.parse().ok()?, day.parse().ok()?))
    }

    /// Reads a date through the lower-level call, which allocates nothing.
    pub fn captures_read(&mut self, subject: &str) -> Option<Date> {
        self.regex.captures_read(&mut self.locations, subject)?;
        let group = |n| self.locations.get(n).map(|(start, end)| &subject[start..end]);
        Some((group(1)?.parse().ok()?, group(2)?.parse().ok()?, group(3)?.parse().ok()?))
    }
}
