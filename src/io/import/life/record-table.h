/* A table of failure records, and how it is to be read. */
#pragma once

#include "io/import/tables/columns.h"

#include <gio/gio.h>

typedef enum {
  HF_LAYOUT_COLUMNS, /* under a header */
  HF_LAYOUT_LIST,    /* no header: each cell is a time */
  HF_LAYOUT_JSON,    /* made from JSON: the row on line n is the object n − 1 */
} HfRecordLayout;

typedef struct {
  HfCsv *csv;
  HfRecordLayout layout;
} HfRecordTable;

void hf_record_table_clear(HfRecordTable *table);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfRecordTable, hf_record_table_clear)

/* What a column is for. */
typedef enum {
  HF_RECORD_TIME,     /* in service; in a log, that of an event */
  HF_RECORD_FAILURES, /* or a status; in a log, whether an event is a start or an end */
  HF_RECORD_QUANTITY,
  HF_RECORD_GROUP,
  HF_RECORD_MACHINE, /* the rest are for logs */
  HF_RECORD_START,
  HF_RECORD_END,
  HF_N_RECORD_ROLES
} HfRecordRole;

#define HF_MAX_MACHINES 1000000000U

typedef enum { HF_RECORDS_ANY, HF_RECORDS_SERVICE, HF_RECORDS_LOG } HfRecordContent;

/* What the user has said; zero for all that is to be guessed. */
typedef struct {
  const char *columns[HF_N_RECORD_ROLES];
  const char *sheet;
  HfRecordContent content;
  gboolean all_failed;
} HfRecordNames;

typedef struct {
  gboolean is_log;
  guint columns[HF_N_RECORD_ROLES]; /* or HF_NO_COLUMN */
  gboolean all_failed;              /* in place of a column of failures */
  gboolean guess_quantity;          /* in place of a column of quantities */
  const char *const *failed_when;   /* the values that mean a failure, or NULL to go by custom */
  guint machines;                   /* that a log covers; 0 if that is not known */
  const char *period;               /* that it covers, as typed; NULL for up to its last event */
  gboolean name_options;            /* advice names the options of the command line */
} HfRecordReading;

/* Reads text, a workbook or JSON. The header is the row that has these names, or usual ones. */
gboolean hf_record_table_read(HfRecordTable *table, GBytes *bytes, const char *file,
                              const HfRecordNames *names, GArray *notes, GCancellable *cancellable,
                              GError **error);

/* Takes the columns of these names, in any letter case and spacing, and guesses the others. Fails
 * only for a name that fits no column, or several. Tells what it guessed in `notes`, unless NULL.
 */
gboolean hf_record_reading_init(HfRecordReading *reading, const HfRecordTable *table,
                                const HfRecordNames *names, GArray *notes, GError **error);
/* Fails while a column that is needed is not known. */
gboolean hf_record_reading_check(const HfRecordReading *reading, const HfRecordTable *table,
                                 GError **error);
/* A column such as "model", or HF_NO_COLUMN. */
guint hf_record_table_guess_group(const HfRecordTable *table);
/* The seconds in the unit that a column's heading tells, or 0. */
double hf_record_table_seconds(const HfRecordTable *table, guint column);

/* An HfCsvHeaderTest whose `data` is an HfRecordNames. */
gboolean hf_records_have_header(const HfCsv *csv, guint row, gconstpointer data);
