#!/usr/bin/env python3
"""Import and info must grow linearly: 10,000 against 100,000 elements, in every format.

The workflow is a chain, the deepest there is, in which each task also waits for an earlier one.
"""
import io
import json
import zipfile

from harness import Bench, describe

SMALL, LARGE = 10_000, 100_000
# Ten times the input; the rest allows for caches and hash tables. Quadratic growth would be 100.
MOST_GROWTH = 15


def parents(task):
    return sorted({task - 1, task // 2}) if task else []


def edges(size):
    return [(parent, task) for task in range(size) for parent in parents(task)]


def dax(size):
    jobs = (f'<job id="t{t}" name="step" runtime="1.5"/>' for t in range(size))
    waits = (f'<child ref="t{b}"><parent ref="t{a}"/></child>' for a, b in edges(size))
    return "\n".join(["<adag>", *jobs, *waits, "</adag>"])


def wfformat(size):
    tasks = [{"id": f"t{t}", "name": "step", "parents": [f"t{p}" for p in parents(t)]}
             for t in range(size)]
    runs = [{"id": f"t{t}", "runtimeInSeconds": 1.5} for t in range(size)]
    workflow = {"specification": {"tasks": tasks}, "execution": {"tasks": runs}}
    return json.dumps({"schemaVersion": "1.5", "workflow": workflow}, indent=1)


def dot(size):
    tasks = (f't{t} [size="1.5"]' for t in range(size))
    return "\n".join(["digraph {", *tasks, *(f"t{a} -> t{b}" for a, b in edges(size)), "}"])


def stg(size):
    rows = (" ".join(map(str, [t, 1.5, len(parents(t)), *parents(t)])) for t in range(size))
    return "\n".join([str(size - 2), *rows])


def table(size):
    rows = (f"t{t},1.5,{' '.join(f't{p}' for p in parents(t))}" for t in range(size))
    return "\n".join(["task,work,predecessors", *rows])


def graphml(size):
    nodes = (f'<node id="n{n}"/>' for n in range(size))
    links = (f'<edge source="n{a}" target="n{b}"/>' for a, b in edges(size))
    return "\n".join(["<graphml><graph>", *nodes, *links, "</graph></graphml>"])


def gml(size):
    nodes = (f"node [ id {n} ]" for n in range(size))
    links = (f"edge [ source {a} target {b} ]" for a, b in edges(size))
    return "\n".join(["graph [", *nodes, *links, "]"])


def slurm(size):
    return "\n".join(f"SwitchName=r{rack} Nodes=r{rack}n[01-49]" for rack in range(size // 50))


def mermaid(size):
    tasks = (f"v{t}([STEP_{t}])" for t in range(size))
    return "\n".join(["flowchart TB", *tasks, *(f"v{a} --> v{b}" for a, b in edges(size))])


def pegasus(size):
    jobs = (f"- {{type: job, id: t{t}, name: step}}" for t in range(size))
    waits = (f"- {{id: t{a}, children: [t{b}]}}" for a, b in edges(size))
    return "\n".join(["pegasus: '5.0'", "jobs:", *jobs, "jobDependencies:", *waits])


def trace(size):
    rows = (f"{t}\tSTEP ({t})\tCOMPLETED\t1.5s" for t in range(size))
    return "\n".join(["task_id\tname\tstatus\trealtime", *rows])


def workbook(size):
    rows = ("".join(f'<c t="inlineStr"><is><t>{cell}</t></is></c>' for cell in line.split(","))
            for line in table(size).splitlines())
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    parts = {
        "_rels/.rels": '<Relationships><Relationship Id="r1" Target="xl/workbook.xml" '
                       f'Type="{kinds}/officeDocument"/></Relationships>',
        "xl/workbook.xml": f'<workbook xmlns:r="{kinds}"><sheets>'
                           '<sheet name="Tasks" sheetId="1" r:id="r1"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f'<Relationships><Relationship Id="r1" Target="sheet.xml" '
                                      f'Type="{kinds}/worksheet"/></Relationships>',
        "xl/sheet.xml": "<worksheet><sheetData>" + "".join(f"<row>{row}</row>" for row in rows)
                        + "</sheetData></worksheet>"}
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return packed.getvalue()


def node_link(size):
    return json.dumps({"directed": False, "nodes": [{"id": n} for n in range(size)],
                       "edges": [{"source": a, "target": b} for a, b in edges(size)]})


def sndlib(size):
    nodes = (f"n{n}" for n in range(size))
    links = (f"l{a}_{b} ( n{a} n{b} ) 0 0 0 0 ( )" for a, b in edges(size))
    return "\n".join(["?SNDlib native format; type: network; version: 1.0",
                      "NODES (", *nodes, ")", "LINKS (", *links, ")"])


def slurm_yaml(size):
    racks = (f"    - {{switch: r{r}, nodes: 'r{r}n[01-49]'}}" for r in range(size // 50))
    return "\n".join(["- topology: main", "  tree:", "    switches:", *racks])


def edge_list(size):
    return "\n".join(f"n{a} n{b} {{'reliability': 0.9}}" for a, b in edges(size))


FORMATS = [("DAX", dax, "workflow"), ("WfFormat", wfformat, "workflow"), ("DOT", dot, "workflow"),
           ("STG", stg, "workflow"), ("CSV", table, "workflow"), ("GraphML", graphml, "network"),
           ("GML", gml, "network"), ("Slurm", slurm, "network"),
           ("Mermaid", mermaid, "workflow"), ("Pegasus YAML", pegasus, "workflow"),
           ("trace", trace, "workflow"), ("workbook", workbook, "workflow"),
           ("node-link JSON", node_link, "network"), ("SNDlib", sndlib, "network"),
           ("Slurm YAML", slurm_yaml, "network"), ("edge list", edge_list, "network")]


def measure(bench, write, part, size):
    """The runs of import and of info on its output."""
    source, model = bench.scratch / "input", bench.scratch / "model.holdfast"
    content = write(size)
    source.write_bytes(content if isinstance(content, bytes) else content.encode())
    kind = "replicated-task" if part == "workflow" else "distributed-program"
    imported = bench.holdfast("import", f"--{part}", source, "--kind", kind, "--output", model)
    info = bench.holdfast("info", model)
    if write is trace:
        bench.agree("total work", info.json()["total_work"], 1.5 * size)
    elif part == "workflow":
        work = 1 if write in (mermaid, pegasus) else 1.5
        bench.agree("critical path", info.json()["critical_path"], work * size)
    else:
        bench.agree("nodes", info.json()["nodes"], size)
    return imported, info


def main():
    with Bench("Import") as bench:
        for name, write, part in FORMATS:
            small, large = (measure(bench, write, part, size) for size in (SMALL, LARGE))
            for command, few, many in zip(("import", "info"), small, large):
                if command == "import" or name in ("DOT", "GML"):
                    bench.figure(f"{command}, {name}",
                                 f"{LARGE:,} ({describe(many)}) over {SMALL:,} ({describe(few)})",
                                 many.seconds / few.seconds, "×", at_most=MOST_GROWTH)


if __name__ == "__main__":
    main()
