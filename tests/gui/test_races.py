"""Editing and closing while threads are at work. CI also runs this under the thread sanitizer."""
import re

import driver


def slow_model(n_tasks=300):
    """Too large for an exact answer, so that it is simulated for as many runs as are asked for."""
    servers = "".join(f'<node id="S{n}" role="server" speed="{1 + n / 7}" failure-rate="1e-7"/>'
                      f'<link id="L{n}" from="CN" to="S{n}"/>' for n in range(12))
    tasks = "".join(f'<task id="T{n}" work="{5 + n % 11}" failure-rate="1e-6"/>'
                    for n in range(n_tasks))
    arrows = "".join(f'<dependency from="T{n // 2}" to="T{n}"/>' for n in range(1, n_tasks))
    copies = "".join(f'<copy task="T{n}" node="S{(n + 5 * k) % 12}"/>'
                     for n in range(n_tasks) for k in range(2))
    return f"""<holdfast version="1" kind="replicated-task"><network><node id="CN" role="control"/>
        {servers}</network><workflow>{tasks}{arrows}</workflow>
        <strategy id="plan">{copies}</strategy></holdfast>"""


class Races(driver.GuiTest):
    def test_edit_and_close_during_an_analysis(self):
        with driver.App(self.write("slow.holdfast", slow_model())) as app:
            app.window("slow")
            app.key("alt+2")
            app.press("Analysis Options")
            app.find("combo box", "Method")
            app.key("Tab", "Tab")
            app.type("100000000000")
            app.key("Return")
            app.find(name="Stop the Analysis")
            app.click((400, 20))
            app.press("Model")
            deadline = app.find("text", "Deadline")
            app.find(name="Stop the Analysis")
            for value in range(50, 56):
                app.enter(deadline, str(value))
            app.key("alt+2", "ctrl+z", "ctrl+z", "ctrl+s", "ctrl+shift+z")
            app.activate(app.find("push button", "Stop the Analysis"))
            app.find(name="Analyze Again")
            app.answer()
            app.activate(app.find("push button", "Analyze Again"))
            app.find(name="Stop the Analysis")
            app.key("ctrl+n")
            app.window("Holdfast")
            app.focus(app.window(re.compile("slow")))
            app.key("ctrl+w")
            app.press("Discard")
            app.wait(lambda: [w.name for w in app.windows()] == ["Holdfast"], "the window to close")
            app.press("Replicated Task")
            app.answer()
        self.assertIn('deadline="53"', self.read("slow.holdfast"))


if __name__ == "__main__":
    driver.main()
