/* What the words in a column of failures, and in its heading, usually mean. */
#pragma once

#include "io/import/tables/columns.h"

/* A search by values reads each column whole, so it is kept to the first ones. */
#define HF_MOST_COLUMNS_SEARCHED 64U

typedef enum {
  HF_STATUS_COUNTS, /* “failures” */
  HF_STATUS_FLAGS,  /* “failed”, and any other name: flags, or perhaps counts */
  HF_STATUS_EVENTS, /* “event”, “dead”: codes, of which 1 is a failure unless there is a 2 */
  HF_STATUS_CENSORING, /* “censor”: tools disagree on what 0 and 1 mean */
  HF_STATUS_SURVIVORS, /* “censored”: true for what has not failed */
  HF_STATUS_STATES,    /* “status” */
} HfStatusHeading;

/* `name` is folded. */
HfStatusHeading hf_status_heading(const char *name);
gboolean hf_heading_tells_failures(const char *name);

typedef enum {
  HF_WORD_UNKNOWN,
  HF_WORD_NUMBER,
  HF_WORD_EMPTY,   /* or “-” or “none” */
  HF_WORD_MISSING, /* “NA” */
  HF_WORD_TRUE,
  HF_WORD_FALSE,
  HF_WORD_F,          /* false, or failure */
  HF_WORD_SUSPENSION, /* S, C or R, as beside that F */
  HF_WORD_FAILED,
  HF_WORD_SURVIVED,
  HF_WORD_PERHAPS_FAILED,   /* “replaced”, “NODE_FAIL” */
  HF_WORD_PERHAPS_SURVIVED, /* “retired”, “TIMEOUT” */
  HF_N_WORDS
} HfStatusWord;

/* Never HF_WORD_NUMBER: that is for who knows the table's decimal mark. */
HfStatusWord hf_status_word(const char *cell);
/* A cell without the white space around it. Slurm's states lose their user, as in “CANCELLED by
 * 123”, and get back what a narrow column cut off. */
char *hf_status_text(const char *cell);
/* The same for all spellings of a value. */
char *hf_status_key(const char *cell);

/* The column of failures, or HF_NO_COLUMN. */
guint hf_status_find_by_name(const HfCsv *csv, guint row);
guint hf_status_find_by_values(const HfCsv *csv);

/* In a log: 1 for the start of a fault, 0 for its end, else NAN. */
double hf_event_meaning(const char *cell);
/* Whether a column has words for both the start and the end of a fault. Since “down” and “up” may
 * also be the last states of units, a column of machines, unless HF_NO_COLUMN, must then have one
 * of them twice. */
gboolean hf_column_has_starts_and_ends(const HfCsv *csv, guint column, guint machine_column);
