"""Takes the pictures that the README, the manual and the metainfo show."""
import os
import time

import driver


def shoot(app, name):
    app.move((1279, 899))
    time.sleep(2)
    app.screenshot(os.path.join(driver.SOURCE, "help", "C", "figures", name + ".png"), 720)


def main():
    with driver.App(driver.example("tao-qiu-sun-2021")) as app:
        app.answer()
        app.click(app.find("list item", "Server S3"), at=(0.5, 0.25))
        shoot(app, "model")
        app.key("alt+2")
        shoot(app, "results")
    with driver.App(driver.example("weather-forecast")) as app:
        app.answer()
        shoot(app, "schedule")


if __name__ == "__main__":
    main()
