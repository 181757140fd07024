solucao(
  turmas:turmas(
    a:[aula(dia:1 hor:11#20 dur:50 sala:r1 num:2) aula(dia:2 hor:8#0 dur:50 sala:Pátio num:3) aula(dia:3 hor:10#20 dur:50 sala:r1 num:1)]
    b:[aula(dia:1 hor:8#0 dur:110 num:3) aula(dia:1 hor:10#20 dur:50 num:2) aula(dia:3 hor:9#0 dur:50 sala:r2 num:1)]
    c:[aula(dia:2 hor:10#20 dur:50 sala:r2 num:3) aula(dia:2 hor:11#20 dur:50 sala:r2 num:2) aula(dia:3 hor:8#0 dur:50 sala:r2 num:1)]
    'D\'Ávila':[aula(dia:3 hor:10#20 dur:50 sala:r2)]
  )
  violadas:[
    violada(prof:Ana aulas:[aula(turma:b dia:1 hor:8#0 dur:110) aula(turma:b dia:1 hor:10#20 dur:50) aula(turma:a dia:1 hor:11#20 dur:50 sala:r1)] peso:3)
    violada(regra:diasSemana prof:Ana aulas:[aula(turma:b dia:1 hor:8#0 dur:110) aula(turma:b dia:1 hor:10#20 dur:50) aula(turma:a dia:1 hor:11#20 dur:50 sala:r1) aula(turma:a dia:2 hor:8#0 dur:50 sala:Pátio) aula(turma:b dia:3 hor:9#0 dur:50 sala:r2) aula(turma:a dia:3 hor:10#20 dur:50 sala:r1)] peso:4)
    violada(regra:cargaDia prof:Ana dia:1 aulas:[aula(turma:b dia:1 hor:8#0 dur:110) aula(turma:b dia:1 hor:10#20 dur:50) aula(turma:a dia:1 hor:11#20 dur:50 sala:r1)] peso:1)
    violada(regra:cargaDia prof:Ana dia:2 aulas:[aula(turma:a dia:2 hor:8#0 dur:50 sala:Pátio)] peso:1)
    violada(grupo:g aulas:[aula(turma:b dia:1 hor:10#20 dur:50) aula(turma:a dia:1 hor:11#20 dur:50 sala:r1) aula(turma:a dia:3 hor:10#20 dur:50 sala:r1)] peso:1)
    violada(regra:semPausa grupo:g dia:1 aulas:[aula(turma:b dia:1 hor:8#0 dur:110) aula(turma:b dia:1 hor:10#20 dur:50) aula(turma:a dia:1 hor:11#20 dur:50 sala:r1)] peso:1)
    violada(regra:restr sala:r2 aulas:[aula(turma:c dia:2 hor:10#20 dur:50 sala:r2) aula(turma:c dia:2 hor:11#20 dur:50 sala:r2)] peso:1)
    violada(regra:dist dia:1 aulas:[aula(turma:b dia:1 hor:8#0 dur:110) aula(turma:b dia:1 hor:10#20 dur:50)] peso:2)
    violada(regra:intervalo aulas:[aula(turma:a dia:2 hor:8#0 dur:50 sala:Pátio)] peso:1)
    violada(regra:porDia dia:1 aulas:[aula(turma:b dia:1 hor:8#0 dur:110) aula(turma:b dia:1 hor:10#20 dur:50) aula(turma:a dia:1 hor:11#20 dur:50 sala:r1)] peso:1)
    violada(regra:porDia dia:3 aulas:[aula(turma:b dia:3 hor:9#0 dur:50 sala:r2) aula(turma:a dia:3 hor:10#20 dur:50 sala:r1)] peso:1)
    violada(regra:mesmoDia aulas:[aula(turma:a dia:1 hor:11#20 dur:50 sala:r1) aula(turma:c dia:2 hor:11#20 dur:50 sala:r2)] peso:1)
    violada(regra:seguidas aulas:[aula(turma:b dia:1 hor:10#20 dur:50) aula(turma:b dia:3 hor:9#0 dur:50 sala:r2)] peso:1)
  ]
  falhas:19
)
% status: optimal
