#!/usr/bin/env python3
"""Distributed programs, beside junkawahara/reliability_tdzdd.

The peer is taken from the PATH twice: `reliability` as published, and `reliability-unmarked` with
UNCOLORED_EDGE_COMPONENT set equal to UNCOLORED, which drops a mark that reliability does not need.
The published one needs half a minute and over 1 GiB for the grid of 10 by 10, so that row, and the
row that depends on it, come with --slow.
"""
import re

from harness import MIB, Bench


def grid(side):
    """The links of a square grid in row order, over nodes that count from 1."""
    links = []
    for node in range(1, side * side + 1):
        if node % side:
            links.append((node, node + 1))
        if node + side <= side * side:
            links.append((node, node + side))
    return links


def complete(size):
    return [(a, b) for a in range(1, size + 1) for b in range(a + 1, size + 1)]


class Case:
    """Two-terminal reliability between the first node and the last, with links of 0.9."""

    def __init__(self, bench, name, links, of_nodes=1):
        self.bench, self.name = bench, name
        nodes = range(1, max(max(link) for link in links) + 1)
        self.model = self.write("holdfast", [
            '<holdfast version="1" kind="distributed-program"><network>',
            *(f'<node id="N{n}" role="server" reliability="{of_nodes}"/>' for n in nodes),
            *(f'<link id="X{a}-{b}" from="N{a}" to="N{b}" reliability="0.9"/>' for a, b in links),
            f'</network><file id="F" nodes="N{nodes[-1]}"/>',
            '<program id="P" nodes="N1" needs="F"/></holdfast>'])
        self.peer_arguments = [self.write("links", (f"{a} {b} 0.9" for a, b in links)),
                               self.write("terminals", [f"1 {nodes[-1]}"])]
        if of_nodes < 1:
            listing = self.write("nodes", (f"{n} {of_nodes}" for n in nodes))
            self.peer_arguments[:0] = ["-vertex", f"--vertexfile={listing}"]
        self.ours = solve(bench, self.model)

    def write(self, ending, lines):
        path = self.bench.scratch / f"{self.name}.{ending}"
        path.write_text("\n".join(lines) + "\n")
        return path

    def against(self, peer, label, target=None):
        if not peer:
            return None
        # It writes its answer to standard error.
        theirs = self.bench.run(["sh", "-c", 'exec "$@" 2>&1', "sh", peer, *self.peer_arguments])
        answer = float(re.findall(r"prob = ([-+.e\d]+)", theirs.output)[-1])
        self.bench.agree(self.name, self.ours.json()["reliability"]["value"], answer, 1e-6)
        self.bench.compare(self.name, label, theirs, self.ours, target)
        return theirs


def solve(bench, model, *options):
    """With the default method, which must give the exact answer."""
    run = bench.holdfast("analyze", model, *options)
    if run.json()["method"] != "exact":
        raise SystemExit(f"{model.name}: the method was {run.json()['method']}, not exact")
    return run


def fat_tree(ports):
    """Its nodes and links with their reliabilities, and its racks."""
    half = ports // 2
    racks = [f"E{i}" for i in range(ports * half)]
    nodes = [(rack, 1) for rack in racks] + [(f"A{i}", 0.999) for i in range(ports * half)]
    nodes += [(f"C{i}", 0.999) for i in range(half * half)]
    links = [(f"A{i}", end) for i in range(ports * half) for j in range(half)
             for end in (f"E{i // half * half + j}", f"C{i % half * half + j}")]
    return nodes, links, racks


def beyond_exact(bench, name, nodes, links, terminals, truth):
    """Links of 0.99, by the default method. `truth` counts the likeliest cuts in closed form."""
    path = bench.scratch / "large.holdfast"
    path.write_text("\n".join([
        '<holdfast version="1" kind="distributed-program"><network>',
        *(f'<node id="{n}" role="server" reliability="{p}"/>' for n, p in nodes),
        *(f'<link id="{a}-{b}" from="{a}" to="{b}" reliability="0.99"/>' for a, b in links),
        "</network>", *(f'<file id="F{t}" nodes="{t}"/>' for t in terminals[1:]),
        f'<program id="P" nodes="{terminals[0]}" needs="',
        *(f"F{t}" for t in terminals[1:]), '"/></holdfast>']))
    run = bench.holdfast("analyze", path, repeat=1)
    found = run.json()["unreliability"]
    bench.agree(name, found["value"], truth, 0.025)
    bench.figure(name, f"half-width at {found['value']:.3g}, after {run.seconds:.2g} s",
                 50 * (found["high"] - found["low"]) / found["value"], "%", at_most=2.5)


def main():
    with Bench("Distributed programs") as bench:
        published, unmarked = bench.peer("reliability"), bench.peer("reliability-unmarked")
        as_published, without_mark = "reliability_tdzdd", "reliability_tdzdd without the mark"

        ten = Case(bench, "grid-10", grid(10))
        slow = ten.against(published if bench.slow else None, as_published, 100)
        if not bench.slow:
            bench.note("Skipped the published peer on `grid-10`: it needs --slow.")
        ten.against(unmarked, without_mark, 2.5)
        bench.figure("grid-10", "memory", ten.ours.peak_bytes / MIB, " MiB", at_most=50)

        for case, target in [(Case(bench, "grid-8-nodes", grid(8), 0.9), 20),
                             (Case(bench, "complete-12-tiny", complete(12)), 10)]:
            case.against(published, as_published, target)
            case.against(unmarked, without_mark)

        twelve = Case(bench, "grid-12", grid(12)).ours
        bench.figure("grid-12", "memory", twelve.peak_bytes / MIB, " MiB", at_most=200)
        bench.figure("grid-12", "time", twelve.seconds, " s")
        if slow:
            bench.compare("grid-12", f"{as_published} on grid-10", slow, twelve, 1)

        failing_nodes = Case(bench, "grid-10-nodes", grid(10), 0.9).ours
        bench.figure("grid-10-nodes", "time", failing_nodes.seconds, " s", at_most=10)
        backbone = bench.case("program/kdl-nodes.holdfast")
        if backbone:
            bench.figure("kdl-nodes", "time", solve(bench, backbone).seconds, " s", at_most=10)

        for ports in (16, 48):
            nodes, links, racks = fat_tree(ports)
            for label, ends in (("two racks", [racks[0], racks[-1]]), ("all racks", racks)):
                beyond_exact(bench, f"fat tree of {ports} ports, {label}", nodes, links, ends,
                             len(ends) * (1 - 0.99 * 0.999) ** (ports // 2))
        names = [f"N{n}" for n in range(1, 10001)]
        beyond_exact(bench, "grid-100, all nodes", [(name, 1) for name in names],
                     [(f"N{a}", f"N{b}") for a, b in grid(100)], names,
                     4e-4 + (4 * 98 + 8) * 1e-6 + (98 * 98 + 4 * 97) * 1e-8)


if __name__ == "__main__":
    main()
