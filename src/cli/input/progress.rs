//! How much of the input has been read, and how long the rest will take.

use std::fs::Metadata;
use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Source;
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

struct Counted<R>(R, Arc<AtomicU64>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

fn stdin_metadata() -> Option<Metadata> {
    #[cfg(unix)]
    if let Ok(copy) = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned() {
        return std::fs::File::from(copy).metadata().ok();
    }
    None
}

impl Progress {
    pub(super) fn new<'a>(sources: impl IntoIterator<Item = &'a Source>) -> Self {
        let size = |found: Option<Metadata>| found.filter(Metadata::is_file).map(|x| x.len());
        let sizes = sources.into_iter().map(|source| match source {
            Source::Argument(_, text) => Some(text.len() as u64),
            Source::File(path) => size(path.metadata().ok()),
            Source::Stdin => size(stdin_metadata()),
        });
        Self {
            read: Arc::default(),
            total: sizes.sum(),
        }
    }

    /// The source, with its bytes counted.
    pub(super) fn counting(&self, source: Box<dyn Read + Send>) -> Box<dyn Read + Send> {
        Box::new(Counted(source, self.read.clone()))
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
    /// The time and the share after the first batch, which has paid for building the circuit.
    first: Option<(f64, f64)>,
    is_told: bool,
}

impl Forecast {
    /// Notes that this share of the input has been answered after so many seconds. Returns the
    /// seconds that are left, if they are to be told now.
    pub(crate) fn update(&mut self, seconds: f64, share: f64) -> Option<f64> {
        let first = *self.first.get_or_insert((seconds, share));
        let (watched, done) = (seconds - first.0, share - first.1);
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
