%{
#include <stdio.h>
%}
%token <value> NUMBER "number"
%%
sum: sum '+' term   { $$ = $1 + $3; }
   | term
   ;
term: "number"
    | '(' sum ')'   { $$ = $2; /* a } in a comment ends nothing */ }
    ;
%%
