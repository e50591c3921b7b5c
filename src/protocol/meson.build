core_sources += files(
  'honbu-fault.c',
  'honbu-feature-info.c',
  'honbu-spatial-info.c',
)
