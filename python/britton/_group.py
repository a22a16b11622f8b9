"""Groups, and every way to a circuit."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, Literal, SupportsIndex

from . import _blocks, _native, _words
from ._arguments import (
    Breakdown,
    Limits,
    Options,
    RingBudget,
    Unpack,
    breakdown,
    limits,
    listed,
    natural,
)
from ._circuit import Circuit
from ._element import Element, WordLike
from ._errors import InputError, LimitError
from ._names import Names, read_names
from ._options import CircuitOptions, read_options
from ._pictures import Picture
from ._schema import Schema, _wrap

# The letters of all words of one call of `sample`, which then take about 2 GB.
_SAMPLED_LETTERS = 1 << 27

# A stored pickle that refers to one of these functions may look for it in this module.
block = _blocks.block
blocks = _blocks.blocks


class Group:
    """A Baumslag group G(p,pq), or a Baumslag–Solitar group BS(p,pq).

    Args:
        name: Such as "G(1,2)", "G_{2,4}" or "BS(2,-4)".
        mirror: Use the relations t^-1 a^p t = a^(pq) and b^-1 a b = t.
        names: Other names for the generators: "a=x,b=y", {"a": "x", "b": "y"}, or a list of names
            for a, t and b in that order. So Sage's `G.<x,s,y> = britton.Group("G(1,2)")` works.
            A list of two names makes a and b the only `generators` of G(p,pq).

    Call the group to read a word. A capital is an inverse, exponents may be towers, and products,
    conjugates, commutators and equations may be written as in GAP or LaTeX.

    >>> G = Group("G(2,4)")
    >>> G("t a^2 T = a^4").is_trivial()
    True
    >>> Group("G(1,2)", mirror=True, names="a=x,b=y")("Y x y").reduce()
    y^-1 x y
    """

    __module__ = "britton"

    def __init__(
        self, name: str = "G(1,2)", *, mirror: bool = False, names: Names | None = None
    ) -> None:
        if not isinstance(name, str):
            raise TypeError(f'a group is named by a str such as "G(1,2)", not by {name!r}')
        self._standard = _native.Group(name, False, None)
        p, q, is_baumslag_solitar = self._standard.parameters()
        self._names, self._has_t = read_names(names, is_baumslag_solitar)
        self._native = _native.Group(name, bool(mirror), self._names)
        self._key = (self._native.name(), bool(mirror))
        # BS(p,pq) and G(p,pq) have this in common, and their elements mix.
        self._family = (p, q, bool(mirror))
        self._last_runner: tuple[tuple[Options, Limits], _native.Runner] | None = None

    @cached_property
    def _presentation(self) -> _native.Presentation:
        return _native.Presentation(self._native, self._has_t)

    @property
    def p(self) -> int:
        """The first number of the group's name."""
        return self._standard.parameters()[0]

    @property
    def q(self) -> int:
        """The second number of the group's name, divided by the first."""
        return self._standard.parameters()[1]

    @property
    def is_baumslag_solitar(self) -> bool:
        """Whether this is BS(p,pq), which has no letter b."""
        return self._standard.parameters()[2]

    @property
    def mirror(self) -> bool:
        """Whether the relations are t^-1 a^p t = a^(pq) and b^-1 a b = t."""
        return self._key[1]

    def __call__(self, word: WordLike | Literal[1]) -> Element:
        """Make an element of this group.

        The word is a text, a Tietze list, or 1 for the identity. A word of Sage or SymPy is read
        by the names of its generators. An element takes on this group's names, and converts from
        BS(p,pq) to G(p,pq), and back if it lies there.

        >>> Group()([3, 1, -3])
        b a b^-1
        >>> Group("BS(1,2)")(_)
        t
        """
        if isinstance(word, Element) and word._group is self:
            return word
        return Element(self, _words.read(self, word))

    def generators(self) -> tuple[Element, ...]:
        """Return a, t and b; for BS(p,pq) a and t; and a and b if `names` listed only those."""
        return tuple(Element(self, word) for word in self._presentation.generators())

    gens = generators

    def gen(self, index: SupportsIndex) -> Element:
        """Return one of the `generators`, counting from 0."""
        generators = self.generators()
        number = natural("index", index, None)
        if number >= len(generators):
            raise InputError(f"the generators are numbered from 0 to {len(generators) - 1}")
        return generators[number]

    def relations(self) -> tuple[Element, ...]:
        """Return the words in the `generators` that define the group by being 1.

        >>> Group("G(2,4)").relations()
        (t a^2 t^-1 a^-4, b a b^-1 t^-1)
        """
        return tuple(Element(self, word) for word in self._presentation.relators())

    def one(self) -> Element:
        """Return the identity."""
        return self("")

    def sample(
        self, n: SupportsIndex, count: SupportsIndex = 10, seed: SupportsIndex = 0
    ) -> list[Element]:
        """Return hard words of at most n letters, about half of them trivial.

        For BS(p,pq), n counts syllables. The words are those of `britton sample` with this seed.
        """
        n, count = natural("n", n), natural("count", count)
        # An element takes as much memory as 32 letters do.
        if count * (n + 32) > _SAMPLED_LETTERS:
            raise LimitError("so many letters would take over 2 GB; take fewer for each `seed`")
        words = self._native.sample(n, count, natural("seed", seed, 64))
        return [Element(self, word) for word in words]

    def solve(
        self, words: Iterable[WordLike], *, threads: SupportsIndex | None = None
    ) -> list[bool]:
        """Say whether each word is trivial, by the solver, on `threads` or on all cores.

        >>> Group().solve(["[a,a^t]", "[a,t]"])
        [True, False]
        """
        items = _words.texts_or_words(self, words)
        return _native.solve(self._native, items, limits(threads, None, force=False))

    def circuit(
        self,
        n: SupportsIndex,
        *,
        nodes: SupportsIndex | None = None,
        rings: RingBudget | None = None,
        general: bool = False,
        shallow: bool = False,
        reduced: bool = False,
        towers: SupportsIndex | None = None,
        expand_oracle: bool = False,
        result_nodes: SupportsIndex | None = None,
        conjugacy: bool = False,
        conjugate_to: WordLike | None = None,
        uniform: bool = False,
    ) -> Circuit:
        """Build the circuit for words of up to n letters, or for BS(p,pq) n syllables.

        Args:
            n: The length of the input.
            nodes: A budget for the power circuit. The circuit is then far smaller and never wrong,
                but may answer None. For BS(p,pq), the nodes on the inputs, 32 by default.
            rings: For G(p,pq), a budget for the rings of each merge, which may also cause None.
                "auto" is the one that `run` tries first.
            general: Make every level rebuild its power circuit, even where a constant one would do.
            shallow: About two thirds of the depth, for at most twice the gates.
            reduced: Also output the Britton-reduced word, for `Circuit.reduce`.
            towers: For G(p,pq), take exponents as a power circuit of so many nodes.
            expand_oracle: For BS(p,pq), free reduction by gates, in place of the free-group gate.
            result_nodes: For BS(p,pq), a budget for the reduced word.
            conjugacy: Decide whether two words of n letters each are conjugate.
            conjugate_to: Decide whether a word of G(1,q) is conjugate to this one.
            uniform: U_n, which is the `schema` with n substituted. It takes no other option.

        >>> Group().circuit(4, conjugacy=True).simulate([("ab", "ba"), ("a", "b")])
        [True, False]
        """
        options: CircuitOptions = {
            "nodes": nodes,
            "rings": rings,
            "general": general,
            "shallow": shallow,
            "reduced": reduced,
            "towers": towers,
            "expand_oracle": expand_oracle,
            "result_nodes": result_nodes,
            "conjugacy": conjugacy,
            "conjugate_to": conjugate_to,
            "uniform": uniform,
        }
        return self._build(self._options(natural("n", n), options))

    def schema(self, *, block: str | None = None) -> Schema:
        """Return the one description of the circuits U_n for all n, as `britton schema` does.

        They decide the word problem, or are one of the blocks count, iterated-addition, sort,
        compact, compare and update-nodes.

        >>> Group().schema()
        <the schema of U_n of G(1,2)>
        """
        if block is not None:
            _blocks.check_block(block)
        return _wrap(_native.Spec(self._native, Options(block=block)).schema(), self)

    def run(
        self,
        words: Iterable[WordLike],
        *,
        n: SupportsIndex | None = None,
        exact: bool = False,
        threads: SupportsIndex | None = None,
        memory: SupportsIndex | None = None,
        force: bool = False,
        **options: Unpack[CircuitOptions],
    ) -> list[bool | None]:
        """Say whether each word is trivial, by simulated gates alone, as `britton run` does.

        Circuits are chosen to suit the words, and budgets grow until there is an answer. So None
        comes only from a budget that you set, or with a warning that a larger one passes a limit.
        `n` and the options of `circuit` narrow the choice, and `exact` allows no budget.
        `Circuit.simulate` explains the other arguments.

        >>> Group().run(["b a^(2^80) B = t^(2^80)", "[a,t]"])
        [True, False]
        """
        runner = self._runner(self._options(n, options), limits(threads, memory, force, exact))
        return runner.run(self._native, _words.texts_or_words(self, words))

    def run_pairs(
        self,
        pairs: Iterable[Sequence[WordLike]],
        *,
        fixed: bool = False,
        n: SupportsIndex | None = None,
        exact: bool = False,
        threads: SupportsIndex | None = None,
        memory: SupportsIndex | None = None,
        force: bool = False,
        **options: Unpack[CircuitOptions],
    ) -> list[bool | None]:
        """Say whether the words of each pair are conjugate, as `britton conjugate --gates` does.

        The answer may be None if both are conjugate into BS(p,pq). With `fixed`, each circuit is
        compiled for the first word, which in G(1,q) leaves no such gap. The rest is as for `run`.

        >>> Group().run_pairs([("ab", "ba"), ("b", "bb")])
        [True, False]
        """
        chosen = self._options(n, options)
        if chosen.conjugate_to is not None:
            raise InputError("`run_pairs` takes `fixed`, and `run` takes `conjugate_to`")
        chosen = chosen._replace(conjugacy=not fixed, conjugate_to="1" if fixed else None)
        runner = self._runner(chosen, limits(threads, memory, force, exact))
        return runner.run_pairs(_words.pairs(self, pairs))

    def measure(
        self,
        lengths: Iterable[SupportsIndex],
        *,
        by: Breakdown | None = None,
        **options: Unpack[CircuitOptions],
    ) -> list[dict[str, Any]]:
        """Count the circuit of each length, without building a gate.

        Returns what `britton measure --json` prints, ready for `pandas.DataFrame`. Each dict has
        its levels and blocks, and `by` "path" or "layer" adds those. The options are those of
        `circuit`. "depth", "majority_depth" and "depth_without_not" run through the families of
        gates, and can be a little above the true ones.

        >>> [(row["n"], row["inputs"]) for row in Group().measure([8, 16])]
        [(8, 24), (16, 48)]
        """
        return list(json.loads(_native.measure(self._specs(lengths, options), breakdown(by))))

    def plot(
        self,
        lengths: Iterable[SupportsIndex],
        *,
        by: Breakdown | None = None,
        **options: Unpack[CircuitOptions],
    ) -> Picture:
        """Draw depth, size and nodes against n, or with `by` each part's share of the gates."""
        specs = self._specs(lengths, options)
        if not specs:
            raise InputError("a plot needs at least one length")
        return Picture(_native.plot(specs, breakdown(by)))

    def _options(self, n: SupportsIndex | None, given: CircuitOptions) -> Options:
        return read_options(self, n, given)

    def _specs(self, lengths: Iterable[SupportsIndex], given: CircuitOptions) -> list[_native.Spec]:
        spec = _native.Spec(self._native, self._options(None, given))
        return [spec.with_length(natural("n", n)) for n in listed("lengths", lengths)]

    def _build(self, options: Options) -> Circuit:
        return Circuit(self, _native.Spec(self._native, options).build())

    def _runner(self, options: Options, limits: Limits) -> _native.Runner:
        """The runner is kept, so that calls alike build each circuit once."""
        if limits.exact and (options.nodes, options.towers) != (None, None):
            raise InputError("`exact` cannot go with `nodes` or `towers`")
        if limits.exact and options.rings is not None:
            raise InputError("`exact` cannot go with `rings`")
        last = self._last_runner
        if last is None or last[0] != (options, limits):
            runner = _native.Runner.of_spec(_native.Spec(self._native, options), limits)
            last = self._last_runner = ((options, limits), runner)
        return last[1]

    def _first_ngens(self, count: int) -> tuple[Element, ...]:
        """Sage calls this for `G.<a,t,b> = ...`."""
        return self.generators()[:count]

    def __contains__(self, element: object) -> bool:
        """Say whether this is an element that equals one of this group."""
        if not isinstance(element, Element) or element._group._family != self._family:
            return False
        return element._group == self or self._native.contains(element._word)

    def __eq__(self, other: object) -> bool:
        """Groups are equal if their relations are. Their elements then mix, whatever the names."""
        if not isinstance(other, Group):
            return NotImplemented
        return self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __str__(self) -> str:
        return self._key[0]

    def __repr__(self) -> str:
        mirror = ", mirror=True" if self.mirror else ""
        given = self._names if self._has_t else list(map(str, self.generators()))
        names = "" if given is None else f", names={given!r}"
        return f"Group({str(self)!r}{mirror}{names})"

    def __reduce__(self) -> tuple[object, ...]:
        arguments = (*self._key, self._names)
        return _unpickle, arguments if self._has_t else (*arguments, False)


def _unpickle(name: str, mirror: bool, names: str | None, has_t: bool = True) -> Group:
    group = Group(name, mirror=mirror, names=names)
    group._has_t = has_t
    return group


def load(
    path: str | os.PathLike[str], *, mirror: bool = False, names: Names | None = None
) -> Circuit:
    """Open a `.circuit` file, with the very gates that were saved.

    `mirror` and `names` say how its words are read, as for `Group`.
    """
    # This raises Python's usual exception for a file that is missing.
    os.stat(path)
    circuit = _native.Circuit.load(path)
    return Circuit(Group(circuit.group(), mirror=mirror, names=names), circuit)
