"""Edits a Gantt chart in the real window."""
import re
import subprocess
import xml.etree.ElementTree as ElementTree

import driver
from driver import App

TOO_EARLY = """<holdfast version="1" kind="schedule">
  <network><node id="P1" role="server"/><node id="P2" role="server"/></network>
  <workflow>
    <task id="A" work="10"/><task id="B" work="5"/><dependency from="A" to="B"/>
  </workflow>
  <schedule failures="transient">
    <replica task="A" node="P1" start="0"/><replica task="B" node="P2" start="5"/>
  </schedule>
</holdfast>"""


def starts_in(path):
    return {f"{r.get('task')}@{r.get('node')}": float(r.get("start"))
            for r in ElementTree.parse(path).iter("replica")}


class Gantt(driver.GuiTest):
    def setUp(self):
        super().setUp()
        self.model = self.copy_example("weather-forecast")

    def saved(self, app):
        """The start of each replica, by TASK@NODE, after saving."""
        before = self.read(self.model)
        app.key("ctrl+s")
        app.wait(lambda: self.read(self.model) != before, "the file to be saved")
        return starts_in(self.model)

    def test_a_hopeless_schedule_says_why(self):
        with App(self.write("early.holdfast", TOO_EARLY)) as app:
            app.answer("^Reliability 0%")
            app.find("label", re.compile("^It can never succeed"))
            app.find(name=re.compile("^B@P2 can never run: no output of A"))

    def test_pointer(self):
        with App(self.model) as app:
            app.answer("99.952%")
            chart = app.find(name="Gantt Chart")

            def item(name):
                return app.find("list item", name, chart)

            def says(pattern):
                app.find(name=re.compile(pattern))

            # Dropped too early, it has its inputs at 25 min, but no gap until Gusts has ended.
            app.drag(app.find("list item", re.compile(r"\bMerge$")),
                     app.point(item("Processor P3"), (0.2, 0.5)))
            says(r"^Merge on P3, from 66 min to 86 min\.")
            app.key("ctrl+z")
            app.gone("list item", "Merge on P3", chart)

            app.drag(item("Charts on P1"), app.point(item("Processor P3"), (0.3, 0.5)))
            says(r"^Charts on P3, from 66 min to 82 min\. In time: .*Gusts@P3\. Too late: Gusts@P4")

            app.drag(item("Receive on P1"), item("Processor P2"), release=False)
            says("^P2 has a replica of Receive already")
            app.release()

            driver.xdotool("keydown", "shift")
            app.drag(item("Satellite on P1"), item("Receive on P1"))
            driver.xdotool("keyup", "shift")
            says(r"It overlaps Receive\. It can never run")
            app.double_click(item("Satellite on P1"), (0.9, 0.5))
            says(r"^Satellite on P1, from 8 min")

            starts = self.saved(app)
            self.assertEqual((starts["Charts@P3"], starts["Satellite@P1"]), (66, 8))
            self.assertNotIn("Charts@P1", starts)
            self.assertEqual(len(starts), 14)

    def test_keyboard(self):
        with App(self.model) as app:
            app.click(app.find("list item", "Receive on P1"))
            app.key("p")
            app.find("list item", "Processor P5")
            app.key("a")
            app.find(name="Add a Replica Of")
            app.type("Rainf")
            app.key("Return")
            app.expect(name=re.compile("^Rainfall on P5, from 38 min to 74 min"))
            app.key("ctrl+Up")
            app.expect(name=re.compile("^Rainfall on P4, from 66 min"))
            app.key("Left", "Delete")
            app.gone("list item", "Gusts on P4")
            app.key("Down", "Down", "Down", "Down", "End", "e")
            app.expect(name=re.compile("^Rainfall on P4, from 38 min"))
            starts = self.saved(app)
            self.assertEqual(starts["Rainfall@P4"], 38)
            self.assertNotIn("Gusts@P4", starts)

    def test_build(self):
        expected = self.path("expected.holdfast")
        subprocess.run([driver.CLI, "schedule", self.model, "--replicas", "3",
                        "--output", expected], check=True, capture_output=True)
        with App(self.model) as app:
            app.press("Build…")
            dialog = app.window("Build Schedule")
            app.click(app.find("spin button", within=dialog), (0.2, 0.5))
            app.key("Up")
            app.find("label", "21", dialog)
            app.press("Apply", dialog)
            app.click(app.find("list item", "Processor P1"), (0.02, 0.5))
            self.assertEqual(self.saved(app), starts_in(expected))
            app.key("ctrl+z")
            app.answer("99.952%")
            self.assertEqual(len(self.saved(app)), 14)

    def test_build_with_extra_makespan(self):
        expected = self.path("expected.holdfast")
        subprocess.run([driver.CLI, "schedule", self.model, "--replicas", "2", "--extra-makespan",
                        "20%", "--output", expected], check=True, capture_output=True)
        with App(self.model) as app:
            app.press("Build…")
            dialog = app.window("Build Schedule")
            app.find("label", "This is also the fastest schedule found.", dialog)
            app.click(app.find_all("spin button", within=dialog)[1], (0.2, 0.5))
            app.key("Prior", "Prior", "Prior")
            app.find("label", re.compile(r"takes 75 min, .* 0.048%.* 11% longer"), dialog)
            app.expect("label", "83 min", dialog)
            app.press("Apply", dialog)
            app.click(app.find("list item", "Processor P1"), (0.02, 0.5))
            self.assertEqual(self.saved(app), starts_in(expected))

    def test_assignments(self):
        with App(self.model) as app:
            app.answer("99.952%")
            app.key("ctrl+shift+m")
            dialog = app.window("Assignments")
            app.press("Charts on P1", dialog)
            app.press("Charts on P4", dialog)
            app.press("Apply", dialog)
            app.wait(lambda: len(app.windows()) == 1, "the dialog to close")
            app.focus(app.windows()[0])
            starts = self.saved(app)
            self.assertNotIn("Charts@P1", starts)
            self.assertEqual(starts["Charts@P4"], 67)  # it waits for Gusts on P3, and stays strict

    def test_from_a_replicated_task(self):
        with App(driver.example("tao-qiu-sun-2021")) as app:
            app.answer()
            app.press("Main Menu")
            app.activate(app.find("menu item", re.compile("Schedule")))
            dialog = app.window("Build Schedule")
            app.find(name=re.compile("failures are left out"), within=dialog)
            app.press("Open", dialog)
            chart = app.find(name="Gantt Chart")
            app.find("list item", "Processor S5", chart)
            self.assertEqual(len(app.find_all("list item", re.compile(r"^T\d on S\d$"), chart)), 10)
            self.assertEqual(len(app.windows()), 2)


if __name__ == "__main__":
    driver.main()
