"""Static schedules: their analysis against SCRAM's BDD, and the builder against HEFT."""
import bisect
import random
import re
import statistics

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


def make_workload(seed, n_tasks, n_processors):
    """Speeds, rates, work and each task's (input, transfer time). A quarter of the processors fail
    a hundred times as often as the rest."""
    draw = random.Random(seed)
    speeds = [draw.choice([1, 1.5, 2]) for _ in range(n_processors)]
    rates = [1e-7 if p % 4 else 1e-5 for p in range(n_processors)]
    reach, transfer = draw.choice([10, 30, n_tasks]), draw.choice([0, 20, 80])
    inputs = [[(other, draw.uniform(0, transfer)) for other in
               draw.sample(range(max(0, task - reach), task), min(task, draw.randint(1, 3)))]
              for task in range(n_tasks)]
    return speeds, rates, [draw.uniform(5, 100) for _ in inputs], inputs


def write_workload(path, workload, failures, replicas=()):
    speeds, rates, work, inputs = workload
    path.write_text("\n".join([
        '<holdfast version="1" kind="schedule"><network>',
        *(f'<node id="P{p}" role="server" speed="{speed}" failure-rate="{rates[p]}"/>'
          for p, speed in enumerate(speeds)),
        "</network><workflow>",
        *(f'<task id="T{task}" work="{amount!r}"/>' for task, amount in enumerate(work)),
        *(f'<dependency from="T{other}" to="T{task}" transfer-time="{time!r}"/>'
          for task, sources in enumerate(inputs) for other, time in sources),
        f'</workflow><schedule failures="{failures}">',
        *(f'<replica task="T{task}" node="P{p}" start="{start!r}"/>'
          for task, p, start in replicas),
        "</schedule></holdfast>"]))
    return path


def heft(workload, n_replicas):
    """Strict HEFT with insertion, as a list of (task, processor, start)."""
    speeds, _, work, inputs = workload
    ranks = [0] * len(work)
    for task in reversed(range(len(work))):
        ranks[task] += statistics.fmean(work[task] / speed for speed in speeds)
        for other, time in inputs[task]:
            ranks[other] = max(ranks[other], ranks[task] + time)
    busy, chosen = [[] for _ in speeds], {}
    for task in sorted(range(len(work)), key=lambda task: -ranks[task]):
        offers = []
        for p, speed in enumerate(speeds):
            start = max((end + (time if q != p else 0) for other, time in inputs[task]
                         for end, q, _ in chosen[other]), default=0)
            for begins, ends in busy[p]:
                if start + work[task] / speed <= begins:
                    break
                start = max(start, ends)
            offers.append((start + work[task] / speed, p, start))
        chosen[task] = sorted(offers)[:n_replicas]
        for end, p, start in chosen[task]:
            bisect.insort(busy[p], (start, end))
    return [(task, p, start) for task, offers in chosen.items() for _, p, start in offers]


def compare_with_heft(bench):
    for n_replicas, strictness in (1, "strict"), (2, "strict"), (2, "general"), (3, "strict"):
        fastest, makespans, unreliabilities = [], [], []
        for seed in range(12):
            workload = make_workload(seed, 100, 12)
            model = write_workload(bench.scratch / "heft.holdfast", workload,
                                   "fail-stop" if seed % 2 else "transient",
                                   heft(workload, n_replicas))
            theirs = bench.holdfast("analyze", model, "--time-limit", 1, repeat=1).json()
            ours = bench.holdfast("schedule", model, "--replicas", n_replicas,
                                  "--class", strictness, repeat=1).json()
            fastest.append(ours["fastest"]["makespan"] / theirs["makespan"])
            makespans.append(ours["makespan"] / theirs["makespan"])
            unreliabilities.append(ours["unreliability"]["value"]
                                   / theirs["unreliability"]["value"])
        name = f"{strictness} ×{n_replicas}"
        bench.figure(name, "fastest makespan, worst", round(max(fastest), 9), "×", at_most=1)
        bench.figure(name, "default makespan, mean", statistics.geometric_mean(makespans), "×")
        bench.figure(name, "default unreliability, mean",
                     statistics.geometric_mean(unreliabilities), "×")
    model = write_workload(bench.scratch / "large.holdfast", make_workload(0, 10000, 100),
                           "transient")
    for n_replicas, strictness in (1, "strict"), (2, "general"):
        run = bench.holdfast("schedule", model, "--replicas", n_replicas, "--class", strictness,
                             repeat=1)
        bench.figure(f"{strictness} ×{n_replicas}", "10,000 tasks on 100 processors, CPU time",
                     run.cpu_seconds, " s", at_most=10)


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
    with Bench("Building schedules") as bench:
        compare_with_heft(bench)


if __name__ == "__main__":
    main()
