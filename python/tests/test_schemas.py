import itertools
import json
import pickle

import pytest

import britton
from britton import FileError, Group, InputError, LimitError, ParseError, Schema

G = Group("G(1,2)")


@pytest.fixture
def path(root):
    return root / "examples/parity.json"


def test_a_family_of_ones_own(path):
    schema = Schema.load(path)
    rows = list(itertools.product([0, 1], repeat=5))
    circuit = schema.circuit(5)
    assert (str(schema), str(circuit)) == ("U_n of parity", "U_5 of parity")
    assert circuit.evaluate(rows) == [[sum(row) % 2] for row in rows]
    assert [row["gates"] for row in schema.measure([5, 100])] == [circuit.gates, 204]
    assert pickle.loads(pickle.dumps(circuit)).gates == circuit.gates
    assert json.loads(pickle.loads(pickle.dumps(schema)).to_json()) == json.loads(path.read_text())


def test_gates_by_name_at_a_huge_length(path):
    schema, n = Schema.load(path), 2**1000
    assert schema.gate(n, "output[0]") == {
        "name": "0.0.3[]",
        "type": "or",
        "fan_in": n // 2,
        "block": "any",
    }
    assert schema.gate_input(n, "0.0.0[3]", n - 1) == f"input[{n - 1}]"
    with pytest.raises(InputError, match="no input"):
        schema.gate_input(n, "0.0.0[3]", 2 * n)
    with pytest.raises(ParseError, match=r"STAGE\.ROUND\.FAMILY"):
        schema.gate(n, "0.0[3]")
    with pytest.raises(LimitError):
        schema.gate(2**20000, "output[0]")


def test_bad_schemas_name_their_place(path, tmp_path):
    text = path.read_text().replace("2*i0 + 1", "n*i0")
    with pytest.raises(ParseError, match='stage 0 "count", family 1, rule 0'):
        Schema(text)
    (tmp_path / "bad.json").write_text(text)
    with pytest.raises(FileError, match=r"bad\.json: stage 0"):
        Schema.load(tmp_path / "bad.json")
    with pytest.raises(FileNotFoundError):
        Schema.load(tmp_path / "missing.json")
    with pytest.raises(TypeError, match="str of JSON"):
        Schema(path)


def test_the_bounds_hold_or_the_proof_fails(path):
    schema = Schema.load(path)
    bounds, (row,) = schema.check(), schema.measure([1024])
    assert list(bounds) == ["depth", "gates", "wires"]
    assert all(row[key] <= eval(bound, {"L": 10, "P": 1024}) for key, bound in bounds.items())
    with pytest.raises(InputError, match="family 1"):
        Schema(path.read_text().replace("2*i0 + 1", "mul(i0, i0)")).check()


def test_the_built_in_schemas(command):
    mirrored = Group(mirror=True)
    words = mirrored.sample(8, 40)
    expected = [word.is_trivial() for word in words]
    assert set(expected) == {True, False}
    assert mirrored.run(words, uniform=True) == expected
    assert mirrored.schema().circuit(8).simulate(words) == expected
    assert G.schema().to_json() == command("schema")
    assert G.measure([8], uniform=True)[0]["gates"] == G.circuit(8, uniform=True).gates
    assert britton.block("iterated-addition", 7, uniform=True).compute(13, 29, 7) == {"sum": [49]}
    with pytest.raises(InputError, match="`nodes` needs known sizes"):
        G.circuit(8, uniform=True, nodes=20)
    with pytest.raises(InputError, match="no schema"):
        G.schema(block="modulo")
