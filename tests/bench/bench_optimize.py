#!/usr/bin/python3
"""The optimizer against evaluating every strategy, simulated annealing and greedy rules."""
import pathlib
import statistics

from harness import Bench
from optimize_inputs import SHAPES, write_models

EXAMPLE = pathlib.Path(__file__).resolve().parents[2] / "data/examples/tao-qiu-sun-2021.holdfast"


def value(run):
    return run.json()["performability"]["value"]


def against_every_strategy(bench):
    ours = bench.holdfast("optimize", EXAMPLE, "--extra-copies", 4)
    plain = bench.run([bench.program("baseline-optimize"), "every", EXAMPLE, 4])
    if not ours.json()["proven_optimal"]:
        raise SystemExit("the optimum of the paper's example is not proven")
    bench.agree("the optimum", value(ours), plain.json()["performability"])
    bench.compare("tao, 4 extra copies, proven", "scoring every strategy", plain, ours, target=10)
    bench.note(f"Of {plain.json()['scored']:,} strategies that spend the budget, Holdfast scores "
               f"{ours.json()['strategies_scored']:,}. Both use the same exact scorer.")


def share_near_optimum(bench, name, model, extra_copies):
    """A tenth of a second is a hundredth of the default limit, and more time only adds restarts."""
    budget = ["optimize", model, "--extra-copies", extra_copies]
    optimum = value(bench.holdfast(*budget, "--method", "exhaustive", repeat=1))
    seeds = range(1, 101 if bench.slow else 41)
    for title, words, target in [("defaults for 0.1 s", ["--time-limit", 0.1], 95),
                                 ("the paper's settings", ["--preset", "paper"], None)]:
        near = [value(bench.holdfast(*budget, "--method", "genetic", "--seed", seed, *words,
                                     repeat=1)) >= 0.99 * optimum for seed in seeds]
        bench.figure(name, f"of {len(seeds)} seeds within 1% of the optimum, {title}",
                     100 * statistics.mean(near), "%", at_least=target)


def against_annealing(bench, name, model, extra_copies):
    """On one thread, like the baseline."""
    seconds = 10 if bench.slow else 2
    seeds = range(1, 6)
    ours = [value(bench.holdfast("optimize", model, "--extra-copies", extra_copies, "--threads", 1,
                                 "--time-limit", seconds, "--seed", seed, repeat=1))
            for seed in seeds]
    theirs = [bench.run([bench.program("baseline-optimize"), "anneal", model, extra_copies,
                         seconds, seed], repeat=1).json()["performability"] for seed in seeds]
    gain = round(100 * (statistics.mean(ours) / statistics.mean(theirs) - 1), 9)
    bench.figure(name, f"mean gain over simulated annealing, {len(seeds)} seeds of {seconds} s on "
                 "one thread", gain, "%", at_least=0)
    bench.note(f"On {name}, Holdfast finds {min(ours):.7g} to {max(ours):.7g}, and annealing "
               f"{min(theirs):.7g} to {max(theirs):.7g}.")


def shortfall(result, objective):
    """What the objective lowers, as (value, low, high): a chance of failure, or a time."""
    if objective == "reliability":
        return [result["unreliability"][end] for end in ("value", "low", "high")]
    if objective == "on-time":
        return [1 - result["on_time"][end] for end in ("value", "high", "low")]
    return [1 / result["performability"][end] for end in ("value", "high", "low")]


def against_greedy_rules(bench, shape, size):
    """On one thread, with the default limit, and without the rules' strategies to start from."""
    bare, greedy, rules, extra_copies = write_models(bench.scratch, shape, size)
    found = bench.scratch / "found.holdfast"

    def analyze(model, strategy):
        return bench.holdfast("analyze", model, "--strategy", strategy, "--method", "simulate",
                              "--samples", 10 ** 9 // size, "--threads", 1, repeat=1).json()

    results = [analyze(greedy, rule) for rule in rules]
    for objective, name in [("reliability", "unreliability"), ("on-time", "chance to be late"),
                            ("performability", "1 / performability")]:
        bench.holdfast("optimize", bare, "--extra-copies", extra_copies, "--objective", objective,
                       "--threads", 1, "--output", found, repeat=1)
        ours, _, ours_high = shortfall(analyze(found, "optimized"), objective)
        theirs, theirs_low, _ = min(shortfall(result, objective) for result in results)
        doubt = "" if ours_high < theirs_low else " (the intervals overlap)"
        bench.figure(f"{size:,} tasks: {shape.name}",
                     f"{name} {ours:.{6 if ours > 1 else 3}g} against "
                     f"{theirs:.{6 if ours > 1 else 3}g}{doubt}, lower by",
                     100 * (1 - ours / theirs), "%", at_least=0)


def main():
    with Bench("Optimizer") as bench:
        against_every_strategy(bench)
        share_near_optimum(bench, "tao", EXAMPLE, 4)
        for name, extra_copies in [("tao-two-slots", 4), ("six-tasks", 3)]:
            if model := bench.case(f"optimize/{name}.holdfast"):
                share_near_optimum(bench, name, model, extra_copies)
        if model := bench.case("optimize/fourteen-tasks.holdfast"):
            against_annealing(bench, "fourteen-tasks", model, 6)
        for size in (1000, 10000):
            for shape in SHAPES if bench.slow else SHAPES[:1]:
                against_greedy_rules(bench, shape, size)


if __name__ == "__main__":
    main()
