//! Words, and what the sequential solver says about one.

use std::fmt;

use britton_groups::conjugacy::{conjugacy_key, cyclically_reduced};
use britton_groups::integer::Integers;
use britton_groups::word::Syllable;
use num_bigint::BigInt;

use super::{Group, Tower};
use crate::error::{Error, Result};

/// A word over a, t and b in some [`Group`], made by [`Group::parse`]. Its exponents may be towers.
/// It prints in a form that parses back, and a [`Presentation`](crate::Presentation) takes it apart.
#[derive(Clone)]
pub struct Word {
    pub(crate) inner: britton_groups::Word,
}

impl Group {
    /// Reads a word. A capital is an inverse; products, powers, conjugates, commutators and
    /// equations may be written as in GAP or LaTeX.
    ///
    /// ```
    /// let group = britton::Group::default();
    /// assert_eq!(group.parse("bab^{-1}")?.to_string(), "b a b^-1");
    /// assert_eq!(group.parse("[a, t^2]")?.to_string(), "a^-1 t^-2 a t^2");
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn parse(self, text: &str) -> Result<Word> {
        Word::wrap_result(self.inner.parse(text))
    }

    /// Whether the word is an element of this group, where BS(p,pq) is a subgroup of G(p,pq). Groups
    /// with another p or q have no element in common. Fails as [`Word::is_trivial`] does.
    pub fn contains(self, word: &Word) -> Result<bool> {
        self.inner.contains(&word.inner).map_err(Error::of_groups)
    }

    /// The same element as a word of this group, from BS(p,pq) to G(p,pq) or back. The word stays as
    /// it is written, unless it must be reduced to lose its letters b. Fails if the group does not
    /// [contain](Self::contains) it.
    ///
    /// ```
    /// let group = britton::Group::default();
    /// let subgroup = britton::Group::baumslag_solitar(1, 2)?;
    /// assert_eq!(subgroup.convert(&group.parse("b a^2 b^-1")?)?.to_string(), "t^2");
    /// assert!(!subgroup.contains(&group.parse("b^-1 a b")?)?);
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn convert(self, word: &Word) -> Result<Word> {
        Word::wrap_result(self.inner.convert(&word.inner))
    }

    /// Fails if the word is of another group.
    pub(crate) fn check_owns(self, word: &Word) -> Result<()> {
        word.inner.check_group(self.inner).map_err(Error::of_groups)
    }
}

impl Word {
    /// Whether the word is the identity of its group. Fails only if the integers that arise pass
    /// the solver's limit on memory.
    ///
    /// ```
    /// let group = britton::Group::default();
    /// assert!(group.parse("t a t^-1 = a^2")?.is_trivial()?);
    /// assert!(!group.parse("[a, t]")?.is_trivial()?);
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn is_trivial(&self) -> Result<bool> {
        self.inner.is_trivial().map_err(Error::of_groups)
    }

    /// A Britton-reduced word for the same element. Fails if the integers that arise pass the
    /// solver's limit on memory, or are too long to print.
    ///
    /// ```
    /// let word = britton::Group::default().parse("b t^100 a t^-100 b^-1")?;
    /// assert_eq!(word.reduce()?.to_string(), "t^(2^100)");
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn reduce(&self) -> Result<Self> {
        Self::wrap_result(self.inner.reduce())
    }

    /// The word with each letter inverted in place. This translates both ways between our
    /// convention and the mirror one, which has t⁻¹ aᵖ t = a^(pq) and b⁻¹ a b = t.
    ///
    /// ```
    /// assert!(britton::Group::default().parse("b^-1 a b = t")?.mirrored().is_trivial()?);
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn mirrored(&self) -> Self {
        Self::wrap(self.inner.mirrored())
    }

    /// The normal form of the element. Two words of one group are equal exactly if their normal
    /// forms print alike, so that text can serve as a key. Its definition, in
    /// `docs/manual/solver.md`, will never change. Fails as [`Word::reduce`] does.
    ///
    /// ```
    /// let group = britton::Group::default();
    /// assert_eq!(group.parse("a^2 t")?.normal_form()?.to_string(), "t a");
    /// assert_eq!(group.parse("b a b^-1 a")?.normal_form()?.to_string(), "t a");
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn normal_form(&self) -> Result<Self> {
        Self::wrap_result(self.inner.normal_form())
    }

    /// A conjugate that is Britton-reduced, and in which no letters pinch across the two ends. Fails
    /// as [`Word::reduce`] does.
    ///
    /// ```
    /// let word = britton::Group::default().parse("b^-1 a b^2")?;
    /// assert_eq!(word.cyclically_reduced()?.syllable_count(), 2);
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn cyclically_reduced(&self) -> Result<Self> {
        Self::wrap_result(cyclically_reduced(&self.inner))
    }

    /// A text that is equal exactly for conjugate elements of one group. It names the group and one
    /// word of the class, which another release may choose differently.
    ///
    /// The error is [`Undecided`](crate::ErrorKind::Undecided) if towers in the exponents put that
    /// word out of reach, and a conjugate may then still have a key. Past the solver's limits on
    /// length and memory it is [`Limit`](crate::ErrorKind::Limit).
    ///
    /// ```
    /// let key = |text| britton::Group::default().parse(text)?.conjugacy_key();
    /// assert_eq!(key("a^4")?, key("t")?);
    /// assert_ne!(key("a^3")?, key("t")?);
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn conjugacy_key(&self) -> Result<String> {
        conjugacy_key(&self.inner).map_err(Error::of_groups)
    }

    /// This word followed by `other`. Nothing is cancelled. Fails if their groups differ, or if the
    /// product passes the limit on length.
    ///
    /// ```
    /// let group = britton::Group::default();
    /// let (a, b) = (group.parse("a")?, group.parse("b")?);
    /// let product = b.multiply(&a)?.multiply(&b.inverse())?;
    /// assert_eq!(product.to_string(), "b a b^-1");
    /// assert_eq!(product.normal_form()?.to_string(), "t");
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn multiply(&self, other: &Self) -> Result<Self> {
        Self::wrap_result(self.inner.multiply(&other.inner))
    }

    /// The word backwards, with every letter inverted.
    #[must_use]
    pub fn inverse(&self) -> Self {
        Self::wrap(self.inner.inverse())
    }

    /// A word for this element to the power `exponent`, which is any integer type, or a `BigInt` of
    /// num-bigint. If the word is, or reduces to, z x z⁻¹ for a power x of one letter, the exponent
    /// may be of any size. Other powers are written out, and fail past the limit on length.
    ///
    /// ```
    /// let group = britton::Group::default();
    /// assert_eq!(group.parse("a b")?.pow(-2)?.to_string(), "b^-1 a^-1 b^-1 a^-1");
    /// assert_eq!(group.parse("b t b^-1")?.pow(1_u128 << 100)?.to_string(), "b t^(2^100) b^-1");
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn pow(&self, exponent: impl Into<BigInt>) -> Result<Self> {
        Self::wrap_result(self.inner.pow(&exponent.into()))
    }

    /// Like [`Word::pow`], for a tower. Also fails if that has no short form in the group's base.
    pub fn pow_tower(&self, exponent: &Tower) -> Result<Self> {
        Self::wrap_result(self.inner.pow_tower(&exponent.inner))
    }

    /// The k for which this element is `generator`ᵏ, if there is one. Fails unless `generator` equals
    /// a, t or b or the inverse of one, in the same group.
    ///
    /// ```
    /// let group = britton::Group::default();
    /// let word = group.parse("t^100 a t^-100")?;
    /// assert_eq!(word.log(&group.parse("a")?)?.unwrap().to_string(), "2^100");
    /// assert!(word.log(&group.parse("t")?)?.is_none());
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn log(&self, generator: &Self) -> Result<Option<Tower>> {
        let logarithm = self.inner.log(&generator.inner).map_err(Error::of_groups)?;
        Ok(logarithm.map(Tower::wrap))
    }

    /// The group that the word belongs to.
    pub fn group(&self) -> Group {
        let inner = self.inner.group();
        Group { inner }
    }

    /// How many powers of single letters the word is written with: 3 for `a a b^100`.
    pub fn syllable_count(&self) -> usize {
        self.syllables().len()
    }
}

/// What the rest of the crate needs. Each method is that of [`britton_groups::Word`].
impl Word {
    pub(crate) fn wrap(inner: britton_groups::Word) -> Self {
        Self { inner }
    }

    pub(super) fn wrap_result(
        result: Result<britton_groups::Word, britton_groups::Error>,
    ) -> Result<Self> {
        result.map(Self::wrap).map_err(Error::of_groups)
    }

    pub(crate) fn new(group: Group, integers: Integers, syllables: Vec<Syllable>) -> Self {
        Self::wrap(britton_groups::Word::new(group.inner, integers, syllables))
    }

    pub(crate) fn from_codes(group: Group, codes: &[u8]) -> Self {
        Self::wrap(britton_groups::Word::from_codes(group.inner, codes))
    }

    pub(crate) fn syllables(&self) -> &[Syllable] {
        self.inner.syllables()
    }

    pub(crate) fn integers(&self) -> &Integers {
        self.inner.integers()
    }

    pub(crate) fn expanded_length(&self) -> Option<usize> {
        self.inner.expanded_length()
    }

    pub(crate) fn codes(&self) -> Option<Vec<u8>> {
        self.inner.codes()
    }

    pub(crate) fn check_printable(&self) -> Result<()> {
        self.inner.check_printable().map_err(Error::of_groups)
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.inner, f)
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.inner, f)
    }
}
