/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The table of size measures: every row is complete, agrees with the settings, and adds up in a tree. */

#include "config.h"

#include "support.h"

static void
test_table (void)
{
  for (AcreMetric metric = 0; metric < ACRE_N_METRICS; metric++) {
    const AcreMetricInfo *info = acre_metric_info (metric);

    g_assert_nonnull (info->label);
    g_assert_true ((info->flag != NULL) == (info->flag_help != NULL));
    g_assert_cmpint (acre_metric_in_bytes (metric), ==, info->is_count ? ACRE_METRIC_BYTES : metric);
    for (AcreMetric earlier = 0; earlier < metric; earlier++)
      g_assert_false (g_str_equal (info->field, acre_metric_info (earlier)->field));
  }
}

static void
test_settings (void)
{
  const char *folder = g_getenv ("GSETTINGS_SCHEMA_DIR");
  GSettingsSchemaSource *source =
      folder != NULL ? g_settings_schema_source_new_from_directory (folder, NULL, FALSE, NULL) : NULL;
  g_autoptr (GSettingsSchema) schema = NULL;
  g_autoptr (GSettings) settings = NULL;

  if (source == NULL) {
    g_test_skip ("GSETTINGS_SCHEMA_DIR holds no schema, as in a build without the window");
    return;
  }
  schema = g_settings_schema_source_lookup (source, ACRE_APP_ID, FALSE);
  g_settings_schema_source_unref (source);
  settings = g_settings_new_full (schema, NULL, NULL);
  for (AcreMetric metric = 0; metric < ACRE_N_METRICS; metric++) {
    g_assert_true (g_settings_set_string (settings, "area-by", acre_metric_info (metric)->nick));
    g_assert_cmpint (g_settings_get_enum (settings, "area-by"), ==, metric);
  }
}

static void
test_sums (void)
{
  const AcreEntry folder = { .bytes = 4096, .apparent_bytes = 60, .kind = ACRE_KIND_FOLDER };
  const AcreEntry small = { .bytes = 512, .apparent_bytes = 7 };
  const AcreEntry huge = { .bytes = 1024, .apparent_bytes = G_GUINT64_CONSTANT (1) << 40 };
  const AcreEntry link = { .bytes = 2048, .apparent_bytes = 2000, .inode = 1, .n_links = 2 };
  g_autoptr (AcreTree) tree = acre_tree_new ("/sums");
  AcreNode inner = acre_tree_add (tree, ACRE_ROOT, "inner", &folder);

  acre_tree_add (tree, ACRE_ROOT, "small", &small);
  acre_tree_add (tree, ACRE_ROOT, "link", &link);
  acre_tree_add (tree, inner, "huge", &huge);
  acre_tree_add (tree, inner, "link", &link);
  acre_tree_commit (tree);

  for (AcreMetric metric = 0; metric < ACRE_N_METRICS; metric++) {
    for (AcreNode node = 0; node < acre_tree_node_limit (tree); node++) {
      AcreTotals totals = acre_tree_totals (tree, node);
      guint64 sum = acre_tree_own_size (tree, node, metric);
      guint32 n_children;
      const AcreNode *children = acre_tree_children (tree, node, &n_children);

      for (guint32 i = 0; i < n_children; i++)
        sum += acre_tree_size (tree, children[i], metric);
      g_assert_cmpuint (acre_tree_size (tree, node, metric), ==, sum);
      g_assert_cmpuint (acre_totals_get (&totals, metric), ==, sum);
    }
  }
  g_assert_cmpuint (acre_tree_own_size (tree, inner, ACRE_METRIC_BYTES), ==, 4096);
  g_assert_cmpuint (acre_tree_own_size (tree, inner, ACRE_METRIC_APPARENT_BYTES), ==, 60);
  g_assert_cmpuint (acre_tree_own_size (tree, inner, ACRE_METRIC_FILES), ==, 0);
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/metrics/table", test_table);
  g_test_add_func ("/metrics/settings", test_settings);
  g_test_add_func ("/metrics/sums", test_sums);
  return acre_test_run ();
}
