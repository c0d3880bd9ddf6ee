"""Puts a specimen and its materials together into a discrete model."""

from dataclasses import dataclass
from importlib import import_module

import numpy as np
import scipy.sparse as sparse

from anchorsim.analysis.interfaces import Interfaces
from anchorsim.analysis.parts import Parts, separate
from anchorsim.analysis.procedure import Procedure
from anchorsim.analysis.reinforcement import BarMesh, bar_links, mesh_bars
from anchorsim.arrays import Flags, Floats
from anchorsim.case.concrete import CONCRETE_LAWS
from anchorsim.case.schema import Case
from anchorsim.fem.links import CONTACT, DRIVE, SPRING, Links, make_links
from anchorsim.fem.links.surface import selection
from anchorsim.fem.materials.concrete import Concrete
from anchorsim.fem.materials.steel import make_steel
from anchorsim.fem.model import DiscreteModel
from anchorsim.fem.solids import Solids
from anchorsim.specimens.specimen import Loading, Specimen, Support

PENALTY = 4.0  # contact is as stiff as a layer of the softer material a quarter of an element thick


@dataclass(frozen=True)
class Assembly:
    specimen: Specimen
    parts: Parts
    bars: BarMesh  # their segments are the model's first links
    model: DiscreteModel

    @property
    def copies(self) -> int:
        """How many of the modelled parts make up the whole specimen."""
        return 2 ** len(self.specimen.mirrors)


def assemble(specimen: Specimen, case: Case) -> Assembly:
    parts, bars = separate(specimen), mesh_bars(specimen.bars)
    positions = np.concatenate([parts.positions, bars.points])
    nodes, concrete, steel = len(positions), case.concrete, case.steel
    held = _on_mirrors(positions, specimen)
    solids = Solids(
        parts.positions,
        parts.tetrahedra,
        parts.material,
        held[: len(parts.positions)].copy(),
        Concrete(
            concrete.fc,
            concrete.ft,
            concrete.E,
            concrete.nu,
            concrete.Gf,
            concrete.aggregate,
            concrete.crack == "fixed",
            concrete.tension_stiffening,
        ),
        import_module(CONCRETE_LAWS[concrete.model]).LAW,
        make_steel(steel.E, steel.fy, steel.fu, steel.hardening),
    )
    size = np.cbrt(2 * solids.nodal_volume)  # a node on a face has half a cell
    penalty = PENALTY * 2.4 * solids.elastic_constants()[1] / size

    links = bar_links(bars, parts, case.reinforcement, concrete.fc, concrete.E) if specimen.bars else []
    interfaces = Interfaces(specimen, parts, case.contact.friction, penalty, size, nodes)
    reach = max(abs(target) for target in Procedure(case.load, bool(specimen.bars)).targets)
    contact = interfaces.sliding(sum(len(group.records) for group in links), reach)
    links += [contact.links_at_rest(), interfaces.ties] if contact else [interfaces.ties]
    links.append(_drive(specimen.loading, parts, penalty, size, nodes))
    for support in specimen.supports:
        if support.kind == "fixed":
            held[parts.cells(support.cells).ravel(), np.argmax(np.abs(support.direction))] = True
        else:
            links.append(_yielding_support(support, parts, penalty, nodes))
    applied = np.zeros((nodes, 3))
    for pressure in specimen.pressures:
        loaded, area = parts.nodal_areas(pressure.facets)
        applied[loaded] += area[:, None] * pressure.traction
    return Assembly(specimen, parts, bars, DiscreteModel(solids, links, held, applied, contact, bars.points))


def _on_mirrors(positions: Floats, specimen: Specimen) -> Flags:
    on_plane = np.zeros(positions.shape, bool)
    tolerance = 1e-7 * np.ptp(positions, axis=0).max()
    for mirror in specimen.mirrors:
        on_plane[:, mirror.axis] |= np.abs(positions[:, mirror.axis] - mirror.position) < tolerance
    return on_plane


def _yielding_support(support: Support, parts: Parts, penalty: Floats, nodes: int) -> Links:
    held, area = parts.nodal_areas(support.cells)
    law, bed = (CONTACT, penalty[held]) if support.kind == "bearing" else (SPRING, support.stiffness)
    return make_links(selection(held, nodes), law, axis=support.direction, stiffness=bed * area)


def _drive(loading: Loading, parts: Parts, penalty: Floats, size: Floats, nodes: int) -> Links:
    """The testing machine: a stiff spring to each loaded node, or one spring to their mean."""
    loaded, area = parts.nodal_areas(loading.cells)
    stiffness = penalty[loaded] * (area if loading.cells.shape[1] == 3 else size[loaded] ** 2)
    weights = selection(loaded, nodes)
    if loading.hinged:
        mean = sparse.csr_array(area[None] / area.sum()) @ weights
        return make_links(mean, DRIVE, axis=loading.direction, stiffness=stiffness.sum() / PENALTY)
    return make_links(weights, DRIVE, axis=loading.direction, stiffness=stiffness)
