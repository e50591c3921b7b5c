core_sources += files(
  'honbu-bundle.c',
  'honbu-client.c',
  'honbu-edit-lock.c',
  'honbu-http.c',
  'honbu-link.c',
  'honbu-plain-pull.c',
  'honbu-plain-push.c',
  'honbu-pull.c',
  'honbu-push.c',
  'honbu-sync.c',
  'honbu-syncer.c',
)
