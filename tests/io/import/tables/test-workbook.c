#include "support/support.h"
#include "support/workbook.h"

#include "io/import/import.h"
#include "io/import/limits.h"
#include "io/import/tables/cell-format.h"
#include "io/text.h"

#define SHEET(rows) "<sheetData>" rows "</sheetData>"
#define ROW(cells) "<row>" cells "</row>"
#define TEXT(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"
#define NUMBER(value) "<c><v>" value "</v></c>"
#define STYLED(style, value) "<c s='" style "'><v>" value "</v></c>"

#define TASKS SHEET(ROW(TEXT("task") TEXT("work")) ROW(TEXT("a") NUMBER("1.234")))
#define LINKS SHEET(ROW(TEXT("from") TEXT("to")) ROW(TEXT("x") TEXT("y")))
#define PROSE SHEET(ROW(TEXT("Read me")))

/* The styles 1 to 3 are a duration, a percentage and a date. */
static const char styles[] =
    "<numFmts><numFmt numFmtId='164' formatCode='[h]:mm:ss'/></numFmts>"
    "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs>"
    "<cellXfs><xf/><xf numFmtId='164'/><xf numFmtId='10'/><xf numFmtId='22'/></cellXfs>"
    "<dxfs><dxf><numFmt numFmtId='164' formatCode='0'/></dxf></dxfs>";

static void append_notes(GString *text, const GArray *notes)
{
  for (guint i = 0; i < notes->len; i++)
    g_string_append_printf(text, " %s", g_array_index(notes, HfNote, i).text);
}

/* The rows as "LINE:cell|cell;" and then the notes, or the refusal. Takes over the bytes. */
static char *describe(GBytes *taken)
{
  g_autoptr(GBytes) bytes = taken;
  g_autoptr(GArray) notes = hf_notes_new();
  g_autoptr(GError) error = NULL;
  g_autoptr(HfCsv) csv = hf_csv_read(bytes, "w", NULL, NULL, NULL, notes, &error);
  GString *text = g_string_new(csv ? "" : error->message);

  for (guint row = 0; csv && row < hf_csv_n_rows(csv); row++) {
    g_string_append_printf(text, "%u:", hf_csv_line(csv, row));
    for (guint column = 0; column < hf_csv_n_cells(csv, row); column++)
      g_string_append_printf(text, "%s%s", column ? "|" : "", hf_csv_cell(csv, row, column));
    g_string_append_c(text, ';');
  }
  append_notes(text, notes);
  return g_string_free(text, FALSE);
}

static void test_cells(void)
{
  static const struct {
    const char *sheet, *wanted;
  } cases[] = {
      {SHEET("<row r='2'><c r='B2' t='s'><v>1</v></c><c t='s'><v>0</v></c><c r='E2' s='1'/></row>"
             "<row r='7'><c r='C7' t='b'><v>1</v></c></row>" ROW(NUMBER("2.0"))),
       "2:|bold and plain|東京;7:||TRUE;8:2;"},
      {"<x:sheetData><x:row><x:c t='str'><x:f>A</x:f><x:v>a_x000D_b_x005F_x000D__xD83D__xDE00_"
       "</x:v></x:c></x:row></x:sheetData>",
       "1:a\rb_x000D_😀;"},
      {SHEET(ROW(STYLED("1", "1.0625") STYLED("2", "0.999") STYLED("3", "45352.25")
                     NUMBER("0.10000000000000001") STYLED("9", "1E+6"))),
       "1:25:30:00|99.9%|2024-03-01T06:00:00|0.1|1000000;"},
      {SHEET(ROW("<c t='d' s='1'><v>01:30:00</v></c><c t='d' s='1'><v>1900-01-01T12:00:00</v></c>"
                 "<c t='d' s='3'><v>2024-03-01</v></c>")),
       "1:01:30:00|36:00:00|2024-03-01;"},
      {SHEET(ROW("<c><f>1+1</f><v>2</v></c><c t='str'><f>X</f><v/></c><c><f>0</f><v>0</v></c>")),
       "1:2||0;"},
      {SHEET(ROW(TEXT("a")) ROW("<c r='AB2'><f>1+1</f><v/></c>")),
       "w, sheet “One”:2: the formula in the cell AB2 has never been calculated"},
      {SHEET(ROW("<c t='e'><v>#REF!</v></c>")), "1:#REF!; 1 cell holds an error"},
      {SHEET("<row hidden='1'>" TEXT("a") "</row>"), "1 row is hidden"},
      {SHEET(ROW(TEXT("a")) ROW(TEXT("b"))) "<mergeCell ref='A2:A3'/>", "such as A2:A3"},
      {SHEET(ROW("<c t='s'><v>2</v></c>")), "w, sheet “One”:1: the sheet is damaged at “2”"},
      {SHEET(ROW("<c r='B1'/><c r='A1'/>")), "damaged at “A1”"},
      {SHEET("<row r='2'/><row r='1'/>"), "damaged at “1”"},
      {"<sheetData>", "damaged or cut short"},
      {SHEET(""), "all visible sheets are empty"},
  };

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *got = describe(hf_test_workbook(&(HfTestWorkbook){
        .sheets = {cases[i].sheet},
        .styles = styles,
        .strings = "<si><t>東京</t><rPh><t>とうきょう</t></rPh></si>"
                   "<si><r><rPr><b/></rPr><t>bold </t></r>\n<r><t>and plain </t></r></si>"}));
    hf_assert_contains(got, cases[i].wanted);
  }
}

static void test_settings(void)
{
  g_autofree char *date = describe(hf_test_workbook(
      &(HfTestWorkbook){.sheets = {SHEET(ROW(STYLED("3", "366")))},
                        .styles = styles,
                        .workbook = "<workbookPr date1904='true'/><sheet name='S' r:id='r1'/>"}));
  g_autofree char *zero = describe(hf_test_workbook(
      &(HfTestWorkbook){.sheets = {SHEET(ROW("<c><f>1+1</f><v>0</v></c>"))},
                        .workbook = "<sheet name='S' r:id='r1'/><calcPr fullCalcOnLoad='1'/>"}));

  g_assert_cmpstr(date, ==, "1:1905-01-01;");
  hf_assert_contains(zero, "A1 has never been calculated");
}

static void test_formats(void)
{
  static const struct {
    const char *code;
    double value;
    const char *text;
  } cases[] = {
      {"General", 0.5, "0.5"},
      {"#,##0.00;[Red]-#,##0.00", 1234.5678, "1234.5678"},
      {"0.00E+00", 2, "2"},
      {"[Red]0.0", 2, "2"},
      {"000", 7, "007"},
      {"0.0%", 0.07, "7%"},
      {"0.0\"%\"", 99.5, "99.5%"},
      {"0\\ \"hours\"", 3, "3 hours"},
      {"General\" km\"", 3, "3 km"},
      {"0.0,,\"m\"", 3e6, "3000000"},
      {"0 \"disks\"", 3, "3"},
      {"[mm]", 0.125, "03:00:00"},
      {"mm:ss.0", 90.5 / 86400, "00:01:30.500"},
      {"[$-F400]h:mm:ss\\ AM/PM", 0.75, "18:00:00"},
      {"d \"days\" hh:mm", 2.5, "60:00:00"},
      {"dd\\.mm\\.yyyy", 1, "1900-01-01"},
      {"mmm", 61, "1900-03-01"},
      {"m/d h:mm", 36526.5, "2000-01-01T12:00:00"},
  };

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    HfCellFormat format = hf_cell_format_parse(cases[i].code);
    HfNumberText text = hf_cell_format_text(&format, cases[i].value, FALSE);
    g_assert_cmpstr(text.text, ==, cases[i].text);
  }
}

static void test_sheets(void)
{
  static const char hidden[] =
      "<sheet name='One' r:id='r1'/><sheet name='Two' state='hidden' r:id='r2'/>"
      "<sheet name='Chart' r:id='r9'/><sheet name='Three' r:id='r3'/>";
  static const struct {
    const char *workbook, *sheet;
    HfContent content;
    guint index;
    const char *wanted;
  } cases[] = {
      {NULL, NULL, HF_CONTENT_ANY, 1, "x The sheet “Two” was read. Others can be chosen"},
      {NULL, NULL, HF_CONTENT_NETWORK, 1, "(--sheet): One, Three."},
      {NULL, NULL, HF_CONTENT_WORKFLOW, 2, "a The sheet “Three”"},
      {NULL, "three", HF_CONTENT_ANY, 2, "a"},
      {NULL, "2", HF_CONTENT_WORKFLOW, 1, "x"},
      {NULL, "One", HF_CONTENT_NETWORK, 0, "w, sheet “One”:1: a table of links needs"},
      {NULL, "Four", HF_CONTENT_ANY, G_MAXUINT, "“Four”; the workbook has: One, Two, Three"},
      {hidden, NULL, HF_CONTENT_ANY, 2, "One, Two (hidden)."},
      {hidden, "Two", HF_CONTENT_ANY, 1, "x"},
  };

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GBytes) bytes = hf_test_workbook(
        &(HfTestWorkbook){.sheets = {PROSE, LINKS, TASKS}, .workbook = cases[i].workbook});
    g_auto(HfTableOptions) options = {.sheet = g_strdup(cases[i].sheet)};
    g_auto(HfTableOutline) outline = {0};
    g_autoptr(GError) error = NULL;
    g_autoptr(HfParsedGraph) parsed =
        hf_import_read_full(bytes, "w", cases[i].content, &options, &outline, NULL, &error);
    g_autoptr(GString) got =
        g_string_new(parsed ? hf_parsed_graph_vertex(parsed, 0)->name : error->message);
    if (parsed)
      append_notes(got, parsed->notes);
    hf_assert_contains(got->str, cases[i].wanted);
    g_assert_cmpuint(outline.sheet, ==, cases[i].index);
    g_assert_cmpuint(g_strv_length(outline.sheets), ==, 3);
  }
}

/* The decimal comma of a text does not make 1.234 a thousand, and a percentage counts once. */
static void test_numbers(void)
{
  g_autoptr(GBytes) bytes = hf_test_workbook(&(HfTestWorkbook){
      .sheets = {SHEET(ROW(TEXT("task") TEXT("work") TEXT("reliability (%)")) ROW(TEXT("a") NUMBER(
          "1.234") STYLED("2", "0.995")) ROW(TEXT("b") TEXT("2,5") NUMBER("99.125"))
                           ROW(TEXT("c") STYLED("1", "0.0625") STYLED("2", "1E-8")))},
      .styles = styles});
  g_autoptr(HfParsedGraph) parsed = hf_import_read(bytes, "w", HF_CONTENT_ANY, NULL, NULL);
  const double work[] = {1.234, 2.5, 5400}, reliability[] = {0.995, 0.99125, 1e-8};

  for (guint i = 0; i < G_N_ELEMENTS(work); i++) {
    const double *numbers = hf_parsed_graph_vertex(parsed, i)->attributes.numbers;
    hf_assert_near(numbers[HF_ATTRIBUTE_WORK], work[i], 1e-14);
    hf_assert_near(numbers[HF_ATTRIBUTE_RELIABILITY], reliability[i], 1e-14);
  }

  g_autoptr(GBytes) recoded = hf_text_recode(bytes, "WINDOWS-1251", "w", NULL);
  g_assert_true(g_bytes_equal(recoded, bytes));
  g_assert_false(hf_text_needs_code_page(bytes));
}

static void test_run_records(void)
{
  g_autoptr(GBytes) bytes = hf_test_workbook(&(HfTestWorkbook){
      .sheets = {PROSE, SHEET(ROW(TEXT("JobID") TEXT("JobName") TEXT("State") TEXT("Elapsed"))
                                  ROW(NUMBER("7") TEXT("a") TEXT("COMPLETED") STYLED("1", "0.0625"))
                                      ROW(TEXT("7.batch") TEXT("batch") TEXT("COMPLETED")
                                              STYLED("1", "0.0625")))},
      .styles = styles});
  g_autoptr(HfParsedGraph) parsed = hf_import_read(bytes, "w", HF_CONTENT_WORKFLOW, NULL, NULL);
  const double *numbers = hf_parsed_graph_vertex(parsed, 0)->attributes.numbers;

  g_assert_cmpuint(parsed->vertices->len, ==, 1);
  g_assert_cmpfloat(numbers[HF_ATTRIBUTE_WORK] + numbers[HF_ATTRIBUTE_RUNTIME], ==, 5400);
}

static void test_other_files(void)
{
  static const char *const zips[][2] = {{"content.xml", "OpenDocument"},
                                        {"xl/workbook.bin", ".xlsb"},
                                        {"word/document.xml", "Word"},
                                        {"tasks.csv", "zip archive, not a workbook"}};
  char compound[1024] = "\xd0\xcf\x11\xe0";

  for (guint i = 0; i < G_N_ELEMENTS(zips); i++) {
    g_autofree char *got = describe(hf_test_zip((const char *[]){zips[i][0], "x", NULL}));
    hf_assert_contains(got, zips[i][1]);
  }

  g_autofree char *old = describe(g_bytes_new(compound, sizeof compound));
  hf_assert_contains(old, ".xls;");
  for (gsize i = 0; i < strlen("EncryptedPackage"); i++)
    compound[640 + 2 * i] = "EncryptedPackage"[i];
  g_autofree char *encrypted = describe(g_bytes_new(compound, sizeof compound));
  hf_assert_contains(encrypted, "is encrypted");
}

/* A shared string counts once for each cell that holds it. */
static void test_limit(void)
{
  g_autofree char *letters = g_strnfill(1 << 20, 'x');
  g_autofree char *strings = g_strconcat("<si><t>", letters, "</t></si>", NULL);
  g_autoptr(GString) sheet = g_string_new("<sheetData>");

  for (guint i = 0; i < HF_IMPORT_MAX_UNPACKED_MIB; i++)
    g_string_append(sheet, ROW("<c t='s'><v>0</v></c>"));
  g_string_append(sheet, "</sheetData>");
  g_autofree char *got =
      describe(hf_test_workbook(&(HfTestWorkbook){.sheets = {sheet->str}, .strings = strings}));
  hf_assert_contains(got, "unpacks to more than the limit");
}

static void test_cancel(void)
{
  g_autoptr(GBytes) bytes = hf_test_workbook(&(HfTestWorkbook){.sheets = {TASKS}});
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(GError) error = NULL;

  g_cancellable_cancel(cancellable);
  g_assert_null(hf_import_read(bytes, "w", HF_CONTENT_ANY, cancellable, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/workbook/cells", test_cells);
  g_test_add_func("/workbook/settings", test_settings);
  g_test_add_func("/workbook/formats", test_formats);
  g_test_add_func("/workbook/sheets", test_sheets);
  g_test_add_func("/workbook/numbers", test_numbers);
  g_test_add_func("/workbook/run-records", test_run_records);
  g_test_add_func("/workbook/other-files", test_other_files);
  g_test_add_func("/workbook/limit", test_limit);
  g_test_add_func("/workbook/cancel", test_cancel);
  return g_test_run();
}
