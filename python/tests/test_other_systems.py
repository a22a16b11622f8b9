"""Sage, SymPy, pandas and Dask: stand-ins, and the real ones if installed."""

import random
import re
from types import SimpleNamespace

import pytest

from britton import Group, InputError, Tower

G = Group("G(1,2)")
a, t, b = G.generators()


class SageWord:
    def __init__(self, names, letters):
        self.names, self.letters = names, letters

    def Tietze(self):
        return self.letters

    def parent(self):
        return SimpleNamespace(variable_names=lambda: self.names)


class SymPyWord(tuple):
    array_form = property(tuple)
    letter_form = None


class SageVector:
    """It can be indexed, and has no `__iter__`."""

    def __init__(self, entries):
        self.entries = entries

    def __getitem__(self, index):
        return self.entries[index]


def test_foreign_words_are_read_by_their_names():
    assert str(G(SageWord(("b", "a", "unused"), (1, 2, 2, -1)))) == "b a^2 b^-1"
    word = SymPyWord([("y", -1), ("x", 2**80), ("y", 1)])
    assert str(Group(mirror=True, names=["x", "s", "y"])(word).reduce()) == "s^(2^80)"
    assert Group(names=["a", "b"])(SageWord(("t",), (1,))) == t
    two_syllables = SymPyWord([("a", 1), ("b", 1)])
    assert G.circuit(4).simulate([two_syllables, SymPyWord()]) == [False, True]


@pytest.mark.parametrize("name", ["A", "ab", "a2", "x", "IdWord", "_"])
def test_a_foreign_name_is_not_parsed_as_a_word(name):
    with pytest.raises(InputError, match=f"a generator `{name}`"):
        G(SageWord((name,), (1,)))


def test_rows_need_only_an_index():
    assert G.circuit(2).evaluate(SageVector([SageVector([0, 1, 0, 1, 1, 0])])) == [[1]]


def test_tokens_are_equal_exactly_for_equal_things():
    things = [t * a, a**2 * t, Group("BS(1,2)")("ta"), Group(mirror=True)("TA"), a, a / a]
    things += [Tower(2), Tower(2**20000), Tower(2**20000, 3), Tower("2^(2^80)")]
    things += [Tower("4^(2^79)", 4), Tower("2^(2^80 + 61)"), Group("G(1,3)").one()]
    for x in things:
        for y in things:
            assert (repr(x.__dask_tokenize__()) == repr(y.__dask_tokenize__())) == (x == y)


@pytest.mark.parametrize("shuffle", ["tasks", "disk"])
def test_dask_groups_equal_elements(shuffle):
    bag = pytest.importorskip("dask.bag")
    rng = random.Random(1)
    words = [G(rng.choices([1, -1, 2, -2, 3, -3], k=4)) for _ in range(300)]
    grouped = bag.from_sequence(words, npartitions=5).groupby(lambda word: word, shuffle=shuffle)
    groups = grouped.compute(scheduler="synchronous")
    assert len(groups) == len(set(words)) < len(set(map(str, words)))


TUPLES = [(a,), (a, t), (a, 1), (a, t, b), (a, [a, t, b]), (a, (t, b)), (a, t, b, a, t)]
LIKE_SUBSTITUTIONS = [(a, t, b, a), (a, 1, 2, 3), (Group("BS(1,2)")("a"), 1, 2)]


def test_a_tuple_that_is_run_as_a_task_comes_back_or_is_refused():
    run = eval("lambda task: task[0](*task[1:])", {"__name__": "dask._task_spec"})
    assert list(map(run, TUPLES)) == TUPLES
    for ambiguous in LIKE_SUBSTITUTIONS:
        with pytest.raises(TypeError, match="taken for a task"):
            run(ambiguous)


def test_dask_carries_a_tuple_or_refuses_it():
    bag = pytest.importorskip("dask.bag")
    assert bag.from_sequence(TUPLES).compute(scheduler="synchronous") == TUPLES
    for ambiguous in LIKE_SUBSTITUTIONS:
        with pytest.raises(TypeError, match="taken for a task"):
            bag.from_sequence([ambiguous]).compute(scheduler="synchronous")
    images = bag.from_sequence([[t, b, a]])
    assert images.starmap(a * t).compute(scheduler="synchronous") == [t * b]


def test_an_element_is_a_label_and_a_value_in_pandas():
    assert a(type("Series", (), {"__module__": "pandas.core.series"})()) is a
    pandas = pytest.importorskip("pandas")
    counts = pandas.Series([t * a, a**2 * t, b]).value_counts()
    assert (counts[t * a], counts.loc[b]) == (2, 1)
    assert list(counts.to_frame().assign(word=a)["word"]) == [a, a]


def test_sympy():
    sympy = pytest.importorskip("sympy")
    from sympy.combinatorics import Permutation
    from sympy.combinatorics.free_groups import free_group

    _, y, x, s = free_group("b, a, t")
    for word in G.sample(16):
        assert G(word(x, s, y)).Tietze() == word.Tietze()
        assert len(word(x, s, y)) == word.length()
    cycle, double = Permutation([1, 2, 0]), Permutation([0, 2, 1])
    assert Group("BS(1,2)").relations()[0](cycle, double).is_Identity
    assert G.circuit(2).evaluate(sympy.Matrix([[0, 1, 0, 1, 1, 0]])) == [[1]]
    assert sympy.Integer(2) * Tower("2^(2^80)") == Tower("2^(2^80 + 1)")


def test_the_manuals_example_in_sage(root):
    preparse = pytest.importorskip("sage.repl.preparse").preparse
    scope = {}
    exec("from sage.all__sagemath_modules import *; from sage.all__sagemath_groups import *", scope)
    page = (root / "docs/manual/python.md").read_text()
    (example,) = re.findall(r"```sage\n(.*?)```", page, re.DOTALL)
    for line in example.splitlines():
        code, _, shown = line.partition("  # ")
        if shown:
            assert repr(eval(preparse(code), scope)) == shown
        else:
            exec(preparse(code), scope)
    free = scope["FreeGroup"]("a, t, b")
    for word in G.sample(16):
        image = word(*free.gens())
        assert image.Tietze() == word.Tietze() == G(image).Tietze()
        assert repr(image.syllables()) == repr(word.syllables())
