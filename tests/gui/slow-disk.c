/* Preloaded, this makes other threads wait whenever they ask about the root folder. */
#include <dlfcn.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef int (*Statx)(int, const char *, int, unsigned, struct statx *);

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int statx(int folder, const char *path, int flags, unsigned mask, struct statx *status)
{
  if (gettid() != getpid() && strcmp(path, "/") == 0)
    sleep(1);
  return ((Statx)dlsym(RTLD_NEXT, "statx"))(folder, path, flags, mask, status);
}
