/* Random edits of each example, with the document's listeners run in a random order. Before each
 * of them, every view is asked for what GTK may ask at any moment. */
#include "app/canvas/canvas-private.h"
#include "app/results/figure-pane.h"
#include "app/schedule/gantt-private.h"
#include "app/windows.h"
#include "model/editing/editing.h"
#include "model/schema.h"
#include "model/server/editing.h"
#include "support/support.h"

#define N_EDITS 24
#define N_POINTS 12

typedef struct {
  HfWindow *window;
  GRand *random;
  GArray *blocked; /* the ids of the handlers that have been run out of order */
  gboolean shuffling;
  guint n_shuffled;
} Trial;

static guint below(Trial *trial, guint n)
{
  return g_rand_int_range(trial->random, 0, (gint32)n);
}

static void check_canvas(HfCanvas *canvas, const HfModel *model)
{
  const HfScene *scene = hf_canvas_scene(canvas);
  for (guint i = 0; i < scene->n_vertices; i++)
    g_assert_true(scene->vertices[i].element ==
                  hf_model_get(model, scene->vertices[i].element->key));
  for (guint i = 0; i < scene->n_edges; i++)
    g_assert_true(scene->edges[i].element == hf_model_get(model, scene->edges[i].element->key));
  for (guint i = 0; i < scene->n_chips; i++)
    g_assert_true(scene->chips[i].item == hf_model_get(model, scene->chips[i].item->key));
  g_assert_true(hf_canvas_marks(canvas)->scene == scene);
  g_assert_true(!canvas->cursor.key || hf_model_get(model, canvas->cursor.key));
}

static void check_pane(HfFigurePane *pane, const HfModel *model)
{
  const HfFigureSource source = hf_figure_pane_source(pane);
  g_autoptr(GArray) entries = hf_catalog_list(model);
  gboolean listed = FALSE;
  for (guint i = 0; i < entries->len; i++) {
    const HfFigureEntry *entry = &g_array_index(entries, HfFigureEntry, i);
    listed |= entry->spec == source.spec && entry->subject == source.subject;
  }
  g_assert_true(!source.spec || listed);
}

static void ask_tooltips(Trial *trial, GtkWidget *widget)
{
  g_autoptr(GObject) tooltip = g_object_new(GTK_TYPE_TOOLTIP, NULL);
  for (guint i = 0; i < N_POINTS; i++) {
    const int x = (int)below(trial, gtk_widget_get_width(widget) + 1);
    const int y = (int)below(trial, gtk_widget_get_height(widget) + 1);
    gboolean shown = FALSE;
    g_signal_emit_by_name(widget, "query-tooltip", x, y, i == 0, tooltip, &shown);
  }
}

static void draw(GtkWidget *widget)
{
  g_autoptr(GtkSnapshot) snapshot = gtk_snapshot_new();
  GTK_WIDGET_GET_CLASS(widget)->snapshot(widget, snapshot);
}

static void ask_views(Trial *trial, gboolean with_drawing)
{
  const HfModel *model = hf_document_model(trial->window->document);
  HfAnalysis *analysis = trial->window->analysis;
  if (hf_analysis_result(analysis) && !hf_analysis_is_stale(analysis))
    g_assert_true(hf_analysis_model(analysis) == model);
  g_autoptr(GPtrArray) widgets = hf_test_mapped_widgets(GTK_WIDGET(trial->window));
  for (guint i = 0; i < widgets->len; i++) {
    GtkWidget *widget = widgets->pdata[i];
    if (HF_IS_CANVAS(widget))
      check_canvas(HF_CANVAS(widget), model);
    if (HF_IS_GANTT_AREA(widget))
      g_assert_true(hf_gantt_area_timeline(HF_GANTT_AREA(widget))->model == model);
    if (HF_IS_FIGURE_PANE(widget))
      check_pane(HF_FIGURE_PANE(widget), model);
    if (gtk_widget_get_has_tooltip(widget) && !gtk_widget_get_tooltip_text(widget))
      ask_tooltips(trial, widget);
    if (with_drawing && (HF_IS_CANVAS_AREA(widget) || HF_IS_GANTT_AREA(widget)))
      draw(widget);
  }
}

static void unblock(HfDocument *document, Trial *trial)
{
  if (trial->shuffling)
    return;
  for (guint i = 0; i < trial->blocked->len; i++)
    if (g_signal_handler_is_connected(document, g_array_index(trial->blocked, gulong, i)))
      g_signal_handler_unblock(document, g_array_index(trial->blocked, gulong, i));
  g_array_set_size(trial->blocked, 0);
}

/* An emission hook comes before every handler. This one runs them itself, one at a time, and leaves
 * them blocked until unblock() ends the emission. */
static gboolean shuffle(GSignalInvocationHint *hint, guint n_values, const GValue *values,
                        gpointer data)
{
  Trial *trial = data;
  HfDocument *document = g_value_get_object(values);
  if (trial->shuffling)
    return TRUE;
  trial->shuffling = TRUE;
  g_signal_handlers_block_by_func(document, unblock, trial);
  for (gulong id;
       (id = g_signal_handler_find(document, G_SIGNAL_MATCH_ID | G_SIGNAL_MATCH_UNBLOCKED,
                                   hint->signal_id, 0, NULL, NULL, NULL));) {
    g_signal_handler_block(document, id);
    g_array_insert_val(trial->blocked, below(trial, trial->blocked->len + 1), id);
  }
  const gboolean invalidating = g_str_equal(g_signal_name(hint->signal_id), "invalidated");
  for (guint i = 0; i < trial->blocked->len; i++) {
    const gulong id = g_array_index(trial->blocked, gulong, i);
    if (!invalidating)
      ask_views(trial, i == 0);
    if (!g_signal_handler_is_connected(document, id))
      continue;
    g_signal_handler_unblock(document, id);
    g_signal_emit(document, hint->signal_id, 0);
    if (g_signal_handler_is_connected(document, id))
      g_signal_handler_block(document, id);
    trial->n_shuffled++;
  }
  g_signal_handlers_unblock_by_func(document, unblock, trial);
  trial->shuffling = FALSE;
  return TRUE;
}

/* One of those that the window lets a user delete, or HF_NO_KEY. */
static HfKey any_element(Trial *trial, const HfModel *model)
{
  static const HfTag tags[] = {HF_TAG_NODE,     HF_TAG_LINK, HF_TAG_TASK,    HF_TAG_DEPENDENCY,
                               HF_TAG_STRATEGY, HF_TAG_FILE, HF_TAG_PROGRAM, HF_TAG_REPLICA,
                               HF_TAG_VERSION,  HF_TAG_UNIT, HF_TAG_POINT,   HF_TAG_SWEEP};
  const guint first = below(trial, G_N_ELEMENTS(tags));
  for (guint i = 0; i < G_N_ELEMENTS(tags); i++) {
    const HfTag tag = tags[(first + i) % G_N_ELEMENTS(tags)];
    if (hf_model_count(model, tag) > 0)
      return hf_model_at(model, tag, below(trial, hf_model_count(model, tag)))->key;
  }
  return HF_NO_KEY;
}

static HfKey add_something(Trial *trial, HfModel *draft)
{
  static const HfTag shapes[] = {HF_TAG_CONSTANT, HF_TAG_TABLE, HF_TAG_MARKOV_PROCESS};
  if (hf_tag_in_kind(HF_TAG_NODE, hf_model_kind(draft)))
    return hf_editing_add_node(draft, HF_ROLE_SERVER, (HfSpot){0, 0});
  if (hf_tag_in_kind(HF_TAG_DEPENDENCE, hf_model_kind(draft)))
    hf_server_set_shape(draft, HF_TAG_DEPENDENCE, shapes[below(trial, G_N_ELEMENTS(shapes))]);
  return HF_NO_KEY;
}

static void choose_figure(Trial *trial)
{
  g_autoptr(GPtrArray) widgets = hf_test_mapped_widgets(trial->window->results);
  guint n_rows = 0;
  GtkListBoxRow *chosen = NULL;
  for (guint i = 0; i < widgets->len; i++)
    if (GTK_IS_LIST_BOX_ROW(widgets->pdata[i]) && below(trial, ++n_rows) == 0)
      chosen = widgets->pdata[i];
  if (chosen)
    gtk_list_box_select_row(GTK_LIST_BOX(gtk_widget_get_parent(GTK_WIDGET(chosen))), chosen);
}

static void edit(Trial *trial)
{
  HfDocument *document = trial->window->document;
  g_autoptr(HfModel) draft = hf_document_draft(document);
  HfKey key = any_element(trial, draft);
  const guint choice = below(trial, 8);
  if (choice < 3 && key) {
    if (hf_key_tag(key) == HF_TAG_STRATEGY)
      hf_document_set_strategy(document, key);
    hf_document_select(document, &key, 1);
    hf_model_remove(draft, &key, 1);
    hf_document_commit(document, draft, "Delete");
  } else if (choice < 5) {
    key = add_something(trial, draft);
    hf_document_commit(document, draft, "Add");
    hf_document_select(document, &key, 1);
  } else if (choice < 7) {
    hf_document_undo(document);
  } else {
    hf_document_redo(document);
  }
}

static void test_example(gconstpointer name)
{
  static const char *const signals[] = {"invalidated", "changed", "strategy-changed",
                                        "selection-changed"};
  g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(name));
  g_autoptr(GArray) blocked = g_array_new(FALSE, FALSE, sizeof(gulong));
  Trial trial = {.window = hf_test_window_new(name), .random = random, .blocked = blocked};
  gulong hooks[G_N_ELEMENTS(signals)];
  for (guint i = 0; i < G_N_ELEMENTS(signals); i++) {
    g_signal_connect_after(trial.window->document, signals[i], G_CALLBACK(unblock), &trial);
    hooks[i] = g_signal_add_emission_hook(g_signal_lookup(signals[i], HF_TYPE_DOCUMENT), 0, shuffle,
                                          &trial, NULL);
  }
  for (guint i = 0; i < N_EDITS; i++) {
    edit(&trial);
    if (i % 3 != 2)
      continue;
    hf_test_window_show_page(trial.window,
                             i % 2 ? 0 : below(&trial, hf_test_window_n_pages(trial.window)));
    choose_figure(&trial);
    hf_test_window_settle(trial.window);
  }
  g_assert_cmpuint(trial.n_shuffled, >, N_EDITS);
  for (guint i = 0; i < G_N_ELEMENTS(signals); i++)
    g_signal_remove_emission_hook(g_signal_lookup(signals[i], HF_TYPE_DOCUMENT), hooks[i]);
  g_signal_handlers_disconnect_by_data(trial.window->document, &trial);
  hf_test_window_close(trial.window);
}

int main(int argc, char **argv)
{
  hf_test_init_windows(&argc, &argv);
  hf_test_add_examples("/app/listeners", test_example);
  return g_test_run();
}
