/* Making and changing placements. Each that comes out of here is sorted by task and server, keeps
 * to the capacities, and spends the whole budget: another copy never makes a strategy worse.
 *
 * It lists the set bits of the paper's chromosome, which has a substring for each task with a bit
 * for each server. */
#pragma once

#include "engine/optimize/problem.h"
#include "engine/random.h"

/* Scratch space for one thread. */
typedef struct HfBreeder HfBreeder;

/* `n_sites` is from the number of tasks to the problem's room. */
HfBreeder *hf_breeder_new(const HfPlacementProblem *problem, guint n_sites);
void hf_breeder_free(HfBreeder *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfBreeder, hf_breeder_free)

/* Keeps as many of the wishes, which may be none, as the constraints allow, and makes up the rest
 * at random. */
void hf_breeder_repair(HfBreeder *self, const HfSite *wishes, guint n_wishes, HfRandom *random,
                       HfSite *sites);
/* Puts the tasks with the least slack on the best servers, and the extra copies on the tasks that
 * are most at risk. `caution` weighs a server's failures against its speed. */
void hf_breeder_construct(HfBreeder *self, double caution, HfSite *sites);
/* Uniform crossover, then with `mutate` as many flipped bits as there are tasks, then repair. */
void hf_breeder_cross(HfBreeder *self, const HfSite *mother, const HfSite *father, gboolean mutate,
                      HfRandom *random, HfSite *child);

/* One small random change, in place. FALSE, with nothing changed, if the one drawn is not allowed.
 */
gboolean hf_placement_nudge(const HfPlacementProblem *problem, HfSite *sites, guint n_sites,
                            HfRandom *random);

static inline gboolean hf_site_before(HfSite a, HfSite b)
{
  return a.task != b.task ? a.task < b.task : a.server < b.server;
}

/* The indices of the keys, by rising key. */
guint *hf_rank(double *keys, guint n);
