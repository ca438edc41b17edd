"""Shared risks and what-if in the real window."""
import math
import re
import xml.etree.ElementTree as ElementTree

import driver
import pyatspi
from accessibility import has_state
from drawing import Canvas, CanvasTest

MODEL = """<holdfast version="1" kind="replicated-task">
  <network>
    <node id="CN" role="control" x="0" y="0"/>
    <node id="S1" role="server" failure-rate="0.01" x="-130" y="140"/>
    <node id="S2" role="server" failure-rate="0.02" x="0" y="140"/>
    <node id="S3" role="server" failure-rate="0.03" x="130" y="140"/>
    <link id="L1" from="CN" to="S1"/>
    <link id="L2" from="CN" to="S2"/>
    <link id="L3" from="CN" to="S3"/>
  </network>
  <workflow><task id="T1" work="10" x="0" y="0"/></workflow>
  <strategy id="only">
    <copy task="T1" node="S1"/><copy task="T1" node="S2"/><copy task="T1" node="S3"/>
  </strategy>
</holdfast>"""

SCHEDULE = """<holdfast version="2" kind="schedule">
  <network>
    <node id="P1" role="server" failure-rate="0.01"/>
    <node id="P2" role="server" failure-rate="0.02"/>
  </network>
  <workflow><task id="T1" work="10" x="0" y="0"/></workflow>
  <schedule failures="transient">
    <replica task="T1" node="P1" start="0"/><replica task="T1" node="P2" start="0"/>
  </schedule>
  <risk id="feed" members="P1" failure-rate="0.001"/>
</holdfast>"""


def percent(probability):
    return f"{100 * probability:.2f}%"


class Risks(CanvasTest):
    def expect_what_if(self, reliability, losses):
        app = self.app
        app.settle()
        bar = app.find("status bar", "What If")
        app.wait(lambda: not has_state(bar, pyatspi.STATE_BUSY), "the what-if answer")
        app.expect("label", re.compile("^Reliability " + re.escape(reliability)), bar)
        app.expect("label", losses, bar)

    def test_make_a_risk_and_take_it_down(self):
        with self.editing(MODEL) as (app, network, workflow):
            app.click(network["Server S1"])
            app.click(network["Server S2"], modifier="shift")
            app.click(network["Server S2"], button=3)
            app.activate(app.find("menu item", "Shared Risk"))
            network.expect_selected("Shared risk risk-1")
            self.assertEqual(network["Shared risk risk-1"].description, "Takes down S1, S2.")

            app.key("ctrl+t")
            self.expect_what_if(percent(math.exp(-0.3)), "Down: risk-1. 2 copies are lost.")
            app.drag(network["Server S3"], network["Shared risk risk-1"], steps=3, release=False)
            network.expect_hint("Let go here to add it to risk-1. Hold Shift to move it only.")
            app.release()
            self.expect_what_if("0%", "Down: risk-1. Lost: T1. 3 copies are lost.")
            self.assertRegex(workflow["Task T1"].description, "^It is lost")
            root = self.saved()
            self.assertEqual([risk.get("members") for risk in root.iter("risk")], ["S1 S2 S3"])
            self.assertEqual(root.find("network/node[@id='S3']").get("x"), "130")

            app.press("Bring All Back Up")
            app.gone("status bar", "What If")
            app.click(network["Server S1"])
            app.key("ctrl+t")
            app.find("status bar", "What If")
            self.assertEqual(app.windows()[0].name, "model", "taking down is no edit")
            app.key("ctrl+shift+j", "g")
            network.expect_selected("Shared risk risk-1")
            self.assertEqual(network["Shared risk risk-1"].description, "Takes down S2, S3.")
            app.key("Delete")
            network.expect("Server S2", absent=["Shared risk risk-1"])

            app.click(network["Server S1"])
            app.key("Delete")
            app.gone("status bar", "What If")

    def test_beta_factor_and_the_choice_among_risks(self):
        with self.editing(MODEL) as (app, network, workflow):
            app.click(network["Server S1"])
            app.key("ctrl+g")
            app.click(network["Server S2"])
            app.click(network["Server S3"], modifier="shift")
            app.click(network["Server S3"], button=3)
            app.activate(app.find("menu item", "Beta Factor…"))
            dialog = app.window("Beta Factor")
            share = app.find("text", "Share of common failures", dialog)
            app.enter(share, "150%")
            self.assertFalse(has_state(app.find("push button", "Apply", dialog),
                                       pyatspi.STATE_SENSITIVE))
            app.enter(share, "25%")
            network.expect_selected("Shared risk risk-2")

            app.click(network["Link L1"])
            app.key("ctrl+j")
            app.find(name="Add to Risk")
            self.submit("2")
            risk = self.saved().find("risk[@id='risk-2']")
            self.assertEqual(risk.get("members"), "S2 S3 L1")
            self.assertAlmostEqual(float(risk.get("failure-rate")), 0.25 * 0.02)

    def test_gantt_chart(self):
        with driver.App(self.write("model.holdfast", SCHEDULE)) as self.app:
            app, chart = self.app, self.app.find("list", "Gantt Chart")
            feed = app.find("list item", "Shared risk feed", chart)
            app.click(feed)
            app.key("ctrl+t")
            self.expect_what_if(percent(math.exp(-0.2)), "Down: feed. 1 replica is lost.")
            app.drag(app.point(app.find("list item", "Processor P2", chart), (0.03, 0.5)), feed)
            self.expect_what_if("0%", "Down: feed. Lost: T1. 2 replicas are lost.")
            self.assertRegex(Canvas(app, "Workflow Canvas")["Task T1"].description, "^It is lost")

    def test_a_unit_and_a_version(self):
        model = self.copy_example("levitin-2")
        with driver.App(model) as self.app:
            app = self.app
            app.press("Select U1")
            app.press("Select V2")
            app.press("Shared Risk")
            app.expect_text("Members of risk-1", "U1 V2")
            app.press("Take Down")
            app.find("label", re.compile(r"^Down: risk-1\."))
            app.key("ctrl+s")
            app.wait(lambda: "<risk" in self.read(model), "the saved risk")
            self.assertEqual(ElementTree.parse(model).find("risk").get("members"), "U1 V2")


driver.main()
