"""Knuth's Algorithm X, on sets kept as the bits of numbers."""

from collections.abc import Iterator, Sequence

Options = Sequence[Sequence[int]]

# Once this share of the options is usable, or less, they are numbered anew for shorter sets.
_SPARSE = 1 / 16
_FEW = 200


def exact_covers(
    options: Options, items: Sequence[int], sparing: bool = True
) -> Iterator[list[int] | None]:
    """Each choice of options that holds every item once, and `None` at each step on the way.

    `sparing`, it first tries the options that rule out the fewest others, and otherwise the most.
    """
    return _covers(options, list(range(len(options))), set(items), [], sparing)


def _covers(
    options: Options, numbers: list[int], items: set[int], chosen: list[int], sparing: bool
) -> Iterator[list[int] | None]:
    holding = dict.fromkeys(items, 0)
    for bit, number in enumerate(numbers):
        for item in options[number]:
            holding[item] |= 1 << bit

    def search(left: set[int], usable: int, chosen: list[int]) -> Iterator[list[int] | None]:
        yield None if left else chosen
        if not left or not all(map(usable.__and__, map(holding.__getitem__, left))):
            return
        if _FEW < usable.bit_count() <= _SPARSE * len(numbers):
            usable_numbers = [numbers[bit] for bit in _bits(usable)]
            yield from _covers(options, usable_numbers, left, chosen, sparing)
            return
        branches = []
        for bit in _bits(min((holding[item] & usable for item in left), key=int.bit_count)):
            clashing = 0
            for item in options[numbers[bit]]:
                clashing |= holding[item]
            branches.append((usable & ~clashing, numbers[bit]))
        for rest, number in sorted(branches, key=lambda each: each[0].bit_count(), reverse=sparing):
            yield from search(left.difference(options[number]), rest, [*chosen, number])

    return search(items, (1 << len(numbers)) - 1, chosen)


def _bits(mask: int) -> Iterator[int]:
    while mask:
        yield (bit := mask.bit_length() - 1)
        mask ^= 1 << bit
