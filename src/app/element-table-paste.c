/* Pasting a block of cells into an element table. A header in the block picks the columns, and ids
 * in its first column pick the rows. Without them it lands at the cursor. */
#include "app/element-table-private.h"

#include <glib/gi18n.h>

#include "io/import/tables/csv.h"
#include "model/quantity.h"

#define NOWHERE G_MAXUINT

/* Letters and digits before any bracket, so that "Failure rate (1/h)" equals "failure-rate". */
static char *fold(const char *text)
{
  GString *folded = g_string_new(NULL);
  for (const char *c = text; *c && *c != '(' && *c != '['; c = g_utf8_next_char(c))
    if (g_unichar_isalnum(g_utf8_get_char(c)))
      g_string_append_unichar(folded, g_unichar_tolower(g_utf8_get_char(c)));
  return g_string_free(folded, FALSE);
}

static guint column_headed(HfElementTable *self, const char *heading)
{
  g_autofree char *wanted = fold(heading);
  for (guint i = 0; *wanted && i < self->columns->len; i++) {
    const char *label = g_array_index(self->columns, HfColumn, i).label;
    g_autofree char *english = fold(label), *translated = fold(_(label));
    if (g_str_equal(wanted, english) || g_str_equal(wanted, translated))
      return i;
  }
  return NOWHERE;
}

static HfKey row_named(HfElementTable *self, const HfNames *names, const char *id)
{
  const HfKey key = hf_names_lookup(names, id);
  for (guint i = 0; i < self->tags->len; i++)
    if (hf_key_tag(key) == g_array_index(self->tags, HfTag, i))
      return key;
  return HF_NO_KEY;
}

/* Fills in the table's column for each of the block's. Returns whether the block has a header. */
static gboolean read_header(HfElementTable *self, const HfCsv *block, guint *columns, guint width)
{
  gboolean found = FALSE;
  for (guint i = 0; i < width; i++) {
    columns[i] = column_headed(self, hf_csv_cell(block, 0, i));
    found = found || columns[i] != NOWHERE;
  }
  return found && hf_csv_n_rows(block) > 1;
}

static gboolean is_number(const char *text)
{
  double number = 0;
  const HfDecimalMark mark = hf_locale_decimal_mark();
  return hf_quantity_parse(text, HF_DIMENSION_NONE, HF_SECONDS, mark, &number, NULL) ||
         hf_quantity_parse(text, HF_DIMENSION_TIME, HF_SECONDS, mark, &number, NULL) ||
         hf_quantity_parse(text, HF_DIMENSION_RATE, HF_SECONDS, mark, &number, NULL);
}

/* Where a block without a header begins: at the cursor, unless it cannot be meant for there. */
static guint first_target(HfElementTable *self, guint column, gboolean numbers_first)
{
  while (column + 1 < self->columns->len) {
    const HfColumn *candidate = &g_array_index(self->columns, HfColumn, column);
    if (candidate->set && (candidate->is_number || !numbers_first))
      break;
    column++;
  }
  return column;
}

typedef struct {
  const HfCsv *block;
  guint row;
  const guint *columns; /* the table's, for each of the block's */
  guint first, width;
} PastedRow;

/* Sets the cells of shape and age, or else the others. Returns whether there was one. */
static gboolean paste_cells(HfElementTable *self, HfModel *draft, HfKey key, const PastedRow *cells,
                            gboolean ageing)
{
  gboolean any = FALSE;
  for (guint n = cells->first; n < cells->width; n++) {
    const char *cell = hf_csv_cell(cells->block, cells->row, n);
    if (!*cell || cells->columns[n] >= self->columns->len)
      continue;
    const HfProperty *property = g_array_index(self->columns, HfColumn, cells->columns[n]).property;
    if (ageing != (property && property->flags & HF_PROPERTY_AGEING))
      continue;
    hf_element_table_set(self, draft, key, cells->columns[n], cell);
    any = TRUE;
  }
  return any;
}

void hf_element_table_paste_text(GObject *owner, guint row, guint column, const char *text)
{
  HfElementTable *self = HF_ELEMENT_TABLE(owner);
  g_autoptr(GError) error = NULL;
  g_autoptr(HfCsv) block = hf_csv_parse_pasted(text, &error);
  if (!block || hf_csv_n_rows(block) == 0) {
    hf_document_tell(self->document, "%s",
                     error ? error->message : _("There are no cells to paste."));
    return;
  }
  guint width = 1;
  for (guint i = 0; i < hf_csv_n_rows(block); i++)
    width = MAX(width, hf_csv_n_cells(block, i));
  g_autofree guint *columns = g_new(guint, width);
  const guint first_row = read_header(self, block, columns, width) ? 1 : 0;
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  g_autoptr(HfNames) names = hf_names_new(draft);
  gboolean by_name = FALSE;
  for (guint i = first_row; width > 1 && !self->grows && i < hf_csv_n_rows(block); i++)
    by_name = by_name || row_named(self, names, hf_csv_cell(block, i, 0)) != HF_NO_KEY;
  if (first_row == 0) {
    const guint start = first_target(self, MAX(column, self->first_column) - self->first_column,
                                     is_number(hf_csv_cell(block, 0, by_name)));
    for (guint i = by_name; i < width; i++)
      columns[i] = start + i - by_name;
  }

  guint left_out = 0;
  for (guint i = first_row; i < hf_csv_n_rows(block); i++, row++) {
    const HfKey key = by_name                 ? row_named(self, names, hf_csv_cell(block, i, 0))
                      : row < self->rows->len ? g_array_index(self->rows, HfKey, row)
                      : self->grows           ? hf_element_table_add_row(self, draft, names)
                                              : HF_NO_KEY;
    for (guint n = by_name; n < width; n++)
      left_out +=
          *hf_csv_cell(block, i, n) && (key == HF_NO_KEY || columns[n] >= self->columns->len);
    if (key == HF_NO_KEY)
      continue;
    const PastedRow cells = {block, i, columns, by_name, width};
    /* A shape needs a rate in place of a reliability, and an MTBF holds for the new shape. */
    paste_cells(self, draft, key, &cells, FALSE);
    if (paste_cells(self, draft, key, &cells, TRUE))
      paste_cells(self, draft, key, &cells, FALSE);
  }
  if (left_out > 0)
    hf_document_tell(self->document,
                     ngettext("%u pasted cell has no place in the table.",
                              "%u pasted cells have no place in the table.", left_out),
                     left_out);
  hf_element_table_commit(self, draft, _("Paste"));
}
