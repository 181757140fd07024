from horarios_sat.cli import run

run()
