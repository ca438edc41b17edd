"""N-version software in the real window."""
import re

import driver
from driver import App


class NVersion(driver.GuiTest):
    def expect(self, app, reliability):
        app.answer("^Reliability.*" + re.escape(reliability))

    def test_tables_5_and_6(self):
        """The reliabilities and mean times are those of Levitin, Xie and Zhang (2007)."""
        model = self.copy_example("levitin-2")
        with App(model) as app:
            self.expect(app, "98.14%")
            app.press("Majority")
            self.expect(app, "87.14%")
            app.enter(app.find("text", "Needed"), "6")
            app.find(name=re.compile("1 problem", re.I))
            app.press("Undo")
            self.expect(app, "87.14%")
            app.press("Undo")
            self.expect(app, "98.14%")
            app.enter(app.find("text", "Availability of U1"), "0")
            app.answer(r"^Mean time.*8\.785")
            app.key("ctrl+s")
            app.wait(lambda: 'speed="14" availability="0"' in self.read(model), "the saved unit")

    def test_a_refused_value_keeps_the_cursor_and_a_percentage_is_taken(self):
        with App(self.copy_example("levitin-2")) as app:
            below = app.text(app.find("text", "Reliability of V2"))
            app.enter(app.find("text", "Reliability of V1"), "1.2")
            app.type("12.5%")
            app.key("Return")
            app.expect_text("Reliability of V1", "0.125")
            self.assertEqual(app.text(app.find("text", "Reliability of V2")), below)

    def test_typing_replaces_a_clicked_value_and_the_keys_undo_it(self):
        with App(self.copy_example("levitin-2")) as app:
            app.click(app.find("text", "Speed of U1"), at=(0.2, 0.5))
            app.type("5")
            app.key("Return")
            app.expect_text("Speed of U1", "5")
            app.key("ctrl+z")
            app.expect_text("Speed of U1", "14")
            app.click(app.find("text", "Needed"))
            app.key("ctrl+shift+z")
            app.expect_text("Speed of U1", "5")

    def test_half_typed_text_does_not_pass_to_the_row_that_moves_up(self):
        """U3 and U4 have the same speed, so the cell's text alone does not tell them apart."""
        with App(self.copy_example("levitin-2")) as app:
            app.press("Select U3")
            app.press(re.compile("^Remove the Selected Rows: .*[Uu]nit"))
            app.key("ctrl+z")
            app.click(app.find("text", "Speed of U3"))
            app.type("99")
            app.key("ctrl+shift+z", "Return")
            self.assertEqual(app.find_all("text", "Speed of U3"), [])
            app.expect_text("Speed of U4", "8")

    def test_pasted_recovery_block(self):
        model = self.copy_example("levitin-1")
        with App(model) as app:
            app.press("Recovery Block")
            app.copy_text("10\t0.5\n" * 6)
            app.click(app.find("text", "Work of V1"))
            app.key("ctrl+v")
            app.wait(lambda: app.text(app.find("text", "Reliability of V1")) == "0.5", "the paste")
            # Some unit is up, 0.98, and not all of six versions are wrong, 63/64.
            self.expect(app, "96.47%")
            app.key("ctrl+s")
            app.wait(lambda: 'id="V6"' in self.read(model), "the row that the paste added")
            app.press("Results")
            app.find(name="Time Lost to Each Unit")


if __name__ == "__main__":
    driver.main()
