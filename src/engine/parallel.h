/* Running numbered pieces of work on several threads. */
#pragma once

#include <glib.h>

#include "config.h"

/* Compiles a function for each common vector width, chosen at run time. The sanitizers cannot
 * start the resolver, and so get the plain version. */
#if defined(HF_TARGET_CLONES) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define HF_VECTORIZED HF_TARGET_CLONES
#else
#define HF_VECTORIZED
#endif

typedef struct HfWork HfWork;

/* Embed it as the first member of the struct that holds the work's data. */
struct HfWork {
  /* `thread` is below the crew's size, for scratch space. FALSE leaves out the pieces that have not
   * begun. Pieces begin in rising order, so those that ran are always the first ones. */
  gboolean (*run)(HfWork *work, guint piece, guint thread);
};

/* Threads that stay ready between calls. The caller's own is one of them, number 0. */
typedef struct HfCrew HfCrew;

HfCrew *hf_crew_new(guint threads);
void hf_crew_free(HfCrew *crew);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfCrew, hf_crew_free)

guint hf_crew_size(const HfCrew *crew);
/* Returns when all pieces have ended, with the number that ran. */
guint hf_crew_run(HfCrew *crew, HfWork *work, guint n_pieces);
