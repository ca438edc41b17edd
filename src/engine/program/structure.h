/* The structure function of an instance. Each demand is a group of goals: a terminal must reach an
 * earlier one, and a need any terminal. A demand without terminals is one goal. */
#pragma once

#include "engine/cuts/routes.h"
#include "engine/program/instance.h"

typedef struct {
  HfStructure base;
  const HfInstance *instance;
  guint *first_goal;
  HfLife *lives;     /* of each event: its hazard as a rate, for one unit of time */
  double *hazards;   /* the same, where there are risks */
  guint8 *terminals; /* for each demand and node */
  HfRouter router;
} HfNetworkStructure;

HfNetworkStructure *hf_network_structure_new(const HfInstance *instance, const HfChance *chances);
void hf_network_structure_free(HfNetworkStructure *structure);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfNetworkStructure, hf_network_structure_free)
