"""Dropping a file on the window opens it, and never makes its source delete it."""
import contextlib
import os
import re
import shutil
import subprocess
import sys

import desktop
import driver


class Drop(driver.GuiTest):
    @contextlib.contextmanager
    def source(self, app, path, actions):
        command = [sys.executable, f"{driver.SOURCE}/tests/gui/drag_source.py", path, *actions]
        plain = dict(os.environ, GTK_A11Y="none", **desktop.X11)
        with open(self.path("drags"), "w") as log, \
                subprocess.Popen(command, env=plain, stdout=log) as process:
            try:
                found = app.wait(lambda: driver.xdotool(
                    "search", "--onlyvisible", "--name", "Drag source").split(), "the source")
                driver.xdotool("windowmove", "--sync", found[-1], 0, 780)
                yield
            finally:
                process.kill()

    def drop(self, app, *actions, key=None):
        path = self.write("chain.dot", "digraph { a -> b }")

        def wiggle_until(word, x, y):
            """The source looks at the pointer only when that moves."""
            def said():
                app.move((x + 1, y + 1))
                app.move((x, y))
                return word in self.read("drags")
            app.wait(said, f"the source to say {word}")

        with self.source(app, path, actions):
            app.drag((50, 830), (50, 800), release=False)
            wiggle_until("began", 50, 790)
            if key:
                driver.xdotool("keydown", key)
            wiggle_until("accepted", 40, 400)
            app.release()
            if key:
                driver.xdotool("keyup", key)
            app.wait(lambda: "ended" in self.read("drags"), "the end of the drag")
            summary = app.find("label", "2 tasks · 1 dependency")
        self.assertTrue(os.path.exists(path), f"deleted by a source that offers {actions}")
        app.press("Cancel", app.toplevel(summary))
        app.wait(lambda: len(app.windows()) == 1, "the dialog to close")

    def test_any_action_offers_the_file_for_import(self):
        with driver.App() as app:
            for actions in (["copy"], ["move"], ["link"], ["move", "link"], ["copy", "move"]):
                self.drop(app, *actions)

    def test_a_source_that_prefers_to_move(self):
        with driver.App() as app:
            self.drop(app, "copy", "move", key="shift")

    def test_recent_files_hide_the_folder_of_the_portal(self):
        """A sandbox gets dropped files from the document portal."""
        folder = os.path.join(os.environ["XDG_RUNTIME_DIR"], "doc", "1a2b")
        os.makedirs(folder, exist_ok=True)
        known, unknown = (shutil.copy(driver.example(name), folder)
                          for name in ("levitin-1", "levitin-2"))
        try:
            os.setxattr(known, "user.document-portal.host-path", b"/home/ada/levitin-1.holdfast")
        except OSError:
            self.skipTest("the file system has no extended attributes")
        with driver.App(known, unknown, home=self.folder) as app:
            app.wait(lambda: len(app.windows()) == 2, "both models")
        with driver.App(home=self.folder) as app:
            app.find("label", "/home/ada/levitin-1.holdfast")
            app.find("label", "levitin-2.holdfast")
            self.assertEqual(app.find_all("label", re.compile("1a2b")), [])


if __name__ == "__main__":
    driver.main()
