/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A radix sort. Nodes that tie take the next eight bytes of their names' keys as ranks, and go round again.
 */

#include "query/node-sort.h"

#include "tree/remote-nodes.h"

#include <string.h>

/* Below this, counting the bytes costs more than comparing. */
#define MIN_FOR_RADIX 48

/* A byte of a name makes at most three of its key, as in a Hangul syllable or a lone digit; one is spare. */
#define KEY_GROWTH 4

/* Nodes that tie on their ranks and on the first `n_compared` bytes of their keys. */
typedef struct {
  guint32 first, length;
  gsize n_compared;
} Tie;

/* The count of digits goes first, so that 9 sorts before 10. */
static char *
write_number (char *key, const char **name)
{
  const char *digits = *name;
  char *count = key + 1;

  while (digits[0] == '0' && g_ascii_isdigit (digits[1]))
    digits++;
  *key = '0';
  key += 2;
  for (*name = digits; g_ascii_isdigit (**name); (*name)++)
    *key++ = **name;
  *count = MIN (*name - digits, G_MAXUINT8);
  return key;
}

static char *
write_letter (char *key, const char **name)
{
  gunichar character = g_utf8_get_char_validated (*name, -1);
  gunichar parts[G_UNICHAR_MAX_DECOMPOSITION_LENGTH];
  gsize n_parts;

  if (!g_unichar_validate (character)) {
    *key = *(*name)++;
    return key + 1;
  }
  n_parts = g_unichar_fully_decompose (character, FALSE, parts, G_N_ELEMENTS (parts));
  for (gsize i = 0; i < n_parts; i++)
    if (parts[i] < 0x300 || parts[i] > 0x36F) /* the combining accents */
      key += g_unichar_to_utf8 (g_unichar_tolower (parts[i]), key);
  *name = g_utf8_next_char (*name);
  return key;
}

/* g_utf8_collate_key_for_filename() is many times slower. The key ends with the name itself, so that no two
 * are equal, and then with a word of zeros. */
static const char *
make_key (GStringChunk *keys, const char *name)
{
  char key[(KEY_GROWTH + 1) * ACRE_NAME_MAX + 1 + sizeof (guint64)];
  char *end = key;

  for (const char *next = name; *next != '\0';) {
    if (g_ascii_isdigit (*next)) {
      end = write_number (end, &next);
    } else if ((guchar) *next >= 0x80) {
      end = write_letter (end, &next);
    } else {
      *end++ = g_ascii_isupper (*next) ? *next - 'A' + 'a' : *next;
      next++;
    }
  }
  *end++ = '\1';
  end = g_stpcpy (end, name);
  memset (end, 0, sizeof (guint64));
  return g_string_chunk_insert_len (keys, key, end + sizeof (guint64) - key);
}

static void
sort_by_insertion (AcreRankedNode *nodes, guint32 n_nodes)
{
  for (guint32 i = 1; i < n_nodes; i++) {
    AcreRankedNode next = nodes[i];
    guint32 hole = i;

    for (; hole > 0 && nodes[hole - 1].rank > next.rank; hole--)
      nodes[hole] = nodes[hole - 1];
    nodes[hole] = next;
  }
}

static void
sort_by_byte (AcreRankedNode *nodes, AcreRankedNode *spare, guint32 n_nodes, guint shift)
{
  guint32 starts[G_MAXUINT8 + 2] = { 0 };

  for (guint32 i = 0; i < n_nodes; i++)
    starts[(guint8) (nodes[i].rank >> shift) + 1]++;
  for (guint byte = 1; byte <= G_MAXUINT8; byte++)
    starts[byte] += starts[byte - 1];
  for (guint32 i = 0; i < n_nodes; i++)
    spare[starts[(guint8) (nodes[i].rank >> shift)]++] = nodes[i];
  memcpy (nodes, spare, n_nodes * sizeof *nodes);
}

static void
sort_by_rank (AcreRankedNode *nodes, AcreRankedNode *spare, guint32 n_nodes)
{
  guint64 differences = 0;

  if (n_nodes < MIN_FOR_RADIX) {
    sort_by_insertion (nodes, n_nodes);
    return;
  }
  for (guint32 i = 1; i < n_nodes; i++)
    differences |= nodes[i].rank ^ nodes[0].rank;
  for (guint shift = 0; shift < 64; shift += 8)
    if ((guint8) (differences >> shift) != 0)
      sort_by_byte (nodes, spare, n_nodes, shift);
}

static void
push_ties (GArray *ties, const AcreRankedNode *nodes, Tie sorted)
{
  for (guint32 first = sorted.first, end = first; first < sorted.first + sorted.length; first = end) {
    while (end < sorted.first + sorted.length && nodes[end].rank == nodes[first].rank)
      end++;
    /* A word that ends in zero is the last of its key. */
    if (end - first > 1 && (sorted.n_compared == 0 || (guint8) nodes[first].rank != 0))
      g_array_append_vals (ties, &(Tie){ first, end - first, sorted.n_compared }, 1);
  }
}

void
acre_sort_nodes (const AcreTree *tree, AcreRankedNode *nodes, guint32 n_nodes)
{
  g_autoptr (GStringChunk) chunk = g_string_chunk_new (4096);
  g_autoptr (GArray) ties = g_array_new (FALSE, FALSE, sizeof (Tie));
  g_autofree AcreRankedNode *spare = g_new (AcreRankedNode, n_nodes);
  g_autofree const char **keys = g_new (const char *, n_nodes);

  /* Now, while the names are still in the order of memory. */
  for (guint32 i = 0; i < n_nodes; i++) {
    keys[i] = make_key (chunk, acre_tree_label (tree, nodes[i].node));
    nodes[i].key = i;
  }

  sort_by_rank (nodes, spare, n_nodes);
  push_ties (ties, nodes, (Tie){ 0, n_nodes, 0 });
  while (ties->len > 0) {
    Tie tie = g_array_index (ties, Tie, ties->len - 1);

    g_array_set_size (ties, ties->len - 1);
    for (guint32 i = tie.first; i < tie.first + tie.length; i++) {
      guint64 word;

      memcpy (&word, keys[nodes[i].key] + tie.n_compared, sizeof word);
      nodes[i].rank = GUINT64_FROM_BE (word);
    }
    tie.n_compared += sizeof (guint64);
    sort_by_rank (nodes + tie.first, spare, tie.length);
    push_ties (ties, nodes, tie);
  }
}
