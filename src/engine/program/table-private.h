/* What the two halves of a step share. */
#pragma once

#include <string.h>

#include "engine/program/state.h"
#include "engine/program/table.h"

#define HF_MAX_SHARD_BITS 9

/* A record is a state and a word for its probability. While a tape is made, a child's record has
 * one more word: where its lead goes on the tape. */
typedef struct {
  guint64 *records;
  gsize count;
  gsize first; /* the number of its first state within the layer */
} HfShard;

/* What expands one shard. */
typedef struct {
  const HfPassage *passage;
  guint step;
  HfChance node, link;
  gboolean probe_node, probe_link; /* follow its failure, though that has no probability */
  double threshold;                /* lighter states are dropped */
  HfTape *tape;
  guint64 *children; /* where the next child goes */
  HfDecided settled;
} HfExpansion;

void hf_expand_shard(HfExpansion *expansion, const HfShard *shard);

HF_INLINE double hf_record_weight(const guint64 *record, guint words)
{
  double weight;
  memcpy(&weight, &record[words], sizeof weight);
  return weight;
}

HF_INLINE void hf_record_set_weight(guint64 *record, guint words, double weight)
{
  memcpy(&record[words], &weight, sizeof weight);
}

HF_INLINE void hf_words_copy(guint64 *to, const guint64 *from, guint words)
{
  for (guint i = 0; i < words; i++)
    to[i] = from[i];
}
