"""In each kind, random clicks, drags and keys end in neither a crash nor a warning.

HOLDFAST_MONKEY_SEED and HOLDFAST_MONKEY_STEPS make other and longer runs.
"""
import os
import subprocess

import driver
from monkey import Monkey, without_help_viewer

SEED = os.environ.get("HOLDFAST_MONKEY_SEED", "1")
STEPS = int(os.environ.get("HOLDFAST_MONKEY_STEPS", 250))


class Kinds(driver.GuiTest):
    def play(self, example):
        path = self.copy_example(example)
        without_help_viewer(self.folder)
        with driver.App(path, home=self.folder, settings={"gtk-print-backends": "file"}) as app:
            app.answer()
            monkey = Monkey(app, f"{SEED} {example}")
            try:
                monkey.play(STEPS)
            except AssertionError as error:
                steps = "\n".join(monkey.log[-20:])
                raise AssertionError(f"seed {SEED}, after\n{steps}\n{error}") from None
            self.assertTrue(monkey.edited)
            for action in ("click", "key", "drag", "type", "delete"):
                self.assertGreater(monkey.counts[action], STEPS / 100, monkey.counts)
        # Whatever it saved on the way opens again, though it may have problems.
        subprocess.run([driver.CLI, "info", path], check=True, stdout=subprocess.DEVNULL)

    def test_replicated_task(self):
        self.play("tao-qiu-sun-2021")

    def test_schedule(self):
        self.play("weather-forecast")

    def test_distributed_program(self):
        self.play("backbone-shop")

    def test_n_version(self):
        self.play("levitin-2")

    def test_server(self):
        self.play("traylor-lifetime")


if __name__ == "__main__":
    driver.main()
