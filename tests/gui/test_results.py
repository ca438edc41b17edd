"""The Results page: measures, options, figures and their tables."""
import re
import subprocess

import driver
from driver import App, example

UNASSIGNED = """<holdfast version="1" kind="replicated-task">
<network><node id="C" role="control"/></network>
<workflow><task id="&lt;b>R&amp;D" work="1"/></workflow><strategy id="s"/></holdfast>"""


def open_results(app):
    app.press("Results")
    return app.find("panel", "Results")


def show(app, page, title):
    app.click(app.find("list item", title, app.find("list", "Figures", page)))
    return app.find("panel", title, page)


def body(app, view):
    """The rows of a figure's table."""
    return app.wait(lambda: list(app.find("list", within=view)), "rows")


def cells(app, row):
    return [label.name for label in app.find_all("label", within=row)]


class Results(driver.GuiTest):
    def picture(self, app, widget):
        """The pixels of a widget."""
        x, y, width, height = app.box(widget)
        return subprocess.check_output(
            ["import", "-window", "root", "-crop", f"{width}x{height}+{x}+{y}", "ppm:-"])

    def test_paper_example(self):
        with App(example("tao-qiu-sun-2021")) as app:
            page = open_results(app)
            app.answer()
            app.expect("label", "78.09%", app.find("panel", "Reliability", page))
            app.expect("label", "55.99 s", app.find("panel", "Mean time", page))

            view = show(app, page, "Completion Time")
            plot = app.find("image", "Completion Time", view)
            plain = self.picture(app, plot)
            app.move(plot)
            app.wait(lambda: self.picture(app, plot) != plain, "the readout")
            app.press("Show as Table", view)
            table = [(time, round(float(chance), 4))
                     for time, chance in (cells(app, row) for row in body(app, view))]
            # Table 2 of Tao, Qiu and Sun (2021).
            self.assertEqual(table, [("55", 0.7070), ("61", 0.0420), ("71", 0.0299),
                                     ("77", 0.0020), ("Failure", 0.2191)])

            strategies = body(app, show(app, page, "Strategies"))
            self.assertEqual(len(strategies), 6)
            self.assertLessEqual({"strategy-5", "78.09%"}, set(cells(app, strategies[0])))
            view = show(app, page, "Completion by Strategy")
            first = body(app, view)[0]
            self.assertEqual(cells(app, first)[0], "strategy-5")
            app.click(first)
            app.key("End")
            self.assertEqual(cells(app, body(app, view)[-1])[0], "strategy-6")

            view = show(app, page, "Execution Trees")
            self.assertEqual(len(body(app, view)), 8)
            network = app.find("image", "Network", page)
            pictures = [self.picture(app, network)]
            app.click(app.find("label", "1", view))
            for _ in range(2):
                app.wait(lambda: self.picture(app, network) not in pictures, "a lit tree")
                pictures.append(self.picture(app, network))
                app.key("Down")

            weakest = body(app, show(app, page, "Importance"))[0]
            self.assertEqual(cells(app, weakest)[:2], ["S3", "Server"])

    def test_options(self):
        with App(example("tao-qiu-sun-2021"), dark=True) as app:
            page = open_results(app)
            app.press("Analysis Options", page)
            app.find("combo box", "Method", page)
            app.key("Tab", "Tab")
            app.type("2.5")
            app.key("Return")
            app.find("label", re.compile("whole number"), page)
            app.key("ctrl+a")
            app.type("5000")
            app.key("shift+Tab", "shift+Tab", "Return", "Down", "Down", "Down", "Return")
            app.answer()
            app.expect("label", re.compile(r"Simulated · 5,?000 runs"), page)
            app.expect("label", re.compile(r"^7\d\.\d+% to \d\d\.\d+%$"),
                       app.find("panel", "Reliability", page))

            app.tab_to(app.find("text", "Simulated runs", page))
            app.key("ctrl+a")
            app.type("1e13")
            app.key("Return", "Escape")
            app.gone("label", re.compile("· 5,?000 runs"), page)
            app.press("Stop Analysis", page)
            app.find("label", re.compile("runs · stopped early"), page)
            app.find("image", "Completion Time", page)

    def test_costly_figure_waits_and_is_kept(self):
        with App(example("tao-qiu-sun-2021")) as app:
            page = open_results(app)
            figures = app.find("list", "Figures", page)
            app.click(app.find("list item", "300 Experiments", figures))
            app.press("Compute", page)
            app.find("image", "300 Experiments", page)
            show(app, page, "Survival Function")
            app.find("image", "300 Experiments", show(app, page, "300 Experiments"))

    def test_problems_take_the_place_of_results(self):
        with App(self.write("draft.holdfast", UNASSIGNED)) as app:
            page = open_results(app)
            app.find("label", re.compile("<b>R&D"), app.find("list", "Problems", page))
            self.assertFalse(app.find_all("list", "Figures", page))


if __name__ == "__main__":
    driver.main()
