drills = []
foreach language : ['ja', 'en']
  drills += custom_target('drill-' + language,
    input: ['../build-aux/make-demo.py', '../resources/basemap/japan.tsv'],
    output: 'drill-@0@.json'.format(language),
    depend_files: 'demo/scenario.json',
    command: [python, '@INPUT0@', '@INPUT1@', language, '@OUTPUT@'],
  )
endforeach
