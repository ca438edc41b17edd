/* The search and the factored sets, against brute force on systems given by their paths. */
#include "engine/cuts/search.h"
#include "support/support.h"

#define EVENTS 11
#define PATHS 6
#define STATES (1U << EVENTS)

/* It works while one of its paths, each a bit for every event on it, has no strike. */
typedef struct {
  HfStructure base;
  guint paths[PATHS];
  double hazards[EVENTS];
} Listed;

static gboolean find_path(HfStructure *structure, guint goal, const double *strikes, GArray *path)
{
  const Listed *system = (Listed *)structure;
  for (guint i = 0, mark = path->len; i < PATHS; i++, structure->steps += EVENTS) {
    gboolean whole = TRUE;
    for (guint event = 0; whole && event < EVENTS; event++)
      whole = !(system->paths[i] >> event & 1) ||
              hf_path_add(path, strikes, event, system->hazards[event]);
    if (whole)
      return TRUE;
    g_array_set_size(path, mark);
  }
  return FALSE;
}

/* The hazards lie from 10^top down over two decades. */
static Listed random_system(guint seed, double top)
{
  static const guint first_goal[] = {0, 1};
  g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
  Listed system = {.base = {.n_events = EVENTS,
                            .n_drawn = EVENTS,
                            .n_groups = 1,
                            .first_goal = first_goal,
                            .find_path = find_path}};

  for (guint i = 0; i < 3 * PATHS; i++)
    system.paths[i / 3] |= 1U << g_rand_int_range(rand, 0, EVENTS);
  for (guint event = 0; event < EVENTS; event++)
    system.hazards[event] = pow(10, top - (top > 0 ? 0.5 : 2) * g_rand_double(rand));
  return system;
}

static gboolean fails(const Listed *system, guint state)
{
  for (guint i = 0; i < PATHS; i++)
    if (!(system->paths[i] & state))
      return FALSE;
  return TRUE;
}

static double probability_of(const Listed *system, guint state)
{
  double probability = 1;
  for (guint event = 0; event < EVENTS; event++)
    probability *=
        state >> event & 1 ? -expm1(-system->hazards[event]) : exp(-system->hazards[event]);
  return probability;
}

static double count_in(const HfCutSets *sets, guint state)
{
  HfCondition strikes[EVENTS];
  guint n = 0;
  for (guint event = 0; event < EVENTS; event++)
    if (state >> event & 1)
      strikes[n++] = (HfCondition){event, 0};
  return hf_cut_sets_count(sets, strikes, n);
}

static guint state_of(const HfCondition *members, guint n)
{
  guint state = 0;
  while (n-- > 0)
    state |= 1U << members[n].event;
  return state;
}

/* The mean count is the mass, and the sets hold in nearly all of the outcome that they stand for.
 */
static void assert_covers(const Listed *system, const HfCutSets *sets)
{
  double counted = 0, outcome = 0, held = 0;
  for (guint state = 0; state < STATES; state++) {
    double probability = probability_of(system, state), count = count_in(sets, state);
    counted += probability * count;
    if (fails(system, state) == (sets->type == HF_SETS_CUTS)) {
      outcome += probability;
      held += count > 0 ? probability : 0;
    }
  }
  hf_assert_near(counted, sets->mass, 1e-12);
  g_assert_cmpfloat(held, >=, 0.998 * outcome);
  g_assert_cmpfloat(sets->doubt, <, 1e-3);
}

static void test_cuts(void)
{
  for (guint seed = 0; seed < 100; seed++) {
    Listed system = random_system(seed, seed % 2 ? -1 : -5);
    g_autoptr(HfCutSets) cuts =
        hf_find_cut_sets(&system.base, 0, INFINITY, &(HfBudget){.deadline = INFINITY});
    HfCondition members[EVENTS];

    assert_covers(&system, cuts);
    for (guint family = 0; family < cuts->families->len; family++) {
      guint n = hf_cut_sets_seed(cuts, family, members), cut = state_of(members, n);
      g_assert_true(fails(&system, cut));
      for (guint i = 0; i < n; i++)
        g_assert_false(fails(&system, cut ^ 1U << members[i].event));
    }
  }
}

static void test_paths(void)
{
  for (guint seed = 0; seed < 20; seed++) {
    Listed system = random_system(seed, 0.7);
    g_autoptr(HfCutSets) paths =
        hf_find_path_sets(&system.base, INFINITY, &(HfBudget){.deadline = INFINITY});
    assert_covers(&system, paths);
  }
}

/* Five paths of two events, all apart, have 32 cuts in one family. */
static void test_draws(void)
{
  enum { DRAWS = 100000 };
  Listed system = random_system(1, -1);
  for (guint i = 0; i < PATHS; i++)
    system.paths[i] = 3U << 2 * (i % 5);
  g_autoptr(HfCutSets) cuts =
      hf_find_cut_sets(&system.base, 0, INFINITY, &(HfBudget){.deadline = INFINITY});
  g_autofree guint *drawn = g_new0(guint, STATES);
  HfRandom random = hf_random_stream(1, 0);
  HfCondition members[EVENTS];

  g_assert_cmpuint(cuts->families->len, ==, 1);
  g_assert_cmpfloat(count_in(cuts, STATES - 1), ==, 32);
  for (guint i = 0; i < DRAWS; i++)
    drawn[state_of(members, hf_cut_sets_draw(cuts, &random, members))]++;
  for (guint state = 0; state < STATES; state++) {
    double wanted =
        __builtin_popcount(state) == 5 && fails(&system, state) ? DRAWS / cuts->mass : 0;
    for (guint event = 0; event < EVENTS; event++)
      wanted *= state >> event & 1 ? -expm1(-system.hazards[event]) : 1;
    g_assert_cmpfloat(fabs(drawn[state] - wanted), <=, wanted > 0 ? 4 * sqrt(wanted) + 2 : 0);
  }
}

static void test_unfinished_search_has_doubt(void)
{
  Listed system = random_system(3, -1);
  g_autoptr(HfCutSets) cuts =
      hf_find_cut_sets(&system.base, 0, 1000, &(HfBudget){.deadline = INFINITY});
  g_assert_true(isinf(cuts->doubt));
}

static void test_most_terms(void)
{
  Listed system = random_system(3, -1);
  const HfBudget budget = {.deadline = INFINITY};
  g_autoptr(HfCutSets) all = hf_find_cut_sets(&system.base, 0, INFINITY, &budget);
  system.base.most_terms = 1;
  g_autoptr(HfCutSets) few = hf_find_cut_sets(&system.base, 0, INFINITY, &budget);
  g_assert_cmpuint(few->families->len, ==, 1);
  g_assert_cmpuint(few->terms->len, <, all->terms->len);
  g_assert_true(isinf(few->doubt));
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/cut-sets/cuts", test_cuts);
  g_test_add_func("/cut-sets/paths", test_paths);
  g_test_add_func("/cut-sets/draws", test_draws);
  g_test_add_func("/cut-sets/unfinished", test_unfinished_search_has_doubt);
  g_test_add_func("/cut-sets/most-terms", test_most_terms);
  return g_test_run();
}
