#!/usr/bin/env python3
"""N-version software with many units, and servers with many channels."""
import random

from harness import Bench

VARYING = {
    "Markov chain": '<markov-chain step="1"><state value="0.1" row="0.5 0.5"/>'
                    '<state value="0.9" row="0.2 0.8"/></markov-chain>',
    "Markov process": '<markov-process><state value="0.01" row="-2 2"/>'
                      '<state value="0.99" row="2 -2"/></markov-process>',
    "sinusoid": '<sinusoid mean="0.5" amplitude="0.5" period="6.28"/>',
}
FRAME_MS = 16


def write(bench, name, kind, body, attributes=""):
    path = bench.scratch / f"{name}.holdfast"
    path.write_text(f'<holdfast version="1" kind="{kind}" {attributes}>{body}</holdfast>')
    return path


def software(bench, n_units, decimals):
    """The deadline is close to the usual time, where bounds are widest."""
    draw = random.Random(n_units)
    units = [(round(draw.uniform(3, 15), decimals), round(draw.uniform(0.7, 0.98), 2))
             for _ in range(n_units)]
    body = "".join(f'<unit id="U{i}" speed="{speed}" availability="{up}"/>'
                   for i, (speed, up) in enumerate(units))
    body += "".join(f'<version id="V{i}" work="{50 + 5 * i}" reliability="0.85"/>'
                    for i in range(9))
    deadline = 580 / sum(speed * up for speed, up in units)
    return write(bench, f"units-{n_units}", "n-version", body + '<voter needed="5"/>',
                 f'deadline="{deadline}"')


def server(bench, channels, stress, dependence='<constant value="0.99"/>'):
    body = (f'<server channels="{channels}" selection="0.5" stress="{stress}" horizon="10">'
            '<baseline-hazard><constant value="0.01"/></baseline-hazard>'
            '<arrival-rate><constant value="1"/></arrival-rate>'
            '<service><exponential mean="1"/></service>'
            f'<dependence>{dependence}</dependence></server>')
    return write(bench, f"channels-{channels}", "server", body)


def analysis_ms(bench, model):
    command = [bench.program("time-analysis"), model]
    return 1000 * min(float(bench.run(command, repeat=1).output) for _ in range(5))


def bench_software(bench):
    model = software(bench, 200, 1)
    ours = bench.holdfast("analyze", model)
    paper = bench.holdfast("analyze", model, "--method", "paper")
    bench.agree("200 units", ours.json()["on_time"]["value"], paper.json()["on_time"]["value"])
    bench.compare("200 units", "the paper's method", paper, ours)
    bench.figure("200 units", "analysis", analysis_ms(bench, model), " ms", at_most=100)

    case = "2,000 units with unrelated speeds"
    ours = bench.holdfast("analyze", software(bench, 2000, 12))
    on_time = ours.json()["on_time"]
    bench.figure(case, f"`auto` gives `{ours.json()['method']}` in", ours.seconds, " s", at_most=10)
    bench.figure(case, "width of the chance to be on time", on_time["high"] - on_time["low"])


def bench_server(bench):
    for channels, stress in (300, 0.01), (10000, 0.001):
        case = f"{channels:,} channels, 200 points"
        model = server(bench, channels, stress)
        ours = bench.holdfast("analyze", model)
        plain = bench.run([bench.program("baseline-server"), channels, stress, 0.99, 10])
        for (time, value), theirs in zip(ours.json()["survival"][1:], plain.output.split()):
            bench.agree(f"{case} at {time}", value, float(theirs))
        bench.compare(case, "quadrature of the sum, without the lifetime", plain, ours)
        bench.figure(case, "analysis with the lifetime", analysis_ms(bench, model), " ms",
                     at_most=FRAME_MS)

    for name, dependence in VARYING.items():
        bench.figure(f"300 channels, {name}", "both curves and both lifetimes",
                     analysis_ms(bench, server(bench, 300, 0.01, dependence)), " ms")


if __name__ == "__main__":
    with Bench("N-version software and servers under load") as bench:
        bench_software(bench)
        bench_server(bench)
