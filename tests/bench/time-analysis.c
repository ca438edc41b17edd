/* Prints the seconds that one analysis of a model file takes, without starting a program or reading
 * the file: what the window pays after each edit. */
#include <stdio.h>

#include "engine/engine.h"
#include "io/format.h"
#include "io/startup.h"

int main(int argc, char **argv)
{
  if (argc != 2)
    return 2;
  hf_startup();
  g_autoptr(GError) error = NULL;
  g_autoptr(GFile) file = g_file_new_for_commandline_arg(argv[1]);
  g_autoptr(HfModel) model = hf_format_load(file, NULL, NULL, &error);
  HfOptions options = hf_options_default();
  g_autoptr(HfResult) result = model ? hf_analyze(model, &options, NULL, &error) : NULL;
  if (!result) {
    g_printerr("%s\n", error->message);
    return 1;
  }
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  puts(g_ascii_dtostr(text, sizeof text, result->seconds));
  return 0;
}
