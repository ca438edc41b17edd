#include "app/drafts.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#include "app/worker.h"
#include "io/format.h"

/* A draft is ID.holdfast with ID.info, which names its document. Its keeper holds a lock on the
 * latter, which the system lets go of when the process dies. */
#define DELAY_MILLISECONDS 1500
#define GROUP "Draft"

struct _HfDraftKeeper {
  GObject parent;
  HfDocument *document;
  HfWorker *worker;
  char *id;
  int lock; /* a file descriptor, or -1 while there is no draft */
  guint timer;
  guint kept_step;
  gboolean closed, warned;
};

G_DEFINE_FINAL_TYPE(HfDraftKeeper, hf_draft_keeper, G_TYPE_OBJECT)

static char *drafts_folder(void)
{
  return g_build_filename(g_get_user_state_dir(), "holdfast", "drafts", NULL);
}

static char *draft_path(const char *id, const char *ending)
{
  g_autofree char *folder = drafts_folder();
  return g_strdup_printf("%s/%s.%s", folder, id, ending);
}

void hf_drafts_discard(const char *id)
{
  g_autofree char *model = draft_path(id, "holdfast"), *info = draft_path(id, "info");
  g_unlink(model);
  g_unlink(info);
}

/* The descriptor that holds the lock, or -1. */
static int take_lock(const char *id, int flags)
{
  g_autofree char *path = draft_path(id, "info");
  const int descriptor = g_open(path, O_RDWR | O_CLOEXEC | flags, 0600);
  if (descriptor < 0 || flock(descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
    return descriptor;
  close(descriptor);
  return -1;
}

typedef struct {
  HfErrand errand;
  HfModel *model;
  GFile *file;
} Writing;

static void write_draft(HfErrand *errand, HfJob *job)
{
  const Writing *writing = (Writing *)errand;
  hf_format_save(writing->model, writing->file, &errand->error);
  if (hf_job_cancelled(job)) /* the draft was removed while it was being written */
    g_file_delete(writing->file, NULL, NULL);
}

static void follow_document(HfDraftKeeper *self);

static void warn_once(HfDraftKeeper *self, const char *cause)
{
  if (!self->warned)
    hf_document_tell(self->document, _("No draft could be kept, so save soon: %s"), cause);
  self->warned = TRUE;
}

static void draft_written(HfErrand *errand, GObject *owner)
{
  HfDraftKeeper *self = HF_DRAFT_KEEPER(owner);
  if (errand->error)
    warn_once(self, errand->error->message);
  follow_document(self);
}

static void writing_clear(HfErrand *errand)
{
  hf_model_unref(((Writing *)errand)->model);
  g_object_unref(((Writing *)errand)->file);
}

static gboolean write_info(HfDraftKeeper *self)
{
  g_autoptr(GKeyFile) info = g_key_file_new();
  g_autofree char *name = hf_document_name(self->document);
  g_key_file_set_string(info, GROUP, "Name", name);
  if (hf_document_file(self->document)) {
    g_autofree char *uri = g_file_get_uri(hf_document_file(self->document));
    g_key_file_set_string(info, GROUP, "File", uri);
  }
  if (hf_document_checksum(self->document))
    g_key_file_set_string(info, GROUP, "Checksum", hf_document_checksum(self->document));
  gsize length = 0;
  g_autofree char *text = g_key_file_to_data(info, &length, NULL);
  return pwrite(self->lock, text, length, 0) == (gssize)length &&
         ftruncate(self->lock, (off_t)length) == 0;
}

static gboolean keep_draft(gpointer data)
{
  static const HfErrandClass class = {write_draft, draft_written, NULL, writing_clear};
  HfDraftKeeper *self = data;
  self->timer = 0;
  self->kept_step = hf_document_step(self->document);
  if (self->lock < 0) {
    g_autofree char *folder = drafts_folder();
    g_mkdir_with_parents(folder, 0700);
    g_free(self->id);
    self->id = g_uuid_string_random();
    self->lock = take_lock(self->id, O_CREAT);
  }
  if (self->lock < 0 || !write_info(self)) {
    warn_once(self, g_strerror(errno));
    return G_SOURCE_REMOVE;
  }
  Writing *writing = g_new0(Writing, 1);
  g_autofree char *path = draft_path(self->id, "holdfast");
  writing->model = hf_model_ref(hf_document_model(self->document));
  writing->file = g_file_new_for_path(path);
  hf_worker_start(self->worker, &class, &writing->errand);
  return G_SOURCE_REMOVE;
}

static void remove_draft(HfDraftKeeper *self)
{
  g_clear_handle_id(&self->timer, g_source_remove);
  hf_worker_abandon(self->worker);
  self->kept_step = 0;
  if (self->lock >= 0) {
    hf_drafts_discard(self->id);
    close(self->lock);
    self->lock = -1;
  }
}

static void follow_document(HfDraftKeeper *self)
{
  if (self->closed || !hf_document_is_modified(self->document))
    remove_draft(self);
  else if (self->timer == 0 && !hf_worker_is_busy(self->worker) &&
           self->kept_step != hf_document_step(self->document))
    self->timer = g_timeout_add(DELAY_MILLISECONDS, keep_draft, self);
}

void hf_draft_keeper_adopt(HfDraftKeeper *self, const char *id)
{
  remove_draft(self);
  g_free(self->id);
  self->id = g_strdup(id);
  self->lock = take_lock(id, 0);
  follow_document(self);
}

void hf_draft_keeper_close(HfDraftKeeper *self)
{
  self->closed = TRUE;
  remove_draft(self);
}

static void hf_draft_keeper_finalize(GObject *object)
{
  HfDraftKeeper *self = HF_DRAFT_KEEPER(object);
  hf_draft_keeper_close(self);
  hf_worker_free(self->worker);
  g_object_unref(self->document);
  g_free(self->id);
  G_OBJECT_CLASS(hf_draft_keeper_parent_class)->finalize(object);
}

static void hf_draft_keeper_class_init(HfDraftKeeperClass *class)
{
  G_OBJECT_CLASS(class)->finalize = hf_draft_keeper_finalize;
}

static void hf_draft_keeper_init(HfDraftKeeper *self)
{
  self->worker = hf_worker_new(G_OBJECT(self));
  self->lock = -1;
}

HfDraftKeeper *hf_draft_keeper_new(HfDocument *document)
{
  HfDraftKeeper *self = g_object_new(HF_TYPE_DRAFT_KEEPER, NULL);
  self->document = g_object_ref(document);
  g_signal_connect_object(document, "changed", G_CALLBACK(follow_document), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "state-changed", G_CALLBACK(follow_document), self,
                          G_CONNECT_SWAPPED);
  return self;
}

static void draft_clear(gpointer data)
{
  HfDraft *draft = data;
  g_free(draft->id);
  g_free(draft->name);
  g_free(draft->checksum);
  g_object_unref(draft->file);
  g_clear_object(&draft->original);
  g_date_time_unref(draft->time);
}

static void add_if_orphan(GArray *drafts, const char *id)
{
  const int lock = take_lock(id, 0);
  if (lock < 0)
    return;
  close(lock);
  g_autofree char *path = draft_path(id, "holdfast"), *info_path = draft_path(id, "info");
  GStatBuf status;
  if (g_stat(path, &status) != 0)
    return;
  g_autoptr(GKeyFile) info = g_key_file_new();
  g_key_file_load_from_file(info, info_path, G_KEY_FILE_NONE, NULL);
  g_autofree char *uri = g_key_file_get_string(info, GROUP, "File", NULL);
  char *name = g_key_file_get_string(info, GROUP, "Name", NULL);
  const HfDraft draft = {.id = g_strdup(id),
                         .name = name ? name : g_strdup(_("Untitled")),
                         .file = g_file_new_for_path(path),
                         .original = uri ? g_file_new_for_uri(uri) : NULL,
                         .checksum = g_key_file_get_string(info, GROUP, "Checksum", NULL),
                         .time = g_date_time_new_from_unix_local(status.st_mtime)};
  g_array_append_val(drafts, draft);
}

GArray *hf_drafts_list_orphans(void)
{
  GArray *drafts = g_array_new(FALSE, FALSE, sizeof(HfDraft));
  g_array_set_clear_func(drafts, draft_clear);
  g_autofree char *folder = drafts_folder();
  g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
  for (const char *name; entries && (name = g_dir_read_name(entries));) {
    if (g_str_has_suffix(name, ".info")) {
      g_autofree char *id = g_strndup(name, strlen(name) - strlen(".info"));
      add_if_orphan(drafts, id);
    }
  }
  return drafts;
}

const HfDraft *hf_drafts_find(const GArray *drafts, const char *id)
{
  for (guint i = 0; i < drafts->len; i++)
    if (g_str_equal(g_array_index(drafts, HfDraft, i).id, id))
      return &g_array_index(drafts, HfDraft, i);
  return NULL;
}
