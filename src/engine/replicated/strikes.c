#include "engine/replicated/strikes.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "engine/random.h"
#include "engine/replicated/lanes.h"

/* A crossing may fill the table up to here before it is thinned. */
#define CAPACITY (2 * HF_MOST_STRUCK_SETS)
#define SLOT_BITS 16
#define N_SLOTS (1U << SLOT_BITS)

G_STATIC_ASSERT(N_SLOTS >= 2 * CAPACITY);

/* Room for all sets of up to 255 suspects, and for fewer of more. One more set is scratch. */
static gsize stored_words(gsize most_suspects)
{
  gsize words = most_suspects / 64 + 1;
  return MIN(words, 4) * (gsize)CAPACITY + 3 * words;
}

gsize hf_strike_table_bytes(gsize most_suspects)
{
  return stored_words(most_suspects) * sizeof(guint64) + 2 * sizeof(double) * (gsize)CAPACITY +
         N_SLOTS * sizeof(HfStrikeSlot);
}

HfStrikeTable *hf_strike_table_new(gsize most_suspects)
{
  HfStrikeTable *table = g_new0(HfStrikeTable, 1);

  table->n_stored_words = stored_words(most_suspects);
  table->sets = g_new(guint64, table->n_stored_words);
  table->masses = g_new(double, (gsize)CAPACITY);
  table->before = g_new(double, (gsize)CAPACITY);
  table->slots = g_new0(HfStrikeSlot, N_SLOTS);
  return table;
}

void hf_strike_table_free(HfStrikeTable *table)
{
  g_free(table->sets);
  g_free(table->masses);
  g_free(table->before);
  g_free(table->slots);
  g_free(table);
}

static void empty(HfStrikeTable *table)
{
  table->count = 0;
  if (++table->round == 0) {
    memset(table->slots, 0, N_SLOTS * sizeof(HfStrikeSlot));
    table->round = 1;
  }
}

HF_ALWAYS_INLINE void add_mass(HfStrikeTable *table, guint n_words, const guint64 *set, double mass)
{
  guint64 hash = 0;

  for (guint i = 0; i < n_words; i++)
    hash = ((hash >> 32 | hash << 32) ^ set[i]) * HF_RANDOM_STEP;
  guint at = (guint)(hash >> (64 - SLOT_BITS));
  for (; table->slots[at].round == table->round; at = (at + 1) % N_SLOTS) {
    guint index = table->slots[at].set;
    if (memcmp(table->sets + (gsize)index * n_words, set, n_words * sizeof *set) == 0) {
      table->masses[index] += mass;
      return;
    }
  }
  if (table->count == table->capacity) {
    table->left_out += mass;
    return;
  }
  memmove(table->sets + (gsize)table->count * n_words, set, n_words * sizeof *set);
  table->masses[table->count] = mass;
  table->slots[at] = (HfStrikeSlot){table->round, table->count++};
}

void hf_strike_table_reset(HfStrikeTable *table, guint n_suspects)
{
  table->n_words = n_suspects / 64 + 1;
  table->capacity = n_suspects < 256
                        ? CAPACITY
                        : (guint)MIN(table->n_stored_words / table->n_words - 1, (gsize)CAPACITY);
  table->left_out = table->effort = 0;
  empty(table);
  memset(table->sets, 0, table->n_words * sizeof(guint64));
  add_mass(table, table->n_words, table->sets, 1);
}

static void keep_likelier_half(HfStrikeTable *table)
{
  guint count = table->count;

  memcpy(table->before, table->masses, count * sizeof(double));
  double median = gsl_stats_select(table->before, 1, count, count / 2);
  empty(table);
  for (guint i = 0; i < count; i++)
    if (table->masses[i] >= median)
      add_mass(table, table->n_words, table->sets + (gsize)i * table->n_words, table->masses[i]);
    else
      table->left_out += table->masses[i];
  table->effort += 4.0 * count;
}

HF_ALWAYS_INLINE void add_strikes(HfStrikeTable *table, guint n_words, guint64 *set,
                                  const HfStrike *strikes, guint n_strikes, double spared)
{
  guint count = table->count;

  for (guint i = 0; i < count; i++) {
    table->before[i] = table->masses[i];
    table->masses[i] *= spared;
  }
  for (guint i = 0; i < count; i++) {
    memcpy(set, table->sets + (gsize)i * n_words, n_words * sizeof *set);
    for (const HfStrike *strike = strikes + n_strikes; strike-- > strikes;) {
      set[n_words > 1 ? strike->suspect / 64 : 0] |= G_GUINT64_CONSTANT(1) << strike->suspect % 64;
      if (strike->chance > 0)
        add_mass(table, n_words, set, table->before[i] * strike->chance);
    }
  }
  table->effort += (double)count * n_strikes * n_words;
}

void hf_strike_table_add(HfStrikeTable *table, const HfStrike *strikes, guint n_strikes,
                         double spared)
{
  guint64 word;

  if (table->n_words == 1)
    add_strikes(table, 1, &word, strikes, n_strikes, spared);
  else
    add_strikes(table, table->n_words, table->sets + table->n_stored_words - table->n_words,
                strikes, n_strikes, spared);
  if (table->count > table->capacity / 2)
    keep_likelier_half(table);
}
