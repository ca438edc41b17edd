"""The command risk, and shapes in --set and in sweeps."""
import json
import math
import os
import re
import tempfile
import unittest

from test_commands import TAO, run

ONE_SERVER = """<holdfast version="1" kind="replicated-task" time-unit="h"><network>
<node id="C" role="control"/><node id="S" role="server"/><link id="L" from="C" to="S"/></network>
<workflow><task id="T" work="100"/></workflow><strategy id="s"><copy task="T" node="S"/></strategy>
</holdfast>"""


class Risk(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = folder.name
        self.model = self.write("model.holdfast", ONE_SERVER)

    def write(self, name, text):
        with open(os.path.join(self.folder, name), "w") as file:
            file.write(text)
        return file.name

    def result(self, *words):
        done = run(*words, "--json")
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def test_add_and_remove(self):
        made = self.result("risk", self.model, "--members", "C-S", "--id", "duct", "--mtbf", "50d",
                           "--output", self.model)
        self.assertEqual([(risk["id"], risk["members"], risk["assumed"]) for risk in made["risks"]],
                         [("duct", ["L"], False)])
        self.assertAlmostEqual(self.result("analyze", self.model)["reliability"]["value"],
                               math.exp(-100 / 1200), 14)
        self.assertEqual(self.result("info", self.model)["risks"], 1)
        grown = self.result("risk", self.model, "--members", "S", "--id", "duct")
        self.assertEqual(grown["risks"][0]["members"], ["L", "S"])
        self.assertEqual(self.result("risk", self.model, "--remove", "duct")["risks"], [])

    def test_racks_and_beta(self):
        first = self.result("risk", TAO, "--each-rack", "--output", self.model)
        self.assertEqual(first["changed"], ["rack-R1", "rack-R2", "rack-R3"])
        self.assertEqual(self.result("risk", self.model, "--each-rack")["changed"], [])
        shared = self.result("risk", TAO, "--members", "S[2-4]", "--beta", "10%")["risks"][0]
        self.assertAlmostEqual(shared["failure_rate"], 0.1 * 0.0009, 15)

    def test_refusals(self):
        output = os.path.join(self.folder, "out.holdfast")
        for status, cause, words in [
                (2, "--members", ["--beta", "0.1"]), (2, "--members", ["--mtbf", "1y"]),
                (2, "only one", ["--members", "S", "--beta", "0.1", "--rate", "1"]),
                (1, "“T”", ["--members", "S,T"]), (1, "no racks", ["--each-rack"]),
                (1, "never fails", ["--members", "S,L", "--beta", "0.1"]),
                (1, "in use", ["--members", "S", "--id", "L"]),
                (1, "--reliability", ["--members", "S", "--reliability", "0.9"])]:
            with self.subTest(words):
                done = run("risk", self.model, *words, "--output", output)
                self.assertEqual((done.returncode, os.path.exists(output)), (status, False))
                self.assertIn(cause, done.stderr)

    def test_sweep_keeps_the_mean_life(self):
        plot = os.path.join(self.folder, "plot.csv")
        self.result("sweep", self.model, "--vary", "S.mtbf=200,400", "--vary", "S.shape=2,2",
                    "--measure", "reliability", "--output", plot)
        with open(plot) as file:
            last = file.read().split()[-1].split(",")
        wanted = math.exp(-math.pi / 4 * (100 / 400) ** 2)
        self.assertTrue(any(math.isclose(float(cell), wanted) for cell in last), last)

    def test_printed_fit_can_be_set(self):
        records = self.write("life.csv", "days,failed\n3,1\n5,1\n6,1\n9,1\n10,0\n")
        fit = self.result("rates", records, "--fit", "weibull")["weibull"]
        line = re.search("--set .*", run("rates", records, "--fit", "weibull").stdout)[0]
        result = self.result("analyze", self.model, *line.replace("ID", "S").split())
        hazard = (100 / 24 / fit["scale"]["value"]) ** fit["shape"]["value"]
        self.assertAlmostEqual(result["reliability"]["value"], math.exp(-hazard), 5)


if __name__ == "__main__":
    unittest.main()
