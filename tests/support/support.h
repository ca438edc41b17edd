/* What the unit tests share. */
#pragma once

#include <gio/gio.h>
#include <math.h>

#include "model/model.h"

/* g_test_init(), with GSL's error handler off as in the programs. */
void hf_test_init(int *argc, char ***argv);

/* Each of these fails the test if the model is refused. */
HfModel *hf_test_parse(const char *xml);
/* From data/examples, by its name without the ending. */
HfModel *hf_test_example(const char *name);
/* The key of an id, or of any other target as in --set. */
HfKey hf_test_key(const HfModel *model, const char *target);
/* Applies "TARGET.ATTRIBUTE=VALUE". */
void hf_test_set(HfModel *model, const char *assignment);
/* Checks that the model saves, opens and saves to the same bytes. */
void hf_test_assert_round_trip(const HfModel *model);

/* A path below the top of the source tree. */
char *hf_test_source_path(const char *relative);
/* A path in a scratch folder that goes away when the test program ends. */
char *hf_test_scratch_path(const char *name);
/* Runs holdfast-cli with the NULL-terminated arguments and returns its exit status. `out` and `err`
 * may be NULL. */
int hf_test_run_cli(const char *const *arguments, char **out, char **err);

#define hf_assert_near(got, wanted, relative)                                                      \
  g_assert_cmpfloat_with_epsilon((got), (wanted), fabs(wanted) * (relative) + G_MINDOUBLE)

void hf_assert_contains(const char *text, const char *part);
