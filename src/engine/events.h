/* Basic events: the one numbering of all that can fail in a model. Nodes come first, then links,
 * tasks, units, versions and risks, each in the model's order. An event takes down the element of
 * its key, and a risk its members.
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
/* Where elements are simply up or down: fills in each entry's Birnbaum importance, criticality and
 * risk achievement worth. The arrays are by event. */
void hf_event_ranking_add_factors(GArray *ranking, const HfModel *model, const HfChance *chances,
                                  const HfMeasure *birnbaum, HfMeasure unreliability);
gboolean hf_event_ranking_has_factors(const GArray *ranking);

/* Which events each risk takes down, and the reverse. Risks count from 0 here; risk r is the event
 * `n_others` + r. Its members are at first_member[r] up to first_member[r + 1], rising, and the
 * risks of an event below `n_others` likewise. */
typedef struct {
  guint n_risks, n_others;
  guint *first_member, *members;
  guint *first_risk, *risks;
} HfRiskIndex;

HfRiskIndex *hf_risk_index_new(const HfModel *model);
/* Takes both arrays. The members of a risk may come in any order. */
HfRiskIndex *hf_risk_index_from_members(guint n_risks, guint n_others, guint *first_member,
                                        guint *members);
/* The same risks over `n_others` other events. `places` has each member's new number plus 1, or 0
 * to leave it out. */
HfRiskIndex *hf_risk_index_renumber(const HfRiskIndex *index, const guint *places, guint n_others);
void hf_risk_index_free(HfRiskIndex *index);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfRiskIndex, hf_risk_index_free)
