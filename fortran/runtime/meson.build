templates += {'runtime': {
  'control': once,
  'options': once,
  'status': once,
  'tuning': once,
}}
