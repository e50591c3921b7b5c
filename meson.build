project('honbu', 'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

gnome = import('gnome')
i18n = import('i18n')
cc = meson.get_compiler('c')
python = find_program('python3')
app_id = 'org.honbu.Honbu'

add_project_arguments(
  '-DG_LOG_DOMAIN="Honbu"',
  '-D_GNU_SOURCE',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  cc.get_supported_arguments(
    '-Wcast-align',
    '-Wduplicated-cond',
    '-Wfloat-conversion',
    '-Wformat=2',
    '-Wlogical-op',
    '-Wmissing-prototypes',
    '-Wpointer-arith',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    # Callbacks take what their signal gives, and tables leave trailing members zero.
    '-Wno-unused-parameter',
    '-Wno-missing-field-initializers',
  ),
  language: 'c',
)

core_deps = [cc.find_library('m')]
foreach name, version : {
  'gdk-pixbuf-2.0': '2.42',
  'gio-unix-2.0': '2.74',
  'gmodule-no-export-2.0': '2.74',
  'gnutls': '3.7',
  'json-glib-1.0': '1.6',
  'lept': '1.82',
  'libarchive': '3.6',
  'libgsf-1': '1.14',
  'libpng': '1.6',
  'libpq': '14',
  'libpcre2-8': '10.42',
  'libqrencode': '4.1',
  'librsvg-2.0': '2.52',
  'libsecret-1': '0.20',
  'libsoup-3.0': '3.2',
  'libtiff-4': '4.5',
  'libxml-2.0': '2.9',
  'pangocairo': '1.50',
  'poppler-glib': '22.12',
  'proj': '9.1',
  'raptor2': '2.0',
  'sqlite3': '3.39',
  'xlsxwriter': '4', # its pkg-config file gives the soname; that of release 1.1
  'zbar': '0.23',
}
  core_deps += dependency(name, version: '>= ' + version, include_type: 'system')
endforeach

# It is loaded on first use, as src/model/honbu-gdal.h explains.
gdal = dependency('gdal', version: '>= 3.6', include_type: 'system')
core_deps += gdal.partial_dependency(compile_args: true, includes: true)
gdal_library = run_command(python, '-c',
  'import ctypes.util; print(ctypes.util.find_library("gdal") or "libgdal.so")',
  check: true,
).stdout().strip()

app_deps = []
foreach name, version : {'gtk4': '4.8', 'libadwaita-1': '1.2', 'shumate-1.0': '1.0'}
  app_deps += dependency(name, version: '>= ' + version, include_type: 'system')
endforeach

subdir('po')
subdir('data')
subdir('resources')
subdir('src')
subdir('tests')
subdir('benchmarks')
