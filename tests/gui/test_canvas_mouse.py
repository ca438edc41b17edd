"""Editing with the mouse."""
import driver
from drawing import CanvasTest


class Mouse(CanvasTest):
    def test_connect_rename_delete(self):
        with self.editing() as (app, network, workflow):
            workflow.connect("Task T3", "Task T1", release=False)
            workflow.expect_hint("This arrow would close a cycle: T3 → T1 → T2 → T3")
            app.release()
            workflow.press("Draw Arrows")
            app.drag(workflow["Task T1"], workflow["Task T3"], steps=2)
            workflow.expect("Arrow from T1 to T3", absent=["Arrow from T3 to T1"])
            app.key("Escape")

            app.double_click(workflow["Task T2"])
            self.submit("S1")
            workflow.expect_hint("the id “S1” is already in use")
            app.key("ctrl+a")
            self.submit("<b>R&D 2")
            network.expect("<b>R&D 2 on S1")

            parts = ["Server S1", "Link L1", "T1 on S1"]
            app.click(network["Server S1"], button=3)
            app.find("menu item", "Delete")
            app.key("d")
            network.expect("Server S2", absent=parts)
            app.key("ctrl+z")
            network.expect(*parts)

            network.press("Add Rack")
            app.find("spin button")
            self.submit("3")
            network.expect_selected("Switch R1", "Server S3", "Server S4", "Server S5")
            self.assertEqual(network["Switch R1"].description, "Linked to CN, S3, S4, S5.")
            app.key("ctrl+z")
            network.expect(absent=["Switch R1", "Server S5"])

    def test_chips(self):
        with self.editing() as (app, network, workflow):
            app.drag(workflow["Task T1"], network["Control node CN"], release=False)
            network.expect_hint("CN is not a server, so it cannot run a copy.")
            app.release()
            app.drag(network["T2 on S1"], network["Server S2"], steps=2)
            network.expect("T2 on S2", absent=["T2 on S1"])
            app.drag(network["T1 on S1"], network["Server S2"], steps=2, release=False)
            driver.xdotool("keydown", "ctrl", "mouseup", 1, "keyup", "ctrl")
            network.expect("T1 on S1", "T1 on S2")
            app.drag(network["T3 on S2"], network.at(0.5, 0.85), steps=2)
            network.expect(absent=["T3 on S2"])
            app.click(network["T1 on S1"])
            workflow.expect_selected("Task T1")
            app.key("Delete")
            network.expect(absent=["T1 on S1"])

            root = self.saved()
            self.assertEqual({(c.get("task"), c.get("node")) for c in root.iter("copy")},
                             {("T1", "S2"), ("T2", "S2")})
            self.assertEqual([(t.get("x"), t.get("y")) for t in root.iter("task")],
                             [("0", "0"), ("-60", "100"), ("60", "100")])

    def test_select_and_move(self):
        with self.editing() as (app, network, workflow):
            app.drag(workflow.at(0.05, 0.8), app.point(workflow["Task T3"]), steps=2)
            workflow.expect_selected("Task T2", "Task T3")
            app.click(workflow["Task T1"], modifier="shift")
            app.click(workflow["Task T3"], modifier="shift")
            workflow.expect_selected("Task T1", "Task T2")

            x, y = app.point(workflow["Task T1"])
            app.drag((x, y), (x, y - 120), steps=2, release=False)
            app.key("Escape")
            app.release()
            zoom = app.box(workflow["Task T1"])[2] / 60
            app.drag((x, y), (x + round(57 * zoom), y - round(72 * zoom)))
            moved = self.positions()
            self.assertEqual([moved[task] for task in ("T1", "T2", "T3")],
                             [(60, -70), (0, 30), (60, 100)])
            app.key("ctrl+z")
            self.assertEqual(self.positions()["T1"], (0, 0))
            app.click(workflow.at(0.1, 0.1))
            workflow.expect_selected()


driver.main()
