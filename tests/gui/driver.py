"""Drives the real window: xdotool sends the events, and AT-SPI finds widgets and reads them.

Importing this module starts the script again inside a private X server and session bus.
"""
import itertools
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import unittest

SOURCE = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
BUILD = os.path.abspath(os.environ.get("HOLDFAST_BUILD", os.path.join(SOURCE, "_build")))
PROGRAM = os.path.join(BUILD, "src", "app", "holdfast")
CLI = os.path.join(BUILD, "src", "cli", "holdfast-cli")
PATIENCE = float(os.environ.get("HOLDFAST_PATIENCE", 60))


def bare_bus(folder):
    """Configures a bus that starts accessibility alone, whatever portals are installed."""
    shutil.copy("/usr/share/dbus-1/services/org.a11y.Bus.service", folder)
    with open(os.path.join(folder, "bus.conf"), "w") as file:
        file.write(f"""<busconfig><type>session</type><listen>unix:tmpdir=/tmp</listen>
            <auth>EXTERNAL</auth><servicedir>{folder}</servicedir><policy context="default">
            <allow send_destination="*" eavesdrop="true"/><allow eavesdrop="true"/>
            <allow own="*"/></policy></busconfig>""")
    return ["--config-file", file.name]


def enter_private_desktop():
    with tempfile.TemporaryDirectory(prefix="holdfast-gui-", ignore_cleanup_errors=True) as home:
        outside = ("XDG_", "WAYLAND_", "AT_SPI_", "GTK_", "GDK_", "LANGUAGE", "LC_")
        env = {k: v for k, v in os.environ.items() if not k.startswith(outside)}
        env.update(HOLDFAST_PRIVATE_DESKTOP="1", HOME=home, LANG="C.UTF-8",
                   GSETTINGS_BACKEND="memory", GIO_USE_VFS="local")
        with_portals = "HOLDFAST_RUNTIME_DIR" in env
        env["XDG_RUNTIME_DIR"] = env.get("HOLDFAST_RUNTIME_DIR", home)
        bus = [] if with_portals else bare_bus(home)
        screen = os.environ.get("HOLDFAST_SCREEN", "1280x900")
        command = ["xvfb-run", "-a", "-s", f"-screen 0 {screen}x24 -nolisten tcp -noreset",
                   "dbus-run-session", *bus, "--", sys.executable, *sys.argv]
        sys.exit(subprocess.call(command, env=env))


if "HOLDFAST_PRIVATE_DESKTOP" not in os.environ:
    enter_private_desktop()

import pyatspi  # noqa: E402
from gi.repository import GLib  # noqa: E402

# What reading a widget raises if it goes away meanwhile: it loses its interfaces and relatives.
VANISHED = (GLib.Error, ValueError, NotImplementedError, AttributeError, LookupError)


def example(name):
    return os.path.join(SOURCE, "data", "examples", name + ".holdfast")


def xdotool(*words):
    done = subprocess.run(["xdotool", *map(str, words)], capture_output=True, text=True)
    return done.stdout


def matches(wanted, text):
    """A string must be equal, and a compiled pattern must be found."""
    return wanted is None or (wanted == text if isinstance(wanted, str) else wanted.search(text))


def name_of(widget):
    """GTK 4.8 names some buttons twice over, as in "_Open Open"."""
    name = widget.name or ""
    plain = name.replace("_", "", 1)
    half = plain[len(plain) // 2 + 1:]
    return half if half and plain == f"{half} {half}" else name


def walk(widget):
    """The widget and all that shows below it."""
    yield widget
    for child in widget:
        if child is not None and child.getState().contains(pyatspi.STATE_VISIBLE):
            yield from walk(child)


class App:
    """A running Holdfast. Leaving the `with` block quits it, and fails if it crashed or warned.

    `home` keeps settings and drafts between two runs. `settings` go into GTK's settings.ini.
    """

    def __init__(self, *arguments, env=None, dark=False, home=None, settings=None, prefix=(),
                 program=PROGRAM):
        self.own_home = home is None
        self.home = home or tempfile.mkdtemp(dir=os.environ["HOME"])
        os.makedirs(os.path.join(self.home, ".config", "gtk-4.0"), exist_ok=True)
        values = {"gtk-enable-animations": 0, "gtk-font-name": "Cantarell 11",
                  "gtk-cursor-blink": 0, "gtk-icon-theme-name": "Adwaita", **(settings or {})}
        with open(os.path.join(self.home, ".config", "gtk-4.0", "settings.ini"), "w") as ini:
            ini.write("[Settings]\n" + "".join(f"{k}={v}\n" for k, v in values.items()))
        environment = dict(
            os.environ, HOME=self.home, GDK_BACKEND="x11", GSK_RENDERER="cairo",
            GDK_DEBUG="gl-disable", G_DEBUG="fatal-warnings", GSETTINGS_BACKEND="keyfile",
            G_SLICE="always-malloc", ADW_DISABLE_PORTAL="1", GTK_USE_PORTAL="0",
            ADW_DEBUG_COLOR_SCHEME="prefer-dark" if dark else "default",
            # GTK keeps much until the process ends, so leaks are looked for in the unit tests.
            ASAN_OPTIONS="detect_leaks=0:abort_on_error=1")
        environment.update(env or {})
        self.scale = int(environment.get("GDK_SCALE", 1))
        self.log = tempfile.TemporaryFile("w+", errors="replace")
        self.process = subprocess.Popen([*prefix, program, *arguments], env=environment,
                                        cwd=self.home, stdout=self.log, stderr=self.log)
        self.killed = False
        self.wrapped = bool(prefix)
        self.root = self.wait(self._find_root, "the application")
        self.wait(self.windows, "a window")
        self.focus(self.windows()[0])

    def __enter__(self):
        return self

    def __exit__(self, kind, value, trace):
        try:
            if kind is None and not self.killed:
                self.quit()
            elif kind is not None:
                self._explain_failure(value)
        finally:
            self.kill()
            self.log.close()
            if self.own_home:
                shutil.rmtree(self.home, ignore_errors=True)

    def _explain_failure(self, error):
        """Tells a widget that went away from a program that did."""
        if "HOLDFAST_FAILURE_SHOT" in os.environ:
            self.screenshot(os.environ["HOLDFAST_FAILURE_SHOT"])
        if not isinstance(error, VANISHED) or self.killed:
            return
        try:
            status = self.process.wait(3)
        except subprocess.TimeoutExpired:
            raise AssertionError(f"lost sight of a widget: {error!r}") from error
        raise AssertionError(f"ended with {status}:\n{self.output()}") from error

    def _find_root(self):
        for application in pyatspi.Registry.getDesktop(0):
            if application is not None and (application.name == "holdfast" if self.wrapped
                                            else application.get_process_id() == self.process.pid):
                application.set_cache_mask(pyatspi.cache.NONE)
                return application
        return None

    def output(self):
        self.log.seek(0)
        return self.log.read()

    def kill(self):
        self.killed = True
        self.process.kill()
        self.process.wait()

    def quit(self):
        """Closes every dialog and window as a user would, discarding changes."""
        deadline = time.monotonic() + PATIENCE
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                self._close_something()
                self.process.wait(0.3)
            except (subprocess.TimeoutExpired, AssertionError, *VANISHED):
                pass
        assert self.process.poll() == 0, f"ended with {self.process.poll()}:\n{self.output()}"

    def _close_something(self):
        window = self.windows()[-1]
        answers = self.find_all("push button", re.compile("^(Discard|Verwerfen)$"), window)
        if answers and window.getRoleName() != "frame":
            answers[0].queryAction().doAction(0)
            return
        actions = window.queryAction()
        names = [actions.getName(i) for i in range(actions.nActions)]
        actions.doAction(names.index("window.close"))

    def wait(self, condition, what="a condition", timeout=PATIENCE):
        """Returns the first true value of `condition()`."""
        deadline, pause, trouble = time.monotonic() + timeout, 0.03, ""
        while True:
            try:
                value = condition()
                if value:
                    return value
            except VANISHED as error:
                trouble = f", after {error!r}"
            assert self.process.poll() is None, (
                f"ended with {self.process.returncode}, waiting for {what}:\n{self.output()}")
            assert time.monotonic() < deadline, (
                f"waited in vain for {what}{trouble}\n{self.output()}")
            time.sleep(pause)
            pause = min(2 * pause, 0.4)

    def windows(self):
        """The windows and dialogs, the newest last."""
        return [w for w in self.root if w is not None]

    def window(self, title):
        return self.wait(lambda: [w for w in self.windows() if matches(title, w.name)],
                         f"the window {title}")[-1]

    def _search(self, role, name, within):
        for top in [within] if within is not None else reversed(self.windows()):
            for widget in walk(top):
                if matches(name, name_of(widget)) and matches(role, widget.getRoleName()):
                    yield widget

    def find_all(self, role=None, name=None, within=None):
        """All that show now, without waiting; those of the newest window first."""
        return list(self._search(role, name, within))

    def find(self, role=None, name=None, within=None):
        """Waits for a widget. `name` is a string or a compiled pattern."""
        def first():
            widget = next(self._search(role, name, within), None)
            return None if widget is None else [widget]
        return self.wait(first, f"{role or 'a widget'} named {name}")[0]

    def gone(self, role=None, name=None, within=None):
        self.wait(lambda: not self.find_all(role, name, within), f"{name} to go away")

    def text(self, widget):
        """What an entry or a label holds."""
        try:
            text = widget.queryText()
        except NotImplementedError:
            return widget.name
        return text.getText(0, text.characterCount)

    def dump(self, within=None, depth=0):
        """Prints the tree of widgets, for writing tests."""
        for child in self.root if within is None else within:
            if child is not None and child.getState().contains(pyatspi.STATE_VISIBLE):
                print("  " * depth + f"{child.getRoleName()}: {name_of(child)!r}")
                self.dump(child, depth + 1)

    def _x_windows(self):
        """(id, title, x, y, width, height) of each X window that shows, the lowest first."""
        tree = subprocess.run(["xwininfo", "-root", "-children"], capture_output=True,
                              text=True, errors="replace").stdout
        shown = {int(n) for n in xdotool("search", "--onlyvisible", "--name", "").split()}
        pattern = (r'^ +(0x\w+) (?:"(.*)"|\(has no name\)): \(.*\)'
                   r' +(\d+)x(\d+)\S+ +\+(-?\d+)\+(-?\d+)$')
        return [(int(n, 16), title, int(x), int(y), int(w), int(h))
                for n, title, w, h, x, y in reversed(re.findall(pattern, tree, re.M))
                if int(n, 16) in shown and int(w) > 1]

    def _surface(self, top):
        """The X window of a toplevel, and the screen position of its frame."""
        frame = top.queryComponent().getExtents(pyatspi.WINDOW_COORDS)
        width, height = frame.width * self.scale, frame.height * self.scale
        shadow = 130 * self.scale
        fitting = [w for w in self._x_windows()
                   if 0 <= w[4] - width <= shadow and 0 <= w[5] - height <= shadow]
        named = [w for w in fitting if w[1] == top.name] or fitting
        if not named or width == 0:
            return None
        number, _, x, y, x_width, x_height = named[-1]
        return number, x + (x_width - width) // 2, y + (x_height - height) // 2

    def toplevel(self, widget):
        while widget.parent.getRoleName() != "application":
            widget = widget.parent
        return widget

    def box(self, widget):
        """(x, y, width, height) on the screen. Not for what is inside a popover: see activate()."""
        def extents():
            found = widget.queryComponent().getExtents(pyatspi.WINDOW_COORDS)
            return found.width > 0 and (found.x, found.y, found.width, found.height)
        _, left, top = self.wait(lambda: self._surface(self.toplevel(widget)), "an X window")
        x, y, width, height = (n * self.scale for n in self.wait(extents, "a size"))
        return left + x, top + y, width, height

    def point(self, target, at=(0.5, 0.5)):
        """A screen position: the given one, or one inside a widget, as fractions of its size."""
        if isinstance(target, tuple):
            return target
        x, y, width, height = self.box(target)
        return round(x + at[0] * width), round(y + at[1] * height)

    def focus(self, widget):
        """Raises a widget's window and sends the keys there, as a window manager would."""
        number = self.wait(lambda: self._surface(self.toplevel(widget)), "an X window")[0]
        xdotool("windowraise", number, "windowfocus", "--sync", number)

    def settle(self):
        """Waits until the program has handled the events that were sent."""
        for _ in range(3):
            time.sleep(0.03)
            try:
                len(self.root)
            except VANISHED:
                return

    def move(self, target, at=(0.5, 0.5)):
        if not isinstance(target, tuple):
            self.focus(target)
        xdotool("mousemove", *self.point(target, at))
        self.settle()

    def click(self, target, at=(0.5, 0.5), button=1, repeat=1, modifier=None):
        """Clicks a widget or an (x, y). Buttons 4 and 5 turn the wheel."""
        self.move(target, at)
        words = ["click", "--repeat", repeat, "--delay", 40, button]
        xdotool(*(["keydown", modifier, *words, "keyup", modifier] if modifier else words))
        self.settle()

    def double_click(self, target, at=(0.5, 0.5)):
        self.click(target, at, repeat=2)

    def drag(self, start, end, button=1, steps=6, release=True):
        """Drags between widgets or positions. With release=False, call release() afterwards."""
        (x0, y0), (x1, y1) = self.point(start), self.point(end)
        self.move(start)
        xdotool("mousedown", button)
        for step in range(1, steps + 1):
            self.settle()
            xdotool("mousemove", x0 + (x1 - x0) * step // steps, y0 + (y1 - y0) * step // steps)
        self.settle()
        if release:
            self.release(button)

    def release(self, button=1):
        xdotool("mouseup", button)
        self.settle()

    def key(self, *keys):
        """Presses keys such as "ctrl+z" or "Return", in the window that was last clicked."""
        for key in keys:
            xdotool("key", key)
            self.settle()

    def type(self, text):
        xdotool("type", "--delay", 8, "--", text)
        self.settle()

    def enter(self, entry, text):
        """Clicks an entry, types over what it holds, and presses Return."""
        self.click(entry)
        self.key("ctrl+a", "BackSpace")
        self.type(text)
        self.key("Return")

    def activate(self, widget):
        """Presses a button or a menu item without the mouse, which also works in a popover."""
        for candidate in walk(widget):
            try:
                actions = candidate.queryAction()
            except NotImplementedError:
                continue
            if actions.nActions and "." not in actions.getName(0):
                actions.doAction(0)
                self.settle()
                return
        raise AssertionError(f"{widget.name} cannot be activated")

    def press(self, name, within=None):
        self.click(self.find(re.compile("button|tab|check box"), name, within))

    def pick(self, drop_down, index):
        """Chooses an item of a drop-down list by its position."""
        self.click(drop_down)
        self.key("Home", *["Down"] * index, "Return")

    def choose_file(self, path):
        """Answers the file chooser that is opening."""
        def chooser():
            return [w for w in self.windows() if w.getRoleName() != "frame" and any(
                c.name == "GtkFileChooserWidget" for c in itertools.islice(walk(w), 6))]
        dialog = self.wait(chooser, "the file chooser")[-1]
        count = len(self.windows())
        self.focus(dialog)
        self.key("ctrl+l", "ctrl+a")
        self.type(path)
        time.sleep(0.3)
        for _ in range(10):  # it ignores Return while it still reads the folder
            self.key("Return")
            try:
                self.wait(lambda: len(self.windows()) != count or dialog not in self.windows(),
                          timeout=3)
                break
            except AssertionError:
                assert self.process.poll() is None, self.output()
        top = self.wait(lambda: self._surface(self.windows()[-1]), "the window below the chooser")
        xdotool("windowraise", top[0], "windowfocus", top[0])

    def copy_text(self, text):
        """Puts text on the clipboard."""
        subprocess.run(["xclip", "-selection", "clipboard"], input=text.encode(), check=True,
                       stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    def answer(self, pattern=r"^Reliability"):
        """Waits for a finished answer in the bottom bar, and returns the label that matches."""
        def finished():
            frames = [w for w in self.windows() if w.getRoleName() == "frame"]
            for bar in (b for frame in reversed(frames) for b in self._bars(frame)):
                if not bar.getState().contains(pyatspi.STATE_BUSY):
                    for label in self.find_all("label", re.compile(pattern), bar):
                        return label.name
            return None
        self.settle()
        return self.wait(finished, f"an answer like {pattern}")

    def _bars(self, widget, depth=0):
        """Looks from the end, where the bar is, since a large model has many widgets."""
        if widget.getRoleName() == "status bar":
            yield widget
        elif depth < 7 and widget.getState().contains(pyatspi.STATE_VISIBLE):
            for index in range(widget.childCount - 1, max(widget.childCount - 8, -1), -1):
                if widget[index] is not None:
                    yield from self._bars(widget[index], depth + 1)

    def screenshot(self, path, height=None):
        """Saves the screen, or its top `height` rows."""
        time.sleep(0.3)
        crop = ["-crop", f"{1280 * self.scale}x{height}+0+0", "+repage"] if height else []
        subprocess.run(["import", "-window", "root", *crop, path], check=True)


class GuiTest(unittest.TestCase):
    """Has a scratch folder."""

    def setUp(self):
        self.folder = tempfile.mkdtemp(dir=os.environ["HOME"])

    def path(self, name):
        return os.path.join(self.folder, name)

    def write(self, name, text):
        with open(self.path(name), "w", encoding="utf-8") as file:
            file.write(text)
        return self.path(name)

    def read(self, name):
        with open(self.path(name), encoding="utf-8") as file:
            return file.read()

    def copy_example(self, name):
        return shutil.copy(example(name), self.folder)


def main():
    """A test that only waited in vain or lost sight of a widget gets a second try.

    Both happen on a busy machine. A crash, a warning, a sanitizer's finding or a wrong value fails
    at once.
    """
    options = {"verbosity": 2, "warnings": "ignore"}
    result = unittest.main(exit=False, **options).result
    astray = re.compile("^AssertionError: (waited in vain|lost sight)", re.M)
    waited = [test for test, trace in result.failures
              if astray.search(trace) and "AssertionError: ended with" not in trace]
    if waited and len(waited) == len(result.failures) + len(result.errors):
        names = [test.id().removeprefix("__main__.") for test in waited]
        unittest.main(argv=[sys.argv[0], *names], **options)
    sys.exit(not result.wasSuccessful())
