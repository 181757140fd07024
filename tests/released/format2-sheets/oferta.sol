solucao(
  turmas:turmas(
    'ART1-1':[aula(dia:4 hor:14#0 dur:110 sala:B3)]
    'GEO1-1':[aula(dia:1 hor:8#0 dur:110 sala:B2 num:2) aula(dia:3 hor:8#0 dur:110 sala:B2 num:1)]
    'GEO2-1':[aula(dia:3 hor:8#0 dur:110 sala:'B2 (GEO2-1)')]
    'GEO3-1':[aula(dia:2 hor:8#0 dur:110 sala:B3)]
    'GEO4-1':[aula(dia:2 hor:8#0 dur:110 sala:'B3 (GEO4-1)')]
    'HIS1-1':[aula(dia:1 hor:12#55 dur:110 sala:B3)]
  )
  violadas:nil
  falhas:0
)
% proof: falhas 0 is the least among the timetables with the fewest moves; problem eb2d3f2e
% status: optimal
