@NFA-explicit
%Initial q0 & q1
