"""A small window from which a file can be dragged, as from a file manager.

Usage: drag_source.py FILE [ACTION...], with the actions copy (the default), move and link.
It prints a line when a drag begins, is accepted and ends. Before the last, it deletes the file if
GTK says so.
"""
import os
import sys

import gi

gi.require_versions({"Gdk": "4.0", "Gtk": "4.0"})
from gi.repository import Gdk, Gio, GLib, Gtk  # noqa: E402


def on_action(drag, _):
    if drag.get_selected_action():
        print("accepted", flush=True)


def on_begin(source, drag):
    drag.connect("notify::selected-action", on_action)
    print("began", flush=True)


def on_end(source, drag, delete, path):
    if delete:
        os.remove(path)
    print("ended", flush=True)


def main():
    path, *names = sys.argv[1:]
    actions = Gdk.DragAction(0)
    for name in names or ["copy"]:
        actions |= getattr(Gdk.DragAction, name.upper())
    uris = GLib.Bytes(Gio.File.new_for_path(path).get_uri().encode() + b"\r\n")
    source = Gtk.DragSource(content=Gdk.ContentProvider.new_for_bytes("text/uri-list", uris),
                            actions=actions)
    source.connect("drag-begin", on_begin)
    source.connect("drag-end", on_end, path)
    window = Gtk.Window(title="Drag source", decorated=False, default_width=100, default_height=100)
    window.add_controller(source)
    window.present()
    GLib.MainLoop().run()


if __name__ == "__main__":
    main()
