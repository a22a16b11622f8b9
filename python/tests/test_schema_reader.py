"""The program against examples/schema_reader.py, which knows only the manual's grammar."""

import ast
import json
import random
import subprocess
import sys
from collections import defaultdict
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
READER = ROOT / "examples/schema_reader.py"

spec = spec_from_file_location("schema_reader", READER)
reader = sys.modules[spec.name] = module_from_spec(spec)
spec.loader.exec_module(reader)

GROUPS = ["G(1,2)", "G(2,4)", "G(1,3)"]
BLOCKS = ["count", "iterated-addition", "sort", "compact", "compare", "update-nodes"]
FILES = {
    "parity": ROOT / "examples/parity.json",
    "every-construct": Path(__file__).with_name("every_construct.json"),
}
EVERY_SCHEMA = [*GROUPS, *BLOCKS, *FILES]


class Case:
    """A schema, and the flags that choose its U_n."""

    def __init__(self, name, command):
        if name in FILES:
            self.flags = ["--schema", FILES[name]]
            self.text = FILES[name].read_text()
        else:
            choice = ["--block" if name in BLOCKS else "-g", name]
            self.flags = ["--uniform", *choice]
            self.text = command("schema", *choice)
        self.schema = json.loads(self.text)


@pytest.fixture(scope="module")
def known_cases():
    return {}


@pytest.fixture
def case(request, command, known_cases):
    if request.param not in known_cases:
        known_cases[request.param] = Case(request.param, command)
    return known_cases[request.param]


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]


# The grammar


def check_sums(sums, names):
    for text in sums:
        reader.parse(text)
        used = {node.id for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Name)}
        if used - names - reader.FUNCTIONS.keys():
            raise ValueError(f"the sum {text!r} has a name outside the grammar")


def sums_of(source, families, ports):
    """The sums of a source that may read so many families, and ports or not."""
    match source:
        case 0 | 1:
            return []
        case ["input", index]:
            return [index]
        case ["gate", int(family), *indices] if 0 <= family < families:
            return indices
        case ["port", str(), *indices] if ports:
            return indices
        case ["if", test, then, otherwise]:
            return [test, *sums_of(then, families, ports), *sums_of(otherwise, families, ports)]
    raise ValueError(f"the source {source} is outside the grammar")


def indices(letter, axes):
    return {f"{letter}{axis}" for axis in range(len(axes))}


def check_family(family, number, names):
    assert family.keys() == {"type", "block", "shape", "triangle", "rules"}
    assert family["type"] in ("not", "and", "or", "majority")
    check_sums(family["shape"], names)
    if family["triangle"]:
        check_sums([family["triangle"]["offset"]], names)
    names = names | indices("i", family["shape"])
    for rule in family["rules"]:
        check_sums([span["length"] for span in rule["spans"]], names)
        sums = sums_of(rule["source"], families=number, ports=True)
        check_sums(sums, names | indices("j", rule["spans"]))


def check_grammar(schema):
    """Walks every sum, whether or not some n evaluates it."""
    assert schema.keys() - {"group", "block"} == {"schema", "circuit", "L", "inputs", "stages"}
    check_sums([schema["L"]], {"n"})
    check_sums([schema["inputs"]], {"n", "L"})
    for stage in schema["stages"]:
        assert stage.keys() == {"name", "repeat", "parameters", "sizes", "families", "ports"}
        check_sums([stage["repeat"]], {"n", "L"})
        names = {"n", "L", "r"}
        for name, text in [*stage["parameters"].items(), *stage["sizes"]]:
            check_sums([text], names)
            names.add(name)
        for number, family in enumerate(stage["families"]):
            check_family(family, number, names)
        for port in stage["ports"].values():
            check_sums(port["shape"], names)
            sums = sums_of(port["source"], families=len(stage["families"]), ports=False)
            check_sums(sums, names | indices("i", port["shape"]))


@pytest.mark.parametrize("case", EVERY_SCHEMA, indirect=True)
def test_a_schema_stays_within_the_grammar(case):
    check_grammar(case.schema)


@pytest.mark.parametrize(
    "text",
    [
        *["i0 * i0", "i0 // n", "i0 % 0", "i0 / 2", "n ** 2", "1 ** i0", "i0 & 1", "~i0"],
        *["abs(i0)", "min(i0)", "min(i0, 1, 2)", "digit(i0, n, 1)", "len", "n.real", "[n][0]"],
        *["1 if n else 0", "n < 1", "True", "1.0", "0x10", "1_0", str(2**63), "j0", "i1", "m"],
    ],
)
def test_the_reader_and_the_program_refuse_a_sum_outside_the_grammar(text, command, tmp_path):
    altered = tmp_path / "altered.json"
    altered.write_text(FILES["parity"].read_text().replace("2*i0 + 1", text))
    with pytest.raises(ValueError, match="outside the grammar"):
        check_grammar(json.loads(altered.read_text()))
    with pytest.raises(subprocess.CalledProcessError) as refusal:
        command("measure", "--schema", altered, "-n", 3)
    assert refusal.value.returncode == 2
    assert "family 1" in refusal.value.stderr


# The dump


@pytest.mark.parametrize(
    ("case", "lengths"),
    [
        *[(group, [5]) for group in GROUPS],
        *[(block, [1] if block == "update-nodes" else [1, 2, 3]) for block in BLOCKS],
        *[(name, [1, 2, 4, 5, 9]) for name in FILES],
    ],
    indirect=["case"],
)
def test_the_dump_is_the_same_wire_for_wire(case, lengths, command):
    for n in lengths:
        dump = json_lines(command("compile", *case.flags, "-n", n, "-o", "-"))
        del dump[0]["metadata"]
        for line, expected in zip(dump, reader.Circuit(case.schema, n).dump(), strict=True):
            assert line == expected


@pytest.mark.parametrize("case", ["G(1,2)"], indirect=True)
def test_the_dump_with_a_repeated_level_has_the_same_gates_in_every_family(case, command):
    """U_9 has millions of wires, which would take the reader a minute."""
    circuit = reader.Circuit(case.schema, 9)
    header, *lines = command("compile", *case.flags, "-n", 9, "-o", "-").splitlines()
    assert json.loads(header)["gates"] == len(lines) == circuit.count()

    numbers = circuit.numbers()
    by_family = defaultdict(list)
    for gate in circuit.gates():
        by_family[gate.family].append(gate)
    chance = random.Random(9)
    for family, gates in by_family.items():
        for gate in [gates[0], *chance.choices(gates, k=3), gates[-1]]:
            inputs = [numbers[node] for node in gate.inputs()]
            line = json.loads(lines[numbers[gate] - circuit.inputs])
            assert line == {"id": numbers[gate], "type": family.type, "inputs": inputs}


def test_the_reader_is_a_command_too(command):
    line = [sys.executable, READER, FILES["parity"], "5"]
    printed = subprocess.run(line, capture_output=True, text=True, check=True).stdout
    dump = command("compile", "--schema", FILES["parity"], "-n", 5, "-o", "-")
    assert printed.splitlines()[1:] == dump.splitlines()[1:]


# The counts


@pytest.mark.parametrize("case", [*GROUPS, *BLOCKS, "parity"], indirect=True)
def test_the_count_of_gates_is_that_of_measure_and_within_the_bound(case, command):
    lengths = [1, 9, 2**16 + 1]
    listed = ",".join(map(str, lengths))
    rows = json.loads(command("measure", *case.flags, "-n", listed, "--json"))
    bounds = json.loads(command("schema", "--check", "-", "--json", text=case.text))
    for n, row in zip(lengths, rows, strict=True):
        circuit = reader.Circuit(case.schema, n)
        assert circuit.count() == row["gates"]
        scope = {"L": circuit.scope["L"], "P": 2 ** circuit.scope["L"]}
        for key in ["gates", "wires", "depth"]:
            assert row[key] <= eval(bounds[key], scope), (key, n)


# Gates by name

HUGE = 2**1000
# `gate --inputs` names all wires of a gate with at most this fan-in. Each other wire is a call.
SMALL_FAN_IN = 12
# So many names fit on a command line.
NAMES_IN_A_CALL = 500


def choose_wire(gate, chance):
    """Any wire of a small gate. Larger gates share a few seeded numbers, and so their calls."""
    fan_in = gate.fan_in()
    if fan_in <= SMALL_FAN_IN:
        return chance.randrange(fan_in)
    shared = [random.Random(bits).getrandbits(bits) for bits in (3, 6, 10, 500, 998, 1003)]
    return max(wire for wire in shared if wire < fan_in)


def walk(start, steps, chance):
    """Follows random wires, and goes back a few gates on reaching an input or a constant."""
    path = [start]
    for _ in range(steps):
        gate = path[-1]
        source = None
        if gate.fan_in():
            wire = choose_wire(gate, chance)
            yield gate, wire
            source = gate.input(wire)
        if isinstance(source, reader.Gate):
            path.append(source)
        else:
            del path[max(len(path) - chance.randrange(4), 1) :]


def some_gate(family, chance):
    """A random gate of the family, or None if a few tries find none."""
    for _ in range(10 if family.count() else 0):
        at = tuple(chance.randrange(length) for length in family.shape)
        if family.has(at):
            return reader.Gate(family, at)
    return None


def compare_with_gate(case, steps, command):
    by_option = defaultdict(list)
    for gate, wire in dict.fromkeys(steps):
        is_small = gate.fan_in() <= SMALL_FAN_IN
        by_option["--inputs" if is_small else f"--input={wire}"].append((gate, wire))
    for option, group in by_option.items():
        for start in range(0, len(group), NAMES_IN_A_CALL):
            part = group[start : start + NAMES_IN_A_CALL]
            names = [str(gate) for gate, _ in part]
            lines = json_lines(command("gate", *case.flags, "-n", HUGE, "--json", option, *names))
            for (gate, wire), line in zip(part, lines, strict=True):
                source = line["input_names"][wire] if option == "--inputs" else line["input_name"]
                assert line["name"] == str(gate)
                assert line["type"] == gate.family.type
                assert line["fan_in"] == gate.fan_in()
                assert source == str(gate.input(wire))


@pytest.mark.parametrize("case", EVERY_SCHEMA, indirect=True)
def test_random_walks_agree_with_gate_at_a_huge_n(case, command):
    circuit = reader.Circuit(case.schema, HUGE)
    chance = random.Random(1000)
    output = next(circuit.outputs())
    named = json.loads(command("gate", *case.flags, "-n", "2^1000", "--json", "output[0]"))
    assert named["name"] == str(output)
    steps = [step for _ in range(4) for step in walk(output, 200, chance)]

    # Walks stay near the root, so one more step starts in every family of each stage.
    by_stage = defaultdict(list)
    for each in circuit.rounds:
        by_stage[each.stage["name"]].append(each)
    for rounds in by_stage.values():
        for family in chance.choice(rounds).families:
            if gate := some_gate(family, chance):
                steps.extend(walk(gate, 1, chance))
    assert len(set(steps)) >= 5
    compare_with_gate(case, steps, command)
