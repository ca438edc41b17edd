#include "app/analysis.h"

#include "app/worker.h"
#include "model/value.h"

struct _HfAnalysis {
  GObject parent;
  HfDocument *document;
  HfWorker *checker, *solver;
  HfWhatIf *what_if;
  HfOptions options;
  int importance_wanted;
  HfModel *asked; /* what the newest run is about */
  HfKey asked_strategy;
  gboolean asked_importance;
  HfResult *result;
  HfModel *model;
  gboolean stale;
  gboolean unannounced; /* it has followed the document, and the views have yet to hear */
  double progress;
  GError *error;
  GArray *problems;
};

enum { CHANGED, PROGRESS, WHAT_IF_CHANGED, N_SIGNALS };
static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE(HfAnalysis, hf_analysis, G_TYPE_OBJECT)

typedef struct {
  HfErrand errand;
  HfModel *model;
  HfOptions options;
  GArray *problems;
  HfResult *result;
} Run;

static void run_clear(HfErrand *errand)
{
  Run *run = (Run *)errand;
  hf_model_unref(run->model);
  g_clear_pointer(&run->problems, g_array_unref);
  g_clear_pointer(&run->result, hf_result_unref);
}

static HfErrand *run_new(HfAnalysis *self)
{
  Run *run = g_new0(Run, 1);
  run->model = hf_model_ref(self->asked);
  run->options = hf_analysis_options(self);
  run->options.importance = self->asked_importance;
  return &run->errand;
}

static void set_model(HfModel **member, const HfModel *model)
{
  HfModel *old = *member;
  *member = model ? hf_model_ref(model) : NULL;
  if (old)
    hf_model_unref(old);
}

static void take_result(HfAnalysis *self, const HfResult *result)
{
  g_clear_pointer(&self->result, hf_result_unref);
  self->result = result ? hf_result_ref(result) : NULL;
  set_model(&self->model, result ? self->asked : NULL);
  self->stale = FALSE;
}

static void solve(HfErrand *errand, HfJob *job)
{
  Run *run = (Run *)errand;
  run->result = hf_analyze(run->model, &run->options, job, &errand->error);
}

static void solve_update(HfErrand *errand, GObject *owner, double fraction, const HfResult *interim)
{
  HfAnalysis *self = HF_ANALYSIS(owner);
  self->progress = fraction;
  g_signal_emit(self, signals[PROGRESS], 0);
  /* While only importance is being added, the finished answer is better than any first one. */
  if (interim && (self->stale || !self->result || self->result->seconds == 0)) {
    take_result(self, interim);
    g_signal_emit(self, signals[CHANGED], 0);
  }
}

static void solve_done(HfErrand *errand, GObject *owner)
{
  HfAnalysis *self = HF_ANALYSIS(owner);
  const gboolean stopped = g_error_matches(errand->error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  if (!stopped)
    take_result(self, ((Run *)errand)->result);
  if (!stopped || self->stale || !self->result)
    self->error = g_steal_pointer(&errand->error);
  g_signal_emit(self, signals[CHANGED], 0);
}

static void check(HfErrand *errand, HfJob *job)
{
  Run *run = (Run *)errand;
  run->problems = hf_model_problems_of(run->model, run->options.strategy);
}

static void check_done(HfErrand *errand, GObject *owner)
{
  static const HfErrandClass solving = {solve, solve_done, solve_update, run_clear};
  HfAnalysis *self = HF_ANALYSIS(owner);
  if (errand->error) {
    self->error = g_steal_pointer(&errand->error);
  } else {
    g_array_unref(self->problems);
    self->problems = g_steal_pointer(&((Run *)errand)->problems);
    if (self->problems->len == 0)
      hf_worker_start(self->solver, &solving, run_new(self));
  }
  g_signal_emit(self, signals[CHANGED], 0);
}

static void start(HfAnalysis *self)
{
  static const HfErrandClass checking = {check, check_done, NULL, run_clear};
  set_model(&self->asked, hf_document_model(self->document));
  self->asked_strategy = hf_document_strategy(self->document);
  self->asked_importance = self->importance_wanted > 0;
  self->progress = 0;
  g_clear_error(&self->error);
  hf_worker_abandon(self->solver);
  hf_worker_start(self->checker, &checking, run_new(self));
  self->unannounced = TRUE;
}

static void ask_what_if(HfAnalysis *self)
{
  const HfOptions options = hf_analysis_options(self);
  hf_what_if_ask(self->what_if, hf_document_model(self->document), &options,
                 hf_document_down(self->document));
}

static void announce_what_if(HfAnalysis *self)
{
  g_signal_emit(self, signals[WHAT_IF_CHANGED], 0);
}

static void follow_down(HfAnalysis *self)
{
  ask_what_if(self);
  announce_what_if(self);
}

static void announce(HfAnalysis *self)
{
  if (!self->unannounced)
    return;
  self->unannounced = FALSE;
  g_signal_emit(self, signals[CHANGED], 0);
}

void hf_analysis_restart(HfAnalysis *self)
{
  if (!self->document || !hf_document_model(self->document))
    return;
  self->stale = TRUE;
  start(self);
  ask_what_if(self);
  announce(self);
}

/* The last problems stay listed until the next are known, so that they do not flicker. */
static void forget_lost_culprits(HfAnalysis *self, const HfModel *model)
{
  for (guint i = 0; i < self->problems->len; i++) {
    HfProblem *problem = &g_array_index(self->problems, HfProblem, i);
    if (!hf_model_get(model, problem->culprit))
      problem->culprit = HF_NO_KEY;
  }
}

static void follow_document(HfAnalysis *self)
{
  const HfModel *model = hf_document_model(self->document);
  forget_lost_culprits(self, model);
  if (!self->asked || self->asked_strategy != hf_document_strategy(self->document) ||
      !hf_model_same_meaning(model, self->asked)) {
    self->stale = TRUE;
    start(self);
    ask_what_if(self);
  } else if (model != self->asked) {
    set_model(&self->asked, model);
    if (self->result && !self->stale)
      set_model(&self->model, model);
    self->unannounced = TRUE;
  }
}

static void hf_analysis_dispose(GObject *object)
{
  HfAnalysis *self = HF_ANALYSIS(object);
  if (self->document)
    g_signal_handlers_disconnect_by_data(self->document, self);
  g_clear_object(&self->document);
  g_object_run_dispose(G_OBJECT(self->what_if));
  hf_worker_abandon(self->checker);
  hf_worker_abandon(self->solver);
  G_OBJECT_CLASS(hf_analysis_parent_class)->dispose(object);
}

static void hf_analysis_finalize(GObject *object)
{
  HfAnalysis *self = HF_ANALYSIS(object);
  g_object_unref(self->what_if);
  hf_worker_free(self->checker);
  hf_worker_free(self->solver);
  take_result(self, NULL);
  set_model(&self->asked, NULL);
  g_clear_error(&self->error);
  g_array_unref(self->problems);
  G_OBJECT_CLASS(hf_analysis_parent_class)->finalize(object);
}

static void hf_analysis_class_init(HfAnalysisClass *class)
{
  G_OBJECT_CLASS(class)->dispose = hf_analysis_dispose;
  G_OBJECT_CLASS(class)->finalize = hf_analysis_finalize;
  signals[CHANGED] = g_signal_new("changed", HF_TYPE_ANALYSIS, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
  signals[PROGRESS] = g_signal_new("progress", HF_TYPE_ANALYSIS, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);
  signals[WHAT_IF_CHANGED] = g_signal_new("what-if-changed", HF_TYPE_ANALYSIS, G_SIGNAL_RUN_LAST, 0,
                                          NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void hf_analysis_init(HfAnalysis *self)
{
  self->checker = hf_worker_new(G_OBJECT(self));
  self->solver = hf_worker_new(G_OBJECT(self));
  self->what_if = hf_what_if_new();
  g_signal_connect_swapped(self->what_if, "changed", G_CALLBACK(announce_what_if), self);
  self->options = hf_options_default();
  self->problems = g_array_new(FALSE, FALSE, sizeof(HfProblem));
}

HfAnalysis *hf_analysis_new(HfDocument *document)
{
  HfAnalysis *self = g_object_new(HF_TYPE_ANALYSIS, NULL);
  self->document = g_object_ref(document);
  g_signal_connect_swapped(document, "invalidated", G_CALLBACK(follow_document), self);
  g_signal_connect_swapped(document, "changed", G_CALLBACK(announce), self);
  g_signal_connect_swapped(document, "strategy-changed", G_CALLBACK(announce), self);
  g_signal_connect_swapped(document, "down-changed", G_CALLBACK(follow_down), self);
  hf_analysis_restart(self);
  return self;
}

const HfResult *hf_analysis_result(HfAnalysis *self)
{
  return self->result;
}

const HfModel *hf_analysis_model(HfAnalysis *self)
{
  return self->model;
}

gboolean hf_analysis_is_stale(HfAnalysis *self)
{
  return self->stale;
}

gboolean hf_analysis_is_running(HfAnalysis *self)
{
  return hf_worker_is_busy(self->checker) || hf_worker_is_busy(self->solver);
}

double hf_analysis_progress(HfAnalysis *self)
{
  return self->progress;
}

const GError *hf_analysis_error(HfAnalysis *self)
{
  return self->error;
}

const GArray *hf_analysis_problems(HfAnalysis *self)
{
  return self->problems;
}

HfWhatIf *hf_analysis_what_if(HfAnalysis *self)
{
  return self->what_if;
}

HfOptions hf_analysis_options(HfAnalysis *self)
{
  HfOptions options = self->options;
  options.strategy = self->document ? hf_document_strategy(self->document) : HF_NO_KEY;
  return options;
}

void hf_analysis_set_options(HfAnalysis *self, const HfOptions *options)
{
  self->options = *options;
  self->options.importance = FALSE;
  self->options.at = NULL;
  self->options.n_at = 0;
  hf_analysis_restart(self);
}

void hf_analysis_want_importance(HfAnalysis *self, gboolean wanted)
{
  self->importance_wanted += wanted ? 1 : -1;
  if (wanted && self->document && self->asked && !self->asked_importance) {
    start(self);
    announce(self);
  }
}

void hf_analysis_stop(HfAnalysis *self)
{
  hf_worker_stop(self->solver);
}
