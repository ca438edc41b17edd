"""Editing from the keyboard, what a screen reader hears, and the clipboard."""
import re

import driver
import pyatspi
from drawing import Canvas, CanvasTest


class Keyboard(CanvasTest):
    def expect_focus(self, canvas, name):
        self.app.wait(lambda: canvas.names(pyatspi.STATE_FOCUSED) == {name}, f"the focus on {name}")

    def choose(self, key, question, name):
        self.app.key(key)
        self.app.find("label", question)
        self.submit(name)

    def test_without_a_mouse(self):
        with self.editing() as (app, network, workflow):
            app.tab_to(network.area)
            app.key("Next", "s")
            self.expect_focus(network, "Server S3")
            self.assertEqual(network["Server S3"].description, "Linked to CN.")
            self.choose("a", "Add a Copy Of", "t3")
            network.expect("T3 on S3")
            app.key("e")
            self.expect_focus(network, "T3 on S3")
            self.choose("a", "Move the Copy To", "s1")
            self.expect_focus(network, "T3 on S1")

            app.key("Escape")
            app.tab_to(workflow.area)
            self.choose("ctrl+f", "Find by Name", "t2")
            self.expect_focus(workflow, "Task T2")
            self.assertEqual(workflow["Task T2"].description,
                             "Waits for T1.\nComes before T3.\nRuns on S1.")
            app.key("Up", "shift+Right")
            workflow.expect_selected("Task T1", "Task T3")
            app.key("c")
            self.expect_focus(workflow, "Arrow from T1 to T3")

            app.key("t", "F2")
            self.submit("report")
            self.choose("c", "Connect To", "T1")
            workflow.expect("Arrow from report to T1")
            self.choose("ctrl+f", "Find by Name", "t2")
            app.key("ctrl+Left", "ctrl+Down", "e", "Delete")
            workflow.expect("Task T2", absent=["Arrow from T1 to T2"])
            self.assertEqual(self.positions()["T2"], (-70, 110))

    def test_clipboard(self):
        with self.editing() as (app, network, workflow):
            app.click(workflow["Task T1"])
            app.key("ctrl+a", "ctrl+d")
            workflow.expect_selected("Task T4", "Task T5", "Task T6")
            app.key("ctrl+x")
            workflow.expect("Task T3", absent=["Task T4", "Arrow from T4 to T5"])

            app.key("ctrl+n")
            app.wait(lambda: len(app.windows()) == 2, "a second window")
            window = app.windows()[-1]
            app.press(re.compile("^Replicated [Tt]ask"), window)
            other = Canvas(app, "Workflow Canvas", window)
            other.expect("Task T1")
            app.click(other.at(0.5, 0.2))
            app.key("ctrl+v")
            other.expect("Task T1", "Arrow from T4 to T5", "Arrow from T5 to T6")


driver.main()
