/* How many units a row of records stands for. */
#pragma once

#include "io/import/life/record-rows.h"

typedef enum {
  HF_QUANTITY_ONE,       /* no column is used */
  HF_QUANTITY_ALIKE,     /* that many units have the row's time and its fate */
  HF_QUANTITY_TESTED,    /* that many have its time, and the row counts the failures among them */
  HF_QUANTITY_SURVIVORS, /* that many survived its time, beside those that failed then */
} HfQuantityUse;

typedef struct {
  HfQuantityUse use;
  guint column;    /* HF_NO_COLUMN with HF_QUANTITY_ONE */
  gboolean summed; /* each row's time is a sum over many units */
} HfRowQuantity;

/* `name` is folded. */
gboolean hf_heading_is_quantity(const char *name);

/* Takes the column that the reading names, or guesses one, and notes what that means. `failures`
 * has those of each row. */
HfRowQuantity hf_quantity_choose(const HfRecordRows *rows, const double *failures);

/* Gives the units of the row at `index`, NAN if its cell is empty, and turns its `*failures` into
 * those of all of them. */
gboolean hf_quantity_apply(HfRowQuantity quantity, const HfRecordRows *rows, guint index,
                           double *units, double *failures, GError **error);
