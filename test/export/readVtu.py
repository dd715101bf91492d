"""Prints what VTK's reader and meshio find in a .vtu file, as JSON: readVtu.py FILE X Y Z [X Y Z]..."""
import json
import sys

import meshio
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkPolyData
from vtkmodules.vtkFiltersCore import vtkProbeFilter
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

path, *coordinates = sys.argv[1:]
reader = vtkXMLUnstructuredGridReader()
reader.SetFileName(path)
sizes = vtkCellSizeFilter()
sizes.SetInputConnection(reader.GetOutputPort())
sizes.Update()
volumes = vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray("Volume"))

places = vtkPolyData()
places.SetPoints(vtkPoints())
for k in range(0, len(coordinates), 3):
    places.GetPoints().InsertNextPoint([float(value) for value in coordinates[k : k + 3]])
probe = vtkProbeFilter()
probe.SetInputData(places)
probe.SetSourceData(reader.GetOutput())
probe.Update()
probed = probe.GetOutput().GetPointData()

mesh = meshio.read(path)
stress = vtk_to_numpy(reader.GetOutput().GetPointData().GetArray("stress"))
found = {name: vtk_to_numpy(probed.GetArray(name)).tolist() for name in map(probed.GetArrayName, range(probed.GetNumberOfArrays())) if not name.startswith("vtk")}
found["volume"] = volumes.sum()
found["leastVolume"] = volumes.min()
found["meshioAgrees"] = bool((mesh.point_data["stress"] == stress).all()) and len(mesh.cells_dict["hexahedron"]) == len(volumes)
print(json.dumps(found))
