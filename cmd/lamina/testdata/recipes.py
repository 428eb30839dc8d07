"""Run the recipes of docs/paraview.md under pvpython, and check what they show.

    xvfb-run -a pvpython recipes.py PAGE

The expected values come from symmetry, and from the shell's own components read straight from the result.
"""

import re
import sys
from pathlib import Path
from typing import Any

import numpy as np
from paraview import servermanager, simple
from vtkmodules.numpy_interface import dataset_adapter

Fields = dict[str, Any]
Names = dict[str, Any]

SINGLE = 1e-6  # some filters work in single precision
TENSORS = ["resultant_tensor", "couple_tensor", "stress_top", "stress_bottom"]
QUARTER_TURN = np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]])


def fetch(source: Any) -> Fields:
    """Return a source's point arrays, and its points as "x"."""
    data = dataset_adapter.WrapDataObject(servermanager.Fetch(source))
    fields = {name: np.array(data.PointData[name]) for name in data.PointData.keys()}
    return fields | {"x": np.array(data.Points)}


def same(what: str, got: Any, want: Any, tolerance: float = SINGLE) -> None:
    """Fail unless two arrays agree, relative to the largest wanted value."""
    error, size = np.abs(got - want).max(), np.abs(want).max()
    assert size > 0 and error <= tolerance * size, f"{what} is off by {error} in {size}"


def full(tensors: Any) -> Any:
    """Return rows of XX YY ZZ XY YZ XZ as matrices."""
    return tensors[:, [0, 3, 5, 3, 1, 4, 5, 4, 2]].reshape(-1, 3, 3)


def check_moved(before: Fields, after: Fields, q: Any) -> None:
    """Check the fields that are right after both Reflect and Transform, for the orthogonal map q."""
    for name in ["x", "displacement", "director", "axis_1", "reaction_force"]:
        same(name, after[name], before[name] @ q.T)
    for name in ["von_mises", "shear_resultant", "principal_resultant", "principal_couple"]:
        same(name, after[name], before[name])
    for name in ["rotation", "reaction_moment"]:
        same(name, after[name], before[name] @ q.T)  # an axial vector would change sign in a mirror
    for name in ["stress_resultant", "stress_couple"]:
        same(name, after[name], before[name] @ q.T)  # spoilt, as the page warns


def check_mirror(names: Names) -> None:
    """Each quarter of the whole is the mirror image of the first."""
    quarter, whole = fetch(names["quarter"]), fetch(names["whole"])
    for i, signs in enumerate([[1, 1, 1], [-1, 1, 1], [1, -1, 1], [-1, -1, 1]]):
        q = np.diag(signs)
        part = {name: np.split(values, 4)[i] for name, values in whole.items()}
        check_moved(quarter, part, q)
        for name in TENSORS:
            same(name, full(part[name]), q @ full(quarter[name]) @ q.T)
        m11 = np.einsum("ni,nij,nj->n", part["axis_1"], full(part["couple_tensor"]), part["axis_1"])
        same("M11 from the tensor", m11, quarter["stress_couple"][:, 0])
    same("the warped points", fetch(names["deformed"])["x"], whole["x"] + whole["displacement"])
    unflipped = fetch(simple.Reflect(Input=names["quarter"], Plane="X", CopyInput=0, FlipAllInputArrays=0))
    same("M without flipping", unflipped["stress_couple"], quarter["stress_couple"])
    same("the displacement without flipping", unflipped["displacement"], quarter["displacement"] * [-1, 1, 1])


def check_turn(names: Names) -> None:
    """Transform keeps the shell's components on request, and never turns a tensor."""
    quarter, turned = fetch(names["quarter"]), fetch(names["turned"])
    same("M", turned["stress_couple"], quarter["stress_couple"])
    same("the displacement", turned["displacement"], quarter["displacement"] @ QUARTER_TURN.T)
    names["turned"].TransformAllInputVectors = 1
    turned = fetch(names["turned"])
    check_moved(quarter, turned, QUARTER_TURN)
    for name in TENSORS:
        same(name, turned[name], quarter[name])


def check_directors(names: Names) -> None:
    """Each arrow reaches four thicknesses along the director."""
    shell = fetch(names["deformed"])
    arrows = fetch(names["arrows"])["x"].reshape(len(shell["x"]), -1, 3) - shell["x"][:, None]
    tips = arrows[np.arange(len(arrows)), np.linalg.norm(arrows, axis=2).argmax(axis=1)]
    same("the arrows", tips, 4 * shell["thickness"][:, None] * shell["director"], 1e-4)


def check_principal(names: Names) -> None:
    """The arms a of a cross and their colours c add up to the tensor, as the sum of c a a / |a|²."""
    shell, crosses = fetch(names["deformed"]), fetch(names["crosses"])
    ahead = fetch(simple.Box())["x"][:, 0] > 0
    boxes = crosses["x"].reshape(len(shell["x"]), 3, len(ahead), 3).astype(float)
    arms = (boxes[:, :, ahead].mean(axis=2) - boxes[:, :, ~ahead].mean(axis=2)) / names["crosses"].GlyphType.XLength
    colours = crosses["MaxEigenvalue"].reshape(-1, 3, len(ahead))[:, :, 0]
    lengths = np.linalg.norm(arms, axis=2)
    same("the arms' lengths", lengths, np.abs(colours), 1e-4)
    units = arms / np.maximum(lengths, 1e-30)[:, :, None]
    same("the crosses", np.einsum("na,nai,naj->nij", colours, units, units), full(shell["resultant_tensor"]), 1e-4)
    in_plane = np.stack([colours[:, 0], colours[:, 2]], axis=1)  # the third value is 0, and may sort anywhere
    same("the extreme colours", in_plane, np.clip(shell["principal_resultant"], [0, -np.inf], [np.inf, 0]))


def volumes(source: Any) -> Any:
    """Return the volume of each cell."""
    sized = servermanager.Fetch(simple.CellSize(Input=source))
    return np.array(dataset_adapter.WrapDataObject(sized).CellData["Volume"])


def check_body(names: Names) -> None:
    """The faces are half the current thickness from the deformed shell, and the volume is the roof's."""
    shell, body = fetch(names["quarter"]), fetch(names["body"])
    half = (shell["thickness"] * (1 + shell["thickness_change"]) / 2)[:, None] * shell["director"]
    for face, name in [(-1, "stress_bottom"), (1, "stress_top")]:
        on = body["face"] == face
        same("the face", body["x"][on] - shell["x"] - shell["displacement"], face * half, 1e-4)
        same(name, body["stress"][on], shell[name])
    for source in [names["body"], names["body"].Input, simple.Reflect(Input=names["body"], CopyInput=0)]:
        sizes = volumes(source)
        assert sizes.min() > 0, "a cell of the body has no volume"
        same("the volume", sizes.sum(), 254 * 254 * shell["thickness"][0], 0.01)


def check_large(names: Names) -> None:
    """The series has the chosen arrays, and ends with the same frame."""
    series, quarter = fetch(names["series"]), fetch(names["quarter"])
    assert sorted(series) == ["displacement", "von_mises", "x"], f"the series has {sorted(series)}"
    same("the last frame", series["von_mises"], quarter["von_mises"])


def main() -> None:
    """Run each recipe and its check, and print its name."""
    names: Names = {}
    page = Path(sys.argv[1]).read_text(encoding="utf-8")
    for name, code in re.findall(r"(?ms)^```python (\w+)\n(.*?)^```", page):
        exec(code, names)
        simple.Render()
        globals()[f"check_{name}"](names)
        print("checked", name)


if __name__ == "__main__":
    main()
