# With -Dfuzzing=true these are libFuzzer programs. Otherwise each replays the files that it is given.
fuzzing = get_option('fuzzing')
fuzz_support = static_library('fuzz-support', 'fuzz-support.c', fuzzing ? [] : 'replay.c',
  dependencies: core,
)

foreach name : ['bufr', 'csv', 'dictionary', 'geojson', 'hub', 'page', 'parcel', 'place', 'query', 'standard', 'text']
  executable('fuzz-' + name, 'fuzz-@0@.c'.format(name),
    dependencies: core,
    link_whole: fuzz_support,
    link_args: fuzzing ? ['-fsanitize=fuzzer'] : [],
  )
endforeach
