/* The processing units, and what follows from them without listing their sums. The speed of the
 * hardware is the sum of the speeds of the units that are available. */
#pragma once

#include "engine/nversion/scenarios.h"

typedef struct {
  double speed, availability;
  guint mask; /* it is down in the cases of its block that have one of these bits */
} HfProcessor;

/* The units of one group of risks, by rising speed. Blocks are independent. */
typedef struct {
  const HfRiskGroup *group;
  const HfProcessor *first, *end;
} HfUnitBlock;

typedef struct {
  HfProcessor *units; /* those that can do any work */
  HfUnitBlock *blocks;
  guint n_units, n_blocks;
  double some_up, none_up; /* probabilities, computed apart */
  double mean_speed, least_speed, top_speed;
} HfHardware;

/* `groups` must outlive it. */
HfHardware *hf_hardware_new(const HfRiskGroups *groups, const HfStrikeScenario *scenario);
void hf_hardware_free(HfHardware *hardware);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfHardware, hf_hardware_free)

/* E[1 / speed | speed > 0], to rounding, in a few hundred passes over the units. */
double hf_hardware_mean_slowness(const HfHardware *hardware);
