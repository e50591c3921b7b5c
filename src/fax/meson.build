core_sources += files(
  'honbu-exif.c',
  'honbu-fax.c',
  'honbu-page.c',
  'honbu-photo.c',
  'honbu-placer.c',
  'honbu-registration.c',
  'honbu-tiff.c',
)
