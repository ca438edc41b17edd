/* The plan of a sparse pass, between the files that make it and the one that runs it. */
#pragma once

#include "engine/schedule/sparse.h"

/* A state has a bit for each open chain, set once it has failed, and one for each gate of which
 * some but not all inputs are known, set once an input has decided it. In a
 * circuit with risks the first bits are *reserved*, each for one chain throughout, so that the
 * first word of a state tells which of those have failed. The next bit is set while a strike is
 * awaited. */
#define MOST_RESERVED 63

typedef struct {
  guint bit;
  gboolean decided_by; /* the value of an input that decides the gate */
} Reader;

/* A node whose value becomes known, and is handed to its readers. */
typedef struct {
  Reader own; /* for a gate */
  gboolean required;
  guint end_of_readers;
} Settle;

/* Decides an event, which is its first Settle. */
typedef struct {
  guint event;
  guint bit;           /* of its chain */
  gboolean ends_chain; /* the bit is free afterwards */
  guint first_settle, end_of_settles;
  guint64 moot_after; /* risks: once one of them has struck, the rest of this chain is not read */
  gboolean is_risk;
} SparseStep;

/* The required choices in which one reserved chain has a part. Each fails if all its inputs have a
 * chain that failed before its step. They are checked 64 at a time, a bit for each. */
typedef struct {
  guint length, width; /* the second is the most inputs that one has */
  guint *steps;        /* falling */
  guint64 *hits; /* for each 64 choices, each input and each chain: those that it fails there */
} Threats;

struct HfSparsePass {
  GArray *steps, *settles, *readers;
  guint n_bits, n_reserved;
  Threats threats[MOST_RESERVED];
  double negligible;
  gboolean needs_strike;
};

void hf_sparse_pass_find_threats(HfSparsePass *sparse, const HfCircuit *circuit);

/* Whether one of the first `n_threats` will fail, with these chains failed. */
static inline gboolean hf_threats_hit(const Threats *threats, guint n_threats, guint64 failed)
{
  const guint64 *hits = threats->hits;
  for (guint first = 0; first < n_threats; first += 64) {
    guint64 all = G_MAXUINT64 >> (64 - MIN(n_threats - first, 64));
    for (guint input = 0; input < threats->width; input++, hits += MOST_RESERVED) {
      guint64 any = 0;
      for (guint64 rest = failed; rest != 0; rest &= rest - 1)
        any |= hits[__builtin_ctzll(rest)];
      all &= any;
    }
    if (all != 0)
      return TRUE;
  }
  return FALSE;
}
