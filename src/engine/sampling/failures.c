#include "engine/sampling/failures.h"

#include <string.h>

#include "engine/sampling/favourites.h"

/* A greater hazard is a probability that rounds to 1. No exponential draw is this large, so such a
 * failure is in every run. Every law keeps it so: its true odds are not known here. */
#define CERTAIN_HAZARD 37.0
/* Odds against a smaller hazard could overflow. */
#define LEAST_HAZARD 1e-290
/* A law that differs from the true one by more than this in its total hazard would overflow. */
#define GREATEST_SHIFT 500.0

typedef enum {
  LAW_TRUE,
  LAW_SCALED,   /* all hazards in proportion, for two failures a run */
  LAW_BALANCED, /* two failures a run, each as likely as any other */
  LAW_DEEP,     /* five, for systems that outlive several */
  LAW_FOCUSED,
  N_LAWS
} Law;

static const double FIRST_SHARES[N_LAWS] = {0.3, 0.3, 0.2, 0.2, 0};
static const double FOCUSED_SHARES[N_LAWS] = {0.2, 0.1, 0.1, 0.05, 0.55};
#define FIRST_QUIET_SHARE 0.2

/* Each law is taken given that at least one failure happens. */
typedef struct {
  double *cumulative; /* the sum of the hazards before each failure, and of all */
  double any;         /* the probability of at least one failure */
  double share;       /* of the draws */
  double base;        /* its part of 1 / weight, before the odds of what failed */
} Component;

struct HfFailureLaw {
  guint n;
  double *hazards;
  double quiet, quiet_share;
  Component laws[N_LAWS];
  double (*odds)[N_LAWS]; /* of each failure under each law, over its true odds */
  double *credits, quiet_credit, total_credit;
  HfFavourites *favourites;
  double favoured_share, favoured_mass;
};

static gboolean is_uncertain(double hazard)
{
  return hazard > 0 && hazard < CERTAIN_HAZARD;
}

static void set_law(HfFailureLaw *law, Law which, const double *hazards)
{
  Component *component = &law->laws[which];
  double sum = 0;

  for (guint i = 0; i < law->n; i++) {
    double hazard = is_uncertain(law->hazards[i]) ? CLAMP(hazards[i], LEAST_HAZARD, CERTAIN_HAZARD)
                                                  : law->hazards[i];
    component->cumulative[i] = sum;
    law->odds[i][which] = hazard > 0 ? expm1(hazard) / expm1(law->hazards[i]) : 1;
    sum += hazard;
  }
  component->cumulative[law->n] = sum;
  component->any = -expm1(-sum);
}

static void set_shares(HfFailureLaw *law, const double shares[N_LAWS], double quiet_share)
{
  double true_total = law->laws[LAW_TRUE].cumulative[law->n];
  double spare = 0;

  law->quiet_share = true_total == 0 ? 1 : law->quiet > 0 ? quiet_share : 0;
  /* Favourites are drawn alone, which is worth less the more other failures there are. */
  law->favoured_share =
      law->favoured_mass > LEAST_HAZARD ? (1 - law->quiet_share) * 0.5 * law->quiet : 0;
  for (int which = N_LAWS - 1; which >= 0; which--) {
    Component *component = &law->laws[which];
    double shift = true_total - component->cumulative[law->n];
    double share = shares[which] + (which == LAW_TRUE ? spare : 0);
    if (fabs(shift) > GREATEST_SHIFT || component->any == 0) {
      spare += share;
      share = 0;
    }
    component->share = share * (1 - law->quiet_share - law->favoured_share);
    component->base = share > 0 ? component->share * exp(shift) / component->any : 0;
    for (guint i = 0; share == 0 && i < law->n; i++)
      law->odds[i][which] = 1;
  }
}

HfFailureLaw *hf_failure_law_new(const double *hazards, guint n)
{
  HfFailureLaw *law = g_new0(HfFailureLaw, 1);
  g_autofree double *biased = g_new0(double, n + 1);
  double total = 0, roots = 0, possible = 0;
  gboolean any_certain = FALSE;

  law->n = n;
  law->hazards = g_new0(double, n + 1);
  law->credits = g_new0(double, n + 1);
  law->odds = g_malloc_n(n + 1, sizeof *law->odds);
  for (Law which = 0; which < N_LAWS; which++)
    law->laws[which].cumulative = g_new(double, n + 1);
  for (guint i = 0; i < n; i++) {
    law->hazards[i] = hazards[i] >= LEAST_HAZARD ? fmin(hazards[i], CERTAIN_HAZARD) : 0;
    any_certain |= law->hazards[i] == CERTAIN_HAZARD;
    if (!is_uncertain(law->hazards[i]))
      continue;
    total += law->hazards[i];
    roots += sqrt(law->hazards[i]);
    possible++;
  }
  law->quiet = any_certain ? 0 : exp(-total);

  set_law(law, LAW_TRUE, law->hazards);
  set_law(law, LAW_FOCUSED, law->hazards);
  for (guint i = 0; total > 0 && i < n; i++)
    biased[i] = 2 * law->hazards[i] / total;
  set_law(law, LAW_SCALED, biased);
  for (guint i = 0; total > 0 && i < n; i++)
    biased[i] = fmax(law->hazards[i], fmin(2 / possible, 0.7));
  set_law(law, LAW_BALANCED, biased);
  for (guint i = 0; total > 0 && i < n; i++)
    biased[i] = fmax(law->hazards[i], fmin(5 * sqrt(law->hazards[i]) / roots, 1.2));
  set_law(law, LAW_DEEP, biased);
  set_shares(law, FIRST_SHARES, FIRST_QUIET_SHARE);
  return law;
}

void hf_failure_law_free(HfFailureLaw *law)
{
  for (Law which = 0; which < N_LAWS; which++)
    g_free(law->laws[which].cumulative);
  g_clear_pointer(&law->favourites, hf_favourites_free);
  g_free(law->hazards);
  g_free(law->credits);
  g_free(law->odds);
  g_free(law);
}

double hf_failure_law_quiet(const HfFailureLaw *law)
{
  return law->quiet;
}

static double quiet_weight(const HfFailureLaw *law)
{
  return law->quiet > 0 ? law->quiet / law->quiet_share : 0;
}

double hf_failure_law_heaviest(const HfFailureLaw *law)
{
  double base = law->laws[LAW_TRUE].base;
  return fmax(base > 0 ? 1 / base : 0, quiet_weight(law));
}

HfMean hf_failure_law_allow_success(const HfFailureLaw *law, HfMean mean, guint64 n, double most)
{
  /* No run does better than the one without failures, and that one's share is within the mean. */
  double best = mean.sum / (double)n;
  best = best < most * law->quiet ? best / law->quiet : most;
  mean.largest = fmax(mean.largest, best * hf_failure_law_heaviest(law));
  return mean;
}

/* Failures are the points of a unit Poisson process along the summed hazards. */
static void draw_from(const HfFailureLaw *law, double pick, HfRandom *random,
                      HfFailureDraw *failures)
{
  const Component *component = &law->laws[N_LAWS - 1];
  for (; component > law->laws && pick >= component->share; component--)
    pick -= component->share;

  double total = component->cumulative[law->n];
  double at = fmin(-log1p(-hf_random_uniform(random) * component->any), total * (1 - 0x1p-52));
  for (guint next = 0; at < total;) {
    guint failure = hf_cumulative_find(component->cumulative, next, law->n, at);
    failures->failed[failures->count++] = failure;
    next = failure + 1;
    at = component->cumulative[next] + hf_random_exponential(random);
  }
}

void hf_failure_law_draw(const HfFailureLaw *law, HfRandom *random, HfFailureDraw *failures)
{
  double pick = hf_random_uniform(random) - law->quiet_share;

  failures->count = 0;
  if (pick < 0) {
    failures->weight = quiet_weight(law);
    return;
  }
  if (pick < law->favoured_share)
    hf_favourites_draw(law->favourites, random, failures);
  else
    draw_from(law, pick - law->favoured_share, random, failures);

  double density[N_LAWS], sum = 0;
  for (Law which = 0; which < N_LAWS; which++)
    density[which] = law->laws[which].base;
  for (guint i = 0; i < failures->count; i++)
    for (Law which = 0; which < N_LAWS; which++)
      density[which] *= law->odds[failures->failed[i]][which];
  for (Law which = 0; which < N_LAWS; which++)
    sum += density[which];
  if (law->favoured_share > 0)
    sum +=
        law->favoured_share * hf_favourites_chance(law->favourites, failures) / law->favoured_mass;
  failures->weight = 1 / sum;
}

void hf_failure_law_favour(HfFailureLaw *law, HfFavourites *favourites)
{
  law->favourites = favourites;
  law->favoured_mass = law->quiet * hf_favourites_close(favourites, law->hazards);
  set_shares(law, FIRST_SHARES, FIRST_QUIET_SHARE);
}

void hf_failure_law_credit(HfFailureLaw *law, const HfFailureDraw *failures, double credit)
{
  credit *= failures->weight;
  if (failures->count == 0)
    law->quiet_credit += credit;
  else
    law->total_credit += credit;
  for (guint i = 0; i < failures->count; i++)
    law->credits[failures->failed[i]] += credit;
}

/* The cross-entropy step: each failure gets the chance that it has among the credited runs. */
void hf_failure_law_focus(HfFailureLaw *law)
{
  double all = law->total_credit + law->quiet_credit;
  if (!(all > 0))
    return;

  /* A fifth of an even share keeps within reach what the trial run happened to miss. */
  for (guint i = 0; i < law->n; i++) {
    double seen = law->total_credit > 0 ? law->credits[i] / law->total_credit : 0;
    double truth = -expm1(-law->hazards[i]);
    law->credits[i] = -log1p(-fmin(0.7 * seen + 0.3 * truth + 0.2 / law->n, fmax(truth, 0.8)));
  }
  set_law(law, LAW_FOCUSED, law->credits);
  set_shares(law, FOCUSED_SHARES, CLAMP(law->quiet_credit / all, 0.1, 0.9));

  memset(law->credits, 0, law->n * sizeof *law->credits);
  law->total_credit = law->quiet_credit = 0;
}
