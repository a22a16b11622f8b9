//! Which group a word lives in.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};

/// A Baumslag group G(p,pq) = ⟨a, t, b | t aᵖ t⁻¹ = a^(pq), b a b⁻¹ = t⟩, or its subgroup, the
/// Baumslag–Solitar group BS(p,pq) = ⟨a, t⟩. The default is G(1,2).
///
/// ```
/// let group: britton::Group = "G_{2,6}".parse()?;
/// assert_eq!((group.p(), group.q()), (2, 3));
/// assert_eq!(group.to_string(), "G(2,6)");
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Group {
    pub(crate) inner: britton_groups::Group,
}

impl Group {
    /// G(p,pq). Fails if p or q is zero, or above 1,000,000 in absolute value.
    pub fn baumslag(p: i64, q: i64) -> Result<Self> {
        let inner = britton_groups::Group::baumslag(p, q).map_err(Error::of_groups)?;
        Ok(Self { inner })
    }

    /// BS(p,pq), with the same limits as [`Group::baumslag`].
    pub fn baumslag_solitar(p: i64, q: i64) -> Result<Self> {
        let inner = britton_groups::Group::baumslag_solitar(p, q).map_err(Error::of_groups)?;
        Ok(Self { inner })
    }

    /// The first number of the group's name. Its sign does not change the group.
    pub fn p(self) -> i64 {
        self.inner.p()
    }

    /// The second number of the group's name, divided by the first.
    pub fn q(self) -> i64 {
        self.inner.q()
    }

    /// Whether this is BS(p,pq), which has no letter b.
    pub fn is_baumslag_solitar(self) -> bool {
        self.inner.is_baumslag_solitar()
    }

    /// The base of the group's power circuits and [towers](crate::Tower): |q|, or 2 when |q| = 1.
    pub fn base(self) -> i64 {
        self.inner.base()
    }
}

impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.inner, f)
    }
}

impl fmt::Debug for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.inner, f)
    }
}

impl FromStr for Group {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let inner = text.parse().map_err(Error::of_groups)?;
        Ok(Self { inner })
    }
}
