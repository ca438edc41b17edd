#include "app/results/figure-source.h"

#include "model/value.h"

HfFigureSource hf_figure_source_copy(const HfFigureSource *source)
{
  HfFigureSource copy = *source;

  copy.model = source->model ? hf_model_ref(source->model) : NULL;
  copy.result = source->result ? hf_result_ref(source->result) : NULL;
  return copy;
}

void hf_figure_source_clear(HfFigureSource *source)
{
  g_clear_pointer(&source->model, hf_model_unref);
  g_clear_pointer(&source->result, hf_result_unref);
  source->spec = NULL;
}

HfFigureInput hf_figure_source_input(const HfFigureSource *source)
{
  return (HfFigureInput){source->model, &source->options, source->result, source->subject};
}

gboolean hf_figure_source_matches(const HfFigureSource *a, const HfFigureSource *b)
{
  if (!a->spec || a->spec != b->spec || a->subject != b->subject ||
      !hf_options_agree(&a->options, &b->options))
    return FALSE;
  /* What took seconds is not thrown away because something was moved on the canvas. */
  if (a->spec->costly)
    return hf_model_same_meaning(a->model, b->model);
  return a->model == b->model && (a->spec->needs < HF_NEEDS_RESULT || a->result == b->result);
}
