#include "model/server/curve.h"

#include <math.h>

const HfElement *hf_server_part(const HfModel *model, HfTag slot)
{
  g_autoptr(GArray) children = hf_model_children(model, hf_model_first(model, slot));
  return children->len > 0 ? hf_model_get(model, g_array_index(children, HfKey, 0)) : NULL;
}

gboolean hf_tag_is_curve(HfTag tag)
{
  return tag == HF_TAG_CONSTANT || tag == HF_TAG_SINUSOID || tag == HF_TAG_POWER ||
         tag == HF_TAG_TABLE;
}

static int compare_points(gconstpointer a, gconstpointer b)
{
  const HfPoint *first = *(const HfPoint *const *)a, *second = *(const HfPoint *const *)b;
  return (first->time > second->time) - (first->time < second->time);
}

GPtrArray *hf_table_points(const HfModel *model, HfKey table)
{
  GPtrArray *points = g_ptr_array_new();
  for (guint i = 0; i < hf_model_count(model, HF_TAG_POINT); i++) {
    const HfPoint *point = hf_model_point_at(model, i);
    if (point->base.parent == table)
      g_ptr_array_add(points, (gpointer)point);
  }
  g_ptr_array_sort(points, compare_points);
  return points;
}

static void read_table(HfCurve *curve, const HfModel *model, HfKey table)
{
  g_autoptr(GPtrArray) points = hf_table_points(model, table);

  curve->knots = g_new0(HfKnot, points->len + 1);
  curve->n_knots = 1;
  for (guint i = 0; i < points->len; i++) {
    const HfPoint *point = points->pdata[i];
    if (i == 0)
      curve->knots[0].value = point->value;
    if (point->time > 0) {
      const HfKnot *last = &curve->knots[curve->n_knots - 1];
      double area = (last->value + point->value) / 2 * (point->time - last->time);
      curve->knots[curve->n_knots++] = (HfKnot){point->time, point->value, last->integral + area};
    }
  }
  curve->level = curve->knots[0].value;
  for (guint i = 1; i < curve->n_knots; i++)
    if (curve->knots[i].value != curve->level)
      curve->shape = HF_TAG_TABLE;
}

HfCurve *hf_curve_new(const HfModel *model, const HfElement *element)
{
  HfCurve *curve = g_new0(HfCurve, 1);
  const HfConstant *constant = hf_as_constant(element);
  const HfSinusoid *sinusoid = hf_as_sinusoid(element);
  const HfPower *power = hf_as_power(element);

  curve->shape = HF_TAG_CONSTANT;
  if (constant) {
    curve->level = constant->value;
  } else if (sinusoid) {
    curve->level = sinusoid->mean;
    if (sinusoid->amplitude != 0) {
      curve->shape = HF_TAG_SINUSOID;
      curve->amplitude = sinusoid->amplitude;
      curve->period = sinusoid->period;
      curve->phase = fmod(sinusoid->phase, 2 * G_PI);
    }
  } else if (power) {
    curve->level = power->factor;
    if (power->factor != 0 && power->exponent != 0) {
      curve->shape = HF_TAG_POWER;
      curve->exponent = power->exponent;
    }
  } else {
    read_table(curve, model, element->key);
  }
  return curve;
}

void hf_curve_free(HfCurve *curve)
{
  if (curve)
    g_free(curve->knots);
  g_free(curve);
}

typedef enum { BY_TIME, BY_INTEGRAL } KnotOrder;

/* The last knot at or before `value`. */
static const HfKnot *find_knot(const HfCurve *curve, KnotOrder order, double value)
{
  guint low = 0, high = curve->n_knots;
  while (high - low > 1) {
    guint middle = (low + high) / 2;
    const HfKnot *knot = &curve->knots[middle];
    if ((order == BY_TIME ? knot->time : knot->integral) <= value)
      low = middle;
    else
      high = middle;
  }
  return &curve->knots[low];
}

static gboolean is_last(const HfCurve *curve, const HfKnot *knot)
{
  return knot == &curve->knots[curve->n_knots - 1];
}

static double slope_after(const HfCurve *curve, const HfKnot *knot)
{
  return is_last(curve, knot) ? 0 : (knot[1].value - knot->value) / (knot[1].time - knot->time);
}

double hf_curve_at(const HfCurve *curve, double time)
{
  switch (curve->shape) {
  case HF_TAG_SINUSOID: {
    double cycles = time / curve->period;
    return curve->level +
           curve->amplitude * sin(2 * G_PI * (cycles - floor(cycles)) + curve->phase);
  }
  case HF_TAG_POWER:
    return curve->level * pow(time, curve->exponent);
  case HF_TAG_TABLE: {
    const HfKnot *knot = find_knot(curve, BY_TIME, time);
    return knot->value + slope_after(curve, knot) * (time - knot->time);
  }
  default:
    return curve->level;
  }
}

double hf_curve_integral(const HfCurve *curve, double time)
{
  switch (curve->shape) {
  case HF_TAG_SINUSOID: {
    /* A difference of cosines, as a product so that short times keep their digits. */
    double half = G_PI * fmod(time / curve->period, 1);
    return curve->level * time +
           curve->amplitude * curve->period / G_PI * sin(half + curve->phase) * sin(half);
  }
  case HF_TAG_POWER:
    return curve->level * pow(time, curve->exponent + 1) / (curve->exponent + 1);
  case HF_TAG_TABLE: {
    const HfKnot *knot = find_knot(curve, BY_TIME, time);
    double span = time - knot->time;
    return knot->integral + (knot->value + slope_after(curve, knot) * span / 2) * span;
  }
  default:
    return curve->level * time;
  }
}

/* Newton's method, kept inside a bracket because the rate may touch 0. */
static double invert_sinusoid(const HfCurve *curve, double area)
{
  double time = area / curve->level;
  double low = fmax(time - curve->period, 0), high = time + curve->period;
  for (guint i = 0; i < 200; i++) {
    double excess = hf_curve_integral(curve, time) - area;
    if (fabs(excess) <= 1e-14 * area)
      break;
    if (excess > 0)
      high = time;
    else
      low = time;
    time -= excess / hf_curve_at(curve, time);
    if (!(time > low && time < high))
      time = (low + high) / 2;
  }
  return time;
}

double hf_curve_invert_integral(const HfCurve *curve, double area)
{
  switch (curve->shape) {
  case HF_TAG_SINUSOID:
    return invert_sinusoid(curve, area);
  case HF_TAG_POWER:
    return pow(area * (curve->exponent + 1) / curve->level, 1 / (curve->exponent + 1));
  case HF_TAG_TABLE: {
    const HfKnot *knot = find_knot(curve, BY_INTEGRAL, area);
    double rest = area - knot->integral;
    double square = knot->value * knot->value + 2 * slope_after(curve, knot) * rest;
    return knot->time + (rest > 0 ? 2 * rest / (knot->value + sqrt(fmax(square, 0))) : 0);
  }
  default:
    return curve->level > 0 ? area / curve->level : INFINITY;
  }
}

void hf_curve_range(const HfCurve *curve, double until, double *least, double *greatest)
{
  *least = curve->level - fabs(curve->amplitude);
  *greatest = curve->level + fabs(curve->amplitude);
  if (curve->shape == HF_TAG_POWER) {
    *least = fmin(hf_curve_at(curve, 0), hf_curve_at(curve, until));
    *greatest = fmax(hf_curve_at(curve, 0), hf_curve_at(curve, until));
  }
  for (guint i = 0; i < curve->n_knots; i++) {
    *least = fmin(*least, curve->knots[i].value);
    *greatest = fmax(*greatest, curve->knots[i].value);
  }
}

double hf_curve_next_turn(const HfCurve *curve, double time)
{
  if (curve->shape == HF_TAG_TABLE) {
    const HfKnot *knot = find_knot(curve, BY_TIME, time);
    return is_last(curve, knot) ? INFINITY : knot[1].time;
  }
  if (curve->shape != HF_TAG_SINUSOID)
    return INFINITY;
  double half = curve->period / 2, crest = half * (0.5 - curve->phase / G_PI);
  double turn = crest + half * (floor((time - crest) / half) + 1);
  return turn > time ? turn : fmax(turn + half, nextafter(time, INFINITY));
}

double hf_curve_steady_from(const HfCurve *curve)
{
  if (curve->shape == HF_TAG_TABLE)
    return curve->knots[curve->n_knots - 1].time;
  return curve->shape == HF_TAG_POWER ? INFINITY : 0;
}

gboolean hf_curve_dies_out(const HfCurve *curve)
{
  if (curve->shape == HF_TAG_TABLE)
    return curve->knots[curve->n_knots - 1].value == 0;
  return curve->shape == HF_TAG_CONSTANT && curve->level == 0;
}
