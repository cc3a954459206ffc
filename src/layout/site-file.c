/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes and reads remembered branches. The reader trusts nothing: a checksum catches damage, and every
 * count, index and number is checked besides, so that no file can break a later layout. */

#include "config.h"

#include "layout/site-file.h"

#include <glib/gi18n-lib.h>

#include "layout/outlines.h"
#include "layout/site-reader.h"

#define MAGIC "ACRESITE"
#define MAGIC_SIZE 8
#define VERSION 2
#define DIGEST_SIZE 16

/* The bytes that a child takes at the least, which bounds what a count may claim. */
#define LEAST_CHILD_SIZE 42

static void
digest (const guint8 *data, gsize size, guint8 *sum)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_MD5);
  gsize length = DIGEST_SIZE;

  g_checksum_update (checksum, data, (gssize) size);
  g_checksum_get_digest (checksum, sum, &length);
}

static void
put_fixed (GString *out, guint64 value, guint size)
{
  value = GUINT64_TO_LE (value);
  g_string_append_len (out, (const char *) &value, size);
}

static void
put_number (GString *out, guint64 value)
{
  for (; value >= 0x80; value >>= 7)
    g_string_append_c (out, (char) (value | 0x80));
  g_string_append_c (out, (char) value);
}

static void
put_double (GString *out, double value)
{
  guint64 bits;

  memcpy (&bits, &value, sizeof bits);
  put_fixed (out, bits, sizeof bits);
}

/* Only the newest sites are stored, and only the children that have one. */
static inline guint
count_sites (const AcreBranch *branch)
{
  return branch->sites != NULL && branch->stats.n_shown > 0 && !branch->sites->is_unscaled ? branch->sites->n
                                                                                           : 0;
}

static inline const AcreChild *
child_at (const AcreBranch *branch, guint site)
{
  return &branch->children[branch->sites->sites[site].child];
}

static void
put_branch (GString *out, const AcreBranch *branch)
{
  put_number (out, count_sites (branch));
  if (count_sites (branch) == 0)
    return;
  put_number (out, branch->stats.n_merged);
  put_number (out, branch->stats.total);
  put_number (out, branch->stats.largest_merged);
  for (guint i = 0; i < branch->sites->n; i++) {
    const AcreStoredSite *site = &branch->sites->sites[i];
    const AcreChild *child = child_at (branch, i);

    put_fixed (out, child->name, 8);
    put_number (out, child->weight);
    put_number (out, (child->is_branch ? ACRE_SITE_IS_BRANCH : 0) |
                         (child->inside != NULL ? ACRE_SITE_HAS_INSIDE : 0));
    put_double (out, site->box.left);
    put_double (out, site->box.top);
    put_double (out, site->box.right);
    put_double (out, site->box.bottom);
  }
}

GBytes *
acre_site_file_write (const AcreBranch *root, double tuned_aspect)
{
  g_autoptr (GPtrArray) queue = g_ptr_array_new ();
  GString *out = g_string_new (MAGIC);
  guint8 sum[DIGEST_SIZE];

  put_fixed (out, VERSION, 4);
  put_double (out, tuned_aspect);
  put_double (out, count_sites (root) > 0 ? root->sites->map_width : 0);
  put_double (out, count_sites (root) > 0 ? root->sites->map_height : 0);
  g_ptr_array_add (queue, (gpointer) root);
  for (guint next = 0; next < queue->len; next++) {
    const AcreBranch *branch = queue->pdata[next];
    gsize start = out->len;

    /* A branch that is left out takes one byte, which is kept free for all that may still be queued. */
    put_branch (out, branch);
    if (out->len + (queue->len - next) + count_sites (branch) + DIGEST_SIZE > ACRE_SITE_FILE_MAX_SIZE) {
      put_number (g_string_truncate (out, start), 0);
      continue;
    }
    for (guint i = 0; i < count_sites (branch); i++) {
      if (child_at (branch, i)->inside != NULL)
        g_ptr_array_add (queue, child_at (branch, i)->inside);
    }
  }
  digest ((const guint8 *) out->str, out->len, sum);
  g_string_append_len (out, (const char *) sum, DIGEST_SIZE);
  return g_string_free_to_bytes (out);
}

static void
read_branch (AcreSiteReader *reader, AcreBranch *branch, GPtrArray *queue)
{
  guint32 n = acre_site_read_number (reader, (reader->end - reader->at) / LEAST_CHILD_SIZE);
  AcreSiteSet *set;

  if (n == 0)
    return;
  branch->children = g_new0 (AcreChild, n);
  branch->sites = set = acre_site_set_new (n);
  branch->n_children = branch->stats.n_shown = n;
  branch->stats.n_merged = acre_site_read_number (reader, G_MAXUINT32);
  branch->stats.total = acre_site_read_number (reader, G_MAXUINT64);
  branch->stats.largest_merged = acre_site_read_number (reader, G_MAXUINT64);
  set->threshold = (double) branch->stats.largest_merged;

  for (guint i = 0; i < n; i++) {
    AcreChild *child = &branch->children[i];
    AcreStoredSite *site = &set->sites[i];

    child->name = acre_site_read_fixed (reader, 8);
    child->weight = acre_site_read_number (reader, G_MAXUINT64);
    acre_site_read_flags (reader, child, queue);
    *site = (AcreStoredSite){ .weight = acre_child_stats_weight (&branch->stats, child),
                              .child = i,
                              .settled_cost = ACRE_NOT_SETTLED };
    site->box.left = acre_site_read_double (reader);
    site->box.top = acre_site_read_double (reader);
    site->box.right = acre_site_read_double (reader);
    site->box.bottom = acre_site_read_double (reader);
    acre_site_require (reader, site->weight > 0 && site->box.left <= site->box.right &&
                                   site->box.top <= site->box.bottom);
    set->total += site->weight;
  }
}

static void
read_branches (AcreSiteReader *reader, AcreBranch *root)
{
  g_autoptr (GPtrArray) queue = g_ptr_array_new ();
  AcreBox map = { 0 };

  map.right = acre_site_read_double (reader);
  map.bottom = acre_site_read_double (reader);
  g_ptr_array_add (queue, root);
  for (guint next = 0; next < queue->len && !reader->failed; next++)
    read_branch (reader, queue->pdata[next], queue);
  if (acre_site_require (reader, root->sites == NULL || map.right * map.bottom > 0))
    acre_branch_find_outlines (root, map, FALSE);
}

AcreBranch *
acre_site_file_read (GBytes *bytes, double *tuned_aspect, GError **error)
{
  g_autoptr (AcreBranch) root = g_new0 (AcreBranch, 1);
  gsize size;
  const guint8 *data = g_bytes_get_data (bytes, &size);
  guint8 sum[DIGEST_SIZE];
  AcreSiteReader reader;
  guint version;

  if (size < MAGIC_SIZE + 4 + DIGEST_SIZE || memcmp (data, MAGIC, MAGIC_SIZE) != 0) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, _ ("The data is not a saved map"));
    return NULL;
  }
  reader = (AcreSiteReader){ data + MAGIC_SIZE, data + size - DIGEST_SIZE };
  version = acre_site_read_fixed (&reader, 4);
  if (acre_site_require (&reader, size <= ACRE_SITE_FILE_MAX_SIZE)) {
    digest (data, size - DIGEST_SIZE, sum);
    acre_site_require (&reader, memcmp (sum, reader.end, DIGEST_SIZE) == 0);
  }
  if (!reader.failed && version > VERSION) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                         _ ("The map was saved by a newer version of Acreage"));
    return NULL;
  }

  acre_site_require (&reader, version > 0);
  *tuned_aspect = acre_site_read_double (&reader);
  if (version == 1)
    acre_site_read_version_1 (&reader, root);
  else
    read_branches (&reader, root);
  if (!acre_site_require (&reader, reader.at == reader.end)) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, _ ("The saved map is damaged"));
    return NULL;
  }
  return g_steal_pointer (&root);
}
