app_sources = files(
  'dialogs.c',
  'view-state.c',
)

app_parts = [gtk_dep, tree_dep, layout_dep]
foreach part : ['scan', 'watch', 'snapshot', 'remove', 'render']
  app_parts += get_variable(part + '_dep', [])
endforeach

app_resources = gnome.compile_resources('resources', 'acreage.gresource.xml', c_name: 'acre')

# Nothing refers to the resources, which register themselves, so they are linked whole.
app_dep = declare_dependency(
  link_with: static_library('acre-app', app_sources, dependencies: app_parts),
  link_whole: static_library('acre-resources', app_resources, dependencies: gio_dep),
  dependencies: app_parts,
)
