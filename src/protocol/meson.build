core_sources += files(
  'honbu-binding.c',
  'honbu-fault.c',
  'honbu-feature-info.c',
  'honbu-spatial-info.c',
)
