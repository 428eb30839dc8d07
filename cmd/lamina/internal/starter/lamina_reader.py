"""A ParaView reader for Gmsh meshes and Abaqus decks, which Lamina converts.

Load it with Tools > Manage Plugins > Load New.
"""
# mypy: allow-untyped-decorators
import bisect
import os
import shutil
import subprocess
import tempfile
from typing import Any, List, Optional, Tuple
from xml.etree import ElementTree

from paraview.util.vtkAlgorithm import (  # type: ignore
    VTKPythonAlgorithmBase, smdomain, smhint, smproperty, smproxy)
from vtkmodules.vtkCommonCore import (  # type: ignore
    vtkOutputWindow, vtkVersion)
from vtkmodules.vtkCommonDataModel import vtkUnstructuredGrid  # type: ignore
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader  # type: ignore

WRITTEN_BY = "lamina"


def find_lamina() -> str:
    """Return $LAMINA, the program that wrote this file, or one on PATH."""
    given = os.environ.get("LAMINA")
    for name in [given] if given else [WRITTEN_BY, "lamina"]:
        found = shutil.which(name)
        if found:
            return found
    raise RuntimeError("Lamina was not found; put it on PATH, or set the "
                       "environment variable LAMINA to its path")


def convert(path: str, folder: str) -> List[Tuple[float, str]]:
    """Convert a file into a folder, and return each frame's time and file."""
    series = os.path.join(folder, "mesh.pvd")
    vtk = vtkVersion.GetVTKMajorVersion(), vtkVersion.GetVTKMinorVersion()
    flags = ["--vtk-wedges", "9.7"] if vtk >= (9, 7) else []
    done = subprocess.run(
        [find_lamina(), "convert", *flags, "--", path, series],
        stdin=subprocess.DEVNULL, capture_output=True,
        encoding="utf-8", errors="replace",
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0))
    if done.returncode != 0:
        raise RuntimeError(done.stderr.strip())
    # What the temporary file cannot hold is of no interest to a viewer.
    for line in done.stderr.splitlines():
        if not line.startswith(series):
            vtkOutputWindow.GetInstance().DisplayWarningText(line + "\n")
    return [(float(e.attrib["timestep"]),
             os.path.join(folder, e.attrib["file"]))
            for e in ElementTree.parse(series).iter("DataSet")]


@smproxy.reader(name="LaminaReader", label="Lamina Reader",
                extensions="msh inp msh.gz inp.gz msh.zst inp.zst",
                file_description="Gmsh meshes and Abaqus decks")
class LaminaReader(VTKPythonAlgorithmBase):  # type: ignore
    """Shows a mesh with its groups, and its fields as time steps."""

    def __init__(self) -> None:
        super().__init__(nInputPorts=0, nOutputPorts=1,
                         outputType="vtkUnstructuredGrid")
        self._path = ""
        self._folder: Optional["tempfile.TemporaryDirectory[str]"] = None
        self._converted: Optional[Tuple[str, int]] = None
        self._frames: List[Tuple[float, str]] = []

    def _times(self) -> List[float]:
        """Convert the file if it is new or has changed, and list its times."""
        if not self._path:
            return []
        version = (self._path, os.stat(self._path).st_mtime_ns)
        if version != self._converted:
            self._converted, self._frames = version, []
            self._folder = tempfile.TemporaryDirectory(prefix="lamina-")
            self._frames = convert(self._path, self._folder.name)
        return [time for time, _ in self._frames]

    @smproperty.stringvector(name="FileName")
    @smdomain.filelist()
    @smhint.filechooser(extensions="msh inp",
                        file_description="Gmsh meshes and Abaqus decks")
    def SetFileName(self, name):
        # type: (Optional[str]) -> None
        # ParaView's decorators reject annotations, and it first sets "None".
        self._path = name if name and name != "None" else ""
        self.Modified()

    @smproperty.doublevector(name="TimestepValues", information_only="1",
                             si_class="vtkSITimeStepsProperty")
    def GetTimestepValues(self):
        # type: () -> List[float]
        return self._times()

    def RequestInformation(self, request: Any, inputs: Any, out: Any) -> int:
        executive, info = self.GetExecutive(), out.GetInformationObject(0)
        info.Remove(executive.TIME_STEPS())
        info.Remove(executive.TIME_RANGE())
        times = self._times()
        if len(times) > 1:
            info.Set(executive.TIME_STEPS(), times, len(times))
            info.Set(executive.TIME_RANGE(), [times[0], times[-1]], 2)
        return 1

    def RequestData(self, request: Any, inputs: Any, out: Any) -> int:
        times = self._times()
        if not times:
            return 0
        key = self.GetExecutive().UPDATE_TIME_STEP()
        info = out.GetInformationObject(0)
        wanted = info.Get(key) if info.Has(key) else times[0]
        frame = max(0, bisect.bisect_right(times, wanted) - 1)
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(self._frames[frame][1])
        reader.Update()
        vtkUnstructuredGrid.GetData(out).ShallowCopy(reader.GetOutput())
        return 1
