#include "io/import/builder/builder.h"

#include "engine/schedule/builder/scheduler.h"
#include "io/import/limits.h"
#include "model/assumed.h"
#include "model/edit.h"
#include "model/error.h"
#include "model/kind.h"
#include "model/placement.h"
#include "model/units.h"

#include <glib/gi18n.h>

gboolean hf_import_kind_takes(HfKind kind, HfContent content)
{
  if (content == HF_CONTENT_RISKS)
    return hf_tag_in_kind(HF_TAG_RISK, kind);
  return hf_tag_in_kind(content == HF_CONTENT_WORKFLOW ? HF_TAG_WORKFLOW : HF_TAG_NETWORK, kind);
}

static gboolean check_request(const HfImportRequest *request, HfKind kind, GError **error)
{
  const char *name = hf_kind_info(kind)->name;

  if (request->workflow && !hf_import_kind_takes(kind, HF_CONTENT_WORKFLOW))
    return hf_fail(error, HF_ERROR_INVALID, _("A model of the kind %s has no workflow"), name);
  if (request->network && !hf_import_kind_takes(kind, HF_CONTENT_NETWORK))
    return hf_fail(error, HF_ERROR_INVALID, _("A model of the kind %s has no network"), name);
  if (request->risks && !hf_import_kind_takes(kind, HF_CONTENT_RISKS))
    return hf_fail(error, HF_ERROR_INVALID, _("A model of the kind %s has no shared risks"), name);
  if (!request->into && !request->workflow && !request->network)
    return hf_fail(
        error, HF_ERROR_INVALID,
        _("Shared risks need a model that has their members. Open or import that first."));
  if (request->copies > HF_IMPORT_MAX_COPIES)
    return hf_fail(error, HF_ERROR_TOO_LARGE, _("Too many copies of each task: the limit is %u"),
                   HF_IMPORT_MAX_COPIES);
  return TRUE;
}

static HfModel *new_model(const HfImportRequest *request)
{
  HfModel *model = hf_model_new(request->kind);
  HfRoot *root = hf_model_edit_root(model, hf_model_root(model)->base.key);
  const HfParsedGraph *first = request->workflow ? request->workflow : request->network;

  hf_assign_text(&root->title, first->title ? hf_excerpt(first->title).text : NULL);
  return model;
}

static void note_dropped(HfBuilder *builder)
{
  g_autoptr(GList) names =
      g_list_sort(g_hash_table_get_keys(builder->dropped), (GCompareFunc)g_strcmp0);

  for (const GList *name = names; name; name = name->next)
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 _("Values of “%s” were left out where they are out of range, or where this kind "
                   "of model has no place for them."),
                 (const char *)name->data);
}

/* Strategies whose tasks or servers have all gone. */
static void remove_empty_strategies(HfBuilder *builder)
{
  HfModel *model = builder->model;
  g_autofree gboolean *used = g_new0(gboolean, hf_model_count(model, HF_TAG_STRATEGY));

  for (guint i = 0; i < hf_model_count(model, HF_TAG_COPY); i++)
    used[hf_model_index(model, hf_model_at(model, HF_TAG_COPY, i)->parent)] = TRUE;
  hf_builder_remove(builder, HF_TAG_STRATEGY, used);
}

static gboolean is_complete(const HfModel *model, HfKey strategy)
{
  guint n_tasks = hf_model_count(model, HF_TAG_TASK);
  g_autofree gboolean *placed = g_new0(gboolean, n_tasks);

  for (guint i = 0; i < hf_model_count(model, HF_TAG_COPY); i++) {
    const HfCopy *copy = hf_model_copy_at(model, i);
    gboolean *mark = &placed[hf_model_index(model, copy->task)];
    n_tasks -= copy->base.parent == strategy && !*mark;
    *mark |= copy->base.parent == strategy;
  }
  return !n_tasks;
}

/* Of each task on average, rounded down, in the first strategy or in the schedule. */
static guint count_copies(const HfModel *model)
{
  HfKey holder = hf_model_first(model, hf_model_count(model, HF_TAG_SCHEDULE) ? HF_TAG_SCHEDULE
                                                                              : HF_TAG_STRATEGY);
  g_autoptr(GArray) copies = holder ? hf_model_children(model, holder) : NULL;

  return copies ? copies->len / MAX(hf_model_count(model, HF_TAG_TASK), 1) : 0;
}

static gboolean had_spare_copies(const HfModel *old)
{
  HfKey strategy = old ? hf_model_first(old, HF_TAG_STRATEGY) : HF_NO_KEY;
  g_autoptr(GArray) copies = strategy ? hf_model_children(old, strategy) : NULL;

  return copies && copies->len > hf_model_count(old, HF_TAG_TASK);
}

/* What was made up only stood in for the real thing, which gets as many copies. */
static guint choose_copies(const HfBuilder *builder)
{
  const HfImportRequest *request = builder->request;
  const HfModel *old = request->into;
  const gboolean follows =
      !request->copies && old &&
      ((request->network && hf_network_is_made_up(old)) || hf_workflow_is_made_up(old));
  const guint wanted = follows ? count_copies(old) : request->copies;

  if (!follows && !hf_workflow_is_made_up(builder->model))
    return MAX(wanted, 1);

  guint most = hf_tag_in_kind(HF_TAG_STRATEGY, builder->kind)
                   ? hf_placement_most_copies(builder->model)
                   : hf_model_count(builder->model, HF_TAG_NODE);
  return MAX(MIN(wanted, most), 1);
}

static gboolean place_copies(HfBuilder *builder, guint n_copies, GError **error)
{
  HfModel *model = builder->model;

  remove_empty_strategies(builder);
  HfKey strategy = hf_model_first(model, HF_TAG_STRATEGY);
  if (!builder->request->copies && strategy && is_complete(model, strategy)) {
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED, _("The copies stay where they were."));
    return TRUE;
  }
  if (!builder->request->copies && n_copies == 1 && had_spare_copies(builder->request->into))
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 _("The copies cannot stay where they were, so each task gets just one. Ask for "
                   "more to keep the redundancy."));
  if (!strategy) {
    HfElement *added = hf_model_add(model, HF_TAG_STRATEGY, HF_NO_KEY);
    hf_names_assign(builder->names, added, "spread");
    strategy = added->key;
  }
  if (!hf_model_count(model, HF_TAG_TASK))
    return TRUE;
  if (n_copies == 1 && !hf_placement_most_copies(model)) {
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 _("The servers have too few free cores for one copy of each task, so no copies "
                   "were placed."));
    return TRUE;
  }
  hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
               ngettext("Each task has %u copy, and the tasks are spread over the racks.",
                        "Each task has %u copies, in different racks as far as possible.",
                        n_copies),
               n_copies);
  return hf_placement_spread(model, strategy, n_copies, error);
}

static gboolean schedule_replicas(HfBuilder *builder, guint n_copies, HfJob *job, GError **error)
{
  g_autoptr(GPtrArray) remarks = g_ptr_array_new_with_free_func(g_free);
  HfScheduleRequest request = hf_schedule_request_default(builder->model);

  if (!hf_model_count(builder->model, HF_TAG_TASK))
    return TRUE;
  request.replicas = n_copies;
  HfModel *scheduled = hf_schedule_build(builder->model, &request, remarks, job, error);
  if (!scheduled)
    return FALSE;
  hf_model_unref(builder->model);
  builder->model = scheduled;
  hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
               ngettext("A strict schedule was made, with %u replica of each task.",
                        "A strict schedule was made, with %u replicas of each task.", n_copies),
               n_copies);
  hf_notes_add_texts(builder->notes, HF_NOTE_CHANGED, remarks);
  return TRUE;
}

static gboolean build_graphs(HfBuilder *builder, HfJob *job, GError **error)
{
  const HfImportRequest *request = builder->request;
  const gboolean unit_changed = hf_build_time_unit(builder);
  g_autofree HfKey *tasks = NULL;

  if (!hf_builder_read_stated(builder, error) ||
      (request->workflow && !(tasks = hf_build_workflow(builder, error))) ||
      hf_job_fail_if_cancelled(job, error))
    return FALSE;
  hf_assume_reference_speed(builder, unit_changed);
  if (request->network && !hf_build_network(builder, error))
    return FALSE;
  if (!request->network && !hf_model_count(builder->model, HF_TAG_NODE))
    hf_assume_cluster(builder);
  else if (request->workflow && request->workflow->work_is_time)
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 _("Work is the runtime in the unit “%s”. A "
                   "task takes its work divided by its server’s speed."),
                 hf_time_unit_symbol(request->workflow->time_unit));
  return (!tasks || hf_build_task_failures(builder, tasks, error)) &&
         !hf_job_fail_if_cancelled(job, error);
}

/* All else stays as it is. */
static gboolean build_only_risks(HfBuilder *builder, GError **error)
{
  hf_build_time_unit(builder);
  if (!hf_builder_read_stated(builder, error) || !hf_build_risks(builder, error))
    return FALSE;
  note_dropped(builder);
  hf_builder_note_unused(builder);
  return TRUE;
}

static gboolean build(HfBuilder *builder, HfJob *job, GError **error)
{
  const HfImportRequest *request = builder->request;

  if (request->workflow)
    hf_notes_add_all(builder->notes, request->workflow->notes);
  if (request->network)
    hf_notes_add_all(builder->notes, request->network->notes);
  if (request->risks)
    hf_notes_add_all(builder->notes, request->risks->notes);
  if (!request->workflow && !request->network && !request->copies)
    return build_only_risks(builder, error);
  /* The stand-in is made anew for another network, unless the user has given it its work. */
  if (hf_workflow_is_made_up(builder->model) &&
      (request->workflow ||
       hf_is_assumed_named(hf_model_at(builder->model, HF_TAG_TASK, 0), "work")))
    hf_builder_remove(builder, HF_TAG_TASK, NULL);
  if (!build_graphs(builder, job, error) || !hf_build_risks(builder, error))
    return FALSE;
  if (hf_tag_in_kind(HF_TAG_TASK, builder->kind) && !hf_model_count(builder->model, HF_TAG_TASK))
    hf_assume_task(builder);
  note_dropped(builder);
  hf_builder_note_unused(builder);
  hf_builder_note_perfect(builder);

  const guint n_copies = choose_copies(builder);
  if ((guint64)n_copies * hf_model_count(builder->model, HF_TAG_TASK) > HF_IMPORT_MAX_PLACED)
    return hf_fail(error, HF_ERROR_TOO_LARGE, _("Too many copies in all: the limit is %u"),
                   HF_IMPORT_MAX_PLACED);
  if (hf_tag_in_kind(HF_TAG_STRATEGY, builder->kind))
    return place_copies(builder, n_copies, error);
  return !hf_tag_in_kind(HF_TAG_REPLICA, builder->kind) ||
         schedule_replicas(builder, n_copies, job, error);
}

HfModel *hf_import_build(const HfImportRequest *request, GArray *notes, HfJob *job, GError **error)
{
  HfKind kind = request->into ? hf_model_kind(request->into) : request->kind;

  g_return_val_if_fail(request->workflow || request->network || request->risks, NULL);
  if (!check_request(request, kind, error))
    return NULL;

  g_autoptr(GHashTable) dropped = g_hash_table_new(g_str_hash, g_str_equal);
  HfModel *model = request->into ? hf_model_copy(request->into) : new_model(request);
  HfBuilder builder = {.request = request,
                       .model = model,
                       .kind = kind,
                       .names = hf_names_new(model),
                       .notes = notes,
                       .dropped = dropped};
  gboolean built = build(&builder, job, error);

  hf_names_free(builder.names);
  g_free(builder.nodes);
  g_free(builder.links);
  if (request->uses)
    memcpy(request->uses, builder.uses, sizeof builder.uses);
  if (!built)
    g_clear_pointer(&builder.model, hf_model_unref);
  return builder.model;
}
