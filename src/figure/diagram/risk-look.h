/* How a shared risk looks, the same on a network, a Gantt chart and a diagram of versions. */
#pragma once

#include "figure/diagram/marks.h"
#include "figure/text.h"

typedef struct {
  HfColor tint, border;
  HfColor tag, text; /* behind its name, and the name */
  double border_width;
} HfRiskLook;

/* For the risk with this index in the model. */
HfRiskLook hf_risk_look(const HfStyle *style, guint index, HfMarking marking);
/* What lit and cut keys, each a GArray of HfKey or NULL, make of a risk: it is selected if it is
 * among `lit`, and related if a member is. */
HfMarking hf_risk_marking(const HfRisk *risk, const GArray *lit, const GArray *cut);
/* Whether an element is among `keys`, which may be NULL, or is a member of a risk among them. */
gboolean hf_keys_reach(const HfModel *model, const GArray *keys, HfKey key);

/* For rows and columns of members: gives each risk a lane that no risk with a member in common
 * has, the smaller risks first. It is HF_NO_INDEX where `most` lanes, up to 32, are too few. */
guint *hf_risk_lanes(const HfModel *model, guint most, guint *n_lanes);

/* Tints a rounded box and draws its border. */
void hf_paint_risk_box(cairo_t *cr, const HfRiskLook *look, HfBox box, double radius);

#define HF_RISK_TAG_HEIGHT 16.0

/* The room for its name at the usual size of text. */
double hf_risk_tag_width(const HfElement *risk);
