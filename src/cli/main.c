#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>

#include "cli/common.h"
#include "config.h"
#include "io/startup.h"

static const HfCommand *const commands[] = {
    &hf_analyze_command, &hf_info_command,     &hf_optimize_command,
    &hf_sweep_command,   &hf_schedule_command, &hf_risk_command,
    &hf_import_command,  &hf_rates_command,    &hf_export_command};

static void print_help(void)
{
  g_print("%s\n\n", _("Usage: holdfast-cli COMMAND [OPTION…]"));
  g_print("%s\n", _("Commands:"));
  for (guint i = 0; i < G_N_ELEMENTS(commands); i++)
    g_print("  %-10s%s\n", commands[i]->name, _(commands[i]->summary));
  g_print("\n%s\n", _("Every command takes --help and --json. --version shows the version."));
}

static HfExit dispatch(char **arguments)
{
  const char *name = arguments[0];
  if (!name)
    return hf_cli_usage_error(_("A command is needed"));
  if (g_str_equal(name, "--help") || g_str_equal(name, "-h") || g_str_equal(name, "help")) {
    print_help();
    return HF_EXIT_OK;
  }
  if (g_str_equal(name, "--version")) {
    g_print("holdfast-cli %s\n", HF_VERSION);
    return HF_EXIT_OK;
  }
  for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
    if (g_str_equal(commands[i]->name, name)) {
      g_autofree char *program = g_strconcat("holdfast-cli ", name, NULL);
      g_auto(GStrv) own = g_strdupv(arguments);
      g_set_prgname(program);
      return commands[i]->run(&own);
    }
  }
  return hf_cli_usage_error(_("There is no command “%s”"), name);
}

int main(int argc, char **argv)
{
  g_set_prgname("holdfast-cli");
  /* Only local files are used, so GIO need not load its modules for remote ones. */
  g_setenv("GIO_USE_VFS", "local", TRUE);
  hf_startup();
  const HfExit status = dispatch(argv + MIN(argc, 1));
  if (fflush(stdout) != 0 || ferror(stdout)) {
    g_printerr(_("The output could not be written: %s\n"), g_strerror(errno));
    return HF_EXIT_FAILED;
  }
  return (int)status;
}
