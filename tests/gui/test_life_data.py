"""Failure records, life data and fault logs, through the real window."""
import math
import re

from driver import App, GuiTest, main

MODEL = """<holdfast version="1" kind="replicated-task" time-unit="h">
  <network>
    <node id="CN" role="control"/><node id="S1" role="server" failure-rate="0.1"/>
    <link id="L1" from="CN" to="S1"/>
  </network>
  <workflow><task id="T1" work="2"/></workflow>
  <strategy id="only"><copy task="T1" node="S1"/></strategy>
</holdfast>"""


def percent(probability):
    return f"^Reliability {100 * probability:.2f}%"


class LifeDataTest(GuiTest):
    def test_failure_records_are_converted_and_applied(self):
        records = self.write("log.csv", "model,days,failed\nA,1,TRUE\nA,1,TRUE\nB,2,FALSE\n")
        with App(self.write("model.holdfast", MODEL)) as app:
            app.answer(percent(math.exp(-0.2)))
            app.key("ctrl+shift+r")
            rates = app.window("Failure Rates")
            app.press("Select S1", rates)
            app.press(re.compile("From Records"), rates)
            app.choose_file(records)
            dialog = app.window("Failure Records")
            app.find("label", "1 element gets the failure rate 0.02083/h.", dialog)
            app.click(app.find("list item", "B", dialog))
            app.find("label", re.compile("the estimate is 0"), dialog)
            app.click(app.find("list item", "A", dialog))
            app.press("Apply", dialog)
            app.wait(lambda: len(app.windows()) == 2, "the records dialog to close")
            app.press("Apply", rates)
            app.answer(percent(math.exp(-2 / 24)))


if __name__ == "__main__":
    main()
