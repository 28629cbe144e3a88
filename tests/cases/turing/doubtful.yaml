blank: ' '
start state: go
table:
  go:
    [0, 1]: R
    1: {R: accepted}
    10: L
  accepted:
    0: R
