/* The survivors of a threat that is the same for every later time, at any time and in any order.
 * It resumes from the nearest earlier answer, and leaps over whole periods by repeated squaring. */
#pragma once

#include "engine/server/march.h"

typedef struct HfSettled HfSettled;

/* `markov` is NULL for a single rate. It and what the threat points to outlive the history. */
HfSettled *hf_settled_new(const HfThreat *threat, const HfMarkov *markov);
void hf_settled_free(HfSettled *settled);

/* A time as whole periods after the start of the threat's first period, and a time within that. */
typedef struct {
  double periods;
  double start, time;
  double whole_time; /* the time that was taken apart */
  guint phase;       /* the same for times that agree to a billionth of the period; never 0 */
} HfCycle;

/* FALSE if the threat does not repeat yet at that time. */
gboolean hf_settled_cycle(const HfSettled *settled, double time, HfCycle *cycle);

/* The caller frees the survivors. */
HfSurvivors *hf_settled_at(HfSettled *settled, double time);
/* At the start of the cycle's own period. */
HfSurvivors *hf_settled_before(HfSettled *settled, const HfCycle *cycle);

/* The least common multiple of two periods, of which 0 is none. INFINITY if it is more than `most`
 * times the longer one. */
double hf_common_period(double a, double b, guint most);
