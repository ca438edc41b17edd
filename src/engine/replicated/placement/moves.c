/* The small changes that local search tries. */
#include "engine/replicated/placement/search.h"

typedef struct {
  const HfPlacementProblem *problem;
  HfSite *sites;
  guint n_sites;
  HfRandom *random;
} MoveTarget;

static gboolean holds(const MoveTarget *self, HfSite site)
{
  guint low = 0;
  for (guint high = self->n_sites; low < high;) {
    const guint middle = (low + high) / 2;
    if (hf_site_before(self->sites[middle], site))
      low = middle + 1;
    else
      high = middle;
  }
  return low < self->n_sites && !hf_site_before(site, self->sites[low]);
}

static guint load_of(const MoveTarget *self, guint server)
{
  guint load = 0;
  for (guint i = 0; i < self->n_sites; i++)
    load += self->sites[i].server == server;
  return load;
}

/* By insertion, since only a few are out of place. */
static void sort(MoveTarget *self)
{
  for (guint i = 1; i < self->n_sites; i++) {
    const HfSite site = self->sites[i];
    guint j = i;
    for (; j > 0 && hf_site_before(site, self->sites[j - 1]); j--)
      self->sites[j] = self->sites[j - 1];
    self->sites[j] = site;
  }
}

/* Gives the copy at `index` a new task or server. A copy that is in its way on that server takes
 * the place that it leaves. */
static gboolean replace(MoveTarget *self, guint index, HfSite site)
{
  if (self->problem->capacity[site.server] == 0 || holds(self, site))
    return FALSE;
  const guint left = self->sites[index].server;
  const guint load = site.server == left ? 0 : load_of(self, site.server);
  const gboolean full = load == self->problem->capacity[site.server];
  if (full || (load > 0 && hf_random_below(self->random, 3) == 0)) {
    HfSite *other = self->sites;
    for (guint skip = hf_random_below(self->random, load); other->server != site.server || skip--;)
      other++;
    if (other->task != self->sites[index].task && holds(self, (HfSite){other->task, left}))
      return FALSE;
    other->server = left;
  }
  self->sites[index] = site;
  return TRUE;
}

static gboolean move_copy(MoveTarget *self)
{
  const guint index = hf_random_below(self->random, self->n_sites);
  const guint server = hf_random_below(self->random, self->problem->system->n_servers);
  return replace(self, index, (HfSite){self->sites[index].task, server});
}

static gboolean hand_over_extra_copy(MoveTarget *self)
{
  guint index = hf_random_below(self->random, self->n_sites);
  while (self->sites[index].task != self->sites[(index + 1) % self->n_sites].task)
    index = (index + 1) % self->n_sites;
  index = (index + hf_random_below(self->random, 2)) % self->n_sites;
  const guint task = hf_random_below(self->random, self->problem->system->n_tasks);
  const guint server = hf_random_below(self->random, 2)
                           ? self->sites[index].server
                           : hf_random_below(self->random, self->problem->system->n_servers);
  return replace(self, index, (HfSite){task, server});
}

static gboolean exchange_servers(MoveTarget *self)
{
  const guint *capacity = self->problem->capacity;
  const guint a = self->sites[hf_random_below(self->random, self->n_sites)].server;
  const guint b = hf_random_below(self->random, self->problem->system->n_servers);
  if (a == b || load_of(self, a) > capacity[b] || load_of(self, b) > capacity[a])
    return FALSE;
  for (HfSite *site = self->sites; site < self->sites + self->n_sites; site++)
    if (site->server == a || site->server == b)
      site->server = a + b - site->server;
  return TRUE;
}

gboolean hf_placement_move(const HfPlacementProblem *problem, HfSite *sites, guint n_sites,
                           HfRandom *random)
{
  MoveTarget self = {problem, sites, n_sites, random};
  const guint kind = hf_random_below(random, 10);
  const gboolean changed = kind == 0 ? exchange_servers(&self)
                           : kind <= 3 && n_sites > problem->system->n_tasks
                               ? hand_over_extra_copy(&self)
                               : move_copy(&self);
  if (changed)
    sort(&self);
  return changed;
}
