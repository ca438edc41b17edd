/* What the columns of a table of tasks, links or risks stand for, and how a user names them. */
#pragma once

#include "io/import/parsed-graph.h"
#include "io/import/tables/columns.h"

typedef enum {
  HF_COLUMN_TASK,
  HF_COLUMN_WORK,
  HF_COLUMN_PREDECESSORS,
  HF_COLUMN_SUCCESSORS,
  HF_COLUMN_RISK,
  HF_COLUMN_MEMBERS,
  HF_COLUMN_FROM,
  HF_COLUMN_TO,
  HF_COLUMN_LABEL,
  HF_COLUMN_FAILURE_RATE,
  HF_COLUMN_MTBF,
  HF_COLUMN_FIT,
  HF_COLUMN_RELIABILITY,
  HF_COLUMN_FAILURE_PROBABILITY,
  HF_COLUMN_LENGTH,
  HF_COLUMN_SHAPE,
  HF_COLUMN_AGE,
  HF_N_COLUMN_ROLES,
} HfColumnRole;

typedef struct {
  const char *name;      /* on the command line */
  const char *label;     /* to be translated */
  HfContent content;     /* that it applies to; a list of links may be a workflow too */
  HfAttribute attribute; /* HF_ATTRIBUTE_UNKNOWN for those that name tasks or nodes */
} HfColumnRoleInfo;

const HfColumnRoleInfo *hf_column_role_info(HfColumnRole role);
gboolean hf_column_role_applies(HfColumnRole role, HfContent content);
/* HF_N_COLUMN_ROLES if no role has the attribute. */
HfColumnRole hf_column_role_of(HfAttribute attribute);

/* Zero it to start. It owns its texts. */
typedef struct {
  char *sheet; /* a name or a number from 1; NULL for the first that fits */
  /* A header, or a number from 1 as "#3" or "3"; "" for no column, and NULL for the one that is
   * recognized. Roles that do not apply to the content do not count. */
  char *columns[HF_N_COLUMN_ROLES];
  /* They serve several files, so that only one need have a column of a common role. */
  gboolean for_two_files;
  char *risks_by; /* for a network in any format: a choice as in io/import/risk-attributes.h */
} HfTableOptions;

/* Takes "ROLE=HEADER". */
gboolean hf_table_options_name_column(HfTableOptions *options, const char *assignment,
                                      GError **error);
gboolean hf_table_options_name_any(const HfTableOptions *options, HfContent content);
HfTableOptions hf_table_options_copy(const HfTableOptions *options);
void hf_table_options_clear(HfTableOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfTableOptions, hf_table_options_clear)

/* Whether a choice, as in HfTableOptions, can be a column's number. */
gboolean hf_column_choice_is_number(const char *choice);
/* The column that it names if `row` is the header, or HF_NO_COLUMN. */
guint hf_column_choice_find(const char *choice, const HfCsv *csv, guint row);

/* A table as it was found, for the user to correct. */
typedef struct {
  GStrv sheets;  /* NULL unless it is a workbook */
  guint sheet;   /* the index of the one that was read, or G_MAXUINT */
  GStrv headers; /* cut short; NULL if the file is no table, or not one of tasks or links */
  guint columns[HF_N_COLUMN_ROLES]; /* indices of the headers, or HF_NO_COLUMN */
  HfContent content;                /* that it was read as; HF_CONTENT_ANY if that is unknown */
  gboolean recognized;              /* its headers told enough, or enough columns were named */
} HfTableOutline;

/* Whether it makes sense to offer the role for such a table. */
gboolean hf_table_outline_has_role(const HfTableOutline *outline, HfColumnRole role);
void hf_table_outline_clear(HfTableOutline *outline);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfTableOutline, hf_table_outline_clear)
