/* Mass and count follow one recurrence: the product over the parts of an ALL, and the sum over
 * those of an ANY. A leaf has its probability, or for the count 1 if it holds. A set that is drawn
 * by its probability, and forced, makes a state count / mass times as likely as it is (Karp and
 * Luby 1983). */
#include "engine/cuts/cut-sets.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#define NONE G_MAXUINT
#define EACH_PART(part, sets, index)                                                               \
  for (guint part = (index) + 1; (part) < hf_cut_sets_term(sets, index)->end;                      \
       (part) = hf_cut_sets_term(sets, part)->end)

int hf_condition_compare(gconstpointer a, gconstpointer b)
{
  guint left = ((const HfCondition *)a)->event, right = ((const HfCondition *)b)->event;
  return (left > right) - (left < right);
}

static guint64 bit_of(guint event)
{
  return G_GUINT64_CONSTANT(1) << event % 64;
}

HfCutSets *hf_cut_sets_new(HfSetsType type, guint n_drawn)
{
  HfCutSets *sets = g_new(HfCutSets, 1);
  *sets = (HfCutSets){.type = type,
                      .n_drawn = n_drawn,
                      .terms = g_array_new(FALSE, FALSE, sizeof(HfTerm)),
                      .families = g_array_new(FALSE, FALSE, sizeof(guint)),
                      .cumulative = g_array_new(FALSE, FALSE, sizeof(double)),
                      .first_pivot = g_new(guint, n_drawn + 1)};
  memset(sets->first_pivot, 0xff, n_drawn * sizeof(guint));
  return sets;
}

void hf_cut_sets_free(HfCutSets *sets)
{
  g_array_unref(sets->terms);
  g_array_unref(sets->families);
  g_array_unref(sets->cumulative);
  g_free(sets->first_pivot);
  g_free(sets);
}

void hf_cut_sets_close(HfCutSets *sets, guint index)
{
  HfTerm *term = hf_cut_sets_term(sets, index);
  term->end = sets->terms->len;
  gboolean all = term->type == HF_TERM_ALL;
  term->mass = term->idle_count = all;
  EACH_PART(index_of_part, sets, index)
  {
    const HfTerm *part = hf_cut_sets_term(sets, index_of_part);
    term->events |= part->events;
    term->mass = all ? term->mass * part->mass : term->mass + part->mass;
    term->idle_count =
        all ? term->idle_count * part->idle_count : term->idle_count + part->idle_count;
  }
}

guint hf_cut_sets_open(HfCutSets *sets, guint parent, HfTermType type)
{
  HfTerm term = {.type = type, .parent = parent};
  g_array_append_val(sets->terms, term);
  return sets->terms->len - 1;
}

void hf_cut_sets_add_leaf(HfCutSets *sets, guint parent, HfCondition condition)
{
  guint index = hf_cut_sets_open(sets, parent, HF_TERM_LEAF);
  HfTerm *term = hf_cut_sets_term(sets, index);
  term->end = sets->terms->len;
  term->condition = condition;
  term->events = bit_of(condition.event);
  term->mass = sets->type == HF_SETS_CUTS ? -expm1(-condition.hazard) : exp(-condition.hazard);
  term->idle_count = condition.event >= sets->n_drawn ? term->mass : sets->type == HF_SETS_PATHS;
}

/* A cut that holds is counted at its first drawn leaf, its pivot. So only the leaves that can come
 * first are indexed. */
static void index_pivots(HfCutSets *sets, guint index)
{
  HfTerm *term = hf_cut_sets_term(sets, index);
  if (term->type == HF_TERM_LEAF && term->condition.event < sets->n_drawn) {
    term->next_pivot = sets->first_pivot[term->condition.event];
    sets->first_pivot[term->condition.event] = index;
  }
  EACH_PART(part, sets, index)
  {
    index_pivots(sets, part);
    if (term->type == HF_TERM_ALL && hf_cut_sets_term(sets, part)->idle_count == 0)
      break;
  }
}

void hf_cut_sets_keep(HfCutSets *sets, guint family)
{
  const HfTerm *term = hf_cut_sets_term(sets, family);
  if (term->mass < DBL_MIN) {
    g_array_set_size(sets->terms, family);
    return;
  }
  g_array_append_val(sets->families, family);
  g_array_append_val(sets->cumulative, sets->mass);
  sets->mass += term->mass;
  sets->idle_count += term->idle_count;
  sets->most_leaves = MAX(sets->most_leaves, term->end - family);
  index_pivots(sets, family);
}

/* Without `random` it takes the first part of each ANY. */
static guint pick(const HfCutSets *sets, guint index, HfRandom *random, HfCondition *members)
{
  const HfTerm *term = hf_cut_sets_term(sets, index);
  guint count = 0;
  if (term->type == HF_TERM_LEAF && term->condition.event < sets->n_drawn)
    members[count++] = term->condition;
  double rest = random && term->type == HF_TERM_ANY ? hf_random_uniform(random) * term->mass : 0;
  EACH_PART(part, sets, index)
  {
    rest -= hf_cut_sets_term(sets, part)->mass;
    if (term->type == HF_TERM_ALL)
      count += pick(sets, part, random, members + count);
    else if (rest < 0 || hf_cut_sets_term(sets, part)->end == term->end)
      return pick(sets, part, random, members);
  }
  return count;
}

guint hf_cut_sets_seed(const HfCutSets *sets, guint family, HfCondition *members)
{
  return pick(sets, g_array_index(sets->families, guint, family), NULL, members);
}

guint hf_cut_sets_draw(const HfCutSets *sets, HfRandom *random, HfCondition *members)
{
  guint family = hf_cumulative_find((const double *)sets->cumulative->data, 0, sets->families->len,
                                    hf_random_uniform(random) * sets->mass);
  guint count = pick(sets, g_array_index(sets->families, guint, family), random, members);
  qsort(members, count, sizeof *members, hf_condition_compare);
  return count;
}

typedef struct {
  const HfCondition *strikes;
  guint n;
  guint64 events; /* as in HfTerm */
} Struck;

static double count_in(const HfCutSets *sets, guint index, const Struck *struck)
{
  const HfTerm *term = hf_cut_sets_term(sets, index);
  if (!(term->events & struck->events))
    return term->idle_count;
  if (term->type == HF_TERM_LEAF) {
    if (term->condition.event >= sets->n_drawn)
      return term->idle_count;
    const HfCondition *first = struck->strikes;
    for (guint length = struck->n; length > 1; length -= length / 2)
      first += first[length / 2 - 1].event < term->condition.event ? length / 2 : 0;
    gboolean in_time =
        first->event == term->condition.event && first->hazard <= term->condition.hazard;
    return in_time == (sets->type == HF_SETS_CUTS);
  }
  gboolean all = term->type == HF_TERM_ALL;
  double count = all;
  EACH_PART(part, sets, index)
  {
    double own = count_in(sets, part, struck);
    count = all ? count * own : count + own;
    if (all && count == 0)
      break;
  }
  return count;
}

/* The cuts that hold, and whose pivot is this leaf. */
static double count_from(const HfCutSets *sets, guint leaf, const Struck *struck)
{
  double count = 1;
  for (guint inner = leaf, outer; (outer = hf_cut_sets_term(sets, inner)->parent) != NONE;
       inner = outer) {
    if (hf_cut_sets_term(sets, outer)->type != HF_TERM_ALL)
      continue;
    EACH_PART(part, sets, outer)
    {
      if (part != inner)
        count *=
            part < inner ? hf_cut_sets_term(sets, part)->idle_count : count_in(sets, part, struck);
      if (count == 0)
        return 0;
    }
  }
  return count;
}

double hf_cut_sets_count(const HfCutSets *sets, const HfCondition *strikes, guint n_strikes)
{
  double count = sets->type == HF_SETS_CUTS ? sets->idle_count : 0;
  Struck struck = {strikes, n_strikes, 0};

  for (guint i = 0; i < n_strikes; i++)
    struck.events |= bit_of(strikes[i].event);
  for (guint i = 0; sets->type == HF_SETS_PATHS && i < sets->families->len; i++)
    count += count_in(sets, g_array_index(sets->families, guint, i), &struck);
  for (guint i = 0; sets->type == HF_SETS_CUTS && i < n_strikes; i++) {
    if (i > 0 && strikes[i].event == strikes[i - 1].event)
      continue;
    for (guint leaf = sets->first_pivot[strikes[i].event]; leaf != NONE;
         leaf = hf_cut_sets_term(sets, leaf)->next_pivot)
      if (strikes[i].hazard <= hf_cut_sets_term(sets, leaf)->condition.hazard)
        count += count_from(sets, leaf, &struck);
  }
  return count;
}
