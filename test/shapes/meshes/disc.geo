// A disc of radius 50 with no physical groups, wound clockwise.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 50};
Mesh.MeshSizeMin = 40; Mesh.MeshSizeMax = 40;
ReverseMesh Surface{1};
