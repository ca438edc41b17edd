/* The one sampler of rare failures: which of many independent events strike, in time that follows
 * their number.
 *
 * A draw comes from a mixture, the *proposal*: the true law, some with all hazards raised or
 * lowered, one that a pilot run has learned, and the true law with a likely cut set or path set
 * forced. Its weight is the likelihood ratio against the whole mixture, so the mean of weight ×
 * f(draw) estimates the true mean of any f without bias, and no weight exceeds
 * hf_proposal_heaviest(). */
#pragma once

#include "engine/cuts/search.h"
#include "engine/sampling/sampler.h"
#include "model/chance.h"

typedef struct HfProposal HfProposal;

/* An event's life is one or more *spans* in a row, each of which is struck with the probability
 * 1 - exp(-hazard). An event has the number of its first span, which `events` gives for each; with
 * NULL each span is an event. */
HfProposal *hf_proposal_new(const double *hazards, const guint *events, guint n_spans);
void hf_proposal_free(HfProposal *proposal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfProposal, hf_proposal_free)

typedef struct {
  guint count;
  guint *spans;         /* that were struck, rising */
  double *within;       /* the hazard from the start of each to its strike */
  HfCondition *strikes; /* the same from the start of its event */
  double weight;
} HfDraw;

HfDraw hf_draw_new(guint n_spans);
void hf_draw_clear(HfDraw *draw);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfDraw, hf_draw_clear)

/* Any number of threads may draw at once. */
void hf_proposal_draw(const HfProposal *proposal, HfRandom *random, HfDraw *draw);

#define HF_RARE_FAILURE 0.05

/* A trial run of a simulation. */
typedef struct {
  HfSampler *sampler;
  /* Makes some draws, gives each to hf_proposal_credit() with its outcome, and returns how many. */
  guint (*run)(HfSampler *sampler, HfRandom *random);
  HfStructure *structure;
  double size; /* of the model, in the structure's steps */
  double rare; /* the odds of failure below which its cuts are worth their cost */
  /* Each by itself, so that its cuts are wanted even if others fail often. */
  gboolean groups_matter;
} HfPilot;

/* Finds out which outcome is the rare one, searches for its sets, and adapts the mixture to it.
 * Nothing of this counts as samples. It takes at most half the budget. */
void hf_proposal_learn(HfProposal *proposal, const HfPilot *pilot, const HfRun *run);
void hf_proposal_credit(HfProposal *proposal, const HfDraw *draw, HfChance outcome);

/* The true probability that nothing strikes. */
double hf_proposal_quiet(const HfProposal *proposal);
double hf_proposal_heaviest(const HfProposal *proposal);
/* About the same for the draws in which a known cut holds. */
double hf_proposal_heaviest_cut(const HfProposal *proposal);

typedef enum {
  HF_SUCCESS_OF_STRUCTURE,
  HF_SUCCESS_OTHER, /* such as one program's, or one in time: the paths say nothing of it */
} HfSuccess;

/* Ways to fail or to succeed that the search did not find may never have been drawn. These take the
 * mean of `n` weighted samples, and make its interval leave room for them. A success is anything up
 * to `most` that strikes never raise. */
HfMean hf_proposal_allow_failure(const HfProposal *proposal, HfMean mean, guint64 n);
HfMean hf_proposal_allow_success(const HfProposal *proposal, HfMean mean, guint64 n, double most,
                                 HfSuccess success);
/* Both of these for the two outcomes of one thing. `part` is the failure. */
HfSplit hf_proposal_split(const HfProposal *proposal, HfMean failing, HfMean succeeding, guint64 n,
                          HfSuccess success);
/* What a sample that was not drawn could weigh, of a failure or of a part of one. */
double hf_proposal_unseen_failure(const HfProposal *proposal, HfMean failing, guint64 n);
