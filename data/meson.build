examples = [
  'examples/backbone-shop.holdfast',
  'examples/benoit-et-al-2012.holdfast',
  'examples/ke-wang-benchmark.holdfast',
  'examples/ke-wang-four-nodes.holdfast',
  'examples/levitin-1.holdfast',
  'examples/levitin-2.holdfast',
  'examples/recovery-block.holdfast',
  'examples/rush-hour.holdfast',
  'examples/shared-power-feed.holdfast',
  'examples/tao-qiu-sun-2021.holdfast',
  'examples/traylor-chain.holdfast',
  'examples/traylor-five-states.holdfast',
  'examples/traylor-independence.holdfast',
  'examples/traylor-lifetime.holdfast',
  'examples/traylor-sinusoid.holdfast',
  'examples/traylor-switching.holdfast',
  'examples/weather-forecast.holdfast',
]
action_icons = [
  'icons/actions/hf-arrange-symbolic.svg',
  'icons/actions/hf-arrow-symbolic.svg',
  'icons/actions/hf-importance-symbolic.svg',
  'icons/actions/hf-kind-distributed-program-symbolic.svg',
  'icons/actions/hf-kind-n-version-symbolic.svg',
  'icons/actions/hf-kind-replicated-task-symbolic.svg',
  'icons/actions/hf-kind-schedule-symbolic.svg',
  'icons/actions/hf-kind-server-symbolic.svg',
  'icons/actions/hf-link-symbolic.svg',
  'icons/actions/hf-page-model-symbolic.svg',
  'icons/actions/hf-page-optimize-symbolic.svg',
  'icons/actions/hf-page-results-symbolic.svg',
  'icons/actions/hf-page-sweep-symbolic.svg',
  'icons/actions/hf-rack-symbolic.svg',
  'icons/actions/hf-server-symbolic.svg',
  'icons/actions/hf-switch-symbolic.svg',
  'icons/actions/hf-task-symbolic.svg',
]

resource_template = files('resources.xml.in')
entries = ''
foreach example : examples
  entries += '<file>@0@</file>'.format(example)
endforeach
foreach icon : action_icons
  entries += '<file alias="icons/scalable/actions/@0@">@1@</file>'.format(fs.name(icon), icon)
endforeach
entries += '<file alias="icons/scalable/apps/@0@.svg">icons/app/colour.svg</file>'.format(app_id)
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

identity += {
  'VERSION': meson.project_version(),
  'SCREENSHOTS': get_option('screenshots') != '' ? get_option('screenshots') : 'file://' + datadir / 'help/C/holdfast/figures',
}
i18n.merge_file(
  input: configure_file(input: 'holdfast.desktop.in.in', output: 'holdfast.desktop.in', configuration: identity),
  output: app_id + '.desktop',
  type: 'desktop',
  po_dir: '../po',
  install: true,
  install_dir: datadir / 'applications',
)
i18n.merge_file(
  input: configure_file(input: 'holdfast.metainfo.xml.in.in', output: 'holdfast.metainfo.xml.in', configuration: identity),
  output: app_id + '.metainfo.xml',
  po_dir: '../po',
  install: true,
  install_dir: datadir / 'metainfo',
)
configure_file(
  input: 'holdfast.mime.xml.in',
  output: app_id + '.xml',
  configuration: identity,
  install_dir: datadir / 'mime' / 'packages',
)

icons = datadir / 'icons' / 'hicolor'
install_data('icons/app/colour.svg', rename: app_id + '.svg', install_dir: icons / 'scalable/apps')
install_data(
  'icons/app/symbolic.svg',
  rename: app_id + '-symbolic.svg',
  install_dir: icons / 'symbolic/apps',
)
install_data(examples, install_dir: pkgdatadir / 'examples')
install_data(
  'holdfast-cli.bash',
  rename: 'holdfast-cli',
  install_dir: datadir / 'bash-completion' / 'completions',
)
install_man('holdfast.1', 'holdfast-cli.1')

# A sandbox or a minimal system may lack the tools for the caches that only a desktop reads.
gnome.post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: find_program('gtk4-update-icon-cache', 'gtk-update-icon-cache', required: false).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)
