/* Making and changing placements. Each that comes out of here is sorted by task and server, keeps
 * to the capacities, and spends the whole budget: another copy never makes a strategy worse.
 *
 * It lists the set bits of the paper's chromosome, which has a substring for each task with a bit
 * for each server. */
#include "engine/replicated/placement/search.h"

/* The placement under construction is a list of servers for each task. */
typedef struct {
  guint server, next;
} SiteLink;

typedef struct {
  const HfPlacementProblem *problem;
  guint n_sites, n_entries;
  SiteLink *entries;
  guint *head; /* for each task */
  guint *load; /* for each server */
  GArray *wanted;
} SiteLists;

static SiteLists begin(const HfSearchContext *context)
{
  const HfPlacementSearch *search = (const HfPlacementSearch *)context->search;
  const HfSystem *system = search->problem->system;
  const SiteLists self = {.problem = search->problem,
                          .n_sites = search->n_sites,
                          .entries = g_new(SiteLink, search->n_sites),
                          .head = g_new(guint, system->n_tasks),
                          .load = g_new0(guint, system->n_servers),
                          .wanted = g_array_new(FALSE, FALSE, sizeof(HfSite))};
  for (guint task = 0; task < system->n_tasks; task++)
    self.head[task] = HF_NO_INDEX;
  return self;
}

static gboolean has_room(const SiteLists *self, guint server)
{
  return self->load[server] < self->problem->capacity[server];
}

/* FALSE if the budget is spent, the server is full or the task is on it already. */
static gboolean put(SiteLists *self, guint task, guint server)
{
  if (self->n_entries == self->n_sites || !has_room(self, server))
    return FALSE;
  guint *link = &self->head[task];
  while (*link != HF_NO_INDEX && self->entries[*link].server < server)
    link = &self->entries[*link].next;
  if (*link != HF_NO_INDEX && self->entries[*link].server == server)
    return FALSE;
  self->entries[self->n_entries] = (SiteLink){server, *link};
  *link = self->n_entries++;
  self->load[server]++;
  return TRUE;
}

/* Writes the placement out, and frees the lists. */
static void finish(const SiteLists *self, HfSite *sites)
{
  for (guint task = 0; task < self->problem->system->n_tasks; task++)
    for (guint entry = self->head[task]; entry != HF_NO_INDEX; entry = self->entries[entry].next)
      *sites++ = (HfSite){task, self->entries[entry].server};
  g_free(self->entries);
  g_free(self->head);
  g_free(self->load);
  g_array_unref(self->wanted);
}

static guint random_server_with_room(const SiteLists *self, HfRandom *random)
{
  guint server = hf_random_below(random, self->problem->system->n_servers);
  while (!has_room(self, server))
    server = (server + 1) % self->problem->system->n_servers;
  return server;
}

/* A server with room holds fewer copies than there are tasks, so some task can always go there. */
static void repair_wanted(SiteLists *self, HfRandom *random, HfSite *sites)
{
  const guint n_tasks = self->problem->system->n_tasks;
  HfSite *wanted = (HfSite *)self->wanted->data;
  for (guint i = 0; i < self->wanted->len; i++) {
    const guint drawn = i + hf_random_below(random, self->wanted->len - i);
    const HfSite site = wanted[drawn];
    wanted[drawn] = wanted[i];
    wanted[i] = site;
    if (self->head[site.task] == HF_NO_INDEX)
      put(self, site.task, site.server);
  }
  for (guint task = 0; task < n_tasks; task++)
    if (self->head[task] == HF_NO_INDEX)
      put(self, task, random_server_with_room(self, random));
  for (guint i = 0; i < self->wanted->len; i++)
    put(self, wanted[i].task, wanted[i].server);
  while (self->n_entries < self->n_sites) {
    const guint server = random_server_with_room(self, random);
    for (guint task = hf_random_below(random, n_tasks); !put(self, task, server);)
      task = (task + 1) % n_tasks;
  }
  finish(self, sites);
}

void hf_placement_repair(HfSearchContext *context, const HfCandidate *hint, HfCandidate *made)
{
  SiteLists self = begin(context);
  if (hint)
    g_array_append_vals(self.wanted, hf_sites_of(hint), ((const HfPlacement *)hint)->n_sites);
  repair_wanted(&self, &context->random, hf_sites_of(made));
}

void hf_placement_complete(HfSearchContext *context, HfSite *sites, guint n_given)
{
  SiteLists self = begin(context);
  g_array_append_vals(self.wanted, sites, n_given);
  repair_wanted(&self, &context->random, sites);
}

static void flip(GArray *wanted, HfSite site)
{
  for (guint i = 0; i < wanted->len; i++)
    if (memcmp(&g_array_index(wanted, HfSite, i), &site, sizeof site) == 0) {
      g_array_remove_index_fast(wanted, i);
      return;
    }
  g_array_append_val(wanted, site);
}

void hf_placement_cross(HfSearchContext *context, const HfCandidate *first,
                        const HfCandidate *second, gboolean mutate, HfCandidate *made)
{
  SiteLists self = begin(context);
  HfRandom *random = &context->random;
  const HfSystem *system = self.problem->system;
  const HfSite *a = hf_sites_of(first), *b = hf_sites_of(second);
  const guint n = self.n_sites;
  for (guint i = 0, j = 0; i < n || j < n;) {
    const gboolean in_a = i < n && (j == n || !hf_site_before(b[j], a[i]));
    const gboolean in_b = j < n && (i == n || !hf_site_before(a[i], b[j]));
    if ((in_a && in_b) || hf_random_bits(random) & 1)
      g_array_append_vals(self.wanted, in_a ? &a[i] : &b[j], 1);
    i += in_a;
    j += in_b;
  }
  for (guint i = 0; mutate && i < system->n_tasks; i++) {
    const guint task = hf_random_below(random, system->n_tasks);
    flip(self.wanted, (HfSite){task, hf_random_below(random, system->n_servers)});
  }
  repair_wanted(&self, random, hf_sites_of(made));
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
