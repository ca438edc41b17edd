/* The cumulative hazard of a server up to a time: -log of its survival function, the baseline
 * included. */
#pragma once

#include "engine/budget.h"
#include "engine/server/load.h"

typedef enum {
  HF_READING_ARRIVAL,   /* each job has the dependence of its arrival time */
  HF_READING_PUBLISHED, /* all jobs have that of the present time, or the stationary mix */
} HfReading;

typedef struct HfServerHazard HfServerHazard;

/* The load and the budget outlive it. */
HfServerHazard *hf_server_hazard_new(const HfLoad *load, HfBudget *budget);
void hf_server_hazard_free(HfServerHazard *cumulative);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfServerHazard, hf_server_hazard_free)

/* Whether the dependence never changes, so that both readings are one. */
gboolean hf_server_hazard_readings_agree(const HfServerHazard *cumulative);
double hf_server_hazard_at(HfServerHazard *cumulative, HfReading reading, double time);
/* The same without the baseline. */
double hf_server_hazard_of_jobs(HfServerHazard *cumulative, HfReading reading, double time);
/* As if a Markov dependence had been in one state all the time. */
double hf_server_hazard_in_state(HfServerHazard *cumulative, guint state, double time);
/* The shortest time over which a job's harm changes much; INFINITY if jobs do none. */
double hf_server_hazard_time_scale(const HfServerHazard *cumulative);
