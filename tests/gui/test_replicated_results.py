"""The figures of a replicated task, on the Results page."""
import re
import subprocess

import driver
from driver import App


class ReplicatedResults(driver.GuiTest):
    def show(self, app, figure):
        app.click(app.find(name=figure))

    def network_pixels(self, app):
        """The right third of the page, where the network stands beside the table."""
        app.screenshot(self.path("screen.png"))
        return subprocess.run(["convert", self.path("screen.png"), "-crop", "380x340+880+290",
                               "rgb:-"], check=True, stdout=subprocess.PIPE).stdout

    def test_paper_example(self):
        with App(driver.example("tao-qiu-sun-2021")) as app:
            app.answer()
            app.press("Results")

            self.show(app, "Execution Trees")
            app.click(app.find(name="62.05%"))
            fastest = self.network_pixels(app)
            app.click(app.find(name="60.36%"))
            app.wait(lambda: self.network_pixels(app) != fastest, "another tree to be lit")

            self.show(app, "Strategies")
            app.find(name="0.015715")

            self.show(app, "300 Experiments")
            app.press("Compute")
            note = app.find(name=re.compile(r"The 95% interval held"))
            self.assertGreater(int(re.search(r"(\d+) of 300", app.text(note))[1]), 270)


if __name__ == "__main__":
    driver.main()
