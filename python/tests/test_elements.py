import copy
import itertools
import math
import pickle
from fractions import Fraction

import numpy
import pytest

from britton import Group, InputError, LimitError, ParseError, Undecided

G = Group("G(1,2)")
a, t, b = G.generators()


class Integer:
    """No more than Sage's integers promise."""

    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


def test_equality_is_that_of_the_group():
    assert b * a * ~b == t
    assert t * a / t == a**2
    assert a**t == ~t * a * t == G("a^t")
    assert a * t != t * a
    assert a != "a"
    assert math.prod([b, a, ~b]) == t * 1 == t
    assert G(1) == G.one() == a**0 == Integer(1) != a
    assert 1 in {b * a / b / t}
    with pytest.raises(TypeError):
        a * 2


def test_hashing_agrees_with_matrices():
    """BS(1,2) is a group of maps x -> 2^k x + r."""
    group = Group("BS(1,2)")
    maps = {"a": (1, 1), "A": (1, -1), "t": (2, 0), "T": (Fraction(1, 2), 0)}
    found = {}
    for letters in itertools.product(maps, repeat=5):
        slope, shift = 1, 0
        for factor, summand in map(maps.get, letters):
            slope, shift = slope * factor, shift + slope * summand
        assert found.setdefault(group("".join(letters)), (slope, shift)) == (slope, shift)
    assert len(found) == len(set(found.values()))


def test_words_stay_as_written_until_reduced():
    word = b * a * a * ~b
    assert (str(word), str(word.reduce())) == ("b a a b^-1", "t^2")
    assert word.text("gap") == "b*a*a*b^-1"
    assert word._repr_latex_() == "$b a a b^{-1}$"
    assert repr((a * b) ** 5000).endswith("... (10,000 syllables)")


def test_any_integer_type_is_an_exponent():
    assert a ** Integer(2**100) == a ** (2**100) == t**100 * a * t**-100
    assert a ** numpy.int64(-3) == G("AAA")
    assert G.circuit(Integer(4), nodes=Integer(20)).n == 4
    with pytest.raises(TypeError, match="must be an integer"):
        a**0.5


@pytest.mark.parametrize(
    "group", [G, Group("G(2,-6)", mirror=True, names="a=x,b=y"), Group("BS(2,4)")]
)
def test_elements_pickle(group):
    first, second = group.generators()[:2]
    for word in [*group.sample(12), second ** (2**80) * first, group.one()]:
        again = pickle.loads(pickle.dumps(word))
        assert (again, hash(again), str(again)) == (word, hash(word), str(word))
        assert repr(again.group) == repr(group)
        assert copy.deepcopy(word) == word


def test_an_element_too_large_to_write_still_compares():
    deep = G("t^(" + "2^(" * 995 + "2" + ")" * 996)
    for _ in range(12):
        deep = b * deep * a * ~deep * ~b
    assert deep == deep * a * ~a
    assert deep != deep * a
    with pytest.raises(LimitError, match="too large"):
        hash(deep)


def test_conventions_and_names():
    mirror = Group("G(1,2)", mirror=True)
    x, s, y = mirror.generators()
    assert (str(x), ~y * x * y, ~s * x * s) == ("a", s, x**2)
    assert x != a
    assert x != ~a
    with pytest.raises(InputError, match="mirror=True"):
        x * a
    for names in ["a=x,t=s,b=y", {"a": "x", "t": "s", "b": "y"}, ("x", "s", "y")]:
        named = Group(names=names)
        assert repr(named._first_ngens(3)) == "(x, s, y)"
        assert named("y x Y") == t
        assert str(named(b)) == "y"
    with pytest.raises(InputError, match="one name for each"):
        Group(names=["x"])


def test_conjugacy():
    z = a.conjugator(t)
    assert ~z * a * z == t
    assert a.conjugator("b") is None
    assert not a.is_conjugate(b)
    unwritten = "a^(2^(2^99) - 1) t^(2^70)"
    assert a.is_conjugate(unwritten)
    with pytest.raises(Undecided, match="are conjugate, but"):
        a.conjugator(unwritten)
    with pytest.raises(Undecided, match="both words"):
        G("t^(2^(2^99) + 1)").conjugator("a^(2^(2^(2^100)) + 1) t^(2^(2^99) + 1)")


@pytest.mark.parametrize("name", ["G(1,2)", "BS(2,4)"])
def test_samples_are_the_commands(command, name):
    group = Group(name)
    printed = command("sample", "-g", name, "-n", 9, "--count", 20, "--seed", 7).splitlines()
    assert list(map(str, group.sample(9, 20, seed=7))) == [str(group(x)) for x in printed]


def test_an_error_points_at_its_character():
    with pytest.raises(ParseError, match="column 7") as caught:
        G("a⁻¹ b ? t")
    assert isinstance(caught.value, ValueError)
    assert str(caught.value).endswith("\n  a⁻¹ b ? t\n        ^")
    assert pickle.loads(pickle.dumps(caught.value)).position == 6


@pytest.mark.parametrize(
    ("call", "kind", "reason"),
    [
        (lambda: Group("G(2,3)"), InputError, "open problem"),
        (lambda: Group("H"), ParseError, "expected a group"),
        (lambda: Group("G(1,2000000)"), LimitError, "at most"),
        (lambda: Group((1, 2)), TypeError, "named by a str"),
        (lambda: Group(names="a=b"), InputError, "leave none for b"),
        (lambda: Group("BS(1,2)")("b"), ParseError, "column 1"),
        (lambda: G("ab\nba"), ParseError, "column 3: expected one word"),
        (lambda: G(5), TypeError, "not int"),
        (lambda: G("\ud800"), ValueError, "surrogate"),
        (lambda: a * Group("G(1,3)")("a"), InputError, "G\\(1,3\\)"),
        (lambda: (a * b) ** 2**100, LimitError, "syllables"),
        (lambda: G.sample(8, 10**12), LimitError, "2 GB"),
        (lambda: G.sample(8, seed=-1), InputError, "negative"),
        (lambda: a.text("magma"), ParseError, "style"),
    ],
)
def test_refusals_have_their_kind(call, kind, reason):
    with pytest.raises(kind, match=reason):
        call()
