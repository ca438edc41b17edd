"""The Assignments and Failure Rates dialogs, the inspector, strategies and problems."""
import math
import os
import re

import driver


def model(n_tasks=1):
    """Tasks of 10 s on S1 and of 20 s on S2, with one copy each on S1."""
    tasks = "".join(f'<task id="T{n + 1}" work="20"/>' for n in range(n_tasks))
    copies = "".join(f'<copy task="T{n + 1}" node="S1"/>' for n in range(n_tasks))
    return f"""<holdfast version="1" kind="replicated-task"><network>
        <node id="CN" role="control"/>
        <node id="S1" role="server" speed="2" failure-rate="0.01"/>
        <node id="S2" role="server" failure-rate="0.02"/>
        <link id="L1" from="CN" to="S1"/><link id="L2" from="CN" to="S2"/></network>
        <workflow>{tasks}</workflow><strategy id="plan">{copies}</strategy></holdfast>"""


def reliability(value):
    return re.escape(f"Reliability {100 * value:.2f}%")


ALONE = reliability(math.exp(-0.1))
BOTH = reliability(1 - (1 - math.exp(-0.1)) * (1 - math.exp(-0.4)))


class Dialogs(driver.GuiTest):
    def open_dialog(self, app, keys, title):
        app.focus(app.windows()[0])
        app.key(keys)
        return app.window(title)

    def apply(self, app, dialog):
        app.press("Apply", dialog)
        app.wait(lambda: len(app.windows()) == 1, "the dialog to close")
        app.focus(app.windows()[0])

    def test_assignments_are_one_step(self):
        with driver.App(self.write("m.holdfast", model())) as app:
            app.answer(ALONE)
            dialog = self.open_dialog(app, "ctrl+shift+m", "Assignments")
            app.press("T1 on S2", dialog)
            app.expect("label", "S2\nholds 1", dialog)
            app.expect("label", "20 s", dialog)
            app.press("T1 on S1", dialog)
            self.apply(app, dialog)
            app.answer(reliability(math.exp(-0.4)))
            app.key("ctrl+z")
            app.answer(ALONE)

            dialog = self.open_dialog(app, "ctrl+shift+m", "Assignments")
            app.copy_text("\tS1\tS2\nT1\tx\tx\n")
            app.press("Paste", dialog)
            app.find("label", "S2\nholds 1", dialog)
            app.copy_text("T1\tS2\n")
            app.press("Paste", dialog)
            app.find("label", "S1\nholds 0", dialog)
            app.press("Spread over Racks", dialog)
            self.apply(app, dialog)
            app.answer(BOTH)

    def test_rates_in_every_form(self):
        with driver.App(self.write("m.holdfast", model())) as app:
            app.answer(ALONE)
            dialog = self.open_dialog(app, "ctrl+shift+r", "Failure Rates")
            app.enter(app.find("text", "MTBF of S1", dialog), "50")
            app.expect_text("Failure rate of S1", "0.02", dialog)
            app.enter(app.find("text", "FIT of L1", dialog), "3,6e9")
            app.expect_text("Failure rate of L1", "0.001", dialog)

            app.enter(app.find("text", "Failure rate of T1", dialog), "often")
            app.press("Apply", dialog)
            app.find("label", re.compile("Correct the marked value.*often"), dialog)
            app.expect_text("Failure rate of T1", "often", dialog)

            app.press("Select CN", dialog)
            app.press("Select T1", dialog)
            app.enter(app.find("text", "Failure rate of CN", dialog), "0,002")
            app.expect_text("MTBF of T1", "500", dialog)

            app.copy_text("Element\tMTBF (s)\nL2\t250\nCN\t200\n")
            app.press("Paste", dialog)
            app.expect_text("Failure rate of L2", "0.004", dialog)
            app.pick(app.find("combo box", None, dialog), 1)
            app.expect_text("Failure rate of S1", "1.2", dialog)
            self.apply(app, dialog)
            app.answer(reliability(math.exp(-10 * (0.02 + 0.001 + 0.002 + 0.005))))
            app.answer("Mean time 0.1667 min")
            app.key("ctrl+z")
            app.answer(ALONE)

    def test_a_thousand_rows_sort_and_scroll(self):
        with driver.App(self.write("m.holdfast", model(1000))) as app:
            app.answer(ALONE)
            dialog = self.open_dialog(app, "ctrl+shift+r", "Failure Rates")
            app.click(app.find("text", "Failure rate of CN", dialog))
            app.key("ctrl+Down")
            app.type("0.03")
            app.key("Return")
            app.expect_text("Failure rate of T1000", "0.03", dialog)
            app.key("ctrl+Up")
            for _ in range(2):
                app.press("Sort by Failure rate", dialog)
            cells = app.find_all("text", re.compile("^Failure rate of"), dialog)
            self.assertLess(len(cells), 30)
            self.assertEqual([app.text(cell) for cell in cells[:4]], ["0.03", "0.02", "0.01", "0"])
            self.apply(app, dialog)
            app.answer(reliability(math.exp(-0.4)))

    def test_strategies_problems_and_inspector(self):
        with driver.App(self.write("m.holdfast", model())) as app:
            app.answer(ALONE)
            app.find("combo box", "Time unit")
            app.enter(app.find("text", "Deadline"), "-1")
            app.find("label", "-1 is below 0")
            app.expect_text("Deadline", "-1")

            app.click(app.find("label", "plan"))
            app.activate(app.find("menu item", re.compile("New Strategy")))
            app.click(app.find("label", "1 Problem"))
            app.wait(lambda: len(app.find_all("label", re.compile("T1 has no copy"))) == 2)
            app.key("Return")
            app.expect_text("Id", "T1")
            app.enter(app.find("text", "Work"), "40")
            app.click(app.find("label", "strategy-1"))
            app.activate(app.find(re.compile("menu item"), re.compile("^plan")))
            app.answer(reliability(math.exp(-0.2)))

            app.key("ctrl+question")
            if "HOLDFAST_STACK" not in os.environ:  # GTK 4.22 gives these labels no names
                app.find(name=re.compile("^Save as"))
            app.click(app.find("label", "General"))
            app.find("label", "Canvas")


if __name__ == "__main__":
    driver.main()
