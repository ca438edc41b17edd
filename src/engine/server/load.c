#include "engine/server/load.h"

#include <math.h>

#include "engine/server/service.h"

HfLoad *hf_load_new(const HfModel *model)
{
  const HfServer *server = hf_model_server_at(model, 0);
  const HfElement *dependence = hf_server_part(model, HF_TAG_DEPENDENCE);
  HfLoad *load = g_new0(HfLoad, 1);

  load->channels = (guint)server->channels;
  load->selection = server->selection;
  load->stress = server->stress;
  load->horizon = server->horizon;
  load->baseline = hf_curve_new(model, hf_server_part(model, HF_TAG_BASELINE_HAZARD));
  load->arrivals = hf_curve_new(model, hf_server_part(model, HF_TAG_ARRIVAL_RATE));
  load->laws = hf_service_laws(model);
  if (hf_tag_is_curve(hf_key_tag(dependence->key))) {
    load->dependence = hf_curve_new(model, dependence);
  } else {
    g_autoptr(HfMarkov) markov = hf_markov_new(model, dependence);
    load->markov = hf_markov_recurrent(markov);
  }
  return load;
}

void hf_load_free(HfLoad *load)
{
  hf_curve_free(load->baseline);
  hf_curve_free(load->arrivals);
  hf_curve_free(load->dependence);
  hf_markov_free(load->markov);
  g_ptr_array_unref(load->laws);
  g_free(load);
}

double hf_load_dependence(const HfLoad *load, double time)
{
  double dependence = hf_curve_at(load->dependence, time);
  return CLAMP(dependence, 0, 1);
}

double hf_load_dependence_steady_from(const HfLoad *load)
{
  const HfCurve *curve = load->dependence;
  if (!curve)
    return 0;
  return curve->shape == HF_TAG_POWER ? pow(curve->level, -1 / curve->exponent)
                                      : hf_curve_steady_from(curve);
}

gboolean hf_load_is_harmless(const HfLoad *load)
{
  return load->stress == 0 || load->selection == 0 ||
         (load->arrivals->shape == HF_TAG_CONSTANT && load->arrivals->level == 0);
}

gboolean hf_load_may_last_forever(const HfLoad *load)
{
  return hf_curve_dies_out(load->baseline) &&
         (hf_load_is_harmless(load) || hf_curve_dies_out(load->arrivals));
}
