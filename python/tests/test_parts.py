"""Taking elements apart and putting them together."""

import functools
import itertools
import pickle
import random
import typing
import warnings
from fractions import Fraction

import pytest

import britton
from britton import Group, InputError, LimitError, ParseError, Tower, Undecided

G = Group("G(1,2)")
BS = Group("BS(1,2)")
a, t, b = G.generators()

GROUPS = [
    G,
    Group("G(2,-6)", mirror=True, names="a=x,b=y"),
    Group("G(3,-3)", names=["f1", "f2"]),
    Group("G(1,3)", mirror=True, names=["x", "y"]),
    Group("BS(2,4)", mirror=True),
]


def random_letters(rng, group, length=10):
    count = len(group.generators())
    return [rng.choice([1, -1]) * rng.randint(1, count) for _ in range(rng.randrange(length))]


def cancel(letters):
    reduced = []
    for letter in letters:
        if reduced and reduced[-1] == -letter:
            reduced.pop()
        else:
            reduced.append(letter)
    return tuple(reduced)


@pytest.mark.parametrize("group", GROUPS)
def test_the_parts_are_those_of_the_freely_reduced_letters(group):
    rng, generators = random.Random(1), group.generators()
    for _ in range(30):
        letters = random_letters(rng, group)
        word, reduced = group(letters), cancel(letters)
        powers = [group.gen(abs(x) - 1) ** (x // abs(x)) for x in letters]
        assert word == functools.reduce(lambda u, v: u * v, powers, group.one())
        assert (word.Tietze(), word.length()) == (reduced, len(reduced))
        runs = [(x, len(list(run))) for x, run in itertools.groupby(reduced)]
        assert word.syllables() == tuple((generators[abs(x) - 1], x // abs(x) * k) for x, k in runs)
        for number, generator in enumerate(generators, 1):
            assert word.exponent_sum(generator) == letters.count(number) - letters.count(-number)
        assert word(*generators) == word
        assert word.parent() is group
    assert all(relator.is_one() and relator.length() > 0 for relator in group.relations())


def test_an_exponent_is_an_int_while_python_can_print_it():
    for exponent, kind in [(-3, int), (2**14284 - 1, int), (2**14284, Tower)]:
        ((_, found),) = (a**exponent).syllables()
        assert (found, type(found)) == (exponent, kind)
        assert repr(found)
    x = Tower("2^(2^80)")
    word = a**x * t**-x
    assert (word.syllables(), word.length()) == (((a, x), (t, -x)), 2 * x)
    assert (t**x * a / t**x).log(a) == 2**x


def test_an_element_is_no_sequence():
    assert not hasattr(a, "__len__")
    assert not hasattr(a, "__iter__")
    assert not hasattr(a, "__getitem__")
    assert G.one()


class Affine:
    """The map x -> slope * x + shift."""

    def __init__(self, slope, shift):
        self.pair = Fraction(slope), Fraction(shift)

    def __mul__(self, other):
        (slope, shift), (factor, summand) = self.pair, other.pair
        return Affine(slope * factor, shift + slope * summand)

    def __pow__(self, exponent):
        slope, shift = self.pair
        step = self if exponent > 0 else Affine(1 / slope, -shift / slope)
        return functools.reduce(Affine.__mul__, [step] * abs(exponent), Affine(1, 0))


@pytest.mark.parametrize(("q", "mirror"), [(2, False), (-3, True)])
def test_substitution_into_a_faithful_representation_solves_the_word_problem(q, mirror):
    group = Group(f"BS(1,{q})", mirror=mirror)
    images = Affine(1, 1), Affine(Fraction(1, q) if mirror else q, 0)
    rng = random.Random(2)
    words = [group(random_letters(rng, group)) for _ in range(50)] + list(group.relations())
    for word in words:
        assert word(*images).pair == word.normal_form()(*images).pair
        assert (word(*images).pair == (1, 0)) == word.is_one()


def test_substitution_changes_the_group_and_the_base():
    x, s = Group("BS(1,4)").generators()
    assert all(relator(a, t**2) == 1 for relator in x.parent().relations())
    assert (x ** Tower("4^(4^80)", 4) * s)(BS.gen(0), b) == G("a^(2^(2^161)) b")
    assert G.relations()[0](1, t, b) == 1


@pytest.mark.parametrize("group", GROUPS)
def test_logarithms_agree_with_a_search(group):
    rng = random.Random(3)
    for generator in group.generators():
        powers = {generator**k: k for k in range(-30, 31)}
        for _ in range(30):
            word = group(random_letters(rng, group, 5))
            assert word.log(generator) == powers.get(word)


@pytest.mark.parametrize(("numbers", "mirror"), [("(1,2)", False), ("(2,-4)", True)])
def test_equality_hashes_membership_and_conversion_agree(numbers, mirror):
    whole = Group("G" + numbers, mirror=mirror)
    part = Group("BS" + numbers, mirror=mirror, names=["x", "s"])
    rng = random.Random(4)
    for _ in range(40):
        letters = random_letters(rng, part)
        u, z = part(letters), whole(random_letters(rng, whole, 3))
        # The relator hides letters b in the word.
        v = whole(letters) * whole.relations()[1] ** z
        assert (u, v, len({u, v, whole(u), part(v)})) == (v, u, 1)
        assert v in part
        assert u in whole
        assert (part(v).group, (u * v).group, (u**z).group) == (part, whole, whole)
        outside = v * whole.gen(2)
        assert outside not in part
        assert u != outside
        with pytest.raises(InputError, match="does not lie in"):
            part(outside)
    other = Group("G" + numbers, mirror=not mirror).gen(0)
    assert other not in part
    assert other not in (part.gen(0), ~part.gen(0))


def test_conjugacy_of_mixed_elements_is_that_of_the_larger_group():
    x, s = BS.generators()
    assert not x.is_conjugate(s)
    assert x.is_conjugate(t)
    assert t.is_conjugate(x)
    assert x ** x.conjugator(t) == t
    assert x.conjugacy_key() != s.conjugacy_key()


def test_no_circuit_gets_a_word_that_the_solver_has_reduced():
    assert BS.run([t * a / t / a**2]) == G.run([BS("t a T A A")]) == [True]
    with pytest.raises(InputError, match="item 0: the word has a letter b"):
        BS.run([b * a / b / t])


def test_tietze_lists_go_wherever_words_do():
    words = [(3, 1, -3, -2), [1, 1], []]
    assert G.solve(words) == G.run(words) == G.circuit(4).simulate(words) == [True, False, True]
    pairs = [(1, 1), ([1, 3], [3, 1])]
    assert G.circuit(2, conjugacy=True).simulate(pairs) == G.run_pairs([("", ""), ("ab", "ba")])


def test_the_ball_of_radius_6_has_181_conjugacy_classes():
    ball = sphere = {G.one()}
    for _ in range(6):
        sphere = {word * letter for word in sphere for letter in (a, ~a, b, ~b)} - ball
        ball = ball | sphere
    classes = {}
    for word in ball:
        assert classes.setdefault(word.conjugacy_key(), word).is_conjugate(word)
    assert (len(ball), len(classes)) == (1343, 181)
    firsts = sorted(classes.values(), key=britton.Element.conjugacy_key)
    assert not any(u.is_conjugate(v) for u, v in itertools.pairwise(firsts))


@pytest.mark.parametrize("group", GROUPS)
def test_keys_and_cyclic_reduction_agree_with_the_solver(group):
    rng = random.Random(5)
    for _ in range(30):
        u, v, z = (group(random_letters(rng, group, 5)) for _ in range(3))
        assert (u.conjugacy_key() == (v**z).conjugacy_key()) == u.is_conjugate(v)
        assert (u**z).conjugacy_key() == u.conjugacy_key()
        assert (u**z).cyclically_reduced().is_conjugate(u)


def test_a_key_is_plain_text():
    assert (t * a * t).conjugacy_key() == "G(1,2): a t^2"
    assert Group(names=["x", "y"])("x y^2").conjugacy_key() == (b * a * b).conjugacy_key()
    assert Group(mirror=True)("B").conjugacy_key() == "mirrored G(1,2): b"
    assert str(G("b t b a B T B").cyclically_reduced()) in ("a", "t")
    with pytest.raises(Undecided):
        (G("a t^(2^(2^99) + 1)") ** G("a^(2^(2^(2^100)) + 1)")).conjugacy_key()


@pytest.mark.parametrize("group", GROUPS)
def test_solving_many_words_agrees_with_solving_each(group):
    words = group.sample(16, 60)
    mixed = [str(word) if at % 3 else word for at, word in enumerate(words)]
    verdicts = [word.is_trivial() for word in words]
    assert group.solve(mixed) == group.solve(iter(words), threads=1) == verdicts


def test_two_names_give_the_presentation_on_a_and_b():
    group = Group("G(1,2)", names=("a", "b"))
    for same in [group, pickle.loads(pickle.dumps(group)), eval(repr(group))]:
        assert same._first_ngens(2) == same.generators() == (a, b)
        assert repr(same.relations()) == "(b a b^-1 a b a^-1 b^-1 a^-2,)"
        assert same(t**2).Tietze() == (2, 1, 1, -2)
    assert Group(names="a=a,b=b").generators() == (a, t, b)


def test_a_list_of_names_warns_if_it_swaps_roles():
    for name, names in [("G(1,2)", "abt"), ("G(1,2)", "at"), ("G(1,2)", "ba"), ("BS(1,2)", "ta")]:
        with pytest.warns(UserWarning, match="has the role of") as caught:
            swapped = Group(name, names=list(names))
        assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        pickle.loads(pickle.dumps(swapped))
        Group(names=["a", "t", "b"])
        Group(names={"t": "b", "b": "t"})
        Group("BS(1,2)", names=["a", "b"])


def test_stored_pickles_open():
    group = b"cbritton._group\n_unpickle\n(VG(2,4)\nI01\nVa=x,b=y\n%btR"
    element = b"cbritton._element\n_unpickle\n(%bVa^(2^80) b\ntR."
    for has_t, count in [(b"", 3), (b"I00\n", 2)]:
        word = pickle.loads(element % (group % has_t))
        assert (str(word), len(word.group.generators())) == ("x^-(2^80) y^-1", count)
    for name in ["block", "blocks", "load"]:
        assert pickle.loads(b"cbritton._group\n%b\n." % name.encode()) is getattr(britton, name)


def test_every_annotation_resolves():
    things = [getattr(britton, name) for name in britton.__all__]
    members = [x for thing in things if isinstance(thing, type) for x in vars(thing).values()]
    functions = [getattr(x, "fget", getattr(x, "__func__", x)) for x in things + members]
    hints = [typing.get_type_hints(x) for x in functions if hasattr(x, "__annotations__")]
    assert len(hints) > 100
    (options,) = typing.get_args(typing.get_type_hints(Group.run)["options"])
    assert "conjugate_to" in typing.get_type_hints(options)


@pytest.mark.parametrize(
    ("call", "kind", "reason"),
    [
        (lambda: G([0]), InputError, "from 1 to 3"),
        (lambda: G([2**70]), InputError, "from 1 to 3"),
        (lambda: BS([-3]), InputError, "from 1 to 2"),
        (lambda: G(["a"]), TypeError, "holds integers"),
        (lambda: G.gen(3), InputError, "0 to 2"),
        (lambda: G.gen(-1), InputError, "negative"),
        (lambda: (a**2**80).Tietze(), LimitError, "`syllables`"),
        (lambda: a.exponent_sum(~a), InputError, "one of the generators"),
        (lambda: a.log(a * t), InputError, "must be a generator"),
        (lambda: a(a, t), TypeError, "an image for each"),
        (lambda: a(a, t, Group("G(1,3)").gen(2)), InputError, "G\\(1,3\\)"),
        (lambda: (a**2**80)(a * b, t, b), LimitError, "syllables"),
        (lambda: (a ** Tower("2^(2^80)"))(2, 3, 5), LimitError, "too many for an int"),
        (lambda: G.solve(["a", a, "a?"]), ParseError, "item 2, column 2"),
        (lambda: G.solve("ab"), TypeError, "must be a list"),
    ],
)
def test_refusals_have_their_kind(call, kind, reason):
    with pytest.raises(kind, match=reason):
        call()
