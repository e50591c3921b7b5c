core_sources += files(
  'honbu-board-cells.c',
  'honbu-board.c',
  'honbu-combine.c',
  'honbu-disasters.c',
  'honbu-duplicates.c',
  'honbu-tally.c',
)
