core_sources += files(
  'honbu-pack-loader.c',
  'honbu-pack-walk.c',
  'honbu-pack.c',
)
