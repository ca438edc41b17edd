/* What each kind of model is, and what keeps one from being analyzed. */
#pragma once

#include "model/what-if.h"

/* Something that a draft may pass through, but that analysis refuses. */
typedef struct {
  char *message;  /* a plain sentence that names ids and attributes as files spell them */
  HfKey culprit;  /* the element to select, or HF_NO_KEY */
  HfKey strategy; /* the only strategy that it concerns, or HF_NO_KEY */
} HfProblem;

/* Appends to a GArray of HfProblem. */
void hf_problems_add(GArray *problems, HfKey culprit, HfKey strategy, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

#define HF_ALL_ROLES (1U << HF_ROLE_CONTROL | 1U << HF_ROLE_SWITCH | 1U << HF_ROLE_SERVER)

/* The texts are marked for translation: pass them through _(). */
typedef struct {
  HfKind kind;
  const char *name; /* in files */
  const char *title;
  const char *question; /* what it answers, in a line */
  /* Fills a fresh hf_model_new() with the smallest model that gives a result. */
  void (*start)(HfModel *model);
  /* Near-linear in the model's size. */
  void (*find_problems)(const HfModel *model, GArray *problems);
  /* For what-if, or NULL. The first fills in the rest from `down`. The second changes a copy of
   * the model so that its analysis is that with these losses. */
  void (*find_losses)(const HfModel *model, HfKey strategy, HfLosses *losses);
  void (*take_down)(HfModel *model, const HfLosses *losses);

  /* Of its network. Which tags and properties it has is in model/schema.c. */
  guint roles;                 /* a bit for each HfRole that its nodes may have */
  const char *role_rule;       /* the refusal of any other role */
  gboolean needs_control_node; /* a server is of use only while one can reach it */
  /* Its own words for a node and for all of them; NULL to go by their roles. */
  const char *node_label, *all_nodes_label;
} HfKindInfo;

const HfKindInfo *hf_kind_info(HfKind kind);
gboolean hf_kind_find(const char *name, HfKind *kind);
gboolean hf_kind_allows_role(HfKind kind, HfRole role);
gboolean hf_kind_has_several_roles(HfKind kind);

HfModel *hf_model_new_starter(HfKind kind);

/* A GArray of HfProblem: those of the whole model, and of all its strategies. */
GArray *hf_model_problems(const HfModel *model);
/* Only those that keep it from being analyzed with `strategy`; HF_NO_KEY is the default one. */
GArray *hf_model_problems_of(const HfModel *model, HfKey strategy);

extern const HfKindInfo hf_replicated_kind, hf_schedule_kind, hf_program_kind, hf_nversion_kind,
    hf_server_kind;
