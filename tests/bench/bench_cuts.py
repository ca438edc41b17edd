#!/usr/bin/python3
"""The 100 likeliest minimal cut sets, beside SCRAM."""
import math
import random
import xml.etree.ElementTree as ET

from bench_program import grid
from bench_replicated import make_model
from harness import Bench

COUNT = 100


def fault_tree(model, time):
    """A replicated task on a tree, in the Open-PSA format, with the chances by `time`."""
    source = ET.parse(model).getroot()
    uplinks = {link.get("to"): link for link in source.iter("link")}
    root = ET.Element("opsa-mef")
    tree = ET.SubElement(root, "define-fault-tree", name="model")
    data = ET.SubElement(root, "model-data")

    def gate(name, operator, inputs):
        formula = ET.SubElement(ET.SubElement(tree, "define-gate", name=name), operator)
        for tag, other in inputs:
            ET.SubElement(formula, tag, name=other)

    for element in (*source.iter("node"), *source.iter("link")):
        if element.get("failure-rate"):
            chance = -math.expm1(-time * float(element.get("failure-rate")))
            event = ET.SubElement(data, "define-basic-event", name=element.get("id"))
            ET.SubElement(event, "float", value=repr(chance))
    for node, link in uplinks.items():
        above = [("gate", f"off-{link.get('from')}")] if link.get("from") in uplinks else []
        gate(f"off-{node}", "or", [("basic-event", node), ("basic-event", link.get("id")), *above])
    holders = {}
    for copy in source.iter("copy"):
        holders.setdefault(copy.get("task"), []).append(("gate", f"off-{copy.get('node')}"))
    for task, inputs in holders.items():
        gate(task, "and", inputs)
    gate("top", "or", [("gate", task) for task in holders])
    path = model.with_suffix(".xml")
    ET.ElementTree(root).write(path)
    return path


def against_scram(bench, name, model):
    ours = bench.holdfast("analyze", model, "--cut-sets", COUNT)
    bench.figure(name, f"the answer and {COUNT} cut sets", ours.seconds, " s", at_most=1)
    fastest = ours.json()["pmf"][0][0]
    scram = bench.peer("scram")
    if not scram:
        return
    # SCRAM gives no completion times, so the race is run without simulating them.
    ours = bench.holdfast("analyze", model, "--cut-sets", COUNT, "--samples", 1)
    result = ours.json()
    tree = fault_tree(model, fastest)
    theirs = bench.run([scram, "--mocus", "--rare-event", "--probability", "true", tree])
    if not theirs.timed_out:
        products = ET.fromstring(theirs.output).iter("product")
        chances = sorted((float(product.get("probability")) for product in products), reverse=True)
        for cut, chance in zip(result["cut_sets"], chances):
            bench.agree(name, cut["probability"], chance, 1e-5)
    bench.compare(name, "SCRAM, MOCUS: it lists all", theirs, ours)


def backbone(size, seed):
    """A tree of long chains, with a fifth more links between nodes that are near in it."""
    rng = random.Random(seed)
    links = {(max(1, node - rng.choice((1, 1, 1, 2, 9))), node) for node in range(2, size + 1)}
    while len(links) < size * 6 // 5:
        node = rng.randrange(1, size - 30)
        links.add((node, node + rng.randint(3, 30)))
    return sorted(links)


def network(bench, name, links):
    last = max(max(link) for link in links)
    path = bench.scratch / f"{last}.holdfast"
    path.write_text("".join([
        '<holdfast version="1" kind="distributed-program"><network>',
        *(f'<node id="N{n}" role="server"/>' for n in range(1, last + 1)),
        *(f'<link id="X{a}-{b}" from="N{a}" to="N{b}" reliability="0.99"/>' for a, b in links),
        f'</network><file id="F" nodes="N{last}"/><program id="P" nodes="N1" needs="F"/>',
        "</holdfast>"]))
    ours = bench.holdfast("analyze", path, "--cut-sets", COUNT)
    bench.figure(name, f"the answer and {COUNT} cut sets", ours.seconds, " s", at_most=1)
    bench.figure(name, "proven the likeliest", ours.json()["cut_sets_proven"], at_least=COUNT)


def main():
    with Bench("Cut sets") as bench:
        tasks = make_model(bench.scratch, 1000, 8, 16, 1e-5)
        against_scram(bench, "1,000 tasks on 128 servers", tasks)
        network(bench, "backbone of 754 nodes", backbone(754, 1))
        network(bench, "grid of 10 × 10", grid(10))


if __name__ == "__main__":
    main()
