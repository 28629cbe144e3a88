0 a a r halt-reject
0 a a r halt
