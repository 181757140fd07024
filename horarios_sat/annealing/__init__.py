"""Simulated annealing on a network, compiled by numba. It knows no rule."""
