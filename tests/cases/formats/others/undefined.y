%%
sum: sum PLUS trem | term;
term: 'n';
