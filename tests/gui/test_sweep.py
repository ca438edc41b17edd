"""The Sweep page in the real window."""
import math
import re
import xml.etree.ElementTree as ElementTree

import driver
from driver import App

# The task takes 10 s, so the reliability is exp(-10 / MTBF).
ONE_TASK = """<holdfast version="1" kind="replicated-task">
  <network>
    <node id="C" role="control"/>
    <node id="S" role="server" speed="10" failure-rate="0.001"/>
    <link id="L" from="C" to="S"/>
  </network>
  <workflow><task id="T" work="100"/></workflow>
  <strategy id="only"><copy task="T" node="S"/></strategy>
</holdfast>"""


def axes(path):
    return [axis.attrib for axis in ElementTree.parse(path).iter("axis")]


def open_page(app):
    app.key("alt+4")
    return app.find(name="Sweeps")


class Sweep(driver.GuiTest):
    def test_edits_solves_and_saves(self):
        path = self.write("one.holdfast", ONE_TASK)
        with App(path) as app:
            app.answer()
            page = open_page(app)
            app.run(page)
            app.expect("label", "21 points computed", page)

            app.pick(app.find("combo box", "Property", page), 2)
            app.enter(app.find("text", "Solve for", page), "99.9%")
            app.run(page)
            app.expect("label", re.compile(f"MTBF = {-10 / math.log(0.999):.6g} s"), page)

            points = app.find("text", "Points", page)
            app.enter(points, "many")
            app.find("label", "This sweep cannot run", page)
            self.assertEqual(app.text(points), "many")
            app.enter(points, "5")
            app.press("Add Property", page)
            # Run takes in what is typed but not yet entered.
            app.find("text", "Values", page).queryEditableText().setTextContents("0.001, -1")
            app.run(page)
            app.expect("label", re.compile("5 values give no result"), page)

            app.key("ctrl+s")
            app.wait(lambda: len(axes(path)) == 2, "the saved sweep")
            self.assertEqual(axes(path)[0]["attribute"], "mtbf")
            self.assertEqual(axes(path)[1]["values"], "0.001 -1")
            app.press("Delete Sweep", page)
            app.key("ctrl+s")
            app.wait(lambda: not axes(path), "the deletion")
            app.key("ctrl+z", "ctrl+s")
            app.wait(lambda: len(axes(path)) == 2, "the undo")

    def test_saved_sweeps_and_stop(self):
        with App(self.copy_example("traylor-chain")) as app:
            page = open_page(app)
            app.run(page)
            app.expect("label", "3 curves computed", page)
            app.key("ctrl+e")
            dialog = app.window(re.compile("^Export"))
            self.assertEqual(app.find_all("combo box", "Figure", dialog), [])
            app.press("Cancel", dialog)
            app.wait(lambda: len(app.windows()) == 1, "the dialog to close")
            app.pick(app.find("combo box", "Saved sweeps", page), 1)
            app.run(page)
            app.expect("label", "2 curves computed", page)

            app.press("New Sweep", page)
            app.enter(app.find("text", "Points", page), "10000")
            if not app.find_all("push button", "Stop", page):
                app.press("Run", page)
            app.find("label", re.compile("of 10000 points are computed"), page)
            app.press("Stop", page)
            app.find("label", re.compile(r"^Stopped after [1-9]\d* points?"), page)


if __name__ == "__main__":
    driver.main()
