/* A card of the server's form: one curve, Markov dependence or service law, with the choice of its
 * shape, its numbers, and a live picture beside them. */
#pragma once

#include <gtk/gtk.h>

#include "app/document.h"

#define HF_TYPE_SERVER_CARD (hf_server_card_get_type())
G_DECLARE_FINAL_TYPE(HfServerCard, hf_server_card, HF, SERVER_CARD, GtkBox)

/* Edits the child of `slot` at `index`, whichever element that is at the time. */
GtkWidget *hf_server_card_new(HfDocument *document, HfTag slot, guint index);
/* Whether it edits this element, its parent or one of its children. */
gboolean hf_server_card_edits(HfServerCard *self, HfKey key);
