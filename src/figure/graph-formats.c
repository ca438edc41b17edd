#include "figure/graph-formats.h"

#include <glib/gi18n.h>

#include "io/export/graph.h"

static char *write_graphml(const HfFigureInput *input, GError **error)
{
  return hf_export_graphml(input->model);
}

static char *write_dot(const HfFigureInput *input, GError **error)
{
  return hf_export_dot(input->model);
}

static char *write_tasks(const HfFigureInput *input, GError **error)
{
  return hf_export_workflow_csv(input->model);
}

const HfTextFormat hf_network_formats[] = {{"graphml", N_("GraphML graph"), write_graphml}, {0}};

const HfTextFormat hf_workflow_formats[] = {{"dot", N_("DOT graph (.dot)"), write_dot},
                                            {"gv", N_("DOT graph (.gv)"), write_dot},
                                            {"csv", N_("CSV table"), write_tasks},
                                            {0}};
