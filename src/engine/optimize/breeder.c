#include "engine/optimize/breeder.h"

#include "engine/optimize/outlook.h"

#define NONE HF_NO_INDEX

/* The placement under construction is a list of servers for each task. */
typedef struct {
  guint server, next;
} Entry;

struct HfBreeder {
  const HfPlacementProblem *problem;
  guint n_sites, n_entries;
  Entry *entries;
  guint *head; /* for each task */
  guint *load; /* for each server */
  GArray *wishes;
};

HfBreeder *hf_breeder_new(const HfPlacementProblem *problem, guint n_sites)
{
  const HfSystem *system = problem->system;
  HfBreeder *self = g_new(HfBreeder, 1);
  *self = (HfBreeder){.problem = problem,
                      .n_sites = n_sites,
                      .entries = g_new(Entry, n_sites),
                      .head = g_new(guint, system->n_tasks),
                      .load = g_new(guint, system->n_servers),
                      .wishes = g_array_new(FALSE, FALSE, sizeof(HfSite))};
  return self;
}

void hf_breeder_free(HfBreeder *self)
{
  g_free(self->entries);
  g_free(self->head);
  g_free(self->load);
  g_array_unref(self->wishes);
  g_free(self);
}

static void begin(HfBreeder *self)
{
  self->n_entries = 0;
  memset(self->load, 0, self->problem->system->n_servers * sizeof(guint));
  for (guint task = 0; task < self->problem->system->n_tasks; task++)
    self->head[task] = NONE;
}

static gboolean has_room(const HfBreeder *self, guint server)
{
  return self->load[server] < self->problem->capacity[server];
}

/* FALSE if the budget is spent, the server is full or the task is on it already. */
static gboolean put(HfBreeder *self, guint task, guint server)
{
  if (self->n_entries == self->n_sites || !has_room(self, server))
    return FALSE;
  guint *link = &self->head[task];
  while (*link != NONE && self->entries[*link].server < server)
    link = &self->entries[*link].next;
  if (*link != NONE && self->entries[*link].server == server)
    return FALSE;
  self->entries[self->n_entries] = (Entry){server, *link};
  *link = self->n_entries++;
  self->load[server]++;
  return TRUE;
}

static void finish(const HfBreeder *self, HfSite *sites)
{
  for (guint task = 0; task < self->problem->system->n_tasks; task++)
    for (guint entry = self->head[task]; entry != NONE; entry = self->entries[entry].next)
      *sites++ = (HfSite){task, self->entries[entry].server};
}

static guint random_server_with_room(const HfBreeder *self, HfRandom *random)
{
  guint server = hf_random_below(random, self->problem->system->n_servers);
  while (!has_room(self, server))
    server = (server + 1) % self->problem->system->n_servers;
  return server;
}

/* A server with room holds fewer copies than there are tasks, so some task can always go there. */
static void repair_wishes(HfBreeder *self, HfRandom *random, HfSite *sites)
{
  const guint n_tasks = self->problem->system->n_tasks;
  HfSite *wishes = (HfSite *)self->wishes->data;
  begin(self);
  for (guint i = 0; i < self->wishes->len; i++) {
    const guint drawn = i + hf_random_below(random, self->wishes->len - i);
    const HfSite wish = wishes[drawn];
    wishes[drawn] = wishes[i];
    wishes[i] = wish;
    if (self->head[wish.task] == NONE)
      put(self, wish.task, wish.server);
  }
  for (guint task = 0; task < n_tasks; task++)
    if (self->head[task] == NONE)
      put(self, task, random_server_with_room(self, random));
  for (guint i = 0; i < self->wishes->len; i++)
    put(self, wishes[i].task, wishes[i].server);
  while (self->n_entries < self->n_sites) {
    const guint server = random_server_with_room(self, random);
    for (guint task = hf_random_below(random, n_tasks); !put(self, task, server);)
      task = (task + 1) % n_tasks;
  }
  finish(self, sites);
}

void hf_breeder_repair(HfBreeder *self, const HfSite *wishes, guint n_wishes, HfRandom *random,
                       HfSite *sites)
{
  g_array_set_size(self->wishes, 0);
  g_array_append_vals(self->wishes, wishes, n_wishes);
  repair_wishes(self, random, sites);
}

static void flip(GArray *wishes, HfSite site)
{
  for (guint i = 0; i < wishes->len; i++)
    if (memcmp(&g_array_index(wishes, HfSite, i), &site, sizeof site) == 0) {
      g_array_remove_index_fast(wishes, i);
      return;
    }
  g_array_append_val(wishes, site);
}

void hf_breeder_cross(HfBreeder *self, const HfSite *mother, const HfSite *father, gboolean mutate,
                      HfRandom *random, HfSite *child)
{
  const HfSystem *system = self->problem->system;
  const guint n = self->n_sites;
  g_array_set_size(self->wishes, 0);
  for (guint i = 0, j = 0; i < n || j < n;) {
    const gboolean hers = i < n && (j == n || !hf_site_before(father[j], mother[i]));
    const gboolean his = j < n && (i == n || !hf_site_before(mother[i], father[j]));
    if ((hers && his) || hf_random_bits(random) & 1)
      g_array_append_vals(self->wishes, hers ? &mother[i] : &father[j], 1);
    i += hers;
    j += his;
  }
  for (guint i = 0; mutate && i < system->n_tasks; i++) {
    const guint task = hf_random_below(random, system->n_tasks);
    flip(self->wishes, (HfSite){task, hf_random_below(random, system->n_servers)});
  }
  repair_wishes(self, random, child);
}

static gint compare_by_key(gconstpointer a, gconstpointer b, gpointer keys)
{
  const double x = ((const double *)keys)[*(const guint *)a];
  const double y = ((const double *)keys)[*(const guint *)b];
  return (x > y) - (x < y);
}

guint *hf_rank(double *keys, guint n)
{
  guint *ranked = g_new(guint, n);
  for (guint i = 0; i < n; i++)
    ranked[i] = i;
  g_qsort_with_data(ranked, (gint)n, sizeof(guint), compare_by_key, keys);
  return ranked;
}

static guint *rank_servers(const HfSystem *system, double exposure)
{
  g_autofree double *cost = g_new(double, system->n_servers);
  for (guint server = 0; server < system->n_servers; server++) {
    cost[server] = -log(system->servers[server].speed);
    for (guint branch = system->servers[server].branch; branch != 0;
         branch = system->branches[branch].parent)
      cost[server] += system->branches[branch].rate * exposure;
  }
  return hf_rank(cost, system->n_servers);
}

void hf_breeder_construct(HfBreeder *self, double caution, HfSite *sites)
{
  const HfSystem *system = self->problem->system;
  g_autoptr(HfOutlook) outlook = hf_outlook_new(self->problem);
  g_autofree double *ends = g_new(double, system->n_tasks);
  g_autofree double *slack = g_new(double, system->n_tasks);
  g_autofree double *safety = g_new(double, system->n_tasks);
  hf_outlook_timing(outlook, ends, slack);
  double horizon = 0;
  double mean_rate = 0;
  for (guint branch = 0; branch < system->n_branches; branch++)
    mean_rate += system->branches[branch].rate / system->n_branches;
  for (guint task = 0; task < system->n_tasks; task++) {
    horizon = MAX(horizon, ends[task]);
    safety[task] = -(system->tasks[task].rate + mean_rate) * ends[task];
  }
  g_autofree guint *servers = rank_servers(system, caution * horizon);
  g_autofree guint *by_slack = hf_rank(slack, system->n_tasks);
  g_autofree guint *by_safety = hf_rank(safety, system->n_tasks);

  begin(self);
  guint first_with_room = 0;
  for (const guint *tasks = by_slack; self->n_entries < self->n_sites; tasks = by_safety)
    for (guint i = 0; i < system->n_tasks && self->n_entries < self->n_sites; i++) {
      while (!has_room(self, servers[first_with_room]))
        first_with_room++;
      for (guint j = first_with_room; j < system->n_servers && !put(self, tasks[i], servers[j]);)
        j++;
    }
  finish(self, sites);
}
