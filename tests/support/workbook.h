/* Making zip archives and workbooks in memory. */
#pragma once

#include <glib.h>

/* From paths and contents in turn, up to a NULL. */
GBytes *hf_test_zip(const char *const *parts);

/* The XML within the outermost element of each part; any may be NULL. */
typedef struct {
  const char *sheets[3]; /* with the relationships r1, r2 and r3 */
  const char *strings, *styles;
  const char *workbook; /* with NULL, it lists the sheets as One, Two and Three */
} HfTestWorkbook;

GBytes *hf_test_workbook(const HfTestWorkbook *workbook);
