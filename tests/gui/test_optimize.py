"""The Optimize page in the real window."""
import re
import xml.etree.ElementTree as ElementTree

import driver
from driver import App


def strategies(path):
    """The number of copies in each strategy of a file."""
    return {s.get("id"): len(s) for s in ElementTree.parse(path).iter("strategy")}


def open_page(app):
    app.key("alt+3")
    return app.find(name="Optimizer")


class Optimize(driver.GuiTest):
    def test_proves_applies_and_undoes(self):
        path = self.copy_example("tao-qiu-sun-2021")
        before = strategies(path)
        with App(path) as app:
            app.answer()
            page = open_page(app)
            budget = app.find("spin button", "Extra copies", page)
            app.enter(budget, "21")
            app.press("Run", page)
            app.find("label", re.compile("can be 20 at most, not 21"), page)

            app.enter(budget, "4")
            app.run(page)
            app.expect("label", re.compile("^Performability 0.01759 /s with 4 extra copies · Rel"),
                       page)
            app.expect("label", re.compile("^Proven optimal.*“strategy-5” has 0.01"), page)
            app.find("label", "Each point is proven optimal.", page)
            app.press("Apply", page)
            app.key("ctrl+s")
            app.wait(lambda: strategies(path) == {**before, "optimized": 9}, "the new strategy")
            self.assertEqual(next(iter(strategies(path))), "optimized")
            app.key("ctrl+z", "ctrl+s")
            app.wait(lambda: strategies(path) == before, "one step of undo")

    def test_stop_keeps_the_best_so_far(self):
        path = self.copy_example("tao-qiu-sun-2021")
        with App(path) as app:
            app.answer()
            page = open_page(app)
            app.enter(app.find("spin button", "Extra copies", page), "2")
            app.enter(app.find("spin button", "Time limit", page), "3600")
            app.pick(app.find("combo box", "Method", page), 1)
            app.press("Run", page)
            app.find("label", "Fitness by Generation", page)
            app.press("Stop", page)
            app.find("label", re.compile("before the search was stopped; not proven"), page)
            app.press("Apply", page)
            app.key("ctrl+s")
            app.wait(lambda: strategies(path).get("optimized") == 7, "the new strategy")

            # Closing in the midst of a search must be as clean as at any other time.
            app.press("Run", page)
            app.find("push button", "Stop", page)


if __name__ == "__main__":
    driver.main()
