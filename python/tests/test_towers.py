import copy
import operator
import pickle
import random
import sys
from fractions import Fraction

import numpy
import pytest

from britton import Group, InputError, LimitError, ParseError, Tower

X = Tower("3^(3^80)", base=3)
OPERATIONS = "add sub mul lt le eq ne ge gt"


def test_towers_behave_as_their_values():
    rng = random.Random(1)
    values = [0, 1, -1, -2, 2**61 - 1, -(2**61), 3**90, 1 - 2**100, 10**40 + 7]
    for _ in range(60):
        m, n = rng.choice(values), rng.choice(values)
        x, y = (Tower(value, rng.choice([2, 3, 4, 10**6])) for value in (m, n))
        for operation in (getattr(operator, name) for name in OPERATIONS.split()):
            assert operation(x, y) == operation(x, n) == operation(m, y) == operation(m, n)
        assert (hash(x), int(x), bool(x), -x, abs(x), x**3) == (
            hash(m),
            m,
            m != 0,
            -m,
            abs(m),
            m**3,
        )
        assert eval(repr(x)) == m


def test_other_numbers_mix():
    assert Tower(5) == 5.0 == Tower(5) == Fraction(5) == Tower(numpy.int8(5))
    assert Tower(5) != 5.5
    assert Tower(5) != "5"
    assert X != 0.5
    assert numpy.int64(3) * X == X * numpy.int64(3) == 3 ** (Tower(3, 3) ** 80 + 1)
    assert Group().one() == Tower(1) != Group().gen(0)
    assert Group().one() != X


def test_hashes_are_those_of_ints_at_any_size():
    assert hash(X) == pow(3, 3**80, sys.hash_info.modulus)
    assert {2**400_000 + 1, Tower("2^400000 + 1"), Tower("4^200000 + 1", 4)} == {2**400_000 + 1}
    assert len({Tower("2^(3*2^80)"), Tower("8^(2^80)", 8), Tower("2^(3*2^80) + 1"), X}) == 3


def test_a_tower_is_an_exponent():
    for group in [Group("G(1,3)"), Group("G(2,-6)", mirror=True), Group("BS(1,9)")]:
        a, t = group.generators()[:2]
        assert a**X * a ** (1 - X) == a
        assert (t * a**2 / t) ** X == t * group("a^(2*3^(3^80))") / t
    assert Group()("a b") ** Tower(-2, 7) == Group()("BABA")


def test_a_pickle_holds_the_text_and_the_base():
    stored = b"cbritton\nTower\np0\n(V3^(3^80) - 1\np1\nI3\ntp2\nRp3\n."
    assert pickle.dumps(X - 1, protocol=0) == stored
    assert pickle.loads(stored) == X - 1 == copy.deepcopy(X - 1)
    dense = Tower(-(7**6000), base=10)
    assert pickle.loads(pickle.dumps(dense)) == -(7**6000)


@pytest.mark.parametrize(
    ("call", "kind", "reason"),
    [
        (lambda: Tower("3^(3^80)"), LimitError, "no short form in base 2"),
        (lambda: Tower("1 2"), ParseError, "column 3"),
        (lambda: Tower(5, base=1), InputError, "from 2"),
        (lambda: Tower(0.5), TypeError, "not float"),
        (lambda: Tower(X, base=2), LimitError, "no short form"),
        (lambda: X + 0.5, TypeError, "unsupported"),
        (lambda: Tower("2^(2^80)") < X, LimitError, "bases 2 and 3"),
        (lambda: 2**X, LimitError, "no short form"),
        (lambda: 3**-X, InputError, "no integer"),
        (lambda: int(X), LimitError, "too many for an int"),
        (lambda: Group().gen(0) ** X, LimitError, "no short form in base 2"),
    ],
)
def test_refusals_have_their_kind(call, kind, reason):
    with pytest.raises(kind, match=reason):
        call()
