core_sources += files(
  'honbu-applic-register.c',
  'honbu-applic-wsdl.c',
  'honbu-applic.c',
  'honbu-get-feature.c',
  'honbu-hub.c',
  'honbu-platform.c',
  'honbu-routes.c',
  'honbu-sessions.c',
  'honbu-transaction.c',
)
