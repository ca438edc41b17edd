/* The states of a Markov dependence as a matrix, with buttons that add and remove them. */
#pragma once

#include <gtk/gtk.h>

#include "app/document.h"

#define HF_TYPE_MATRIX (hf_matrix_get_type())
G_DECLARE_FINAL_TYPE(HfMatrix, hf_matrix, HF, MATRIX, GtkBox)

GtkWidget *hf_matrix_new(HfDocument *document);
