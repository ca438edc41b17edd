"""What the tests of the canvases share: a small model, and ways to point at its elements."""
import collections
import contextlib
import os
import subprocess
import time
import xml.etree.ElementTree as ElementTree

import driver
import pyatspi

MODEL = """<holdfast version="1" kind="replicated-task">
  <network>
    <node id="CN" role="control" x="0" y="0"/>
    <node id="S1" role="server" failure-rate="0.001" x="-80" y="120"/>
    <node id="S2" role="server" failure-rate="0.002" x="80" y="120"/>
    <link id="L1" from="CN" to="S1"/>
    <link id="L2" from="CN" to="S2"/>
  </network>
  <workflow>
    <task id="T1" work="10" x="0" y="0"/>
    <task id="T2" work="20" x="-60" y="100"/>
    <task id="T3" work="30" x="60" y="100"/>
    <dependency from="T1" to="T2"/>
    <dependency from="T2" to="T3"/>
  </workflow>
  <strategy id="only">
    <copy task="T1" node="S1"/><copy task="T2" node="S1"/><copy task="T3" node="S2"/>
  </strategy>
</holdfast>"""


def colours(app, widget, margin=0):
    """The colours on the screen over a widget, each with its number of pixels."""
    x, y, width, height = app.box(widget)
    area = f"{width + 2 * margin}x{height + 2 * margin}+{x - margin}+{y - margin}"
    data = subprocess.run(["import", "-silent", "-window", "root", "-crop", area, "-depth", "8",
                           "rgb:-"], capture_output=True, check=True).stdout
    return collections.Counter(zip(data[0::3], data[1::3], data[2::3]))


class Canvas:
    """One canvas of a window, seen as a screen reader sees it."""

    def __init__(self, app, name, window=None):
        self.app = app
        self.area = app.find("list", name, window)
        self.pane = self.area
        while not app.find_all("label", name.split()[0], self.pane):
            self.pane = self.pane.parent

    def __getitem__(self, name):
        """An element, once it has come to rest."""
        item = self.app.find("list item", name, self.area)
        places = []

        def at_rest():
            time.sleep(0.06)  # it follows the view after 50 ms
            self.app.settle()
            place = item.queryComponent().getExtents(pyatspi.WINDOW_COORDS)
            places.append((place.x, place.y, place.width))
            return place.width > 0 and places[-2:-1] == places[-1:]
        self.app.wait(at_rest, f"{name} to rest")
        return item

    def names(self, state=None):
        return {item.name for item in self.area
                if state is None or item.getState().contains(state)}

    def expect(self, *present, absent=()):
        self.app.wait(lambda: set(present) <= self.names() and not set(absent) & self.names(),
                      f"{present} without {absent}")

    def expect_selected(self, *names):
        self.app.wait(lambda: self.names(pyatspi.STATE_SELECTED) == set(names),
                      f"the selection {names}")

    def expect_hint(self, text):
        self.app.find(name=text, within=self.pane)

    def at(self, across, down):
        return self.app.point(self.area, (across, down))

    def press(self, name):
        self.app.press(name, self.pane)

    def handle(self, name):
        """Points at an element, and returns where its handle then is."""
        item = self[name]
        self.app.move(item)
        return self.app.point(item, (0.5, 1) if name.startswith("Task") else (1, 0.5))

    def connect(self, start, end, release=True):
        end = end if isinstance(end, tuple) else self.app.point(self[end])
        self.app.drag(self.handle(start), end, steps=2, release=release)


class CanvasTest(driver.GuiTest):
    @contextlib.contextmanager
    def editing(self, model=MODEL, **options):
        """Opens a model, and gives the application and its two canvases."""
        with driver.App(self.write("model.holdfast", model), **options) as self.app:
            yield self.app, Canvas(self.app, "Network Canvas"), Canvas(self.app, "Workflow Canvas")

    def submit(self, text):
        self.app.type(text)
        self.app.key("Return")

    def saved(self):
        """Saves, and returns the file's root."""
        path = self.path("model.holdfast")
        before = os.stat(path).st_mtime_ns
        self.app.key("ctrl+s")
        self.app.wait(lambda: os.stat(path).st_mtime_ns != before, "the file to be saved")
        return ElementTree.parse(path).getroot()

    def positions(self):
        return {element.get("id"): (float(element.get("x")), float(element.get("y")))
                for element in self.saved().iter() if element.get("x")}
