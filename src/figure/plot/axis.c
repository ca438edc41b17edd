#include "figure/plot/axis.h"

#include <math.h>

/* Ranges are kept where differences, logarithms and round steps are all finite. */
#define LARGEST 1e300
#define SMALLEST 1e-290
#define SLACK 1e-9

HfExtent hf_extent_empty(void)
{
  return (HfExtent){INFINITY, -INFINITY, INFINITY};
}

void hf_extent_add(HfExtent *extent, double value)
{
  if (!isfinite(value))
    return;
  value = CLAMP(value, -LARGEST, LARGEST);
  extent->min = fmin(extent->min, value);
  extent->max = fmax(extent->max, value);
  if (value > 0)
    extent->min_positive = fmin(extent->min_positive, fmax(value, SMALLEST));
}

gboolean hf_extent_suits_log(const HfExtent *extent)
{
  return extent->min > 0 && extent->max >= 1000 * (1 - SLACK) * extent->min;
}

double hf_round_step(double wanted)
{
  double power = pow(10, floor(log10(wanted))), leading = wanted / power * (1 - SLACK);

  return power * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}

static int exponent_of(double value)
{
  return (int)floor(log10(fabs(value)) + SLACK);
}

static void append_power(GString *label, int exponent)
{
  static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  char digits[16];

  g_snprintf(digits, sizeof digits, "%d", exponent);
  g_string_append(label, "10");
  for (const char *digit = digits; *digit; digit++)
    g_string_append(label, *digit == '-' ? "⁻" : raised[*digit - '0']);
}

typedef struct {
  gboolean scientific;
  gboolean bare_power; /* "10⁻³" for "1×10⁻³" */
  int exponent;        /* if scientific */
  int last_place;      /* the exponent of the last digit that is shown */
} Notation;

static void add_tick(HfTicks *ticks, double value, Notation notation)
{
  g_autoptr(GString) label = g_string_new(value < 0 ? "−" : "");

  if (ticks->n_ticks == HF_MAX_TICKS)
    return;
  if (value == 0) {
    g_string_append_c(label, '0');
  } else if (!notation.scientific) {
    g_string_append_printf(label, "%.*f", MAX(0, -notation.last_place), fabs(value));
  } else {
    if (!notation.bare_power)
      g_string_append_printf(label, "%.*f×", MAX(0, notation.exponent - notation.last_place),
                             fabs(value) / pow(10, notation.exponent));
    append_power(label, notation.exponent);
  }

  HfTick *tick = &ticks->ticks[ticks->n_ticks++];

  tick->value = value;
  g_strlcpy(tick->label, label->str, sizeof tick->label);
}

static void add_even_ticks(HfTicks *ticks, double step)
{
  int exponent = exponent_of(fmax(fabs(ticks->min), fabs(ticks->max)));
  Notation notation = {exponent < -3 || exponent > 5, FALSE, exponent, exponent_of(step)};
  double first = ceil(ticks->min / step - 1e-6), last = floor(ticks->max / step + 1e-6);

  for (int i = 0; i < HF_MAX_TICKS && first + i <= last; i++)
    add_tick(ticks, (first + i) * step, notation);
}

static void choose_linear(HfTicks *ticks, const HfTickRule *rule, guint steps)
{
  double min = rule->extent.min, max = rule->extent.max;

  if (min > max) {
    min = 0;
    max = 1;
  }

  double size = fmax(fabs(min), fabs(max));

  if (size < SMALLEST) {
    max = 1;
  } else if (max - min <= 1e-13 * size) {
    double spread = rule->whole ? fmax(1, size / 10) : size / 10;

    min -= spread;
    /* A probability of 1 should not suggest that there is more. */
    max = max <= 1 && !rule->whole ? fmin(max + spread, 1) : max + spread;
  }

  double step = fmax(hf_round_step((max - min) / steps), rule->whole ? 1 : 0);

  ticks->min = rule->to_ticks ? floor(min / step + 1e-6) * step : min;
  ticks->max = rule->to_ticks ? ceil(max / step - 1e-6) * step : max;
  if (ticks->max <= ticks->min)
    ticks->max = ticks->min + step;
  add_even_ticks(ticks, step);
}

static void add_log_tick(HfTicks *ticks, int leading, int exponent)
{
  double value = leading * pow(10, exponent);
  gboolean scientific = ticks->min < 0.99e-3 || ticks->max > 1.01e5;

  if (value >= ticks->min * (1 - SLACK) && value <= ticks->max * (1 + SLACK))
    add_tick(ticks, value,
             (Notation){scientific && exponent != 0, leading == 1, exponent, exponent});
}

static void choose_log(HfTicks *ticks, const HfTickRule *rule, guint steps)
{
  gboolean empty = !isfinite(rule->extent.min_positive);
  double low = empty ? 0 : log10(rule->extent.min_positive);
  double high = empty ? 1 : fmax(log10(rule->extent.max), low);

  if (high - low < SLACK) {
    low -= 0.5;
    high += high > -0.5 && high <= 0 ? -high : 0.5;
  }

  int first = (int)floor(low + SLACK), last = MAX((int)ceil(high - SLACK), first + 1);

  if (rule->to_ticks) {
    low = first;
    high = last;
  }
  ticks->min = pow(10, low);
  ticks->max = pow(10, high);
  if (high - low < 0.9) {
    add_even_ticks(ticks, hf_round_step((ticks->max - ticks->min) / MAX(steps - 1, 2)));
    return;
  }

  int stride = (int)ceil((high - low) / steps - SLACK);

  if (stride > 4)
    stride = (int)hf_round_step(stride);
  for (int exponent = first; exponent <= last; exponent++) {
    if (exponent % MAX(stride, 1) == 0)
      add_log_tick(ticks, 1, exponent);
    if (3 * (high - low) <= steps || high - low < 2 - SLACK) {
      add_log_tick(ticks, 2, exponent);
      add_log_tick(ticks, 5, exponent);
    }
  }
}

double hf_weibull_height(double share)
{
  return log(-log1p(-CLAMP(share, SMALLEST, 1 - 1e-15)));
}

static void add_share_tick(HfTicks *ticks, double share, double *last_height, double gap)
{
  double percent = 100 * share;
  int exponent = exponent_of(percent);

  if (share < ticks->min || share > ticks->max || *last_height - hf_weibull_height(share) < gap ||
      ticks->n_ticks == HF_MAX_TICKS)
    return;
  add_tick(ticks, percent,
           (Notation){exponent<-3, TRUE, exponent, share> 0.995 ? -1 : MIN(exponent, 0)});
  ticks->ticks[ticks->n_ticks - 1].value = share;
  g_strlcat(ticks->ticks[ticks->n_ticks - 1].label, "%", sizeof ticks->ticks->label);
  *last_height = hf_weibull_height(share);
}

/* From the top down, each usual percentage that has room. */
static void choose_weibull(HfTicks *ticks, const HfTickRule *rule, guint steps)
{
  static const double usual[] = {0.999, 0.99, 0.9, 0.7, 0.5, 0.3, 0.2, 0.1, 0.05, 0.02};
  gboolean empty = !isfinite(rule->extent.min_positive);
  double low = hf_weibull_height(empty ? 0.01 : rule->extent.min_positive) - 0.2;
  double high = hf_weibull_height(empty ? 0.9 : rule->extent.max) + 0.2;
  double last_height = INFINITY, gap = (high - low) / (2 * steps);

  ticks->min = -expm1(-exp(low));
  ticks->max = -expm1(-exp(high));
  for (guint i = 0; i < G_N_ELEMENTS(usual); i++)
    add_share_tick(ticks, usual[i], &last_height, gap);
  for (int exponent = -2; exponent >= exponent_of(ticks->min); exponent--)
    add_share_tick(ticks, pow(10, exponent), &last_height, gap);
  /* The painter takes them rising. */
  for (guint i = 0; i < ticks->n_ticks / 2; i++) {
    HfTick upper = ticks->ticks[i];
    ticks->ticks[i] = ticks->ticks[ticks->n_ticks - 1 - i];
    ticks->ticks[ticks->n_ticks - 1 - i] = upper;
  }
}

void hf_ticks_choose(HfTicks *ticks, const HfTickRule *rule, guint steps)
{
  ticks->n_ticks = 0;
  ticks->log = rule->log;
  ticks->weibull = rule->weibull;
  if (rule->weibull)
    choose_weibull(ticks, rule, CLAMP(steps, 1, 12));
  else
    (rule->log ? choose_log : choose_linear)(ticks, rule, CLAMP(steps, 1, 12));
}

double hf_tick_label_width(const HfStyle *style, const char *label)
{
  return hf_text_measure(style, label, (HfTextOptions){.size = HF_TICK_TEXT_SIZE}).width;
}

/* Pulls the ends in for the outer labels, and returns whether the labels then keep apart. */
static gboolean make_room(HfTicks *ticks, const HfStyle *style, double left_limit,
                          double right_limit)
{
  double halves[HF_MAX_TICKS];
  guint n = ticks->n_ticks;

  if (n == 0)
    return TRUE;
  for (guint i = 0; i < n; i++)
    halves[i] = hf_tick_label_width(style, ticks->ticks[i].label) / 2;
  ticks->from += fmax(0, left_limit + halves[0] - hf_ticks_place(ticks, ticks->ticks[0].value));
  ticks->to -=
      fmax(0, hf_ticks_place(ticks, ticks->ticks[n - 1].value) + halves[n - 1] - right_limit);
  for (guint i = 1; i < n; i++)
    if (hf_ticks_place(ticks, ticks->ticks[i].value) -
            hf_ticks_place(ticks, ticks->ticks[i - 1].value) <
        halves[i] + halves[i - 1] + 0.8 * style->font_size)
      return FALSE;
  return TRUE;
}

void hf_ticks_fit_across(HfTicks *ticks, const HfTickRule *rule, const HfStyle *style,
                         double left_limit, double from, double to, double right_limit)
{
  for (guint steps = (guint)CLAMP((to - from) / (4 * style->font_size), 3, 12); steps > 0;
       steps--) {
    hf_ticks_choose(ticks, rule, steps);
    ticks->from = from;
    ticks->to = to;
    if (make_room(ticks, style, left_limit, right_limit))
      return;
  }
  ticks->n_ticks = 1;
}

double hf_ticks_place(const HfTicks *ticks, double value)
{
  double fraction;

  if (ticks->weibull)
    fraction = (hf_weibull_height(value) - hf_weibull_height(ticks->min)) /
               (hf_weibull_height(ticks->max) - hf_weibull_height(ticks->min));
  else if (!ticks->log)
    fraction = (value - ticks->min) / (ticks->max - ticks->min);
  else if (value > 0)
    fraction = (log(value) - log(ticks->min)) / (log(ticks->max) - log(ticks->min));
  else
    fraction = -INFINITY;
  /* Cairo's coordinates are fixed-point numbers. */
  return ticks->from + fmin(fmax(fraction, -20), 20) * (ticks->to - ticks->from);
}
