#include "engine/nversion/grid.h"

#include <string.h>

#include "engine/parallel.h"

#define LANES 8

/* A loop of fixed length, which the compiler turns into vector instructions. */
HF_VECTORIZED static void blend(const double *restrict a, double weight_a, const double *restrict b,
                                double weight_b, gsize length, double *restrict to)
{
  gsize i = 0;
  for (; i + LANES <= length; i += LANES)
    for (gsize lane = 0; lane < LANES; lane++)
      to[i + lane] = weight_a * a[i + lane] + weight_b * b[i + lane];
  for (; i < length; i++)
    to[i] = weight_a * a[i] + weight_b * b[i];
}

/* Writes `length` + `shift` cells. */
static void convolve_unit(const double *from, gsize length, gsize shift, double up, double *to)
{
  gsize ends = MIN(shift, length), overlap = length - ends;
  blend(from, 1 - up, from, 0, ends, to);
  memset(to + ends, 0, (shift - ends) * sizeof *to);
  blend(from + ends, 1 - up, from, up, overlap, to + shift);
  blend(from + overlap, up, from, 0, ends, to + shift + overlap);
}

typedef struct {
  double *cells, *spare;
  gsize capacity, spare_capacity;
  gsize first, length; /* of the cells in use */
  double origin;       /* the steps that the first of these stands for */
  double dropped;
} SpeedGrid;

static void speed_grid_clear(SpeedGrid *grid)
{
  g_free(grid->cells);
  g_free(grid->spare);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SpeedGrid, speed_grid_clear)

static gboolean reserve_spare(SpeedGrid *grid, gsize length)
{
  if (length > grid->spare_capacity) {
    grid->spare_capacity = length * 5 / 4;
    g_free(grid->spare);
    grid->spare = g_try_new(double, grid->spare_capacity);
  }
  return grid->spare != NULL;
}

static void use_spare(SpeedGrid *grid, gsize length, double origin)
{
  *grid = (SpeedGrid){grid->spare, grid->cells, grid->spare_capacity, grid->capacity, 0,
                      length,      origin,      grid->dropped};
}

static void trim(SpeedGrid *grid, double cutoff)
{
  for (; grid->cells[grid->first] < cutoff; grid->first++, grid->length--, grid->origin++)
    grid->dropped += grid->cells[grid->first];
  for (; grid->cells[grid->first + grid->length - 1] < cutoff; grid->length--)
    grid->dropped += grid->cells[grid->first + grid->length - 1];
}

static gboolean add_grid(SpeedGrid *sum, const SpeedGrid *term, double weight)
{
  if (sum->length == 0)
    sum->origin = term->origin;
  const double origin = fmin(sum->origin, term->origin);
  const gsize own = (gsize)(sum->origin - origin), other = (gsize)(term->origin - origin);
  const gsize length = MAX(own + sum->length, other + term->length);
  if (!reserve_spare(sum, length))
    return FALSE;
  memset(sum->spare, 0, length * sizeof(double));
  if (sum->length > 0)
    memcpy(sum->spare + own, sum->cells + sum->first, sum->length * sizeof(double));
  for (gsize i = 0; i < term->length; i++)
    sum->spare[other + i] += weight * term->cells[term->first + i];
  sum->dropped += weight * term->dropped;
  use_spare(sum, length, origin);
  return TRUE;
}

typedef struct {
  double step, cutoff;
  const HfBudget *budget;
} Convolution;

static gboolean convolve_case(SpeedGrid *grid, const HfUnitBlock *block, guint c, Convolution how)
{
  for (const HfProcessor *unit = block->first; unit < block->end; unit++) {
    const double steps = round(unit->speed / how.step);
    if (unit->mask & c)
      continue;
    if (unit->availability == 1) {
      grid->origin += steps;
      continue;
    }
    const gsize shift = (gsize)steps;
    if (!reserve_spare(grid, grid->length + shift) || hf_budget_check(how.budget))
      return FALSE;
    convolve_unit(grid->cells + grid->first, grid->length, shift, unit->availability, grid->spare);
    use_spare(grid, grid->length + shift, grid->origin);
    trim(grid, how.cutoff);
  }
  return TRUE;
}

static gboolean convolve_block(SpeedGrid *grid, const HfUnitBlock *block, Convolution how)
{
  if (block->group->n_cases == 1)
    return convolve_case(grid, block, 0, how);
  g_auto(SpeedGrid) before = *grid;
  *grid = (SpeedGrid){0};
  for (guint c = 0; c < block->group->n_cases; c++) {
    g_auto(SpeedGrid) own = {0};
    if (block->group->cases[c] > 0 &&
        (!add_grid(&own, &before, 1) || !convolve_case(&own, block, c, how) ||
         !add_grid(grid, &own, block->group->cases[c])))
      return FALSE;
  }
  g_assert(grid->cells); /* the cases add up to 1 */
  trim(grid, how.cutoff);
  return TRUE;
}

HfSpeeds *hf_speeds_convolve(const HfHardware *hardware, double step, double cutoff,
                             const HfBudget *budget)
{
  g_auto(SpeedGrid) grid = {.cells = g_new(double, 1), .capacity = 1, .length = 1};
  grid.cells[0] = 1;
  for (guint b = 0; b < hardware->n_blocks; b++)
    if (!convolve_block(&grid, &hardware->blocks[b], (Convolution){step, cutoff, budget}))
      return NULL;

  HfSpeeds *speeds = g_new0(HfSpeeds, 1);
  speeds->items = g_new(HfSpeed, grid.length);
  speeds->doubt = grid.dropped;
  for (gsize i = 0; i < grid.length; i++)
    if (grid.cells[grid.first + i] > 0)
      speeds->items[speeds->length++] =
          (HfSpeed){(grid.origin + i) * step, grid.cells[grid.first + i]};
  return speeds;
}
