#include "app/import/preview.h"

#include "figure/diagram/diagram.h"
#include "io/file.h"
#include "io/import/workflows/trace.h"
#include "io/text.h"
#include "model/graph.h"

#include <glib/gi18n.h>

/* More would be too small to tell apart, and their layout would keep the user waiting. */
#define MOST_DRAWN 2000

/* A cluster is for running tasks; any other network is more likely there for its connections. */
static HfKind likely_kind(const HfParsedGraph *parsed)
{
  for (guint i = 0; parsed->content == HF_CONTENT_NETWORK && i < parsed->vertices->len; i++) {
    const HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, i);
    if (vertex->top || hf_attributes_have(&vertex->attributes, HF_ATTRIBUTE_SPEED))
      return HF_KIND_REPLICATED;
  }
  return parsed->content == HF_CONTENT_NETWORK ? HF_KIND_PROGRAM : HF_KIND_REPLICATED;
}

/* `table` and `outline` may be NULL. */
static HfParsedGraph *read_graph(HfImportPreview *preview, GFile *file, HfContent content,
                                 const HfTableOptions *table, HfTableOutline *outline, HfJob *job)
{
  GError **error = &preview->errand.error;
  g_autoptr(GBytes) bytes = hf_file_read(file, job->cancellable, error);
  g_autofree char *name = hf_file_short_name(file);
  g_autoptr(GBytes) text = bytes ? hf_text_recode(bytes, preview->encoding, name, error) : NULL;

  preview->needs_code_page |= bytes && hf_text_needs_code_page(bytes);
  return text ? hf_import_read_full(text, name, content, table, outline, job->cancellable, error)
              : NULL;
}

static gboolean read_file(HfImportPreview *preview, HfJob *job)
{
  preview->was_read = TRUE;
  preview->parsed =
      read_graph(preview, preview->file, preview->content, &preview->table, &preview->outline, job);
  if (preview->parsed)
    preview->kind = likely_kind(preview->parsed);
  return preview->parsed != NULL;
}

/* The graph to build from, or NULL. */
static HfParsedGraph *complete_graph(HfImportPreview *preview, HfJob *job)
{
  HfParsedGraph *parsed = preview->parsed;

  if (preview->risks_by && parsed->content == HF_CONTENT_NETWORK) {
    preview->table.risks_by = g_steal_pointer(&preview->risks_by);
    return read_graph(preview, preview->file, preview->content, &preview->table, NULL, job);
  }
  if (!preview->other_file || parsed->content != HF_CONTENT_WORKFLOW)
    return hf_parsed_graph_ref(parsed);

  g_autoptr(HfParsedGraph) other =
      read_graph(preview, preview->other_file, HF_CONTENT_WORKFLOW, NULL, NULL, job);
  if (!other)
    return NULL;
  return hf_import_is_trace(parsed) ? hf_import_join_trace(other, parsed, &preview->errand.error)
                                    : hf_import_join_trace(parsed, other, &preview->errand.error);
}

static void append_risks(GString *summary, guint n)
{
  g_string_append_printf(summary, ngettext("%u shared risk", "%u shared risks", n), n);
}

static void summarize_risks(HfImportPreview *preview, const HfParsedGraph *parsed)
{
  GString *summary = g_string_new(NULL);

  append_risks(summary, parsed->vertices->len);
  preview->summary = g_string_free(summary, FALSE);
  preview->details = g_strconcat(parsed->format, "\n", _("This adds to the open model."), NULL);
}

static void summarize(HfImportPreview *preview, const HfParsedGraph *parsed)
{
  gboolean is_workflow = parsed->content == HF_CONTENT_WORKFLOW;
  guint n = hf_model_count(preview->model, is_workflow ? HF_TAG_TASK : HF_TAG_NODE);
  guint m = hf_model_count(preview->model, is_workflow ? HF_TAG_DEPENDENCY : HF_TAG_LINK);
  GString *summary = g_string_new(NULL);
  GString *details = g_string_new(parsed->format);

  g_string_printf(
      summary,
      is_workflow ? ngettext("%u task", "%u tasks", n) : ngettext("%u node", "%u nodes", n), n);
  g_string_append(summary, " · ");
  g_string_append_printf(summary,
                         is_workflow ? ngettext("%u dependency", "%u dependencies", m)
                                     : ngettext("%u link", "%u links", m),
                         m);
  if (!is_workflow && hf_model_count(preview->model, HF_TAG_RISK)) {
    g_string_append(summary, " · ");
    append_risks(summary, hf_model_count(preview->model, HF_TAG_RISK));
  }
  if (is_workflow) {
    g_string_append(details, " · ");
    g_string_append_printf(details, _("Total work %s, critical path %s"),
                           hf_number_rounded(hf_workflow_total_work(preview->model), 5).text,
                           hf_number_rounded(hf_workflow_critical_path(preview->model), 5).text);
  }
  if (preview->into)
    g_string_append_printf(details, "\n%s",
                           is_workflow ? _("This replaces the workflow of the open model.")
                                       : _("This replaces the network of the open model."));
  preview->summary = g_string_free(summary, FALSE);
  preview->details = g_string_free(details, FALSE);
}

void hf_import_preview_run(HfErrand *errand, HfJob *job)
{
  HfImportPreview *preview = (HfImportPreview *)errand;

  if (!preview->parsed && !read_file(preview, job))
    return;

  g_autoptr(HfParsedGraph) parsed = complete_graph(preview, job);
  if (!parsed)
    return;

  gboolean is_workflow = parsed->content == HF_CONTENT_WORKFLOW;
  gboolean is_risks = parsed->content == HF_CONTENT_RISKS;
  HfImportRequest request = {.workflow = is_workflow ? parsed : NULL,
                             .network = is_workflow || is_risks ? NULL : parsed,
                             .risks = is_risks ? parsed : NULL,
                             .into = preview->into,
                             .kind = preview->kind,
                             .copies = is_risks ? 0 : preview->copies,
                             .control = preview->control,
                             .stated.mark = hf_locale_decimal_mark(),
                             .uses = preview->uses};
  for (HfAssumption i = 0; i < HF_N_ASSUMPTIONS; i++)
    request.stated.texts[i] = preview->stated[i];
  preview->notes = hf_notes_new();
  preview->model = hf_import_build(&request, preview->notes, job, &errand->error);
  if (!preview->model)
    return;
  (is_risks ? summarize_risks : summarize)(preview, parsed);

  const guint size = is_risks ? hf_model_count(preview->model, HF_TAG_NODE) +
                                    hf_model_count(preview->model, HF_TAG_LINK)
                              : parsed->vertices->len + parsed->edges->len;
  preview->too_large = size > MOST_DRAWN;
  if (size > 0 && !preview->too_large)
    preview->figure =
        hf_diagram_new(preview->model, is_workflow ? HF_PART_WORKFLOW : HF_PART_NETWORK,
                       &(HfDiagramOptions){0}, job, NULL);
}

void hf_import_preview_clear(HfErrand *errand)
{
  HfImportPreview *preview = (HfImportPreview *)errand;

  g_clear_object(&preview->file);
  g_clear_pointer(&preview->parsed, hf_parsed_graph_unref);
  g_clear_pointer(&preview->into, hf_model_unref);
  g_free(preview->control);
  g_free(preview->risks_by);
  g_clear_object(&preview->other_file);
  hf_table_options_clear(&preview->table);
  hf_table_outline_clear(&preview->outline);
  for (HfAssumption i = 0; i < HF_N_ASSUMPTIONS; i++)
    g_free(preview->stated[i]);
  g_free(preview->summary);
  g_free(preview->details);
  g_clear_pointer(&preview->model, hf_model_unref);
  g_clear_pointer(&preview->notes, g_array_unref);
  g_clear_pointer(&preview->figure, hf_figure_unref);
}
