core_resources = gnome.compile_resources('honbu-resources', 'core.gresource.xml',
  source_dir: ['.', '../data'],
  dependencies: drills,
  c_name: 'honbu',
)
