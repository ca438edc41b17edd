/* Running the workflow on a block of network histories.
 *
 * The copies' own lifetimes are not drawn. At each task the chance that all its copies are lost is
 * known, and goes to the run's failure; the run goes on with the rest, and with a winner that is
 * drawn given that there is one. So a failure of copies counts however rare it is. */
#pragma once

#include "engine/replicated/lanes.h"
#include "engine/replicated/system.h"

typedef struct {
  HfLanes failure, success; /* they add up to 1 */
  HfLanes time;             /* of the success */
} HfRuns;

/* What happened at one task. */
typedef struct {
  HfLanes lost; /* the chance that all its copies were */
  /* The part of that which is the task's own doing: 0 if all its servers were cut off. */
  HfLanes own;
  /* The likelihood ratio of the winner, were the task never to fail, less 1. */
  HfLanes surprise;
} HfTaskTrace;

typedef struct HfRunner HfRunner;

HfRunner *hf_runner_new(const HfSystem *system);
void hf_runner_free(HfRunner *runner);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfRunner, hf_runner_free)

gsize hf_runner_bytes(const HfRunner *runner);
/* The list must outlive the runs. Only the first call allocates: most of hf_runner_bytes(). */
void hf_runner_set_copies(HfRunner *runner, const HfCopyList *copies);

/* `cut` is as in HfOutages. The same `keys` give a task the same random number, wherever its copies
 * are; with NULL, the fastest copy that is not cut off wins. `trace`, for each task, may be NULL.
 */
void hf_runner_run(HfRunner *runner, const HfLanes *cut, const guint32 *keys, HfRuns *runs,
                   HfTaskTrace *trace);
/* The same, given for each lane the first task whose fastest copy loses (delays.h), or -1 to leave
 * that to chance. */
void hf_runner_run_delayed(HfRunner *runner, const HfLanes *cut, const guint32 *keys,
                           const HfLanes *first_delayed, HfRuns *runs);
