"""Reading widgets through AT-SPI, alike on every version of GTK."""
import pyatspi
from gi.repository import GLib

from desktop import PATIENCE

# What reading a widget raises if it goes away meanwhile: it loses its interfaces and relatives.
VANISHED = (GLib.Error, ValueError, NotImplementedError, AttributeError, LookupError)

ROLES = {}
CHILDLESS = {"label", "image", "separator", "text", "scroll bar", "progress bar"}

# By default, a program that is slow to answer would look like a widget that went away.
pyatspi.setTimeout(int(1000 * PATIENCE), int(1000 * PATIENCE))


def matches(wanted, text):
    """A string must be equal, and a compiled pattern must be found."""
    return wanted is None or (wanted == text if isinstance(wanted, str) else wanted.search(text))


def name_of(widget):
    """GTK 4.8 names some buttons twice over, as in "_Open Open"."""
    name = widget.name or ""
    plain = name.replace("_", "", 1)
    half = plain[len(plain) // 2 + 1:]
    return half if half and plain == f"{half} {half}" else name


def role_of(widget):
    """By the names of GTK 4.8. It is asked only once, since it never changes."""
    if widget not in ROLES:
        role = widget.getRoleName()
        ROLES[widget] = {"grouping": "panel"}.get(role, role)
    return ROLES[widget]


def has_state(widget, state):
    return widget.getState().contains(state)


def shows(widget):
    return widget is not None and has_state(widget, pyatspi.STATE_VISIBLE)


def children(widget):
    """Those that show. Each question is a round trip, and these are most of a test's time."""
    count = 0 if role_of(widget) in CHILDLESS else widget.childCount
    return filter(shows, map(widget.getChildAtIndex, range(count)))


def walk(widget, seen=None):
    """The widget and all that shows below it. Newer GTK lists some pages of a stack twice."""
    seen = set() if seen is None else seen
    yield widget
    for child in children(widget):
        if child.path not in seen:
            seen.add(child.path)
            yield from walk(child, seen)


def dump(widget, depth=0):
    """Prints the tree below a widget, for writing tests."""
    for child in children(widget):
        print("  " * depth + f"{role_of(child)}: {name_of(child)!r}")
        dump(child, depth + 1)
