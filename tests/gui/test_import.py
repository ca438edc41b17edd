"""Importing workflows and networks through the real window."""
import math
import re
import xml.etree.ElementTree as ElementTree

from driver import App, GuiTest, main

TASKS = "Nightly <b>run;;\nTask;Work;Depends on\nLoad;1,5;\nClean;-2;Load\nReport;3;Load\n"
GRAPH = "flowchart TB\n  v0([CUT])\n  v1([SEW])\n  v0 --> v1\n"
TRACE = """task_id\tname\tstatus\trealtime
1\tCUT (x)\tCOMPLETED\t1m
2\tCUT (y)\tCOMPLETED\t10m
3\tSEW (x)\tCOMPLETED\t1h
4\tSEW (y)\tCOMPLETED\t1h
"""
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


def confirm(app):
    app.click(app.find("push button", "Import", app.window("Import")))
    app.wait(lambda: len(app.windows()) == 1, "the dialog to close")
    app.focus(app.windows()[0])


class ImportTest(GuiTest):
    def save_as(self, app):
        app.key("ctrl+s")
        app.choose_file(self.path("saved.holdfast"))
        app.wait(lambda: self.saved("saved.holdfast") is not None, "the saved file")
        return self.saved("saved.holdfast")

    def saved(self, name):
        try:
            return ElementTree.parse(self.path(name)).getroot()
        except FileNotFoundError:
            return None

    def test_new_model_from_a_spreadsheet(self):
        with App() as app:
            app.press(re.compile("^Import"))
            app.choose_file(self.write("tasks.txt", TASKS))
            app.find("label", "3 tasks · 2 dependencies")
            app.find("label", "1 negative runtime was set to 0.")
            app.enter(app.find("spin button", "Copies of Each Task"), "3")
            app.find("label", re.compile("^Each task has 3 copies"))
            confirm(app)
            app.answer()
            model = self.save_as(app)
        self.assertEqual(model.get("title"), "Nightly <b>run")
        self.assertEqual([task.get("work") for task in model.iter("task")], ["1.5", "0", "3"])
        self.assertEqual(len(list(model.iter("copy"))), 9)

    def test_replacing_the_workflow_is_one_undo_step(self):
        with App(self.write("model.holdfast", MODEL)) as app:
            app.answer(percent(math.exp(-0.2)))
            app.key("ctrl+i")
            app.choose_file(self.write("cycle.dot", "digraph {\n a -> b\n b -> a\n}"))
            app.find("label", re.compile("^cycle.dot:3: the dependencies form a cycle"))
            app.press("Cancel")
            app.wait(lambda: len(app.windows()) == 1, "the dialog to close")
            app.focus(app.windows()[0])
            app.key("ctrl+i")
            app.choose_file(self.write("chain.dot", "digraph { a [size=3]; b [size=4]; a -> b }"))
            app.find("label", "2 tasks · 1 dependency")
            confirm(app)
            app.answer(percent(math.exp(-0.7)))
            app.key("ctrl+z")
            app.answer(percent(math.exp(-0.2)))

    def test_a_trace_is_joined_and_values_are_stated(self):
        with App(self.write("dag.mmd", GRAPH)) as app:
            app.find("label", "2 tasks · 1 dependency")
            app.press("Choose…")
            app.choose_file(self.write("trace <1>.txt", TRACE))
            app.find("label", "4 tasks · 2 dependencies")
            app.expect("label", re.compile("critical path 4200$"))
            app.focus(app.window("Import"))
            app.enter(app.find("text", "MTBF of a server"), "soon")
            app.find("label", re.compile("^MTBF of a server: “soon” is not"))
            app.enter(app.find("text", "MTBF of a server"), "2 days")
            app.find("label", "4 tasks · 2 dependencies")
            confirm(app)
            app.answer()
            # The roles of 13 nodes, 9 speeds, and the rates of 3 switches and 9 links.
            app.expect("label", "34 assumed")
            model = self.save_as(app)
        server = model.find("network/node[@role='server']")
        self.assertEqual(server.get("assumed"), "role speed")
        self.assertAlmostEqual(1 / float(server.get("failure-rate")), 172800)
        self.assertEqual([task.get("work") for task in model.iter("task")],
                         ["60", "600", "3600", "3600"])

    def test_columns_are_named(self):
        with App(self.write("wires.csv", "Kabel,Hier,Dort,Farbe\n1,a,b,rot\n2,b,c,blau\n")) as app:
            app.find("label", "Nothing to import")
            app.pick(app.find("combo box", re.compile("Read _?As")), 1)
            app.pick(app.find("combo box", re.compile("^From")), 2)
            app.pick(app.find("combo box", re.compile("^To")), 3)
            app.find("label", "3 nodes · 2 links")
            confirm(app)
            app.answer(percent(0.999 ** 3 * 0.99 ** 2))
            app.expect("label", "5 assumed")

    def test_an_assumed_value_is_accepted(self):
        marked = MODEL.replace('unit="h"', 'unit="h" deadline="3" assumed="deadline"')
        with App(self.write("model.holdfast", marked)) as app:
            app.answer()
            app.expect("label", "1 assumed")
            app.enter(app.find("text", "Deadline"), "3")
            app.gone("label", "1 assumed")
            app.enter(app.find("text", "Deadline"), "2 days")
            app.expect_text("Deadline", "48")

    def test_a_code_page_is_chosen(self):
        with open(self.path("tasks.csv"), "w", encoding="cp1251") as file:
            file.write("task;work;predecessors\nСбор;1;\nОтчёт;2;Сбор\n")
        with App(self.path("tasks.csv")) as app:
            app.find("label", re.compile("read as Windows-1252"))
            app.pick(app.find("combo box", re.compile("Code _?Page")), 3)
            app.gone("label", re.compile("read as Windows-1252"))
            app.find("label", "2 tasks · 1 dependency")
            confirm(app)
            model = self.save_as(app)
        self.assertEqual([task.get("label") or task.get("id") for task in model.iter("task")],
                         ["Сбор", "Отчёт"])

    def test_control_node_is_chosen(self):
        with App(self.write("topology.conf", "SwitchName=top Nodes=n[1-3]\n")) as app:
            app.find("label", "5 nodes · 4 links")
            app.click(app.find("combo box", re.compile("Control Node|Automatic")))
            app.key("Tab", "Home", "Down", "Return")
            app.find("label", "4 nodes · 3 links")
            confirm(app)
            model = self.save_as(app)
        self.assertEqual(model.find("network/node[@role='control']").get("id"), "top")


if __name__ == "__main__":
    main()
