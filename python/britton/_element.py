"""Elements of a group: their arithmetic, and the sequential solver."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any, Literal, SupportsIndex, TypeAlias

import britton

from . import _native, _options
from ._arguments import SHOWN, Unpack, integer, is_one, limits, string
from ._errors import Error, InputError, LimitError, Undecided
from ._foreign import SageWord, SymPyWord, is_of_pandas, runs_dask_task
from ._pictures import Explanation
from ._tower import Tower, int_or_tower


class Element:
    """An element of a `Group`, held as a word. Call the group to make one.

    `u * v`, `u / v` and `~u` join words and cancel nothing, so that a circuit sees what you wrote.
    `u ** k` repeats a word, but makes z x^k z^-1 of z x z^-1. `u ** v` is the conjugate v^-1 u v.
    Equality is that of the group, and the hash is that of the normal form. Elements never change.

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

    def __init__(self, group: britton.Group, word: _native.Word) -> None:
        self._group = group
        self._word = word
        self._key: str | None = None

    @property
    def group(self) -> britton.Group:
        """The group that the element belongs to."""
        return self._group

    def parent(self) -> britton.Group:
        """Return the `group`, under Sage's name for it."""
        return self._group

    def is_trivial(self) -> bool:
        """Say whether this is the identity, by the sequential solver. `Group.run` uses gates."""
        return self._word.is_trivial()

    is_one = is_trivial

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

    def syllables(self) -> tuple[tuple[Element, int | Tower], ...]:
        """Return a generator and an exponent for each longest power of one generator.

        As in Sage, the word is freely reduced first, and no relation is used. An exponent of over
        4,300 digits, which Python would not print as an int, is a `Tower`.

        >>> Group()("b a a^2 T").syllables()
        ((b, 1), (a, 3), (t, -1))
        """
        generators = self._group.generators()
        syllables = self._group._presentation.syllables(self._word)
        return tuple((generators[number], int_or_tower(k)) for number, k in syllables)

    def Tietze(self) -> tuple[int, ...]:
        """Return the letters of the `syllables`. Generators count from 1, and inverses from -1.

        >>> Group()("b a^2 T").Tietze()
        (3, 1, 1, -2)
        """
        return tuple(self._group._presentation.tietze(self._word))

    def length(self) -> int | Tower:
        """Count the letters of the `syllables`. This is not the distance from 1 in the group."""
        return int_or_tower(self._group._presentation.length(self._word))

    def exponent_sum(self, generator: WordLike) -> int | Tower:
        """Add up the exponents of one of the group's generators in the `syllables`.

        The sum for b, or in BS(p,pq) for t, depends on the element alone.
        """
        generators = self._group.generators()
        wanted = self._group(generator)
        if wanted not in generators:
            raise InputError(f"expected one of the generators {generators}, found {wanted!r}")
        total = self._group._presentation.exponent_sum(self._word, generators.index(wanted))
        return int_or_tower(total)

    def log(self, generator: WordLike) -> int | Tower | None:
        """Return the k with `self == generator ** k`, or None. The generator is a, t or b.

        >>> a, t, b = Group().generators()
        >>> (t**5 * a / t**5).log(a), (b * a / b).log(t), b.log(a)
        (32, 1, None)
        """
        word, base = self._in_common_group(generator)
        exponent = word._word.log(base._word)
        return None if exponent is None else int_or_tower(exponent)

    def __call__(self, *images: Any) -> Any:
        """Put an image in the place of each of the group's generators, and multiply out.

        The images are elements of any one group that has `*` and `**`. They need not satisfy the
        relations.

        >>> a, t, b = Group().generators()
        >>> (b * a**2)(t, t, a * b)
        a b t^2
        """
        if runs_dask_task(sys._getframe().f_back):
            return self._tuple_taken_for_task(images)
        # pandas calls a callable key or value on the table, as in `counts[w]`, and uses the result.
        if len(images) == 1 and is_of_pandas(images[0]):
            return self
        generators = self._group.generators()
        if len(images) != len(generators):
            raise TypeError(f"expected an image for each of {generators}, found {len(images)}")
        presentation = self._group._presentation
        elements = [image for image in images if isinstance(image, Element)]
        if elements:
            target = _common_group(elements)
            words = [target(image)._word for image in images]
            return Element(target, presentation.substitute(self._word, words))
        product = None
        for number, exponent in presentation.syllables(self._word):
            power = images[number] ** int(int_or_tower(exponent))
            product = power if product is None else product * power
        return images[0] ** 0 if product is None else product

    def is_conjugate(self, other: WordLike) -> bool:
        """Say whether the two elements are conjugate.

        Raises `Undecided` if the solver cannot tell. That takes two elements that are conjugate
        into BS(p,pq), with towers as exponents.
        """
        u, v = self._in_common_group(other)
        verdict, _, reason = u._word.conjugacy(v._word)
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
        u, v = self._in_common_group(other)
        verdict, word, reason = u._word.conjugacy(v._word)
        if verdict is False:
            return None
        if word is None:
            raise Undecided(f"the elements are conjugate, but {reason}" if verdict else reason)
        return Element(u._group, word)

    def cyclically_reduced(self) -> Element:
        """Return a Britton-reduced conjugate in which no letters pinch across the two ends."""
        return Element(self._group, self._word.cyclically_reduced())

    def conjugacy_key(self) -> str:
        """Return a text that is equal exactly for conjugate elements of one group.

        It names the group and one word of the class, which another release may choose differently.
        Raises `Undecided` for some elements that are conjugate into BS(p,pq) and have towers as
        exponents.

        >>> len({Group()(word).conjugacy_key() for word in ["a", "a^4", "t", "a^3"]})
        2
        """
        key = self._word.conjugacy_key()
        # Elements of the two conventions do not mix, so neither may their keys.
        return f"mirrored {key}" if self._group.mirror else key

    def explain(
        self,
        *,
        n: SupportsIndex | None = None,
        exact: bool = False,
        threads: SupportsIndex | None = None,
        memory: SupportsIndex | None = None,
        force: bool = False,
        **options: Unpack[_options.CircuitOptions],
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
        return self._group._native.display(self._word, string("style", style))

    def __mul__(self, other: Element) -> Element:
        if not isinstance(other, Element):
            return self.__rmul__(other)
        # Searches spend their time here, so the usual case makes no further call.
        u, v = (self, other) if other._group is self._group else self._in_common_group(other)
        return Element(u._group, u._word.multiply(v._word))

    def __rmul__(self, other: Literal[1]) -> Element:
        # `math.prod` starts from the integer 1.
        return self if is_one(other) else NotImplemented

    def __truediv__(self, other: Element) -> Element:
        return self * ~other if isinstance(other, Element) else NotImplemented

    def __invert__(self) -> Element:
        return self.inverse()

    def __pow__(self, exponent: SupportsIndex | Element) -> Element:
        if isinstance(exponent, Element):
            u, v = self._in_common_group(exponent)
            return ~v * u * v
        if isinstance(exponent, Tower):
            return Element(self._group, self._word.power_tower(exponent._number))
        return Element(self._group, self._word.power(integer("exponent", exponent)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Element):
            return self.is_trivial() if is_one(other) else NotImplemented
        if self._group._family != other._group._family:
            return False
        if self._key is not None and other._key is not None:
            return self._key == other._key
        # This also works where a normal form is too large to write.
        u, v = self._in_common_group(other)
        return u._word.multiply(v._word.inverse()).is_trivial()

    def __hash__(self) -> int:
        key = self._key or self._normal_text()
        # The identity equals the integer 1, so it must hash alike.
        return hash(1 if key == "1" else key)

    def __dask_tokenize__(self) -> object:
        """Dask groups by this token, so equal elements must have the same one."""
        try:
            key = self._normal_text()
        except LimitError:
            # Such an element has no hash to be grouped by, but Dask can still carry it.
            return "britton.Element", repr(self._group), self._standard_text()
        # Dask merges tasks that have one token, so even the identity must name its group.
        return "britton.Element", self._group._family, key

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        text = self.text()
        if len(text) <= SHOWN:
            return text
        return f"{text[:SHOWN]}... ({self._word.syllable_count():,} syllables)"

    def _latex_(self) -> str:
        return self.text("latex")

    def _repr_latex_(self) -> str | None:
        text = self.text("latex")
        return f"${text}$" if len(text) <= SHOWN else None

    def __copy__(self) -> Element:
        return self

    def __deepcopy__(self, memo: object) -> Element:
        return self

    def __reduce__(self) -> tuple[object, ...]:
        return _unpickle, (self._group, self._standard_text())

    def _tuple_taken_for_task(self, rest: tuple[Any, ...]) -> tuple[Any, ...]:
        """Dask runs a tuple (u, v) in its data as the call u(v). This gives the tuple back."""
        if len(rest) == len(self._group.generators()):
            raise TypeError(
                "Dask calls an element, which may be a substitution or a tuple taken for a task; "
                "give it a list in place of the tuple, or a function that substitutes"
            )
        return (self, *rest)

    def _in_common_group(self, other: WordLike) -> tuple[Element, Element]:
        if not isinstance(other, Element):
            return self, self._group(other)
        if other._group is self._group:
            return self, other
        group = _common_group([self, other])
        return group(self), group(other)

    def _normal_text(self) -> str:
        """The normal form in the standard notation. It is the same in BS(p,pq) and in G(p,pq)."""
        if self._key is None:
            self._key = self._word.key()
        return self._key

    def _standard_text(self) -> str:
        """The word in a, t and b and in the standard convention, which is sure to read back."""
        standard = self._group._standard
        text = standard.display(self._word, "plain")
        if len(text) > SHOWN:
            try:
                standard.parse(text)
            except Error as error:
                raise LimitError("the word is too large to write so that it reads back") from error
        return text


WordLike: TypeAlias = Element | str | Sequence[SupportsIndex] | SageWord | SymPyWord


def _common_group(elements: list[Element]) -> britton.Group:
    """Return the group of the first element, or the G(p,pq) of another if that contains it."""
    first = elements[0]._group
    relatives = (element._group for element in elements if element._group._family == first._family)
    return next((group for group in relatives if not group.is_baumslag_solitar), first)


def _unpickle(group: britton.Group, text: str) -> Element:
    return Element(group, group._standard.parse(text))
