core_sources += files(
  'honbu-applic-agreement.c',
  'honbu-applic-pull.c',
  'honbu-applic-push.c',
  'honbu-applic-sync.c',
  'honbu-client.c',
  'honbu-link.c',
  'honbu-pull.c',
  'honbu-push.c',
  'honbu-sync.c',
  'honbu-syncer.c',
)
