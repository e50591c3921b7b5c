drills = []
foreach language : ['ja', 'en']
  drills += custom_target('drill-' + language,
    input: ['../build-aux/make-demo.py', '../resources/basemap/japan.tsv'],
    output: 'drill-@0@.json'.format(language),
    depend_files: [
      'demo/scenario.json',
      'demo/telegrams/downpour.xml',
      'demo/telegrams/forecast.xml',
      'demo/telegrams/landslide.xml',
      'demo/telegrams/rain.xml',
      'demo/telegrams/river.xml',
      'demo/telegrams/tsunami.xml',
    ],
    command: [python, '@INPUT0@', '@INPUT1@', language, '@OUTPUT@'],
  )
endforeach

# The compiled copy is for running from the build folder.
gnome.compile_schemas(build_by_default: true, depend_files: app_id + '.gschema.xml')
install_data(app_id + '.gschema.xml', install_dir: get_option('datadir') / 'glib-2.0' / 'schemas')
gnome.post_install(glib_compile_schemas: true)

i18n.merge_file(
  input: app_id + '.desktop.in',
  output: app_id + '.desktop',
  type: 'desktop',
  po_dir: '../po',
  install: true,
  install_dir: get_option('datadir') / 'applications',
)
install_subdir('../icons/hicolor', install_dir: get_option('datadir') / 'icons')
