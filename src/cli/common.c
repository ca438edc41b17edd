#include "cli/common.h"

#include <glib/gi18n.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "config.h"
#include "engine/sweep/variable.h"
#include "io/format.h"
#include "model/number.h"

GOptionContext *hf_cli_context_new(const HfCommand *command, const char *parameters,
                                   const GOptionEntry *entries,
                                   gboolean *json) // NOLINT(readability-non-const-parameter)
{
  const GOptionEntry common[] = {
      {"json", 0, 0, G_OPTION_ARG_NONE, json, N_("Print JSON instead of text for people"), NULL},
      G_OPTION_ENTRY_NULL};
  GOptionContext *context = g_option_context_new(parameters);
  g_option_context_set_summary(context, _(command->summary));
  if (entries)
    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
  g_option_context_add_main_entries(context, common, GETTEXT_PACKAGE);
  return context;
}

gboolean hf_cli_parse(GOptionContext *context, char ***arguments, const char **file)
{
  g_autoptr(GError) error = NULL;
  if (!g_option_context_parse_strv(context, arguments, &error)) {
    hf_cli_usage_error("%s", error->message);
    return FALSE;
  }
  char **rest = *arguments + 1;
  if (g_strcmp0(*rest, "--") == 0)
    rest++;
  if (file && !*rest) {
    hf_cli_usage_error(_("A file is needed"));
    return FALSE;
  }
  if (file)
    *file = *rest++;
  if (*rest)
    hf_cli_usage_error(_("Unexpected argument “%s”"), *rest);
  return *rest == NULL;
}

HfExit hf_cli_usage_error(const char *format, ...)
{
  va_list args;
  va_start(args, format);
  g_autofree char *message = g_strdup_vprintf(format, args);
  va_end(args);
  g_printerr("%s: %s\n", g_get_prgname(), message);
  g_printerr(_("Try “%s --help”.\n"), g_get_prgname());
  return HF_EXIT_USAGE;
}

HfExit hf_cli_fail(const GError *error)
{
  hf_cli_job_done();
  if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    g_printerr("%s\n", _("Stopped before there was an answer."));
  else
    g_printerr("%s\n", error->message);
  return HF_EXIT_FAILED;
}

void hf_cli_warn(const char *format, ...)
{
  va_list args;
  va_start(args, format);
  g_autofree char *message = g_strdup_vprintf(format, args);
  va_end(args);
  g_printerr(_("Warning: %s\n"), message);
}

gboolean hf_cli_number(const char *option, const char *text, double min, double max, double *value)
{
  g_autoptr(GError) error = NULL;
  if (text && !hf_number_parse_between(text, HF_DECIMAL_POINT, min, max, value, &error))
    hf_cli_usage_error("%s: %s", option, error->message);
  return !error;
}

gboolean hf_cli_whole(const char *option, const char *text, guint64 min, guint64 max,
                      guint64 *value)
{
  g_autoptr(GError) error = NULL;
  if (text && !hf_number_parse_whole(text, HF_DECIMAL_POINT, min, max, value, &error))
    hf_cli_usage_error("%s: %s", option, error->message);
  return !error;
}

HfModel *hf_cli_load(const char *path, char *const *assignments)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(HfModel) model = hf_format_load(file, warnings, NULL, &error);
  for (guint i = 0; model && i < warnings->len; i++)
    hf_cli_warn("%s", (const char *)warnings->pdata[i]);
  if (model && !hf_variable_assign_all(model, assignments, &error))
    g_prefix_error(&error, "--set ");
  if (!error)
    return g_steal_pointer(&model);
  hf_cli_fail(error);
  return NULL;
}

gboolean hf_cli_check(const HfModel *model, const char *path, HfKey strategy)
{
  enum { MOST_SHOWN = 20 };
  g_autofree char *name = g_filename_display_name(path);
  g_autoptr(GArray) problems = hf_model_problems_of(model, strategy);
  for (guint i = 0; i < MIN(problems->len, MOST_SHOWN); i++) {
    const HfProblem *problem = &g_array_index(problems, HfProblem, i);
    const HfElement *culprit = hf_model_get(model, problem->culprit);
    const guint line = culprit && culprit->line ? culprit->line : hf_model_root(model)->base.line;
    g_printerr("%s:%u: %s\n", name, line, problem->message);
  }
  if (problems->len > MOST_SHOWN) {
    const guint more = problems->len - MOST_SHOWN;
    g_printerr(ngettext("There is %u more problem, which “info” lists.\n",
                        "There are %u more problems, which “info” lists.\n", more),
               more);
  }
  return problems->len == 0;
}

static HfJob process_job;
static int shown_percent = -1;
static double job_began;

static void show_progress(HfJob *job, double fraction)
{
  const int percent = (int)(100 * fraction);
  if (hf_now() - job_began > 0.5 && g_atomic_int_exchange(&shown_percent, percent) != percent)
    fprintf(stderr, "\r%3d%%", percent);
}

static pthread_t interrupt_thread;

/* A thread that a library started before main(), as OpenBLAS does, has not blocked the signal. */
static void forward_interrupt(int number)
{
  pthread_kill(interrupt_thread, number);
}

/* Cancelling is not safe inside a signal handler, so a thread waits for the signal. */
static gpointer await_interrupt(gpointer signals)
{
  int number = 0;
  interrupt_thread = pthread_self();
  sigaction(SIGINT, &(struct sigaction){.sa_handler = forward_interrupt, .sa_flags = SA_RESTART},
            NULL);
  sigwait(signals, &number);
  g_cancellable_cancel(process_job.cancellable);
  sigwait(signals, &number);
  _exit(128 + SIGINT);
}

HfJob *hf_cli_job(void)
{
  static sigset_t signals;
  if (!process_job.cancellable) {
    process_job.cancellable = g_cancellable_new();
    process_job.progress = isatty(STDERR_FILENO) ? show_progress : NULL;
    job_began = hf_now();
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    g_thread_unref(g_thread_new("interrupt", await_interrupt, &signals));
  }
  return &process_job;
}

void hf_cli_job_done(void)
{
  if (g_atomic_int_exchange(&shown_percent, -1) >= 0)
    fputs("\r    \r", stderr);
}
