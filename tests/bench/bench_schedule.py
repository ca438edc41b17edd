"""Static schedules against SCRAM's BDD analysis of the same schedule as a fault tree."""
import random
import re

from harness import MIB, Bench

# name, replicas of each task, failure rates up to, and the least ratio to SCRAM
CASES = [("general-500x12", 3, 1e-6, 1), ("general-1000x16", 2, 1e-6, 1),
         ("strict-300x12", 3, 1e-5, 100), ("strict-1000x20", 3, 1e-6, None)]
SCRAM_SECONDS = 40
BRIEF_SECONDS = 5  # where it is known to need far more


def make_schedule(path, n_replicas, rate, seed=1):
    """A fail-stop schedule of the class and size in the file's name, on random processors."""
    kind, n_tasks, n_processors = re.fullmatch(r"(\w+)-(\d+)x(\d+)", path.stem).groups()
    draw = random.Random(seed)
    speeds = [draw.choice([1000, 2000, 2500, 4000]) for _ in range(int(n_processors))]
    nodes = [f'<node id="P{p}" role="server" speed="{speed}" '
             f'failure-rate="{draw.uniform(0.1, 1) * rate:.3g}"/>'
             for p, speed in enumerate(speeds)]
    wait = max if kind == "strict" else min
    free, ends, workflow, replicas = [0] * len(speeds), [], [], []
    for task in range(int(n_tasks)):
        work = 1000 * draw.randrange(10, 100)
        inputs = draw.sample(range(max(0, task - 12), task), min(task, draw.randint(1, 2)))
        workflow.append(f'<task id="T{task}" work="{work}"/>')
        workflow += [f'<dependency from="T{other}" to="T{task}"/>' for other in inputs]
        ready = max((wait(ends[other]) for other in inputs), default=0)
        ends.append([])
        for p in draw.sample(range(len(speeds)), n_replicas):
            start = max(ready, free[p])
            free[p] = start + work / speeds[p]
            ends[task].append(free[p])
            replicas.append(f'<replica task="T{task}" node="P{p}" start="{start!r}"/>')
    path.write_text("\n".join([
        '<holdfast version="1" kind="schedule"><network>', *nodes, "</network><workflow>",
        *workflow, '</workflow><schedule failures="fail-stop">', *replicas,
        "</schedule></holdfast>"]))
    return path


def run_scram(bench, scram, model, timeout):
    tree = bench.scratch / "tree.xml"
    bench.run([bench.cli, "export", model, "--figure", "fault-tree", "--output", tree], repeat=1)
    # The probability comes from the BDD whatever the order; order 1 spares it the list of cut sets.
    return bench.run([scram, "--bdd", "--probability", "true", "--limit-order", "1", tree],
                     timeout=timeout)


def main():
    with Bench("Static schedules") as bench:
        scram = bench.peer("scram")
        for name, n_replicas, rate, target in CASES:
            model = bench.case(f"schedule/{name}.holdfast")
            if not model:
                model = make_schedule(bench.scratch / f"{name}.holdfast", n_replicas, rate)
                name += " (generated)"
            ours = bench.holdfast("analyze", model)
            if ours.json()["method"] != "exact":
                raise SystemExit(f"{name}: auto did not reach the exact answer")
            if target is None:
                alone = bench.holdfast("analyze", model, "--threads", "1")
                bench.compare(name, "one thread", alone, ours)
                bench.figure(name, "exact by auto", ours.seconds, " s", at_most=10)
                if ours.peak_bytes:
                    bench.figure(name, "peak memory", ours.peak_bytes / MIB, " MiB", at_most=200)
            if not scram:
                continue
            theirs = run_scram(bench, scram, model,
                               SCRAM_SECONDS if target or bench.slow else BRIEF_SECONDS)
            if not theirs.timed_out:
                found = re.search(r'<sum-of-products [^>]*probability="([^"]+)"', theirs.output)
                bench.agree(name, ours.json()["unreliability"]["value"], float(found[1]), 1e-5)
            bench.compare(name, "SCRAM", theirs, ours, target)


if __name__ == "__main__":
    main()
