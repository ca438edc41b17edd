#include "io/import/life/failure-codes.h"

#include "io/import/life/status-words.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MOST_LISTED 8

/* What is known of a value beside its HfStatusValue, at the same index. */
typedef struct {
  HfStatusWord word;
  double number;
  guint first_row;
} ValueFacts;

typedef struct {
  const HfRecordRows *rows;
  guint column;
  HfExcerpt name;
  HfHeading heading;
  HfStatusHeading type;
  GArray *values, *facts;
  GHashTable *indices; /* by key, plus 1 */
  gboolean has[HF_N_WORDS];
  double least, most; /* of the numbers */
} StatusColumn;

static void clear_value(gpointer value)
{
  g_free(((HfStatusValue *)value)->text);
}

GArray *hf_status_values_new(void)
{
  GArray *values = g_array_new(FALSE, FALSE, sizeof(HfStatusValue));

  g_array_set_clear_func(values, clear_value);
  return values;
}

HfExcerpt hf_status_value_name(const HfStatusValue *value)
{
  return hf_excerpt(*value->text ? value->text : _("(empty)"));
}

static HfStatusValue *value_at(const StatusColumn *status, guint index)
{
  return &g_array_index(status->values, HfStatusValue, index);
}

static const ValueFacts *facts_at(const StatusColumn *status, guint index)
{
  return &g_array_index(status->facts, ValueFacts, index);
}

static ValueFacts examine(const HfRecordRows *rows, guint row)
{
  guint column = rows->reading->columns[HF_RECORD_FAILURES];
  const char *cell = hf_csv_cell(rows->csv, row, column);
  ValueFacts facts = {HF_WORD_NUMBER, NAN, row};

  if (g_ascii_isalpha(*cell) || !*cell || strchr(cell, '%') ||
      !hf_csv_number(rows->csv, row, column, rows->decimals, &facts.number, NULL))
    facts.word = hf_status_word(cell);
  return facts;
}

double hf_status_summand(const HfRecordRows *rows, guint row)
{
  if (rows->reading->all_failed)
    return 0;

  ValueFacts facts = examine(rows, row);
  if (facts.word == HF_WORD_NUMBER)
    return facts.number;
  if (facts.word == HF_WORD_MISSING)
    return NAN;
  return facts.word == HF_WORD_TRUE || facts.word == HF_WORD_FAILED;
}

static guint index_of(StatusColumn *status, guint row)
{
  const char *cell = hf_csv_cell(status->rows->csv, row, status->column);
  g_autofree char *key = hf_status_key(cell);
  guint number = GPOINTER_TO_UINT(g_hash_table_lookup(status->indices, key));

  if (number)
    return number - 1;

  HfStatusValue value = {hf_status_text(cell), 0, NAN};
  ValueFacts facts = examine(status->rows, row);
  g_array_append_val(status->values, value);
  g_array_append_val(status->facts, facts);
  g_hash_table_insert(status->indices, g_steal_pointer(&key), GUINT_TO_POINTER(status->facts->len));
  status->has[facts.word] = TRUE;
  if (facts.word == HF_WORD_NUMBER) {
    status->least = fmin(status->least, facts.number);
    status->most = fmax(status->most, facts.number);
  }
  return status->facts->len - 1;
}

/* The values that mean `failures`, or with NAN all, for a message. */
static char *list_values(const StatusColumn *status, double failures)
{
  GString *list = g_string_new(NULL);

  for (guint i = 0, n = 0; i < status->values->len && n <= MOST_LISTED; i++) {
    const HfStatusValue *value = value_at(status, i);
    if (!isnan(failures) && value->failures != failures)
      continue;
    g_string_append(list, n ? ", " : "");
    g_string_append(list, n++ == MOST_LISTED ? "…" : hf_status_value_name(value).text);
  }
  if (!list->len)
    g_string_append(list, "–");
  return g_string_free(list, FALSE);
}

static const char *advice(const StatusColumn *status)
{
  return status->rows->reading->name_options
             ? _("Name the values that mean a failure with --failed-when.")
             : _("Tick the values that mean a failure.");
}

/* Says how the values were read, after `reason` unless that is NULL. */
static void tell(const StatusColumn *status, HfNoteType type, const char *reason)
{
  g_autofree char *failed = list_values(status, 1), *survived = list_values(status, 0);
  g_autofree char *reading =
      g_strdup_printf(_("In the column “%s”, these were read as failed: %s; as not failed: %s."),
                      status->name.text, failed, survived);

  hf_notes_add(status->rows->notes, type, "%s %s%s%s", reading, reason ? reason : "",
               reason ? " " : "",
               status->rows->reading->name_options ? _("To change that, use --failed-when.")
                                                   : _("To change that, tick other values."));
}

static gboolean refuse(const StatusColumn *status, guint index, const char *reason, GError **error)
{
  if (!error)
    return FALSE;

  const HfCsv *csv = status->rows->csv;
  g_autofree char *all = list_values(status, NAN);

  /* Translators: a value, its column, why it is refused, all the values, and advice. */
  return hf_fail_at(error, hf_csv_name(csv), hf_csv_line(csv, facts_at(status, index)->first_row),
                    _("“%s” in the column “%s” %s; the values are: %s. %s"),
                    hf_excerpt(value_at(status, index)->text).text, status->name.text, reason, all,
                    advice(status));
}

/* Where only failures, or only survivors, are marked, an empty cell is the opposite. */
static gboolean fill_empty(const StatusColumn *status, double marked)
{
  gboolean any = FALSE;

  for (guint i = 0; i < status->values->len; i++) {
    const ValueFacts *facts = facts_at(status, i);
    if (facts->word == HF_WORD_EMPTY)
      continue;
    if (value_at(status, i)->failures != marked)
      return FALSE;
    any = TRUE;
  }
  for (guint i = 0; any && i < status->values->len; i++)
    if (facts_at(status, i)->word == HF_WORD_EMPTY)
      value_at(status, i)->failures = 1 - marked;
  return any && status->has[HF_WORD_EMPTY];
}

/* An empty cell is one more value here, since the user has said which are the failures. */
static void read_as_told(const StatusColumn *status)
{
  for (guint i = 0; i < status->values->len; i++)
    value_at(status, i)->failures = facts_at(status, i)->word == HF_WORD_MISSING ? NAN : 0;
  for (const char *const *told = status->rows->reading->failed_when; *told; told++) {
    g_autofree char *key = hf_status_key(*told);
    guint number = GPOINTER_TO_UINT(g_hash_table_lookup(status->indices, key));

    if (number) {
      value_at(status, number - 1)->failures = 1;
    } else {
      g_autofree char *valid = g_utf8_make_valid(*told, -1), *all = list_values(status, NAN);
      hf_notes_add(status->rows->notes, HF_NOTE_CHANGED,
                   _("No row has “%s” in the column “%s”; the values are: %s."),
                   hf_excerpt(valid).text, status->name.text, all);
    }
  }
  for (guint i = 0; i < status->values->len; i++)
    if (!*value_at(status, i)->text && value_at(status, i)->failures == 0)
      hf_notes_add(status->rows->notes, HF_NOTE_ASSUMED,
                   _("An empty cell among the failures counts as FALSE."));
}

static gboolean has_one_and_two(const StatusColumn *status)
{
  return status->least >= 1 && status->most == 2;
}

/* R's survival package and Minitab both take 1 as censored and 2 as failed. In SurPyval's column
 * “c”, they are two kinds of censoring. */
static gboolean is_coded_one_and_two(const StatusColumn *status)
{
  return has_one_and_two(status) && !g_str_equal(status->heading.name, "c") &&
         (status->type == HF_STATUS_EVENTS || status->type == HF_STATUS_STATES ||
          status->type == HF_STATUS_CENSORING);
}

/* R's data sets have a column “cens” that is 1 for a failure. JMP and SurPyval have 1 for a
 * survivor. */
static gboolean true_is_survivor(const StatusColumn *status)
{
  return status->type == HF_STATUS_SURVIVORS ||
         (status->type == HF_STATUS_CENSORING &&
          !(g_str_equal(status->heading.name, "cens") && status->has[HF_WORD_NUMBER]));
}

static gboolean f_is_failure(const StatusColumn *status)
{
  return !status->has[HF_WORD_TRUE] &&
         (status->has[HF_WORD_SUSPENSION] || status->has[HF_WORD_SURVIVED] ||
          status->type == HF_STATUS_STATES || status->type == HF_STATUS_CENSORING);
}

static gboolean read_number(const StatusColumn *status, guint index, GError **error)
{
  double number = facts_at(status, index)->number, *failures = &value_at(status, index)->failures;
  gboolean counts = status->type == HF_STATUS_COUNTS || status->type == HF_STATUS_FLAGS;

  if (number != floor(number) || number >= 1e15)
    return refuse(status, index, _("is neither a count of failures nor a code"), error);
  if (is_coded_one_and_two(status))
    *failures = number - 1;
  else if (number == 0 || number == 1)
    *failures = true_is_survivor(status) ? 1 - number : number;
  else if (counts && number > 0)
    *failures = number;
  else if (status->type == HF_STATUS_CENSORING && (number == -1 || number == 2))
    return refuse(status, index,
                  _("may mark left or interval censoring, where the time of failure is not known"),
                  error);
  else if (status->type == HF_STATUS_SURVIVORS && number > 0)
    return refuse(status, index, _("counts what has not failed, which does not tell the failures"),
                  error);
  else
    return refuse(status, index, _("may or may not mean a failure"), error);
  return TRUE;
}

static double word_failures(const StatusColumn *status, HfStatusWord word)
{
  switch (word) {
  case HF_WORD_TRUE:
    return !true_is_survivor(status);
  case HF_WORD_FALSE:
    return true_is_survivor(status);
  case HF_WORD_F:
    return f_is_failure(status) || true_is_survivor(status);
  case HF_WORD_FAILED:
  case HF_WORD_PERHAPS_FAILED:
    return 1;
  case HF_WORD_SUSPENSION:
  case HF_WORD_SURVIVED:
  case HF_WORD_PERHAPS_SURVIVED:
    return 0;
  default:
    return NAN;
  }
}

/* Above 0 and 1, it may as well name the survivors. */
static gboolean has_unknown_heading(const StatusColumn *status)
{
  return status->type == HF_STATUS_FLAGS && status->most <= 1 &&
         !hf_heading_tells_failures(status->heading.name);
}

static void tell_reading(const StatusColumn *status, gboolean empty_filled)
{
  const gboolean *has = status->has;
  gboolean has_flags = has[HF_WORD_NUMBER] || has[HF_WORD_TRUE] || has[HF_WORD_FALSE];
  gboolean only_f = has[HF_WORD_F] && !has_flags && !has[HF_WORD_SUSPENSION] &&
                    !has[HF_WORD_SURVIVED] && !true_is_survivor(status);

  if (is_coded_one_and_two(status))
    tell(status, HF_NOTE_CHANGED, _("That is how R and Minitab read 1 and 2; others differ."));
  else if (status->type == HF_STATUS_CENSORING && has[HF_WORD_NUMBER])
    tell(status, HF_NOTE_CHANGED,
         _("Tools disagree: 1 is a survivor in JMP and SurPyval, but a failure in Minitab and R."));
  else if (has[HF_WORD_PERHAPS_FAILED] || has[HF_WORD_PERHAPS_SURVIVED])
    tell(status, HF_NOTE_CHANGED, _("Which of them are failures depends on what is asked."));
  else if (only_f)
    tell(status, HF_NOTE_CHANGED, _("F may stand for a failure or for FALSE."));
  else if (status->type == HF_STATUS_FLAGS && has_one_and_two(status) && status->least == 1)
    hf_notes_add(status->rows->notes, HF_NOTE_CHANGED, "%s %s",
                 _("The failures are all 1 or 2, and were taken as counts. They may be codes."),
                 advice(status));
  else if (has[HF_WORD_SUSPENSION] || (empty_filled && true_is_survivor(status)) ||
           (has_flags && (true_is_survivor(status) || status->type == HF_STATUS_STATES ||
                          has_unknown_heading(status))))
    tell(status, HF_NOTE_ASSUMED, NULL);
  else if (empty_filled)
    hf_notes_add(status->rows->notes, HF_NOTE_ASSUMED,
                 _("An empty cell among the failures counts as FALSE."));
}

static gboolean read_by_custom(const StatusColumn *status, GError **error)
{
  g_autoptr(GError) first = NULL;

  /* All values are looked at, so that the window can offer those that are known. */
  for (guint i = 0; i < status->values->len; i++) {
    HfStatusWord word = facts_at(status, i)->word;

    if (word == HF_WORD_NUMBER)
      read_number(status, i, first ? NULL : &first);
    else if (word == HF_WORD_UNKNOWN)
      refuse(status, i, _("may or may not mean a failure"), first ? NULL : &first);
    else
      value_at(status, i)->failures = word_failures(status, word);
  }
  if (first) {
    g_propagate_error(error, g_steal_pointer(&first));
    return FALSE;
  }
  tell_reading(status, status->type == HF_STATUS_COUNTS && status->has[HF_WORD_NUMBER]
                           ? FALSE
                           : fill_empty(status, !true_is_survivor(status)));
  return TRUE;
}

gboolean hf_status_read(const HfRecordRows *rows, GArray *values, double *failures, GError **error)
{
  guint column = rows->reading->columns[HF_RECORD_FAILURES];
  g_autoptr(GArray) facts = g_array_new(FALSE, FALSE, sizeof(ValueFacts));
  g_autoptr(GHashTable) indices = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autofree guint *of_row = g_new0(guint, rows->rows->len + 1);
  StatusColumn status = {.rows = rows,
                         .column = column,
                         .name = hf_record_heading(rows, column),
                         .heading = hf_heading_parse(hf_csv_cell(rows->csv, 0, column)),
                         .values = values,
                         .facts = facts,
                         .indices = indices,
                         .least = INFINITY,
                         .most = -INFINITY};

  status.type = hf_status_heading(status.heading.name);
  for (guint i = 0; i < rows->rows->len; i++) {
    if (g_cancellable_set_error_if_cancelled(rows->cancellable, error))
      return FALSE;
    of_row[i] = index_of(&status, hf_record_row(rows, i)->row);
    value_at(&status, of_row[i])->n_rows++;
  }
  if (rows->reading->failed_when)
    read_as_told(&status);
  else if (!read_by_custom(&status, error))
    return FALSE;
  for (guint i = 0; i < rows->rows->len; i++)
    failures[i] = value_at(&status, of_row[i])->failures;
  return TRUE;
}
