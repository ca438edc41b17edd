"""The main job, with the programs that are installed in HOLDFAST_PREFIX."""
import os
import re
import subprocess

import driver

PREFIX = os.environ["HOLDFAST_PREFIX"]


class Installed(driver.GuiTest):
    def test_main_job(self):
        env = {"XDG_DATA_DIRS": f"{PREFIX}/share:/usr/share",
               "PATH": f"{PREFIX}/bin:{os.environ['PATH']}"}

        def run(*words):
            return subprocess.check_output(words, env={**os.environ, **env}, cwd=self.folder,
                                           text=True)
        self.write("tasks.csv", "task,work,predecessors\nfetch,30,\nsolve,600,fetch\n")
        run("holdfast-cli", "import", "--workflow", "tasks.csv", "--copies", "2", "--output",
            "m.holdfast")
        run("holdfast-cli", "export", "m.holdfast", "--figure", "pmf", "--output", "pmf.svg")
        self.assertIn("Completion time", self.read("pmf.svg"))
        self.assertIn("application/x-holdfast+xml", run("gio", "info", "m.holdfast"))
        self.assertIn("Holdfast.desktop", run("gio", "mime", "application/x-holdfast+xml"))

        printed = re.match(r"Reliability +(.*?)(  |$)", next(
            line for line in run("holdfast-cli", "analyze", "m.holdfast").splitlines()
            if line.startswith("Reliability")))[1]
        with driver.App(self.path("m.holdfast"), env=env, program=f"{PREFIX}/bin/holdfast") as app:
            app.answer(re.escape(printed))


if __name__ == "__main__":
    driver.main()
