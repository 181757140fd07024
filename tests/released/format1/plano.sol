solucao(
  turmas:turmas(
    Algoritmos:[aula(dia:2 hor:10#0 dur:100 sala:Laboratório) aula(dia:3 hor:8#0 dur:100 sala:Laboratório) aula(dia:4 hor:8#0 dur:100 sala:Laboratório)]
    'Cálculo I':[aula(dia:1 hor:8#0 dur:100 sala:'Sala 101') aula(dia:2 hor:8#0 dur:100 sala:'Sala 101') aula(dia:4 hor:8#0 dur:100 sala:'Sala 101')]
    'Cálculo III':[aula(dia:1 hor:10#0 dur:100 sala:'Sala 101') aula(dia:4 hor:10#0 dur:100 sala:'Sala 101')]
    'Física I':[aula(dia:2 hor:10#0 dur:100 sala:'Sala 101') aula(dia:5 hor:10#0 dur:100 sala:'Sala 101')]
    Programação:[aula(dia:4 hor:10#0 dur:100 sala:Laboratório) aula(dia:5 hor:8#0 dur:100 sala:Laboratório)]
    Seminário:[aula(dia:3 hor:10#0 dur:50 sala:'Sala 102')]
  )
  violadas:[
    violada(prof:Carla aulas:[aula(turma:Programação dia:5 hor:8#0 dur:100 sala:Laboratório)] peso:2)
  ]
  falhas:2
)
% status: optimal
