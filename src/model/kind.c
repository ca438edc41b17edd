#include "model/kind.h"

const HfKindInfo *hf_kind_info(HfKind kind)
{
  static const HfKindInfo *const kinds[HF_N_KINDS] = {
      &hf_replicated_kind, &hf_schedule_kind, &hf_program_kind, &hf_nversion_kind, &hf_server_kind};
  return kinds[kind];
}

gboolean hf_kind_find(const char *name, HfKind *kind)
{
  for (HfKind candidate = 0; candidate < HF_N_KINDS; candidate++) {
    if (g_str_equal(hf_kind_info(candidate)->name, name)) {
      *kind = candidate;
      return TRUE;
    }
  }
  return FALSE;
}

gboolean hf_kind_allows_role(HfKind kind, HfRole role)
{
  return (hf_kind_info(kind)->roles >> role & 1) != 0;
}

gboolean hf_kind_has_several_roles(HfKind kind)
{
  return __builtin_popcount(hf_kind_info(kind)->roles) > 1;
}

HfModel *hf_model_new_starter(HfKind kind)
{
  HfModel *model = hf_model_new(kind);
  hf_kind_info(kind)->start(model);
  return model;
}

void hf_problems_add(GArray *problems, HfKey culprit, HfKey strategy, const char *format, ...)
{
  va_list args;
  va_start(args, format);
  const HfProblem problem = {g_strdup_vprintf(format, args), culprit, strategy};
  va_end(args);
  g_array_append_val(problems, problem);
}

static void problem_clear(gpointer problem)
{
  g_free(((HfProblem *)problem)->message);
}

static GArray *problems_new(void)
{
  GArray *problems = g_array_new(FALSE, FALSE, sizeof(HfProblem));
  g_array_set_clear_func(problems, problem_clear);
  return problems;
}

GArray *hf_model_problems(const HfModel *model)
{
  GArray *problems = problems_new();
  hf_kind_info(hf_model_kind(model))->find_problems(model, problems);
  return problems;
}

GArray *hf_model_problems_of(const HfModel *model, HfKey strategy)
{
  if (strategy == HF_NO_KEY)
    strategy = hf_model_first(model, HF_TAG_STRATEGY);
  g_autoptr(GArray) all = hf_model_problems(model);
  GArray *problems = problems_new();
  for (guint i = 0; i < all->len; i++) {
    HfProblem *problem = &g_array_index(all, HfProblem, i);
    if (problem->strategy == HF_NO_KEY || problem->strategy == strategy) {
      g_array_append_val(problems, *problem);
      problem->message = NULL;
    }
  }
  return problems;
}
