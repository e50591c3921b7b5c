core_sources += files(
  'honbu-binding.c',
  'honbu-certificate.c',
  'honbu-fault.c',
  'honbu-feature-info.c',
  'honbu-gzip.c',
  'honbu-location.c',
  'honbu-parcel.c',
  'honbu-spatial-info.c',
)
