#include "model/placement-risks.h"

/* For one copy: other copies to exchange it with, and as many servers to move it to. */
#define MOST_TRIALS 128
/* A prime above any number of copies, so that its multiples visit them all, and far apart. */
#define STRIDE G_GUINT64_CONSTANT(2654435761)
#define MOST_PASSES 4
/* Words of risks that are compared, which keeps the largest models to a fraction of a second. */
#define MOST_EFFORT 5e7

typedef struct {
  HfSpread *spread;
  guint n_words;
  guint64 *risks; /* for each server, a bit for each risk that holds it and not all the others */
  guint64 turn;   /* of the last trial */
  double effort;
  gboolean mends_racks; /* once an exchange may have put two copies into one */
} Separator;

static guint64 *risks_of(const Separator *self, guint server)
{
  return self->risks + (gsize)server * self->n_words;
}

static void find_risks(Separator *self, const HfModel *model)
{
  const HfSpread *spread = self->spread;
  guint n_nodes = hf_model_count(model, HF_TAG_NODE);
  g_autofree guint *member_of = g_new0(guint, n_nodes + hf_model_count(model, HF_TAG_LINK));
  g_autofree guint *held = g_new0(guint, spread->n_servers);

  for (guint risk = 0; risk < hf_model_count(model, HF_TAG_RISK); risk++) {
    const HfKeyList *members = hf_model_risk_at(model, risk)->members;
    guint n_held = 0;

    for (guint i = 0; i < members->length; i++) {
      HfKey key = members->items[i];
      member_of[hf_model_index(model, key) + (hf_key_tag(key) == HF_TAG_LINK ? n_nodes : 0)] =
          risk + 1;
    }
    for (guint server = 0; server < spread->n_servers; server++) {
      guint node = hf_model_index(model, spread->servers[server].key);
      while (member_of[node] != risk + 1 && spread->uplinks[node].vertex != HF_NO_INDEX &&
             member_of[n_nodes + spread->uplinks[node].edge] != risk + 1)
        node = spread->uplinks[node].vertex;
      if (member_of[node] == risk + 1 || spread->uplinks[node].vertex != HF_NO_INDEX)
        held[n_held++] = server;
    }
    for (guint i = 0; n_held < spread->n_servers && i < n_held; i++)
      risks_of(self, held[i])[risk / 64] |= G_GUINT64_CONSTANT(1) << risk % 64;
  }
}

typedef struct {
  gint64 risks, racks;
} Sharing;

static gboolean is_less(Sharing a, Sharing b)
{
  return a.risks != b.risks ? a.risks < b.risks : a.racks < b.racks;
}

static Sharing sum(Sharing a, Sharing b)
{
  return (Sharing){a.risks + b.risks, a.racks + b.racks};
}

/* What the copy in a slot would share with its task's others, were it on that server. */
static Sharing sharing_at(Separator *self, guint64 slot, guint server)
{
  const HfSpread *spread = self->spread;
  guint64 n_slots = (guint64)spread->n_tasks * spread->n_copies;
  Sharing sharing = {0};

  self->effort += (double)spread->n_copies * self->n_words;
  for (guint64 at = slot % spread->n_tasks; at < n_slots; at += spread->n_tasks) {
    guint other = spread->slots[at];
    if (at == slot)
      continue;
    if (other == server)
      return (Sharing){G_MAXINT64 / 4, 0};
    sharing.racks += spread->servers[other].rack == spread->servers[server].rack;
    for (guint i = 0; i < self->n_words; i++)
      sharing.risks += __builtin_popcountll(risks_of(self, server)[i] & risks_of(self, other)[i]);
  }
  return sharing;
}

static gboolean exchange(Separator *self, guint64 slot, Sharing now)
{
  HfSpread *spread = self->spread;
  guint64 n_slots = (guint64)spread->n_tasks * spread->n_copies;
  guint64 best = slot;
  guint from = spread->slots[slot];
  Sharing least = {0}; /* the best change */

  for (guint trial = 0; trial < MIN(n_slots, MOST_TRIALS); trial++) {
    guint64 other = ++self->turn % n_slots * STRIDE % n_slots;
    guint to = spread->slots[other];
    Sharing own = sharing_at(self, slot, to);
    if (other % spread->n_tasks == slot % spread->n_tasks || !is_less(own, now))
      continue;
    Sharing after = sum(own, sharing_at(self, other, from)),
            before = sum(now, sharing_at(self, other, to));
    Sharing change = {after.risks - before.risks, after.racks - before.racks};
    if (is_less(change, least)) {
      best = other;
      least = change;
    }
    if (after.risks == 0 && after.racks == 0)
      break;
  }
  spread->slots[slot] = spread->slots[best];
  spread->slots[best] = from;
  return best != slot;
}

/* To the server that shares least, and of those to the one with the least load. */
static gboolean move(Separator *self, guint64 slot, Sharing now)
{
  HfSpread *spread = self->spread;
  HfSpreadServer *servers = spread->servers;
  guint from = spread->slots[slot], best = from;

  for (guint trial = 0; trial < MIN(spread->n_servers, MOST_TRIALS); trial++) {
    guint to = (guint)(++self->turn % spread->n_servers * STRIDE % spread->n_servers);
    Sharing after = sharing_at(self, slot, to);
    if (servers[to].load < servers[to].room &&
        (is_less(after, now) ||
         (best != from && !is_less(now, after) && servers[to].load < servers[best].load))) {
      best = to;
      now = after;
    }
  }
  servers[from].load--;
  servers[best].load++;
  spread->slots[slot] = best;
  return best != from;
}

static gboolean pass(Separator *self, gboolean (*step)(Separator *self, guint64 slot, Sharing now))
{
  const HfSpread *spread = self->spread;
  gboolean changed = FALSE;

  for (guint64 slot = (guint64)spread->n_tasks * spread->n_copies;
       slot-- > 0 && self->effort < MOST_EFFORT;) {
    Sharing now = sharing_at(self, slot, spread->slots[slot]);
    if (now.risks > 0 || (self->mends_racks && now.racks > 0))
      changed |= step(self, slot, now);
  }
  return changed;
}

void hf_spread_avoid_risks(HfSpread *spread, const HfModel *model)
{
  guint n_words = (hf_model_count(model, HF_TAG_RISK) + 63) / 64;

  if (n_words == 0 || spread->n_copies < 2)
    return;
  g_autofree guint64 *risks = g_new0(guint64, (gsize)spread->n_servers * n_words);
  Separator self = {spread, n_words, risks, 0, 0, FALSE};
  gboolean changed = TRUE;

  find_risks(&self, model);
  for (guint i = 0; changed && i < MOST_PASSES; i++) {
    self.mends_racks = i > 0;
    changed = pass(&self, exchange);
    changed |= pass(&self, move);
  }
}
