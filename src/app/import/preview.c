#include "app/import/preview.h"

#include "figure/diagram/diagram.h"
#include "io/file.h"
#include "io/text.h"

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

static gboolean read_file(HfImportPreview *preview, HfJob *job)
{
  GError **error = &preview->errand.error;
  g_autoptr(GBytes) bytes = hf_file_read(preview->file, job->cancellable, error);
  g_autofree char *name = hf_file_short_name(preview->file);
  g_autoptr(GBytes) text = bytes ? hf_text_recode(bytes, preview->encoding, name, error) : NULL;

  preview->was_read = TRUE;
  preview->needs_code_page = bytes && hf_text_needs_code_page(bytes);
  if (text)
    preview->parsed = hf_import_read(text, name, preview->content, job->cancellable, error);
  if (preview->parsed)
    preview->kind = likely_kind(preview->parsed);
  return preview->parsed != NULL;
}

void hf_import_preview_run(HfErrand *errand, HfJob *job)
{
  HfImportPreview *preview = (HfImportPreview *)errand;

  if (!preview->parsed && !read_file(preview, job))
    return;

  const HfParsedGraph *parsed = preview->parsed;
  gboolean is_workflow = parsed->content == HF_CONTENT_WORKFLOW;
  HfImportRequest request = {.workflow = is_workflow ? parsed : NULL,
                             .network = is_workflow ? NULL : parsed,
                             .into = preview->into,
                             .kind = preview->kind,
                             .copies = preview->copies,
                             .control = preview->control};
  preview->notes = hf_notes_new();
  preview->model = hf_import_build(&request, preview->notes, job, &errand->error);
  if (preview->model && parsed->vertices->len + parsed->edges->len <= MOST_DRAWN)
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
  g_clear_pointer(&preview->model, hf_model_unref);
  g_clear_pointer(&preview->notes, g_array_unref);
  g_clear_pointer(&preview->figure, hf_figure_unref);
}
