/* The options of an analysis, and the table that drives their defaults, the command line and the
 * window. A new option is a member of HfOptions and a row in options.c. */
#pragma once

#include "engine/result.h"
#include "model/number.h"

typedef struct {
  HfMethod method;
  HfKey strategy;    /* HF_NO_KEY for the default one */
  double time_limit; /* seconds; INFINITY for none, NAN for the method's default */
  guint64 samples;   /* 0 to simulate until the intervals are within 1% */
  guint64 seed;
  guint threads; /* 0 for all */
  int k;         /* events in the paper's recursion on schedules; -1 for all */
  gboolean importance;
  gboolean realized_path; /* also draw one path of a server's Markov dependence, by the seed */
  gsize memory_cap;       /* bytes, for all of a method's tables together */
  const double *at;       /* the times of a survival curve; NULL for an even grid */
  guint n_at;
  const HfKey *down; /* what is taken down: see model/what-if.h */
  guint n_down;
  guint cut_sets;  /* how many of the likeliest to list */
  guint cut_order; /* the most members that they may have; 0 for any */
} HfOptions;

typedef enum {
  HF_OPTION_FLAG,
  HF_OPTION_METHOD,
  HF_OPTION_ELEMENT,  /* HfKey, given as an id or a label */
  HF_OPTION_ELEMENTS, /* several, separated by commas */
  HF_OPTION_SECONDS,
  HF_OPTION_TIMES,     /* in the model's unit, separated by commas */
  HF_OPTION_WHOLE,     /* of 32 or 64 bits */
  HF_OPTION_MEBIBYTES, /* kept as bytes */
} HfOptionType;

/* Where an option is taken. */
typedef enum {
  HF_FOR_ANALYZE = 1 << 0,
  HF_FOR_FIGURES = 1 << 1, /* export and sweep */
  HF_FOR_OPTIMIZE = 1 << 2,
} HfOptionUse;

/* Texts from `help` on are marked for translation: pass them through _(). */
typedef struct {
  const char *name; /* after "--" */
  HfOptionType type;
  guint offset, size;
  guint count_offset; /* of a list's length */
  HfTagSet refers_to;
  double min, max;
  double initial; /* the default; one outside the range stands for "not given" */
  HfOptionUse uses;
  guint kinds; /* a bit for each HfKind that heeds it, or 0 for all */
  const char *argument, *help;
  const char *optimize_help; /* where that differs */
  /* For an entry in the window, if it has a label. `rule` is shown for a bad value. */
  const char *label, *placeholder, *rule;
} HfOption;

extern const HfOption hf_option_table[];
extern const guint hf_n_options;

HfOptions hf_options_default(void);
/* Whether they are the same in every row. Lists agree only if they are at the same address. */
gboolean hf_options_agree(const HfOptions *a, const HfOptions *b);

void hf_option_reset(const HfOption *option, HfOptions *options);
/* Leaves `options` alone on failure. An element needs `model`; without it, times count in seconds.
 * A list needs `lists`, which gets the memory to g_free(). A flag is set by any text. */
gboolean hf_option_parse(const HfOption *option, const char *text, HfDecimalMark mark,
                         const HfModel *model, GPtrArray *lists, HfOptions *options,
                         GError **error);
