core_sources += files(
  'honbu-fax.c',
  'honbu-page.c',
  'honbu-photo.c',
  'honbu-placer.c',
  'honbu-registration.c',
  'honbu-tiff.c',
)
