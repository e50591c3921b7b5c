core_sources += files(
  'honbu-client.c',
  'honbu-link.c',
  'honbu-pull.c',
  'honbu-push.c',
  'honbu-sync.c',
  'honbu-syncer.c',
)
