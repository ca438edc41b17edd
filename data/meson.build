examples = run_command(list, 'examples', '*.holdfast', check: true).stdout().split()
action_icons = run_command(list, 'icons/actions', '*.svg', check: true).stdout().split()

resource_template = files('resources.xml.in')
entries = ''
foreach example : examples
  entries += '<file>@0@</file>'.format(example)
endforeach
foreach icon : action_icons
  entries += '<file alias="icons/scalable/actions/@0@">@1@</file>'.format(fs.name(icon), icon)
endforeach
data_resources = gnome.compile_resources(
  'data-resources',
  configure_file(
    input: resource_template,
    output: 'data.gresource.xml',
    configuration: {'PREFIX': resource_path, 'FILES': entries},
  ),
  c_name: 'hf_data',
)

identity = {'APP_ID': app_id, 'RESOURCE_PATH': resource_path}
schema = configure_file(
  input: 'settings.gschema.xml.in',
  output: app_id + '.gschema.xml',
  configuration: identity,
  install_dir: datadir / 'glib-2.0' / 'schemas',
)
# For the program while it runs from the build folder.
compiled_schema = custom_target(
  input: schema,
  output: 'gschemas.compiled',
  command: [find_program('glib-compile-schemas'), '--strict', '@OUTDIR@'],
  build_by_default: true,
)
