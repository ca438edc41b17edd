#include "engine/program/table-private.h"

#include <stdatomic.h>

#define SHARD_WORDS 6144 /* that a shard aims at, to fit the cache with its children */
#define WEIGHT_CLASS_SHIFT 48

/* Memory that is kept from step to step. Only what is written takes up pages. */
typedef struct {
  guint64 *words;
  gsize capacity;
} Arena;

typedef struct {
  Arena records, index;
} ShardScratch;

/* The children of one shard, sorted by their next shard. */
typedef struct {
  guint64 *records;
  HfDecided settled;
} Brood;

struct HfStateTable {
  HfWork work;
  const HfPassage *passage;
  const HfChance *chances;
  const gboolean *probed;
  guint step;
  gsize count;
  HfDecided settled;
  guint n_shards;
  HfShard shards[1 << HF_MAX_SHARD_BITS];
  Arena states, children;

  /* For the step under way. */
  const HfBudget *budget;
  HfExpansion expansion;
  guint n_outcomes, next_bits;
  Brood *broods;
  guint32 *starts; /* for each brood, where each next shard begins, and the end */
  atomic_size_t used;
  gsize room; /* words that the children may take */
  ShardScratch *scratch;
  guint n_scratch;
};

/* What it held is lost. */
static guint64 *arena_reserve(Arena *arena, gsize words)
{
  if (words > arena->capacity) {
    g_free(arena->words);
    arena->words = g_try_new(guint64, 2 * words);
    arena->capacity = arena->words ? 2 * words : 0;
  }
  return arena->words;
}

void hf_tape_clear(HfTape *tape)
{
  g_free(tape->weights);
  g_free(tape->leads);
  g_free(tape->next_first);
}

HfStateTable *hf_state_table_new(const HfPassage *passage, const HfChance *chances,
                                 const gboolean *probed)
{
  HfStateShape shape = passage->shape;
  HfStateTable *table = g_new0(HfStateTable, 1);
  table->passage = passage;
  table->chances = chances;
  table->probed = probed;
  table->count = table->n_shards = 1;
  guint64 *record = arena_reserve(&table->states, shape.words + 1);
  for (guint i = 0; i < shape.words; i++)
    record[i] = i < shape.label_words ? G_MAXUINT64 : 0;
  hf_record_set_weight(record, shape.words, 1);
  table->shards[0] = (HfShard){record, 1, 0};
  return table;
}

HfStateTable *hf_state_table_copy(const HfStateTable *table)
{
  HfStateTable *copy = g_memdup2(table, sizeof *table);
  gsize bytes = hf_state_table_bytes(table);
  copy->states = (Arena){g_memdup2(table->states.words, bytes), bytes / sizeof(guint64)};
  copy->children = (Arena){NULL, 0};
  copy->scratch = NULL;
  copy->n_scratch = 0;
  for (guint i = 0; i < table->n_shards && bytes > 0; i++)
    copy->shards[i].records = copy->states.words + (table->shards[i].records - table->states.words);
  return copy;
}

void hf_state_table_free(HfStateTable *table)
{
  for (guint i = 0; i < table->n_scratch; i++) {
    g_free(table->scratch[i].records.words);
    g_free(table->scratch[i].index.words);
  }
  g_free(table->scratch);
  g_free(table->states.words);
  g_free(table->children.words);
  g_free(table);
}

gsize hf_state_table_count(const HfStateTable *table)
{
  return table->count;
}

gsize hf_state_table_bytes(const HfStateTable *table)
{
  return table->count * (table->passage->shape.words + 1) * sizeof(guint64);
}

guint hf_state_table_step(const HfStateTable *table)
{
  return table->step;
}

HfDecided hf_state_table_settled(const HfStateTable *table)
{
  return table->settled;
}

HF_INLINE guint64 hash_state(const guint64 *state, guint words)
{
  guint64 hash = 0;
  for (guint i = 0; i < words; i++) {
    hash = (hash ^ state[i]) * G_GUINT64_CONSTANT(0xbf58476d1ce4e5b9);
    hash ^= hash >> 32;
  }
  return hash * G_GUINT64_CONSTANT(0x94d049bb133111eb);
}

HF_INLINE guint shard_of(const guint64 *state, guint words, guint bits)
{
  return hash_state(state, words) >> 1 >> (63 - bits);
}

static guint child_words(const HfStateTable *table)
{
  return table->passage->shape.words + 1 + (table->expansion.tape != NULL);
}

static guint32 *starts_of(const HfStateTable *table, guint brood)
{
  return &table->starts[brood * (((gsize)1 << table->next_bits) + 2)];
}

/* A counting sort; `starts` is zero. */
HF_INLINE void sort_children(guint words, guint stride, guint bits, const guint64 *from,
                             const guint64 *end, guint64 *to, guint32 *starts)
{
  for (const guint64 *child = from; child < end; child += stride)
    starts[shard_of(child, words, bits) + 2]++;
  for (guint i = 0; i < 1U << bits; i++)
    starts[i + 2] += starts[i + 1];
  for (const guint64 *child = from; child < end; child += stride)
    hf_words_copy(&to[(gsize)starts[shard_of(child, words, bits) + 1]++ * stride], child, stride);
}

static gboolean expand_piece(HfWork *work, guint piece, guint thread)
{
  HfStateTable *table = (HfStateTable *)work;
  guint words = table->passage->shape.words, stride = child_words(table);
  const HfShard *shard = &table->shards[piece];
  guint64 *scratch =
      arena_reserve(&table->scratch[thread].records, shard->count * table->n_outcomes * stride + 1);
  HfExpansion expansion = table->expansion;
  expansion.children = scratch;
  gsize size = table->room + 1;
  if (scratch) {
    hf_expand_shard(&expansion, shard);
    size = expansion.children - scratch;
  }
  gsize offset = atomic_fetch_add(&table->used, size);
  if (offset + size > table->room)
    return FALSE;

  Brood *brood = &table->broods[piece];
  *brood = (Brood){table->children.words + offset, expansion.settled};
  guint32 *starts = starts_of(table, piece);
  if (words == 2 && stride == 3)
    sort_children(2, 3, table->next_bits, scratch, scratch + size, brood->records, starts);
  else
    sort_children(words, stride, table->next_bits, scratch, scratch + size, brood->records, starts);
  return hf_budget_check(table->budget) == HF_ENDED_DONE;
}

HF_INLINE gboolean same_state(const guint64 *a, const guint64 *b, guint words)
{
  guint64 difference = 0;
  for (guint i = 0; i < words; i++)
    difference |= a[i] ^ b[i];
  return difference == 0;
}

/* Returns the number of distinct states, which it leaves in `merged`. `index` is zero. */
HF_INLINE guint32 merge_children(const HfStateTable *table, guint words, HfTape *tape, guint shard,
                                 guint64 *merged, guint32 *index, guint index_bits)
{
  guint stride = words + 1 + (tape != NULL), shift = 64 - table->next_bits - index_bits;
  guint32 count = 0, mask = (1U << index_bits) - 1;
  for (guint brood = 0; brood < table->n_shards; brood++) {
    const guint32 *starts = starts_of(table, brood) + shard;
    const guint64 *records = table->broods[brood].records, *end = records + starts[1] * stride;
    if (brood + 2 < table->n_shards)
      __builtin_prefetch(table->broods[brood + 2].records +
                         starts_of(table, brood + 2)[shard] * stride);
    for (const guint64 *child = records + starts[0] * stride; child < end; child += stride) {
      guint32 slot = hash_state(child, words) >> shift & mask, place;
      while ((place = index[slot]) && !same_state(&merged[(place - 1) * (words + 1)], child, words))
        slot = (slot + 1) & mask;
      if (place) {
        guint64 *state = &merged[(place - 1) * (words + 1)];
        hf_record_set_weight(state, words,
                             hf_record_weight(state, words) + hf_record_weight(child, words));
      } else {
        hf_words_copy(&merged[count * (words + 1)], child, words + 1);
        index[slot] = place = ++count;
      }
      if (tape)
        tape->leads[child[words + 1]] = shard << HF_PLACE_BITS | (place - 1);
    }
  }
  return count;
}

static gboolean merge_piece(HfWork *work, guint piece, guint thread)
{
  HfStateTable *table = (HfStateTable *)work;
  guint words = table->passage->shape.words;
  gsize incoming = 0;
  for (guint brood = 0; brood < table->n_shards; brood++)
    incoming += starts_of(table, brood)[piece + 1] - starts_of(table, brood)[piece];
  guint index_bits = g_bit_storage(incoming) + 2;
  gsize index_words = (gsize)1 << (index_bits - 1);
  guint64 *merged = arena_reserve(&table->scratch[thread].records, incoming * (words + 1) + 1);
  guint32 *index = (guint32 *)arena_reserve(&table->scratch[thread].index, index_words);

  gsize count = table->room + 1;
  if (merged && index && incoming < (1U << HF_PLACE_BITS) - 3) {
    memset(index, 0, index_words * sizeof(guint64));
    HfTape *tape = table->expansion.tape;
    count = words == 2 && !tape
                ? merge_children(table, 2, NULL, piece, merged, index, index_bits)
                : merge_children(table, words, tape, piece, merged, index, index_bits);
  }
  gsize size = count * (words + 1), offset = atomic_fetch_add(&table->used, size);
  if (!merged || offset + size > table->room)
    return FALSE;
  table->shards[piece] = (HfShard){table->states.words + offset, count, 0};
  memcpy(table->shards[piece].records, merged, size * sizeof(guint64));
  return hf_budget_check(table->budget) == HF_ENDED_DONE;
}

/* The pieces fill `arena` with at most `most` words, or as many as `room` allows. */
static HfEnding run_half(HfStateTable *table, guint n_pieces, Arena *arena, gsize most, gsize room)
{
  table->room = MIN(most, room);
  atomic_store(&table->used, 0);
  if (!arena_reserve(arena, table->room + 1))
    return HF_ENDED_OUT_OF_MEMORY;
  /* Waking the other threads costs more than a few shards do. */
  if (n_pieces > 2)
    hf_thread_pool_run(table->budget->pool, &table->work, n_pieces);
  else if (table->work.run(&table->work, 0, 0) && n_pieces == 2)
    table->work.run(&table->work, 1, 0);
  return atomic_load(&table->used) > table->room ? HF_ENDED_OUT_OF_MEMORY
                                                 : hf_budget_check(table->budget);
}

/* A weight that at most `keep` states reach. Positive doubles sort as their bits do. */
static double find_threshold(const HfStateTable *table, gsize keep)
{
  guint words = table->passage->shape.words, n_classes = 1 << (62 - WEIGHT_CLASS_SHIFT);
  g_autofree guint32 *counts = g_new0(guint32, n_classes);
  for (gsize i = 0; i < table->count; i++)
    counts[table->states.words[i * (words + 1) + words] >> WEIGHT_CLASS_SHIFT]++;
  guint64 class = n_classes;
  for (gsize kept = 0; class > 0 && kept + counts[class - 1] <= keep; class --)
    kept += counts[class - 1];
  class <<= WEIGHT_CLASS_SHIFT;
  return hf_record_weight(&class, 0);
}

static void prepare_step(HfStateTable *table, gsize keep, const HfBudget *budget, HfTape *tape)
{
  const HfStep *step = &table->passage->steps[table->step];
  gboolean enters = step->node != HF_NO_INDEX;
  table->budget = budget;
  table->expansion = (HfExpansion){
      .passage = table->passage,
      .step = table->step,
      .node = enters ? table->chances[step->node] : HF_CHANCE_CERTAIN,
      .link = step->link != HF_NO_INDEX ? table->chances[step->link] : HF_CHANCE_CERTAIN,
      .probe_node = table->probed && enters && table->probed[step->node],
      .probe_link = table->probed && step->link != HF_NO_INDEX && table->probed[step->link],
      .threshold = table->count > keep ? find_threshold(table, keep) : 0,
      .tape = tape,
  };
  table->n_outcomes =
      1 + (table->expansion.node.down > 0 || table->expansion.probe_node ? HF_OUTCOME_NODE_DOWN
                                                                         : HF_OUTCOME_LINK_DOWN);
  if (enters && table->passage->trial_planes)
    table->n_outcomes = 1 + HF_OUTCOME_TRIAL_LINK_DOWN;
  gsize shards = MIN(table->count, keep) * (table->passage->shape.words + 1) / SHARD_WORDS;
  table->next_bits = shards ? MIN(g_bit_storage(shards), HF_MAX_SHARD_BITS) : 0;
  if (!table->scratch) {
    table->n_scratch = hf_thread_pool_size(budget->pool);
    table->scratch = g_new0(ShardScratch, table->n_scratch);
  }
  if (tape) {
    gsize n_leads = table->count * table->n_outcomes;
    *tape = (HfTape){table->count, table->n_outcomes, g_new(double, table->count),
                     g_new(guint32, n_leads + 1), g_new(gsize, 1U << table->next_bits)};
    memset(tape->leads, 0xff, n_leads * sizeof(guint32));
  }
}

HfEnding hf_state_table_advance(HfStateTable *table, gsize keep, const HfBudget *budget,
                                HfTape *tape)
{
  prepare_step(table, keep, budget, tape);
  guint n_next = 1U << table->next_bits;
  g_autofree Brood *broods = table->broods = g_new(Brood, table->n_shards);
  g_autofree guint32 *starts = table->starts = g_new0(guint32, table->n_shards * (n_next + 2));

  /* A state has about two children, and the cap is divided to match. */
  gsize room = budget->memory / sizeof(guint64);
  table->work.run = expand_piece;
  HfEnding ending = run_half(table, table->n_shards, &table->children,
                             table->count * table->n_outcomes * child_words(table), room / 8 * 5);
  if (ending != HF_ENDED_DONE)
    return ending;
  table->work.run = merge_piece;
  ending = run_half(table, n_next, &table->states, atomic_load(&table->used), room / 8 * 3);
  if (ending != HF_ENDED_DONE)
    return ending;

  for (guint i = 0; i < table->n_shards; i++) {
    table->settled.works += broods[i].settled.works;
    table->settled.fails += broods[i].settled.fails;
    table->settled.dropped += broods[i].settled.dropped;
  }
  table->n_shards = n_next;
  table->count = 0;
  for (guint i = 0; i < n_next; i++) {
    table->shards[i].first = table->count;
    if (tape)
      tape->next_first[i] = table->count;
    table->count += table->shards[i].count;
  }
  table->step++;
  return HF_ENDED_DONE;
}
