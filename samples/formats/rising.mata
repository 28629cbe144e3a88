@NFA-bits
# The signal a1 is low, and then high for ever.
%Initial q0
%Final !q0
q0 !a1 q0
q0 a1 q1
q1 a1 q1
