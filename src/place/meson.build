core_sources += files(
  'honbu-crs.c',
  'honbu-frame.c',
  'honbu-gazetteer.c',
  'honbu-placing.c',
)
