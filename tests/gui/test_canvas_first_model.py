"""From the welcome page to a reliability, with the mouse alone."""
import math
import re

import driver
from drawing import Canvas


class FirstModel(driver.GuiTest):
    def expect_reliability(self, app, wanted):
        text = re.search(r"([\d.]+)%", app.answer()).group(1)
        last_digit = 10 ** -len(text.partition(".")[2])
        self.assertLessEqual(last_digit, 0.01)
        self.assertAlmostEqual(float(text), 100 * wanted, delta=last_digit / 2)

    def test_two_servers_and_two_tasks(self):
        with driver.App() as app:
            app.press(re.compile("^Replicated [Tt]ask"))
            network, workflow = Canvas(app, "Network Canvas"), Canvas(app, "Workflow Canvas")

            # What is drawn takes the starter's numbers: a rate of 1e-4, and 100 s for each task.
            network.expect("Server S1")
            app.double_click(network.at(0.2, 0.8))
            network.connect("Control node CN", "Server S2")
            network.connect("Control node CN", network.at(0.8, 0.8))
            workflow.expect("Task T1")
            app.double_click(workflow.at(0.25, 0.2))
            workflow.connect("Task T2", workflow.at(0.25, 0.7))
            for canvas, starter in ((network, "Server S1"), (workflow, "Task T1")):
                app.click(canvas[starter])
                app.key("Delete")
                canvas.expect(absent=[starter])
            workflow.expect("Arrow from T2 to T3")

            app.drag(workflow["Task T2"], network["Server S2"])
            app.drag(workflow["Task T3"], network["Server S3"])
            self.expect_reliability(app, math.exp(-1e-4 * 100) * math.exp(-1e-4 * 200))

            app.drag(workflow["Task T2"], network["Server S3"])
            app.drag(workflow["Task T3"], network["Server S2"])
            self.expect_reliability(app, 1 - (1 - math.exp(-1e-4 * 200)) ** 2)


driver.main()
