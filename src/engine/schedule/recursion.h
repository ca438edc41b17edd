/* The evaluation scheme of Benoit, Canon, Jeannot and Robert (2012), section 5.1. */
#pragma once

#include "engine/budget.h"
#include "engine/schedule/circuit.h"
#include "model/schedule/timeline.h"

/* It is for strict schedules without lossy transfers or risks: fails with HF_ERROR_UNSUPPORTED on
 * others. */
gboolean hf_recursion_applies(const HfTimeline *timeline, GError **error);
/* The k from which on it is exact: the number of fail-stop processors in use. */
guint hf_recursion_exact_k(const HfTimeline *timeline);

/* The estimate with intersections of at most `k` events. Its failure is an upper bound for k = 0,
 * and without any guarantee, even of lying from 0 to 1, until k is the exact one. */
gboolean hf_recursion_run(const HfTimeline *timeline, guint k, const HfBudget *budget,
                          HfChance *estimate, GError **error);
/* The chances if processors went on after a failure: a lower bound on the failure. */
HfChance hf_recursion_as_transient(const HfTimeline *timeline);
