core_sources += files(
  'honbu-attribute-condition.c',
  'honbu-attribute.c',
  'honbu-get-feature.c',
  'honbu-hub.c',
  'honbu-platform.c',
  'honbu-routes.c',
  'honbu-sessions.c',
  'honbu-sort-condition.c',
  'honbu-spatial-condition.c',
  'honbu-transaction.c',
)
