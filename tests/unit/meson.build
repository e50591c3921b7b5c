# build-aux/test runs these through pytest, a case at a time. "meson test" runs them whole.
test_support = static_library('test-support', 'test-support.c', dependencies: core)

foreach name : [
  'applic',
  'clusters',
  'dictionary',
  'duplicates',
  'fax-inbox',
  'gazetteer',
  'geometry',
  'get-feature',
  'groups',
  'hazards',
  'index',
  'merge',
  'packs',
  'page',
  'pixels',
  'placer',
  'record',
  'registration',
  'scene',
  'schema',
  'sessions',
  'simulation',
  'sketch',
  'standards',
  'store',
  'syncer',
  'tether',
  'text',
  'time',
  'workspace',
]
  program = executable('test-' + name, 'test-@0@.c'.format(name),
    dependencies: core,
    link_with: test_support,
  )
  test(name, program, protocol: 'tap', timeout: 300)
endforeach
