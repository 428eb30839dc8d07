"""Print, for each body, its least and total cell volume as ParaView finds them: as opened, warped and mirrored."""

import sys

from paraview import simple

for path in sys.argv[1:]:
    opened = simple.OpenDataFile(path)
    warped = simple.WarpByVector(Input=opened, Vectors="displacement")
    for source in [opened, warped, simple.Reflect(Input=warped, CopyInput=0)]:
        sized, summed = simple.CellSize(Input=source), simple.IntegrateVariables(Input=source)
        sized.UpdatePipeline()
        summed.UpdatePipeline()
        print(path, sized.CellData["Volume"].GetRange()[0], summed.CellData["Volume"].GetRange()[0])
