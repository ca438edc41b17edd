"""Cut sets and the sums of importance, on the Results page."""
import re

import driver
from driver import App


class CutSets(driver.GuiTest):
    def test_the_shared_feed_leads_both(self):
        with App(driver.example("shared-power-feed")) as app:
            app.answer()
            app.press("Results")

            app.click(app.find(name="Cut Sets"))
            app.find(name="S1, S3")
            app.click(app.find(name="99.7%"))
            app.press("Single")
            app.find(name="These are all minimal cut sets up to order 1.")

            app.click(app.find(name="Importance"))
            app.press("By Risk")
            app.find(name="Importance by Risk")
            app.press("Show as Table")
            app.find(name=re.compile(r"Power feed A \(3\)"))


if __name__ == "__main__":
    driver.main()
