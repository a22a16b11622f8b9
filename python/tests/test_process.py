"""Signals, threads, forks, and the command."""

import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import britton


def python(script):
    line = [sys.executable, "-c", script]
    return subprocess.run(line, capture_output=True, text=True, timeout=300, check=True).stdout


# Each of these would take far longer than the test allows.
@pytest.mark.parametrize(
    "call",
    [
        "C.simulate(['ab'] * 10**6, force=True)",
        "C.save(folder + '/c.jsonl', force=True)",
        "G.measure([2**20] * 10**5)",
    ],
)
def test_an_interrupt_ends_a_long_call(call, tmp_path):
    """The signal comes from a Python thread, which also shows that the GIL is free."""
    script = f"""
import _thread, threading, britton
G, folder = britton.Group(), {str(tmp_path)!r}
C = G.circuit(512, nodes=40)
threading.Timer(2, _thread.interrupt_main).start()
try:
    {call}
except KeyboardInterrupt:
    print(G.circuit(4).simulate(["baBT"]))
"""
    assert python(script) == "[True]\n"
    assert not (tmp_path / "c.jsonl").exists()


def test_threads_share_a_circuit():
    group = britton.Group()
    circuit, lists = group.circuit(8), [group.sample(8, 50, seed) for seed in range(8)]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(circuit.simulate, lists))
    assert found == [[word.is_trivial() for word in words] for words in lists]


def test_a_forked_child_simulates_with_its_parents_circuit():
    script = """
import multiprocessing, britton
G = britton.Group()
C = G.circuit(4)
def ask(word):
    return C.simulate([word]) + G.run([word]) + [G.measure([4])[0]["n"]]
ask("a")
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.map(ask, [G("baBT"), "ab"]))
"""
    assert python(script) == "[[True, True, 4], [False, False, 4]]\n"


def test_numpy_and_networkx_are_optional():
    script = """
import sys
sys.modules["numpy"] = sys.modules["networkx"] = None
import britton
C = britton.Group().circuit(1)
print(C.evaluate([[0, 0, 0]]))
try:
    C.to_networkx()
except ImportError as error:
    print(error)
"""
    assert python(script) == "[[1]]\n`to_networkx` needs networkx: pip install networkx\n"


def test_the_command(command, program):
    assert command("--version") == f"britton {britton.__version__}\n"
    assert command("solve", "-", text="baBT\n") == "trivial\tbaBT\n"
    refused = subprocess.run([program, "solve", "a?"], capture_output=True)
    assert refused.returncode == 2


def test_ctrl_c_ends_the_command(program):
    line = [program, "sample", "-n", "8", "--count", str(10**15)]
    # A shell may have told its children to ignore the signal.
    with subprocess.Popen(
        line,
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT
