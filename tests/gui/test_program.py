"""A distributed program in the real window: drawing it, placing files, terminals and results."""
import re
import xml.etree.ElementTree as ElementTree

import driver
from drawing import Canvas


class DistributedProgram(driver.GuiTest):
    def expect_reliability(self, app, wanted):
        app.answer(rf"^Reliability\D*{100 * wanted:.2f}%")

    def row(self, app, heading, name):
        return app.find("label", name, app.find("list", heading))

    def test_draw_a_network_and_place_files(self):
        with driver.App() as app:
            app.press(re.compile("^Distributed Program"))
            network = Canvas(app, "Network Canvas")
            # What is drawn takes the starter's numbers.
            node, link = 0.99, 0.95
            self.expect_reliability(app, node * link * node)

            network.connect("Server N1", network.at(0.5, 0.8))
            third = app.wait(lambda: [name for name in network.names()
                                      if re.fullmatch(r"Server (?!N[12]$)\w+", name)])[0]
            app.drag(self.row(app, "Files", "F1"), network[third])
            self.expect_reliability(app, node * (1 - (1 - link * node) ** 2))

            app.click(network.at(0.1, 0.1))
            app.press("Add File")
            app.drag(self.row(app, "Files", "F2"), network["Server N2"])
            self.expect_reliability(app, node * link * node)
            network.connect("Server N1", "Server N2")
            twins = 1 - (1 - link) ** 2
            self.expect_reliability(app, node * twins * node)

            app.press("Files That P1 Needs")
            app.find("check box", "F2")
            app.key("Tab", "space", "Escape")
            self.expect_reliability(app, node * (1 - (1 - twins * node) * (1 - link * node)))

            app.click(self.row(app, "Files", "F1"))
            app.key("Delete")
            self.expect_reliability(app, node)

    def test_terminals_and_undo(self):
        path = self.copy_example("ke-wang-four-nodes")
        with driver.App(path) as app:
            network = Canvas(app, "Network Canvas")
            self.expect_reliability(app, 0.77773)
            app.click(network["Server N6"], at=(0.5, 0.2))
            app.click(network["Server N9"], at=(0.5, 0.2), modifier="shift")
            app.press("Two-Terminal")
            self.expect_reliability(app, 0.81 * (1 - 0.1 * (1 - 0.9 ** 3) ** 2))
            app.press("All-Terminal")
            self.expect_reliability(app, 0.9 ** 4 * (8 * 0.9 ** 3 - 11 * 0.9 ** 4 + 4 * 0.9 ** 5))
            app.key("ctrl+s")
            app.wait(lambda: ElementTree.parse(path).find("program").get("id") == "all-terminal")
            app.key("ctrl+z", "ctrl+z")
            self.expect_reliability(app, 0.77773)
            self.row(app, "Programs", "P1")

    def test_assignments_and_event_tree(self):
        with driver.App(self.copy_example("ke-wang-four-nodes")) as app:
            self.expect_reliability(app, 0.77773)
            app.key("ctrl+shift+m")
            dialog = app.window("Assignments")
            app.press("F2 on N6", dialog)
            app.press("F3 on N6", dialog)
            app.press("Apply", dialog)
            self.expect_reliability(app, 0.9)
            app.focus(app.windows()[0])
            app.key("ctrl+z")
            app.press("Results")
            app.click(app.find(name="Event Tree"))
            self.assertIn("a reliability of 0.77773",
                          app.find("label", re.compile("a reliability of")).name)


driver.main()
