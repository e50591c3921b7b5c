core_sources += files(
  'honbu-board-cells.c',
  'honbu-board.c',
  'honbu-disasters.c',
  'honbu-duplicates.c',
  'honbu-tally.c',
)
