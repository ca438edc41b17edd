/* Layers from Graphviz. It runs as a program of its own, and sees only numbers and sizes. */
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#include "io/layout/drawing.h"

#define MAX_TASKS 2000
#define MAX_DEPENDENCIES 6000
#define TIME_LIMIT_MS 2000
#define POINTS_PER_INCH 72.0

static void append_inches(GString *text, const char *name, double points)
{
  char number[G_ASCII_DTOSTR_BUF_SIZE];
  g_string_append_printf(text, " %s=%s", name,
                         g_ascii_formatd(number, sizeof number, "%.3f", points / POINTS_PER_INCH));
}

static char *describe(const HfDrawing *drawing, const HfGraph *successors)
{
  GString *text = g_string_new("digraph { graph [splines=none");
  append_inches(text, "nodesep", HF_TASK_GAP + 8);
  append_inches(text, "ranksep", HF_LAYER_GAP);
  g_string_append(text, "] node [shape=box fixedsize=true label=\"\"]\n");
  for (guint i = 0; i < drawing->n; i++) {
    g_string_append_printf(text, "%u [", i);
    append_inches(text, "width", hf_box_width(drawing->shapes[i]));
    append_inches(text, "height", hf_box_height(drawing->shapes[i]));
    g_string_append(text, "]\n");
  }
  for (guint i = 0; i < drawing->n; i++)
    for (guint arc = successors->first[i]; arc < successors->first[i + 1]; arc++)
      g_string_append_printf(text, "%u -> %u\n", i, successors->arcs[arc].vertex);
  g_string_append(text, "}\n");
  return g_string_free(text, FALSE);
}

/* The input comes from a file, as a pipe would raise SIGPIPE here if Graphviz ended early. */
static GSubprocess *spawn(const char *input)
{
  g_autofree char *path = NULL;
  int file = g_file_open_tmp("holdfast-XXXXXX.dot", &path, NULL);
  if (file < 0)
    return NULL;
  g_unlink(path);
  g_autoptr(GSubprocessLauncher) launcher =
      g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  g_subprocess_launcher_take_stdin_fd(launcher, file);
  gssize length = (gssize)strlen(input);
  if (pwrite(file, input, length, 0) != length)
    return NULL;
  return g_subprocess_launcher_spawn(launcher, NULL, "dot", "-Tplain", NULL);
}

/* All of the output, or NULL once cancelled or out of time. */
static char *read_output(GSubprocess *process, GCancellable *cancellable)
{
  GPollableInputStream *stream = G_POLLABLE_INPUT_STREAM(g_subprocess_get_stdout_pipe(process));
  g_autoptr(GString) output = g_string_new(NULL);
  gint64 deadline = g_get_monotonic_time() + TIME_LIMIT_MS * G_TIME_SPAN_MILLISECOND;
  while (!g_cancellable_is_cancelled(cancellable) && g_get_monotonic_time() < deadline) {
    char block[1 << 16];
    g_autoptr(GError) error = NULL;
    gssize n = g_pollable_input_stream_read_nonblocking(stream, block, sizeof block, NULL, &error);
    if (n == 0)
      return g_string_free(g_steal_pointer(&output), FALSE);
    if (n > 0)
      g_string_append_len(output, block, n);
    else if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK))
      g_usleep(5 * G_TIME_SPAN_MILLISECOND);
    else
      break;
  }
  return NULL;
}

/* Reads the lines "node NAME X Y ...", where y rises upward. */
static gboolean read_positions(HfDrawing *drawing, const char *output)
{
  guint n_read = 0;
  for (const char *line = strstr(output, "\nnode "); line; line = strstr(line + 1, "\nnode ")) {
    char *end;
    guint64 index = g_ascii_strtoull(line + strlen("\nnode "), &end, 10);
    double x = g_ascii_strtod(end, &end), y = g_ascii_strtod(end, &end);
    if (index != n_read || index >= drawing->n || !isfinite(x) || !isfinite(y))
      return FALSE;
    drawing->spots[n_read++] = (HfSpot){x * POINTS_PER_INCH, -y * POINTS_PER_INCH};
  }
  return n_read == drawing->n;
}

gboolean hf_draw_with_dot(HfDrawing *drawing, const HfGraph *successors)
{
  guint n_dependencies = successors->first[drawing->n];
  if (drawing->n > MAX_TASKS || n_dependencies > MAX_DEPENDENCIES || n_dependencies == 0)
    return FALSE;
  g_autofree char *input = describe(drawing, successors);
  g_autoptr(GSubprocess) process = spawn(input);
  if (!process)
    return FALSE;
  g_autofree char *output = read_output(process, drawing->cancellable);
  if (!output)
    g_subprocess_force_exit(process);
  return g_subprocess_wait_check(process, NULL, NULL) && output && read_positions(drawing, output);
}
