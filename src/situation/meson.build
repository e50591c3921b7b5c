core_sources += files(
  'honbu-tally.c',
)
