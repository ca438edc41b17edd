"""What the benchmarks share: timing whole processes, and a Markdown table of ratios.

A benchmark is a script bench_NAME.py that takes the build folder as its argument:

    with Bench("Replicated tasks") as bench:
        model = bench.case("scale/exact-20.holdfast") or make_model(bench.scratch)
        ours = bench.holdfast("analyze", model, "--method", "exact")
        plain = bench.run([bench.program("baseline-replicated"), "exact", model])
        bench.compare("exact-20", "enumeration", plain, ours, target=10)

It prints its table when the block ends, and exits with 1 if a target was missed.
"""
import argparse
import dataclasses
import json
import math
import os
import pathlib
import shutil
import signal
import subprocess
import sys
import tempfile
import time

MIB = 1 << 20


@dataclasses.dataclass
class Run:
    """The fastest of a command's runs."""

    seconds: float
    cpu_seconds: float
    peak_bytes: int  # 0 without GNU time
    output: str
    timed_out: bool = False

    def json(self):
        return json.loads(self.output)


def run_once(command, timeout):
    # A child's peak memory starts at that of its parent, so a small parent has to measure it.
    timer = shutil.which("time")
    with tempfile.NamedTemporaryFile("r") as usage:
        prefix = [timer, "--quiet", "--format=%M", f"--output={usage.name}"] if timer else []
        before, began = os.times(), time.perf_counter()
        with subprocess.Popen([*prefix, *map(str, command)], text=True, start_new_session=True,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            try:
                output, errors = process.communicate(timeout=timeout)
            except subprocess.TimeoutExpired:
                return Run(timeout, math.nan, 0, "", timed_out=True)
            finally:
                if process.returncode is None:
                    os.killpg(process.pid, signal.SIGKILL)
        seconds, after = time.perf_counter() - began, os.times()
        if process.returncode:
            sys.exit(f"{command[0]} ended with {process.returncode}: {errors.strip()}")
        cpu = (after.children_user - before.children_user
               + after.children_system - before.children_system)
        return Run(seconds, cpu, 1024 * int(usage.read() or 0), output)


def markdown(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def describe(run):
    if run.timed_out:
        return f"over {run.seconds:.3g} s"
    memory = f", {run.peak_bytes / MIB:.0f} MiB" if run.peak_bytes else ""
    return f"{run.seconds:.3g} s{memory}"


class Bench:
    def __init__(self, title):
        parser = argparse.ArgumentParser(description=f"Benchmark: {title}")
        parser.add_argument("build", nargs="?", default="_build", help="the build folder")
        parser.add_argument("--slow", action="store_true", help="add the rows that take long")
        arguments = parser.parse_args()
        self.title = title
        self.build = pathlib.Path(arguments.build).resolve()
        self.slow = arguments.slow
        self.cli = self.build / "src/cli/holdfast-cli"
        self.scratch = pathlib.Path(tempfile.mkdtemp(prefix="holdfast-bench-"))
        self.ratios, self.figures, self.notes = [], [], []
        self.missed = 0

    def __enter__(self):
        return self

    def __exit__(self, error, *_):
        shutil.rmtree(self.scratch)
        print(f"## {self.title}\n")
        if self.ratios:
            header = ["case", "baseline", "its cost", "Holdfast", "ratio", "target"]
            print(markdown(header, self.ratios), end="\n\n")
        if self.figures:
            print(markdown(["case", "figure", "value", "target"], self.figures), end="\n\n")
        for note in self.notes:
            print(f"- {note}")
        if self.missed and not error:
            sys.exit(1)

    def note(self, sentence):
        if sentence not in self.notes:
            self.notes.append(sentence)

    def case(self, name):
        """A file under HOLDFAST_BENCH_DATA, or None with a note."""
        folder = os.environ.get("HOLDFAST_BENCH_DATA")
        if folder and (pathlib.Path(folder) / name).exists():
            return pathlib.Path(folder) / name
        self.note(f"Skipped `{name}`: it is not in HOLDFAST_BENCH_DATA.")
        return None

    def peer(self, name):
        """A program on the PATH, or None with a note."""
        path = shutil.which(name)
        if not path:
            self.note(f"Skipped `{name}`: it is not on the PATH.")
        return path

    def program(self, name):
        """The program that is built from tests/bench/NAME.c."""
        for place in (f"tests/bench/{name}", f"tests/bench-{name}"):
            if (self.build / place).is_file():
                return self.build / place
        sys.exit(f"{name} is not built in {self.build}")

    def run(self, command, repeat=3, timeout=120):
        """Runs a command `repeat` times, or fewer once they have taken 3 s together."""
        runs = [run_once(command, timeout)]
        while len(runs) < repeat and sum(run.seconds for run in runs) < 3:
            runs.append(run_once(command, timeout))
        return min(runs, key=lambda run: run.seconds)

    def holdfast(self, *words, **options):
        return self.run([self.cli, *words, "--json"], **options)

    def agree(self, what, ours, theirs, relative=1e-9):
        """A ratio counts only between programs that give the same answer."""
        if not math.isclose(ours, theirs, rel_tol=relative):
            sys.exit(f"{what}: Holdfast gives {ours!r}, the baseline {theirs!r}")

    def verdict(self, target, met):
        self.missed += not met
        return f"{target}: {'met' if met else '**missed**'}"

    def compare(self, case, baseline, theirs, ours, target=None):
        """A row with the ratio of two runs' wall times, which should reach `target`."""
        ratio = theirs.seconds / ours.seconds
        met = target is None or (ratio >= target and not ours.timed_out)
        shown = f"{ratio:.3g}×" if ratio < 100 else f"{ratio:,.0f}×"
        self.ratios.append([case, baseline, describe(theirs), describe(ours),
                            ("over " if theirs.timed_out else "") + shown,
                            self.verdict(f"{target:g}×", met) if target else ""])
        return ratio

    def figure(self, case, name, value, unit="", at_most=None, at_least=None):
        """A row with any other number."""
        target = ""
        if at_most is not None:
            target = self.verdict(f"at most {at_most:g}{unit}", value <= at_most)
        elif at_least is not None:
            target = self.verdict(f"at least {at_least:g}{unit}", value >= at_least)
        self.figures.append([case, name, f"{value:.3g}{unit}", target])
