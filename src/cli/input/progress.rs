//! How much of the input has been read, and how long the rest will take.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::source::{Bytes, Source};
use crate::limits;

/// The seconds for which the speed is watched before anything is said.
const WATCHED_SECONDS: f64 = 2.0;

/// Counts the bytes of the sources. Clones share the count.
#[derive(Clone)]
pub(super) struct Progress {
    read: Arc<AtomicU64>,
    /// Unknown if some source is no regular file.
    total: Option<u64>,
}

/// A source that adds the bytes that it gives to a count.
struct Counted {
    bytes: Bytes,
    count: Arc<AtomicU64>,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.bytes.read(buffer)?;
        self.count.fetch_add(length as u64, Ordering::Relaxed);
        Ok(length)
    }
}

impl Progress {
    pub(super) fn new<'a>(sources: impl IntoIterator<Item = &'a Source>) -> Self {
        Self {
            read: Arc::default(),
            total: sources.into_iter().map(Source::size).sum(),
        }
    }

    /// The same bytes, counted as they are read.
    pub(super) fn counting(&self, bytes: Bytes) -> Bytes {
        let count = self.read.clone();
        Box::new(Counted { bytes, count })
    }

    /// The part of the input that has been read, from 0 to 1.
    pub(super) fn share(&self) -> Option<f64> {
        let total = self.total.filter(|&total| total > 0)?;
        Some((self.read.load(Ordering::Relaxed) as f64 / total as f64).min(1.0))
    }
}

/// Says once how long the rest of the input will take, if the whole takes long.
#[derive(Default)]
pub(crate) struct Forecast {
    /// Speed is measured from the end of the first batch, which has paid for building the circuit.
    after_first_batch: Option<Moment>,
    is_told: bool,
}

#[derive(Clone, Copy)]
struct Moment {
    seconds: f64,
    share: f64,
}

impl Forecast {
    /// Notes that this share of the input has been answered after so many seconds. Returns the
    /// seconds that are left, if they are to be told now.
    pub(crate) fn update(&mut self, seconds: f64, share: f64) -> Option<f64> {
        let start = *self
            .after_first_batch
            .get_or_insert(Moment { seconds, share });
        let watched = seconds - start.seconds;
        let done = share - start.share;
        if self.is_told || watched < WATCHED_SECONDS || done <= 0.0 {
            return None;
        }
        let left = watched / done * (1.0 - share);
        self.is_told = seconds + left > limits::QUIET_SECONDS && left >= WATCHED_SECONDS;
        self.is_told.then_some(left)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_long_input_gets_a_forecast_and_only_one() {
        // 64 equal batches, after three seconds to start.
        let forecasts = |each: f64| {
            let mut forecast = Forecast::default();
            let done = (1..=64).map(f64::from);
            Vec::from_iter(done.filter_map(|done| forecast.update(3.0 + each * done, done / 64.0)))
        };
        assert!(forecasts(0.0625).is_empty());
        assert_eq!(forecasts(1.0), [61.0]);
    }

    #[test]
    fn the_share_is_that_of_the_bytes_of_all_sources() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "aA\nbB\n").unwrap();
        let path = Source::File(file.path().to_owned());
        let progress = Progress::new(&[Source::Argument(1, b"ab".to_vec()), path]);
        io::copy(&mut progress.counting(Box::new(file)), &mut io::sink()).unwrap();
        assert_eq!(progress.share(), Some(0.75));
        assert_eq!(
            Progress::new(&[Source::File(std::env::temp_dir())]).share(),
            None
        );
    }
}
