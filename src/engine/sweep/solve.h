/* Finding the value at which a swept measure reaches its target. */
#pragma once

#include "engine/sweep/run.h"

/* For one member of the family, whose points are computed. The first crossing in the range wins;
 * without one the search goes on beyond the ends. NULL if the job is cancelled. */
HfSolution *hf_sweep_solve(const HfSweepRun *run, guint member, const HfOptions *options,
                           HfJob *job);

/* A line for each solution so far; may be empty. */
char *hf_sweep_describe_solutions(const HfSweepRun *run);
