"""Zooming, panning, arranging, and how the canvases look."""
import os
import re
import time

import driver
from drawing import MODEL, CanvasTest, colours


def blue_pixels(app, widget):
    return sum(n for (red, _, blue), n in colours(app, widget, 5).items() if blue > red + 60)


class View(CanvasTest):
    def test_zoom_pan_and_arrange(self):
        with self.editing() as (app, network, workflow):
            def place():
                return app.box(workflow["Task T2"])
            fitted, pointer = place(), app.point(workflow["Task T2"])
            app.click(pointer, button=4, repeat=3, modifier="ctrl")
            app.wait(lambda: place()[2] > 1.3 * fitted[2], "a larger task")
            for before, after in zip(pointer, app.point(workflow["Task T2"])):
                self.assertAlmostEqual(before, after, delta=2)

            zoomed, (x, y) = place(), workflow.at(0.1, 0.1)
            app.drag((x, y), (x + 40, y + 30), button=2, steps=2)
            app.wait(lambda: place()[:2] == (zoomed[0] + 40, zoomed[1] + 30), "a pan")
            workflow.press("Zoom to Fit")
            app.wait(lambda: place() == fitted, "the first view")

            workflow.press("Arrange")
            app.wait(lambda: place()[0] == app.box(workflow["Task T1"])[0], "a column")
            arranged = self.positions()
            rows = [arranged[task][1] for task in ("T1", "T2", "T3")]
            self.assertTrue(rows[0] < rows[1] < rows[2])
            app.key("ctrl+z")
            self.assertEqual(self.positions()["T2"], (-60, 100))

    def test_a_drag_that_rests_at_the_edge_scrolls(self):
        with self.editing() as (app, network, _):
            def left():
                return app.box(app.find("list item", "Server S1"))[0]
            before, width = left(), app.box(network.area)[2]
            app.drag(network["Server S2"], network.at(0.99, 0.5), steps=2, release=False)
            time.sleep(1.5)
            app.release()
            app.wait(lambda: left() < before - 50, "the view to have moved")
            self.assertGreater(self.positions()["S2"][0], width / 2)

    def test_lighting_and_importance(self):
        with self.editing() as (app, network, workflow):
            plain = blue_pixels(app, network["Server S2"])
            app.click(workflow["Task T3"])
            app.wait(lambda: blue_pixels(app, network["Server S2"]) > plain + 300, "a lit server")
            app.click(network["Server S1"])
            app.wait(lambda: blue_pixels(app, workflow["Task T2"]) > 300, "a lit task")

            network.press("Colour by Importance")
            darkest = (0x9c, 0x1c, 0x13)
            app.wait(lambda: colours(app, network["Server S2"])[darkest] > 1000, "a red server")
            self.assertEqual(colours(app, network["Server S1"])[darkest], 0)

    def editing_with_stuck_graphviz(self):
        os.chmod(self.write("dot", "#!/bin/sh\nexec sleep 60\n"), 0o700)
        return self.editing(env={"PATH": self.folder + os.pathsep + os.environ["PATH"]})

    def test_arranging_can_be_stopped(self):
        with self.editing_with_stuck_graphviz() as (app, network, workflow):
            app.click(workflow["Task T2"])
            driver.xdotool("key", "ctrl+l", "Escape", "ctrl+Left")
            time.sleep(2.5)  # by when the layout would have given up on Graphviz, and finished
            self.assertEqual(self.positions()["T2"], (-70, 100))

    def test_an_undo_during_arranging_can_be_redone(self):
        with self.editing_with_stuck_graphviz() as (app, network, workflow):
            app.click(workflow["Task T2"])
            driver.xdotool("key", "ctrl+Left", "ctrl+l", "ctrl+z")
            time.sleep(2.5)
            app.key("ctrl+shift+z")
            self.assertEqual(self.positions()["T2"], (-70, 100))

    def test_unplaced_elements_in_dark_with_large_text(self):
        unplaced = re.sub(r' [xy]="[-\d]+"', "", MODEL)
        large = {"gtk-font-name": "Cantarell 16"}
        with self.editing(unplaced, dark=True, settings=large) as (app, network, workflow):
            self.assertGreater(app.box(workflow["Task T1"])[3], 1.4 * 32)
            ground = colours(app, network.area).most_common(1)[0][0]
            self.assertLess(max(ground), 60)


driver.main()
