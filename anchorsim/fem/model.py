"""A discrete model: solids and links with their state, ready for any solver."""

from collections.abc import Iterator, Mapping

import numba
import numpy as np
import scipy.sparse as sparse

from anchorsim.arrays import Flags, Floats, Integers
from anchorsim.fem.compilation.lanes import aligned_zeros
from anchorsim.fem.compilation.tasks import task_counters
from anchorsim.fem.compilation.threads import Throttle
from anchorsim.fem.element.packing import lay_out
from anchorsim.fem.kernels.arrays import BLOCK, Arrays, Step
from anchorsim.fem.kernels.motion import SMOOTHING
from anchorsim.fem.kernels.stepping import stepper
from anchorsim.fem.links import BAR, BOND, DRIVE, RING, SPRING, Links
from anchorsim.fem.links.sliding import SlidingContact
from anchorsim.fem.masses import Masses, highest_eigenvalue, link_stiffness
from anchorsim.fem.snapshot import Snapshot
from anchorsim.fem.solids import Solids

_MASS_MARGIN = 1.08
_OF_NEW_CONTACT = 1.1  # the eigenvalue that a link may bring which is paired later
_NODES_PER_THREAD = 400  # below this, starting a thread costs more than it gains
_OF_ALL_POINTS = ("stress", "extent")
_STATE = ("displacement", "velocity", "momentum", "moment", "force", "link_forces", "damped")


class DiscreteModel:
    """`held` and `applied` have a row for each node: first those of the solids, then those of bars."""

    def __init__(
        self,
        solids: Solids,
        links: list[Links],
        held: Flags,
        applied: Floats,
        contact: SlidingContact | None = None,
        bar_points: Floats | None = None,
    ) -> None:
        self.solids = solids
        self.held = held
        self.contact = contact
        self.weights = sparse.csr_array(sparse.vstack([group.weights for group in links]))
        records = np.concatenate([group.records for group in links], dtype=links[0].records.dtype)
        self.driven = np.flatnonzero(records["law"] == DRIVE)
        self.threads = int(min(numba.get_num_threads(), len(held) // _NODES_PER_THREAD + 1))
        self._throttle = Throttle()
        self.drive = 0.0  # displacement of the loading machine
        self._stepped = False
        self._concrete = solids.law.bound_to(solids.concrete)
        self._stepper = stepper(self._concrete.__class__)
        positions = solids.positions if bar_points is None else np.vstack([solids.positions, bar_points])
        self._masses = Masses(positions, held)
        self.arrays = self._allocate(records)
        self.rest = np.zeros(held.shape)  # the displacement under the constant forces
        self._size_masses()
        self.arrays.applied[:] = applied
        self._drive_axes = records["axis"][self.driven]
        share = records["stiffness"][self.driven] / records["stiffness"][self.driven].sum()
        self._travel = sparse.csr_array(self.weights[self.driven].T @ (share[:, None] * self._drive_axes))
        self._travel = self._travel.reshape(1, -1).tocsr()

    def _allocate(self, links: np.ndarray) -> Arrays:
        nodes, grids = len(self.held), self._masses.grids
        corners = grids.in_all.shape[1]
        layout = lay_out(self.solids.domains, self.solids.batches, nodes)
        points, history = self.solids.virgin_state()
        return Arrays(
            *layout,
            aligned_zeros((len(layout.slot_node), 4), np.float32),
            aligned_zeros((len(layout.slot_node), 4), np.float32),
            points,
            history,
            links,
            *_compressed_rows(self.weights),
            *_compressed_rows(sparse.csr_array(self.weights.T)),
            *_compressed_rows(sparse.csr_array(sparse.vstack([grids.of_nodes, grids.of_corners]))),
            *_compressed_rows(sparse.csr_array(sparse.block_diag([grids.of_nodes.T, grids.of_corners.T]))),
            mobility=np.zeros((nodes + corners, 3)),
            momentum=np.zeros((nodes + corners, 3)),
            corner_velocity=np.zeros((corners, 3)),
            moment=np.zeros((nodes, 3)),
            applied=np.zeros((nodes, 3)),
            drag=np.zeros((nodes, 3)),
            displacement=np.zeros((nodes, 3)),
            velocity=np.zeros((nodes, 3)),
            force=np.zeros((nodes, 3)),
            link_forces=np.zeros((len(links), 3)),
            damped=np.zeros(nodes // BLOCK + 1),
            task_counters=task_counters(1),
        )

    def run(
        self, steps: int, speed: float = 0.0, damping: float = 0.0, growth: float = 0.0, linear: bool = False
    ) -> None:
        """Take steps of dynamic relaxation; with none, only evaluate the forces."""
        step = Step(steps, float(self.drive), float(speed), float(damping), float(growth), linear)
        self._advance(self.arrays, step)
        self.drive += steps * speed
        self._stepped = steps > 0

    def accelerate(self, growth: float) -> None:
        """Add a velocity in proportion to the displacement. Its energy counts as negative damping."""
        before = self.kinetic_energy
        self.momentum[:] += growth * self.arrays.moment
        self.arrays.velocity[:] += growth * (self.arrays.displacement - self.rest)
        self.arrays.damped[0] += before - self.kinetic_energy
        self._stepped = False

    def slow_down(self, factor: float) -> None:
        """Scale the velocity. The energy that it loses counts as damping."""
        self.arrays.damped[0] += (1 - factor**2) * self.kinetic_energy
        self.arrays.momentum[:] *= factor
        self.arrays.velocity[:] *= factor
        self._stepped = False

    def _advance(self, arrays: Arrays, step: Step) -> None:
        with self._throttle.threads(self.threads, max(step.steps, 1)) as threads:
            arrays = arrays._replace(task_counters=task_counters(threads))
            self._stepper(arrays, self._concrete, self.solids.steel, step._replace(threads=threads))

    def elastic_forces(self, displacement: Floats) -> Floats:
        """The forces of the solids alone at a displacement, were they elastic. Changes no history."""
        count, arrays = len(displacement), self.arrays
        probe = arrays._replace(
            links=arrays.links[:0],
            node_start=np.zeros_like(arrays.node_start),
            applied=np.zeros((count, 3)),
            displacement=np.array(displacement, float, order="C"),
            force=np.zeros((count, 3)),
        )
        self._advance(probe, Step(0, 0.0, 0.0, 0.0, 0.0, True))
        return probe.force

    def moved_by(self, momentum: Floats) -> Floats:
        """The inverse of the masses, times a momentum or a force."""
        return self._masses.velocity(momentum, self.arrays.mobility)

    def _highest_eigenvalue(self) -> float:
        """Of the elastic stiffness over the masses. Steps of unit length are stable below 4."""
        of_links = link_stiffness(self.arrays.links)

        def stiffness(motion: Floats) -> Floats:
            forces = np.einsum("nij,nj->ni", of_links, self.weights @ motion)
            return self.elastic_forces(motion) + self.weights.T @ forces

        mobility = self.arrays.mobility[: len(self.held)]
        start = np.random.default_rng(0).standard_normal(mobility.shape) / np.sqrt(mobility + self.held)
        return highest_eigenvalue(stiffness, self.moved_by, start)

    def _size_masses(self) -> None:
        """Find the least masses at which steps of unit length are stable."""
        lasting = np.ones(len(self.arrays.links), bool)
        lasting[self.contact.place if self.contact else []] = False
        self._lasting_masses = self._masses.of_solids(self.solids) + self._masses.of_links(
            self.weights[np.flatnonzero(lasting)], self.arrays.links[lasting]
        )
        self._mass_scale = 1.0
        self._set_masses()
        highest = max(self._highest_eigenvalue(), _OF_NEW_CONTACT)
        self._mass_scale = _MASS_MARGIN * (1 + 2 * SMOOTHING) * highest / 4
        self._set_masses()

    def _set_masses(self) -> None:
        masses = self._lasting_masses
        if self.contact:
            place = self.contact.place
            masses = masses + self._masses.of_links(self.weights[place], self.arrays.links[place])
        self.arrays.mobility[:] = self._masses.inverse(self._mass_scale * masses)

    def _relink(self, contact: SlidingContact) -> None:
        """Take over the present pairs of the contact."""
        self.weights = contact.placed_in(self.weights, self.arrays.links)
        by_link, by_node = _compressed_rows(self.weights), _compressed_rows(sparse.csr_array(self.weights.T))
        self.arrays = self.arrays._replace(
            link_start=by_link[0], link_node=by_link[1], link_weight=by_link[2]
        )
        self.arrays = self.arrays._replace(
            node_start=by_node[0], node_link=by_node[1], node_weight=by_node[2]
        )
        self._set_masses()

    def catch_up(self) -> None:
        """Bring up to date what changes too slowly to be worth following in every step."""
        self.solids.fit_bands(self.arrays.points)
        if self.contact and self.contact.follow(self.arrays.links, self.arrays.displacement):
            self._relink(self.contact)

    def grip(self) -> None:
        """Make the present state the one from which the machine and the travel count."""
        self.rest[:], self.arrays.moment[:] = self.arrays.displacement, 0.0
        moved = self.weights[self.driven] @ self.rest
        self.arrays.links["slip"][self.driven] = np.einsum("ij,ij->i", moved, self._drive_axes)

    def keep_links_elastic(self) -> None:
        links = self.arrays.links
        links["stiffness"][links["law"] == RING] = links["ring"] = 0
        links["law"][np.isin(links["law"], (BOND, BAR))] = SPRING
        links["cross_limit"][(links["law"] == SPRING) | (links["strength"] > 0)] = np.inf

    @property
    def load(self) -> float:
        """The force of the loading machine on the model."""
        return -float(np.einsum("ij,ij->", self.arrays.link_forces[self.driven], self._drive_axes))

    @property
    def travel(self) -> float:
        """The mean displacement of the loaded nodes along the load."""
        return float((self._travel @ self.arrays.displacement.ravel() - self._travel @ self.rest.ravel())[0])

    @property
    def momentum(self) -> Floats:
        return self.arrays.momentum[: len(self.held)]

    @property
    def kinetic_energy(self) -> float:
        return float(np.einsum("ij,ij->", self.momentum, self.arrays.velocity)) / 2

    @property
    def inertia(self) -> float:
        """Twice the kinetic energy, were the whole displacement made in one step."""
        return float(np.einsum("ij,ij->", self.arrays.moment, self.arrays.displacement - self.rest))

    def departure_from(self, growth: float) -> float:
        """The velocity less `growth` times the displacement, over the latter, in the norm of the masses."""
        momentum = self.momentum / growth - self.arrays.moment
        velocity = self.arrays.velocity / growth - (self.arrays.displacement - self.rest)
        return float(np.sqrt(abs(np.einsum("ij,ij->", momentum, velocity) / self.inertia)))

    @property
    def work_of_constant_forces(self) -> float:
        return float(np.einsum("ij,ij->", self.arrays.applied, self.arrays.displacement - self.rest))

    def unbalanced_share(self) -> float:
        """The share of the load's virtual work along the displacement that inertia and damping take."""
        work = np.einsum("ij,ij,ij->", self.arrays.force, self.arrays.displacement - self.rest, ~self.held)
        return abs(float(work)) / max(abs(self.load * self.travel), 1e-300)

    def snapshot(self) -> Snapshot:
        arrays = self.arrays
        return Snapshot(
            self.solids,
            self.evaluated_at.copy(),
            arrays.points["stress"].copy(),
            arrays.points["crack_width"].copy(),
            arrays.points["crack_normal"].copy(),
            arrays.points["equivalent_plastic_strain"].copy(),
            _bytes_of(arrays.links).copy().view(arrays.links.dtype),
            arrays.link_forces.copy(),
            arrays.force.copy(),
        )

    @property
    def evaluated_at(self) -> Floats:
        """A step moves the nodes after it has evaluated their forces."""
        return self.arrays.displacement - self.arrays.velocity if self._stepped else self.arrays.displacement

    def records(self) -> dict[str, np.ndarray]:
        """The histories of points and links as bytes, which NumPy copies ten times faster than records."""
        return {name: _bytes_of(getattr(self.arrays, name)) for name in ("points", "history", "links")}

    def _histories(self, batches: Integers) -> Iterator[tuple[str, np.ndarray, Integers]]:
        """Each kind of record as rows of bytes, with the rows of some batches. Concrete comes first."""
        for name in ("points", "history"):
            records = getattr(self.arrays, name)
            yield name, _bytes_of(records).reshape(-1, records.itemsize), batches[batches < len(records)]

    def state(self) -> dict[str, np.ndarray]:
        """A copy of all that has changed. Most batches of points are elastic, and have no history to keep."""
        points = self.arrays.points
        changed = self.solids.with_a_past(points, self.arrays.history)
        arrays = {name: getattr(self.arrays, name).copy() for name in _STATE}
        arrays |= {name: points[name].copy() for name in _OF_ALL_POINTS}
        arrays |= {name: raw[rows] for name, raw, rows in self._histories(changed)}
        arrays |= self.contact.state() if self.contact else {}
        return arrays | {
            "changed": changed,
            "links": _bytes_of(self.arrays.links).copy(),
            "rest": self.rest.copy(),
            "drive": np.array(self.drive),
            "stepped": np.array(self._stepped),
        }

    def restore(self, state: Mapping[str, np.ndarray]) -> None:
        for name in _STATE:
            getattr(self.arrays, name)[:] = state[name]
        points, history = self.arrays.points, self.arrays.history
        self.solids.forget(points, history, self.solids.with_a_past(points, history))
        for name, raw, rows in self._histories(state["changed"]):
            raw[rows] = state[name]
        for name in _OF_ALL_POINTS:
            points[name] = state[name]
        _bytes_of(self.arrays.links)[:] = state["links"]
        self.rest[:] = state["rest"]
        self.drive, self._stepped = float(state["drive"]), bool(state["stepped"])
        if self.contact and self.contact.restore(state):
            self._relink(self.contact)


def _compressed_rows(matrix: sparse.csr_array) -> tuple[Integers, Integers, Floats]:
    return matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32), matrix.data.astype(float)


def _bytes_of(records: np.ndarray) -> np.ndarray:
    return records.view(np.uint8)
