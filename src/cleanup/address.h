/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the files that a tree's entries stand for. An address is a path that this process can open, which
 * starts with a slash, or else a URI. All calls but the first two block, and all suit any thread. */

#pragma once

#include <gio/gio.h>

#include "tree/tree.h"

static inline gboolean
acre_address_is_local (const char *address)
{
  return *address == '/';
}

GFile *acre_address_dup_file (const char *address);

/* Gives entries their addresses, and remembers those of the folders. One thread at a time may use it, and the
 * tree must not change meanwhile. */
typedef struct _AcreAddresses AcreAddresses;

AcreAddresses *acre_addresses_new (const AcreTree *tree);
void acre_addresses_free (AcreAddresses *addresses);
char *acre_addresses_dup (AcreAddresses *addresses, AcreNode node);
/* Whether reading the file would go through a server or a FUSE program, as cloud drives do. It finds out
 * without touching the file. */
gboolean acre_addresses_is_remote (AcreAddresses *addresses, AcreNode file);

char *acre_address_dup_child (const char *address, const char *name);

/* Tells a file from any other, and from its own earlier states. A remote file has no device or inode. */
typedef struct {
  guint64 device, inode, size;
  gint64 mtime_ns, ctime_ns;
} AcreFileStamp;

gboolean acre_file_stamp_equal (const AcreFileStamp *a, const AcreFileStamp *b);

/* Follows no link in the last name. For a local address, a failure sets errno. */
gboolean acre_address_stat (const char *address, AcreKind *kind, AcreFileStamp *stamp);

/* An open regular file. */
typedef struct {
  int fd; /* -1 if it is remote or closed */
  GFileInputStream *stream;
  AcreFileStamp stamp;
} AcreOpenFile;

#define ACRE_CLOSED_FILE ((AcreOpenFile){ .fd = -1 })

/* Follows no link in the last name, and leaves the access time alone where the kernel lets it. Returns an
 * errno value, which is ESTALE for anything but a regular file, or 0. */
int acre_open_file (AcreOpenFile *file, const char *address, GCancellable *cancellable);
/* Reads exactly so many bytes. Returns an errno value, which is ESTALE if the file ends sooner, or 0. */
int acre_open_file_read (
    AcreOpenFile *file, guint64 offset, guint8 *buffer, gsize length, GCancellable *cancellable);
void acre_open_file_close (AcreOpenFile *file);

/* The contents of the file `name` in a local folder, with a terminator. NULL, with errno set, if it cannot be
 * read or is longer than `limit`. `length` may be NULL. */
char *acre_read_whole_file (const char *folder, const char *name, gsize limit, gsize *length);

/* NULL if it does not exist. */
char *acre_dup_resolved_path (const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreAddresses, acre_addresses_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AcreOpenFile, acre_open_file_close)
