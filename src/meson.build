config = configuration_data()
config.set_quoted('GETTEXT_PACKAGE', meson.project_name())
config.set_quoted('HONBU_APP_ID', app_id)
config.set_quoted('HONBU_GDAL_LIBRARY', gdal_library)
config.set_quoted('HONBU_LOCALEDIR', get_option('prefix') / get_option('localedir'))
config.set_quoted('HONBU_VERSION', meson.project_version())
configure_file(output: 'config.h', configuration: config)

# A folder includes only from the folders before it.
core_sources = []
subdir('model')
subdir('store')
subdir('place')
subdir('situation')
subdir('bulletins')
subdir('rdf')
subdir('formats')
subdir('packs')
subdir('protocol')
subdir('sync')
subdir('hub')
subdir('render')
subdir('export')
subdir('answers')
subdir('reports')
subdir('fax')
subdir('demo')

core_pch = get_option('precompile') ? ['../build-aux/pch/core-pch.h'] : []
app_pch = get_option('precompile') ? ['../build-aux/pch/app-pch.h'] : []

core = declare_dependency(
  link_with: static_library('honbu-core', core_sources, core_resources,
    c_pch: core_pch,
    dependencies: core_deps,
  ),
  include_directories: '.',
  dependencies: core_deps,
)

subdir('cli')
honbuctl = executable('honbuctl', cli_sources, c_pch: core_pch, dependencies: core, install: true)

subdir('app')
honbu = executable('honbu', app_sources, app_resources,
  c_pch: app_pch,
  dependencies: [core, app_deps],
  install: true,
)
