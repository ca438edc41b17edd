"""Uses the installed Flatpak: import, arrange, and save a model and a figure through the portal."""
import os
import re
import subprocess
import time
import xml.etree.ElementTree as ElementTree

import driver

APP_ID = os.environ["HOLDFAST_APP_ID"]


def answer_portal(app, title, path):
    """The chooser belongs to the portal, and so is not among the application's windows."""
    def choosers():
        return driver.xdotool("search", "--onlyvisible", "--name", title).split()
    chooser = app.wait(choosers, "the portal's file chooser")[-1]
    time.sleep(2)
    driver.xdotool("windowraise", chooser, "windowfocus", "--sync", chooser)
    app.key("ctrl+l", "ctrl+a")
    app.type(path)
    for _ in range(10):
        time.sleep(1)
        if chooser not in choosers():
            return
        app.key("Return")


def sandboxed(command, *words):
    return subprocess.run(["flatpak", "run", f"--command={command}", APP_ID, *words],
                          input="digraph { a -> b }", capture_output=True, text=True)


class Flatpak(driver.GuiTest):
    def test_cycle(self):
        tasks = self.write("tasks.csv", "task,work,predecessors\nfetch,30,\nsolve,600,fetch\n")
        self.assertIn("No such file", sandboxed("holdfast-cli", "info", tasks).stderr)
        self.assertIn("edge a b", sandboxed("dot", "-Tplain").stdout)

        with driver.App(APP_ID, prefix=["flatpak"], program="run") as app:
            app.press(re.compile("^Import"))
            answer_portal(app, "^Import", tasks)
            app.find("label", "2 tasks · 1 dependency")
            app.press("Import", app.window("Import"))
            app.answer()
            app.click(app.find_all("push button", "Arrange")[-1])
            app.find("list item", "Task solve")

            app.press("Save")
            answer_portal(app, "^Save Model", self.path("saved.holdfast"))
            app.window("saved")
            app.press("Export")
            app.press("Export…", app.window("Export"))
            answer_portal(app, "^Export To", self.path("figure.pdf"))
            app.wait(lambda: os.path.exists(self.path("figure.pdf")), "the figure")

        fetch, solve = ElementTree.parse(self.path("saved.holdfast")).iter("task")
        self.assertLess(float(fetch.get("y")), float(solve.get("y")))
        self.assertIn("Pages:", subprocess.check_output(["pdfinfo", self.path("figure.pdf")],
                                                        text=True))


if __name__ == "__main__":
    driver.main()
