"""Opening, saving and closing, and that no work is lost on the way."""
import glob
import os
import re
import resource
import shutil

import driver

TAO = "tao-qiu-sun-2021"


def set_deadline(app, value):
    app.enter(app.find("text", "Deadline"), value)
    app.window(re.compile("^• "))


def answer_dialog(app, text, button):
    label = app.find("label", re.compile(text))
    app.press(button, app.toplevel(label))


class Documents(driver.GuiTest):
    def test_save_reopen_and_recent(self):
        name = "Größe 試験 <b>&.holdfast"
        with driver.App(home=self.folder) as app:
            app.click(app.find(name=re.compile("Tao, Qiu.*fitted")))
            app.answer("78.09%")
            set_deadline(app, "70")
            app.key("ctrl+w")
            answer_dialog(app, "not saved", "Cancel")
            app.wait(lambda: len(app.windows()) == 1)
            app.press("Save")
            app.choose_file(self.path("first"))
            app.window("first")
        os.rename(self.path("first.holdfast"), self.path(name))
        with driver.App(self.path(name), home=self.folder) as app:
            app.answer("78.09%")
            self.assertEqual(app.text(app.find("text", "Deadline")), "70")
            app.click(app.find("text", "Deadline"))
            app.key("ctrl+a")
            app.type("71")
            app.key("ctrl+s")
            app.wait(lambda: 'deadline="71"' in self.read(name), "the value being typed")
        with driver.App(home=self.folder) as app:
            app.click(app.find("label", "first"))
            answer_dialog(app, "first.holdfast: No such file", "Close")
            app.gone("label", "first")
            app.click(app.find("label", "Größe 試験 <b>&"))
            app.answer("78.09%")

    def test_a_crash_loses_nothing(self):
        path = self.copy_example(TAO)
        before = self.read(path)
        drafts = self.path(".local/state/holdfast/drafts/*.holdfast")
        with driver.App(path, home=self.folder) as app:
            set_deadline(app, "70")
            app.wait(lambda: glob.glob(drafts), "a draft")
            app.kill()
        self.assertEqual(self.read(path), before)
        with driver.App(home=self.folder) as app:
            app.press("Recover")
            app.window("• " + TAO)
            app.key("ctrl+w")
            answer_dialog(app, "not saved", "Save")
            app.process.wait(driver.PATIENCE)
        self.assertIn('deadline="70"', self.read(path))
        self.assertEqual(glob.glob(drafts), [])

    def test_trouble_with_the_disk(self):
        os.mkdir(self.path("folder"))
        path = shutil.copy(driver.example(TAO), self.path("folder"))
        with driver.App(path) as app:
            set_deadline(app, "70")
            theirs = self.read(self.write(path, self.read(path).replace("42000", "43000")))
            app.press("Save")
            answer_dialog(app, "Something else has changed", "Cancel")
            self.assertEqual(self.read(path), theirs)

            usual = resource.prlimit(app.process.pid, resource.RLIMIT_FSIZE)
            resource.prlimit(app.process.pid, resource.RLIMIT_FSIZE, (2000, usual[1]))
            app.wait(lambda: len(app.windows()) == 1)
            app.press("Save")
            answer_dialog(app, "Something else has changed", "Overwrite")
            answer_dialog(app, "File too large\n", "Cancel")
            self.assertEqual(self.read(path), theirs)
            resource.prlimit(app.process.pid, resource.RLIMIT_FSIZE, usual)

            shutil.rmtree(self.path("folder"))
            app.wait(lambda: len(app.windows()) == 1)
            app.press("Save")
            answer_dialog(app, "No such file or directory", "Save As…")
            app.choose_file(self.path("rescued.holdfast"))
            app.window("rescued")
        self.assertIn('deadline="70"', self.read("rescued.holdfast"))

    def test_the_chooser_starts_beside_the_model_and_bears_a_slow_disk(self):
        slow = {"LD_PRELOAD": os.path.join(driver.BUILD, "tests", "gui", "libslow-disk.so"),
                "ASAN_OPTIONS": "detect_leaks=0:abort_on_error=1:verify_asan_link_order=0"}
        with driver.App(self.copy_example(TAO), env=slow) as app:
            app.answer()
            app.key("ctrl+shift+s")
            app.find("label", os.path.basename(self.folder))
            app.choose_file("beside.holdfast")
            app.window("beside")
        self.assertIn("<holdfast", self.read("beside.holdfast"))

    def test_a_name_that_is_being_typed_is_saved(self):
        with driver.App(self.copy_example(TAO)) as app:
            app.click(app.find("list item", "Task T2"))
            app.key("F2", "ctrl+a")
            app.type("Prepare")
            app.key("ctrl+s")
            app.wait(lambda: "Prepare" in self.read(TAO + ".holdfast"), "the new name")

    def test_a_bad_file_names_its_line(self):
        text = self.read(driver.example(TAO)).replace('speed="2000"', 'speed="&lt;b>"')
        with driver.App(self.write("bad.holdfast", text)) as app:
            app.find("label", re.compile(r"bad.holdfast:\d+: node S1, speed: “<b>” is not a"))

    def test_f1_opens_the_page_of_the_view(self):
        os.makedirs(self.path(".local/share/applications"))
        viewer = self.write("viewer", f'#!/bin/sh\necho "$1" >> {self.path("asked")}\n')
        os.chmod(viewer, 0o755)
        self.write("asked", "")
        self.write(".local/share/applications/viewer.desktop",
                   f"[Desktop Entry]\nType=Application\nName=Viewer\nExec={viewer} %u\n")
        os.mkdir(self.path(".config"))
        self.write(".config/mimeapps.list",
                   "[Default Applications]\nx-scheme-handler/ghelp=viewer.desktop\n")
        with driver.App(driver.example(TAO), home=self.folder) as app:
            app.answer()
            for n, page in enumerate(["kind-replicated-task", "results", "optimize", "sweep"], 1):
                app.key(f"alt+{n}", "F1")
                app.wait(lambda: self.read("asked").endswith(f"?{page}\n"), page)
                folder = self.read("asked").split()[-1][len("ghelp:"):].split("?")[0]
                self.assertTrue(os.path.exists(f"{folder}/{page}.page"))


if __name__ == "__main__":
    driver.main()
