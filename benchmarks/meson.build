executable('steps', 'steps.c', dependencies: core)
