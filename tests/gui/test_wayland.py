"""Drawing, deleting, undoing and saving on Wayland, with the GL renderer."""
import math
import re

import desktop
import driver
from drawing import CanvasTest, colours


class Wayland(CanvasTest):
    def test_draw_delete_undo_and_save(self):
        with desktop.wayland() as env, self.editing(env=env) as (app, network, workflow):
            # S1 runs T1 and T2 for 30 s, and S2 then runs T3 until 60 s.
            first = re.escape(f"Reliability {math.exp(-0.001 * 30 - 0.002 * 60):.2%}")
            app.answer(first)
            self.assertEqual(app.renderer(), ["GskGLRenderer", "GdkWaylandToplevel"])

            network.connect("Control node CN", network.at(0.85, 0.85))
            app.drag(workflow["Task T3"], network["Server S3"])
            network.expect("Link L3", "T3 on S3")
            drawn = len(colours(app, network["Server S3"]))
            place = app.point(network["Server S3"], (0.5, 0.2))

            # The pointer stays over the server, so that GTK asks for its tooltip as it goes.
            app.click(place)
            app.key("Delete")
            network.expect(absent=["Server S3", "Link L3", "T3 on S3"])
            app.answer(first)
            app.key("ctrl+z")
            network.expect("Server S3", "T3 on S3")
            app.click(place)
            app.key("ctrl+x")
            network.expect(absent=["Server S3"])
            app.key("ctrl+z", "ctrl+z", "ctrl+z")
            network.expect(absent=["Server S3"])
            app.key("ctrl+shift+z", "ctrl+shift+z")
            network.expect("T3 on S3")

            self.assertGreater(drawn, 20, "the canvas is blank")
            copies = {(copy.get("task"), copy.get("node")) for copy in self.saved().iter("copy")}
            self.assertEqual(copies, {("T1", "S1"), ("T2", "S1"), ("T3", "S2"), ("T3", "S3")})


if __name__ == "__main__":
    driver.main()
