/* The figures that each kind of model has. The Results page, `holdfast-cli export` and the report
 * all work from these lists. */
#pragma once

#include "engine/engine.h"
#include "figure/figure.h"

typedef enum {
  HF_GROUP_MODEL, /* diagrams and inputs: exported and reported, but not on the Results page */
  HF_GROUP_SUMMARY,
  HF_GROUP_DISTRIBUTION,
  HF_GROUP_WEAK_SPOT,
  HF_GROUP_COMPARE,
  HF_GROUP_METHOD, /* how the answer comes about, such as the MTETs or an event tree */
  HF_GROUP_VERIFY,
  HF_GROUP_SWEEP, /* has a page of its own */
  HF_N_GROUPS
} HfFigureGroup;

/* Translated. */
const char *hf_figure_group_title(HfFigureGroup group);

typedef enum {
  HF_NEEDS_DRAFT,      /* any model, even one with problems */
  HF_NEEDS_MODEL,      /* a model without problems under the options' strategy */
  HF_NEEDS_RESULT,     /* its analysis */
  HF_NEEDS_IMPORTANCE, /* its analysis, with importance */
} HfFigureNeeds;

typedef struct {
  const HfModel *model;
  const HfOptions *options; /* as the user gave them, for hf_analyze() */
  const HfResult *result;   /* there if the figure needs it; otherwise it may be NULL */
  HfKey subject;            /* which element, for a spec with `each` */
} HfFigureInput;

/* A way to write a figure's subject for other programs. */
typedef struct {
  const char *ending; /* without the dot; NULL ends a list */
  const char *label;  /* marked for translation */
  char *(*write)(const HfFigureInput *input, GError **error);
} HfTextFormat;

/* For `beside`: the diagram that shows the kind's elements. */
#define HF_MAIN_DIAGRAM ""

typedef struct HfFigureSpec HfFigureSpec;

/* Texts are marked for translation: pass them through _(). */
struct HfFigureSpec {
  const char *name; /* after --figure; it never changes */
  const char *title;
  const char *explanation; /* how to read it, in a line */
  HfFigureGroup group;
  HfFigureNeeds needs;
  gboolean costly; /* takes seconds of its own: computed on request, and not for the report */
  /* Quick. NULL for always. */
  gboolean (*applies)(const HfModel *model);
  /* Runs on a worker thread. NULL for what exists only in `formats`. A figure that this model
   * cannot have fails with a sentence that says why. */
  HfFigure *(*build)(const HfFigureInput *input, HfJob *job, GError **error);
  /* May be NULL. One that ends in "csv" takes the place of the figure's table. */
  const HfTextFormat *formats;
  /* The name of a diagram to show beside it, on which a picked row lights its keys; or NULL. */
  const char *beside;
  /* Unless HF_TAG_NONE, there is one figure for each element of this tag, named "NAME:ID". */
  HfTag each;
  /* Other views of the same subject, ended by NULL; or NULL. The Results page offers them as a
   * choice above this one, in which each goes by its `choice`. The report leaves them out. */
  const HfFigureSpec *const *variants;
  const char *choice;
};

typedef struct {
  const HfFigureSpec *const *specs; /* ends with NULL; in the order in which they are shown */
  const char *diagram; /* the name that HF_MAIN_DIAGRAM stands for, unless that is "network" */
} HfKindFigures;

extern const HfKindFigures hf_replicated_figures, hf_schedule_figures, hf_program_figures,
    hf_nversion_figures, hf_server_figures;

/* For the kinds' lists. */
extern const HfFigureSpec hf_pmf_figure;        /* "pmf" */
extern const HfFigureSpec hf_survival_figure;   /* "survival": Pr(T > t), from the pmf */
extern const HfFigureSpec hf_on_time_figure;    /* "on-time": Pr(T <= t), with the deadline */
extern const HfFigureSpec hf_importance_figure; /* "importance" */
extern const HfFigureSpec hf_cut_sets_figure;   /* "cut-sets" */

/* Every kind has these without listing them. */
extern const HfFigureSpec hf_measures_figure; /* "measures" */
extern const HfFigureSpec hf_sweep_figure;    /* "sweep:ID" */

/* One figure of one model. */
typedef struct {
  const HfFigureSpec *spec;
  HfKey subject;
  char *name;
  char *title; /* translated */
  gboolean is_variant;
} HfFigureEntry;

/* A GArray of HfFigureEntry: those that apply to the model, by group. */
GArray *hf_catalog_list(const HfModel *model);
/* Whether that list would have this figure. */
gboolean hf_catalog_offers(const HfModel *model, const HfFigureSpec *spec, HfKey subject);
/* NULL if there is none of that name. */
const HfFigureEntry *hf_catalog_find(const GArray *entries, const char *name);
/* The diagram to show beside a figure, or NULL. */
const HfFigureEntry *hf_catalog_beside(const GArray *entries, HfKind kind,
                                       const HfFigureSpec *spec);

/* Builds a figure, after running the analysis if `input` lacks the result that it needs. */
HfFigure *hf_catalog_build(const HfFigureSpec *spec, const HfFigureInput *input, HfJob *job,
                           GError **error);
/* Likewise, for one of its text formats. */
GBytes *hf_catalog_write(const HfFigureSpec *spec, const HfTextFormat *format,
                         const HfFigureInput *input, HfJob *job, GError **error);
/* Whether `result`, which may be NULL, is enough for the figure. */
gboolean hf_catalog_result_suffices(const HfFigureSpec *spec, const HfResult *result);
