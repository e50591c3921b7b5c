core_sources += files(
  'honbu-crs.c',
)
