#include "io/import/life/failure-codes.h"

#include <glib/gi18n.h>

#include "io/import/attribute.h"
#include "io/import/notes.h"
#include "io/text.h"

static const char survivor_names[] = "ok alive survived censored iscensored rightcensored "
                                     "suspended suspension";

/* 1 or 0 for a word that spreadsheets and logs use for true or false, else -1. */
static int truth_value(const char *cell)
{
  g_autofree char *word = g_ascii_isdigit(*cell) ? NULL : hf_name_fold(cell);

  if (hf_name_rank(cell, "✓ ✔"))
    return 1;
  if (word && hf_name_rank(word, "true t yes y x wahr ja vrai oui verdadero vero"))
    return 1;
  if (word && hf_name_rank(word, "false f no n falsch nein faux non falso"))
    return 0;
  return -1;
}

int hf_failure_flag(const char *cell)
{
  g_autofree char *word = g_ascii_isdigit(*cell) ? NULL : hf_name_fold(cell);

  if (word && hf_name_rank(word, "failed failure dead"))
    return 1;
  if (word && hf_name_rank(word, survivor_names))
    return 0;
  return truth_value(cell);
}

int hf_survivor_flag(const char *cell)
{
  int truth = truth_value(cell), failed = hf_failure_flag(cell);
  return truth >= 0 || failed < 0 ? truth : 1 - failed;
}

gboolean hf_column_has_only_marks(const HfCsv *csv, guint column)
{
  guint marks = 0;

  for (guint row = 1; row < hf_csv_n_rows(csv); row++) {
    if (*hf_csv_cell(csv, row, column) && hf_failure_flag(hf_csv_cell(csv, row, column)) != 1)
      return FALSE;
    marks += *hf_csv_cell(csv, row, column) != '\0';
  }
  return marks > 0 && marks + 1 < hf_csv_n_rows(csv);
}

HfCoding hf_coding_find(const HfCsv *csv, guint column)
{
  HfHeading heading = hf_heading_parse(hf_csv_cell(csv, 0, column));
  guint n = 0, n_f = 0, n_s = 0, n_ones = 0, n_twos = 0;

  for (guint row = 1; row < hf_csv_n_rows(csv); row++) {
    const char *cell = hf_csv_cell(csv, row, column);
    if ((hf_cell_is_missing(cell) && truth_value(cell) < 0) || hf_csv_repeats_header(csv, row) ||
        hf_cell_is_total(hf_csv_cell(csv, row, 0)))
      continue;
    n++;
    n_f += hf_name_rank(cell, "F f") > 0;
    n_s += hf_name_rank(cell, "S s") > 0;
    n_ones += hf_name_rank(cell, "1 1.0") > 0;
    n_twos += hf_name_rank(cell, "2 2.0") > 0;
  }
  if (n_f && n_s && n_f + n_s == n)
    return HF_CODING_F_AND_S;
  if (hf_name_rank(heading.name, survivor_names))
    return HF_CODING_INVERTED;
  if (n_f && n_f == n)
    return HF_CODING_ONLY_F;
  return g_str_equal(heading.name, "status") && n_twos && n_ones + n_twos == n
             ? HF_CODING_ONE_AND_TWO
             : HF_CODING_AS_THEY_ARE;
}

void hf_coding_note(HfCoding coding, const HfCsv *csv, guint column, GArray *notes)
{
  HfExcerpt name = hf_excerpt(hf_csv_cell(csv, 0, column));

  if (coding == HF_CODING_INVERTED)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 _("The column “%s” marks what has not failed, so each other row counts as a "
                   "failure."),
                 name.text);
  else if (coding == HF_CODING_F_AND_S)
    hf_notes_add(notes, HF_NOTE_ASSUMED, _("F counts as a failure, and S as none."));
  else if (coding == HF_CODING_ONLY_F)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 _("The column “%s” has only F, which was taken as FALSE. If it means a failure, "
                   "replace it with TRUE."),
                 name.text);
  else if (coding == HF_CODING_ONE_AND_TWO)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 _("The column “%s” has only 1 and 2, which were taken as counts. If they mean "
                   "censored and failed, replace them with 0 and 1."),
                 name.text);
}
