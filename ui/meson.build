ui_files = run_command(list, '.', '*.ui', check: true).stdout().split()
ui_files += run_command(list, '.', '*.css', check: true).stdout().split()

entries = ''
foreach name : ui_files
  entries += '<file>@0@</file>'.format(name)
endforeach
ui_resources = gnome.compile_resources(
  'ui-resources',
  configure_file(
    input: resource_template,
    output: 'ui.gresource.xml',
    configuration: {'PREFIX': resource_path / 'ui', 'FILES': entries},
  ),
  c_name: 'hf_ui',
)
