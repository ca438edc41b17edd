#include "app/what-if.h"

#include "app/worker.h"

struct _HfWhatIf {
  GObject parent;
  HfWorker *finder, *solver;
  HfLosses *losses;
  HfResult *result;
  GError *error;
  gboolean stale;
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE(HfWhatIf, hf_what_if, G_TYPE_OBJECT)

typedef struct {
  HfErrand errand;
  HfModel *model;
  HfOptions options;
  GArray *down;
  gboolean has_problems;
  HfLosses *losses;
  HfResult *result;
} Question;

static HfErrand *question_new(const HfModel *model, const HfOptions *options, const GArray *down)
{
  Question *question = g_new0(Question, 1);
  question->model = hf_model_ref(model);
  question->down = g_array_copy((GArray *)down);
  question->options = *options;
  question->options.down = (const HfKey *)question->down->data;
  question->options.n_down = down->len;
  return &question->errand;
}

static void question_clear(HfErrand *errand)
{
  Question *question = (Question *)errand;
  hf_model_unref(question->model);
  g_array_unref(question->down);
  g_clear_pointer(&question->losses, hf_losses_free);
  g_clear_pointer(&question->result, hf_result_unref);
}

static void take_result(HfWhatIf *self, const HfResult *result)
{
  g_clear_pointer(&self->result, hf_result_unref);
  self->result = result ? hf_result_ref(result) : NULL;
  self->stale = FALSE;
}

static void analyze(HfErrand *errand, HfJob *job)
{
  Question *question = (Question *)errand;
  question->result = hf_analyze(question->model, &question->options, job, &errand->error);
}

static void analyzing(HfErrand *errand, GObject *owner, double fraction, const HfResult *interim)
{
  if (!interim)
    return;
  take_result(HF_WHAT_IF(owner), interim);
  g_signal_emit(owner, changed_signal, 0);
}

static void analyzed(HfErrand *errand, GObject *owner)
{
  HfWhatIf *self = HF_WHAT_IF(owner);
  if (self->stale || !g_error_matches(errand->error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
    take_result(self, ((Question *)errand)->result);
    self->error = g_steal_pointer(&errand->error);
  }
  g_signal_emit(self, changed_signal, 0);
}

static void find_losses(HfErrand *errand, HfJob *job)
{
  Question *question = (Question *)errand;
  const HfOptions *options = &question->options;
  g_autoptr(GArray) problems = hf_model_problems_of(question->model, options->strategy);
  question->has_problems = problems->len > 0;
  question->losses =
      question->has_problems
          ? hf_losses_new(question->model, options->down, options->n_down)
          : hf_find_losses(question->model, options->strategy, options->down, options->n_down);
}

static void losses_found(HfErrand *errand, GObject *owner)
{
  static const HfErrandClass solving = {analyze, analyzed, analyzing, question_clear};
  HfWhatIf *self = HF_WHAT_IF(owner);
  Question *question = (Question *)errand;
  g_clear_pointer(&self->losses, hf_losses_free);
  self->losses = g_steal_pointer(&question->losses);
  self->error = g_steal_pointer(&errand->error);
  if (question->has_problems || self->error)
    take_result(self, NULL);
  else
    hf_worker_start(self->solver, &solving,
                    question_new(question->model, &question->options, question->down));
  g_signal_emit(self, changed_signal, 0);
}

static void forget(HfWhatIf *self)
{
  hf_worker_abandon(self->finder);
  hf_worker_abandon(self->solver);
  g_clear_pointer(&self->losses, hf_losses_free);
  g_clear_error(&self->error);
  take_result(self, NULL);
}

void hf_what_if_ask(HfWhatIf *self, const HfModel *model, const HfOptions *options,
                    const GArray *down)
{
  static const HfErrandClass finding = {find_losses, losses_found, NULL, question_clear};
  if (down->len == 0) {
    forget(self);
    return;
  }
  self->stale = TRUE;
  g_clear_error(&self->error);
  hf_worker_abandon(self->solver);
  hf_worker_start(self->finder, &finding, question_new(model, options, down));
}

void hf_what_if_stop(HfWhatIf *self)
{
  hf_worker_stop(self->solver);
}

static void hf_what_if_dispose(GObject *object)
{
  forget(HF_WHAT_IF(object));
  G_OBJECT_CLASS(hf_what_if_parent_class)->dispose(object);
}

static void hf_what_if_finalize(GObject *object)
{
  hf_worker_free(HF_WHAT_IF(object)->finder);
  hf_worker_free(HF_WHAT_IF(object)->solver);
  G_OBJECT_CLASS(hf_what_if_parent_class)->finalize(object);
}

static void hf_what_if_class_init(HfWhatIfClass *class)
{
  G_OBJECT_CLASS(class)->dispose = hf_what_if_dispose;
  G_OBJECT_CLASS(class)->finalize = hf_what_if_finalize;
  changed_signal = g_signal_new("changed", HF_TYPE_WHAT_IF, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 0);
}

static void hf_what_if_init(HfWhatIf *self)
{
  self->finder = hf_worker_new(G_OBJECT(self));
  self->solver = hf_worker_new(G_OBJECT(self));
}

HfWhatIf *hf_what_if_new(void)
{
  return g_object_new(HF_TYPE_WHAT_IF, NULL);
}

const HfLosses *hf_what_if_losses(HfWhatIf *self)
{
  return self->losses;
}

const HfResult *hf_what_if_result(HfWhatIf *self)
{
  return self->result;
}

const GError *hf_what_if_error(HfWhatIf *self)
{
  return self->error;
}

gboolean hf_what_if_is_stale(HfWhatIf *self)
{
  return self->stale;
}

gboolean hf_what_if_is_running(HfWhatIf *self)
{
  return hf_worker_is_busy(self->finder) || hf_worker_is_busy(self->solver);
}
