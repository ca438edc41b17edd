"""Ageing and shared risks in the inspector, the Failure Rates dialog and the import dialog."""
import math
import re

from drawing import Canvas
from driver import App, GuiTest, main
from test_import import MODEL, confirm, percent
from test_life_data import HANDBOOK, choose

NETWORK = """graph { a [zone=east]; b [zone=east]; c [zone=west]; a -- b -- c }"""


def select_server(app):
    app.click(Canvas(app, "Network Canvas")[re.compile(r"^(Server )?S1\b")])
    app.expect_text("Failure rate", "0.1")


class AgeingAndRisks(GuiTest):
    def test_shape_age_and_fit(self):
        records = self.write("life.csv", "\n".join(",".join(map(str, row)) for row in HANDBOOK))
        with App(self.write("model.holdfast", MODEL)) as app:
            app.answer(percent(math.exp(-0.2)))
            select_server(app)
            self.assertFalse(app.find_all("text", "Shape"))
            app.click(app.find("label", "Ageing"))
            app.enter(app.find("text", "Shape"), "2")
            app.expect("label", "Mean life: 8.862 h")
            app.enter(app.find("text", "Age"), "1 day")
            app.answer(percent(math.exp(2.4 ** 2 - 2.6 ** 2)))
            app.activate(app.find("push button", "Fit to Life Data…"))
            app.choose_file(records)
            dialog = app.window("Failure Records")
            app.find("label", re.compile("^1 element gets the shape 1.721 and .* 0.001649/h"))
            app.press("Apply", dialog)
            hazard = (26 / 606.53) ** 1.7208 - (24 / 606.53) ** 1.7208
            app.answer(f"^Reliability {100 * math.exp(-hazard):.3f}%")
            app.focus(app.windows()[0])
            app.key("ctrl+z")
            app.expect_text("Shape", "2")
            app.expect_text("Failure rate", "0.1")

    def test_table_of_risks(self):
        with App(self.write("model.holdfast", MODEL)) as app:
            app.answer(percent(math.exp(-0.2)))
            app.key("ctrl+i")
            app.choose_file(self.write("risks.csv", "risk,members,MTBF (h)\nfeed,S1,20\n"))
            app.find("label", "1 shared risk")
            confirm(app)
            app.answer(percent(math.exp(-0.3)))

            app.key("ctrl+shift+r")
            rates = app.window("Failure Rates")
            app.enter(app.find("text", "Shape of feed", rates), "2")
            app.expect_text("MTBF of feed", "17.7245", rates)
            app.press("Apply", rates)
            app.answer(percent(math.exp(-0.21)))

            select_server(app)
            app.activate(app.find("push button", "Select feed"))
            app.enter(app.find("text", "Members"), "S1, S1-CN")
            app.expect_text("Members", "S1, CN–S1")
            select_server(app)
            app.activate(app.find("push button", "Leave feed"))
            app.gone("push button", "Select feed")

    def test_risks_from_an_attribute(self):
        with App() as app:
            app.press(re.compile("^Import"))
            app.choose_file(self.write("network.dot", NETWORK))
            app.find("label", "3 nodes · 2 links")
            choose(app, app.window("Import"), "Shared Risks From", "Down")
            app.find("label", "3 nodes · 2 links · 2 shared risks")
            app.enter(app.find("text", "Reliability of a shared risk"), "0.5")
            confirm(app)
            app.answer(percent(0.25 * 0.999 ** 3 * 0.99 ** 2))


if __name__ == "__main__":
    main()
