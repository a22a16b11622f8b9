"""The speed of the Python package: `pip install . && python benches/python.py`.

It sends a million strings through C_32, against the command on a file of the same words, and
searches the ball of radius 12 in G(1,2) with a `set`.
"""

import argparse
import subprocess
import sysconfig
import tempfile
import time
from pathlib import Path

import britton

LETTERS = 32


def simulate(program: Path, count: int, rounds: int) -> None:
    """Print the best times of the command and of `simulate`, which take turns."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "words.txt")
        with path.open("w") as file:
            sample = ["sample", "-n", str(LETTERS), "--count", str(count)]
            subprocess.run([program, *sample], stdout=file, check=True)
        words = path.read_text().splitlines()
        run: list[str | Path] = [program, "run", "-n", str(LETTERS), "-f", path]
        command, package = [], []
        for _ in range(rounds):
            start = time.perf_counter()
            subprocess.run(run, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
            command.append(time.perf_counter() - start)
            # Like the command, each round builds and prepares its own circuit.
            start = time.perf_counter()
            verdicts = britton.Group().circuit(LETTERS).simulate(words)
            package.append(time.perf_counter() - start)
        printed = subprocess.run(run, capture_output=True, text=True, check=True).stdout
    if verdicts != [line.startswith("trivial") for line in printed.splitlines()]:
        raise SystemExit("the package and the command disagree")
    print(
        f"{count:,} strings through C_{LETTERS}: simulate {min(package):.2f} s, "
        f"the command {min(command):.2f} s, ratio {min(package) / min(command):.2f}"
    )


def search(radius: int) -> None:
    """Print the time of a breadth-first search over a and b."""
    start = time.perf_counter()
    group = britton.Group("G(1,2)")
    a, _, b = group.generators()
    steps = [a, ~a, b, ~b]
    ball = {group.one()}
    sphere = set(ball)
    for _radius in range(radius):
        sphere = {word * step for word in sphere for step in steps} - ball
        ball |= sphere
    seconds = time.perf_counter() - start
    print(f"the ball of radius {radius} has {len(ball):,} elements: {seconds:.1f} s")


def main() -> None:
    """Run both benchmarks."""
    parser = argparse.ArgumentParser(description=__doc__)
    installed = Path(sysconfig.get_path("scripts"), "britton")
    parser.add_argument("--program", type=Path, default=installed, help="the command to compare")
    parser.add_argument("--count", type=int, default=1_000_000, help="the number of strings")
    parser.add_argument("--rounds", type=int, default=5, help="how often they are simulated")
    parser.add_argument("--radius", type=int, default=12, help="the radius of the search")
    arguments = parser.parse_args()
    simulate(arguments.program, arguments.count, arguments.rounds)
    search(arguments.radius)


if __name__ == "__main__":
    main()
