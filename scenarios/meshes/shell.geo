// A spherical shell in the proportions of the Earth's mantle:
//     gmsh -3 shell.geo
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 1};
Sphere(2) = {0, 0, 0, 0.55};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Physical Volume("mantle") = {3};
Mesh.MeshSizeMin = 0.33;
Mesh.MeshSizeMax = 0.33;
