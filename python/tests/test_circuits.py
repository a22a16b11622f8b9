import base64
import html
import json
import logging
import pickle
import random
import re
import zlib

import networkx
import numpy
import pytest

import britton
from britton import FileError, Group, InputError, LimitError, ParseError

G = Group("G(1,2)")
C = G.circuit(8)


@pytest.mark.parametrize(
    "group", [G, Group("G(1,-2)", mirror=True, names="a=x,t=s,b=y"), Group("BS(2,4)")]
)
def test_gates_agree_with_the_solver(group):
    words = group.sample(4 if group.is_baumslag_solitar else 12, 40)
    expected = [word.is_trivial() for word in words]
    assert set(expected) == {True, False}
    assert group.run(words) == group.run(map(str, words)) == expected


def test_plain_letters_in_many_batches(command):
    texts = command("sample", "-n", 8, "--count", 999).splitlines(keepends=True)
    expected = [G(text).is_trivial() for text in texts]
    assert C.simulate(texts * 70) == expected * 70
    assert Group(mirror=True).run(numpy.array([x.swapcase() for x in texts])) == expected
    with pytest.raises(ParseError, match="item 69930, column 3") as caught:
        C.simulate([*texts * 70, " ax"])
    assert (caught.value.index, caught.value.position) == (69930, 2)
    assert C.simulate([]) == G.run([]) == []


def test_a_budget_may_leave_a_word_unknown():
    word = "b t^20 a T^20 B a b t^20 A T^20 B a^5"
    assert G.circuit(20, towers=12, nodes=1).simulate([word]) == [None]
    assert G.run([word]) == [False]


def test_a_budget_of_rings_may_leave_a_word_unknown():
    word = "TBabTBab BAbtBAbt"
    assert G.circuit(16, rings=1).simulate([word]) == [None]
    assert G.run([word], rings=2) == G.run([word], rings="auto") == [True]
    assert G.measure([16], rings="auto")[0]["rings"] == "auto"
    with pytest.raises(InputError, match="`rings`"):
        G.circuit(16, rings="many")
    with pytest.raises(InputError, match="`rings`"):
        Group("BS(1,2)").circuit(4, rings=1)


def test_conjugacy_circuits():
    pairs = [("ab", "ba"), (G("ab"), "aB"), ("a", "t")]
    assert G.run_pairs(pairs[:2]) == [True, False]
    assert G.run_pairs(pairs, fixed=True) == [True, False, True]
    mirror = Group(mirror=True, names="a=x,b=y")
    assert mirror.circuit(4, conjugate_to="xy").simulate(["yx", "YX"]) == [True, False]


def test_reduced_words_come_from_the_outputs():
    words = G.sample(8, 20)
    assert G.circuit(8, reduced=True).reduce(words) == words


def test_evaluate_counts_bits():
    count = britton.block("count", 5)
    rows = numpy.random.default_rng(1).integers(0, 2, (70, 5))
    outputs = count.evaluate(rows)
    assert (outputs.dtype, len(outputs)) == (numpy.uint8, 70)
    assert (outputs @ 2 ** numpy.arange(outputs.shape[1]) == rows.sum(axis=1)).all()
    for same in [rows.astype(bool), rows.astype(float), numpy.asfortranarray(rows)]:
        assert (count.evaluate(same) == outputs).all()
    assert count.evaluate(rows.tolist()) == outputs.tolist()
    assert count.evaluate(rows[:0]).shape == (0, outputs.shape[1])


def test_every_block_builds_and_sort_sorts():
    for block in britton.blocks():
        assert britton.block(block["name"], 2).gates > 0
    (numbers,) = britton.block("sort", 4, nodes=6).compute(13, -29, 7, "2^3").values()
    assert numbers == [-29, 7, 8, 13]


def test_each_argument_of_a_block_is_one_number():
    assert list(britton.block("sort", 2, nodes=6).compute("2^3 -1", 5).values()) == [[5, 7]]
    add = britton.block("iterated-addition", 3, nodes=12)
    assert add.compute("1", "050", britton.Tower(234, base=7)) == {"sum": [285]}
    assert add.compute("13 29, 7") == {"sum": [49]}
    sort = britton.block("sort", 2, nodes=6)
    assert sort.compute("13 -29") == sort.compute(13, -29) == {"sorted": [-29, 13]}
    assert sort.compute("2^3 -1") == sort.compute("8 - 1") == {"sorted": [0, 7]}
    with pytest.raises(ParseError, match="item 1: column 2"):
        add.compute(1, "2,3")


def test_a_block_takes_and_gives_more_digits_than_python_prints():
    add = britton.block("iterated-addition", 2, nodes=2870, group="G(1,32)")
    assert add.compute(10**4301, 1) == {"sum": [10**4301 + 1]}


def test_verify_counts_the_samples():
    trivial = sum(word.is_trivial() for word in G.sample(8, 200, seed=3))
    assert C.verify(count=200, seed=3) == {"words": 200, "unknown": 0, "trivial": trivial}
    assert britton.block("sort", 2).verify(50)["words"] == 50


def test_verify_raises_for_a_wrong_circuit(tmp_path):
    """The circuit of G(1,3) is passed off as that of G(1,2), with a new checksum."""
    path = tmp_path / "forged.circuit"
    Group("G(1,3)").circuit(8).save(path)
    forged = path.read_bytes()[:-4].replace(b"G(1,3)", b"G(1,2)")
    path.write_bytes(forged + zlib.crc32(forged).to_bytes(4, "little"))
    with pytest.raises(britton.Mismatch, match="is wrong on the word"):
        britton.load(path).verify()


def test_a_shard_is_a_text_or_a_pair(tmp_path):
    circuit, paths = G.circuit(2), [tmp_path / "text.jsonl", tmp_path / "pair.jsonl"]
    circuit.save(paths[0], shard="2/4")
    circuit.save(paths[1], shard=(2, 4))
    assert paths[0].read_text() == paths[1].read_text()


def test_the_graph_is_the_circuit():
    circuit = G.circuit(4)
    graph = circuit.to_networkx()
    assert isinstance(graph, networkx.MultiDiGraph)
    assert (len(graph), graph.size()) == (circuit.inputs + circuit.gates, circuit.wires)
    rules = {
        "not": lambda ones, wires: ones == 0,
        "and": lambda ones, wires: ones == wires,
        "or": lambda ones, wires: ones > 0,
        "majority": lambda ones, wires: 2 * ones >= wires,
    }
    # b a b^-1 t^-1, which is trivial, and b a b^-1 t.
    for row, trivial in [("001010101111", 1), ("001010101011", 0)]:
        values = dict(enumerate(map(int, row)))
        for node in networkx.topological_sort(graph):
            if (kind := graph.nodes[node]["type"]) != "input":
                wires = [values[source] for source, _ in graph.in_edges(node)]
                values[node] = int(rules[kind](sum(wires), len(wires)))
        assert [values[node] for node in graph.graph["outputs"]] == [trivial]
    for node in random.Random(1).sample(range(len(graph)), 20):
        sources = circuit.gate_inputs(node)
        assert sorted(sources) == sorted(source for source, _ in graph.in_edges(node))
        assert graph.nodes[node].items() <= circuit.gate(node).items()
        for source in sources[:1]:
            assert circuit.wires_between(source, node) == sources.count(source)


def test_records_are_the_commands(command):
    gate = C.gate(500)
    assert gate == json.loads(command("gate", "-n", 8, 500, "--json"))
    assert C.gate((gate["family"], gate["indices"])) == gate
    assert json.loads(command("family", "-n", 8, 33, "--json")).items() <= C.family(33).items()
    rows = G.measure([8, 16], nodes=20, shallow=True, by="layer")
    flags = ["--nodes", 20, "--shallow", "--by", "layer", "--json"]
    assert rows == json.loads(command("measure", "-n", "8,16", *flags))
    assert [C.measure()[key] for key in ("gates", "wires", "depth")] == [C.gates, C.wires, C.depth]
    assert 0 < C.measure()["majority_depth"] < C.measure()["depth_without_not"] < C.depth
    assert C.shallow().depth < C.depth


def test_saving_loading_and_pickling(command, tmp_path):
    for name in ["c.aig", "c.circuit"]:
        C.save(tmp_path / name)
        command("compile", "-n", 8, "-o", tmp_path / f"its-{name}")
        assert (tmp_path / name).read_bytes() == (tmp_path / f"its-{name}").read_bytes()
    loaded = britton.load(tmp_path / "c.circuit", mirror=True)
    for circuit in [loaded, pickle.loads(pickle.dumps(loaded))]:
        assert (circuit.gates, circuit.simulate(["BabT", "baBT"])) == (C.gates, [True, False])
    with pytest.raises(FileError, match=r"c\.aig"):
        britton.load(tmp_path / "c.aig")
    with pytest.raises(FileNotFoundError):
        britton.load(tmp_path / "none.circuit")
    with pytest.raises(OSError, match="cannot write"):
        C.save(tmp_path / "none" / "c.aig")


def test_a_plot_draws_itself(tmp_path):
    plot = G.plot([4, 8])
    plot.save(tmp_path / "plot.svg")
    assert (tmp_path / "plot.svg").read_text() == plot._repr_svg_()
    assert "<svg" in plot.svg
    with pytest.raises(InputError, match="must end in"):
        plot.save(tmp_path / "plot.png")


def test_an_explanation_is_the_commands(command, tmp_path):
    word, flags = "Y S x s y S S", ["--mirror", "--names", "a=x,t=s,b=y"]
    explanation = Group(mirror=True, names="a=x,t=s,b=y")(word).explain()
    assert f"{explanation}\n" == command("explain", *flags, word)
    assert explanation.to_dict() == json.loads(command("explain", *flags, word, "--json"))
    explanation.save(tmp_path / "tree.html")
    (page,) = re.findall('srcdoc="([^"]*)"', explanation._repr_html_())
    assert html.unescape(page) == (tmp_path / "tree.html").read_text()
    assert "<svg" in explanation.power_circuit(1).svg
    with pytest.raises(InputError, match="not 9"):
        explanation.power_circuit(9)


def test_an_explanation_shows_something_without_its_frame():
    explanation = Group()("B a b").explain()
    before, fallback = explanation._repr_html_().split("</iframe>")
    # Jupyter removes the frame and the style from an untrusted notebook, and leaves the rest.
    assert before.startswith("<style>iframe + .britton-fallback { display: none }</style><iframe")
    assert fallback.startswith('<div class="britton-fallback">')
    assert set(re.findall(r"<(\w+)", fallback)) == {"div", "pre", "img", "p"}
    assert explanation.to_dict()["reason"] in html.unescape(fallback)
    (slide,) = re.findall('src="data:image/svg[+]xml;base64,([^"]*)"', fallback)
    assert base64.b64decode(slide).decode() == explanation.tree().svg


def test_remarks_are_logged_and_warnings_warned(caplog, tmp_path):
    with caplog.at_level(logging.INFO, "britton"):
        Group().run(["abAB"])
    assert "C_4 of G(1,2)" in caplog.text
    with pytest.warns(RuntimeWarning, match="suggests another format"):
        C.save(tmp_path / "c.aig", format="circuit")


@pytest.mark.parametrize(
    ("call", "kind", "reason"),
    [
        (lambda: C.simulate("abAB"), TypeError, "must be a list"),
        (lambda: G.run(G("a")), TypeError, "must be a list"),
        (lambda: C.simulate(["a", None]), TypeError, "item 1"),
        (lambda: C.simulate(numpy.array([["a", "b"]])), TypeError, "item 0"),
        (lambda: C.simulate(["1\tab"]), ParseError, "item 0, column 2: expected one word"),
        (lambda: C.simulate(["a\rA"]), ParseError, "item 0, column 2: expected one word"),
        (lambda: C.simulate(["a", "a^9"]), InputError, "item 1: .* 8 letters"),
        (lambda: C.simulate([Group("G(1,3)")("a")]), InputError, "item 0"),
        (lambda: C.simulate([("a", "b")]), InputError, "without `conjugacy`"),
        (lambda: C.simulate(["a"], memory=1), LimitError, "`memory`"),
        (lambda: C.simulate(["a"], threads=0), InputError, "`threads`"),
        (lambda: C.reduce(["a"]), InputError, "without `reduced`"),
        (lambda: G.run_pairs(["ab"]), InputError, "pair"),
        (lambda: G.run(["a"], node=3), TypeError, "`node`"),
        (lambda: G.run(["a"], nodes=30, exact=True), InputError, "`exact`"),
        (lambda: G.circuit(0), InputError, ""),
        (lambda: G.circuit(-1), InputError, "negative"),
        (lambda: G.circuit(2**62), LimitError, ""),
        (lambda: G.circuit(2**100), LimitError, "below"),
        (lambda: G.circuit(8, nodes=2**62, towers=2**62), LimitError, ""),
        (lambda: G.circuit(8, expand_oracle=True), InputError, "BS"),
        (lambda: G.circuit(8, conjugate_to="a?"), ParseError, "column 2"),
        (lambda: G.measure([8], by="gate"), InputError, "`by`"),
        (lambda: G.circuit(256).to_networkx(), LimitError, "`force`"),
        (lambda: C.gate(10**30), InputError, "no gate"),
        (lambda: C.gate((0, [1, 2, 3])), InputError, "no gate"),
        (lambda: C.gate_input(0, 0), InputError, "fan-in 0"),
        (lambda: C.family(10**30), InputError, "no family"),
        (lambda: C.evaluate([0] * 24), InputError, "list of rows"),
        (lambda: C.evaluate([[0] * 23]), InputError, "row 0 has 23"),
        (lambda: C.evaluate([[0] * 23 + ["1"]]), InputError, "column 23"),
        (lambda: C.evaluate(numpy.full((2, 24), 256)), InputError, "found 256"),
        (lambda: C.evaluate(numpy.full((2, 24), 0.5)), InputError, "found 0.5"),
        (lambda: C.evaluate(numpy.zeros(24)), InputError, "shape"),
        (lambda: C.compute(1), InputError, "no block"),
        (lambda: C.save("c.png"), InputError, "no format"),
        (lambda: C.save("c.jsonl", shard=4), TypeError, "`shard` must be"),
        (lambda: C.save("c.jsonl", format=4), TypeError, "`format` must be a str"),
        (lambda: britton.block("sorting", 4), InputError, "the blocks are"),
        (lambda: britton.block("sort", 4).simulate(["a"]), InputError, "numbers"),
    ],
)
def test_refusals_have_their_kind(call, kind, reason):
    with pytest.raises(kind, match=reason or None):
        call()
