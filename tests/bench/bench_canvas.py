#!/usr/bin/python3
"""Frame times of the canvases, while they zoom from the whole scene to 100% and pan."""
from harness import Bench

# Tasks, servers, the view's size, and the most milliseconds for 19 frames of 20.
CASES = [
    (1000, 100, (480, 580), 16),
    (1000, 100, (1280, 720), 16),
    (10000, 100, (480, 580), 50),
    (10000, 100, (1280, 720), 50),
]

with Bench("Canvas") as bench:
    for tasks, servers, (width, height), most in CASES:
        run = bench.run([bench.program("canvas"), tasks, servers, width, height], repeat=1)
        for part, times in run.json().items():
            case = f"{tasks:,} tasks on {servers} servers, {part}, {width}×{height}"
            bench.figure(case, "median frame", times["median"], " ms")
            bench.figure(case, "95th percentile", times["p95"], " ms", at_most=most)
            bench.figure(case, "slowest frame", times["worst"], " ms")
            if part == "workflow" and width == 480:
                bench.figure(case, "rebuilding after an edit", times["rebuild"], " ms")
                bench.figure(case, "layout", times["layout"] / 1000, " s")
    for servers, risks in [(400, 0), (30, 323)]:
        run = bench.run([bench.program("canvas"), 10, servers, 1280, 720, risks], repeat=1)
        times = run.json()["network"]
        case = f"{servers // 10} rack risks and {risks} overlapping ones, 1280×720"
        bench.figure(case, "95th percentile", times["p95"], " ms", at_most=50)
        bench.figure(case, "rebuilding after an edit", times["rebuild"], " ms")
    bench.note("A frame is the canvas's whole picture, painted afresh on one core. GTK's copy of "
               "it to the screen is not counted.")
