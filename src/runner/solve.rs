//! The sequential solver on many words, with one solver for each thread.

use std::borrow::Borrow;

use rayon::prelude::*;

use crate::algebra::Solver;
use crate::error::Result;
use crate::{Group, Notation, Settings, Word, WordList};

impl Group {
    /// Whether each word is the identity, by the solver, on the threads of the settings. A word of
    /// another group gets an error, and so does each that is left when the observer cancels.
    ///
    /// ```
    /// let group = britton::Group::default();
    /// let words = [group.parse("[a, a^t]")?, group.parse("[a, t]")?];
    /// assert_eq!(group.solve(&words, &Default::default()), [Ok(true), Ok(false)]);
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn solve(
        self,
        words: &[impl Borrow<Word> + Sync],
        settings: &Settings,
    ) -> Vec<Result<bool>> {
        solve_each(self, words, settings, |solver, word| {
            self.check_owns(word.borrow())?;
            solver.is_trivial_word(word.borrow())
        })
    }
}

impl Notation {
    /// Like [`Group::solve`], for texts. The threads also read them, as [`Self::parse_one`] does.
    ///
    /// ```
    /// let notation = britton::Notation::default().with_mirror(true);
    /// let verdicts = notation.solve(Default::default(), &["BabT", "a^"], &Default::default());
    /// assert_eq!(verdicts[0], Ok(true));
    /// assert!(verdicts[1].is_err());
    /// ```
    pub fn solve(
        &self,
        group: Group,
        texts: &[impl AsRef<str> + Sync],
        settings: &Settings,
    ) -> Vec<Result<bool>> {
        // A list reads plain letters without the parser.
        let empty = WordList::new(group, self.clone());
        solve_each(group, texts, settings, |solver, text| {
            let mut list = empty.clone()?;
            list.push_text(text.as_ref())?;
            let word = list.words().next().expect("one word was pushed");
            word.is_trivial(solver)
        })
    }
}

fn solve_each<T: Sync>(
    group: Group,
    items: &[T],
    settings: &Settings,
    solve: impl Fn(&mut Solver, &T) -> Result<bool> + Sync,
) -> Vec<Result<bool>> {
    let solve_unless_cancelled = |solver: &mut Solver, item| {
        settings.check_cancelled()?;
        solve(solver, item)
    };
    settings.on_threads(|| {
        let verdicts = items
            .par_iter()
            .map_init(|| Solver::new(group), &solve_unless_cancelled);
        verdicts.collect()
    })
}
