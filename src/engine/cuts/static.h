/* A model's static structure function, in which each element is down from the start or never. */
#pragma once

#include "engine/cuts/search.h"
#include "engine/events.h"

/* What a kind's paths ask of each of their elements. Any strike comes before it. */
#define HF_STATIC_HAZARD 100.0

/* What a kind provides. Its structure knows nothing of risks, and treats every element as one that
 * can fail; its events are the first of the model's basic events. */
typedef struct HfStaticLogic {
  HfStructure *structure;
  void (*free)(HfStructure *structure);
  HfChance *chances; /* of each basic event, risks too, for the probability of a cut set */
} HfStaticLogic;

/* That structure with the model's risks, and with only what can fail on its paths. A path's hazards
 * stand for costs: a cut's cost is the sum of -log(1 - exp(-hazard)) over its members. */
typedef struct HfStaticStructure {
  HfStructure base;
  HfStaticLogic logic;
  HfRiskIndex *risks;
  double *costs;     /* of each event: HF_COST_SCALE x -log(chance to be down), or INFINITY */
  double *hazards;   /* that give those costs */
  gboolean counting; /* each event costs HF_MEMBER_COST instead, so that costs tell the order */
  double *strikes;   /* for the kind's structure */
  GArray *elements;  /* HfCondition: its path */
  guint *seen, n_paths;
} HfStaticStructure;

/* Keeps the exponential of a cost from underflowing where a cut has hundreds of members. */
#define HF_COST_SCALE (1.0 / 64)
#define HF_MEMBER_COST (1.0 / 1024)

/* Takes the logic. */
HfStaticStructure *hf_static_structure_new(const HfModel *model, HfStaticLogic logic);
void hf_static_structure_free(HfStaticStructure *structure);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfStaticStructure, hf_static_structure_free)
