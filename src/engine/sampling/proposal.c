/* With a span's hazard H raised to f H, a strike at x within it is f exp((1 - f) x) times as likely
 * as in truth, and none exp((1 - f) H) times. The weight of a draw is 1 over the sum of such ratios
 * by the shares of the mixture (Hesterberg 1995). The pilot moves the shares and one law towards
 * the draws that had the rare outcome, by cross-entropy (Rubinstein 1999). */
#include "engine/sampling/proposal.h"

/* A span with this hazard is struck in every draw; one with less than the least in none. */
#define CERTAIN_HAZARD 700.0
#define LEAST_HAZARD 1e-290
/* An outcome that is likelier than this needs no search. */
#define RARE 0.02
#define SURVEY_DRAWS 256
#define ROUND_DRAWS 2048
/* Where success is rare, the learned law alone may have to find it. It is trusted if the last round
 * is worth so many draws. */
#define SUCCESS_ROUNDS 6
#define TRUSTED_DRAWS 100
/* A search may take the work of so many plain samples, within these limits in steps. */
#define SEARCH_SAMPLES 2e4
#define LEAST_EFFORT 4e7
#define MOST_EFFORT 1e9
/* Times the estimate: the weight of a sample that is allowed for even after a settled search. */
#define UNSEEN_WEIGHT 20

typedef enum {
  LAW_SCALED,   /* all hazards in proportion, for two strikes a run */
  LAW_BALANCED, /* two strikes a run, each as likely as any other */
  LAW_DEEP,     /* five, for systems that outlive several */
  LAW_LEARNED,
  LAW_TRUE,
  N_LAWS
} Law;

static const double LAW_SHARES[N_LAWS] = {0.2, 0.15, 0.1, 0.25, 0.3};

/* A law, which is taken given at least one strike, or a kind of forced sets. */
typedef struct {
  double *cumulative; /* of a law: the sum of its hazards before each span, and of all */
  double any;         /* its probability of at least one strike */
  double shift;       /* the true sum of the hazards less its own */
  HfCutSets *sets;
  double share; /* of the draws */
  double credit;
} Ingredient;

typedef struct {
  double hazard, before; /* its own, and that of its event's earlier spans */
  guint event;
  double struck, missed; /* the credit of its strikes, and of the hazard that they cut off */
} SpanRecord;

/* For each raised law, the logarithm of a strike's ratio is offset + slope × within. */
typedef struct {
  double offset[LAW_TRUE], slope[LAW_TRUE];
} Tilt;

struct HfProposal {
  guint n;
  SpanRecord *spans;
  Tilt *tilts;
  double quiet, quiet_share;
  Ingredient *parts; /* the laws, then the sets */
  guint n_parts;
  HfChance seen; /* by the pilot */
  gboolean seeks_success;
  double quiet_credit, credit;
  double concentration; /* the sum of the squares of the draws' shares of the credit */
  double cut_doubt, path_doubt;
  gboolean cannot_fail;
};

static void set_law(HfProposal *proposal, Law which, const double *hazards)
{
  Ingredient *law = &proposal->parts[which];

  law->shift = 0;
  for (guint i = 0; i < proposal->n; i++) {
    double truth = proposal->spans[i].hazard, hazard = truth;
    if (which != LAW_TRUE && truth > 0) {
      hazard = truth < CERTAIN_HAZARD ? fmax(hazards[i], LEAST_HAZARD) : truth;
      proposal->tilts[i].offset[which] = log(hazard / truth) + (hazard - truth);
      proposal->tilts[i].slope[which] = 1 - hazard / truth;
    }
    law->cumulative[i + 1] = law->cumulative[i] + hazard;
    law->shift += truth - hazard;
  }
  law->any = -expm1(-law->cumulative[proposal->n]);
}

/* The sets start with as much as the laws. Half of each share stays, and half follows the credit.
 */
static void set_shares(HfProposal *proposal, double quiet_share)
{
  guint n_sets = proposal->n_parts - N_LAWS;

  proposal->quiet_share = proposal->parts[LAW_TRUE].any == 0 ? 1
                          : proposal->quiet > LEAST_HAZARD   ? quiet_share
                                                             : 0;
  for (guint i = 0; i < proposal->n_parts; i++) {
    Ingredient *part = &proposal->parts[i];
    double share = i >= N_LAWS ? 0.5 / n_sets : LAW_SHARES[i] * (n_sets > 0 ? 0.5 : 1);
    if (proposal->credit > 0)
      share = (share + part->credit / proposal->credit) / 2;
    part->share = share * (1 - proposal->quiet_share);
  }
}

HfProposal *hf_proposal_new(const double *hazards, const guint *events, guint n_spans)
{
  HfProposal *proposal = g_new(HfProposal, 1);
  g_autofree double *raised = g_new0(double, n_spans + 1);
  double total = 0, roots = 0, possible = 0;

  *proposal = (HfProposal){.n = n_spans,
                           .spans = g_new0(SpanRecord, n_spans + 1),
                           .tilts = g_new0(Tilt, n_spans + 1),
                           .parts = g_new0(Ingredient, N_LAWS),
                           .n_parts = N_LAWS,
                           .cut_doubt = INFINITY,
                           .path_doubt = INFINITY};
  for (guint i = 0; i < n_spans; i++) {
    SpanRecord *span = &proposal->spans[i];
    span->hazard = hazards[i] >= LEAST_HAZARD ? fmin(hazards[i], CERTAIN_HAZARD) : 0;
    span->event = events ? events[i] : i;
    span->before = span->event < i ? span[-1].before + span[-1].hazard : 0;
    if (span->hazard > 0 && span->hazard < CERTAIN_HAZARD) {
      total += span->hazard;
      roots += sqrt(span->hazard);
      possible++;
    }
  }
  for (Law which = 0; which < N_LAWS; which++) {
    for (guint i = 0; total > 0 && i < n_spans; i++) {
      double hazard = proposal->spans[i].hazard;
      raised[i] = which == LAW_SCALED     ? 2 * hazard / total
                  : which == LAW_BALANCED ? fmax(hazard, fmin(2 / possible, 0.7))
                  : which == LAW_DEEP     ? fmax(hazard, fmin(5 * sqrt(hazard) / roots, 1.2))
                                          : hazard * fmax(2 / total, 1);
    }
    proposal->parts[which].cumulative = g_new0(double, n_spans + 1);
    set_law(proposal, which, raised);
  }
  proposal->quiet = exp(-proposal->parts[LAW_TRUE].cumulative[n_spans]);
  set_shares(proposal, 0.2);
  return proposal;
}

void hf_proposal_free(HfProposal *proposal)
{
  for (guint i = 0; i < proposal->n_parts; i++) {
    g_free(proposal->parts[i].cumulative);
    g_clear_pointer(&proposal->parts[i].sets, hf_cut_sets_free);
  }
  g_free(proposal->parts);
  g_free(proposal->spans);
  g_free(proposal->tilts);
  g_free(proposal);
}

HfDraw hf_draw_new(guint n_spans)
{
  gsize room = n_spans + 1;
  return (HfDraw){0, g_new(guint, room), g_new(double, room), g_new(HfCondition, room), 0};
}

void hf_draw_clear(HfDraw *draw)
{
  g_free(draw->spans);
  g_free(draw->within);
  g_free(draw->strikes);
}

static void strike(const HfProposal *proposal, HfDraw *draw, guint span, double within)
{
  const SpanRecord *record = &proposal->spans[span];
  draw->spans[draw->count] = span;
  draw->within[draw->count] = within;
  draw->strikes[draw->count++] = (HfCondition){record->event, record->before + within};
}

/* The strikes are the points of a unit Poisson process along the summed hazards. The first is at
 * `at`, and those in the spans from `next` up to `end` are added. */
static void draw_points(const HfProposal *proposal, const double *cumulative, double at, guint next,
                        guint end, HfRandom *random, HfDraw *draw)
{
  while (at < cumulative[end]) {
    guint span = hf_cumulative_find(cumulative, next, end, at);
    double share = (at - cumulative[span]) / (cumulative[span + 1] - cumulative[span]);
    strike(proposal, draw, span, share * proposal->spans[span].hazard);
    next = span + 1;
    at = cumulative[next] + hf_random_exponential(random);
  }
}

/* The true law, given that one of the sets holds. */
static void draw_forced(const HfProposal *proposal, const HfCutSets *sets, HfRandom *random,
                        HfDraw *draw)
{
  const double *cumulative = proposal->parts[LAW_TRUE].cumulative;
  HfCondition *members = g_newa(HfCondition, sets->most_leaves);
  guint n_members = hf_cut_sets_draw(sets, random, members), next = 0;
  double from = 0;

  for (guint i = 0; i < n_members; i++) {
    guint span = members[i].event;
    double hazard = members[i].hazard;
    draw_points(proposal, cumulative, from + hf_random_exponential(random), next, span, random,
                draw);
    if (sets->type == HF_SETS_PATHS) {
      next = span;
      from = cumulative[span] + hazard;
      continue;
    }
    hazard = -log1p(hf_random_uniform(random) * expm1(-hazard));
    while (span + 1 < proposal->n && proposal->spans[span + 1].event == members[i].event &&
           proposal->spans[span + 1].before <= hazard)
      span++;
    strike(proposal, draw, span,
           fmin(hazard - proposal->spans[span].before, proposal->spans[span].hazard));
    next = span + 1;
    from = cumulative[next];
  }
  draw_points(proposal, cumulative, from + hf_random_exponential(random), next, proposal->n, random,
              draw);
}

/* How much likelier than in truth a part of the mixture makes the draw, times its share. */
static double density_of(const HfProposal *proposal, guint index, const HfDraw *draw)
{
  const Ingredient *part = &proposal->parts[index];
  if (part->sets)
    return part->share * hf_cut_sets_count(part->sets, draw->strikes, draw->count) /
           part->sets->mass;
  if (draw->count == 0)
    return 0;
  if (index == LAW_TRUE)
    return part->share / part->any;
  double exponent = part->shift;
  for (guint i = 0; i < draw->count; i++) {
    const Tilt *tilt = &proposal->tilts[draw->spans[i]];
    exponent += tilt->offset[index] + tilt->slope[index] * draw->within[i];
  }
  return part->share * exp(exponent) / part->any;
}

static double quiet_density(const HfProposal *proposal, const HfDraw *draw)
{
  return draw->count == 0 && proposal->quiet_share > 0 ? proposal->quiet_share / proposal->quiet
                                                       : 0;
}

void hf_proposal_draw(const HfProposal *proposal, HfRandom *random, HfDraw *draw)
{
  double pick = hf_random_uniform(random) - proposal->quiet_share;
  const Ingredient *part = &proposal->parts[proposal->n_parts - 1];

  draw->count = 0;
  for (; part > proposal->parts && pick >= part->share; part--)
    pick -= part->share;
  if (pick >= 0 && part->sets) {
    draw_forced(proposal, part->sets, random, draw);
  } else if (pick >= 0) {
    double first = fmin(-log1p(-hf_random_uniform(random) * part->any),
                        part->cumulative[proposal->n] * (1 - 0x1p-52));
    draw_points(proposal, part->cumulative, first, 0, proposal->n, random, draw);
  }
  double density = quiet_density(proposal, draw);
  for (guint i = 0; i < proposal->n_parts; i++)
    density += density_of(proposal, i, draw);
  draw->weight = 1 / density;
}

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
  proposal->concentration = proposal->concentration * (1 - share) * (1 - share) + share * share;
  for (guint i = 0; i < proposal->n_parts; i++)
    proposal->parts[i].credit += credit * (draw->weight * density_of(proposal, i, draw));
  for (guint i = 0; i < draw->count; i++) {
    SpanRecord *span = &proposal->spans[draw->spans[i]];
    span->struck += credit;
    span->missed += credit * (1 - draw->within[i] / span->hazard);
  }
}

/* How many draws of equal credit the round is worth. */
static double effective_draws(const HfProposal *proposal)
{
  return proposal->credit > 0 ? 1 / proposal->concentration : 0;
}

/* Each span gets the hazard that it has among the credited draws, its strikes over its time at
 * risk, with the truth counted as one draw more. A fifth of an even share keeps within reach what
 * the pilot happened to miss. */
static void adapt(HfProposal *proposal)
{
  g_autofree double *hazards = g_new(double, proposal->n + 1);
  double all = proposal->credit + proposal->quiet_credit, n = effective_draws(proposal);

  for (guint i = 0; n > 0 && i < proposal->n; i++) {
    const SpanRecord *span = &proposal->spans[i];
    double strikes = n * (span->struck / proposal->credit) + fmin(span->hazard, 1);
    double at_risk = n * (1 - span->missed / proposal->credit) + 1 / fmax(span->hazard, 1);
    hazards[i] = fmin(strikes / at_risk + 0.2 / proposal->n, fmax(span->hazard, 1.6));
  }
  if (proposal->credit > 0)
    set_law(proposal, LAW_LEARNED, hazards);
  if (all > 0)
    set_shares(proposal, CLAMP(proposal->quiet_credit / all, 0.1, 0.9));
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
  proposal->parts = g_renew(Ingredient, proposal->parts, proposal->n_parts + 1);
  proposal->parts[proposal->n_parts++] = (Ingredient){.sets = sets};
  return doubt;
}

void hf_proposal_learn(HfProposal *proposal, const HfPilot *pilot, const HfRun *run)
{
  HfBudget half = hf_budget_share(&run->budget, 0.5);
  HfRandom random = hf_pilot_stream(run->options.seed);
  HfStructure *structure = pilot->structure;
  double effort = CLAMP(SEARCH_SAMPLES * pilot->size, LEAST_EFFORT, MOST_EFFORT);

  run_round(proposal, pilot, SURVEY_DRAWS, &random, &half);
  HfChance seen = proposal->seen;
  proposal->seeks_success = seen.up < seen.down;
  if (seen.down < RARE * seen.up || pilot->groups_matter) {
    proposal->cut_doubt = 0;
    for (guint group = 0; group < structure->n_groups; group++) {
      HfBudget share = hf_budget_share(&half, 0.8 / (structure->n_groups - group));
      HfCutSets *cuts = hf_find_cut_sets(structure, group, effort / structure->n_groups, &share);
      proposal->cut_doubt = fmax(proposal->cut_doubt, add_sets(proposal, cuts));
    }
    proposal->cannot_fail = proposal->cut_doubt == 0 && proposal->n_parts == N_LAWS;
  }
  guint n_before_paths = proposal->n_parts;
  gboolean rare_success = seen.up < RARE * seen.down;
  if (rare_success)
    proposal->path_doubt = add_sets(proposal, hf_find_path_sets(structure, effort, &half));
  proposal->credit = 0;
  set_shares(proposal, proposal->quiet_share);
  for (guint round = 0; round < (rare_success ? SUCCESS_ROUNDS : 2); round++) {
    run_round(proposal, pilot, ROUND_DRAWS << (rare_success ? round / 2 : 0), &random, &half);
    /* A few of very many paths may only have given the learned law a start. */
    if (round == SUCCESS_ROUNDS - 2 && proposal->n_parts > n_before_paths &&
        proposal->parts[n_before_paths].credit < 0.1 * proposal->credit) {
      proposal->parts[LAW_LEARNED].credit += proposal->parts[--proposal->n_parts].credit;
      hf_cut_sets_free(proposal->parts[proposal->n_parts].sets);
      proposal->path_doubt = INFINITY;
    }
    adapt(proposal);
  }
  if (rare_success && isinf(proposal->path_doubt) && effective_draws(proposal) >= TRUSTED_DRAWS)
    proposal->path_doubt = 1 / effective_draws(proposal) / 10;
}

double hf_proposal_quiet(const HfProposal *proposal)
{
  return proposal->quiet;
}

double hf_proposal_heaviest(const HfProposal *proposal)
{
  const Ingredient *truth = &proposal->parts[LAW_TRUE];
  return fmax(truth->share > 0 ? truth->any / truth->share : 0,
              proposal->quiet_share > 0 ? proposal->quiet / proposal->quiet_share : 0);
}

double hf_proposal_heaviest_cut(const HfProposal *proposal)
{
  double heaviest = 0;
  for (const Ingredient *part = proposal->parts + N_LAWS;
       part < proposal->parts + proposal->n_parts; part++)
    if (part->sets->type == HF_SETS_CUTS && part->share > 0)
      heaviest = fmax(heaviest, part->sets->mass / part->share);
  return heaviest;
}

/* Leaves room for one more sample: of the weight `heaviest`, or less after a search. */
static HfMean allow(HfMean mean, guint64 n, double doubt, double heaviest)
{
  if (mean.sum > 0)
    mean.largest =
        fmax(mean.largest, fmin(heaviest, (doubt + UNSEEN_WEIGHT / (double)n) * mean.sum));
  return mean;
}

HfMean hf_proposal_allow_failure(const HfProposal *proposal, HfMean mean, guint64 n)
{
  /* All that strikes can add is their own probability. */
  double most = (double)n * proposal->parts[LAW_TRUE].any / HF_UNSEEN_EVENTS;
  return allow(mean, n, proposal->cut_doubt, fmin(hf_proposal_heaviest(proposal), most));
}

HfMean hf_proposal_allow_success(const HfProposal *proposal, HfMean mean, guint64 n, double most)
{
  /* No run does better than the one without strikes, and that one's share is within the mean. */
  double best = mean.sum / (double)n;
  best = best < most * proposal->quiet ? best / proposal->quiet : most;
  return allow(mean, n, proposal->path_doubt, best * hf_proposal_heaviest(proposal));
}

HfSplit hf_proposal_split(const HfProposal *proposal, HfMean failing, HfMean succeeding, guint64 n)
{
  failing = hf_proposal_allow_failure(proposal, failing, n);
  succeeding = hf_proposal_allow_success(proposal, succeeding, n, 1);
  return hf_mean_split(&failing, &succeeding, n, 1,
                       proposal->cannot_fail && failing.sum == 0 ? 0
                                                                 : hf_proposal_heaviest(proposal));
}
