"""The states that a run can go back to, while it dashes through the nearly linear range."""

from collections.abc import Mapping

import numpy as np

State = Mapping[str, np.ndarray]

# A dash finds the end of that range late, since cracks lag behind the machine.
MARGIN = 1.3  # the travel at which it finds it, over that from which the run goes on slowly
_PREFIX = "waypoint"


class Waypoints:
    def __init__(self) -> None:
        self._states: list[State] = []

    def __len__(self) -> int:
        return len(self._states)

    def add(self, travel: float, state: State) -> None:
        """Forgets those to which the run can no longer have to go back."""
        self._states.append({**state, "travel": np.array(travel)})
        while len(self._states) > 1 and MARGIN * self._states[1]["travel"] <= travel:
            del self._states[0]

    def way_back(self) -> State:
        """The last one that lies the margin behind the newest, or else the first. All are forgotten."""
        state, self._states = self._states[0], []
        return state

    def state(self) -> dict[str, np.ndarray]:
        return {
            f"{_PREFIX}/{index}/{name}": array
            for index, state in enumerate(self._states)
            for name, array in state.items()
        }

    def restore(self, state: State) -> None:
        found: dict[int, dict[str, np.ndarray]] = {}
        for key in state:
            if key.startswith(_PREFIX):
                _, index, name = key.split("/")
                found.setdefault(int(index), {})[name] = state[key]
        self._states = [found[index] for index in sorted(found)]
