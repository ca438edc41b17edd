"""In German, people see decimal commas, while files and JSON stay as they are."""
import os
import subprocess

import driver


class German(driver.GuiTest):
    def test_german(self):
        subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", self.path("de_DE.UTF-8")],
                       check=True)
        german = {"LOCPATH": self.folder, "LC_ALL": "de_DE.UTF-8"}
        path = self.copy_example("tao-qiu-sun-2021")

        def cli(env, *words):
            return subprocess.check_output([driver.CLI, *words], env={**os.environ, **env},
                                           text=True)
        self.assertIn("78,09", cli(german, "analyze", path))
        self.assertEqual(cli(german, "analyze", path, "--json"), cli({}, "analyze", path, "--json"))

        with driver.App(path, env=german) as app:
            app.answer("^Zuverlässigkeit 78,09")
            app.enter(app.find("text", "Frist"), "65.5")
            app.expect_text("Frist", "65,5")
            app.key("ctrl+s")
            app.wait(lambda: 'deadline="65.5"' in self.read(path), "the file")
            self.assertIn('failure-rate="0.0012"', self.read(path))
            app.press("Ergebnisse")
            app.answer("^Zuverlässigkeit")
            app.expect("label", "55,99 s")


if __name__ == "__main__":
    driver.main()
