/* The risks of a model whose network is replaced. A node that keeps its id keeps its key, and so
 * its risks. Links are all made anew, and are found again by their ends. */
#include "io/import/builder/builder.h"

#include "io/import/members.h"
#include "model/risks.h"

#include <glib/gi18n.h>

#define MOST_LISTED 8

typedef struct {
  GString *ids;
  guint count;
} RiskTally;

static void tally(RiskTally *risks, const HfRisk *risk)
{
  if (risks->count <= MOST_LISTED)
    g_string_append_printf(risks->ids, "%s%s", risks->count ? ", " : "",
                           risks->count < MOST_LISTED ? hf_excerpt(risk->base.id).text : "…");
  risks->count++;
}

/* Of several between the same nodes, only the namesake if there is one. */
static gboolean find_successors(const HfBuilder *builder, const HfMemberIndex *index,
                                const HfLink *old, GArray *keys)
{
  const HfElement *from = hf_model_get(builder->model, old->from);
  const HfElement *to = hf_model_get(builder->model, old->to);
  const HfLink *link =
      hf_model_get_link(builder->model, hf_names_lookup(builder->names, old->base.id));

  if (link && MIN(link->from, link->to) == MIN(old->from, old->to) &&
      MAX(link->from, link->to) == MAX(old->from, old->to)) {
    g_array_append_vals(keys, &link->base.key, 1);
    return TRUE;
  }
  return from && to && hf_member_index_find_links(index, from->id, to->id, keys);
}

/* Returns whether none is lost. */
static gboolean restore_members(HfBuilder *builder, const HfMemberIndex *index, const HfRisk *old)
{
  g_autoptr(GArray) links = g_array_sized_new(FALSE, FALSE, sizeof(HfKey), 1);
  gboolean complete = TRUE;

  for (guint i = 0; i < old->members->length; i++) {
    const HfKey member = old->members->items[i];
    const HfLink *link = hf_model_get_link(builder->request->into, member);
    complete &= link ? find_successors(builder, index, link, links)
                     : hf_model_get(builder->model, member) != NULL;
  }
  hf_risk_add_members(builder->model, old->base.key, &g_array_index(links, HfKey, 0), links->len);
  return complete;
}

void hf_builder_keep_risks(HfBuilder *builder, GHashTable *replaced)
{
  const HfModel *before = builder->request->into;

  if (!before || !builder->request->network || !hf_model_count(before, HF_TAG_RISK))
    return;

  g_autoptr(HfMemberIndex) index = hf_member_index_new(builder->model);
  g_autoptr(GString) lost_ids = g_string_new(NULL);
  g_autoptr(GString) shrunk_ids = g_string_new(NULL);
  RiskTally lost = {lost_ids, 0}, shrunk = {shrunk_ids, 0};
  /* The old risks are the first. */
  g_autofree gboolean *kept = g_new(gboolean, hf_model_count(builder->model, HF_TAG_RISK));

  for (guint i = 0; i < hf_model_count(builder->model, HF_TAG_RISK); i++) {
    const HfRisk *old =
        i < hf_model_count(before, HF_TAG_RISK) ? hf_model_risk_at(before, i) : NULL;
    kept[i] = TRUE;
    if (!old || g_hash_table_contains(replaced, GUINT_TO_POINTER(old->base.key)) ||
        restore_members(builder, index, old))
      continue;
    kept[i] = hf_model_risk_at(builder->model, i)->members->length > 0;
    tally(kept[i] ? &shrunk : &lost, old);
  }
  hf_builder_remove(builder, HF_TAG_RISK, kept);
  if (lost.count)
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 ngettext("%u shared risk was removed, since the new network has none of its "
                          "members: %s.",
                          "%u shared risks were removed, since the new network has none of their "
                          "members: %s.",
                          lost.count),
                 lost.count, lost.ids->str);
  if (shrunk.count)
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 ngettext("%u shared risk lost members that the new network lacks: %s.",
                          "%u shared risks lost members that the new network lacks: %s.",
                          shrunk.count),
                 shrunk.count, shrunk.ids->str);
}
