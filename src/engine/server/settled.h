/* The survivors of a fatal rate that is the same for every later time, at any time and in any
 * order. It resumes from the nearest earlier answer, and leaps over whole periods by repeated
 * squaring. */
#pragma once

#include "engine/server/march.h"

typedef struct HfOldJobs HfOldJobs;

/* `markov` is NULL for a single rate. It and what the fatal rate points to outlive the history. */
HfOldJobs *hf_old_jobs_new(const HfFatalRate *fatal, const HfMarkov *markov);
void hf_old_jobs_free(HfOldJobs *settled);

/* A time as whole periods after the start of the fatal rate's first period, and a time within that.
 */
typedef struct {
  double periods;
  double start, time;
  double whole_time; /* the time that was taken apart */
  guint phase;       /* the same for times that agree to a billionth of the period; never 0 */
} HfCycle;

/* FALSE if the fatal rate does not repeat yet at that time. */
gboolean hf_old_jobs_cycle(const HfOldJobs *settled, double time, HfCycle *cycle);

/* The caller frees the survivors. */
HfSurvivors *hf_old_jobs_at(HfOldJobs *settled, double time);
/* At the start of the cycle's own period. */
HfSurvivors *hf_old_jobs_before(HfOldJobs *settled, const HfCycle *cycle);

/* The least common multiple of two periods, of which 0 is none. INFINITY if it is more than `most`
 * times the longer one. */
double hf_common_period(double a, double b, guint most);
