/* The names and defaults of the optimizer's options. */
#include <math.h>

#include "engine/optimize/optimize.h"

const char *const hf_objective_names[] = {"performability", "reliability", "on-time", NULL};
const char *const hf_search_names[] = {"auto", "genetic", "exhaustive", "local", NULL};

HfMeasureId hf_objective_measure(HfObjective objective)
{
  static const HfMeasureId measures[] = {HF_MEASURE_PERFORMABILITY, HF_MEASURE_RELIABILITY,
                                         HF_MEASURE_ON_TIME};
  return measures[objective];
}

HfGeneticSettings hf_genetic_defaults(void)
{
  return (HfGeneticSettings){.population = 40,
                             .generations = 200,
                             .patience = 5,
                             .crossover_rate = 0.95,
                             .mutation_rate = 0.05,
                             .local_trials = 2000,
                             .restarts = HF_RESTART_UNTIL_LIMIT};
}

HfGeneticSettings hf_genetic_paper(void)
{
  return (HfGeneticSettings){
      .population = 20, .generations = 50, .crossover_rate = 0.95, .mutation_rate = 0.05};
}

HfOptimizeOptions hf_optimize_options_default(void)
{
  return (HfOptimizeOptions){
      .genetic = hf_genetic_defaults(), .time_limit = NAN, .seed = hf_options_default().seed};
}
