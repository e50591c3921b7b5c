core_resources = gnome.compile_resources('honbu-resources', 'core.gresource.xml',
  source_dir: ['.', '../data'],
  dependencies: drills,
  c_name: 'honbu',
)

app_resources = gnome.compile_resources('honbu-app-resources', 'app.gresource.xml',
  source_dir: ['.', '..'],
  c_name: 'honbu_app',
)
