"""A maximum flow that is repaired, not recomputed, when its edges change.

The graph has three layers. A job has a demand to send, such as the minutes of a section's lessons.
It sends it through its lanes, each with a capacity, such as one lane for each day. Each lane is
connected to some bins, and a bin is something scarce with a capacity, such as a period.

The counting cuts ask thousands of nearly equal questions about graphs of a few dozen nodes. Keeping
the last flow, with sets of bins as bit masks, answers most of them without a search.
"""

from collections.abc import Iterator, Sequence


def bits(mask: int) -> Iterator[int]:
    """The positions of the set bits, the lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


# In a path, this stands in place of a bin for a step between two lanes of one job.
_SAME_JOB = -1


class Flow:
    def __init__(
        self, demands: Sequence[int], lanes: Sequence[tuple[int, int]], bins: Sequence[int]
    ) -> None:
        """`lanes` gives each lane's job and capacity, and `bins` gives each bin's capacity."""
        self.unmet = list(demands)
        self._job = [job for job, _ in lanes]
        self._lane_room = [capacity for _, capacity in lanes]
        self._lanes_of: list[list[int]] = [[] for _ in demands]
        for lane, job in enumerate(self._job):
            self._lanes_of[job].append(lane)
        # For each lane, the mask of the bins that it is connected to.
        self._reach = [0] * len(lanes)
        self._bin_room = list(bins)
        # The mask of the bins that are not full.
        self._open = sum(1 << index for index, capacity in enumerate(bins) if capacity)
        # For each bin, how much each lane sends to it.
        self._held: list[dict[int, int]] = [{} for _ in bins]

    def connect(self, lane: int, reach: int) -> None:
        """Connects a lane to the bins in the mask `reach`, and withdraws its flow from others."""
        for index in bits(self._reach[lane] & ~reach):
            if amount := self._held[index].pop(lane, 0):
                self._bin_room[index] += amount
                self._open |= 1 << index
                self._lane_room[lane] += amount
                self.unmet[self._job[lane]] += amount
        self._reach[lane] = reach

    def stuck_jobs(self) -> set[int]:
        """Jobs that together need more than they can reach. It is empty if every demand is met."""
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

    def all_stuck_jobs(self) -> set[int]:
        """After `shortfall`: the jobs that together lack that much."""
        return {
            each for job, unmet in enumerate(self.unmet) if unmet for each in self._augment(job)
        }

    def _augment(self, job: int) -> set[int]:
        """Sends more of a job's demand along a shortest augmenting path.

        Returns an empty set if there was such a path, and otherwise the jobs that block it.
        """
        queue = [lane for lane in self._lanes_of[job] if self._lane_room[lane]]
        # How each lane was reached: from which lane, and through which bin.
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
                                origin[sibling] = (holder, _SAME_JOB)
                                queue.append(sibling)
            seen |= reach
        return jobs

    def _push(
        self, job: int, last: int, target: int, origin: dict[int, tuple[int, int] | None]
    ) -> None:
        """Sends as much as fits along the path that ends with lane `last` and bin `target`."""
        amount = min(self.unmet[job], self._bin_room[target])
        path, lane = [], last
        while step := origin[lane]:
            previous, index = step
            path.append((lane, previous, index))
            limit = self._lane_room[lane] if index == _SAME_JOB else self._held[index][lane]
            amount, lane = min(amount, limit), previous
        amount = min(amount, self._lane_room[lane])
        self.unmet[job] -= amount
        self._lane_room[lane] -= amount
        self._bin_room[target] -= amount
        if not self._bin_room[target]:
            self._open &= ~(1 << target)
        self._shift(target, last, amount)
        for lane, previous, index in path:
            if index == _SAME_JOB:
                self._lane_room[lane] -= amount
                self._lane_room[previous] += amount
            else:
                self._shift(index, previous, amount)
                self._shift(index, lane, -amount)

    def _shift(self, index: int, lane: int, amount: int) -> None:
        """Changes by `amount` what a lane sends to a bin."""
        held = self._held[index]
        held[lane] = held.get(lane, 0) + amount
        if not held[lane]:
            del held[lane]
