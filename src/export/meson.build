core_sources += files(
  'honbu-bridge-settings.c',
  'honbu-bridge-target.c',
  'honbu-bridge.c',
  'honbu-export-cap.c',
  'honbu-export-csv.c',
  'honbu-export-geopackage.c',
  'honbu-export-kml.c',
  'honbu-export-map.c',
  'honbu-export-standard.c',
  'honbu-export-xlsx.c',
  'honbu-export.c',
  'honbu-table.c',
)
