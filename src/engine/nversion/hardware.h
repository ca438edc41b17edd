/* The processing units, and what follows from them without listing their sums. The speed of the
 * hardware is the sum of the speeds of the units that are available. */
#pragma once

#include "model/model.h"

typedef struct {
  double speed, availability;
} HfProcessor;

typedef struct {
  HfProcessor *units; /* those that can do any work, by rising speed */
  guint n_units;
  double some_up, none_up; /* probabilities, computed apart */
  double mean_speed, top_speed;
} HfHardware;

HfHardware *hf_hardware_new(const HfModel *model);
void hf_hardware_free(HfHardware *hardware);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfHardware, hf_hardware_free)

/* E[1 / speed | speed > 0], to rounding, in a few hundred passes over the units. */
double hf_hardware_mean_slowness(const HfHardware *hardware);
