/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-locks.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <sqlite3.h>
#include <stdarg.h>
#include <sys/stat.h>
#include <unistd.h>

/* SQLite expects a process's connections to share their locks, and closes no descriptor of a file
 * while any is held. So all locks on a file go through the first descriptor that took one. */
typedef struct
{
  dev_t device;
  ino_t inode;
  int fd;
} Holder;

/* Far from the bytes that SQLite locks, and from any data. */
#define CLAIM_OFFSET ((off_t) 1 << 60)

/* Some file systems have no lasting inode numbers. */
#define MAX_CLAIM_TRIES 10

static GMutex mutex;
static GArray *holders;

static int
find_holder (int fd)
{
  struct stat file;

  if (fstat (fd, &file) != 0)
    return fd;

  for (guint i = 0; i < holders->len; i++)
    {
      const Holder *holder = &g_array_index (holders, Holder, i);

      if (holder->device == file.st_dev && holder->inode == file.st_ino)
        return holder->fd;
    }

  g_array_append_vals (holders, &(Holder){ file.st_dev, file.st_ino, fd }, 1);
  return fd;
}

static int
fcntl_hook (int fd, int command, ...)
{
  va_list arguments;

  va_start (arguments, command);

  struct flock *lock = va_arg (arguments, struct flock *);

  va_end (arguments);
  if (command != F_SETLK && command != F_GETLK)
    return fcntl (fd, command, lock);

  g_mutex_lock (&mutex);
  fd = find_holder (fd);
  g_mutex_unlock (&mutex);

  lock->l_pid = 0;
  return fcntl (fd, command == F_SETLK ? F_OFD_SETLK : F_OFD_GETLK, lock);
}

static int
close_hook (int fd)
{
  g_mutex_lock (&mutex);
  for (guint i = holders->len; i-- > 0;)
    if (g_array_index (holders, Holder, i).fd == fd)
      g_array_remove_index_fast (holders, i);
  g_mutex_unlock (&mutex);

  return close (fd);
}

static gpointer
install (gpointer unused)
{
  /* Counting its memory costs SQLite a lock at each allocation. */
  sqlite3_config (SQLITE_CONFIG_MEMSTATUS, 0);

  sqlite3_vfs *vfs = sqlite3_vfs_find (NULL);

  holders = g_array_new (FALSE, FALSE, sizeof (Holder));
  if (vfs->xSetSystemCall (vfs, "close", (sqlite3_syscall_ptr) close_hook) != SQLITE_OK
      || vfs->xSetSystemCall (vfs, "fcntl", (sqlite3_syscall_ptr) fcntl_hook) != SQLITE_OK)
    g_error ("This SQLite does not let its locks be replaced");
  return NULL;
}

void
honbu_locks_install (void)
{
  static GOnce once = G_ONCE_INIT;

  g_once (&once, install, NULL);
}

static gboolean
lock_claim (int claim, int command, short type)
{
  struct flock lock = { .l_type = type, .l_whence = SEEK_SET, .l_start = CLAIM_OFFSET, .l_len = 1 };

  return TEMP_FAILURE_RETRY (fcntl (claim, command, &lock)) == 0;
}

int
honbu_locks_claim (const char *path, gboolean create)
{
  for (guint tries = 1;; tries++)
    {
      int claim = open (path, O_CLOEXEC | O_NONBLOCK | (create ? O_RDWR | O_CREAT : O_RDONLY),
                        0644);
      struct stat held;
      struct stat named;

      if (claim < 0 || !lock_claim (claim, F_OFD_SETLKW, F_RDLCK) || fstat (claim, &held) != 0
          || (stat (path, &named) == 0 && named.st_ino == held.st_ino) || tries == MAX_CLAIM_TRIES)
        return claim;
      close (claim);
    }
}

gboolean
honbu_locks_claim_alone (int claim)
{
  return lock_claim (claim, F_OFD_SETLK, F_WRLCK);
}
