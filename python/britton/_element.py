"""Elements of a group: their arithmetic, and the sequential solver."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, SupportsIndex

from . import _native
from ._arguments import integer, is_one, limits
from ._errors import Error, LimitError, Undecided
from ._pictures import Explanation

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._group import CircuitOptions, Group, WordLike

# The characters of a word that `repr` shows.
_SHOWN = 1000


class Element:
    """An element of a `Group`, held as a word. Call the group to make one.

    `u * v`, `u / v`, `~u` and `u ** k` join and repeat words, and cancel nothing, so that a circuit
    sees what you wrote. `u ** v` is the conjugate v^-1 u v. Equality is that of the group, and the
    hash is that of the normal form. Elements never change.

    >>> a, t, b = Group("G(1,2)").generators()
    >>> a**2 * t
    a^2 t
    >>> len({t * a, a**2 * t})
    1
    >>> (b * t**100 * a / t**100 / b).reduce()
    t^(2^100)
    """

    __module__ = "britton"
    __slots__ = ("_group", "_key", "_word")

    def __init__(self, group: Group, word: _native.Word) -> None:
        self._group = group
        self._word = word
        self._key: str | None = None

    @property
    def group(self) -> Group:
        """The group that the element belongs to."""
        return self._group

    def is_trivial(self) -> bool:
        """Say whether this is the identity, by the sequential solver. `Group.run` uses gates."""
        return self._word.is_trivial()

    def reduce(self) -> Element:
        """Return the same element as a Britton-reduced word."""
        return Element(self._group, self._word.reduce())

    def normal_form(self) -> Element:
        """Return the same element as a word that depends on the element alone.

        Its text will never change, so it can serve as a key in files too.

        >>> Group()("b a B a").normal_form()
        t a
        """
        return Element(self._group, self._word.normal_form())

    def inverse(self) -> Element:
        """Return the word backwards, with every letter inverted. `~w` does the same."""
        return Element(self._group, self._word.inverse())

    def is_conjugate(self, other: WordLike) -> bool:
        """Say whether the two elements are conjugate.

        Raises `Undecided` if the solver cannot tell. That takes two elements that are conjugate
        into BS(p,pq), with towers as exponents.
        """
        verdict, _, reason = self._word.conjugacy(self._group(other)._word)
        if verdict is None:
            raise Undecided(reason)
        return verdict

    def conjugator(self, other: WordLike) -> Element | None:
        """Return a checked z with `~z * self * z == other`, or None if there is none.

        Raises `Undecided` where `is_conjugate` does, and if z is too long to write down.

        >>> a, t, b = Group().generators()
        >>> a.conjugator(t), a.conjugator(b)
        (b^-1, None)
        """
        verdict, word, reason = self._word.conjugacy(self._group(other)._word)
        if verdict is False:
            return None
        if word is None:
            raise Undecided(f"the elements are conjugate, but {reason}" if verdict else reason)
        return Element(self._group, word)

    def explain(
        self,
        *,
        n: SupportsIndex | None = None,
        exact: bool = False,
        threads: SupportsIndex | None = None,
        memory: SupportsIndex | None = None,
        force: bool = False,
        **options: Unpack[CircuitOptions],
    ) -> Explanation:
        """Send the word through gates, and show each merge of the tree as the wires hold it.

        The result draws itself in a notebook. The arguments are those of `Group.run`.

        >>> Group()("b t a T B T T").explain().verdict
        True
        """
        group = self._group
        runner = group._runner(group._options(n, options), limits(threads, memory, force, exact))
        return Explanation(_native.Explanation(runner, group._native, self._word))

    def text(self, style: Literal["plain", "gap", "latex"] = "plain") -> str:
        """Write the word, in a form that its group reads back. `str(w)` is the plain style.

        >>> Group()("b a^2 B").text("gap")
        'b*a^2*b^-1'
        """
        return self._group._native.display(self._word, style)

    def __mul__(self, other: Element) -> Element:
        if not isinstance(other, Element):
            return self.__rmul__(other)
        if other._group is not self._group:
            self._group._check_owns(other)
        return Element(self._group, self._word.multiply(other._word))

    def __rmul__(self, other: Literal[1]) -> Element:
        # `math.prod` starts from the integer 1.
        return self if is_one(other) else NotImplemented

    def __truediv__(self, other: Element) -> Element:
        return self * ~other if isinstance(other, Element) else NotImplemented

    def __invert__(self) -> Element:
        return self.inverse()

    def __pow__(self, exponent: SupportsIndex | Element) -> Element:
        if isinstance(exponent, Element):
            return ~self._group(exponent) * self * exponent
        return Element(self._group, self._word.power(integer("exponent", exponent)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Element):
            return self.is_trivial() if is_one(other) else NotImplemented
        if self._group._presentation != other._group._presentation:
            return False
        if self._key is not None and other._key is not None:
            return self._key == other._key
        # This also works where a normal form is too large to write.
        return self._word.multiply(other._word.inverse()).is_trivial()

    def __hash__(self) -> int:
        if self._key is None:
            self._key = self._word.key()
        # The identity equals the integer 1, so it must hash alike.
        return hash(1 if self._key == "1" else self._key)

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        text = self.text()
        if len(text) <= _SHOWN:
            return text
        return f"{text[:_SHOWN]}... ({self._word.syllable_count():,} syllables)"

    def _latex_(self) -> str:
        return self.text("latex")

    def _repr_latex_(self) -> str | None:
        text = self.text("latex")
        return f"${text}$" if len(text) <= _SHOWN else None

    def __copy__(self) -> Element:
        return self

    def __deepcopy__(self, memo: object) -> Element:
        return self

    def __reduce__(self) -> tuple[object, ...]:
        return _unpickle, (self._group, self._standard_text())

    def _standard_text(self) -> str:
        """The word in a, t and b and in the standard convention, which is sure to read back."""
        standard = self._group._standard
        text = standard.display(self._word, "plain")
        if len(text) > _SHOWN:
            try:
                standard.parse(text)
            except Error as error:
                raise LimitError("the word is too large to write so that it reads back") from error
        return text


def _unpickle(group: Group, text: str) -> Element:
    return Element(group, group._standard.parse(text))
