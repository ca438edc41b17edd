/* A server model, read once into the form that the methods use. */
#pragma once

#include "model/server/curve.h"
#include "model/server/markov.h"

typedef struct {
  guint channels;
  double selection, stress, horizon;
  HfCurve *baseline, *arrivals;
  HfCurve *dependence; /* NULL if there is `markov` */
  HfMarkov *markov;    /* only its recurrent states */
  GPtrArray *laws;     /* HfElement, borrowed from the model */
} HfLoad;

/* The model has no problems, and outlives the load. */
HfLoad *hf_load_new(const HfModel *model);
void hf_load_free(HfLoad *load);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfLoad, hf_load_free)

/* The dependence curve, held within [0, 1]: a power leaves that range after the horizon. */
double hf_load_dependence(const HfLoad *load, double time);
/* From when on that is constant or periodic; 0 under a Markov dependence. */
double hf_load_dependence_steady_from(const HfLoad *load);
/* Whether jobs add nothing to the hazard. */
gboolean hf_load_is_harmless(const HfLoad *load);
/* Whether the hazard ends for good, so that the server may last for ever. */
gboolean hf_load_may_last_forever(const HfLoad *load);
