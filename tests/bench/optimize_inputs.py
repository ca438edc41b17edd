"""Seeded replicated tasks of any size, each with the strategies of some greedy rules."""
import collections
import dataclasses
import itertools
import math
import random
import xml.etree.ElementTree as ET

Server = collections.namedtuple("Server", "id rack speed rate cores")


@dataclasses.dataclass
class Shape:
    name: str
    workflow: object
    extra_copies: float  # for each task
    cores: int  # of a server, at most; 0 for any number
    rack_size: int
    racks_per_pod: int
    server_hazard: float  # over the critical path at speed 1
    unevenness: float  # the largest rate over the typical one
    task_hazard: float = 0
    redundant: bool = False  # a second core switch, and a second pod for each rack


def pipelines(rng, size):
    """A split, chains of four tasks of which the last is by far the longest, and a merge."""
    works, inputs, ends = [60], [[]], []
    while len(works) + 6 <= size:
        for step, work in enumerate([5, 2, 2, 900]):
            inputs.append([len(works) - 1 if step else 0])
            works.append(work * rng.uniform(0.4, 1.6))
        ends.append(len(works) - 1)
    while len(works) < size:
        inputs.append(ends)
        works.append(rng.uniform(100, 300))
        ends = [len(works) - 1]
    return works, inputs


def layers(rng, size):
    """Twenty layers, in which a task waits for up to three of the layer before."""
    width = size // 20
    inputs = [rng.sample(range(task // width * width - width, task // width * width),
                         rng.randint(1, 3)) if task >= width else [] for task in range(size)]
    return [rng.lognormvariate(4, 0.7) for _ in range(size)], inputs


def stages(rng, size):
    """Four wide stages, each of which ends in one task that waits for all of it."""
    width = size // 4
    inputs = [list(range(task - width + 1, task)) if task % width == width - 1
              else [task // width * width - 1] if task >= width else [] for task in range(size)]
    return [rng.lognormvariate(5, 1) for _ in range(size)], inputs


SHAPES = [
    Shape("pipelines", pipelines, 1, 32, 8, 2, 1e-2, 3),
    Shape("layers, few copies", layers, 0.25, 32, 16, 1, 1e-3, 10, 1e-5),
    Shape("stages, uneven rates", stages, 1, 16, 4, 4, 1e-3, 30, 1e-4),
    Shape("layers, no capacities", layers, 1.5, 0, 8, 1, 1e-2, 2, 3e-3),
    Shape("pipelines, network with cycles", pipelines, 1, 32, 8, 2, 1e-2, 3, redundant=True),
]


def finishes(durations, inputs):
    ends = []
    for duration, before in zip(durations, inputs):
        ends.append(duration + max((ends[task] for task in before), default=0))
    return ends


def longest_paths(works, inputs):
    """The longest path through each task."""
    tails = [0] * len(works)
    for task in reversed(range(len(works))):
        for before in inputs[task]:
            tails[before] = max(tails[before], tails[task] + works[task])
    return [end + tail for end, tail in zip(finishes(works, inputs), tails)]


def place(order, counts, servers, together):
    """Each copy takes the first server with room, in a rack without its task if there is one."""
    room = {server: server.cores or math.inf for server in servers}
    placed = [[] for _ in order]
    turns = [(copy, task) for task in order for copy in range(counts[task])]
    for _, task in turns if together else sorted(turns, key=lambda turn: turn[0]):
        racks = {server.rack for server in placed[task]}
        server = next(itertools.chain((s for s in room if s.rack not in racks),
                                      (s for s in room if s not in placed[task])))
        placed[task].append(server)
        room[server] -= 1
        if not room[server]:
            del room[server]
    return placed


def greedy_strategies(works, inputs, servers, extra_copies):
    """The tasks that end last get the copies that do not go round."""
    size, ends, paths = len(works), finishes(works, inputs), longest_paths(works, inputs)
    latest = sorted(range(size), key=lambda task: -ends[task])
    counts = {task: 1 + extra_copies // size + (rank < extra_copies % size)
              for rank, task in enumerate(latest)}
    critical = sorted(range(size), key=lambda task: -paths[task])
    longest = sorted(range(size), key=lambda task: -works[task])
    fastest = sorted(servers, key=lambda server: (-server.speed, server.rate))
    safest = sorted(servers, key=lambda server: server.rate)
    return {"critical-fastest": place(critical, counts, fastest, True),
            "critical-fastest-in-rounds": place(critical, counts, fastest, False),
            "longest-fastest": place(longest, counts, fastest, True),
            "latest-safest": place(latest, counts, safest, True)}


def add(parent, tag, rate=0, **attributes):
    named = {name.rstrip("_"): str(value) for name, value in attributes.items() if value}
    return ET.SubElement(parent, tag, named | ({"failure-rate": f"{rate:.3g}"} if rate else {}))


def add_network(root, rng, shape, copies, rate):
    """Pods of racks below one switch, with half as much room again as the copies need."""
    network, servers = add(root, "network"), []

    def attach(parent, name, own_rate, **attributes):
        add(network, "node", own_rate, id=name, **attributes)
        add(network, "link", rate / 20, id=f"L{name}", from_=parent, to=name)

    add(network, "node", id="CN", role="control")
    attach("CN", "core", rate / 20, role="switch")
    if shape.redundant:
        attach("CN", "core2", rate / 20, role="switch")
    count = math.ceil(1.5 * copies / (0.75 * shape.cores)) if shape.cores else 64
    for index in range(count):
        rack = index // shape.rack_size
        pod = rack // shape.racks_per_pod
        if index % (shape.rack_size * shape.racks_per_pod) == 0:
            attach("core", f"P{pod}", rate / 20, role="switch")
            if shape.redundant:
                attach("core2", f"Q{pod}", rate / 20, role="switch")
        if index % shape.rack_size == 0:
            attach(f"P{pod}", f"R{rack}", rate / 10 * shape.unevenness ** rng.uniform(-1, 1),
                   role="switch")
            if shape.redundant:
                add(network, "link", rate / 20, id=f"M{rack}", from_=f"Q{pod}", to=f"R{rack}")
        server = Server(f"S{index}", rack, rng.choice([0.8, 1, 1.25, 1.6, 2]),
                        rate * shape.unevenness ** rng.uniform(-1, 1),
                        shape.cores // rng.choice([1, 2]))
        attach(f"R{rack}", server.id, server.rate, role="server", speed=server.speed,
               cores=server.cores)
        servers.append(server)
    return servers


def write_models(folder, shape, size, seed=1):
    """A model without strategies, the same with the greedy ones, their ids, and the budget. The
    deadline is a tenth after the quickest of them ends when nothing fails."""
    rng = random.Random(seed)
    works, inputs = shape.workflow(rng, size)
    span, extra_copies = max(finishes(works, inputs)), round(shape.extra_copies * size)
    root = ET.Element("holdfast", version="1", kind="replicated-task")
    servers = add_network(root, rng, shape, size + extra_copies, shape.server_hazard / span)
    workflow = add(root, "workflow")
    for task, work in enumerate(works):
        rate = shape.task_hazard / span * shape.unevenness ** rng.uniform(-1, 1)
        add(workflow, "task", rate, id=f"T{task}", work=work)
        for before in inputs[task]:
            add(workflow, "dependency", from_=f"T{before}", to=f"T{task}")
    strategies = greedy_strategies(works, inputs, servers, extra_copies)
    root.set("deadline", str(1.1 * min(
        max(finishes([work / max(server.speed for server in copies)
                      for work, copies in zip(works, placed)], inputs))
        for placed in strategies.values())))
    bare, greedy = folder / "bare.holdfast", folder / "greedy.holdfast"
    ET.ElementTree(root).write(bare)
    for name, placed in strategies.items():
        strategy = add(root, "strategy", id=name)
        for task, copies in enumerate(placed):
            for server in copies:
                add(strategy, "copy", task=f"T{task}", node=server.id)
    ET.ElementTree(root).write(greedy)
    return bare, greedy, list(strategies), extra_copies
