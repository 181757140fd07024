"""Simulated annealing with constraint weighting, on a formulation's network. It knows no rule.

A Markov chain makes random moves, and accepts each by its change in energy. The energy is a sum
over the violated limits, each with a penalty that grows while it stays violated. The cost, which
is the user's objective, is tracked beside it and decides which timetable is the best.

Ordinary Python sets a chain up and steers it. From the top:
    walks        the annealing schedules that the search runs
    chain        a chain, and the flat problem that chains share
    numbering    builds the lesson `tables`, with the `links` between lessons
    circuit      flattens the network's gates and its limits, as costed by `limit_costs`

The kernel is the part that numba compiles, by way of `jit`. From the top:
    kernel       the Metropolis loop, and constraint weighting
    proposals    draws a move from `time_moves`, `pool_moves` or `split_moves`
    moves        tries a move, and accepts or rejects it
    evaluation   incremental evaluation of the circuit, with an undo trail

The kernel's data are `arrays` of structs: the tables, the circuit and the chain's `state`, which
includes that of its `rng`. `loading` and `cache` get the compiled kernel into the process.
"""
