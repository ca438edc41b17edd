/* libFuzzer's entry, for the target that HOLDFAST_FUZZ_TARGET names. */
#include "fuzz/targets.h"

#include <gsl/gsl_errno.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
  static const HfFuzzTarget *target;

  if (!target) {
    const char *name = g_getenv("HOLDFAST_FUZZ_TARGET");
    for (target = hf_fuzz_targets; g_strcmp0(target->name, name) != 0; target++)
      g_assert_nonnull(target->name);
    g_assert_nonnull(name);
    gsl_set_error_handler_off();
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  }

  g_autoptr(GBytes) input = g_bytes_new_static(data, size);
  target->run(target, input);
  return 0;
}
