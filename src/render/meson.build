core_sources += files(
  'honbu-basemap.c',
  'honbu-clusters.c',
  'honbu-paint.c',
  'honbu-scene.c',
  'honbu-viewport.c',
  'honbu-zones.c',
)
