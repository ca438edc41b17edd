#!/usr/bin/env python3
"""Replicated tasks against the plain solvers of baseline-replicated.c."""
import math
import random
import xml.etree.ElementTree as ET

from harness import MIB, Bench

MEASURES = ("unreliability", "performability")


def make_model(folder, tasks, racks, servers_per_rack, rate):
    """A workflow in ten layers, with two copies of each task in different racks."""
    rng = random.Random(tasks)
    root = ET.Element("holdfast", version="1", kind="replicated-task")
    network, workflow = ET.SubElement(root, "network"), ET.SubElement(root, "workflow")
    strategy = ET.SubElement(root, "strategy", id="two-copies")

    def add(parent, tag, share=0, **attributes):
        if share:
            attributes["failure-rate"] = f"{rate * share * rng.uniform(0.4, 1.6):.3g}"
        ET.SubElement(parent, tag, {name.rstrip("_"): str(v) for name, v in attributes.items()})

    add(network, "node", id="CN", role="control")
    for rack in range(racks):
        add(network, "node", 0.1, id=f"R{rack}", role="switch")
        add(network, "link", 0.3, id=f"L{rack}", from_="CN", to=f"R{rack}")
        for server in (f"S{rack}-{i}" for i in range(servers_per_rack)):
            add(network, "node", 1, id=server, role="server", speed=100 * rng.randint(14, 32))
            add(network, "link", 0.3, id=f"L{server}", from_=f"R{rack}", to=server)
    width = max(tasks // 10, 4)
    for task in range(tasks):
        add(workflow, "task", 0.7, id=f"T{task}", work=1000 * rng.randint(10, 90))
        layer = task // width * width
        for before in rng.sample(range(layer - width, layer), rng.randint(1, 2)) if layer else ():
            add(workflow, "dependency", from_=f"T{before}", to=f"T{task}")
        for rack in rng.sample(range(racks), 2):
            server = f"S{rack}-{rng.randrange(servers_per_rack)}"
            add(strategy, "copy", task=f"T{task}", node=server)
    path = folder / f"tasks-{tasks}.holdfast"
    ET.ElementTree(root).write(path)
    return path


def choose(bench, name, *shape):
    """The named case if it is at hand, and otherwise a model of the same shape."""
    path = bench.case(f"scale/{name}.holdfast")
    return (f"scale/{name}", path) if path else (f"like {name}", make_model(bench.scratch, *shape))


def width(run, measure):
    return run.json()[measure]["high"] - run.json()[measure]["low"]


def compare_exact(bench, name, model):
    plain = bench.run([bench.program("baseline-replicated"), "enumerate", model])
    ours = bench.holdfast("analyze", model, "--method", "exact")
    for measure in MEASURES:
        bench.agree(name, ours.json()[measure]["value"], plain.json()[measure])
    bench.compare(name, "enumeration, a tree pass at each leaf", plain, ours, target=10)


def compare_sampling(bench, name, model, runs):
    """Holdfast takes as many samples as make both its intervals as narrow as the baseline's."""
    plain = bench.run([bench.program("baseline-replicated"), "sample", model, runs])
    samples, excess = runs // 4, 1
    for attempt in range(20):
        samples = math.ceil(samples * excess ** 2 * 1.02)
        ours = bench.holdfast("analyze", model, "--method", "simulate", "--samples", samples)
        excess = max(width(ours, measure) / width(plain, measure) for measure in MEASURES)
        if attempt and excess <= 1:
            break
    for measure in MEASURES:
        value = plain.json()[measure]["value"]
        bench.agree(name, ours.json()[measure]["value"], value, 2 * width(plain, measure) / value)
    bench.compare(name, f"scalar sampling, {runs:,} runs against {samples:,}", plain, ours,
                  target=20)
    bench.figure(name, "interval width over the baseline's", excess, at_most=1)


def compare_sizes(bench):
    small, large = (bench.holdfast("analyze", make_model(bench.scratch, tasks, 4, 8, rate),
                                   "--method", "simulate", "--samples", 500_000)
                    for tasks, rate in ((1000, 2e-5), (10_000, 6e-6)))
    case = "10,000 tasks against 1,000"
    bench.figure(case, "time for 500,000 samples", large.seconds / small.seconds, "×", at_most=11)
    if large.peak_bytes:
        bench.figure(case, "peak memory", large.peak_bytes / small.peak_bytes, "×", at_most=11)
        bench.figure("10,000 tasks", "peak memory", large.peak_bytes / MIB, " MiB", at_most=500)


def measure_rare(bench, name, model):
    for method, options in (("bounds", ("--time-limit", 1)), ("simulate", ())):
        run = bench.holdfast("analyze", model, "--method", method, *options, repeat=1)
        value = run.json()["unreliability"]["value"]
        bench.figure(name, f"relative width at {value:.2g} by `{method}` in {run.seconds:.2g} s",
                     width(run, "unreliability") / value)


def main():
    with Bench("Replicated tasks") as bench:
        compare_exact(bench, *choose(bench, "exact-20", 20, 3, 3, 6e-5))
        compare_sampling(bench, *choose(bench, "tasks-100", 100, 4, 8, 7e-5), 1_000_000)
        compare_sampling(bench, *choose(bench, "tasks-1000", 1000, 4, 8, 2e-5), 1_000_000)
        compare_sizes(bench)
        measure_rare(bench, *choose(bench, "rare-40", 40, 3, 4, 9e-8))


if __name__ == "__main__":
    main()
