q0 a a r halt-1
q0 b b r halt-2
