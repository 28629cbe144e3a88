; Each line has one fault.
0 a b r
0 ab b r 0
0 c c up 0
