/* Basic events: the one numbering of all that can fail in a model. Nodes come first, then links,
 * tasks, units and versions, each in the model's order. An event takes down the element of its key.
 */
#pragma once

#include "engine/result.h"
#include "model/life.h"

typedef struct {
  HfKey key;
  HfLife life;
} HfBasicEvent;

guint hf_event_count(const HfModel *model);
HfBasicEvent hf_event_at(const HfModel *model, guint event);
guint hf_event_of(const HfModel *model, HfKey key);
/* For each event, the chance that it has not happened by `time`. */
HfChance *hf_event_chances(const HfModel *model, double time);
/* A GArray of HfImportance, falling, from the values of the first `n_events`. */
GArray *hf_event_ranking(const HfModel *model, const HfMeasure *values, guint n_events);
GArray *hf_event_ranking_exact(const HfModel *model, const double *values, guint n_events);
