app_sources = files(
  'dialogs.c',
  'drop-down.c',
  'item-actions.c',
  'launching.c',
  'path-list.c',
  'removal-dialogs.c',
  'remover.c',
  'view-state.c',
)

# The lists
app_sources += files(
  'cell-parts.c',
  'entry-list.c',
  'entry-row.c',
  'expansion.c',
  'largest-panel.c',
  'list-cells.c',
  'list-panel.c',
  'list-request.c',
  'match-list.c',
  'pacer.c',
  'problems-panel.c',
  'row-cells.c',
  'row-model.c',
  'row-view-input.c',
  'row-view.c',
  'search-panel.c',
  'types-panel.c',
)

# What changed
app_sources += files(
  'baseline-picker.c',
  'changes-panel.c',
)

# The map
app_sources += files(
  'map-canvas.c',
  'map-card.c',
  'map-input.c',
  'map-jobs.c',
  'map-legend.c',
  'map-marks.c',
  'map-outline.c',
  'map-view.c',
)

# The shell
app_sources += files(
  'activity-panel.c',
  'application.c',
  'browser.c',
  'details.c',
  'disk-space.c',
  'export.c',
  'fallbacks.c',
  'message-pages.c',
  'notices.c',
  'opening.c',
  'path-bar.c',
  'place.c',
  'preferences.c',
  'recorder.c',
  'settings.c',
  'start-page.c',
  'status-bar.c',
  'volumes.c',
  'window-actions.c',
  'window.c',
)

app_parts = [gtk_dep, tree_dep, scan_dep, watch_dep, snapshot_dep, remove_dep, layout_dep, render_dep]

app_resources = gnome.compile_resources('resources', 'acreage.gresource.xml', c_name: 'acre')

# Nothing refers to the resources, which register themselves, so they are linked whole.
app_dep = declare_dependency(
  link_with: static_library('acre-app', app_sources, dependencies: app_parts),
  link_whole: static_library('acre-resources', app_resources, dependencies: gio_dep),
  dependencies: app_parts,
)

acreage = executable('acreage', 'main.c', dependencies: app_dep, install: true)
