#include "engine/replicated/delays.h"

#include "engine/replicated/hazards.h"

HfDelays *hf_delays_new(const HfSystem *system, const HfCopyList *copies)
{
  HfDelays *delays = g_new(HfDelays, 1);
  g_autofree double *finish = g_new(double, system->n_tasks);

  *delays = (HfDelays){system->n_tasks, 0, g_new0(double, system->n_tasks + 1), 0, 1};
  hf_copy_list_time(system, copies, HF_FASTEST_COPIES, finish);
  for (guint i = 0; i < system->n_tasks; i++) {
    const HfSystemTask *task = &system->tasks[i];
    double start = hf_system_start(system, i, finish), duration = 0, others_lost = 1;
    double first_lost = -expm1(-hf_task_hazard(task, finish[i], NULL));

    for (guint copy = copies->first[i] + 1; copy < copies->first[i + 1]; copy++) {
      duration = task->work / system->servers[copies->servers[copy]].speed;
      others_lost *= -expm1(-hf_task_hazard(task, start + duration, NULL));
    }
    double lost = first_lost * others_lost;
    double fastest = task->work / system->servers[copies->servers[copies->first[i]]].speed;
    if (duration > fastest && lost < 1)
      delays->chance += (1 - delays->chance) * first_lost * (1 - others_lost) / (1 - lost);
    delays->cumulative[i + 1] = delays->chance;
    delays->calm_failure += delays->calm_success * lost;
    delays->calm_success *= 1 - lost;
  }
  return delays;
}

void hf_delays_free(HfDelays *delays)
{
  g_free(delays->cumulative);
  g_free(delays);
}

guint hf_delays_draw(const HfDelays *delays, HfRandom *random)
{
  return hf_cumulative_find(delays->cumulative, 0, delays->n_tasks,
                            hf_random_uniform(random) * delays->chance);
}
