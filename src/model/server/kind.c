/* The server under load: its starter and its problems. */
#include <glib/gi18n.h>
#include <math.h>

#include "model/kind.h"
#include "model/number.h"
#include "model/schema.h"
#include "model/server/curve.h"
#include "model/server/markov.h"

#define ROW_TOLERANCE 1e-9
/* Rounding may take a sinusoid such as 0.7 + 0.3 sin t just outside its range. */
#define RANGE_TOLERANCE 1e-12

static void start(HfModel *model)
{
  HfServer *server = hf_model_edit_server(model, hf_model_first(model, HF_TAG_SERVER));
  server->channels = 5;
  server->selection = 0.5;
  server->stress = 0.02;
  server->horizon = 20;
  hf_model_edit_root(model, hf_model_first(model, HF_TAG_ROOT))->time_unit = HF_HOURS;
  hf_model_add_constant(model, hf_model_first(model, HF_TAG_BASELINE_HAZARD))->value = 0.01;
  hf_model_add_constant(model, hf_model_first(model, HF_TAG_ARRIVAL_RATE))->value = 1;
  hf_model_add_exponential(model, hf_model_first(model, HF_TAG_SERVICE))->mean = 1;
  hf_model_add_constant(model, hf_model_first(model, HF_TAG_DEPENDENCE))->value = 0.3;
}

static void check_points(const HfModel *model, HfKey table, const char *slot, GArray *problems)
{
  g_autoptr(GPtrArray) points = hf_table_points(model, table);
  if (points->len == 0)
    hf_problems_add(problems, table, HF_NO_KEY, _("The table of “%s” has no point."), slot);
  for (guint i = 1; i < points->len; i++) {
    const HfPoint *before = points->pdata[i - 1], *point = points->pdata[i];
    if (point->time == before->time)
      hf_problems_add(problems, point->base.key, HF_NO_KEY,
                      _("The table of “%s” has two points with the “time” %s."), slot,
                      hf_number_rounded(point->time, 10).text);
  }
}

/* The attributes that decide whether a curve stays in range. */
static const char *range_attributes(HfTag shape)
{
  if (shape == HF_TAG_SINUSOID)
    return "mean, amplitude";
  return shape == HF_TAG_POWER ? "factor, exponent" : "value";
}

static void check_curve(const HfModel *model, HfTag slot, const HfElement *element,
                        GArray *problems)
{
  const char *name = hf_tag_info(slot)->name;
  HfTag shape = hf_key_tag(element->key);
  g_autoptr(HfCurve) curve = hf_curve_new(model, element);
  double least, greatest;

  if (shape == HF_TAG_TABLE)
    check_points(model, element->key, name, problems);
  hf_curve_range(curve, hf_model_server_at(model, 0)->horizon, &least, &greatest);
  gboolean negative = least < -RANGE_TOLERANCE * fabs(curve->amplitude);
  if (slot == HF_TAG_DEPENDENCE && (negative || greatest > 1 + RANGE_TOLERANCE))
    hf_problems_add(problems, element->key, HF_NO_KEY,
                    _("The “dependence” must stay between 0 and 1, but its %s (%s) reaches %s."),
                    hf_tag_info(shape)->name, range_attributes(shape),
                    hf_number_rounded(negative ? least : greatest, 10).text);
  else if (negative)
    hf_problems_add(problems, element->key, HF_NO_KEY,
                    _("The “%s” cannot be negative, but its %s (%s) reaches %s."), name,
                    hf_tag_info(shape)->name, range_attributes(shape),
                    hf_number_rounded(least, 10).text);
}

static void check_row(const HfState *state, guint index, guint n_states, gboolean is_chain,
                      GArray *problems)
{
  const HfNumberList *row = state->row;
  HfKey key = state->base.key;
  if (row->length != n_states) {
    hf_problems_add(problems, key, HF_NO_KEY,
                    ngettext("The “row” of state %u has %u number, but needs %u, one for each "
                             "state.",
                             "The “row” of state %u has %u numbers, but needs %u, one for each "
                             "state.",
                             row->length),
                    index + 1, row->length, n_states);
    return;
  }

  double sum = 0, size = 0;
  for (guint to = 0; to < n_states; to++) {
    if (row->items[to] < 0 && (is_chain || to != index)) {
      hf_problems_add(problems, key, HF_NO_KEY,
                      _("The “row” of state %u has a negative entry for state %u."), index + 1,
                      to + 1);
      return;
    }
    sum += row->items[to];
    size += fabs(row->items[to]);
  }
  if (is_chain && fabs(sum - 1) > ROW_TOLERANCE)
    hf_problems_add(problems, key, HF_NO_KEY,
                    _("The “row” of state %u sums to %s, but probabilities must sum to 1."),
                    index + 1, hf_number_rounded(sum, 10).text);
  else if (!is_chain && !(fabs(sum) <= ROW_TOLERANCE * size && isfinite(size)))
    hf_problems_add(problems, key, HF_NO_KEY,
                    _("The “row” of state %u sums to %s, but rates must sum to 0."), index + 1,
                    hf_number_rounded(sum, 10).text);
}

static void check_markov(const HfModel *model, const HfElement *element, GArray *problems)
{
  g_autoptr(GArray) states = hf_model_children(model, element->key);
  const char *name = hf_tag_info(hf_key_tag(element->key))->name;
  guint n_before = problems->len;

  if (states->len == 0)
    hf_problems_add(problems, element->key, HF_NO_KEY, _("The “%s” has no state."), name);
  for (guint i = 0; i < states->len; i++)
    check_row(hf_model_get_state(model, g_array_index(states, HfKey, i)), i, states->len,
              hf_as_markov_chain(element) != NULL, problems);
  if (problems->len > n_before)
    return;

  g_autoptr(HfMarkov) markov = hf_markov_new(model, element);
  if (!markov->stationary)
    hf_problems_add(problems, element->key, HF_NO_KEY,
                    _("The “%s” has no single stationary law: by its rows, no state can be "
                      "reached from all the others."),
                    name);
}

static void check_slot(const HfModel *model, HfTag slot, GArray *problems)
{
  const HfElement *element = hf_server_part(model, slot);
  if (!element)
    hf_problems_add(problems, hf_model_first(model, slot), HF_NO_KEY, _("The “%s” has no curve."),
                    hf_tag_info(slot)->name);
  else if (hf_tag_is_curve(hf_key_tag(element->key)))
    check_curve(model, slot, element, problems);
  else
    check_markov(model, element, problems);
}

static void find_problems(const HfModel *model, GArray *problems)
{
  check_slot(model, HF_TAG_BASELINE_HAZARD, problems);
  check_slot(model, HF_TAG_ARRIVAL_RATE, problems);
  if (!hf_server_part(model, HF_TAG_SERVICE))
    hf_problems_add(problems, hf_model_first(model, HF_TAG_SERVICE), HF_NO_KEY,
                    _("The “service” has no law for the time that a job takes."));
  check_slot(model, HF_TAG_DEPENDENCE, problems);
}

const HfKindInfo hf_server_kind = {
    .kind = HF_KIND_SERVER,
    .name = "server",
    .title = N_("Server Under Load"),
    .question = N_("How long does a server last when each job adds stress?"),
    .start = start,
    .find_problems = find_problems,
};
