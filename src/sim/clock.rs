//! The time of day.

use std::fmt;
use std::str::FromStr;

/// Seconds since the first midnight. It runs on past 24:00, so that later always sorts later.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Clock(pub f64);

/// Over forty days of running.
const LAST_HOUR: u32 = 999;

impl Clock {
    pub const DAY: f64 = 86_400.0;
    pub const LAST: Self = Self(((LAST_HOUR + 1) * 3600 - 1) as f64);

    pub const fn at(hours: u32, minutes: u32) -> Self {
        Self((hours * 3600 + minutes * 60) as f64)
    }

    /// As it is typed in the window, where `8.07` is a time too.
    pub fn typed(text: &str) -> Option<Self> {
        text.replace('.', ":").parse().ok()
    }

    pub fn after(self, seconds: f64) -> Self {
        Self(self.0 + seconds)
    }

    pub fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    /// `HH:MM`, with the seconds only if there are any, as it is typed.
    pub fn written(self) -> String {
        let full = self.to_string();
        full.strip_suffix(":00").unwrap_or(&full).to_owned()
    }

    /// With all the decimals of its seconds, so that it is read back as the very same number.
    pub fn exact(self) -> String {
        self.0.to_string().split_once('.').map_or(self.written(), |(_, decimals)| format!("{self}.{decimals}"))
    }

    pub fn from_exact(text: &str) -> Option<Self> {
        let (time, decimals) =
            text.split_once('.').filter(|(time, _)| time.matches(':').count() == 2).unwrap_or((text, "0"));
        let whole = time.parse::<Self>().ok().filter(|_| decimals.bytes().all(|byte| byte.is_ascii_digit()))?;
        format!("{}.{decimals}", whole.0).parse().ok().map(Self)
    }

    /// `HH:MM` on a 24-hour dial, as it is spoken in a telefonema.
    pub fn spoken(self) -> String {
        let minutes = self.0 as u64 / 60;
        format!("{:02}:{:02}", minutes / 60 % 24, minutes % 60)
    }
}

impl fmt::Display for Clock {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let seconds = self.0 as u64;
        if seconds >= 100 * 3600 {
            write!(formatter, "{}", seconds / 360_000)?;
        }
        // Padding by `write!` would take a tenth of the time of printing a long day.
        let [h, m, s] = [seconds / 3600 % 100, seconds / 60 % 60, seconds % 60].map(|part| part as u8);
        let text =
            [b'0' + h / 10, b'0' + h % 10, b':', b'0' + m / 10, b'0' + m % 10, b':', b'0' + s / 10, b'0' + s % 10];
        formatter.write_str(str::from_utf8(&text).map_err(|_| fmt::Error)?)
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct NotATime;

impl FromStr for Clock {
    type Err = NotATime;

    fn from_str(text: &str) -> Result<Self, NotATime> {
        let parts: Vec<_> = text.trim().split(':').collect();
        let field = |text: &str, digits: std::ops::RangeInclusive<usize>, most: u32| {
            let well_formed = digits.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit());
            text.parse::<u32>().ok().filter(|&value| well_formed && value <= most).ok_or(NotATime)
        };
        let (hours, minutes, seconds) = match parts[..] {
            [hours, minutes] => (hours, minutes, "00"),
            [hours, minutes, seconds] => (hours, minutes, seconds),
            _ => return Err(NotATime),
        };
        let start = Self::at(field(hours, 1..=3, LAST_HOUR)?, field(minutes, 2..=2, 59)?);
        Ok(start.after(f64::from(field(seconds, 2..=2, 59)?)))
    }
}
