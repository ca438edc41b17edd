#include "engine/nversion/speeds.h"

#include <math.h>
#include <string.h>

#include "engine/parallel.h"

/* Sums that differ only by the order of addition are one. */
#define SAME_SPEED 1e-12
/* Tails of the dense vector are dropped below these. The first is close to underflow. */
#define EXACT_CUTOFF 1e-300
#define ROUNDED_CUTOFF 1e-22
/* The chance that rounding errors add up to more than their stated limits. */
#define ERROR_DOUBT 1e-15

void hf_speeds_free(HfSpeeds *speeds)
{
  g_free(speeds->items);
  g_free(speeds);
}

static gsize merge_unit(const HfSpeeds *from, const HfProcessor *unit, HfSpeed *to)
{
  const HfSpeed *items = from->items;
  gsize down = 0, up = 0, length = 0;
  while (up < from->length) {
    HfSpeed next = {items[up].speed + unit->speed, items[up].probability * unit->availability};
    if (down < from->length && items[down].speed <= next.speed) {
      next = (HfSpeed){items[down].speed, items[down].probability * (1 - unit->availability)};
      down++;
    } else {
      up++;
    }
    if (length > 0 && next.speed <= to[length - 1].speed * (1 + SAME_SPEED))
      to[length - 1].probability += next.probability;
    else if (next.probability > EXACT_CUTOFF)
      to[length++] = next;
  }
  return length;
}

HfSpeeds *hf_speeds_collect(const HfHardware *hardware, gsize most_sums, const HfBudget *budget)
{
  g_autoptr(HfSpeeds) speeds = g_new0(HfSpeeds, 1);
  speeds->items = g_new(HfSpeed, 1);
  speeds->items[speeds->length++] = (HfSpeed){0, 1};

  for (guint i = 0; i < hardware->n_units; i++) {
    HfSpeed *merged = g_try_new(HfSpeed, 2 * speeds->length);
    if (!merged)
      return NULL;
    speeds->length = merge_unit(speeds, &hardware->units[i], merged);
    g_free(speeds->items);
    speeds->items = merged;
    if (speeds->length > most_sums || hf_budget_check(budget))
      return NULL;
  }
  return g_steal_pointer(&speeds);
}

/* A sum of independent terms, each a value that is present with some probability. */
typedef struct {
  double mean, variance, largest;
  double least, greatest;
} Sum;

static void add_term(Sum *sum, double value, double probability)
{
  sum->mean += value * probability;
  sum->variance += value * value * probability * (1 - probability);
  if (probability < 1)
    sum->largest = fmax(sum->largest, fabs(value));
  sum->least += probability < 1 ? fmin(value, 0) : value;
  sum->greatest += probability < 1 ? fmax(value, 0) : value;
}

/* Narrows the sum's limits, so that by Bernstein's inequality it passes each with a probability of
 * at most `doubt`. Returns whether that changed them. */
static gboolean narrow(Sum *sum, double doubt)
{
  double linear = -log(doubt) * sum->largest / 3;
  double deviation = linear + sqrt(linear * linear - 2 * log(doubt) * sum->variance);
  gboolean changed = sum->mean - deviation > sum->least || sum->mean + deviation < sum->greatest;
  sum->least = fmax(sum->least, sum->mean - deviation);
  sum->greatest = fmin(sum->greatest, sum->mean + deviation);
  return changed;
}

/* The width of the speeds whose probability can exceed `cutoff`. */
static double spread(const HfHardware *hardware, double cutoff)
{
  Sum sum = {0};
  for (guint i = 0; i < hardware->n_units; i++)
    add_term(&sum, hardware->units[i].speed, hardware->units[i].availability);
  narrow(&sum, cutoff);
  return sum.greatest - sum.least;
}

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

static HfSpeeds *convolve(const HfHardware *hardware, double step, double cutoff,
                          const HfBudget *budget)
{
  gsize capacity = 1, spare_capacity = 0, first = 0, length = 1;
  g_autofree double *cells = g_new(double, capacity);
  g_autofree double *spare = NULL;
  double origin = 0, dropped = 0;

  cells[0] = 1;
  for (guint i = 0; i < hardware->n_units; i++) {
    const HfProcessor *unit = &hardware->units[i];
    double steps = round(unit->speed / step);
    if (unit->availability == 1) {
      origin += steps;
      continue;
    }
    gsize shift = (gsize)steps;
    if (length + shift > spare_capacity) {
      spare_capacity = (length + shift) * 5 / 4;
      g_free(spare);
      spare = g_try_new(double, spare_capacity);
    }
    if (!spare || hf_budget_check(budget))
      return NULL;
    convolve_unit(cells + first, length, shift, unit->availability, spare);

    double *filled = spare;
    gsize filled_capacity = spare_capacity;
    spare = cells;
    spare_capacity = capacity;
    cells = filled;
    capacity = filled_capacity;
    for (first = 0, length += shift; cells[first] < cutoff; first++, length--)
      dropped += cells[first];
    for (; cells[first + length - 1] < cutoff; length--)
      dropped += cells[first + length - 1];
    origin += first;
  }

  HfSpeeds *speeds = g_new0(HfSpeeds, 1);
  speeds->items = g_new(HfSpeed, length);
  speeds->doubt = dropped;
  for (gsize i = 0; i < length; i++)
    if (cells[first + i] > 0)
      speeds->items[speeds->length++] = (HfSpeed){(origin + i) * step, cells[first + i]};
  return speeds;
}

/* The largest multiple of 1 / `scale` of which all speeds are multiples, or 0. */
static double common_step(const HfHardware *hardware, double scale)
{
  guint64 divisor = 0;
  for (guint i = 0; i < hardware->n_units; i++) {
    double scaled = hardware->units[i].speed * scale;
    if (scaled > 1e12 || fabs(scaled - round(scaled)) > 1e-15 * scaled)
      return 0;
    for (guint64 other = (guint64)round(scaled); other > 0;) {
      guint64 rest = divisor % other;
      divisor = other;
      other = rest;
    }
  }
  return (double)divisor / scale;
}

HfSpeeds *hf_speeds_exact(const HfHardware *hardware, gsize most_sums, const HfBudget *budget)
{
  /* A cell of the dense vector costs about a tenth of a collected term. */
  double most_cells = fmin(most_sums, 10 * exp2(hardware->n_units));
  for (int decimals = 0; decimals <= 9; decimals++) {
    double step = common_step(hardware, pow(10, decimals));
    if (step > 0 && spread(hardware, EXACT_CUTOFF) / step < most_cells)
      return convolve(hardware, step, EXACT_CUTOFF, budget);
  }
  return hf_speeds_collect(hardware, most_sums, budget);
}

/* The rounding errors of many units mostly cancel. Limits that allow for this grow with the square
 * root of their number, where rounding all down and all up would grow with the number. */
HfSpeeds *hf_speeds_rounded(const HfHardware *hardware, gsize most_sums, const HfBudget *budget)
{
  double step = fmax(spread(hardware, ROUNDED_CUTOFF) / most_sums, 1e-12 * hardware->top_speed);
  HfSpeeds *speeds = convolve(hardware, step, ROUNDED_CUTOFF, budget);
  if (!speeds)
    return NULL;

  Sum error = {0};
  for (guint i = 0; i < hardware->n_units; i++) {
    const HfProcessor *unit = &hardware->units[i];
    add_term(&error, unit->speed - round(unit->speed / step) * step, unit->availability);
  }
  if (narrow(&error, ERROR_DOUBT))
    speeds->doubt += ERROR_DOUBT;
  speeds->mean_error = error.mean;
  speeds->least_error = error.least - SAME_SPEED * hardware->top_speed;
  speeds->greatest_error = error.greatest + SAME_SPEED * hardware->top_speed;
  return speeds;
}
