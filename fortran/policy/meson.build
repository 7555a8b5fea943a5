templates += {'policy': {
  'choice': every,
  'components': every,
  'limits': real,
  'matching': every,
  'profile': every,
  'usual_work': once,
}}
