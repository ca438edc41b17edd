/* Plain single-threaded searches for the strategy of the best performability. Both use Holdfast's
 * own exact scorer, so that a comparison is between searches alone.
 *
 *   baseline-optimize every MODEL EXTRA-COPIES
 *   baseline-optimize anneal MODEL EXTRA-COPIES SECONDS SEED */
#include "engine/job.h"
#include "engine/random.h"
#include "engine/replicated/score.h"
#include "io/format.h"

#define MOST_SERVERS 64
/* As shares of the performability. */
#define FIRST_TEMPERATURE 0.02
#define LAST_TEMPERATURE 0.0005

typedef struct {
  const HfSystem *system;
  HfExactScorer *scorer;
  HfCopyList copies;
  guint64 *servers; /* a bit for each, for each task */
  guint load[MOST_SERVERS];
  double best;
  guint64 scored;
} Search;

static double evaluate(Search *self)
{
  guint count = 0;
  for (guint task = 0; task < self->system->n_tasks; task++) {
    for (guint64 bits = self->servers[task]; bits; bits &= bits - 1)
      self->copies.servers[count++] = __builtin_ctzll(bits);
    self->copies.first[task + 1] = count;
  }
  const double value = hf_exact_score(self->scorer, &self->copies).performability;
  self->best = fmax(self->best, value);
  self->scored++;
  return value;
}

static gboolean holds(const Search *self, guint task, guint server)
{
  return (self->servers[task] >> server & 1) != 0;
}

static gboolean has_room(const Search *self, guint server)
{
  return self->load[server] < self->system->servers[server].capacity;
}

static void toggle(Search *self, guint task, guint server)
{
  self->servers[task] ^= G_GUINT64_CONSTANT(1) << server;
  self->load[server] += holds(self, task, server) ? 1 : -1;
}

/* Only strategies that spend the whole budget, since another copy never hurts. */
static void try_every(Search *self, guint task, guint first_server, guint extra_copies)
{
  if (task == self->system->n_tasks) {
    if (extra_copies == 0)
      evaluate(self);
    return;
  }
  for (guint server = first_server; server < self->system->n_servers; server++) {
    if (!has_room(self, server))
      continue;
    toggle(self, task, server);
    try_every(self, task + 1, 0, extra_copies);
    if (extra_copies > 0)
      try_every(self, task, server + 1, extra_copies - 1);
    toggle(self, task, server);
  }
}

typedef struct {
  guint task, server;
} Copy;

static Copy random_place(const Search *self, HfRandom *random)
{
  const guint task = hf_random_below(random, self->system->n_tasks);
  return (Copy){task, hf_random_below(random, self->system->n_servers)};
}

static Copy random_copy(const Search *self, HfRandom *random)
{
  Copy copy = random_place(self, random);
  while (!holds(self, copy.task, copy.server))
    copy.server = hf_random_below(random, self->system->n_servers);
  return copy;
}

/* Lists the bits to flip in order to move a copy, to give it to another task, or to let two copies
 * trade servers. 0 if what was drawn is not allowed. */
static guint propose(const Search *self, HfRandom *random, Copy flips[4])
{
  const Copy from = flips[0] = random_copy(self, random);
  const guint kind = hf_random_below(random, 3);
  if (kind == 0) {
    const Copy other = flips[1] = random_copy(self, random);
    flips[2] = (Copy){from.task, other.server};
    flips[3] = (Copy){other.task, from.server};
    return holds(self, from.task, other.server) || holds(self, other.task, from.server) ? 0 : 4;
  }
  Copy to = random_place(self, random);
  if (kind == 1 || __builtin_popcountll(self->servers[from.task]) == 1)
    to.task = from.task;
  else if (!has_room(self, to.server))
    to.server = from.server;
  flips[1] = to;
  return !holds(self, to.task, to.server) && (to.server == from.server || has_room(self, to.server))
             ? 2
             : 0;
}

static void anneal(Search *self, guint extra_copies, double seconds, guint64 seed)
{
  HfRandom random = hf_random_stream(seed, 0);
  for (guint placed = 0; placed < self->system->n_tasks + extra_copies;) {
    Copy copy = random_place(self, &random);
    if (placed < self->system->n_tasks)
      copy.task = placed;
    if (!holds(self, copy.task, copy.server) && has_room(self, copy.server)) {
      toggle(self, copy.task, copy.server);
      placed++;
    }
  }
  double current = evaluate(self);
  const double began = hf_now();
  for (double elapsed = 0; elapsed < 1;) {
    Copy flips[4];
    const guint n_flips = propose(self, &random, flips);
    elapsed = (hf_now() - began) / seconds;
    if (n_flips == 0)
      continue;
    for (guint i = 0; i < n_flips; i++)
      toggle(self, flips[i].task, flips[i].server);
    const double next = evaluate(self);
    const double heat = FIRST_TEMPERATURE * pow(LAST_TEMPERATURE / FIRST_TEMPERATURE, elapsed);
    if (next >= current || hf_random_uniform(&random) < exp((next / current - 1) / heat))
      current = next;
    else
      for (guint i = 0; i < n_flips; i++)
        toggle(self, flips[i].task, flips[i].server);
  }
}

int main(int argc, char **argv)
{
  const gboolean every = argc == 4 && g_str_equal(argv[1], "every");
  if (!every && !(argc == 6 && g_str_equal(argv[1], "anneal"))) {
    g_printerr("usage: every MODEL EXTRA-COPIES | anneal MODEL EXTRA-COPIES SECONDS SEED\n");
    return 2;
  }
  g_autoptr(GFile) file = g_file_new_for_path(argv[2]);
  g_autoptr(GError) error = NULL;
  g_autoptr(HfModel) model = hf_format_load(file, NULL, NULL, &error);
  if (!model) {
    g_printerr("%s\n", error->message);
    return 1;
  }
  g_autoptr(HfSystem) system = hf_system_new(model);
  g_assert(system->is_tree && system->n_servers <= MOST_SERVERS);
  const guint extra_copies = (guint)g_ascii_strtoull(argv[3], NULL, 10);
  g_autoptr(HfExactScorer) scorer = hf_exact_scorer_new(system, HF_SKIP_FAILURES);
  g_autofree guint *first = g_new0(guint, system->n_tasks + 1);
  g_autofree guint *listed = g_new(guint, system->n_tasks + extra_copies);
  g_autofree guint64 *servers = g_new0(guint64, system->n_tasks);
  Search search = {
      .system = system, .scorer = scorer, .copies = {first, listed}, .servers = servers};
  if (every)
    try_every(&search, 0, 0, extra_copies);
  else
    anneal(&search, extra_copies, g_ascii_strtod(argv[4], NULL),
           g_ascii_strtoull(argv[5], NULL, 10));
  g_print("{\"performability\": %.17g, \"scored\": %" G_GUINT64_FORMAT "}\n", search.best,
          search.scored);
  return 0;
}
