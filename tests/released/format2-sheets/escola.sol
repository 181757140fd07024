solucao(
  turmas:turmas(
    'Coral 7º B':[aula(dia:1 hor:7#50 dur:50)]
    'Geografia 7º B':[aula(dia:1 hor:8#40 dur:50) aula(dia:2 hor:8#40 dur:50)]
    'Horta 7º B':[aula(dia:1 hor:9#50 dur:50)]
    'Robótica 7º B (grupo 1)':[aula(dia:1 hor:7#0 dur:50)]
    'Teatro 7º B':[aula(dia:1 hor:7#0 dur:50)]
  )
  violadas:nil
  falhas:0
)
% status: optimal
