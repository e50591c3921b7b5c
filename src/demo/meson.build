core_sources += files(
  'honbu-demo.c',
  'honbu-drill.c',
)
