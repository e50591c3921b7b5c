core_sources += files(
  'honbu-board-cells.c',
  'honbu-board.c',
  'honbu-chart.c',
  'honbu-combine.c',
  'honbu-disasters.c',
  'honbu-duplicates.c',
  'honbu-handover.c',
  'honbu-record-item.c',
  'honbu-tally.c',
  'honbu-timeline.c',
  'honbu-trends.c',
)
