#include "engine/parallel.h"

#include <pthread.h>

/* POSIX threads rather than GLib's, whose locks the thread sanitizer cannot see. */

typedef struct {
  HfCrew *crew;
  guint number;
  pthread_t thread;
} Member;

struct HfCrew {
  guint size;
  guint n_started; /* members are started when there is first work for them */
  Member *members;
  pthread_mutex_t lock;
  pthread_cond_t wake, done;
  HfWork *work;
  guint next_piece, n_pieces, n_running;
  gboolean disbanding;
};

/* Called and left with the lock held. */
static void take_pieces(HfCrew *crew, guint thread)
{
  while (crew->next_piece < crew->n_pieces) {
    HfWork *work = crew->work;
    const guint piece = crew->next_piece++;
    crew->n_running++;
    pthread_mutex_unlock(&crew->lock);
    const gboolean go_on = work->run(work, piece, thread);
    pthread_mutex_lock(&crew->lock);
    crew->n_running--;
    if (!go_on)
      crew->n_pieces = crew->next_piece;
  }
}

static void *serve(void *data)
{
  const Member *member = data;
  HfCrew *crew = member->crew;
  pthread_mutex_lock(&crew->lock);
  while (!crew->disbanding) {
    take_pieces(crew, member->number);
    if (crew->n_running == 0)
      pthread_cond_signal(&crew->done);
    pthread_cond_wait(&crew->wake, &crew->lock);
  }
  pthread_mutex_unlock(&crew->lock);
  return NULL;
}

HfCrew *hf_crew_new(guint threads)
{
  HfCrew *crew = g_new0(HfCrew, 1);
  crew->size = threads > 0 ? threads : g_get_num_processors();
  crew->members = g_new0(Member, crew->size);
  pthread_mutex_init(&crew->lock, NULL);
  pthread_cond_init(&crew->wake, NULL);
  pthread_cond_init(&crew->done, NULL);
  return crew;
}

void hf_crew_free(HfCrew *crew)
{
  pthread_mutex_lock(&crew->lock);
  crew->disbanding = TRUE;
  pthread_cond_broadcast(&crew->wake);
  pthread_mutex_unlock(&crew->lock);
  for (guint i = 0; i < crew->n_started; i++)
    pthread_join(crew->members[i].thread, NULL);
  pthread_mutex_destroy(&crew->lock);
  pthread_cond_destroy(&crew->wake);
  pthread_cond_destroy(&crew->done);
  g_free(crew->members);
  g_free(crew);
}

guint hf_crew_size(const HfCrew *crew)
{
  return crew->size;
}

guint hf_crew_run(HfCrew *crew, HfWork *work, guint n_pieces)
{
  pthread_mutex_lock(&crew->lock);
  crew->work = work;
  crew->next_piece = 0;
  crew->n_pieces = n_pieces;
  while (crew->n_started + 1 < MIN(crew->size, n_pieces)) {
    Member *member = &crew->members[crew->n_started];
    *member = (Member){.crew = crew, .number = crew->n_started + 1};
    /* If the system has no thread to spare, the others do its share. */
    if (pthread_create(&member->thread, NULL, serve, member) != 0)
      break;
    crew->n_started++;
  }
  if (n_pieces > 1)
    pthread_cond_broadcast(&crew->wake);
  take_pieces(crew, 0);
  while (crew->n_running > 0)
    pthread_cond_wait(&crew->done, &crew->lock);
  const guint n_run = crew->next_piece;
  pthread_mutex_unlock(&crew->lock);
  return n_run;
}
