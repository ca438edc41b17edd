#include "io/import/life/status-words.h"

#include "io/import/attribute.h"
#include "model/number.h"

#include <math.h>
#include <string.h>

#define COUNT_NAMES "failures failurecount numfailures nfailures numberoffailures ausfälle "
#define FLAG_NAMES "failed failure isfailed fail ausgefallen ausfall "
#define EVENT_NAMES "dead died death event eventobserved observed fustat "
#define OTHER_COUNT_NAMES "events faults deaths nevent "
#define SURVIVOR_NAMES                                                                             \
  "censored iscensored rightcensored suspended issuspended suspension suspensions survived "       \
  "survivors alive zensiert susp notfailed unfailed nonfailed didnotfail "
#define CENSORING_NAMES                                                                            \
  "censoring censor cens cnsr censorcode censorflag censoringflag censoringindicator "             \
  "censorindicator censoringtype censortype censorship censure zensierung "
#define WORKING_NAMES                                                                              \
  "ok survivor surviving survive running working inservice operational healthy intact passed "     \
  "success "
#define STATE_NAMES "status state statefor fors outcome zustand "

/* “Suspended” of “is_suspended” and of “suspended units”. */
static char *without_affixes(const char *name)
{
  static const char *const prefixes[] = {"is", "has", "was", "still"};
  static const char *const suffixes[] = {"flag", "indicator", "status", "units", "items", "yn"};

  for (guint i = 0; i < G_N_ELEMENTS(prefixes); i++)
    if (g_str_has_prefix(name, prefixes[i]))
      name += strlen(prefixes[i]);
  for (guint i = 0; i < G_N_ELEMENTS(suffixes); i++)
    if (g_str_has_suffix(name, suffixes[i]))
      return g_strndup(name, strlen(name) - strlen(suffixes[i]));
  return g_strdup(name);
}

HfStatusHeading hf_status_heading(const char *name)
{
  g_autofree char *core = without_affixes(name);

  if (hf_name_rank(name, COUNT_NAMES OTHER_COUNT_NAMES))
    return HF_STATUS_COUNTS;
  if (hf_name_rank(name, EVENT_NAMES "e delta"))
    return HF_STATUS_EVENTS;
  /* Whoever writes “censored status” may not mean that 1 is “censored”. */
  if (hf_name_rank(core,
                   SURVIVOR_NAMES WORKING_NAMES "ncensor ncensored numcensored numbercensored") &&
      !g_str_has_suffix(name, "status"))
    return HF_STATUS_SURVIVORS;
  if (hf_name_rank(name, "uncensored notcensored"))
    return HF_STATUS_EVENTS;
  if (hf_name_rank(name, CENSORING_NAMES "c") || strstr(name, "censor"))
    return HF_STATUS_CENSORING;
  if (hf_name_rank(name, "category condition result type f exit") ||
      hf_name_rank(name, STATE_NAMES) || g_str_has_suffix(name, "status") ||
      g_str_has_suffix(name, "state") || g_str_has_suffix(name, "code") ||
      g_str_has_suffix(name, "mode"))
    return HF_STATUS_STATES;
  return HF_STATUS_FLAGS;
}

gboolean hf_heading_tells_failures(const char *name)
{
  return hf_name_rank(name, COUNT_NAMES FLAG_NAMES EVENT_NAMES OTHER_COUNT_NAMES) > 0;
}

guint hf_status_find_by_name(const HfCsv *csv, guint row)
{
  guint column = hf_csv_find_column(csv, row,
                                    COUNT_NAMES FLAG_NAMES EVENT_NAMES OTHER_COUNT_NAMES
                                        SURVIVOR_NAMES CENSORING_NAMES STATE_NAMES);

  for (guint other = 0; column == HF_NO_COLUMN && other < hf_csv_n_cells(csv, row); other++) {
    HfHeading heading = hf_heading_parse(hf_csv_cell(csv, row, other));
    g_autofree char *core = without_affixes(heading.name);
    if (!heading.seconds && !g_str_equal(core, heading.name) &&
        hf_name_rank(core, FLAG_NAMES EVENT_NAMES SURVIVOR_NAMES CENSORING_NAMES WORKING_NAMES))
      column = other;
  }
  /* The letters of SurPyval and of lifelines count only beside theirs for the time. */
  if (column == HF_NO_COLUMN && hf_csv_find_column(csv, row, "x t time") != HF_NO_COLUMN)
    return hf_csv_find_column(csv, row, "c e");
  return column;
}

char *hf_status_text(const char *cell)
{
  char *text = hf_cell_trimmed(cell);

  if (g_str_has_prefix(text, "CANCELLED by ") || g_str_equal(text, "CANCELLED+"))
    text[strlen("CANCELLED")] = '\0';
  if (!g_str_equal(text, "OUT_OF_ME+"))
    return text;
  g_free(text);
  return g_strdup("OUT_OF_MEMORY");
}

char *hf_status_key(const char *cell)
{
  g_autofree char *valid = g_utf8_make_valid(cell, -1);
  g_autofree char *text = hf_status_text(valid);
  g_autofree char *normal = g_utf8_normalize(text, -1, G_NORMALIZE_NFKC);
  double number;

  if (!strchr(text, '/') && hf_number_parse(text, HF_DECIMAL_POINT, &number, NULL))
    return g_strdup(hf_number_exact(number + 0.0).text);
  return g_utf8_casefold(normal, -1);
}

HfStatusWord hf_status_word(const char *cell)
{
  static const char *const words[HF_N_WORDS] = {
      [HF_WORD_TRUE] = "true t yes y x wahr ja vrai oui verdadero vero",
      [HF_WORD_FALSE] = "false no n falsch nein faux non falso",
      [HF_WORD_F] = "f",
      [HF_WORD_SUSPENSION] = "s c r rc",
      [HF_WORD_FAILED] = "failed failure fail dead died death broken defect defective faulty fault "
                         "crashed down error event observed exact uncensored ausgefallen ausfall "
                         "defekt",
      [HF_WORD_SURVIVED] =
          "ok alive survived survivor surviving censored censor cens rightcensored right suspended "
          "suspension suspend susp running stillrunning working operating operational active "
          "inservice inuse healthy good up pass passed completed success succeeded notfailed "
          "unfailed nofailure didnotfail nonfailed functioning functional live run runout "
          "stillworking stillalive stillinservice intact intakt zensiert inbetrieb läuft",
      [HF_WORD_PERHAPS_FAILED] = "replaced nodefail bootfail outofmemory",
      [HF_WORD_PERHAPS_SURVIVED] = "retired removed withdrawn decommissioned cancelled canceled "
                                   "aborted timeout deadline preempted pending requeued resizing "
                                   "revoked cached"};

  if (!*cell || hf_name_rank(cell, "- – —"))
    return HF_WORD_EMPTY;
  if (hf_name_rank(cell, "✓ ✔"))
    return HF_WORD_TRUE;

  g_autofree char *text = hf_status_text(cell);
  g_autofree char *folded = hf_name_fold(text);
  if (!*text || g_str_equal(folded, "none"))
    return HF_WORD_EMPTY;
  if (hf_cell_is_missing(text))
    return HF_WORD_MISSING;
  for (HfStatusWord word = 0; word < HF_N_WORDS; word++)
    if (words[word] && hf_name_rank(folded, words[word]))
      return word;
  return HF_WORD_UNKNOWN;
}

static gboolean has_failures_and_survivors(const HfCsv *csv, guint column)
{
  gboolean failed = FALSE, survived = FALSE;

  for (guint row = 1; row < hf_csv_n_rows(csv); row++) {
    HfStatusWord word = hf_status_word(hf_csv_cell(csv, row, column));
    if (word == HF_WORD_UNKNOWN && !hf_csv_repeats_header(csv, row))
      return FALSE;
    failed |= word == HF_WORD_F || word == HF_WORD_FAILED;
    survived |= word == HF_WORD_SUSPENSION || word == HF_WORD_SURVIVED;
  }
  return failed && survived;
}

guint hf_status_find_by_values(const HfCsv *csv)
{
  for (guint column = 0; column < MIN(hf_csv_n_cells(csv, 0), HF_MOST_COLUMNS_SEARCHED); column++)
    if (has_failures_and_survivors(csv, column))
      return column;
  return HF_NO_COLUMN;
}

static const char *without_subject(const char *word)
{
  static const char *const subjects[] = {"fault",    "failure", "outage", "downtime", "down",
                                         "incident", "error",   "node",   "host",     "ausfall"};

  for (guint i = 0; i < G_N_ELEMENTS(subjects); i++)
    if (g_str_has_prefix(word, subjects[i]) && word[strlen(subjects[i])])
      return word + strlen(subjects[i]);
  return word;
}

/* `*plain` is set for a word that is no state of a unit. */
static double event_meaning(const char *cell, gboolean *plain)
{
  g_autofree char *folded = g_ascii_isdigit(*cell) ? g_strdup("") : hf_name_fold(cell);
  const char *word = without_subject(folded);

  if (hf_name_rank(word, "start started begin began beginn")) {
    *plain = TRUE;
    return 1;
  }
  if (hf_name_rank(word,
                   "down fail failed failure fault open opened raised firing offline ausfall"))
    return 1;
  return hf_name_rank(word, "end ended stop up repair repaired recovered recovery restored "
                            "resolved clear cleared close closed fixed online ok ende repariert")
             ? 0
             : NAN;
}

double hf_event_meaning(const char *cell)
{
  gboolean plain;

  return event_meaning(cell, &plain);
}

gboolean hf_column_has_starts_and_ends(const HfCsv *csv, guint column, guint machine_column)
{
  g_autoptr(GHashTable) machines = g_hash_table_new(g_str_hash, g_str_equal);
  gboolean starts = FALSE, ends = FALSE, plain = machine_column == HF_NO_COLUMN;

  for (guint row = 1; row < hf_csv_n_rows(csv) && !(starts && ends && plain); row++) {
    const char *machine = hf_csv_cell(csv, row, machine_column);
    double meaning = event_meaning(hf_csv_cell(csv, row, column), &plain);

    starts |= meaning == 1;
    /* “Failed” and “OK” are the usual states in a table of lifetimes. */
    ends |= meaning == 0 && (machine_column == HF_NO_COLUMN ||
                             g_ascii_strcasecmp(hf_csv_cell(csv, row, column), "ok") != 0);
    if (!plain && *machine && !isnan(meaning))
      plain = !g_hash_table_add(machines, (gpointer)machine);
  }
  return starts && ends && plain;
}
