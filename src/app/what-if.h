/* The second live answer: what follows if the elements that the user has taken down are down.
 *
 * Signal `changed`, without arguments, when an outcome has arrived. Until then the last ones stay,
 * so their keys may be gone from the document. */
#pragma once

#include <glib-object.h>

#include "engine/engine.h"
#include "model/what-if.h"

#define HF_TYPE_WHAT_IF (hf_what_if_get_type())
G_DECLARE_FINAL_TYPE(HfWhatIf, hf_what_if, HF, WHAT_IF, GObject)

HfWhatIf *hf_what_if_new(void);

/* Starts afresh for a GArray of rising HfKey, or if that is empty forgets all. Emits nothing. */
void hf_what_if_ask(HfWhatIf *self, const HfModel *model, const HfOptions *options,
                    const GArray *down);
/* Ends the analysis with what it has. */
void hf_what_if_stop(HfWhatIf *self);

/* Each of these may be NULL. A model with problems has no result, and no losses but what is down.
 */
const HfLosses *hf_what_if_losses(HfWhatIf *self);
const HfResult *hf_what_if_result(HfWhatIf *self);
const GError *hf_what_if_error(HfWhatIf *self);
/* Whether the result belongs to an earlier question. */
gboolean hf_what_if_is_stale(HfWhatIf *self);
gboolean hf_what_if_is_running(HfWhatIf *self);
