/* The small changes that local search tries. */
#include "engine/replicated/placement/search.h"

typedef struct {
  const HfPlacementProblem *problem;
  HfSite *sites;
  guint n_sites;
  guint task; /* at which the move begins */
  HfRandom *random;
} MoveTarget;

/* The index of the first copy that is not before it. */
static guint find(const MoveTarget *self, HfSite site)
{
  guint low = 0;
  for (guint high = self->n_sites; low < high;) {
    const guint middle = (low + high) / 2;
    if (hf_site_before(self->sites[middle], site))
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static gboolean holds(const MoveTarget *self, HfSite site)
{
  const guint index = find(self, site);
  return index < self->n_sites && !hf_site_before(site, self->sites[index]);
}

typedef struct {
  guint first, count;
} SiteRange;

static SiteRange copies_of(const MoveTarget *self, guint task)
{
  const guint first = find(self, (HfSite){task, 0});
  return (SiteRange){first, find(self, (HfSite){task + 1, 0}) - first};
}

static guint random_copy(const MoveTarget *self, guint task)
{
  const SiteRange copies = copies_of(self, task);
  return copies.first + hf_random_below(self->random, copies.count);
}

static guint random_task(const MoveTarget *self)
{
  return hf_random_below(self->random, self->problem->system->n_tasks);
}

/* Half of the time one that is in use, of which there may be few among many. */
static guint random_server(const MoveTarget *self)
{
  return hf_random_below(self->random, 2)
             ? self->sites[hf_random_below(self->random, self->n_sites)].server
             : hf_random_below(self->random, self->problem->system->n_servers);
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
  const guint index = random_copy(self, self->task);
  return replace(self, index, (HfSite){self->task, random_server(self)});
}

static gboolean hand_over_extra_copy(MoveTarget *self)
{
  guint index = hf_random_below(self->random, self->n_sites);
  while (self->sites[index].task != self->sites[(index + 1) % self->n_sites].task)
    index = (index + 1) % self->n_sites;
  index = (index + hf_random_below(self->random, 2)) % self->n_sites;
  const guint server =
      hf_random_below(self->random, 2) ? self->sites[index].server : random_server(self);
  return replace(self, index, (HfSite){self->task, server});
}

static gboolean exchange_servers(MoveTarget *self)
{
  const guint *capacity = self->problem->capacity;
  const guint a = self->sites[random_copy(self, self->task)].server;
  const guint b = random_server(self);
  if (a == b || load_of(self, a) > capacity[b] || load_of(self, b) > capacity[a])
    return FALSE;
  for (HfSite *site = self->sites; site < self->sites + self->n_sites; site++)
    if (site->server == a || site->server == b)
      site->server = a + b - site->server;
  return TRUE;
}

/* This move and the next make no new set of servers, and so no new way to fail. */
static gboolean exchange_tasks(MoveTarget *self)
{
  const guint other = random_task(self);
  const SiteRange ranges[] = {copies_of(self, self->task), copies_of(self, other)};
  for (guint side = 0; side < 2; side++)
    for (guint i = 0; i < ranges[side].count; i++)
      self->sites[ranges[side].first + i].task = side ? self->task : other;
  return other != self->task;
}

static gboolean join_task(MoveTarget *self)
{
  const SiteRange own = copies_of(self, self->task), other = copies_of(self, random_task(self));
  if (own.count != other.count || own.first == other.first)
    return FALSE;
  for (guint i = 0; i < own.count; i++) {
    const guint server = self->sites[other.first + i].server;
    if (!holds(self, (HfSite){self->task, server}) &&
        load_of(self, server) == self->problem->capacity[server])
      return FALSE;
  }
  for (guint i = 0; i < own.count; i++)
    self->sites[own.first + i].server = self->sites[other.first + i].server;
  return TRUE;
}

gboolean hf_placement_move(const HfPlacementProblem *problem, HfSite *sites, guint n_sites,
                           guint task, HfRandom *random)
{
  static gboolean (*const moves[])(MoveTarget *) = {
      move_copy,      move_copy,      move_copy, exchange_servers,     exchange_servers,
      exchange_tasks, exchange_tasks, join_task, hand_over_extra_copy, hand_over_extra_copy};
  MoveTarget self = {problem, sites, n_sites, task, random};
  /* The last two need an extra copy. */
  const guint n_moves = G_N_ELEMENTS(moves) - (n_sites > problem->system->n_tasks ? 0 : 2);
  const gboolean changed = moves[hf_random_below(random, n_moves)](&self);
  if (changed)
    sort(&self);
  return changed;
}
