/* The exposure of a server up to a time: -log of its survival function, the baseline included. */
#pragma once

#include "engine/server/budget.h"
#include "engine/server/load.h"

typedef enum {
  HF_READING_ARRIVAL,   /* each job has the dependence of its arrival time */
  HF_READING_PUBLISHED, /* all jobs have that of the present time, or the stationary mix */
} HfReading;

typedef struct HfExposure HfExposure;

/* The load and the budget outlive it. */
HfExposure *hf_exposure_new(const HfLoad *load, HfBudget *budget);
/* Of a load with a Markov dependence, as if each job were at each age in the state that harms
 * least. */
HfExposure *hf_exposure_new_mildest(const HfLoad *load, HfBudget *budget);
void hf_exposure_free(HfExposure *exposure);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfExposure, hf_exposure_free)

/* Whether the dependence never changes, so that both readings are one. */
gboolean hf_exposure_readings_agree(const HfExposure *exposure);
double hf_exposure_at(HfExposure *exposure, HfReading reading, double time);
/* The same without the baseline. */
double hf_exposure_of_jobs(HfExposure *exposure, HfReading reading, double time);
/* As if a Markov dependence had been in one state all the time. */
double hf_exposure_in_state(HfExposure *exposure, guint state, double time);
/* The shortest time over which a job's harm changes much; INFINITY if jobs do none. */
double hf_exposure_time_scale(const HfExposure *exposure);
