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
  /* `thread` is below the pool's size, for scratch space. FALSE leaves out the pieces that have not
   * begun. Pieces begin in rising order, so those that ran are always the first ones. */
  gboolean (*run)(HfWork *work, guint piece, guint thread);
};

/* Threads that stay ready between calls. The caller's own is one of them, number 0. */
typedef struct HfThreadPool HfThreadPool;

HfThreadPool *hf_thread_pool_new(guint threads);
void hf_thread_pool_free(HfThreadPool *pool);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfThreadPool, hf_thread_pool_free)

guint hf_thread_pool_size(const HfThreadPool *pool);
/* Returns when all pieces have ended, with the number that ran. */
guint hf_thread_pool_run(HfThreadPool *pool, HfWork *work, guint n_pieces);
