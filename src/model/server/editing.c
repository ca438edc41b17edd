#include "model/server/editing.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/edit.h"
#include "model/error.h"
#include "model/server/curve.h"
#include "model/server/markov.h"

#define TABLE_STEPS 4

/* A number that a person might have typed. */
static double round_to_digits(double value, int digits)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE], format[8];
  g_snprintf(format, sizeof format, "%%.%dg", digits);
  return g_ascii_strtod(g_ascii_formatd(text, sizeof text, format, value), NULL);
}

static double tidy(double value)
{
  return isfinite(value) ? round_to_digits(value, 3) : 1;
}

static double horizon_of(const HfModel *model)
{
  return hf_model_server_at(model, 0)->horizon;
}

static double mean_level(const HfModel *model, const HfElement *element)
{
  if (!element)
    return 0.1;
  if (hf_tag_is_curve(hf_key_tag(element->key))) {
    g_autoptr(HfCurve) curve = hf_curve_new(model, element);
    if (curve->shape == HF_TAG_CONSTANT || curve->shape == HF_TAG_SINUSOID)
      return curve->level;
    return tidy(hf_curve_integral(curve, horizon_of(model)) / horizon_of(model));
  }
  g_autoptr(HfMarkov) markov = hf_markov_new(model, element);
  double mean = 0;
  for (guint state = 0; markov->stationary && state < markov->n_states; state++)
    mean += markov->stationary[state] * markov->values[state];
  return tidy(mean);
}

/* As long as there are states, however long the row was. */
static double *copy_row(const HfModel *model, const HfState *state)
{
  guint n = hf_model_count(model, HF_TAG_STATE);
  double *row = g_new0(double, n);
  for (guint to = 0; to < MIN(n, state->row->length); to++)
    row[to] = state->row->items[to];
  return row;
}

static void store_balanced(HfModel *model, guint index, double *row)
{
  guint n = hf_model_count(model, HF_TAG_STATE);
  HfState *state = hf_model_edit_state(model, hf_model_at(model, HF_TAG_STATE, index)->key);
  gboolean is_chain = hf_key_tag(state->base.parent) == HF_TAG_MARKOV_CHAIN;
  double leaving = 0;

  for (guint to = 0; to < n; to++)
    leaving += to == index ? 0 : row[to];
  /* Rounding keeps 1 - 0.9 from reading 0.09999999999999998. */
  if (is_chain)
    row[index] = leaving < 1 - 1e-14 ? round_to_digits(1 - leaving, 14) : 0;
  else
    row[index] = leaving > 0 ? -round_to_digits(fmin(leaving, 1e308), 14) : 0;
  hf_assign_numbers(&state->row, row, n);
}

static void add_markov(HfModel *model, HfKey slot, HfTag shape, const HfMarkov *before,
                       double level)
{
  HfKey key = hf_model_add(model, shape, slot)->key;
  gboolean is_chain = shape == HF_TAG_MARKOV_CHAIN;
  double step = tidy(horizon_of(model) / 10), swing = fmax(fmin(level, 1 - level) / 2, 0.1);

  /* A chain takes steps short enough for the rates of the process that it replaces. */
  if (is_chain && before && hf_markov_fastest_rate(before) > 0)
    step = tidy(0.5 / hf_markov_fastest_rate(before));
  if (is_chain)
    hf_model_edit_markov_chain(model, key)->step = step;

  guint n = before ? before->n_states : 2;
  for (guint i = 0; i < n; i++)
    hf_model_add_state(model, key)->value =
        before ? before->values[i] : tidy(CLAMP(level + (i ? swing : -swing), 0, 1));
  g_autofree double *row = g_new(double, n);
  for (guint from = 0; from < n; from++) {
    for (guint to = 0; to < n; to++) {
      double rate = before ? hf_markov_entry(before, from, to) / (before->step ?: 1) : 0.5 / step;
      row[to] = round_to_digits(fmin(is_chain ? rate * step : rate, 1e308), 14);
    }
    store_balanced(model, from, row);
  }
}

static void add_table(HfModel *model, HfKey slot, const HfCurve *before, double level)
{
  HfKey table = hf_model_add(model, HF_TAG_TABLE, slot)->key;
  for (guint i = 0; i <= TABLE_STEPS; i++) {
    HfPoint *point = hf_model_add_point(model, table);
    point->time = tidy(horizon_of(model) * i / TABLE_STEPS);
    double value = before ? hf_curve_at(before, point->time) : level;
    point->value = isfinite(value) ? tidy(fmax(value, 0)) : level;
  }
}

void hf_server_set_shape(HfModel *model, HfTag slot, HfTag shape)
{
  const HfElement *old = hf_server_part(model, slot);
  gboolean was_curve = old && hf_tag_is_curve(hf_key_tag(old->key));
  g_autoptr(HfCurve) curve = was_curve ? hf_curve_new(model, old) : NULL;
  g_autoptr(HfMarkov) markov = old && !was_curve ? hf_markov_new(model, old) : NULL;
  double ceiling = slot == HF_TAG_DEPENDENCE ? 1 : INFINITY;
  double level = fmin(mean_level(model, old), ceiling), horizon = horizon_of(model);
  HfKey parent = hf_model_first(model, slot);

  if (old)
    hf_model_remove(model, &(HfKey){old->key}, 1);
  if (shape == HF_TAG_CONSTANT) {
    hf_model_add_constant(model, parent)->value = level;
  } else if (shape == HF_TAG_SINUSOID) {
    HfSinusoid *sinusoid = hf_model_add_sinusoid(model, parent);
    sinusoid->mean = level;
    sinusoid->amplitude = tidy(fmin(level, ceiling - level) / 2);
    sinusoid->period = tidy(horizon / 2);
  } else if (shape == HF_TAG_POWER) {
    HfPower *power = hf_model_add_power(model, parent);
    power->exponent = 1;
    power->factor = tidy(fmin(2 * level, 0.99 * ceiling) / horizon);
  } else if (shape == HF_TAG_TABLE) {
    add_table(model, parent, curve, level);
  } else {
    add_markov(model, parent, shape, markov, level);
  }
}

static double mean_of(const HfElement *law)
{
  const HfWeibull *weibull = hf_as_weibull(law);
  const HfGamma *gamma = hf_as_gamma(law);
  const HfLognormal *lognormal = hf_as_lognormal(law);

  if (weibull)
    return weibull->scale * tgamma(1 + 1 / weibull->shape);
  if (gamma)
    return gamma->shape * gamma->scale;
  if (lognormal)
    return exp(lognormal->mu + lognormal->sigma * lognormal->sigma / 2);
  return ((const HfExponential *)law)->mean;
}

static void add_law(HfModel *model, HfTag family, double wanted_mean)
{
  HfElement *law = hf_model_add(model, family, hf_model_first(model, HF_TAG_SERVICE));
  double factor = CLAMP(wanted_mean, 1e-300, 1e300) / mean_of(law);

  if (family == HF_TAG_WEIBULL)
    ((HfWeibull *)law)->scale *= tidy(factor);
  else if (family == HF_TAG_GAMMA)
    ((HfGamma *)law)->scale *= tidy(factor);
  else if (family == HF_TAG_LOGNORMAL)
    ((HfLognormal *)law)->mu += tidy(log(factor));
  else
    ((HfExponential *)law)->mean *= tidy(factor);
}

void hf_server_add_law(HfModel *model)
{
  const HfElement *first = hf_server_part(model, HF_TAG_SERVICE);
  add_law(model, HF_TAG_EXPONENTIAL, first ? mean_of(first) : horizon_of(model) / 10);
}

/* Elements are in the order of their keys, so one moves to the end by becoming a new one. */
static void move_to_end(HfModel *model, HfKey key)
{
  const HfElement *element = hf_model_get(model, key);
  HfKey moved = hf_model_add_like(model, element, element->parent)->key;
  for (guint i = 0; i < hf_model_count(model, HF_TAG_AXIS); i++)
    if (hf_model_axis_at(model, i)->element == key)
      hf_model_edit_axis(model, hf_model_at(model, HF_TAG_AXIS, i)->key)->element = moved;
  hf_model_remove(model, &key, 1);
}

void hf_server_set_family(HfModel *model, HfKey law, HfTag family)
{
  g_autoptr(GArray) laws = hf_model_children(model, hf_model_first(model, HF_TAG_SERVICE));
  add_law(model, family, mean_of(hf_model_get(model, law)));
  hf_model_remove(model, &law, 1);
  for (guint i = 0; i < laws->len; i++)
    if (g_array_index(laws, HfKey, i) > law)
      move_to_end(model, g_array_index(laws, HfKey, i));
}

void hf_server_add_state(HfModel *model)
{
  const HfElement *element = hf_server_part(model, HF_TAG_DEPENDENCE);
  g_autoptr(HfMarkov) before = hf_markov_new(model, element);
  guint added = before->n_states;
  double weight = before->step > 0 ? 0.5 : tidy(hf_markov_fastest_rate(before) ?: 1);

  hf_model_add_state(model, element->key);
  for (guint from = 0; from <= added; from++) {
    g_autofree double *row = copy_row(model, hf_model_state_at(model, from));
    if (from + 1 == added) {
      /* In a chain, the other transitions make room. */
      for (guint to = 0; before->step > 0 && to < added; to++)
        row[to] *= 1 - weight;
      row[added] = weight;
    } else if (from == added && added > 0) {
      row[added - 1] = weight;
    }
    store_balanced(model, from, row);
  }
}

void hf_server_remove_state(HfModel *model, HfKey state)
{
  g_autoptr(HfModel) before = hf_model_copy(model);
  guint removed = hf_model_index(model, state), n = hf_model_count(model, HF_TAG_STATE) - 1;

  hf_model_remove(model, &state, 1);
  for (guint from = 0; from < n; from++) {
    g_autofree double *row = copy_row(before, hf_model_state_at(model, from));
    for (guint to = removed; to < n; to++)
      row[to] = row[to + 1];
    store_balanced(model, from, row);
  }
}

gboolean hf_server_set_transition(HfModel *model, HfKey state, guint to, double value,
                                  GError **error)
{
  const HfState *element = hf_model_get_state(model, state);
  guint from = hf_model_index(model, state);

  if (hf_key_tag(element->base.parent) == HF_TAG_MARKOV_CHAIN && (value < 0 || value > 1))
    return hf_fail(error, HF_ERROR_INVALID, _("A probability must be between 0 and 1."));
  if (value < 0 && to != from)
    return hf_fail(error, HF_ERROR_INVALID, _("A rate to another state cannot be negative."));

  g_autofree double *row = copy_row(model, element);
  row[to] = value;
  if (to == from)
    hf_assign_numbers(&hf_model_edit_state(model, state)->row, row,
                      hf_model_count(model, HF_TAG_STATE));
  else
    store_balanced(model, from, row);
  return TRUE;
}
