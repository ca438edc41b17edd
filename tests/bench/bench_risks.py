#!/usr/bin/python3
"""What shared risks and ageing cost, on models that are made from seeds."""
import random
import xml.etree.ElementTree as ET

from bench_program import grid, solve
from bench_replicated import make_model
from bench_schedule import make_schedule
from harness import Bench


def vary_model(path, name, risks=(), ageing=False):
    """The model with risks, each a list of ids and a rate, and with a shape on all that fails."""
    rng = random.Random(name)
    tree = ET.parse(path)
    tree.getroot().set("version", "2")
    for number, (members, rate) in enumerate(risks):
        ET.SubElement(tree.getroot(), "risk", {
            "id": f"risk-{number}", "members": " ".join(members), "failure-rate": f"{rate:.3g}"})
    for element in tree.iterfind(".//*[@failure-rate]") if ageing else ():
        element.set("shape", rng.choice(("0.8", "1.5", "2.5")))
        if element.tag != "task":
            element.set("age", rng.choice(("0", "2000")))
    varied = path.with_name(f"{path.stem}-{name}.holdfast")
    tree.write(varied)
    return varied


def replicated_tasks(bench):
    """Time on one thread, over that of the same model without risks or ageing."""
    def seconds(model, *options):
        return bench.holdfast("analyze", model, "--threads", 1, *options, repeat=9).seconds

    rng = random.Random(1)
    servers = [[f"S{rack}-{i}" for i in range(3)] for rack in range(3)]
    racks = [([f"R{rack}", *members], 2e-5) for rack, members in enumerate(servers)]
    rows = [(members, 2e-5) for members in zip(*servers)]
    scattered = [(rng.sample(sum(servers, []), 3), 2e-6) for _ in range(30)]
    small = make_model(bench.scratch, 20, 3, 3, 6e-5)
    plain = seconds(small, "--method", "exact")
    for name, model, most in (
            ("3 whole-rack risks", vary_model(small, "racks", racks), 1.1),
            ("3 risks across the racks", vary_model(small, "rows", rows), None),
            ("30 risks of 3 servers each", vary_model(small, "scattered", scattered), None),
            ("ageing", vary_model(small, "ageing", ageing=True), None)):
        bench.figure("20 tasks, exact", f"time with {name}, over that without",
                     seconds(model, "--method", "exact") / plain, "×", at_most=most)

    large = make_model(bench.scratch, 100, 4, 8, 7e-5)
    rows = [([f"S{rack}-{i}" for rack in range(4)], 2e-5) for i in range(8)]
    options = ("--method", "simulate", "--samples", 500_000)
    plain = seconds(large, *options)
    for name, model in (("8 risks across the racks", vary_model(large, "rows", rows)),
                        ("ageing", vary_model(large, "ageing", ageing=True))):
        bench.figure("100 tasks, 500,000 samples", f"time with {name}, over that without",
                     seconds(model, *options) / plain, "×")


def with_risks(path, links, of_links, risks, everywhere=False):
    """Risks are pairs of links and a reliability. The terminals are the ends, or all nodes."""
    nodes = range(1, max(max(link) for link in links) + 1)
    terminals = nodes[1:] if everywhere else nodes[-1:]
    path.write_text("\n".join([
        '<holdfast version="2" kind="distributed-program"><network>',
        *(f'<node id="N{n}" role="server"/>' for n in nodes),
        *(f'<link id="X{a}-{b}" from="N{a}" to="N{b}" reliability="{of_links}"/>'
          for a, b in links),
        "</network>", *(f'<file id="F{t}" nodes="N{t}"/>' for t in terminals),
        '<program id="P" nodes="N1" needs="', *(f"F{t}" for t in terminals), '"/>',
        *(f'<risk id="R{i}" members="{" ".join(f"X{a}-{b}" for a, b in members)}" '
          f'reliability="{reliability!r}"/>' for i, (members, reliability) in enumerate(risks)),
        "</holdfast>"]))
    return path


def ducts(links, count, seed):
    """Each holds two links that meet at a node."""
    draw = random.Random(seed)
    return [([link, draw.choice([x for x in links if x != link and set(x) & set(link)])], 0.99)
            for link in draw.sample(links, count)]


def discs(side, count, seed):
    """Rare risks on a grid, each of which holds the links whose middles are near a point."""
    draw = random.Random(seed)
    middles = {(a, b): complex((a - 1) % side + (b - 1) % side, (a - 1) // side + (b - 1) // side)
               for a, b in grid(side)}
    risks = []
    for _ in range(count):
        centre = complex(draw.uniform(0, 2 * side - 2), draw.uniform(0, 2 * side - 2))
        reach = draw.uniform(1, 2.2)
        risks.append(([link for link, middle in middles.items() if abs(middle - centre) < reach],
                      1 - 10 ** draw.uniform(-7, -4)))
    return risks


def programs(bench):
    path = bench.scratch / "risks.holdfast"
    twelve = solve(bench, with_risks(path, grid(12), 0.9, []))
    for seed in (1, 2, 3):
        with_risks(path, grid(12), 0.9, ducts(grid(12), 20, seed))
        run = solve(bench, path, "--time-limit", "100")
        bench.figure(f"grid-12, 20 ducts, seed {seed}", "time over that without",
                     run.seconds / twelve.seconds, "×", at_most=10)
    for side, count, of_links in ((5, 300, 1), (5, 300, 0.999), (10, 1000, 0.999)):
        name = f"grid-{side}, all nodes, {count} risks, links of {of_links}"
        with_risks(path, grid(side), of_links, discs(side, count, 1), everywhere=True)
        run = bench.holdfast("analyze", path)
        found = run.json()["unreliability"]
        simulated = bench.holdfast("analyze", path, "--method", "simulate", repeat=1)
        bench.agree(name, found["value"], simulated.json()["unreliability"]["value"], 0.03)
        bench.figure(name, f"half-width by {run.json()['method']}",
                     50 * (found["high"] - found["low"]) / found["value"], "%", at_most=1)
        bench.figure(name, "time", run.seconds, " s", at_most=1)


def add_risks(path, target, n_processors, size):
    """Four risks of `size` processors each, of which neighbours overlap."""
    step = max(size - 2, 1)
    risks = "".join(
        f'<risk id="R{risk}" failure-rate="2e-7" members="'
        + " ".join(f"P{(risk * step + i) % n_processors}" for i in range(size)) + '"/>'
        for risk in range(4))
    target.write_text(path.read_text().replace('version="1"', 'version="2"')
                      .replace("</holdfast>", risks + "</holdfast>"))
    return target


def schedules(bench):
    for name, n_replicas, size in (("general-1000x16", 2, 6), ("strict-1000x20", 3, 7),
                                   ("strict-1000x20", 3, 2)):
        plain = make_schedule(bench.scratch / f"{name}.holdfast", n_replicas, 1e-6)
        model = add_risks(plain, bench.scratch / "risks.holdfast", int(name[-2:]), size)
        run = bench.holdfast("analyze", model, "--method", "exact", "--threads", "1", repeat=1)
        bench.figure(name, f"four risks of {size} processors, CPU time", run.cpu_seconds, " s",
                     at_most=10)


def main():
    with Bench("Shared risks and ageing") as bench:
        replicated_tasks(bench)
        schedules(bench)
        programs(bench)


if __name__ == "__main__":
    main()
