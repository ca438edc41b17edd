/* With a span's hazard H raised to f H, a strike at x within it is f exp((1 - f) x) times as likely
 * as in truth, and none exp((1 - f) H) times. The weight of a draw is 1 over the sum of such ratios
 * by the shares of the mixture (Hesterberg 1995). A draw takes O(strikes × log spans). */
#include "engine/sampling/proposal-private.h"

/* A span with this hazard is struck in every draw; one with less than the least in none. */
#define CERTAIN_HAZARD 700.0
#define LEAST_HAZARD 1e-290
/* Times the estimate: the weight of a sample that is allowed for even after a settled search. */
#define UNSEEN_WEIGHT 20

/* Before the pilot has had the rare outcome, and after. */
static const double LAW_SHARES[2][HF_N_LAWS] = {{0.25, 0.2, 0.15, 0.1, 0.3},
                                                {0.08, 0.06, 0.04, 0.62, 0.2}};

void hf_proposal_set_law(HfProposal *proposal, HfLaw which, const double *hazards)
{
  HfMixturePart *law = &proposal->parts[which];

  law->shift = 0;
  for (guint i = 0; i < proposal->n; i++) {
    double truth = proposal->spans[i].hazard, hazard = truth;
    if (which != HF_LAW_TRUE && truth > 0) {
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
void hf_proposal_set_shares(HfProposal *proposal, double quiet_share)
{
  guint n_sets = proposal->n_parts - HF_N_LAWS;

  proposal->quiet_share = proposal->parts[HF_LAW_TRUE].any == 0 ? 1
                          : proposal->quiet > LEAST_HAZARD      ? quiet_share
                                                                : 0;
  for (guint i = 0; i < proposal->n_parts; i++) {
    HfMixturePart *part = &proposal->parts[i];
    double share = i >= HF_N_LAWS ? 0.5 / n_sets
                                  : LAW_SHARES[proposal->credit > 0][i] * (n_sets > 0 ? 0.5 : 1);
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
                           .spans = g_new0(HfSpanRecord, n_spans + 1),
                           .tilts = g_new0(HfTilt, n_spans + 1),
                           .parts = g_new0(HfMixturePart, HF_N_LAWS),
                           .n_parts = HF_N_LAWS,
                           .cut_doubt = INFINITY,
                           .path_doubt = INFINITY};
  for (guint i = 0; i < n_spans; i++) {
    HfSpanRecord *span = &proposal->spans[i];
    span->hazard = hazards[i] >= LEAST_HAZARD ? fmin(hazards[i], CERTAIN_HAZARD) : 0;
    span->event = events ? events[i] : i;
    span->before = span->event < i ? span[-1].before + span[-1].hazard : 0;
    if (span->hazard > 0 && span->hazard < CERTAIN_HAZARD) {
      total += span->hazard;
      roots += sqrt(span->hazard);
      possible++;
    }
  }
  for (HfLaw which = 0; which < HF_N_LAWS; which++) {
    for (guint i = 0; total > 0 && i < n_spans; i++) {
      double hazard = proposal->spans[i].hazard;
      raised[i] = which == HF_LAW_SCALED     ? 2 * hazard / total
                  : which == HF_LAW_BALANCED ? fmax(hazard, fmin(2 / possible, 0.7))
                  : which == HF_LAW_DEEP     ? fmax(hazard, fmin(5 * sqrt(hazard) / roots, 1.2))
                                             : hazard * fmax(2 / total, 1);
    }
    proposal->parts[which].cumulative = g_new0(double, n_spans + 1);
    hf_proposal_set_law(proposal, which, raised);
  }
  proposal->quiet = exp(-proposal->parts[HF_LAW_TRUE].cumulative[n_spans]);
  hf_proposal_set_shares(proposal, 0.2);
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
  const HfSpanRecord *record = &proposal->spans[span];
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
    /* Where strikes are many, the next is near. */
    guint width = 64;
    for (; width < end - next && cumulative[next + width] <= at; width *= 4)
      next += width;
    guint span = hf_cumulative_find(cumulative, next, next + MIN(width, end - next), at);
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
  const double *cumulative = proposal->parts[HF_LAW_TRUE].cumulative;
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

double hf_proposal_density(const HfProposal *proposal, guint index, const HfDraw *draw)
{
  const HfMixturePart *part = &proposal->parts[index];
  if (part->sets)
    return part->share * hf_cut_sets_count(part->sets, draw->strikes, draw->count) /
           part->sets->mass;
  if (draw->count == 0)
    return 0;
  if (index == HF_LAW_TRUE)
    return part->share / part->any;
  double exponent = part->shift;
  for (guint i = 0; i < draw->count; i++) {
    const HfTilt *tilt = &proposal->tilts[draw->spans[i]];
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
  const HfMixturePart *part = &proposal->parts[proposal->n_parts - 1];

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
    density += hf_proposal_density(proposal, i, draw);
  draw->weight = 1 / density;
}

double hf_proposal_quiet(const HfProposal *proposal)
{
  return proposal->quiet;
}

double hf_proposal_heaviest(const HfProposal *proposal)
{
  const HfMixturePart *truth = &proposal->parts[HF_LAW_TRUE];
  return fmax(truth->share > 0 ? truth->any / truth->share : 0,
              proposal->quiet_share > 0 ? proposal->quiet / proposal->quiet_share : 0);
}

double hf_proposal_heaviest_cut(const HfProposal *proposal)
{
  return proposal->heaviest_cut;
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
  double most = (double)n * proposal->parts[HF_LAW_TRUE].any / HF_UNSEEN_EVENTS;
  return allow(mean, n, proposal->cut_doubt, fmin(hf_proposal_heaviest(proposal), most));
}

double hf_proposal_unseen_failure(const HfProposal *proposal, HfMean failing, guint64 n)
{
  return failing.sum > 0         ? hf_proposal_allow_failure(proposal, failing, n).largest
         : proposal->cannot_fail ? 0
                                 : hf_proposal_heaviest(proposal);
}

HfMean hf_proposal_allow_success(const HfProposal *proposal, HfMean mean, guint64 n, double most,
                                 HfSuccess success)
{
  /* No run does better than the one without strikes, and that one's share is within the mean. */
  double best = mean.sum / (double)n;
  best = best < most * proposal->quiet ? best / proposal->quiet : most;
  return allow(mean, n, success == HF_SUCCESS_OTHER ? INFINITY : proposal->path_doubt,
               best * hf_proposal_heaviest(proposal));
}

HfSplit hf_proposal_split(const HfProposal *proposal, HfMean failing, HfMean succeeding, guint64 n,
                          HfSuccess success)
{
  failing = hf_proposal_allow_failure(proposal, failing, n);
  succeeding = hf_proposal_allow_success(proposal, succeeding, n, 1, success);
  return hf_mean_split(&failing, &succeeding, n, 1,
                       proposal->cannot_fail && failing.sum == 0 ? 0
                                                                 : hf_proposal_heaviest(proposal));
}
