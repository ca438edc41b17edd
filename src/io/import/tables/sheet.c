/* SpreadsheetML, as in ECMA-376, part 1, 18.3 and 18.4. Namespaces do not count, so the strict form
 * is read like the transitional one. */
#include "io/import/tables/sheet.h"

#include "io/import/limits.h"
#include "io/import/notes.h"
#include "io/import/tables/cell-format.h"
#include "io/import/tables/columns.h"
#include "io/import/tables/csv-private.h"
#include "io/text.h"
#include "io/xml.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

typedef enum { CELL_NUMBER, CELL_SHARED, CELL_TEXT, CELL_BOOLEAN, CELL_ERROR, CELL_DATE } CellType;

typedef struct {
  HfXmlReader xml;
  HfSheetContext *context;
  const char *name;
  GString *value;
  gboolean in_value, in_phonetic_run;

  /* Of a sheet only. Rows and columns count from 1. */
  HfWorksheet *sheet;
  guint row, column, n_filled;
  gboolean in_data, row_is_hidden;
  CellType type;
  guint64 style;
  gboolean has_formula, has_value;
  HfCellTally zero_formulas;
  gboolean has_other_formulas;
} CellReader;

static gboolean on_text(HfXmlReader *xml, const char *text, gsize length, GError **error)
{
  CellReader *reader = (CellReader *)xml;

  if (reader->in_value && !reader->in_phonetic_run)
    g_string_append_len(reader->value, text, length);
  return TRUE;
}

/* The text of a string may come in several runs. */
static void track_text(CellReader *reader, const char *element, gboolean starts)
{
  if (g_str_equal(element, "t") || g_str_equal(element, "v")) {
    reader->in_value = starts;
    reader->has_value = TRUE;
  } else if (g_str_equal(element, "rPh")) {
    reader->in_phonetic_run = starts;
  }
}

/* The UTF-16 unit that an escape such as "_x000D_" stands for, or -1. */
static int escaped_unit(const char *text)
{
  const int unit = text[0] == '_' && text[1] == 'x' ? hf_text_code_unit(text + 2) : -1;

  return unit >= 0 && text[6] == '_' ? unit : -1;
}

static char *string_text(GString *value)
{
  const gsize escape_length = strlen("_x000D_");
  char *to = value->str;

  for (const char *from = to; *from;) {
    int c = escaped_unit(from);
    if (c < 0) {
      *to++ = *from++;
      continue;
    }
    from += escape_length;
    int low = escaped_unit(from);
    if (c >> 10 == 0xD800 >> 10 && low >> 10 == 0xDC00 >> 10) {
      c = 0x10000 + ((c & 0x3FF) << 10) + (low & 0x3FF);
      from += escape_length;
    }
    to += g_unichar_to_utf8(c && g_unichar_validate(c) ? c : 0xFFFD, to);
  }
  *to = '\0';
  return hf_cell_trimmed(value->str);
}

static gboolean on_string_start(HfXmlReader *xml, const HfXmlElement *element, GError **error)
{
  track_text((CellReader *)xml, element->name, TRUE);
  return TRUE;
}

static gboolean on_string_end(HfXmlReader *xml, const char *element, GError **error)
{
  CellReader *reader = (CellReader *)xml;

  track_text(reader, element, FALSE);
  if (!g_str_equal(element, "si"))
    return TRUE;
  g_ptr_array_add(reader->context->strings, string_text(reader->value));
  g_string_truncate(reader->value, 0);
  /* Even an empty string takes a pointer and a block of memory. */
  return hf_zip_count(&reader->context->zip, 4 * sizeof(char *), error);
}

gboolean hf_shared_strings_read(HfSheetContext *context, const char *text, const char *name,
                                GError **error)
{
  g_autoptr(GString) value = g_string_new(NULL);
  CellReader reader = {.xml = {on_string_start, on_string_end, on_text, context->zip.cancellable},
                       .context = context,
                       .value = value};

  return hf_xml_read(&reader.xml, text, name, error);
}

static void tally(const CellReader *reader, HfCellTally *cells)
{
  char letters[8] = "", *start = letters + sizeof letters - 1;

  if (cells->count++)
    return;
  for (guint column = reader->column; column; column = (column - 1) / 26)
    *--start = 'A' + (column - 1) % 26;
  cells->row = reader->row;
  g_snprintf(cells->name, sizeof cells->name, "%s%u", start, reader->row);
}

static gboolean fail_damaged(const CellReader *reader, const char *text, GError **error)
{
  return hf_fail_at(error, reader->name, reader->row, _("the sheet is damaged at “%s”"),
                    hf_excerpt(text).text);
}

static gboolean start_row(CellReader *reader, const HfXmlElement *element, GError **error)
{
  const char *place = hf_xml_attribute(element, "r");
  guint64 row = reader->row + 1;

  if (place && !g_ascii_string_to_unsigned(place, 10, row, G_MAXINT, &row, NULL))
    return fail_damaged(reader, place, error);
  reader->row = row;
  reader->column = reader->n_filled = 0;
  reader->row_is_hidden = hf_xml_is_true(hf_xml_attribute(element, "hidden"));
  return TRUE;
}

static CellType cell_type(const char *name)
{
  static const char *const names[] = {
      [CELL_NUMBER] = "n",  [CELL_SHARED] = "s", [CELL_TEXT] = "str",
      [CELL_BOOLEAN] = "b", [CELL_ERROR] = "e",  [CELL_DATE] = "d"};

  for (CellType type = 0; type < G_N_ELEMENTS(names); type++)
    if (!name || g_str_equal(name, names[type]))
      return type;
  return CELL_TEXT;
}

static gboolean start_cell(CellReader *reader, const HfXmlElement *element, GError **error)
{
  const char *place = hf_xml_attribute(element, "r"), *style = hf_xml_attribute(element, "s");
  guint column = 0;

  for (const char *c = place; c && g_ascii_isalpha(*c) && column <= HF_IMPORT_MAX_COLUMNS; c++)
    column = 26 * column + g_ascii_toupper(*c) - 'A' + 1;
  column = column ? column : reader->column + 1;
  if (column <= reader->column || column > HF_IMPORT_MAX_COLUMNS || !reader->row)
    return fail_damaged(reader, place ? place : element->name, error);
  reader->column = column;
  reader->type = cell_type(hf_xml_attribute(element, "t"));
  reader->style = style ? g_ascii_strtoull(style, NULL, 10) : 0;
  reader->has_formula = reader->has_value = FALSE;
  g_string_truncate(reader->value, 0);
  return TRUE;
}

static void note_merged(HfWorksheet *sheet, const char *range)
{
  const char *first = range ? strpbrk(range, "123456789") : NULL;
  const char *colon = first ? strchr(first, ':') : NULL;
  const char *last = colon ? strpbrk(colon, "123456789") : NULL;
  guint row = last ? g_ascii_strtoull(first, NULL, 10) : 0;

  if (row > sheet->merged_row && g_ascii_strtoull(last, NULL, 10) > row && g_str_is_ascii(range)) {
    sheet->merged_row = row;
    g_strlcpy(sheet->merged, range, sizeof sheet->merged);
  }
}

static gboolean on_sheet_start(HfXmlReader *xml, const HfXmlElement *element, GError **error)
{
  CellReader *reader = (CellReader *)xml;

  if (!reader->in_data) {
    reader->in_data = g_str_equal(element->name, "sheetData");
    if (g_str_equal(element->name, "mergeCell"))
      note_merged(reader->sheet, hf_xml_attribute(element, "ref"));
    return TRUE;
  }
  if (g_str_equal(element->name, "c"))
    return start_cell(reader, element, error);
  if (g_str_equal(element->name, "row"))
    return start_row(reader, element, error);
  reader->has_formula |= g_str_equal(element->name, "f");
  track_text(reader, element->name, TRUE);
  return TRUE;
}

static gboolean add_cell(CellReader *reader, const char *text, gboolean is_number, GError **error)
{
  HfSheetContext *context = reader->context;

  if (!*text || reader->column <= reader->n_filled)
    return TRUE;
  context->n_cells += reader->column - reader->n_filled;
  if (context->n_cells > HF_IMPORT_MAX_CELLS)
    return hf_fail_at(error, reader->name, reader->row,
                      _("the table is past the limit of %u columns or %u cells"),
                      HF_IMPORT_MAX_COLUMNS, HF_IMPORT_MAX_CELLS);
  reader->sheet->n_hidden_rows += reader->row_is_hidden && !reader->n_filled;
  reader->n_filled = reader->column;
  hf_csv_append(reader->sheet->csv, reader->row, reader->column - 1, text, is_number);
  return TRUE;
}

static gboolean add_number(CellReader *reader, const char *text, GError **error)
{
  const HfSheetContext *context = reader->context;
  HfCellFormat format = reader->style < context->formats->len
                            ? g_array_index(context->formats, HfCellFormat, reader->style)
                            : (HfCellFormat){.kind = HF_CELL_NUMBER};
  char *end = NULL;
  double value = g_ascii_strtod(text, &end);

  if (reader->type == CELL_DATE) {
    if (format.kind != HF_CELL_DURATION || !hf_cell_date_value(text, context->from_1904, &value))
      return add_cell(reader, text, FALSE, error);
  } else if (*end || !isfinite(value)) {
    return add_cell(reader, text, FALSE, error);
  }
  return add_cell(reader, hf_cell_format_text(&format, value, context->from_1904).text, TRUE,
                  error);
}

static gboolean add_shared(CellReader *reader, const char *text, GError **error)
{
  const GPtrArray *strings = reader->context->strings;
  guint64 index = 0;

  if (!g_ascii_string_to_unsigned(text, 10, 0, G_MAXUINT, &index, NULL) || index >= strings->len)
    return fail_damaged(reader, text, error);
  /* A long string in many cells is as large as if each held it. */
  return hf_zip_count(&reader->context->zip, strlen(strings->pdata[index]), error) &&
         add_cell(reader, strings->pdata[index], FALSE, error);
}

static gboolean end_cell(CellReader *reader, GError **error)
{
  g_autofree char *text = string_text(reader->value);

  g_string_truncate(reader->value, 0);
  if (reader->has_formula && !*text && !(reader->type == CELL_TEXT && reader->has_value)) {
    tally(reader, &reader->sheet->uncalculated);
    return add_cell(reader, "=", FALSE, error);
  }
  if (reader->has_formula && g_str_equal(text, "0"))
    tally(reader, &reader->zero_formulas);
  else
    reader->has_other_formulas |= reader->has_formula;
  if (!*text)
    return TRUE;

  switch (reader->type) {
  case CELL_NUMBER:
  case CELL_DATE:
    return add_number(reader, text, error);
  case CELL_SHARED:
    return add_shared(reader, text, error);
  case CELL_BOOLEAN:
    return add_cell(reader, hf_xml_is_true(text) ? "TRUE" : "FALSE", FALSE, error);
  case CELL_ERROR:
    tally(reader, &reader->sheet->errors);
    break;
  case CELL_TEXT:
    break;
  }
  return add_cell(reader, text, FALSE, error);
}

static gboolean on_sheet_end(HfXmlReader *xml, const char *element, GError **error)
{
  CellReader *reader = (CellReader *)xml;

  if (!reader->in_data)
    return TRUE;
  reader->in_data = !g_str_equal(element, "sheetData");
  track_text(reader, element, FALSE);
  return !g_str_equal(element, "c") || end_cell(reader, error);
}

gboolean hf_worksheet_read(HfWorksheet *sheet, HfSheetContext *context, const char *text,
                           const char *name, GError **error)
{
  g_autoptr(GString) value = g_string_new(NULL);
  CellReader reader = {.xml = {on_sheet_start, on_sheet_end, on_text, context->zip.cancellable},
                       .context = context,
                       .name = name,
                       .value = value,
                       .sheet = sheet};

  *sheet = (HfWorksheet){.csv = hf_csv_new_sheet(name)};
  if (!hf_xml_read(&reader.xml, text, name, error))
    return FALSE;
  /* XlsxWriter calculates nothing, and stores a 0 for each formula. */
  if (context->never_calculated && !reader.has_other_formulas && !sheet->uncalculated.count)
    sheet->uncalculated = reader.zero_formulas;
  return TRUE;
}

void hf_worksheet_clear(HfWorksheet *sheet)
{
  g_clear_pointer(&sheet->csv, hf_csv_unref);
}
