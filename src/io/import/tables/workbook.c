/* Finds the parts of a workbook by their relationships (ECMA-376, part 2), and chooses a sheet. */
#include "io/import/tables/workbook.h"

#include "io/import/limits.h"
#include "io/import/notes.h"
#include "io/import/tables/cell-format.h"
#include "io/import/tables/csv-private.h"
#include "io/import/tables/sheet.h"
#include "io/xml.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

struct HfWorkbook {
  HfSheetContext context;
  char *name;
  GPtrArray *sheet_names, *sheet_paths;
  gboolean hidden[HF_IMPORT_MAX_SHEETS];
};

typedef struct {
  HfXmlReader xml;
  HfWorkbook *workbook;
  char *folder; /* of the part whose relationships are read */
  char *main_path, *strings_path, *styles_path;
  GHashTable *sheet_paths; /* by the id of the relationship */
  GHashTable *formats;     /* HfCellFormat by its id */
  gboolean in_formats, in_cell_styles;
} PartReader;

static void clear_part_reader(PartReader *reader)
{
  g_free(reader->folder);
  g_free(reader->main_path);
  g_free(reader->strings_path);
  g_free(reader->styles_path);
  g_hash_table_unref(reader->sheet_paths);
  g_hash_table_unref(reader->formats);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PartReader, clear_part_reader)

static gboolean on_relationship(HfXmlReader *xml, const HfXmlElement *element, GError **error)
{
  PartReader *reader = (PartReader *)xml;
  const char *id = hf_xml_attribute(element, "Id"), *type = hf_xml_attribute(element, "Type");
  const char *target = hf_xml_attribute(element, "Target");

  if (!id || !type || !target || strlen(target) > HF_IMPORT_MAX_NAME)
    return TRUE;

  g_autofree char *absolute = g_canonicalize_filename(target, reader->folder);
  const char *path = absolute + strspn(absolute, "/");
  char **place = g_str_has_suffix(type, "/officeDocument")  ? &reader->main_path
                 : g_str_has_suffix(type, "/sharedStrings") ? &reader->strings_path
                 : g_str_has_suffix(type, "/styles")        ? &reader->styles_path
                                                            : NULL;
  if (place && !*place)
    *place = g_strdup(path);
  else if (g_str_has_suffix(type, "/worksheet") &&
           g_hash_table_size(reader->sheet_paths) < HF_IMPORT_MAX_PARTS)
    g_hash_table_insert(reader->sheet_paths, g_strdup(id), g_strdup(path));
  return TRUE;
}

static gboolean add_sheet(PartReader *reader, const HfXmlElement *element, GError **error)
{
  HfWorkbook *workbook = reader->workbook;
  const char *id = hf_xml_attribute(element, "id"), *name = hf_xml_attribute(element, "name");
  const char *state = hf_xml_attribute(element, "state");
  const char *path = id ? g_hash_table_lookup(reader->sheet_paths, id) : NULL;

  /* Such as a sheet that is a chart. */
  if (!path || !name)
    return TRUE;
  if (workbook->sheet_paths->len == HF_IMPORT_MAX_SHEETS)
    return hf_fail_at(error, workbook->name, 0,
                      _("the workbook has more than the limit of %u sheets"), HF_IMPORT_MAX_SHEETS);
  workbook->hidden[workbook->sheet_paths->len] = state && !g_str_equal(state, "visible");
  g_ptr_array_add(workbook->sheet_names, g_strdup(hf_excerpt(name).text));
  g_ptr_array_add(workbook->sheet_paths, g_strdup(path));
  return TRUE;
}

static gboolean on_workbook(HfXmlReader *xml, const HfXmlElement *element, GError **error)
{
  PartReader *reader = (PartReader *)xml;
  HfSheetContext *context = &reader->workbook->context;

  if (g_str_equal(element->name, "workbookPr"))
    context->from_1904 |= hf_xml_is_true(hf_xml_attribute(element, "date1904"));
  else if (g_str_equal(element->name, "calcPr"))
    context->never_calculated = hf_xml_is_true(hf_xml_attribute(element, "fullCalcOnLoad"));
  return !g_str_equal(element->name, "sheet") || add_sheet(reader, element, error);
}

static gboolean on_style(HfXmlReader *xml, const HfXmlElement *element, GError **error)
{
  PartReader *reader = (PartReader *)xml;
  const char *number = hf_xml_attribute(element, "numFmtId");
  const char *code = hf_xml_attribute(element, "formatCode");
  guint id = number ? g_ascii_strtoull(number, NULL, 10) : 0;

  reader->in_formats |= g_str_equal(element->name, "numFmts");
  reader->in_cell_styles |= g_str_equal(element->name, "cellXfs");
  if (reader->in_formats && code) {
    HfCellFormat format = hf_cell_format_parse(code);
    g_hash_table_insert(reader->formats, GUINT_TO_POINTER(id), g_memdup2(&format, sizeof format));
  } else if (reader->in_cell_styles && g_str_equal(element->name, "xf")) {
    const HfCellFormat *own = g_hash_table_lookup(reader->formats, GUINT_TO_POINTER(id));
    HfCellFormat format = own ? *own : hf_cell_format_built_in(id);
    g_array_append_val(reader->workbook->context.formats, format);
    return hf_zip_count(&reader->workbook->context.zip, sizeof format, error);
  }
  return TRUE;
}

static gboolean on_end(HfXmlReader *xml, const char *element, GError **error)
{
  PartReader *reader = (PartReader *)xml;

  reader->in_formats &= !g_str_equal(element, "numFmts");
  reader->in_cell_styles &= !g_str_equal(element, "cellXfs");
  return TRUE;
}

static gboolean read_part(PartReader *reader, const char *path,
                          gboolean (*start)(HfXmlReader *, const HfXmlElement *, GError **),
                          GError **error)
{
  g_autofree char *text = hf_zip_read_text(&reader->workbook->context.zip, path, error);

  reader->xml.start = start;
  return text && hf_xml_read(&reader->xml, text, reader->workbook->name, error);
}

static gboolean read_strings(HfWorkbook *workbook, const char *path, GError **error)
{
  g_autofree char *text = hf_zip_read_text(&workbook->context.zip, path, error);

  return text && hf_shared_strings_read(&workbook->context, text, workbook->name, error);
}

/* Some programs name parts that they do not write, since they would be empty. */
static gboolean has_part(GHashTable *parts, const char *path)
{
  g_autofree char *lower = path ? g_ascii_strdown(path, -1) : NULL;

  return lower && g_hash_table_contains(parts, lower);
}

static gboolean check_is_workbook(const char *name, GHashTable *parts, GError **error)
{
  static const struct {
    const char *part, *refusal;
  } others[] = {
      {"content.xml", N_("this is an OpenDocument file, such as .ods; save it as .xlsx or CSV")},
      {"xl/workbook.bin", N_("this is a binary workbook (.xlsb); save it as .xlsx or CSV")},
      {"index/document.iwa", N_("this is a file of Apple’s Numbers, Pages or Keynote; export it as "
                                ".xlsx or CSV")},
      {"word/document.xml", N_("this is a Word document, not a workbook")},
      {"ppt/presentation.xml", N_("this is a PowerPoint presentation, not a workbook")},
  };

  for (guint i = 0; i < G_N_ELEMENTS(others); i++)
    if (has_part(parts, others[i].part))
      return hf_fail_at(error, name, 0, "%s", _(others[i].refusal));
  return has_part(parts, "_rels/.rels") ||
         hf_fail_at(error, name, 0, _("this is a zip archive, not a workbook; unpack it first"));
}

static gboolean read_parts(HfWorkbook *workbook, GHashTable *parts, GError **error)
{
  g_auto(PartReader) reader = {
      .xml = {.end = on_end, .cancellable = workbook->context.zip.cancellable},
      .workbook = workbook,
      .folder = g_strdup("/"),
      .sheet_paths = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
      .formats = g_hash_table_new_full(NULL, NULL, NULL, g_free)};

  if (!read_part(&reader, "_rels/.rels", on_relationship, error))
    return FALSE;
  if (reader.main_path) {
    const char *slash = strrchr(reader.main_path, '/'),
               *base = slash ? slash + 1 : reader.main_path;
    g_free(reader.folder);
    reader.folder = g_strdup_printf("/%.*s", (int)(base - reader.main_path), reader.main_path);
    g_autofree char *path = g_strdup_printf("%s_rels/%s.rels", reader.folder + 1, base);
    if (!read_part(&reader, path, on_relationship, error) ||
        !read_part(&reader, reader.main_path, on_workbook, error))
      return FALSE;
  }
  if (!workbook->sheet_paths->len)
    return hf_fail_at(error, workbook->name, 0, _("this file has no sheet with cells"));
  return (!has_part(parts, reader.styles_path) ||
          read_part(&reader, reader.styles_path, on_style, error)) &&
         (!has_part(parts, reader.strings_path) ||
          read_strings(workbook, reader.strings_path, error));
}

HfWorkbook *hf_workbook_open(GBytes *bytes, const char *name, GCancellable *cancellable,
                             GError **error)
{
  g_autoptr(HfWorkbook) workbook = g_new0(HfWorkbook, 1);

  workbook->name = g_strdup(name);
  workbook->sheet_names = g_ptr_array_new_with_free_func(g_free);
  workbook->sheet_paths = g_ptr_array_new_with_free_func(g_free);
  workbook->context.zip = (HfZip){.bytes = g_bytes_ref(bytes), .name = workbook->name};
  g_set_object(&workbook->context.zip.cancellable, cancellable);
  workbook->context.strings = g_ptr_array_new_with_free_func(g_free);
  workbook->context.formats = g_array_new(FALSE, FALSE, sizeof(HfCellFormat));

  g_autoptr(GHashTable) parts = hf_zip_list(&workbook->context.zip, error);
  if (!parts || !check_is_workbook(name, parts, error) || !read_parts(workbook, parts, error))
    return NULL;
  g_ptr_array_add(workbook->sheet_names, NULL);
  return g_steal_pointer(&workbook);
}

void hf_workbook_free(HfWorkbook *workbook)
{
  g_bytes_unref(workbook->context.zip.bytes);
  g_clear_object(&workbook->context.zip.cancellable);
  g_ptr_array_unref(workbook->context.strings);
  g_array_unref(workbook->context.formats);
  g_ptr_array_unref(workbook->sheet_names);
  g_ptr_array_unref(workbook->sheet_paths);
  g_free(workbook->name);
  g_free(workbook);
}

const char *const *hf_workbook_sheets(const HfWorkbook *workbook)
{
  return (const char *const *)workbook->sheet_names->pdata;
}

static char *list_sheets(const HfWorkbook *workbook, const char *but)
{
  GString *list = g_string_new(NULL);

  for (guint i = 0; i < workbook->sheet_paths->len; i++) {
    const char *name = workbook->sheet_names->pdata[i];
    if (g_strcmp0(name, but) == 0)
      continue;
    g_string_append(list, list->len ? ", " : "");
    if (list->len > 400)
      return g_string_free(g_string_append(list, "…"), FALSE);
    g_string_append_printf(list, workbook->hidden[i] ? _("%s (hidden)") : "%s", name);
  }
  return g_string_free(list, FALSE);
}

static gboolean find_sheet(const HfWorkbook *workbook, const char *name, guint *index,
                           GError **error)
{
  g_autofree char *valid = g_utf8_make_valid(name, -1);
  g_autofree char *wanted = g_utf8_casefold(valid, -1);
  guint64 number = 0;

  for (*index = 0; *index < workbook->sheet_paths->len; ++*index) {
    g_autofree char *folded = g_utf8_casefold(workbook->sheet_names->pdata[*index], -1);
    if (g_str_equal(folded, wanted))
      return TRUE;
  }
  if (g_ascii_string_to_unsigned(name, 10, 1, workbook->sheet_paths->len, &number, NULL)) {
    *index = number - 1;
    return TRUE;
  }

  g_autofree char *sheets = list_sheets(workbook, NULL);
  return hf_fail_at(error, workbook->name, 0, _("no sheet is called “%s”; the workbook has: %s"),
                    hf_excerpt(name).text, sheets);
}

typedef enum { SHEET_EMPTY, SHEET_HAS_CELLS, SHEET_HAS_HEADER, SHEET_PREFERRED } SheetRating;

/* Replaces `best` by the sheet, if that is better. */
static gboolean try_sheet(HfWorkbook *workbook, guint index, const HfSheetChoice *choice,
                          HfWorksheet *best, SheetRating *best_rating, GError **error)
{
  /* Translators: a workbook and one of its sheets, before a row’s number and a message. */
  g_autofree char *name =
      g_strdup_printf(_("%s, sheet “%s”"), workbook->name, hf_workbook_sheets(workbook)[index]);
  g_autofree char *text =
      hf_zip_read_text(&workbook->context.zip, workbook->sheet_paths->pdata[index], error);
  g_auto(HfWorksheet) sheet = {0};

  if (!text || !hf_worksheet_read(&sheet, &workbook->context, text, name, error))
    return FALSE;
  if (!hf_csv_n_rows(sheet.csv))
    return TRUE;

  SheetRating rating = SHEET_HAS_CELLS;
  hf_csv_set_sheet(sheet.csv, hf_workbook_sheets(workbook), index);
  if (hf_csv_find_header(sheet.csv, choice->is_header, choice->data))
    rating = !choice->is_preferred || choice->is_preferred(sheet.csv, 0, choice->data)
                 ? SHEET_PREFERRED
                 : SHEET_HAS_HEADER;
  if (rating > *best_rating) {
    hf_worksheet_clear(best);
    *best = sheet;
    *best_rating = rating;
    sheet.csv = NULL;
  }
  return TRUE;
}

static void note_sheet(const HfWorksheet *sheet, GArray *notes)
{
  if (sheet->errors.count)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 ngettext("%u cell holds an error in place of a value: %s.",
                          "%u cells hold errors in place of values; the first is %s.",
                          sheet->errors.count),
                 sheet->errors.count, sheet->errors.name);
  if (sheet->n_hidden_rows)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 ngettext("%u row is hidden or filtered out in the sheet, and was read too.",
                          "%u rows are hidden or filtered out in the sheet, and were read too.",
                          sheet->n_hidden_rows),
                 sheet->n_hidden_rows);
  if (sheet->merged_row > hf_csv_line(sheet->csv, 0))
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 _("The value of merged cells, such as %s, counts only in their first row."),
                 sheet->merged);
}

HfCsv *hf_workbook_read(HfWorkbook *workbook, const HfSheetChoice *choice, guint *index,
                        GArray *notes, GError **error)
{
  g_auto(HfWorksheet) sheet = {0};
  SheetRating rating = SHEET_EMPTY;
  guint named = 0, unused;

  index = index ? index : &unused;
  *index = G_MAXUINT;
  if (choice->name && !find_sheet(workbook, choice->name, &named, error))
    return NULL;
  for (guint i = 0; i < workbook->sheet_paths->len && rating != SHEET_PREFERRED; i++)
    if ((choice->name ? i == named : !workbook->hidden[i]) &&
        !try_sheet(workbook, i, choice, &sheet, &rating, error))
      return NULL;

  *index = sheet.csv ? sheet.csv->sheet : choice->name ? named : G_MAXUINT;

  g_autofree char *others = list_sheets(workbook, sheet.csv ? hf_csv_sheet(sheet.csv) : NULL);
  if (!sheet.csv) {
    hf_fail_at(error, workbook->name, 0,
               choice->name ? _("that sheet is empty; the workbook has: %s")
                            : _("all visible sheets are empty; the workbook has: %s"),
               others);
    return NULL;
  }
  if (sheet.uncalculated.count) {
    hf_fail_at(error, hf_csv_name(sheet.csv), sheet.uncalculated.row,
               _("the formula in the cell %s has never been calculated; open the workbook in a "
                 "spreadsheet program, recalculate it and save it"),
               sheet.uncalculated.name);
    return NULL;
  }
  if (*others && !choice->name)
    hf_notes_add(notes, HF_NOTE_ASSUMED,
                 _("The sheet “%s” was read. Others can be chosen (--sheet): %s."),
                 hf_csv_sheet(sheet.csv), others);
  note_sheet(&sheet, notes);
  return g_steal_pointer(&sheet.csv);
}
