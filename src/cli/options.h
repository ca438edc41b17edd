/* The options of an analysis, for every command that runs one. */
#pragma once

#include "cli/common.h"

typedef struct {
  char *strategy, *method, *time_limit, *samples, *seed, *threads, *k, *at, *memory;
  char *terminals;
  gboolean all_terminals;
  char **assignments;
  GArray *times;
} HfCliOptions;

void hf_cli_options_clear(HfCliOptions *given);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfCliOptions, hf_cli_options_clear)

/* Adds --strategy, --method, --time-limit, --samples, --seed, --threads, --k, --at, --memory,
 * --terminals, --all-terminals and --set. `given` starts as {0}. */
void hf_cli_options_add(GOptionContext *context, HfCliOptions *given);

/* Turns them into options, which point into `given`, and opens the model. On failure it says why,
 * and returns another status than HF_EXIT_OK. */
HfExit hf_cli_options_load(HfCliOptions *given, const char *path, HfOptions *options,
                           HfModel **model);
