/* Which of a walk's suspects the crossings have struck: a table of sets of suspects, each with its
 * probability. The crossings are independent, and are added one after the other. */
#pragma once

#include <glib.h>

/* With more sets than this, the less likely half is left out. */
#define HF_MOST_STRUCK_SETS 16384

typedef struct {
  guint32 round, set;
} HfStrikeSlot;

typedef struct {
  guint count, n_words;
  guint64 *sets; /* `n_words` each, with a bit for each suspect */
  double *masses;
  double left_out; /* the probability of the sets that had no room */
  double effort;   /* sets that were looked up */

  guint capacity, round;
  gsize n_stored_words;
  double *before;
  HfStrikeSlot *slots; /* a hash table, whose entries of earlier rounds are free */
} HfStrikeTable;

gsize hf_strike_table_bytes(gsize most_suspects);
HfStrikeTable *hf_strike_table_new(gsize most_suspects);
void hf_strike_table_free(HfStrikeTable *table);

/* Nothing is struck yet. */
void hf_strike_table_reset(HfStrikeTable *table, guint n_suspects);

/* With this chance, a crossing strikes one suspect first, and so all its later ones too. */
typedef struct {
  guint suspect;
  double chance;
} HfStrike;

/* `strikes` are by rising time, and `spared` is the chance of none. O(sets × strikes). */
void hf_strike_table_add(HfStrikeTable *table, const HfStrike *strikes, guint n_strikes,
                         double spared);

static inline gboolean hf_struck_set_has(const guint64 *set, guint suspect)
{
  return (set[suspect / 64] >> suspect % 64 & 1) != 0;
}
