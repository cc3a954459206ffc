/* SPDX-License-Identifier: GPL-3.0-or-later */
/* acreage-cli layout and render: lay each location out from the sites of the one before. */

#include "config.h"

#include <glib/gi18n.h>
#include <stdio.h>

#include "cli/commands.h"
#include "cli/location.h"
#include "cli/sites.h"
#include "cli/terminal.h"
#include "system/output.h"

typedef gboolean (*StepFunc) (
    AcreLayout *layout, const AcreTree *tree, const AcreOptions *options, gboolean is_last, GError **error);

static AcreExit
run_steps (const AcreOptions *options, StepFunc step, GError **error)
{
  g_autoptr (AcreLayout) layout = acre_layout_new (options->method);
  g_autoptr (GArray) sites = NULL;
  AcreExit status = ACRE_EXIT_COMPLETE;

  acre_layout_set_init (layout, options->init, options->seed);
  if (options->sites != NULL && (sites = acre_sites_load (options->sites, error)) == NULL) {
    g_prefix_error (error, _ ("Could not read the sites in “%s”: "), options->sites);
    return ACRE_EXIT_FAILED;
  }
  for (GStrv location = options->locations; *location != NULL; location++) {
    g_autoptr (AcreTreeStore) store = acre_location_load (*location, options, error);

    if (store != NULL && sites != NULL && location == options->locations)
      acre_sites_apply (sites, layout, acre_tree_store_get_tree (store));
    if (store == NULL ||
        !step (layout, acre_tree_store_get_tree (store), options, location[1] == NULL, error))
      return ACRE_EXIT_FAILED;
    if (acre_location_print_unreadable (acre_tree_store_get_tree (store), NULL) != ACRE_EXIT_COMPLETE)
      status = ACRE_EXIT_INCOMPLETE;
  }
  return status;
}

static void
print_point (AcrePoint point)
{
  char x[G_ASCII_DTOSTR_BUF_SIZE], y[G_ASCII_DTOSTR_BUF_SIZE];

  printf ("[%s, %s]", g_ascii_dtostr (x, sizeof x, point.x), g_ascii_dtostr (y, sizeof y, point.y));
}

static void
print_cell (const AcreTree *tree, const AcreMap *map, const AcreCell *cell, gboolean has_weights)
{
  g_autofree char *path = acre_tree_dup_relative_path (tree, acre_tree_resolve (tree, cell->key));

  putchar ('{');
  acre_print_json_path (path);
  printf (", \"bytes\": %" G_GUINT64_FORMAT ", \"polygon\": [", cell->weight);
  for (guint32 i = 0; i < cell->n_points; i++) {
    fputs (i > 0 ? ", " : "", stdout);
    print_point (map->points[cell->first_point + i]);
  }
  fputs ("], \"site\": ", stdout);
  print_point (cell->site);
  if (has_weights) {
    fputs (", \"weights\": ", stdout);
    print_point (cell->weights);
  }
  if (cell->merged > 0)
    printf (", \"merged\": %u", cell->merged);
  putchar ('}');
}

static gboolean
print_layout (
    AcreLayout *layout, const AcreTree *tree, const AcreOptions *options, gboolean is_last, GError **error)
{
  g_autoptr (AcreMap) map = acre_lay_out_tree (layout, tree, &options->picture, options->min_area, NULL);

  fputs ("{\"cells\": [", stdout);
  for (guint32 i = 0; i < map->n_cells; i++) {
    fputs (i > 0 ? ", " : "", stdout);
    print_cell (tree, map, &map->cells[i], options->method == ACRE_METHOD_VORONOI);
  }
  puts ("]}");
  return acre_flush (error);
}

AcreExit
acre_run_layout (const AcreOptions *options, GError **error)
{
  return run_steps (options, print_layout, error);
}

static gboolean
has_extension (const char *path, const char *extension)
{
  const char *dot = path != NULL ? strrchr (path, '.') : NULL;

  return dot != NULL && g_ascii_strcasecmp (dot + 1, extension) == 0;
}

static void
write_bytes (AcreOutput *output, gconstpointer bytes)
{
  gsize size;
  const char *data = g_bytes_get_data ((GBytes *) bytes, &size);

  g_string_append_len (output->pending, data, (gssize) size);
}

static gboolean
save_picture (
    AcreLayout *layout, const AcreTree *tree, const AcreOptions *options, gboolean is_last, GError **error)
{
  AcrePictureFormat format = has_extension (options->output, "svg") ? ACRE_PICTURE_SVG : ACRE_PICTURE_PNG;
  g_autoptr (GBytes) picture = NULL;
  g_autoptr (GFile) file = NULL;

  if (!is_last) {
    acre_map_free (acre_lay_out_tree (layout, tree, &options->picture, ACRE_MIN_CELL_AREA, NULL));
    return TRUE;
  }

  picture = acre_picture_render (layout, tree, &options->picture, format, NULL, error);
  file = picture != NULL ? acre_file_from_argument (options->output, error) : NULL;
  if (file != NULL && acre_output_to_file (file, 0666, NULL, write_bytes, picture, NULL, error))
    return TRUE;
  g_prefix_error (error, _ ("Could not save “%s”: "), options->output);
  return FALSE;
}

AcreExit
acre_run_render (const AcreOptions *options, GError **error)
{
  if (has_extension (options->output, "png") || has_extension (options->output, "svg"))
    return acre_check_target (options->output, error) ? run_steps (options, save_picture, error)
                                                      : ACRE_EXIT_FAILED;

  g_set_error_literal (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                       _ ("Name the picture with -o FILE.png or -o FILE.svg"));
  return ACRE_EXIT_FAILED;
}
