#include "engine/parallel.h"

#include <pthread.h>

/* POSIX threads rather than GLib's, whose locks the thread sanitizer cannot see. */

typedef struct {
  HfThreadPool *pool;
  guint number;
  pthread_t thread;
} PoolThread;

struct HfThreadPool {
  guint size;
  guint n_started; /* workers are started when there is first work for them */
  PoolThread *workers;
  pthread_mutex_t lock;
  pthread_cond_t wake, done;
  HfWork *work;
  guint next_piece, n_pieces, n_running;
  gboolean closing;
};

/* Called and left with the lock held. */
static void take_pieces(HfThreadPool *pool, guint thread)
{
  while (pool->next_piece < pool->n_pieces) {
    HfWork *work = pool->work;
    const guint piece = pool->next_piece++;
    pool->n_running++;
    pthread_mutex_unlock(&pool->lock);
    const gboolean go_on = work->run(work, piece, thread);
    pthread_mutex_lock(&pool->lock);
    pool->n_running--;
    if (!go_on)
      pool->n_pieces = pool->next_piece;
  }
}

static void *serve(void *data)
{
  const PoolThread *worker = data;
  HfThreadPool *pool = worker->pool;
  pthread_mutex_lock(&pool->lock);
  while (!pool->closing) {
    take_pieces(pool, worker->number);
    if (pool->n_running == 0)
      pthread_cond_signal(&pool->done);
    pthread_cond_wait(&pool->wake, &pool->lock);
  }
  pthread_mutex_unlock(&pool->lock);
  return NULL;
}

HfThreadPool *hf_thread_pool_new(guint threads)
{
  HfThreadPool *pool = g_new0(HfThreadPool, 1);
  pool->size = threads > 0 ? threads : g_get_num_processors();
  pool->workers = g_new0(PoolThread, pool->size);
  pthread_mutex_init(&pool->lock, NULL);
  pthread_cond_init(&pool->wake, NULL);
  pthread_cond_init(&pool->done, NULL);
  return pool;
}

void hf_thread_pool_free(HfThreadPool *pool)
{
  pthread_mutex_lock(&pool->lock);
  pool->closing = TRUE;
  pthread_cond_broadcast(&pool->wake);
  pthread_mutex_unlock(&pool->lock);
  for (guint i = 0; i < pool->n_started; i++)
    pthread_join(pool->workers[i].thread, NULL);
  pthread_mutex_destroy(&pool->lock);
  pthread_cond_destroy(&pool->wake);
  pthread_cond_destroy(&pool->done);
  g_free(pool->workers);
  g_free(pool);
}

guint hf_thread_pool_size(const HfThreadPool *pool)
{
  return pool->size;
}

guint hf_thread_pool_run(HfThreadPool *pool, HfWork *work, guint n_pieces)
{
  pthread_mutex_lock(&pool->lock);
  pool->work = work;
  pool->next_piece = 0;
  pool->n_pieces = n_pieces;
  while (pool->n_started + 1 < MIN(pool->size, n_pieces)) {
    PoolThread *worker = &pool->workers[pool->n_started];
    *worker = (PoolThread){.pool = pool, .number = pool->n_started + 1};
    /* If the system has no thread to spare, the others do its share. */
    if (pthread_create(&worker->thread, NULL, serve, worker) != 0)
      break;
    pool->n_started++;
  }
  if (n_pieces > 1)
    pthread_cond_broadcast(&pool->wake);
  take_pieces(pool, 0);
  while (pool->n_running > 0)
    pthread_cond_wait(&pool->done, &pool->lock);
  const guint n_run = pool->next_piece;
  pthread_mutex_unlock(&pool->lock);
  return n_run;
}
