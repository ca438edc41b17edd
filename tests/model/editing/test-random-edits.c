/* Thousands of random edits, undos and redos. After each the model must save, open and equal
 * itself, and an undo or redo must give back exactly the file of that step. */
#include "io/format.h"
#include "model/edit.h"
#include "model/editing/clipping.h"
#include "model/editing/editing.h"
#include "model/editing/holdings.h"
#include "model/history.h"
#include "model/kind.h"
#include "support/support.h"

#define N_STEPS 1500
#define CROWD 24

typedef struct {
  GRand *random;
  HfModel *model;
  HfModel *clipping;
} Editor;

static guint below(Editor *editor, guint n)
{
  return g_rand_int_range(editor->random, 0, (gint32)n);
}

static HfKey any_of(Editor *editor, HfTag tag)
{
  guint n = hf_model_count(editor->model, tag);
  return n ? hf_model_at(editor->model, tag, below(editor, n))->key : HF_NO_KEY;
}

static HfKey any_element(Editor *editor)
{
  static const HfTag tags[] = {HF_TAG_NODE, HF_TAG_NODE,       HF_TAG_TASK,    HF_TAG_TASK,
                               HF_TAG_LINK, HF_TAG_DEPENDENCY, HF_TAG_STRATEGY};
  HfKey key = any_of(editor, tags[below(editor, G_N_ELEMENTS(tags))]);
  return key ? key : any_of(editor, HF_TAG_NODE);
}

static HfSpot any_spot(Editor *editor)
{
  double x = g_rand_double_range(editor->random, -500, 500);
  return (HfSpot){x, g_rand_double_range(editor->random, -500, 500)};
}

static gboolean has(const Editor *editor, HfTag tag)
{
  return hf_tag_in_kind(tag, hf_model_kind(editor->model));
}

static gboolean add(Editor *editor)
{
  guint choice = below(editor, 8);
  HfSpot spot = any_spot(editor);
  if (choice == 0 && has(editor, HF_TAG_LINK))
    g_array_unref(hf_editing_add_rack(editor->model, 4, any_of(editor, HF_TAG_NODE), spot));
  else if (choice == 1 && has(editor, HF_TAG_STRATEGY))
    hf_model_add_named(editor->model, HF_TAG_STRATEGY, NULL);
  else if (choice > 4 && has(editor, HF_TAG_TASK))
    hf_editing_add_task(editor->model, spot);
  else
    hf_editing_add_node(editor->model,
                        choice == 2 && has(editor, HF_TAG_LINK) ? HF_ROLE_SWITCH : HF_ROLE_SERVER,
                        spot);
  return TRUE;
}

static gboolean delete_any(Editor *editor)
{
  HfKey key = any_element(editor);
  hf_model_remove(editor->model, &key, key ? 1 : 0);
  return key != HF_NO_KEY;
}

static gboolean connect_any(Editor *editor)
{
  HfTag tag = below(editor, 3) && has(editor, HF_TAG_TASK) ? HF_TAG_TASK : HF_TAG_NODE;
  HfKey from = any_of(editor, tag), to = any_of(editor, tag);
  return hf_editing_connect(editor->model, from, to, NULL) != HF_NO_KEY;
}

static gboolean reverse(Editor *editor)
{
  HfKey key = any_of(editor, HF_TAG_DEPENDENCY);
  return key && hf_editing_reverse(editor->model, key, NULL);
}

static gboolean move(Editor *editor)
{
  HfKey key = any_element(editor);
  HfSpot by = any_spot(editor);
  hf_editing_move(editor->model, &key, 1, by.x, by.y);
  return TRUE;
}

static gboolean rename_any(Editor *editor)
{
  static const char *const names[] = {"S1", "T2",     "<b>R&D",   "=1+1",          "two words",
                                      "",   "a\tb\n", "\"'&amp;", "сервер 服务器", "a>b@c.d"};
  HfKey key = any_element(editor);
  return hf_editing_rename(editor->model, key, names[below(editor, G_N_ELEMENTS(names))], NULL);
}

static gboolean set_number(Editor *editor)
{
  const HfElement *element = hf_model_get(editor->model, any_element(editor));
  if (!element)
    return FALSE;
  const HfTagInfo *info = hf_tag_info(hf_key_tag(element->key));
  const HfProperty *property = &info->properties[below(editor, info->n_properties)];
  return property->type == HF_VALUE_NUMBER && !(property->flags & HF_PROPERTY_POSITION) &&
         hf_property_applies(property, hf_model_kind(editor->model), element) &&
         hf_model_set_number(editor->model, element->key, property,
                             exp(g_rand_double_range(editor->random, -20, 3)), NULL);
}

static gboolean toggle_holding(Editor *editor)
{
  HfKey item = any_of(editor, has(editor, HF_TAG_TASK) ? HF_TAG_TASK : HF_TAG_FILE);
  HfKey node = any_of(editor, HF_TAG_NODE), strategy = any_of(editor, HF_TAG_STRATEGY);
  return hf_editing_unassign(editor->model, strategy, item, node) ||
         hf_editing_assign(editor->model, strategy, item, node, NULL);
}

/* The clipping outlives its kind's run, so that it is also pasted into other kinds. */
static gboolean copy_or_paste(Editor *editor)
{
  HfKey strategy = any_of(editor, HF_TAG_STRATEGY);
  if (editor->clipping && below(editor, 2)) {
    HfSpot spot = any_spot(editor);
    g_autoptr(GArray) added =
        hf_editing_paste(editor->model, strategy, editor->clipping, HF_PART_NETWORK, &spot, NULL);
    return added != NULL;
  }
  HfKey keys[5];
  for (guint i = 0; i < G_N_ELEMENTS(keys); i++)
    keys[i] = any_element(editor);
  g_clear_pointer(&editor->clipping, hf_model_unref);
  editor->clipping = hf_clipping_new(editor->model, strategy, keys, G_N_ELEMENTS(keys));
  return FALSE;
}

static gboolean edit(Editor *editor)
{
  static gboolean (*const edits[])(Editor *) = {
      add,  add,        delete_any, connect_any,    connect_any,    reverse,
      move, rename_any, set_number, toggle_holding, toggle_holding, copy_or_paste};
  if (hf_model_count(editor->model, HF_TAG_NODE) + hf_model_count(editor->model, HF_TAG_TASK) >
      CROWD)
    return delete_any(editor);
  return edits[below(editor, G_N_ELEMENTS(edits))](editor);
}

static void run_kind(Editor *editor, HfKind kind)
{
  g_autoptr(HfModel) start = hf_model_new_starter(kind);
  g_autoptr(HfHistory) history = hf_history_new(start);
  g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
  guint present = 0, n_edits = 0, n_undos = 0, n_redos = 0;
  g_ptr_array_add(files, hf_format_write(start));

  while (n_edits + n_undos + n_redos < N_STEPS) {
    guint choice = below(editor, 10);
    g_autoptr(HfModel) model = editor->model = hf_model_copy(hf_history_model(history));
    if (choice < 2 && hf_history_undo(history)) {
      present--;
      n_undos++;
    } else if (choice < 5 && hf_history_redo(history)) {
      present++;
      n_redos++;
    } else if (edit(editor)) {
      hf_history_push(history, model, "Edit");
      g_ptr_array_set_size(files, (int)++present);
      g_ptr_array_add(files, hf_format_write(model));
      n_edits++;
    } else {
      g_autoptr(GBytes) refused = hf_format_write(model);
      g_assert_true(g_bytes_equal(refused, files->pdata[present]));
      continue;
    }
    g_autoptr(GBytes) saved = hf_format_write(hf_history_model(history));
    g_assert_true(g_bytes_equal(saved, files->pdata[present]));
    hf_test_assert_round_trip(hf_history_model(history));
  }
  g_assert_cmpuint(n_undos, >, N_STEPS / 10);
  g_assert_cmpuint(n_redos, >, N_STEPS / 30);
}

static void test_random_edits(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(2021);
  Editor editor = {.random = random};
  run_kind(&editor, HF_KIND_REPLICATED);
  run_kind(&editor, HF_KIND_SCHEDULE);
  run_kind(&editor, HF_KIND_PROGRAM);
  g_clear_pointer(&editor.clipping, hf_model_unref);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/editing/random-edits", test_random_edits);
  return g_test_run();
}
