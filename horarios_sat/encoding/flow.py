"""A maximum flow from jobs, through lanes, to bins, that is repaired as the lanes change.

The counting cuts ask thousands of nearly equal questions of networks with a few dozen
nodes. Keeping the last flow, with sets of bins as bit masks, answers most without a search.
"""

from collections.abc import Iterator, Sequence


def bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class Flow:
    def __init__(
        self, demands: Sequence[int], lanes: Sequence[tuple[int, int]], bins: Sequence[int]
    ) -> None:
        """Each lane is its job and its capacity; `bins` holds their capacities."""
        self.unmet = list(demands)
        self._job = [job for job, _ in lanes]
        self._lane_room = [capacity for _, capacity in lanes]
        self._lanes_of: list[list[int]] = [[] for _ in demands]
        for lane, job in enumerate(self._job):
            self._lanes_of[job].append(lane)
        self._reach = [0] * len(lanes)
        self._bin_room = list(bins)
        self._open = sum(1 << index for index, capacity in enumerate(bins) if capacity)
        self._held: list[dict[int, int]] = [{} for _ in bins]

    def connect(self, lane: int, reach: int) -> None:
        """Sets the bins that a lane reaches, taking back what it had put in others."""
        for index in bits(self._reach[lane] & ~reach):
            if amount := self._held[index].pop(lane, 0):
                self._bin_room[index] += amount
                self._open |= 1 << index
                self._lane_room[lane] += amount
                self.unmet[self._job[lane]] += amount
        self._reach[lane] = reach

    def stuck_jobs(self) -> set[int]:
        """Jobs that together need more than they can reach; empty if every demand is met."""
        for job in range(len(self.unmet)):
            while self.unmet[job]:
                if stuck := self._augment(job):
                    return stuck
        return set()

    def shortfall(self) -> int:
        """The demand that even the largest flow leaves unmet."""
        for job in range(len(self.unmet)):
            while self.unmet[job] and not self._augment(job):
                pass
        return sum(self.unmet)

    def _augment(self, job: int) -> set[int]:
        """Pushes more of the job along a shortest path, or gives the jobs that block it."""
        queue = [lane for lane in self._lanes_of[job] if self._lane_room[lane]]
        # How each lane was reached: from which lane, and through which bin (-1: through its job).
        origin: dict[int, tuple[int, int] | None] = dict.fromkeys(queue)
        jobs, seen = {job}, 0
        for lane in queue:
            reach = self._reach[lane]
            if vacant := reach & self._open:
                self._push(job, lane, next(bits(vacant)), origin)
                return set()
            for index in bits(reach & ~seen):
                for holder in self._held[index]:
                    if holder in origin:
                        continue
                    origin[holder] = (lane, index)
                    queue.append(holder)
                    if self._job[holder] not in jobs:
                        jobs.add(self._job[holder])
                        for sibling in self._lanes_of[self._job[holder]]:
                            if sibling not in origin and self._lane_room[sibling]:
                                origin[sibling] = (holder, -1)
                                queue.append(sibling)
            seen |= reach
        return jobs

    def _push(
        self, job: int, last: int, target: int, origin: dict[int, tuple[int, int] | None]
    ) -> None:
        amount = min(self.unmet[job], self._bin_room[target])
        path, lane = [], last
        while step := origin[lane]:
            path.append((lane, *step))
            limit = self._lane_room[lane] if step[1] < 0 else self._held[step[1]][lane]
            amount, lane = min(amount, limit), step[0]
        amount = min(amount, self._lane_room[lane])
        self.unmet[job] -= amount
        self._lane_room[lane] -= amount
        self._bin_room[target] -= amount
        if not self._bin_room[target]:
            self._open &= ~(1 << target)
        self._shift(target, last, amount)
        for lane, previous, index in path:
            if index < 0:
                self._lane_room[lane] -= amount
                self._lane_room[previous] += amount
            else:
                self._shift(index, previous, amount)
                self._shift(index, lane, -amount)

    def _shift(self, index: int, lane: int, amount: int) -> None:
        held = self._held[index]
        held[lane] = held.get(lane, 0) + amount
        if not held[lane]:
            del held[lane]
