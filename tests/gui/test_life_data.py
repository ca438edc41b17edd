"""Failure records, life data and fault logs, through the real window."""
import json
import math
import re
import zipfile

from driver import App, GuiTest, main, pyatspi
from test_import import MODEL, percent

XMLNS = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006"
SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
# NIST/SEMATECH e-Handbook of Statistical Methods, 8.4.1.3: shape 1.7208, scale 606.53.
HANDBOOK = [["Hours", "State", "Qty"], [500, "S", 10]] + [
    [hours, "F", 1] for hours in (54, 187, 216, 240, 244, 335, 361, 373, 375, 386)]


def write_workbook(path, sheets):
    def cell(value):
        if isinstance(value, str):
            return f'<c t="inlineStr"><is><t>{value}</t></is></c>'
        return f"<c><v>{value}</v></c>"

    def relations(targets):
        return f'<Relationships xmlns="{PACKAGE}/relationships">' + "".join(
            f'<Relationship Id="r{n}" Type="{RELATIONS}/{kind}" Target="{target}"/>'
            for n, (kind, target) in enumerate(targets, 1)) + "</Relationships>"

    parts = [f"worksheets/sheet{n}.xml" for n in range(1, len(sheets) + 1)]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("[Content_Types].xml", f'<Types xmlns="{PACKAGE}/content-types"><Override '
                      f'PartName="/xl/workbook.xml" ContentType="{SHEET_TYPE}.sheet.main+xml"/>'
                      "</Types>")
        book.writestr("_rels/.rels", relations([("officeDocument", "xl/workbook.xml")]))
        book.writestr("xl/_rels/workbook.xml.rels", relations(("worksheet", p) for p in parts))
        listed = "".join(f'<sheet name="{name}" sheetId="{n}" r:id="r{n}"/>'
                         for n, name in enumerate(sheets, 1))
        book.writestr("xl/workbook.xml", f'<workbook {XMLNS} xmlns:r="{RELATIONS}">'
                      f"<sheets>{listed}</sheets></workbook>")
        for part, rows in zip(parts, sheets.values()):
            data = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
            book.writestr("xl/" + part,
                          f"<worksheet {XMLNS}><sheetData>{data}</sheetData></worksheet>")
    return path


def open_rates(app):
    app.answer(percent(math.exp(-0.2)))
    app.key("ctrl+shift+r")
    rates = app.window("Failure Rates")
    app.press("Select S1", rates)
    return rates


def open_records(app, rates, path):
    app.press(re.compile("From Records"), rates)
    app.choose_file(path)
    return app.window("Failure Records")


def apply(app, dialog, rates):
    app.press("Apply", dialog)
    app.wait(lambda: len(app.windows()) == 2, "the records dialog to close")
    app.press("Apply", rates)


def choose(app, dialog, row, *keys):
    app.click(app.find("combo box", row, dialog))
    app.key(*keys, "Return")


class LifeDataTest(GuiTest):
    def test_failure_records_are_converted_and_applied(self):
        records = self.write("log.csv", "model,days,censor\nA,1,1\nA,1,1\nB,2,0\n")
        with App(self.write("model.holdfast", MODEL)) as app:
            rates = open_rates(app)
            dialog = open_records(app, rates, records)
            app.find("label", re.compile("^Failures: 1 · Survivors: 2 "), dialog)
            app.find("label", re.compile("Tools disagree"), dialog)
            app.press("1 (2 rows)", dialog)
            app.press("0 (1 row)", dialog)
            app.find("label", "1 element gets the failure rate 0.02083/h.", dialog)
            app.expect("label", re.compile("^Failures: 2 · Survivors: 1 "), dialog)
            app.click(app.find("list item", "A", dialog))
            app.key("Down")
            app.find("label", re.compile("the estimate is 0"), dialog)
            app.key("Up")
            app.find("label", "1 element gets the failure rate 0.04167/h.", dialog)
            apply(app, dialog, rates)
            app.answer(percent(math.exp(-2 / 24)))

    def test_a_workbook_is_fitted_and_its_plot_exported(self):
        book = write_workbook(self.path("test.xlsx"), {
            "About": [["Bench test"]], "Pumps": HANDBOOK,
            "Seals": [["Days"], [9], [10], [11], [12]]})
        with App(self.write("model.holdfast", MODEL)) as app:
            dialog = open_records(app, open_rates(app), book)
            app.find("label", re.compile(r"^Weibull shape 1\.72 .*scale 606\.5 "), dialog)
            app.expect("label", re.compile("^Failures: 10 · Survivors: 10 · Time: 7771"), dialog)
            app.expect("label", re.compile("neither wear nor early failures"), dialog)
            app.find("label", "Kaplan–Meier curve", dialog)
            _, _, width, height = app.box(dialog)
            self.assertTrue(width <= 1280 and height <= 720, (width, height))

            app.press("Figure Menu", dialog)
            app.activate(app.find("menu item", "Export Figure…"))
            export = app.find("push button", "Export…", app.window("Export"))
            app.wait(lambda: export.getState().contains(pyatspi.STATE_SENSITIVE), "a preview")
            app.click(export)
            app.choose_file(self.path("plot.svg"))
            app.wait(lambda: len(app.windows()) == 3, "the export to end")
            self.assertIn("shape 1.72, scale 606.5", self.read("plot.svg"))

            app.focus(dialog)
            choose(app, dialog, "Sheet", "End")
            app.find("label", re.compile("^Failures: 4 · Survivors: 0 "), dialog)
            app.expect("label", re.compile("show wear"), dialog)

    def test_a_fault_log_asks_for_the_machines(self):
        events = [("a", 2, "start"), ("a", 6, "end"), ("b", 8, "start"), ("b", 10, "end")]
        log = self.write("faults.json", json.dumps(
            [{"node_id": node, "event_time": time, "event_type": "fault_" + kind}
             for node, time, kind in events]))
        with App(self.write("model.holdfast", MODEL)) as app:
            rates = open_rates(app)
            dialog = open_records(app, rates, log)
            app.find("label", re.compile("^Enter the number of all machines"), dialog)
            app.enter(app.find("text", "Number of Machines", dialog), "5")
            app.find("label", re.compile("(?s)^Outages: 2 · Time: 44.*repair time: 3 "), dialog)
            app.expect("label", "Choose the unit of the time in service.", dialog)
            choose(app, dialog, "Unit of Time", "Home", *["Down"] * 4)
            app.find("label", "1 element gets the failure rate 0.04545/h.", dialog)
            apply(app, dialog, rates)
            app.answer(percent(math.exp(-2 * 2 / 44)))


if __name__ == "__main__":
    main()
