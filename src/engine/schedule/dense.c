#include "engine/schedule/dense.h"

#include <string.h>

#include "model/schedule/timeline.h"

/* An index into the vector has a bit for each open chain, set once it has failed, and one for each
 * choice that cannot be checked before one of its chains moves on, set once it is met.
 *
 * The lowest bits pick a lane. Moves run in batches over tiles that fit the second-level cache: a
 * tile spans the lowest bits and those that its batch flips, and tiles are independent. */
#define MAX_BITS 30
#define LANE_BITS 3
#define ROW_BITS 6
#define TILE_BITS 15
#define N_LANES (1 << LANE_BITS)

typedef double Lanes __attribute__((vector_size(N_LANES * sizeof(double))));

/* Takes probability from the indices i with (i & mask) == value to i ^ flip, or to failure. */
typedef struct {
  guint mask, value;
  guint flip;  /* one bit of the mask, or 0 for failure */
  guint event; /* whose failure gives the share that moves, or HF_NO_INDEX for all of it */
} Move;

struct HfDensePass {
  GArray *moves;
  guint n_bits;
};

typedef struct {
  HfDensePass *dense;
  const HfCircuit *circuit;
  HfGraph *readers;
  guint *flag;      /* the bit of each chain and choice, as a mask; 0 while it has none */
  guint *n_decided; /* events of each chain */
  guint *n_checks;  /* of each event's readers, so far */
  gboolean *checked;
  guint taken; /* bits */
  gboolean too_wide;
} DensePlanner;

static guint flag_of(DensePlanner *planner, guint node)
{
  if (planner->flag[node] == 0) {
    guint bit = (guint)g_bit_nth_lsf(~planner->taken, -1);
    planner->too_wide = planner->too_wide || bit >= MAX_BITS;
    bit = MIN(bit, MAX_BITS);
    planner->flag[node] = 1U << bit;
    planner->taken |= 1U << bit;
    planner->dense->n_bits = MAX(planner->dense->n_bits, bit + 1);
  }
  return planner->flag[node];
}

static void add_move(DensePlanner *planner, Move move)
{
  g_array_append_val(planner->dense->moves, move);
}

static void release(DensePlanner *planner, guint node)
{
  guint flag = planner->flag[node];
  if (flag != 0)
    add_move(planner, (Move){flag, flag, flag, HF_NO_INDEX});
  planner->taken &= ~flag;
  planner->flag[node] = 0;
}

/* Brings a chain up to an event. Choices that read an event on the way note whether it held. */
static void plan_advance(DensePlanner *planner, guint last)
{
  guint chain = planner->circuit->events[last].chain, failed = flag_of(planner, chain);
  for (guint event = chain + planner->n_decided[chain]; event <= last; event++) {
    if (event > chain)
      HF_EACH_ARC(reader, planner->readers, event - 1)
        if (!planner->checked[reader->vertex]) {
          guint met = flag_of(planner, reader->vertex);
          add_move(planner, (Move){failed | met, 0, met, HF_NO_INDEX});
        }
    add_move(planner, (Move){failed, 0, failed, event});
    planner->n_decided[chain]++;
  }
}

static void plan_choice(DensePlanner *planner, guint node)
{
  const HfCircuit *circuit = planner->circuit;
  const HfGate *gate = hf_circuit_gate(circuit, node);
  guint all_failed = 0;
  for (guint i = 0; i < gate->n_inputs; i++) {
    guint event = gate->inputs[i], chain = circuit->events[event].chain;
    if (chain + planner->n_decided[chain] > event + 1)
      continue; /* noted when its chain moved on */
    plan_advance(planner, event);
    all_failed |= planner->flag[chain];
  }
  add_move(planner, (Move){all_failed | planner->flag[node], all_failed, 0, HF_NO_INDEX});
  planner->checked[node] = TRUE;
  release(planner, node);
  for (guint i = 0; i < gate->n_inputs; i++) {
    guint event = gate->inputs[i];
    guint n_readers = planner->readers->first[event + 1] - planner->readers->first[event];
    if (++planner->n_checks[event] == n_readers && hf_circuit_ends_chain(circuit, event))
      release(planner, circuit->events[event].chain);
  }
}

HfDensePass *hf_dense_pass_new(const HfCircuit *circuit, gsize memory)
{
  for (guint i = 0; i < circuit->required->len; i++) {
    const HfGate *gate = hf_circuit_gate(circuit, hf_circuit_required(circuit, i));
    if (!gate || gate->type != HF_GATE_ANY || gate->inputs[gate->n_inputs - 1] >= circuit->n_events)
      return NULL;
  }
  g_autoptr(HfDensePass) dense = g_new(HfDensePass, 1);
  *dense = (HfDensePass){g_array_new(FALSE, FALSE, sizeof(Move)), ROW_BITS};
  guint size = hf_circuit_size(circuit);
  g_autoptr(HfGraph) readers = hf_circuit_readers(circuit);
  g_autofree guint *flag = g_new0(guint, size);
  g_autofree guint *n_decided = g_new0(guint, size);
  g_autofree guint *n_checks = g_new0(guint, size);
  g_autofree gboolean *checked = g_new0(gboolean, size);
  DensePlanner planner = {dense, circuit, readers, flag, n_decided, n_checks, checked, 0, FALSE};
  for (guint i = 0; i < circuit->required->len && !planner.too_wide; i++)
    plan_choice(&planner, hf_circuit_required(circuit, i));
  if (planner.too_wide || hf_dense_pass_size(dense) > memory / sizeof(double))
    return NULL;
  return g_steal_pointer(&dense);
}

void hf_dense_pass_free(HfDensePass *dense)
{
  g_array_unref(dense->moves);
  g_free(dense);
}

gsize hf_dense_pass_size(const HfDensePass *dense)
{
  return (gsize)1 << dense->n_bits;
}

/* A move with its bits packed into those of a tile. */
typedef struct {
  double moved[N_LANES], kept[N_LANES]; /* shares */
  guint mask, value, flip;
  guint outer_mask, outer_value; /* the bits that the tile does not span */
} TileMove;

typedef struct {
  HfWork work;
  Lanes *vector, *scratch;
  double *failures; /* of each tile */
  guint all, span;  /* bits: of the vector, and of a tile */
  guint tile_length;
  GArray *moves; /* TileMove */
} Batch;

/* The bits of `value` that are in `span`, moved together. */
static guint pack(guint value, guint span)
{
  guint packed = 0;
  for (guint bit = 1; span != 0; bit <<= 1, span &= span - 1)
    packed |= value & span & -span ? bit : 0;
  return packed;
}

static guint unpack(guint packed, guint span)
{
  guint value = 0;
  for (; span != 0; packed >>= 1, span &= span - 1)
    value |= packed & 1 ? span & -span : 0;
  return value;
}

/* Runs `i` over `value` joined with each subset of the bits of `free`. */
#define EACH_INDEX(i, free, value)                                                                 \
  for (guint subset = 0, i = (value), more = TRUE; more;                                           \
       subset = (subset - (free)) & (free), more = subset != 0, i = subset | (value))

#define MOVE_BETWEEN_LANES(...)                                                                    \
  EACH_INDEX(i, free, value) {                                                                     \
    Lanes leaving = tile[i] * moved;                                                               \
    tile[i] = tile[i] * kept + __builtin_shufflevector(leaving, leaving, __VA_ARGS__);             \
  }

/* Returns the probability that goes to failure. */
HF_VECTORIZED static double apply(const TileMove *move, Lanes *tile, guint length)
{
  guint free = (length - 1) & ~(move->mask >> LANE_BITS), value = move->value >> LANE_BITS;
  guint flip = move->flip >> LANE_BITS;
  Lanes moved, kept, failed = {0};
  memcpy(&moved, move->moved, sizeof moved);
  memcpy(&kept, move->kept, sizeof kept);
  if (flip != 0) {
    EACH_INDEX(i, free, value) {
      Lanes from = tile[i];
      tile[i ^ flip] += from * moved;
      tile[i] = from * kept;
    }
  } else if (move->flip == 1) {
    MOVE_BETWEEN_LANES(1, 0, 3, 2, 5, 4, 7, 6)
  } else if (move->flip == 2) {
    MOVE_BETWEEN_LANES(2, 3, 0, 1, 6, 7, 4, 5)
  } else if (move->flip == 4) {
    MOVE_BETWEEN_LANES(4, 5, 6, 7, 0, 1, 2, 3)
  } else {
    EACH_INDEX(i, free, value) {
      failed += tile[i] * moved;
      tile[i] *= kept;
    }
  }
  double failure = 0;
  for (guint lane = 0; lane < N_LANES; lane++)
    failure += failed[lane];
  return failure;
}

#define ROW_LENGTH (1U << (ROW_BITS - LANE_BITS))

/* Copies between the vector and a tile: rows a power of two apart would evict each other. */
HF_VECTORIZED static void copy_rows(Lanes *vector, guint rows, Lanes *tile, gboolean back)
{
  EACH_INDEX(row, rows, 0) {
    for (guint i = 0; i < ROW_LENGTH; i++, tile++)
      if (back)
        vector[row + i] = *tile;
      else
        *tile = vector[row + i];
  }
}

static gboolean run_tile(HfWork *work, guint piece, guint thread)
{
  Batch *batch = (Batch *)work;
  guint outer = unpack(piece, batch->all & ~batch->span);
  guint rows = batch->span >> LANE_BITS & ~(ROW_LENGTH - 1);
  Lanes *tile = batch->scratch + (gsize)thread * batch->tile_length;
  copy_rows(batch->vector + (outer >> LANE_BITS), rows, tile, FALSE);
  double failure = 0;
  for (guint m = 0; m < batch->moves->len; m++) {
    const TileMove *move = &g_array_index(batch->moves, TileMove, m);
    if ((outer & move->outer_mask) == move->outer_value)
      failure += apply(move, tile, batch->tile_length);
  }
  copy_rows(batch->vector + (outer >> LANE_BITS), rows, tile, TRUE);
  batch->failures[piece] += failure;
  return TRUE;
}

#define MAX_BATCH 256

/* Takes as many moves from `first` on as one span can hold. */
static void fill_batch(Batch *batch, const HfDensePass *dense, guint first, const HfChance *chances)
{
  const Move *moves = &g_array_index(dense->moves, Move, first);
  int tile_bits = (int)MIN(dense->n_bits, TILE_BITS);
  guint span = (1U << ROW_BITS) - 1, n = 0;
  while (n < MIN(dense->moves->len - first, MAX_BATCH) &&
         __builtin_popcount(span | moves[n].flip) <= tile_bits)
    span |= moves[n++].flip;
  while (__builtin_popcount(span) < tile_bits)
    span |= span + 1;
  batch->span = span;
  g_array_set_size(batch->moves, n);
  for (guint m = 0; m < n; m++) {
    const Move *move = &moves[m];
    HfChance share = move->event == HF_NO_INDEX ? (HfChance){0, 1} : chances[move->event];
    TileMove *packed = &g_array_index(batch->moves, TileMove, m);
    packed->mask = pack(move->mask, span);
    packed->value = pack(move->value, span);
    packed->flip = pack(move->flip, span);
    packed->outer_mask = move->mask & ~span;
    packed->outer_value = move->value & ~span;
    for (guint lane = 0; lane < N_LANES; lane++) {
      gboolean applies = ((lane ^ move->value) & move->mask & (N_LANES - 1)) == 0;
      packed->moved[lane] = applies ? share.down : 0;
      packed->kept[lane] = applies ? share.up : 1;
    }
  }
}

/* Whether the pace so far leaves no hope of ending in time. */
static gboolean is_too_slow(const HfBudget *budget, double began, double done)
{
  double spent = hf_budget_now(budget) - began, allowed = budget->deadline - began;
  return spent > allowed / 5 && spent > 1.5 * allowed * done;
}

HfMass hf_dense_pass_run(const HfDensePass *dense, const HfChance *chances, HfThreadPool *pool,
                         const HfBudget *budget)
{
  gsize size = hf_dense_pass_size(dense);
  guint tile_length = 1U << (MIN(dense->n_bits, TILE_BITS) - LANE_BITS);
  guint n_tiles = (guint)(size / N_LANES / tile_length), done = 0;
  g_autofree double *failures = g_new0(double, n_tiles);
  g_autoptr(GArray) moves = g_array_new(FALSE, FALSE, sizeof(TileMove));
  Batch batch = {
      .work = {run_tile},
      .vector = g_aligned_alloc0(size / N_LANES, sizeof(Lanes), sizeof(Lanes)),
      .scratch = g_aligned_alloc((gsize)hf_thread_pool_size(pool) * tile_length, sizeof(Lanes),
                                 sizeof(Lanes)),
      .failures = failures,
      .all = (guint)size - 1,
      .tile_length = tile_length,
      .moves = moves,
  };
  batch.vector[0][0] = 1;
  double began = hf_budget_now(budget);
  for (; done < dense->moves->len; done += moves->len) {
    if (done > 0 &&
        (hf_budget_check(budget) || is_too_slow(budget, began, (double)done / dense->moves->len)))
      break;
    hf_budget_progress(budget, (double)done / dense->moves->len);
    fill_batch(&batch, dense, done, chances);
    hf_thread_pool_run(pool, &batch.work, n_tiles);
  }

  HfMass mass = {0};
  for (guint tile = 0; tile < n_tiles; tile++)
    mass.failure += failures[tile];
  if (done == dense->moves->len)
    mass.success = batch.vector[0][0]; /* every bit has been released */
  else
    mass.unknown = 1 - mass.failure;
  g_aligned_free(batch.vector);
  g_aligned_free(batch.scratch);
  return mass;
}
