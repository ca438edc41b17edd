/* Small random models with shared risks, and whether they work with some elements down. */
#pragma once

#include "support/support.h"

#define N_OUTAGE_KINDS 3
extern const HfKind outage_kinds[N_OUTAGE_KINDS];

/* It has no problems, and at most 14 nodes, links and risks. */
HfModel *outage_model(HfKind kind, guint32 seed);
/* The HfKey of those; a set of them is a bit for each. */
GArray *outage_elements(const HfModel *model);
/* Straight from the definitions. */
gboolean outage_works(const HfModel *model, const GArray *elements, guint32 down);
/* The chance to be down that a cut set's probability is made of. */
double outage_chance(const HfModel *model, HfKey key);
