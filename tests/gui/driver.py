"""Drives the real window: xdotool sends the events, and AT-SPI finds widgets and reads them.

Importing this module starts the script again inside a private X server and session bus.
"""
import os
import re
import shutil
import socket
import subprocess
import tempfile
import time
import unittest

import desktop
from desktop import PATIENCE

desktop.enter()

import pyatspi  # noqa: E402
from accessibility import VANISHED, has_state, matches, name_of, role_of, shows, walk  # noqa: E402

SOURCE = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
BUILD = os.path.abspath(os.environ.get("HOLDFAST_BUILD", os.path.join(SOURCE, "_build")))
PROGRAM = os.path.join(BUILD, "src", "app", "holdfast")
CLI = os.path.join(BUILD, "src", "cli", "holdfast-cli")
BUTTON_SECONDS = 0.26  # GTK shows an activated button as pressed for 250 ms before it acts
DOUBLE_CLICK_SECONDS = 1  # longer than usual, for a slow frame between the two clicks
DOUBLE_CLICK_PIXELS = 5


def example(name):
    return os.path.join(SOURCE, "data", "examples", name + ".holdfast")


def xdotool(*words):
    done = subprocess.run(["xdotool", *map(str, words)], capture_output=True, text=True)
    return done.stdout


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
                  "gtk-cursor-blink": 0, "gtk-icon-theme-name": "Adwaita",
                  "gtk-double-click-time": 1000 * DOUBLE_CLICK_SECONDS, **(settings or {})}
        with open(os.path.join(self.home, ".config", "gtk-4.0", "settings.ini"), "w") as ini:
            ini.write("[Settings]\n" + "".join(f"{k}={v}\n" for k, v in values.items()))
        environment = {**os.environ, **desktop.X11, **desktop.GTK, "HOME": self.home,
                       "GSETTINGS_BACKEND": "keyfile",
                       "ADW_DEBUG_COLOR_SCHEME": "prefer-dark" if dark else "default",
                       **(env or {})}
        self.scale = int(environment.get("GDK_SCALE", 1))
        self.on_wayland = environment["GDK_BACKEND"] == "wayland"
        self.log = tempfile.TemporaryFile("w+", errors="replace")
        # An installed program has no probe, which is built with the tests.
        self.probe, other_end = socket.socketpair() if program == PROGRAM else (None, None)
        if self.probe:
            self.probe.settimeout(PATIENCE)
            environment.update(GIO_EXTRA_MODULES=os.path.join(BUILD, "tests", "gui", "probe"),
                               HOLDFAST_PROBE=str(other_end.fileno()))
        self.process = subprocess.Popen([*prefix, program, *arguments], env=environment,
                                        cwd=self.home, stdout=self.log, stderr=self.log,
                                        pass_fds=[other_end.fileno()] if self.probe else [])
        if self.probe:
            other_end.close()
        self.last_press = (0, 0, 0)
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
            if self.probe:
                self.probe.close()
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
        if answers and role_of(window) != "frame":
            answers[0].queryAction().doAction(0)
        else:
            self.close(window)

    def close(self, window):
        actions = window.queryAction()
        names = [actions.getName(i) for i in range(actions.nActions)]
        actions.doAction(names.index("window.close"))
        self.settle()

    def assert_running(self):
        assert self.process.poll() is None, f"ended with {self.process.poll()}:\n{self.output()}"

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
                if matches(role, role_of(widget)) and (not name or matches(name, name_of(widget))):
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

    def expect(self, role=None, name=None, within=None):
        """A widget that must show now. Values are checked so: waiting would pass over a wrong
        one that is corrected later."""
        self.settle()
        found = next(self._search(role, name, within), None)
        assert found is not None, (
            f"no {name} among {[name_of(w) for w in self.find_all(role, within=within)]}")
        return found

    def expect_text(self, name, wanted, within=None):
        """What an entry must hold now."""
        text = self.text(self.expect("text", name, within))
        assert text == wanted, f"{name} holds {text!r}, not {wanted!r}"

    def run(self, page):
        """Presses Run, and waits for the end."""
        self.press("Run", page)
        self.gone("push button", "Stop", page)

    def gone(self, role=None, name=None, within=None):
        self.wait(lambda: not self.find_all(role, name, within), f"{name} to go away")

    def text(self, widget):
        """What an entry or a label holds."""
        try:
            text = widget.queryText()
        except NotImplementedError:
            return widget.name
        return text.getText(0, text.characterCount)

    def x_windows(self):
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
        if self.on_wayland:
            number, _, x, y, x_width, x_height = self.x_windows()[-1]
            return width > 0 and (number, x + (x_width - width) // 2, y + (x_height - height) // 2)
        shadow = 130 * self.scale
        fitting = [w for w in self.x_windows()
                   if 0 <= w[4] - width <= shadow and 0 <= w[5] - height <= shadow]
        named = [w for w in fitting if w[1] == top.name] or fitting
        if not named or width == 0:
            return None
        number, _, x, y, x_width, x_height = named[-1]
        return number, x + (x_width - width) // 2, y + (x_height - height) // 2

    def toplevel(self, widget):
        while role_of(widget.parent) != "application":
            widget = widget.parent
        return widget

    def box(self, widget):
        """(x, y, width, height) on the screen. Not for what is inside a popover: see activate()."""
        def extents():
            found = widget.queryComponent().getExtents(pyatspi.WINDOW_COORDS)
            return found.width > 0 and (found.x, found.y, found.width, found.height)
        self.settle()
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
        """Waits until the program has handled the events that were sent, or has ended. Returns
        False while it shows the busy pointer."""
        if not self.probe:
            time.sleep(0.2)
            return True
        try:
            self.probe.sendall(b"?")
            return self.probe.recv(1) != b"b"
        except ConnectionError:
            return True
        except TimeoutError:
            raise AssertionError(f"the main thread hangs\n{self.output()}") from None

    def renderer(self):
        """The types of the first window's renderer and surface."""
        self.probe.sendall(b"r")
        return self.probe.recv(200).decode().split()

    def move(self, target, at=(0.5, 0.5)):
        """Returns where the pointer is. It follows a widget that an arriving result has moved."""
        if not isinstance(target, tuple):
            self.focus(target)
        place, wanted = None, self.point(target, at)
        while place != wanted:
            place = wanted
            xdotool("mousemove", *place)
            self.settle()
            wanted = self.point(target, at)
        return place

    def _before_press(self, place):
        """Lets time pass where the press would otherwise make a double click with the last."""
        x, y, then = self.last_press
        if max(abs(place[0] - x), abs(place[1] - y)) <= DOUBLE_CLICK_PIXELS:
            time.sleep(max(0, then + DOUBLE_CLICK_SECONDS + 0.05 - time.monotonic()))

    def click(self, target, at=(0.5, 0.5), button=1, repeat=1, modifier=None):
        """Clicks a widget or an (x, y). Buttons 4 and 5 turn the wheel."""
        place = self.move(target, at)
        self._before_press(place)
        if modifier:
            xdotool("keydown", modifier)
        for _ in range(repeat):
            # On X11, GTK asks where the pointer is at some frames. It drops a click whose button is
            # up by then while the release is still unread, so the button is held for a frame.
            xdotool("mousedown", button)
            self.settle()
            xdotool("mouseup", button)
        if modifier:
            xdotool("keyup", modifier)
        self.last_press = (*place, time.monotonic())
        self.settle()

    def double_click(self, target, at=(0.5, 0.5)):
        self.click(target, at, repeat=2)

    def drag(self, start, end, button=1, steps=6, release=True):
        """Drags between widgets or positions. With release=False, call release() afterwards."""
        (x0, y0), (x1, y1) = self.move(start), self.point(end)
        self._before_press((x0, y0))
        xdotool("mousedown", button)
        self.last_press = (x0, y0, time.monotonic())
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

    def tab_to(self, widget):
        """Presses Tab until the widget has the focus, which also works in a popover."""
        for _ in range(60):
            if has_state(widget, pyatspi.STATE_FOCUSED):
                return
            self.key("Tab")
        raise AssertionError(f"Tab never reaches {widget.name}")

    def enter(self, entry, text):
        """Clicks an entry, types over what it holds, and presses Return."""
        self.click(entry)
        self.key("ctrl+a", "BackSpace")
        self.type(text)
        self.key("Return")

    def try_to_activate(self, widget):
        for candidate in walk(widget):
            try:
                actions = candidate.queryAction()
            except NotImplementedError:
                continue
            if actions.nActions and "." not in actions.getName(0):
                is_button = role_of(candidate).endswith("button")
                actions.doAction(0)
                self.settle()
                if is_button:
                    time.sleep(BUTTON_SECONDS)
                    self.settle()
                return True
        return False

    def activate(self, widget):
        """Presses a button or a menu item without the mouse, which also works in a popover."""
        assert self.try_to_activate(widget), f"{widget.name} cannot be activated"

    def press(self, name, within=None):
        self.click(self.find(re.compile("button|tab|check box"), name, within))

    def pick(self, drop_down, index):
        """Chooses an item of a drop-down list by its position."""
        self.click(drop_down)
        self.key("Home", *["Down"] * index, "Return")

    def choose_file(self, path):
        """Answers the file chooser that is opening."""
        def chooser():
            return [w for w in self.windows() if role_of(w) != "frame"
                    and next(self._search("label", "Home", w), None) is not None]
        dialog = self.wait(chooser, "the file chooser")[-1]
        self.focus(dialog)
        # Once it has read its folder, it writes the first file's name over what was entered.
        self.wait(self.settle, "the chooser to read its folder")

        def entries():
            return [entry for entry in self.find_all("text", within=dialog)
                    if has_state(entry, pyatspi.STATE_FOCUSED)]
        if not entries():
            self.key("ctrl+l")
        # All at once, since the entry completes names behind the back of one who types.
        self.wait(entries, "the chooser's entry")[0].queryEditableText().setTextContents(path)
        accept = self.find("push button", re.compile("^_?(Open|Save)$"), dialog)
        self.wait(lambda: has_state(accept, pyatspi.STATE_SENSITIVE), "the chooser to be ready")
        self.key("Return")
        self.wait(lambda: dialog not in self.windows(), "the chooser to close")
        top = self.wait(lambda: self._surface(self.windows()[-1]), "the window below the chooser")
        xdotool("windowraise", top[0], "windowfocus", top[0])

    def copy_text(self, text):
        """Puts text on the clipboard."""
        subprocess.run(["xclip", "-selection", "clipboard"], input=text.encode(), check=True,
                       stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    def answer(self, pattern=r"^Reliability"):
        """Waits until the bottom bar has finished, and returns its label that must then match."""
        def finished():
            for frame in reversed(self.windows()):
                bar = role_of(frame) == "frame" and next(self._bars(frame), None)
                if bar:
                    labels = [label.name for label in self.find_all("label", within=bar)]
                    self.settle()
                    return not has_state(bar, pyatspi.STATE_BUSY) and labels == [
                        label.name for label in self.find_all("label", within=bar)] and labels
            return None
        self.settle()
        labels = self.wait(finished, "an answer")
        found = [label for label in labels if re.search(pattern, label)]
        assert found, f"the answer is {labels}, not like {pattern}"
        return found[0]

    def _bars(self, widget, depth=0):
        """Looks from the end, where the bar is, since a large model has many widgets."""
        if role_of(widget) == "status bar":
            yield widget
        elif depth < 9:
            for index in range(widget.childCount - 1, max(widget.childCount - 8, -1), -1):
                if shows(widget[index]):
                    yield from self._bars(widget[index], depth + 1)

    def screenshot(self, path, height=None):
        """Saves the screen, or its top `height` rows."""
        self.settle()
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
    unittest.main(verbosity=2, warnings="ignore")
