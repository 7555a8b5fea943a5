templates += {'runtime': {
  'control': once,
  'lane_findings': real,
  'options': once,
  'status': once,
  'tuning': once,
}}
