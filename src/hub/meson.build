core_sources += files(
  'honbu-get-feature.c',
  'honbu-hub.c',
  'honbu-platform.c',
  'honbu-routes.c',
  'honbu-sessions.c',
  'honbu-transaction.c',
)
