core_sources += files(
  'honbu-admin.c',
  'honbu-get-feature.c',
  'honbu-hub.c',
  'honbu-news.c',
  'honbu-platform.c',
  'honbu-routes.c',
  'honbu-sessions.c',
  'honbu-throttle.c',
  'honbu-transaction.c',
)
