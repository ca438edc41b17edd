#include "engine/nversion/speeds.h"

#include <math.h>

#include "engine/nversion/grid.h"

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

/* A list with each speed raised by `shift`, and each probability times `weight`. */
typedef struct {
  const HfSpeed *next, *end;
  double shift, weight;
} SpeedSource;

static SpeedSource source_of(const HfSpeeds *speeds, double shift, double weight)
{
  return (SpeedSource){speeds->items, speeds->items + speeds->length, shift, weight};
}

/* Moves the source's next item to the end of a list, and returns the list's new length. */
static inline gsize take(SpeedSource *source, HfSpeed *to, gsize length)
{
  const HfSpeed next = {source->next->speed + source->shift,
                        source->next->probability * source->weight};
  source->next++;
  if (length > 0 && next.speed <= to[length - 1].speed * (1 + SAME_SPEED))
    to[length - 1].probability += next.probability;
  else if (next.probability > EXACT_CUTOFF)
    to[length++] = next;
  return length;
}

/* Replaces the items, which may be among the sources. FALSE without the memory. */
static gboolean merge(HfSpeeds *speeds, SpeedSource a, SpeedSource b)
{
  HfSpeed *to = g_try_new(HfSpeed, (a.end - a.next) + (b.end - b.next) + 1);
  gsize length = 0;
  if (!to)
    return FALSE;
  while (a.next < a.end && b.next < b.end)
    length = a.next->speed + a.shift <= b.next->speed + b.shift ? take(&a, to, length)
                                                                : take(&b, to, length);
  while (a.next < a.end)
    length = take(&a, to, length);
  while (b.next < b.end)
    length = take(&b, to, length);
  g_free(speeds->items);
  speeds->items = to;
  speeds->length = length;
  return TRUE;
}

HfSpeeds *hf_speeds_new(void)
{
  return g_memdup2(&(HfSpeeds){.items = g_new0(HfSpeed, 1)}, sizeof(HfSpeeds));
}

gboolean hf_speeds_add(HfSpeeds *sum, const HfSpeeds *term, double weight)
{
  return merge(sum, source_of(sum, 0, 1), source_of(term, term->mean_error, weight));
}

static gboolean collect_case(HfSpeeds *speeds, const HfUnitBlock *block, guint c, gsize most_sums,
                             const HfBudget *budget)
{
  for (const HfProcessor *unit = block->first; unit < block->end; unit++)
    if (!(unit->mask & c) && (!merge(speeds, source_of(speeds, 0, 1 - unit->availability),
                                     source_of(speeds, unit->speed, unit->availability)) ||
                              speeds->length > most_sums || hf_budget_check(budget)))
      return FALSE;
  return TRUE;
}

static HfSpeeds *collect_cases(const HfSpeeds *before, const HfUnitBlock *block, gsize most_sums,
                               const HfBudget *budget)
{
  g_autoptr(HfSpeeds) sum = hf_speeds_new();
  for (guint c = 0; c < block->group->n_cases; c++) {
    g_autoptr(HfSpeeds) own = hf_speeds_new();
    if (block->group->cases[c] > 0 &&
        (!hf_speeds_add(own, before, 1) || !collect_case(own, block, c, most_sums, budget) ||
         !hf_speeds_add(sum, own, block->group->cases[c]) || sum->length > most_sums))
      return NULL;
  }
  return g_steal_pointer(&sum);
}

HfSpeeds *hf_speeds_collect(const HfHardware *hardware, gsize most_sums, const HfBudget *budget)
{
  g_autoptr(HfSpeeds) speeds = hf_speeds_new();
  speeds->items[speeds->length++] = (HfSpeed){0, 1};

  for (guint b = 0; b < hardware->n_blocks && speeds; b++) {
    const HfUnitBlock *block = &hardware->blocks[b];
    if (block->group->n_cases > 1) {
      g_autoptr(HfSpeeds) before = g_steal_pointer(&speeds);
      speeds = collect_cases(before, block, most_sums, budget);
    } else if (!collect_case(speeds, block, 0, most_sums, budget)) {
      return NULL;
    }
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

/* The speed, or with a step the error of rounding it to a multiple of that. */
static double value_of(const HfProcessor *unit, double step)
{
  return step > 0 ? unit->speed - round(unit->speed / step) * step : unit->speed;
}

/* Units that share risks are one term. */
static void add_block(Sum *sum, const HfUnitBlock *block, double step)
{
  double mean = 0, squares = 0, least = INFINITY, greatest = -INFINITY;
  for (guint c = 0; c < block->group->n_cases; c++) {
    Sum own = {0};
    for (const HfProcessor *unit = block->first; unit < block->end; unit++)
      if (!(unit->mask & c))
        add_term(&own, value_of(unit, step), unit->availability);
    mean += block->group->cases[c] * own.mean;
    squares += block->group->cases[c] * (own.variance + own.mean * own.mean);
    least = fmin(least, own.least);
    greatest = fmax(greatest, own.greatest);
  }
  sum->mean += mean;
  sum->variance += fmax(squares - mean * mean, 0) + 1e-14 * squares;
  sum->largest = fmax(sum->largest, greatest - least);
  sum->least += least;
  sum->greatest += greatest;
}

static Sum sum_values(const HfHardware *hardware, double step)
{
  Sum sum = {0};
  for (guint b = 0; b < hardware->n_blocks; b++) {
    const HfUnitBlock *block = &hardware->blocks[b];
    if (block->group->n_cases > 1)
      add_block(&sum, block, step);
    else
      for (const HfProcessor *unit = block->first; unit < block->end; unit++)
        add_term(&sum, value_of(unit, step), unit->availability);
  }
  return sum;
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
  Sum sum = sum_values(hardware, 0);
  narrow(&sum, cutoff);
  return sum.greatest - sum.least;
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
      return hf_speeds_convolve(hardware, step, EXACT_CUTOFF, budget);
  }
  return hf_speeds_collect(hardware, most_sums, budget);
}

/* The rounding errors of many units mostly cancel. Limits that allow for this grow with the square
 * root of their number, where rounding all down and all up would grow with the number. */
HfSpeeds *hf_speeds_rounded(const HfHardware *hardware, gsize most_sums, const HfBudget *budget)
{
  double step = fmax(spread(hardware, ROUNDED_CUTOFF) / most_sums, 1e-12 * hardware->top_speed);
  HfSpeeds *speeds = hf_speeds_convolve(hardware, step, ROUNDED_CUTOFF, budget);
  if (!speeds)
    return NULL;

  Sum error = sum_values(hardware, step);
  if (narrow(&error, ERROR_DOUBT))
    speeds->doubt += ERROR_DOUBT;
  speeds->mean_error = error.mean;
  speeds->least_error = error.least - SAME_SPEED * hardware->top_speed;
  speeds->greatest_error = error.greatest + SAME_SPEED * hardware->top_speed;
  return speeds;
}
