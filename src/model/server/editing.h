/* Changes to a server that involve more than one number. */
#pragma once

#include "model/model.h"

/* Gives the baseline hazard, the arrival rate or the dependence another kind of curve, or a Markov
 * chain or process, at about the level that it had. */
void hf_server_set_shape(HfModel *model, HfTag slot, HfTag shape);

void hf_server_add_law(HfModel *model);
/* Replaces a service law by one of another family with the same mean, in the same place. */
void hf_server_set_family(HfModel *model, HfKey law, HfTag family);

/* The new state is joined to the last one, both ways. */
void hf_server_add_state(HfModel *model);
/* Transitions to it become stays. */
void hf_server_remove_state(HfModel *model, HfKey state);
/* Off the diagonal, this also sets the diagonal so that the row has its right sum. */
gboolean hf_server_set_transition(HfModel *model, HfKey state, guint to, double value,
                                  GError **error);
