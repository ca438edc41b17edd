/* The words and codes by which records tell failures. */
#pragma once

#include "io/import/life/records.h"

/* How a column tells failures. */
typedef enum {
  HF_CODING_AS_THEY_ARE, /* counts, or flags that are true for a failure */
  HF_CODING_INVERTED,    /* flags that are true for a unit that has not failed */
  HF_CODING_F_AND_S,     /* failure and suspension */
  HF_CODING_ONLY_F,      /* false, or perhaps failure */
  HF_CODING_ONE_AND_TWO, /* perhaps counts, perhaps R’s codes for censored and dead */
} HfCoding;

HfCoding hf_coding_find(const HfCsv *csv, guint column);
/* Tells the user how the column was read, unless that is plain. */
void hf_coding_note(HfCoding coding, const HfCsv *csv, guint column, GArray *notes);

/* 1 or 0 for a word that means true or failed, or false or not failed; else -1. */
int hf_failure_flag(const char *cell);
/* The same for an inverted column: 1 for true or not failed. */
int hf_survivor_flag(const char *cell);
/* Whether failures are ticked, and the other cells left empty. */
gboolean hf_column_has_only_marks(const HfCsv *csv, guint column);
