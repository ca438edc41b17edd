/* N-version software: its starter and its problems. */
#include <glib/gi18n.h>

#include "model/edit.h"
#include "model/kind.h"
#include "model/nversion/losses.h"

static void start(HfModel *model)
{
  HfUnit *unit = (HfUnit *)hf_model_add_named(model, HF_TAG_UNIT, NULL);
  unit->speed = 10;
  unit->availability = 0.99;
  for (guint i = 0; i < 3; i++) {
    HfVersion *version = (HfVersion *)hf_model_add_named(model, HF_TAG_VERSION, NULL);
    version->work = 10 + 2 * i;
    version->reliability = 0.9;
  }
  hf_model_edit_voter(model, hf_model_first(model, HF_TAG_VOTER))->needed = 2;
}

static void find_problems(const HfModel *model, GArray *problems)
{
  const HfVoter *voter = hf_model_voter_at(model, 0);
  guint n_versions = hf_model_count(model, HF_TAG_VERSION);

  if (hf_model_count(model, HF_TAG_UNIT) == 0)
    hf_problems_add(problems, HF_NO_KEY, HF_NO_KEY, _("There is no unit to run the versions."));
  if (n_versions == 0) {
    hf_problems_add(problems, HF_NO_KEY, HF_NO_KEY, _("There is no version yet."));
    return;
  }
  if (voter->needed > n_versions)
    hf_problems_add(problems, voter->base.key, HF_NO_KEY,
                    ngettext("The voter’s “needed” is %.0f, but there is only %u version.",
                             "The voter’s “needed” is %.0f, but there are only %u versions.",
                             n_versions),
                    voter->needed, n_versions);

  guint n_instant = 0;
  for (guint i = 0; i < n_versions; i++) {
    const HfVersion *version = hf_model_version_at(model, i);
    if (version->work + voter->test_work == 0 && ++n_instant == voter->needed)
      hf_problems_add(problems, version->base.key, HF_NO_KEY,
                      _("The “work” of version %s is 0, so the task could end in no time."),
                      version->base.id);
  }
}

const HfKindInfo hf_nversion_kind = {
    .kind = HF_KIND_NVERSION,
    .name = "n-version",
    .title = N_("N-Version Software"),
    .question = N_("How likely, and how soon, do enough versions agree?"),
    .start = start,
    .find_problems = find_problems,
    .find_losses = hf_nversion_find_losses,
    .take_down = hf_nversion_take_down,
};
