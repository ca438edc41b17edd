/* The pilot adds the likely cut or path sets to a proposal, and then moves its shares and one of
 * its laws towards the draws that had the rare outcome, by cross-entropy (Rubinstein 1999). */
#include "engine/sampling/proposal-private.h"

/* A success with greater odds needs no search. */
#define RARE_SUCCESS 0.05
/* An outcome that is likelier than this can do with a short search. */
#define VERY_RARE 1e-3
/* So many terms of cuts are kept only if they lower the variance by this factor. */
#define MANY_TERMS 2000
#define WORTHWHILE 2
#define SURVEY_DRAWS 256
#define ROUND_DRAWS 2048
/* Where success is rare, the learned law alone may have to find it. It is trusted if the last round
 * is worth so many draws. */
#define SUCCESS_ROUNDS 6
#define TRUSTED_DRAWS 100
/* A search may take the work of so many plain samples, within these limits in steps for each group
 * of goals. */
#define SEARCH_SAMPLES 2e4
#define LEAST_EFFORT 2e8
#define MOST_EFFORT 1e9

void hf_proposal_credit(HfProposal *proposal, const HfDraw *draw, HfChance outcome)
{
  double credit = draw->weight * (proposal->seeks_success ? outcome.up : outcome.down);

  proposal->seen.up += draw->weight * outcome.up;
  proposal->seen.down += draw->weight * outcome.down;
  if (draw->count == 0 || !(credit > 0)) {
    proposal->quiet_credit += credit;
    return;
  }
  double share = credit / (proposal->credit += credit);
  double by_laws = 0, laws_share = 0;
  for (guint i = 0; i < proposal->n_parts; i++) {
    double own = draw->weight * hf_proposal_density(proposal, i, draw);
    proposal->parts[i].credit += credit * own;
    by_laws += i < HF_N_LAWS ? own : 0;
    laws_share += i < HF_N_LAWS ? proposal->parts[i].share : 0;
  }
  double kept = (1 - share) * (1 - share);
  proposal->concentration = proposal->concentration * kept + share * share;
  proposal->concentration_without = (kept > 0 ? proposal->concentration_without * kept : 0) +
                                    share * share * laws_share / by_laws;
  for (guint i = 0; i < draw->count; i++) {
    HfSpanRecord *span = &proposal->spans[draw->spans[i]];
    span->struck += credit;
    span->missed += credit * (1 - draw->within[i] / span->hazard);
  }
}

/* How many draws of equal credit the round is worth. */
static double effective_draws(const HfProposal *proposal)
{
  return proposal->credit > 0 ? 1 / proposal->concentration : 0;
}

/* Each span gets the hazard that it has among the credited draws, its strikes over its
 * exposure, with the truth counted as one draw more. A tenth of an even share keeps within reach
 * what the pilot happened to miss. */
static void adapt(HfProposal *proposal)
{
  g_autofree double *hazards = g_new(double, proposal->n + 1);
  double all = proposal->credit + proposal->quiet_credit, n = effective_draws(proposal);
  double trust = proposal->seeks_success ? 1 : 0.7;
  for (guint i = 0; n > 0 && i < proposal->n; i++) {
    const HfSpanRecord *span = &proposal->spans[i];
    double strikes = n * (span->struck / proposal->credit) + fmin(span->hazard, 1);
    double exposure = n * (1 - span->missed / proposal->credit) + 1 / fmax(span->hazard, 1);
    hazards[i] = fmin(trust * strikes / exposure + (1 - trust) * span->hazard + 0.1 / proposal->n,
                      fmax(span->hazard, 1.6));
  }
  if (proposal->credit > 0)
    hf_proposal_set_law(proposal, HF_LAW_LEARNED, hazards);
  if (all > 0)
    hf_proposal_set_shares(proposal, CLAMP(proposal->quiet_credit / all, 0.1, 0.9));
}

static void run_round(HfProposal *proposal, const HfPilot *pilot, guint n_draws, HfRandom *random,
                      const HfBudget *budget)
{
  guint done = 0;

  for (guint i = 0; i < proposal->n; i++)
    proposal->spans[i].struck = proposal->spans[i].missed = 0;
  for (guint i = 0; i < proposal->n_parts; i++)
    proposal->parts[i].credit = 0;
  proposal->credit = proposal->quiet_credit = 0;
  while (done < n_draws && !hf_budget_check(budget))
    done += pilot->run(pilot->sampler, random);
}

/* Takes the sets, and returns their doubt. */
static double add_sets(HfProposal *proposal, HfCutSets *sets)
{
  double doubt = sets->doubt;
  if (sets->families->len == 0) {
    hf_cut_sets_free(sets);
    return doubt;
  }
  proposal->parts = g_renew(HfMixturePart, proposal->parts, proposal->n_parts + 1);
  proposal->parts[proposal->n_parts++] = (HfMixturePart){.sets = sets};
  return doubt;
}

static void drop_sets(HfProposal *proposal, guint first)
{
  while (proposal->n_parts > first) {
    HfMixturePart *part = &proposal->parts[--proposal->n_parts];
    proposal->parts[HF_LAW_LEARNED].credit += part->credit;
    hf_cut_sets_free(part->sets);
  }
}

void hf_proposal_learn(HfProposal *proposal, const HfPilot *pilot, const HfRun *run)
{
  HfBudget half = hf_budget_share(&run->budget, 0.5);
  HfRandom random = hf_pilot_stream(run->options.seed);
  HfStructure *structure = pilot->structure;

  run_round(proposal, pilot, SURVEY_DRAWS, &random, &half);
  HfChance seen = proposal->seen;
  gboolean very_rare =
      fmin(seen.up, seen.down) < VERY_RARE * (seen.up + seen.down) || pilot->groups_matter;
  double effort =
      CLAMP(SEARCH_SAMPLES * pilot->size, LEAST_EFFORT / (very_rare ? 1 : 50), MOST_EFFORT);
  proposal->seeks_success = seen.up < seen.down;
  guint n_terms = 0;
  if (seen.down < pilot->rare * seen.up || pilot->groups_matter) {
    proposal->cut_doubt = 0;
    for (guint group = 0; group < structure->n_groups; group++) {
      HfBudget share = hf_budget_share(&half, 0.8 / (structure->n_groups - group));
      HfCutSets *cuts = hf_find_cut_sets(
          structure, group, fmin(effort, 2 * MOST_EFFORT / structure->n_groups), &share);
      n_terms += cuts->terms->len;
      proposal->heaviest_cut = fmax(proposal->heaviest_cut, 4 * structure->n_groups * cuts->mass);
      proposal->cut_doubt = fmax(proposal->cut_doubt, add_sets(proposal, cuts));
    }
    proposal->cannot_fail = proposal->cut_doubt == 0 && proposal->n_parts == HF_N_LAWS;
  } else if (seen.down > 0) {
    proposal->cut_doubt = 0; /* it comes up by itself */
  }
  guint n_before_paths = proposal->n_parts;
  gboolean rare_success = seen.up < RARE_SUCCESS * seen.down;
  if (rare_success)
    proposal->path_doubt = add_sets(proposal, hf_find_path_sets(structure, effort / 4, &half));
  proposal->credit = 0;
  hf_proposal_set_shares(proposal, proposal->quiet_share);
  for (guint round = 0; round < (rare_success ? SUCCESS_ROUNDS : 2); round++) {
    run_round(proposal, pilot, ROUND_DRAWS << (rare_success ? round / 2 : 0), &random, &half);
    /* A few of very many paths may only have given the learned law a start. */
    if (round == SUCCESS_ROUNDS - 2 && proposal->n_parts > n_before_paths &&
        proposal->parts[n_before_paths].credit < 0.1 * proposal->credit) {
      drop_sets(proposal, n_before_paths);
      proposal->path_doubt = INFINITY;
    }
    /* Counting many cuts slows every draw, and the laws may reach them all nearly as well. */
    if (!rare_success && !pilot->groups_matter && n_terms > MANY_TERMS &&
        effective_draws(proposal) >= TRUSTED_DRAWS &&
        proposal->concentration_without < WORTHWHILE * proposal->concentration)
      drop_sets(proposal, HF_N_LAWS);
    adapt(proposal);
  }
  if (rare_success && proposal->n_parts == n_before_paths &&
      effective_draws(proposal) >= TRUSTED_DRAWS)
    proposal->path_doubt = 1 / effective_draws(proposal) / 10;
}
