"""A server under load in the real window."""
import math
import re

import driver
from driver import App

# Jobs do no harm here, so the reliability is exp(-integral of the baseline hazard).
IDLE = """<holdfast version="1" kind="server" time-unit="h">
<server channels="300" selection="0.5" stress="0" horizon="10">
<baseline-hazard><constant value="0.01"/></baseline-hazard>
<arrival-rate><constant value="1"/></arrival-rate>
<service><exponential mean="1"/></service>
<dependence><constant value="0.5"/></dependence>
</server></holdfast>"""


class Server(driver.GuiTest):
    def expect_exposure(self, app, exposure):
        app.answer("^Reliability.*" + re.escape(f"{math.exp(-exposure):.2%}"))

    def test_a_drag_is_one_undo_step(self):
        with App(self.write("idle.holdfast", IDLE)) as app:
            self.expect_exposure(app, 0.1)
            horizon, slider = app.find("text", "Horizon"), app.find("slider", "Slider for Horizon")
            app.drag(app.point(slider), app.point(slider, (0.7, 0.5)))
            dragged = app.wait(lambda: float(app.text(horizon)) > 30 and float(app.text(horizon)))
            self.expect_exposure(app, 0.01 * dragged)
            app.click(slider, button=5)
            self.assertEqual(float(app.text(horizon)), dragged)
            app.key("ctrl+z")
            self.expect_exposure(app, 0.1)

    def test_pasted_table(self):
        with App(self.write("idle.holdfast", IDLE)) as app:
            app.pick(app.find(name="Shape of Baseline hazard"), 3)
            app.copy_text("0\t0\n1\t0.1\n2\t0.1\n3\t0.1\n4\t0.1\n5\t0\n")
            app.click(app.find("text", "Time of row 1"))
            app.key("ctrl+v")
            app.find("text", "Time of row 5")
            self.expect_exposure(app, 0.4)
            app.enter(app.find("text", "Value of row 2"), "0.3")
            self.expect_exposure(app, 0.6)

    def test_a_click_on_a_row_that_the_typed_value_replaces(self):
        with App(self.write("idle.holdfast", IDLE)) as app:
            channels = app.find("panel", "Channels of a Job")
            app.press("Show as Table", channels)
            row = app.point(app.find("label", "2", channels))
            app.click(app.find("text", "Horizon"))
            app.key("ctrl+a")
            app.type("20")
            app.click(row)
            self.expect_exposure(app, 0.2)

    def test_matrix(self):
        """The lifetimes are those of section 3.5 of Traylor and Korzeniowski (2017)."""
        model = self.copy_example("traylor-lifetime")
        with App(model) as app:
            app.answer(r"lifetime.*17\.36")
            app.enter(app.find("text", "To 2 of row 1"), "0.01")
            app.enter(app.find("text", "To 1 of row 2"), "0.99")
            self.assertEqual(app.text(app.find("text", "To 2 of row 2")), "0.01")
            app.answer(r"lifetime.*10\.92")

            app.activate(app.find("push button", "Add State"))
            app.find("text", "To 3 of row 3")
            app.activate(app.find("push button", "Add Service Law"))
            app.find(name="Shape of Service time 2")
            app.key("ctrl+s")
            app.wait(lambda: self.read(model).count("<exponential ") == 2, "the saved law")
            self.assertEqual(self.read(model).count("<state "), 3)

            app.activate(app.find("push button", "Remove Service time"))
            app.activate(app.find("push button", "Remove State"))
            app.gone(name="Shape of Service time 2")
            app.gone("text", "To 3 of row 1")
            app.press("Results")
            app.find(name="One Realized Path")


if __name__ == "__main__":
    driver.main()
