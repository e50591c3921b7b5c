core_sources += files(
  'honbu-demo.c',
  'honbu-drill-telegrams.c',
  'honbu-drill.c',
)
