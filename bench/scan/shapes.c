/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Generates folders to measure on. */

#include "shapes.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#define CHAIN_LENGTH 150
#define FILES_IN_CHAIN 4

const char *const shape_names[N_SHAPES] = { "wide", "deep", "mixed" };

static void
make_name (GRand *random, guint serial, char name[static 32])
{
  int length = g_rand_int_range (random, 6, 25);

  for (int i = g_snprintf (name, 32, "%x-", serial); i < length; i++) {
    name[i] = 'a' + g_rand_int_range (random, 0, 26);
    name[i + 1] = '\0';
  }
}

static guint
pick_file_count (GRand *random, Shape shape)
{
  if (shape != SHAPE_MIXED)
    return shape == SHAPE_WIDE ? G_MAXUINT : FILES_IN_CHAIN;
  return g_rand_int_range (random, 0, g_rand_int_range (random, 0, 200) == 0 ? 1600 : 11);
}

static const char *
pick_parent (GRand *random, Shape shape, const GPtrArray *folders)
{
  if (shape == SHAPE_MIXED)
    return folders->pdata[g_rand_int_range (random, 0, folders->len)];
  return folders->pdata[folders->len % CHAIN_LENGTH == 0 ? 0 : folders->len - 1];
}

GPtrArray *
generate_shape (const char *root, Shape shape, guint n_entries)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (n_entries);
  GPtrArray *folders = g_ptr_array_new_with_free_func (g_free);
  char name[32];

  g_ptr_array_add (folders, g_strdup (root));
  for (guint made = 0; made < n_entries;) {
    int fd = open (folders->pdata[folders->len - 1], O_PATH | O_CLOEXEC);

    for (guint n_files = pick_file_count (random, shape); n_files > 0 && made < n_entries; n_files--) {
      make_name (random, made++, name);
      g_assert_no_errno (mknodat (fd, name, S_IFREG | 0644, 0));
    }
    close (fd);
    if (made < n_entries) {
      make_name (random, made++, name);
      g_ptr_array_add (folders, g_build_filename (pick_parent (random, shape, folders), name, NULL));
      g_assert_no_errno (mkdir (folders->pdata[folders->len - 1], 0755));
    }
  }
  return folders;
}
