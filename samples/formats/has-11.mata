@NFA-explicit
# The words with two ones in a row.
%Alphabet-auto
%Initial p
%Final r
p 0 p
p 1 p
p 1 q
q 1 r
r 0 r
r 1 r
