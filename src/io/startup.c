#include "io/startup.h"

#include <glib/gi18n.h>
#include <gsl/gsl_errno.h>
#include <locale.h>
#include <signal.h>

#include "config.h"

char *hf_uninstalled_path(const char *relative)
{
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  g_autofree char *top = program ? g_canonicalize_filename("../../..", program) : NULL;
  g_autofree char *mark = top ? g_build_filename(top, "build.ninja", NULL) : NULL;
  return mark && g_file_test(mark, G_FILE_TEST_EXISTS) ? g_build_filename(top, relative, NULL)
                                                       : NULL;
}

void hf_startup(void)
{
  setlocale(LC_ALL, "");
  /* Plain "C" would print every name that is not ASCII as question marks. */
  if (g_str_equal(setlocale(LC_CTYPE, NULL), "C"))
    setlocale(LC_CTYPE, "C.UTF-8");
  g_autofree char *folder = hf_uninstalled_path("po");
  bindtextdomain(GETTEXT_PACKAGE, folder ? folder : HF_LOCALEDIR);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
  gsl_set_error_handler_off();
  /* A write past a quota is to fail with a message, not to end the process. */
  signal(SIGXFSZ, SIG_IGN);
}
