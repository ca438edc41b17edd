/* The options of an analysis, for every command that runs one. */
#pragma once

#include "cli/common.h"

/* Starts as {0}. */
typedef struct {
  char **texts; /* for each row of hf_option_table */
  gboolean *flags;
  char *terminals;
  gboolean all_terminals;
  char **assignments;
  GPtrArray *lists;
} HfCliOptions;

void hf_cli_options_clear(HfCliOptions *given);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfCliOptions, hf_cli_options_clear)

/* Adds the table's options for that use and --set; for analyses also --terminals and
 * --all-terminals. */
void hf_cli_options_add(GOptionContext *context, HfOptionUse use, HfCliOptions *given);

/* Turns those that need no model into options, which point into `given`, or says what is wrong. */
gboolean hf_cli_options_parse(const HfCliOptions *given, HfOptions *options);
/* Does that, opens the model and takes the others. On failure it says why, and returns another
 * status than HF_EXIT_OK. */
HfExit hf_cli_options_load(const HfCliOptions *given, const char *path, HfOptions *options,
                           HfModel **model);
