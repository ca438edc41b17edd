project(
  'holdfast',
  'c',
  version: '1.0.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

app_id = 'org.holdfast.Holdfast'
resource_path = '/' + app_id.replace('.', '/')

gnome = import('gnome')
i18n = import('i18n')
fs = import('fs')
cc = meson.get_compiler('c')
datadir = get_option('prefix') / get_option('datadir')
pkgdatadir = datadir / meson.project_name()

math = cc.find_library('m', required: false)
threads = dependency('threads')
glib = dependency('glib-2.0', version: '>= 2.74', include_type: 'system')
gio = dependency('gio-2.0', include_type: 'system')
gio_unix = dependency('gio-unix-2.0', include_type: 'system')
gsl = dependency('gsl', include_type: 'system')
libxml = dependency('libxml-2.0', include_type: 'system')
json_glib = dependency('json-glib-1.0', include_type: 'system')
yaml = dependency('yaml-0.1', include_type: 'system')
libarchive = dependency('libarchive', include_type: 'system')
cairo = dependency('cairo', include_type: 'system')
pangocairo = dependency('pangocairo', include_type: 'system')
gtk = dependency('gtk4', version: '>= 4.8', include_type: 'system')
adwaita = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')

config = configuration_data()
config.set_quoted('HF_APP_ID', app_id)
config.set_quoted('HF_RESOURCE_PATH', resource_path)
config.set_quoted('HF_VERSION', meson.project_version())
config.set_quoted('HF_LOCALEDIR', get_option('prefix') / get_option('localedir'))
config.set_quoted('GETTEXT_PACKAGE', meson.project_name())

# Clones need the compiler to know these levels, and the linker and the C library to have ifunc.
target_clones = '__attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))'
if cc.links(
  target_clones + ' int twice(int n) { return 2 * n; } int main(int n, char **v) { return twice(n); }',
  args: '-Werror=attributes',
  name: 'target_clones',
)
  config.set('HF_TARGET_CLONES', target_clones)
endif
configure_file(output: 'config.h', configuration: config)

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="holdfast"',
  # The oldest versions that must work, so that newer ones neither warn nor tempt.
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  cc.get_supported_arguments(
    # Fused operations would make a seed's result depend on the processor.
    '-ffp-contract=off',
    '-fno-math-errno',
    '-Wno-unused-parameter',
    '-Wformat=2',
    '-Wno-format-nonliteral',
    '-Wmissing-prototypes',
    '-Wold-style-definition',
    '-Wpointer-arith',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
  ),
  language: 'c',
)

includes = include_directories('.', 'src')

subdir('data')
subdir('ui')
subdir('po')
subdir('help')
subdir('src')

# All that running from the build folder needs.
alias_target('programs', cli, app, compiled_schema, manual, translations)

if get_option('tests')
  subdir('tests')
endif
