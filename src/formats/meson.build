core_sources += files(
  'honbu-csv.c',
  'honbu-geojson.c',
  'honbu-import.c',
  'honbu-mapping.c',
  'honbu-profile.c',
  'honbu-reader.c',
  'honbu-vector.c',
)
