/* The delays that copies cause by their own failures, on a network in which nothing fails.
 *
 * Where these are rare, winners that are drawn with their true chances seldom show one. But the
 * *calm* run, which every fastest copy wins, is known without drawing. So is the chance that each
 * task is the first to leave it, and a run can be drawn given that one does. */
#pragma once

#include "engine/random.h"
#include "engine/replicated/system.h"

typedef struct {
  guint n_tasks;
  double chance;      /* that a run is not calm */
  double *cumulative; /* for each task and the end: that an earlier task has left the calm run */
  double calm_failure, calm_success;
} HfDelays;

HfDelays *hf_delays_new(const HfSystem *system, const HfCopyList *copies);
void hf_delays_free(HfDelays *delays);

/* The first task whose fastest copy loses, given that there is one. `chance` must be above 0. */
guint hf_delays_draw(const HfDelays *delays, HfRandom *random);
