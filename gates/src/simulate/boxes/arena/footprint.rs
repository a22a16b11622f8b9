//! The check, in debug builds and in tests, that threads which share an arena keep out of each
//! other's way.
//!
//! Each worker notes the gates that it reads and writes. When the workers have finished, no gate
//! that one of them wrote may have been touched by another. This does not depend on their timing,
//! so a wrong layout is found even if the workers happened to run one after the other.

use std::cell::RefCell;

/// The gates of a *group*, for which a footprint has one mask of each kind.
const GROUP: usize = u64::BITS as usize;

/// The gates of an arena that one worker has used. An address here counts gates, and not bytes.
pub struct Footprint(RefCell<Masks>);

struct Masks {
    /// For each group, a bit for each gate that was read or written.
    touched: Vec<u64>,
    /// The same for the gates that were written.
    written: Vec<u64>,
    /// The groups that were touched at all, which are mostly a small part of the arena.
    groups: Vec<usize>,
}

impl Masks {
    #[inline(always)]
    fn mark(&mut self, group: usize, touched: u64, written: u64) {
        if self.touched[group] == 0 {
            self.groups.push(group);
        }
        self.touched[group] |= touched;
        if written != 0 {
            self.written[group] |= written;
        }
    }
}

impl Footprint {
    /// An empty footprint in an arena of so many gates.
    pub fn new(gates: usize) -> Footprint {
        Footprint(RefCell::new(Masks {
            touched: vec![0; gates.div_ceil(GROUP)],
            written: vec![0; gates.div_ceil(GROUP)],
            groups: Vec::new(),
        }))
    }

    /// Notes that the `len` gates from `address` on are read, or written.
    pub fn note(&self, mut address: usize, len: usize, is_write: bool) {
        let masks = &mut *self.0.borrow_mut();
        let end = address + len;
        while address < end {
            let skipped = address % GROUP;
            let count = (GROUP - skipped).min(end - address);
            let mask = u64::MAX >> (GROUP - count) << skipped;
            masks.mark(address / GROUP, mask, if is_write { mask } else { 0 });
            address += count;
        }
    }

    /// Adds the gates of another footprint.
    pub fn include(&self, other: &Footprint) {
        let masks = &mut *self.0.borrow_mut();
        let other = other.0.borrow();
        for &group in &other.groups {
            masks.mark(group, other.touched[group], other.written[group]);
        }
    }

    /// The address of a gate that both footprints have, and that at least one has written.
    fn conflict(&self, other: &Footprint) -> Option<usize> {
        let ours = self.0.borrow();
        let theirs = other.0.borrow();
        theirs.groups.iter().find_map(|&group| {
            let shared = ours.touched[group] & theirs.touched[group];
            let conflicts = shared & (ours.written[group] | theirs.written[group]);
            (conflicts != 0).then(|| group * GROUP + conflicts.trailing_zeros() as usize)
        })
    }

    /// The union of the footprints of workers that were free to run at the same time.
    ///
    /// # Panics
    ///
    /// If one of them wrote a gate that another read or wrote.
    pub fn join(workers: Vec<Footprint>) -> Option<Footprint> {
        workers.into_iter().reduce(|earlier, next| {
            if let Some(address) = earlier.conflict(&next) {
                panic!("two threads used gate {address} of the arena, and one of them wrote it");
            }
            earlier.include(&next);
            earlier
        })
    }
}
