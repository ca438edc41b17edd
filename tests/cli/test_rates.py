"""The options of `rates` for life data and fault logs."""
import csv
import json
import os
import tempfile
import unittest

from test_commands import run

# NIST/SEMATECH e-Handbook of Statistical Methods, 8.4.1.3.
LIVES = "lot,hours,end,size\na,500,on,10\n" + "".join(
    f"a,{hours},off,1\n" for hours in (54, 187, 216, 240, 244, 335, 361, 373, 375, 386))
READING = ["--failures", "end", "--failed-when", "off", "--quantity", "size"]


class Rates(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = folder.name

    def rates(self, text, *options):
        path = os.path.join(self.folder, "records")
        with open(path, "w") as file:
            file.write(text)
        return run("rates", path, *options)

    def result(self, text, *options):
        done = self.rates(text, "--json", *options)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def test_fit_by_group(self):
        result = self.result(LIVES + "b,90,on,3\n", *READING, "--fit", "weibull", "--by", "lot")
        fitted, unfitted = result["groups"]
        self.assertEqual((result["failures"], result["survivors"], result["time_unit"]),
                         (10, 13, "h"))
        self.assertAlmostEqual(fitted["weibull"]["shape"]["value"], 1.7208, 4)
        self.assertAlmostEqual(fitted["weibull"]["scale"]["value"], 606.53, 2)
        self.assertIsNone(unfitted["weibull"])
        self.assertIn("needs a failure", unfitted["no_fit"])
        self.assertIn("neither wear", self.rates(LIVES, *READING, "--fit", "weibull").stdout)

    def test_figures(self):
        table, picture = (os.path.join(self.folder, "plot." + ending) for ending in ("csv", "svg"))

        def points(figure):
            self.result(LIVES, *READING, "--figure", figure, "-o", table, "-o", picture)
            with open(table, encoding="utf-8-sig") as file:
                return [(float(row[-2 if figure == "weibull" else 0]), row)
                        for row in list(csv.reader(file))[1:]]

        steps = dict(points("kaplan-meier"))
        self.assertAlmostEqual(float(steps[54][1]), 0.95)
        self.assertAlmostEqual(float(steps[500][1]), 0.5)
        ranks = dict(points("weibull"))
        self.assertAlmostEqual(float(ranks[54][-1]), 0.7 / 20.4)
        with open(picture) as file:
            drawn = file.read()
        self.assertIn("shape 1.72, scale 606.5", drawn)
        self.assertIn(">10%<", drawn)

    def test_quantities_can_be_left_out(self):
        text = "hours,failed,count\n10,1,4\n30,0,2\n"
        self.assertEqual(self.result(text)["rate"]["value"], 4 / 100)
        self.assertEqual(self.result(text, "--no-quantity")["rate"]["value"], 1 / 40)
        self.assertEqual(self.result(text, "--all-failed")["rate"]["value"], 6 / 100)

    def test_fault_log_with_named_columns(self):
        result = self.result("box,lost,back\na,1,3\nb,2,6\n", "--machines", "4", "--period", "10",
                             "--id", "box", "--start", "lost", "--end", "back")
        self.assertEqual((result["outages"], result["rate"]["value"]), (2, 2 / 34))
        self.assertEqual(result["repair_time"]["value"], 3)
        result = self.result("box,at,on\na,1,0\na,4,1\n", "--machines", "2", "--id", "box",
                             "--time", "at", "--failures", "on", "--failed-when", "0")
        self.assertEqual(result["rate"]["value"], 1 / 5)

    def test_refusals(self):
        plot = os.path.join(self.folder, "plot.svg")
        sums, log = "drive_days,failed\n900,7\n", "host,start,end\na,1,2\n"
        for status, cause, text, options in [
                (1, "not lifetimes", sums, ["--fit", "weibull", "-o", plot]),
                (1, "not lifetimes", sums, ["-o", plot]),
                (1, "--machines", log, []),
                (1, "ages", log, ["--machines", "3", "--fit", "weibull"]),
                (1, "--by", log, ["--by", "host"]),
                (2, "weibull", sums, ["--fit", "gamma"]),
                (2, "--output", sums, ["--figure", "weibull"]),
                (2, "--failed-when", sums, ["--all-failed", "--failed-when", "1"]),
                (2, "--machines", log, ["--machines", "0"])]:
            with self.subTest(options):
                done = self.rates(text, *options)
                self.assertEqual((done.returncode, done.stdout), (status, ""))
                self.assertIn(cause, done.stderr)
                self.assertFalse(os.path.exists(plot))


if __name__ == "__main__":
    unittest.main()
