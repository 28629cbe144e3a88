%%
sum: 'n' { if (x) { y(); } ;
