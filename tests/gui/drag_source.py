"""A small window from which the file in its argument can be dragged, as from a file manager."""
import sys

import gi

gi.require_versions({"Gdk": "4.0", "Gtk": "4.0"})
from gi.repository import Gdk, Gio, GLib, Gtk  # noqa: E402


def main():
    uris = GLib.Bytes(Gio.File.new_for_path(sys.argv[1]).get_uri().encode() + b"\r\n")
    window = Gtk.Window(title="Drag source", decorated=False, default_width=100, default_height=100)
    window.add_controller(
        Gtk.DragSource(content=Gdk.ContentProvider.new_for_bytes("text/uri-list", uris)))
    window.present()
    GLib.MainLoop().run()


if __name__ == "__main__":
    main()
