/* Histories of the network: which nodes and links fail, when, and when that cuts each server off.
 */
#pragma once

#include "engine/replicated/lanes.h"
#include "engine/replicated/system.h"
#include "engine/sampling/failures.h"

/* A span of time in which a node or link may fail. */
typedef struct {
  guint element; /* a node, or the number of nodes plus a link */
  double from, to, rate, probability;
} HfExposure;

typedef struct {
  const HfSystem *system;
  guint n_exposures;
  HfExposure *exposures; /* those of one element together, earliest first */
  HfFailureLaw *law;     /* over the exposures */
} HfNetworkRisk;

/* It covers the times at which a failure can matter to the copies, or to any copies if NULL. */
HfNetworkRisk *hf_network_risk_new(const HfSystem *system, const HfCopyList *copies);
void hf_network_risk_free(HfNetworkRisk *risk);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfNetworkRisk, hf_network_risk_free)

typedef struct {
  const HfNetworkRisk *risk;
  HfFailureDraw failures[HF_LANES]; /* exposures, with the lane's weight */
  guint32 keys[HF_LANES];           /* of the lane's own random numbers */
  HfLanes *life;  /* of each node and link; infinite if it outlives its exposures */
  HfLanes *reach; /* until when each node has a path */
  HfLanes *cut;   /* the same for each server */
} HfOutages;

gsize hf_outages_bytes(const HfNetworkRisk *risk);
HfOutages *hf_outages_new(const HfNetworkRisk *risk);
void hf_outages_free(HfOutages *outages);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfOutages, hf_outages_free)

void hf_outages_draw(HfOutages *outages, HfRandom *random);
/* The worst history: all that can fail does so at once. */
void hf_outages_doom(HfOutages *outages);
/* Finds `cut` after a change to `life`. */
void hf_outages_spread(HfOutages *outages);
