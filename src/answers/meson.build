core_sources += files(
  'honbu-municipalities.c',
  'honbu-region.c',
)
