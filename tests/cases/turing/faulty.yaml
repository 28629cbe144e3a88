blank: '  '
start state: right
synonyms:
  done: {R: accept}
table:
  right:
    0: {write: 10, R}
    1: {write: 0}
    2: {L: right, R: right}
    3: dnoe
    4: {wirte: 1, L}
  accept:
