"""Random clicks, drags and keys in the real window."""
import collections
import os
import random
import re

import pyatspi
from accessibility import VANISHED, children, has_state, name_of, role_of

KEYS = ("Delete Delete BackSpace ctrl+z ctrl+z ctrl+z ctrl+shift+z ctrl+x ctrl+c ctrl+v ctrl+d "
        "ctrl+a ctrl+f ctrl+l ctrl+s ctrl+e ctrl+shift+m ctrl+shift+r alt+1 alt+1 alt+1 alt+2 "
        "alt+3 alt+4 Escape Escape Return space Tab shift+Tab Left Right Up Down shift+Right "
        "ctrl+Left ctrl+Down Home End Next Prior Menu F2 s w r t c a i e f p b plus minus "
        "g ctrl+g ctrl+g ctrl+j ctrl+shift+j ctrl+shift+g ctrl+t ctrl+t ctrl+b").split()
TEXTS = ["0", "1", "2", "7", "0.5", "0.999", "1e-9", "1e300", "-1", "40%", "1,5", "", "S1", "T2",
         "<b>&", "a b"]
CONTROLS = {"push button", "toggle button", "check box", "combo box", "page tab", "text",
            "spin button", "slider", "list item", "table row", "list", "image"}
# These end the run, or belong to the desktop.
AVOIDED = re.compile("^(Close|Minimize|Maximize|Quit|Open|Save As|Import|Help|About Hold|Print|"
                     "New Window|Keyboard Shortcuts)")
# Any other dialog is closed at once: in a file chooser, say, it could write over anything.
OWN_DIALOGS = re.compile(r"^(Assignments|Failure Rates|Export|Build Schedule|Beta Factor|"
                         r"Apply Changes\?)$")
# Moving a window by its header bar needs a window manager; without one, GTK warns.
HEADER_HEIGHT = 50
MOST_STEPS_AWAY = 8


class NothingToUse(Exception):
    pass


def without_help_viewer(home):
    """Keys can still reach the menu's Help, which is then to start nothing."""
    os.makedirs(f"{home}/.local/share/applications")
    os.makedirs(f"{home}/.config")
    with open(f"{home}/.local/share/applications/nothing.desktop", "w") as file:
        file.write("[Desktop Entry]\nType=Application\nName=Nothing\nExec=true %u\n")
    with open(f"{home}/.config/mimeapps.list", "w") as file:
        file.write("[Default Applications]\nx-scheme-handler/ghelp=nothing.desktop\n")


class Monkey:
    """`log` lists what it has done, `counts` has how often it completed each sort of action, and
    `edited` says whether that ever changed the model."""

    def __init__(self, app, seed):
        self.app = app
        self.seed = seed
        self.random = random.Random()
        self.log = []
        self.counts = collections.Counter()
        self.edited = False
        self.steps_away = 0
        self.window, self.surfaces, self.has_popover = None, None, False
        self.controls, self.menu_items, self.age = [], [], 0

    def _collect(self, widget, seen):
        for child in children(widget):
            if child.path in seen:
                continue
            seen.add(child.path)
            role = role_of(child)
            if role.endswith("menu item"):
                self.menu_items.append(child)
            elif role in CONTROLS:
                self.controls.append(child)
            if role in ("list", "list item", "table row") or role not in CONTROLS:
                self._collect(child, seen)

    def _look(self):
        """Lists the newest window's controls anew if a window or popover came or went, and from
        time to time. Returns whether there is one to play with."""
        surfaces = [window[0] for window in self.app.x_windows()]
        self.age += 1
        self.edited |= self.app.windows()[0].name.startswith("•")
        if surfaces == self.surfaces and self.age < 6:
            return True
        windows = self.app.windows()
        if len(windows) > 1 and not OWN_DIALOGS.match(windows[-1].name):
            self._note("close", windows[-1].name)
            self.app.close(windows[-1])
            return False
        self.controls, self.menu_items = [], []
        self._collect(windows[-1], set())
        self.has_popover = len(surfaces) > len(windows)
        if not self.has_popover:
            self.app.focus(windows[-1])
        self.window, self.surfaces, self.age = windows[-1], surfaces, 0
        return True

    def _note(self, *words):
        self.log.append(" ".join(map(str, words)))

    def _place(self, *roles):
        """A point on a control that is in view, of one of these roles if any are given."""
        left, top, width, height = self.app.box(self.window)
        fitting = [c for c in self.controls if not roles or role_of(c) in roles]
        for _ in range(20 if fitting else 0):
            control = self.random.choice(fitting)
            box = control.queryComponent().getExtents(pyatspi.WINDOW_COORDS)
            x = box.x + round(self.random.uniform(0.1, 0.9) * box.width)
            y = box.y + round(self.random.uniform(0.1, 0.9) * box.height)
            highest = 0 if role_of(control) in ("push button", "page tab") else HEADER_HEIGHT
            if box.width > 0 and 0 < x < width and highest < y < height \
                    and not AVOIDED.match(name_of(control)):
                self._note(" ", role_of(control), repr(name_of(control)))
                return left + x, top + y
        raise NothingToUse

    def _click(self):
        place = self._place(*self.random.choice([(), (), ("list item", "list", "image")]))
        button, repeat = self.random.choice([(1, 1)] * 8 + [(1, 2), (3, 1), (3, 1), (4, 2), (5, 2)])
        modifier = self.random.choice([None] * 6 + ["shift", "ctrl"])
        self._note("click", place, button, repeat, modifier)
        self.app.click(place, button=button, repeat=repeat, modifier=modifier)

    def _drag(self):
        """Now and then a key comes in the middle, such as an undo of what is being dragged."""
        start, end = self._place("list item", "slider"), self._place("list item", "list", "slider")
        button = self.random.choice([1] * 7 + [2])
        key = self.random.choice([None] * 6 + ["ctrl+z", "ctrl+shift+z", "Delete", "Escape"])
        self._note("drag", start, end, button, key)
        self.app.drag(start, end, button, steps=2, release=False)
        if key:
            self.app.key(key)
        self.app.release(button)

    def _key(self):
        key = self.random.choice(KEYS)
        self._note("key", key)
        self.app.key(key)
        self.age += 6 * key.startswith("alt+")

    def _delete(self):
        """With the pointer still over what goes."""
        place, key = self._place("list item"), self.random.choice(["Delete", "ctrl+x"])
        self._note("click and key", place, key)
        self.app.click(place)
        self.app.key(key)

    def _type(self):
        place, text = self._place("text", "spin button"), self.random.choice(TEXTS)
        ending = self.random.choice([["Return"], ["Return"], ["Tab"], []])
        self._note("type", place, repr(text), ending)
        self.app.click(place)
        self.app.key("ctrl+a")
        self.app.type(text)
        self.app.key(*ending)

    def _choose_from_menu(self):
        item = self.random.choice(self.menu_items)
        self._note("menu", repr(name_of(item)))
        if AVOIDED.match(name_of(item)) or not self.app.try_to_activate(item):
            self.app.key("Escape")

    def _go_back(self):
        """To the Model page, where most can go wrong."""
        self.steps_away, self.surfaces = 0, None
        if self.has_popover or role_of(self.window) == "frame":
            self._note("back")
            self.app.key("Escape", "alt+1")
            return
        buttons = [button for button in self.app.find_all(
            "push button", re.compile("^(Apply|Cancel|Discard)$"), self.window)
            if button.queryComponent().getExtents(pyatspi.WINDOW_COORDS).width > 0]
        if not buttons:
            raise NothingToUse
        button = self.random.choice(buttons)
        self._note("press", name_of(button))
        self.steps_away = MOST_STEPS_AWAY
        self.app.click(button)

    def _is_away(self):
        tab = next((c for c in self.controls if role_of(c) == "page tab"), None)
        return self.has_popover or tab is None or not has_state(tab, pyatspi.STATE_SELECTED)

    def step(self):
        """Does one thing, unless it finds nothing to do it with. Returns whether it did."""
        try:
            if not self._look():
                return False
            self.steps_away = self.steps_away + 1 if self._is_away() else 0
            if self.menu_items and self.random.random() < 0.7:
                self._choose_from_menu()
            elif self.steps_away > MOST_STEPS_AWAY:
                self._go_back()
            else:
                actions = [self._click, self._key, self._drag, self._type, self._delete]
                action = self.random.choices(actions, [7, 7, 3, 2, 1])[0]
                action()
                self.counts[action.__name__.strip("_")] += 1
            return True
        except (NothingToUse, *VANISHED):
            self.surfaces = None
            return False
        finally:
            self.app.assert_running()

    def play(self, n_steps):
        for attempt in range(3 * n_steps):
            # Each step has its own seed, so that one which timing changes does not change the rest.
            self.random.seed(f"{self.seed} {attempt}")
            n_steps -= self.step()
            if n_steps == 0:
                return
        raise AssertionError("it mostly finds nothing to do")
