"""Taking figures out of the window: files, the clipboard and the printer."""
import glob
import os
import re
import struct
import subprocess

import driver
from driver import App, example


def pdf_text(path):
    return subprocess.run(["pdftotext", path, "-"], capture_output=True, text=True).stdout


def clipboard(target):
    return subprocess.run(["xclip", "-o", "-selection", "clipboard", "-t", target],
                          capture_output=True, timeout=driver.PATIENCE).stdout


def choose(app, dialog, row, *keys):
    app.click(app.find("combo box", row, dialog))
    app.key(*keys, "Return")


class Export(driver.GuiTest):
    def save(self, app, dialog, name):
        button = app.find("push button", "Export…", dialog)
        app.wait(lambda: button.getState().contains(driver.pyatspi.STATE_SENSITIVE), "a preview")
        app.click(button)
        app.choose_file(self.path(name))
        app.wait(lambda: len(app.windows()) == 1, "the dialog to close")
        app.focus(app.windows()[0])
        return self.path(name)

    def test_files(self):
        with App(example("tao-qiu-sun-2021")) as app:
            app.press("Results")
            app.find("image", "Completion Time")
            app.key("ctrl+e")
            dialog = app.window("Export")
            app.find("image", "Preview", dialog)
            choose(app, dialog, "Format", "End", "Up")
            for name, value in (("Width (mm)", "100"), ("Height (mm)", "50"),
                                ("Resolution (dpi)", "254")):
                app.click(app.find("spin button", name, dialog), at=(0.2, 0.5))
                app.key("ctrl+a")
                app.type(value + "\t")
            app.find("label", "1000 × 500 pixels", dialog)
            with open(self.save(app, dialog, "R&D <b>.png"), "rb") as png:
                self.assertEqual(struct.unpack(">II", png.read(24)[16:]), (1000, 500))

            app.key("ctrl+e")
            dialog = app.window("Export")
            app.find("label", "1000 × 500 pixels", dialog)
            choose(app, dialog, "Figure", "End")
            report = pdf_text(self.save(app, dialog, "report.pdf"))
            for part in ("78.09%", "Importance", "Method", "Inputs"):
                self.assertIn(part, report)

    def test_copy_and_print(self):
        with App(example("tao-qiu-sun-2021"), settings={"gtk-print-backends": "file"}) as app:
            app.press("Results")
            plot = app.find("image", "Completion Time")
            app.click(plot)
            app.key("ctrl+c")
            app.wait(lambda: clipboard("image/png").startswith(b"\x89PNG"), "the picture")
            self.assertIn(b">Completion time (s)</text>", clipboard("image/svg+xml"))

            app.click(plot, button=3)
            app.activate(app.find("menu item", "Copy Table"))
            app.wait(lambda: b"Probability\n55\t0.707" in clipboard("UTF8_STRING"), "the table")

            app.click(plot, at=(0.5, 0.2))
            app.key("ctrl+p")
            dialog = app.window("Print")
            app.click(app.find(name="Print to File", within=dialog))
            app.click(app.find("push button", re.compile("^_?Print$"), dialog))
            printed = os.path.join(app.home, "**", "*.pdf")
            app.wait(lambda: any("Completion time (s)" in pdf_text(path)
                                 for path in glob.glob(printed, recursive=True)), "a printed file")


if __name__ == "__main__":
    driver.main()
