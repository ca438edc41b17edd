"""Reading widgets through AT-SPI, alike on every version of GTK."""
import pyatspi
from gi.repository import GLib

from desktop import PATIENCE

# What reading a widget raises if it goes away meanwhile: it loses its interfaces and relatives.
VANISHED = (GLib.Error, ValueError, NotImplementedError, AttributeError, LookupError)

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
    """By the names of GTK 4.8."""
    role = widget.getRoleName()
    return {"grouping": "panel"}.get(role, role)


def has_state(widget, state):
    return widget.getState().contains(state)


def shows(widget):
    return widget is not None and has_state(widget, pyatspi.STATE_VISIBLE)


def walk(widget):
    """The widget and all that shows below it."""
    yield widget
    for child in widget:
        if shows(child):
            yield from walk(child)


def dump(widget, depth=0):
    """Prints the tree below a widget, for writing tests."""
    for child in filter(shows, widget):
        print("  " * depth + f"{role_of(child)}: {name_of(child)!r}")
        dump(child, depth + 1)
