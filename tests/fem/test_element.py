"""The element against exact fields and against scikit-fem's own assembly."""

import numpy as np
import pytest
import skfem
from scipy.spatial.transform import Rotation
from skfem.helpers import ddot, grad
from skfem.models.elasticity import lame_parameters, linear_elasticity

from anchorsim.analysis.assembly import assemble
from anchorsim.fem.element import domains
from anchorsim.fem.materials.state import CONCRETE, by_point
from anchorsim.fem.solvers.tangent import Tangent, measure_moduli
from anchorsim.fem.tensors import AS_MATRIX
from anchorsim.specimens.mesh import Mesh
from anchorsim.specimens.specimen import Loading, Support
from anchorsim.validation.experiments import blocks, contact, elastic

MODULUS, POISSON = 30_000.0, 0.2
LAME, SHEAR = lame_parameters(MODULUS, POISSON)
CASE = blocks.material_case({"concrete.E": MODULUS, "concrete.nu": POISSON})
ROUND_OFF = 1e-5  # of sums in single precision
GRADIENT = 1e-6 * np.array([[3.0, 1.0, -2.0], [4.0, -1.0, 5.0], [0.5, 2.0, 1.5]])


@pytest.fixture(scope="module")
def mesh():
    return blocks.skewed((36, 24, 24), 7)


def loose(mesh):
    """A model that nothing holds or loads."""
    model = assemble(blocks.specimen(mesh, [], Loading(np.array([[0]]), blocks.X)), CASE).model
    model.arrays.links["stiffness"] = 0.0
    return model


def bases(model):
    mesh = skfem.MeshTet(model.solids.positions.T.copy(), model.solids.tetrahedra.T.copy())
    vector = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementTetP1()))
    return vector.with_element(skfem.ElementTetP1()), vector


def around_edges(scalar):
    """(edges, elements): 1 where an element has the edge. Edges are in the order of their pairs of nodes."""
    mesh = scalar.mesh
    touches = np.zeros((mesh.nedges, mesh.nelements))
    touches[mesh.t2e, np.arange(mesh.nelements)] = 1.0
    return touches[np.lexsort(np.sort(mesh.edges, axis=0)[::-1])]


def smoothed_slopes(scalar):
    """The volume of each edge, and the three matrices from nodal values to their mean derivatives there."""
    cells, touches = scalar.with_element(skfem.ElementTetP0()), around_edges(scalar)
    volume = touches @ skfem.LinearForm(lambda v, _: v).assemble(cells)
    forms = (skfem.BilinearForm(lambda u, v, _, axis=axis: u.grad[axis] * v) for axis in range(3))
    return volume / 6, [touches @ form.assemble(scalar, cells) / volume[:, None] for form in forms]


def forces_at(model, displacement):
    model.arrays.displacement[:] = displacement
    model.run(0)
    return model.arrays.force.copy()


def test_patch_test(mesh):
    model = loose(mesh)
    positions = model.solids.positions
    forces = forces_at(model, positions @ GRADIENT.T + 0.01)
    exact = LAME * np.trace(GRADIENT) * np.eye(3) + SHEAR * (GRADIENT + GRADIENT.T)
    assert np.abs(model.snapshot().stress()[:, AS_MATRIX] - exact).max() < ROUND_OFF * np.abs(exact).max()
    inner = bases(model)[0].mesh.interior_nodes()
    assert len(inner) > 5
    assert np.abs(forces[inner]).max() < ROUND_OFF * np.abs(forces).max()


def test_a_body_that_has_moved_far_from_another_loses_no_digits():
    model = assemble(contact.steel_on_concrete(blocks.DOWN), CASE).model
    strained, is_steel = model.solids.positions @ GRADIENT.T, model.solids.material[:, None] != CONCRETE
    near, far = (model.elastic_forces(strained + slid * is_steel) for slid in (0.0, 50.0))
    assert np.abs(far - near).max() < ROUND_OFF * np.abs(near).max()


def test_a_linear_field_gives_the_forces_of_plain_tetrahedra(mesh):
    model = loose(mesh)
    displacement = model.solids.positions @ GRADIENT.T
    stiffness = linear_elasticity(LAME, SHEAR).assemble(bases(model)[1])
    expected = stiffness @ displacement.ravel()
    assert np.abs(forces_at(model, displacement).ravel() - expected).max() < ROUND_OFF * expected.max()


def test_the_stiffness_is_that_of_scikit_fem_and_has_only_the_six_rigid_modes(mesh):
    model = loose(mesh)
    volume, slopes = smoothed_slopes(bases(model)[0])
    pairs = [[a.T * volume @ b for b in slopes] for a in slopes]
    expected = np.kron(SHEAR * sum(pairs[axis][axis] for axis in range(3)), np.eye(3))
    for i, j in np.ndindex(3, 3):
        expected[i::3, j::3] += LAME * pairs[i][j] + SHEAR * pairs[j][i]

    found = np.array([model.elastic_forces(unit.reshape(-1, 3)).ravel() for unit in np.eye(len(expected))])
    assert np.abs(found - expected).max() < ROUND_OFF * np.abs(expected).max()
    values = np.linalg.eigvalsh(found)
    assert np.abs(values[:6]).max() < 1e-6 * values[-1] and values[6] > 1e-3 * values[-1]


def test_the_forces_of_cracked_concrete_are_those_of_scikit_fem(mesh):
    model = loose(mesh)
    displacement = np.random.default_rng(1).normal(0, 2e-3, model.held.shape)
    found, snapshot = forces_at(model, displacement), model.snapshot()
    assert (snapshot.widest_cracks()[0] > 0).mean() > 0.5

    scalar, vector = bases(model)
    lanes = model.solids.batches.ravel()
    by_edge = by_point(snapshot.point_stress)[lanes >= 0][np.argsort(lanes[lanes >= 0])]
    flux = (around_edges(scalar).T @ by_edge / 6).T[AS_MATRIX, :, None]
    expected = skfem.LinearForm(lambda v, _: ddot(flux, grad(v))).assemble(vector)
    assert np.abs(found.ravel() - expected).max() < ROUND_OFF * np.abs(expected).max()


def test_the_implicit_solver_sets_out_from_the_stiffness_of_plain_tetrahedra(mesh):
    model = loose(mesh)
    moduli = measure_moduli(model, lambda moved: forces_at(model, moved), np.zeros(model.held.shape))
    expected = linear_elasticity(LAME, SHEAR).assemble(bases(model)[1])
    assert abs(Tangent(model).matrix(moduli) - expected).max() < ROUND_OFF * abs(expected).max()


def test_the_forces_of_cracked_and_crushed_concrete_turn_with_the_specimen(mesh):
    turn = Rotation.from_rotvec([0.4, -0.9, 0.3]).as_matrix()
    forces = []
    for rotation in (np.eye(3), turn):
        model = loose(Mesh(mesh.points @ rotation.T, mesh.tetrahedra, mesh.body_of))
        positions = model.solids.positions @ rotation
        for factor in np.linspace(0, 0.01, 20):
            found = forces_at(model, factor * np.sin(positions[:, [1, 0, 2]] / 7) @ rotation.T)
        assert model.snapshot().widest_cracks()[0].max() > 0 and model.snapshot().plastic_strain().max() > 0
        forces.append((found @ rotation)[np.lexsort(positions.round(6).T)])
    assert np.linalg.norm(forces[1] - forces[0]) < 0.01 * np.linalg.norm(forces[0])


@pytest.mark.parametrize("normal", [(1, 0, 0), (0, 0, 1), (0.6, 0.8, 0), (2 / 3, 1 / 3, 2 / 3)])
def test_a_band_is_fitted_once_to_the_exact_extent_across_the_first_crack(normal):
    """All six tetrahedra of a cell share its diagonal, so the domain of that edge spans the whole cell."""
    size = 10.0, 20.0, 30.0
    model = loose(blocks.grid(size, (1, 1, 1)))
    solids, points = model.solids, model.arrays.points
    (diagonal,) = np.flatnonzero(np.diff(solids.domains.start) == 8)
    ((batch, lane),) = np.argwhere(solids.batches == diagonal)
    model.catch_up()
    assert not points["extent_is_exact"].any()

    for across in (normal, blocks.Y):
        forces_at(model, 1e-3 * np.outer(solids.positions @ across, across))
        model.catch_up()
        tensor = points["extent"][batch, :, lane][AS_MATRIX]
        assert np.sqrt(normal @ tensor @ normal) == pytest.approx(np.dot(size, normal), rel=1e-3)
        assert np.linalg.eigvalsh(tensor).min() > 0


@pytest.mark.parametrize("element", [4.0, 8.0])
def test_a_line_load_does_not_punch_through(element):
    """Confined concrete carries more than fc on a strip one element wide. Half of that strip is modelled."""
    depth, length = 6 * element, 3 * element
    block = blocks.skewed((depth, length, depth), element)
    line = np.flatnonzero(np.isclose(block.points[:, [0, 2]], [0, depth]).all(axis=1))[:, None]
    base = [Support("base", blocks.face(block, 2, 0.0), "fixed", axis) for axis in blocks.AXES]
    pressed = blocks.specimen(block, [blocks.roller(block, 0), *base], Loading(line, blocks.DOWN))
    curve = blocks.solve(pressed, CASE, {"load.max_displacement": 0.02 * element}).curve
    assert 1000 * curve["load_kN"].max() > CASE.concrete.fc * element / 2 * length


def test_elastic_solutions_converge_to_the_series_of_the_theory():
    found = elastic.measure(CASE, [4, 8, 16])
    assert found["patch"].value == pytest.approx(MODULUS, rel=1e-5)
    for name, divisions in (("beam", (8, 16, 32)), ("cube", (4, 8, 16))):
        errors = [abs(found[f"{name} {n}"].value / found[f"{name} {n}"].exact - 1) for n in divisions]
        assert errors == sorted(errors, reverse=True) and errors[-1] < 0.01
        assert found[f"{name} order"].value > 1.7


def test_the_steps_do_not_depend_on_how_the_nodes_are_shared_out():
    """Even on one core, this fails if a share of the nodes moves before all stresses are known."""
    prism, found = elastic.prism(blocks.grid((80, 20, 20), (16, 4, 4))), []
    for threads in (1, 2, 3):
        model = assemble(prism, CASE).model
        model.threads = threads
        model.run(200, speed=1e-4, damping=0.05)
        found.append(model.arrays.displacement.tobytes())
    assert model.arrays.points["inelastic"].any()
    assert len(set(found)) == 1


def test_no_domain_is_thinner_than_the_limit_and_the_others_stay_as_they_are():
    random = np.random.default_rng(0)
    axes = np.linalg.qr(random.standard_normal((2000, 3, 3)))[0]
    values = np.column_stack([np.ones(2000), random.uniform(0.02, 1, 2000), random.uniform(-0.01, 0.2, 2000)])
    tensors = np.einsum("nik,nk,njk->nij", axes, values, axes)[:, [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]]
    least = np.linalg.eigvalsh(domains._thickened(tensors)[:, AS_MATRIX])[:, 0]
    assert least == pytest.approx(np.maximum(values.min(axis=1), domains._THINNEST))
