"""The command line as a whole, and every command that the README and the manual show."""
import csv
import glob
import json
import math
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
import xml.etree.ElementTree as ElementTree

SOURCE = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
CLI = os.path.join(os.environ.get("HOLDFAST_BUILD", f"{SOURCE}/_build"), "src/cli/holdfast-cli")
EXAMPLES = os.path.join(SOURCE, "data", "examples")
TAO = os.path.join(EXAMPLES, "tao-qiu-sun-2021.holdfast")
FEED = os.path.join(EXAMPLES, "shared-power-feed.holdfast")
ENV = dict(os.environ, LC_ALL="C.UTF-8", LANGUAGE="",
           PATH=os.path.dirname(CLI) + os.pathsep + os.environ["PATH"])


def run(*words):
    return subprocess.run([CLI, *words], capture_output=True, text=True, env=ENV)


class Commands(unittest.TestCase):
    def test_analyze(self):
        result = json.loads(run("analyze", TAO, "--json", "--set", "holdfast.deadline=55").stdout)
        self.assertEqual(result["method"], "exact")
        self.assertAlmostEqual(result["reliability"]["value"], 0.7809, 4)
        self.assertAlmostEqual(result["on_time"]["value"], 0.7070, 4)
        self.assertRegex(run("analyze", TAO).stdout, r"Reliability +78\.09%")

    def test_two_copies_on_one_power_feed(self):
        def analyze(*words):
            return json.loads(run("analyze", FEED, "--json", *words).stdout)

        feed, alone = -math.expm1(-24 * 4e-5), -math.expm1(-24 * 6.5e-5)
        result = analyze("--cut-sets", "9", "--importance-by", "risk")
        self.assertAlmostEqual(result["unreliability"]["value"], feed + (1 - feed) * alone**2, 15)
        self.assertEqual([cut["members"] for cut in result["cut_sets"][:2]],
                         [["feed-A"], ["S1", "S3"]])
        self.assertAlmostEqual(result["cut_sets"][0]["probability"], feed, 15)
        self.assertEqual((len(result["cut_sets"]), result["cut_sets_partial"]), (5, False))
        self.assertAlmostEqual(analyze("--cut-order", "1")["cut_sets"][0]["share"],
                               result["cut_sets"][0]["share"], 12)
        self.assertEqual(result["importance_sums"][0]["id"], "feed-A")
        self.assertEqual(analyze("--cut-order", "1", "--strategy", "two-feeds")["cut_sets"], [])

        result = analyze("--down", "Power feed A", "--strategy", "two-feeds")
        self.assertAlmostEqual(result["reliability"]["value"], (1 - feed) * (1 - alone), 14)
        self.assertEqual((result["down"], result["lost"]), (["S1", "S3", "feed-A"], ["backup@S1"]))
        self.assertEqual(analyze("--down", "S[1-2],CN-Rack 2,feed-B")["down"],
                         ["S1", "S2", "S4", "L2", "feed-B"])
        rare = run("analyze", FEED, "--cut-sets", "1", "--set", "feed-A.failure-rate=0.01")
        self.assertRegex(rare.stdout, r" 99\.999\d*% +1 +Power feed A")

    def test_exit_status(self):
        for status, cause, words in [
                (2, "command", []), (2, "dance", ["dance"]), (2, "file", ["analyze"]),
                (2, "--loud", ["info", TAO, "--loud"]), (2, "extra", ["info", TAO, "extra"]),
                (2, "guess", ["analyze", TAO, "--method", "guess"]),
                (2, "--samples", ["analyze", TAO, "--samples", "0"]),
                (2, "colour", ["analyze", TAO, "--importance-by", "colour"]),
                (1, "<node>, <link> or <risk> .*T1", ["analyze", TAO, "--down", "S1,T1"]),
                (1, "shared risks", ["analyze", FEED, "--method", "paper"]),
                (1, "No such file", ["analyze", "nothing.holdfast"]),
                (1, "best", ["analyze", TAO, "--strategy", "best"]),
                (1, r"holdfast:\d+: .*S3", ["analyze", TAO, "--set", "S3.cores=1"])]:
            with self.subTest(words):
                done = run(*words)
                self.assertEqual((done.returncode, done.stdout), (status, ""))
                self.assertRegex(done.stderr, cause)

    def test_json_of_powers_of_ten(self):
        names = ["1e5.0\\", 'a"1e-9.0']
        with tempfile.NamedTemporaryFile("w", newline="") as table:
            csv.writer(table).writerows(
                [["m", "hours", "failures"], [names[0], 1e20, 0], [names[1], 1e22, 1]])
            table.flush()
            groups = json.loads(run("rates", table.name, "--by", "m", "--json").stdout)["groups"]
        self.assertEqual([(group["group"], group["time"]) for group in groups],
                         list(zip(names, [1e20, 1e22])))
        self.assertEqual(groups[1]["rate"]["value"], 1e-22)

    def test_output_is_a_path_and_never_an_address(self):
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run([CLI, "schedule", TAO, "--output", "run:1.holdfast"], cwd=folder,
                           env=ENV, capture_output=True, check=True)
            self.assertEqual(os.listdir(folder), ["run:1.holdfast"])

    def test_interrupt_keeps_what_is_known(self):
        words = [CLI, "analyze", TAO, "--json", "--method", "simulate", "--samples", "1e14"]
        with subprocess.Popen(words, stdout=subprocess.PIPE, env=ENV) as process:
            def ticks():
                with open(f"/proc/{process.pid}/stat") as stat:
                    return int(stat.read().split()[13])
            while ticks() < 50:
                time.sleep(0.05)
            process.send_signal(signal.SIGINT)
            result = json.load(process.stdout)
        self.assertEqual(process.returncode, 0)
        self.assertTrue(result["stopped"])
        self.assertAlmostEqual(result["reliability"]["value"], 0.7809, 1)

    def test_completion_and_man_page(self):
        def complete(*words):
            script = (f'. "$0"; COMP_WORDS=("$@"); COMP_CWORD={len(words)}; '
                      '_holdfast_cli "$1"; echo "${COMPREPLY[@]}"')
            return subprocess.check_output(
                ["bash", "-c", script, f"{SOURCE}/data/holdfast-cli.bash", CLI, *words],
                text=True, env=ENV).split()
        self.assertEqual(complete("analyze", "--imp"), ["--importance-by", "--importance"])
        self.assertEqual(complete("optimize", "--method", "g"), ["genetic"])
        commands = [word for word in complete("") if word[0] != "-"]
        with open(f"{SOURCE}/data/holdfast-cli.1") as page:
            self.assertCountEqual(re.findall(r"\.TP\n\.BI? ([a-z]+)", page.read()), commands)

    def test_documented_commands(self):
        with open(f"{SOURCE}/README.md") as readme:
            texts = {"README.md": readme.read()}
        for path in glob.glob(f"{SOURCE}/help/C/*.page"):
            screens = ElementTree.parse(path).iter("{http://projectmallard.org/1.0/}screen")
            texts[os.path.basename(path)] = "\n".join("".join(s.itertext()) for s in screens)
        count = 0
        for name, text in texts.items():
            with self.subTest(name), tempfile.TemporaryDirectory() as folder:
                shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True)
                for command in re.findall(r"^ *\$ (.*)", text, re.M):
                    done = subprocess.run(command, shell=True, cwd=folder, env=ENV, text=True,
                                          capture_output=True)
                    self.assertEqual(done.returncode, 0, f"{command}\n{done.stderr}")
                    count += 1
        self.assertGreater(count, 20)


if __name__ == "__main__":
    unittest.main()
