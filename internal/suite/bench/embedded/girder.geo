// A box girder with overhanging deck and three diaphragms: folds, branches and closed cells.
// It is clamped at y = 0. Mesh it with: gmsh -2 -order 2 -setnumber size 0.1 girder.geo
SetFactory("OpenCASCADE");
DefineConstant[size = 0.1];
length = 12;

// The cross-section, from one tip of the deck to the other and then round the box.
Point(1) = {-2, 0, 1.2};
Point(2) = {-1.1, 0, 1.2};
Point(3) = {1.1, 0, 1.2};
Point(4) = {2, 0, 1.2};
Point(5) = {0.7, 0, 0};
Point(6) = {-0.7, 0, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {3, 5};
Line(5) = {5, 6};
Line(6) = {6, 2};
Curve Loop(1) = {2, 4, 5, 6};
Plane Surface(1) = {1};

Extrude {0, length, 0} { Curve{1:6}; }
For i In {1:3}
  Translate {0, i * length / 3, 0} { Duplicata { Surface{1}; } }
EndFor
Delete { Surface{1}; }
BooleanFragments { Surface{:}; Delete; }{}

Physical Surface("girder") = Surface{:};
Mesh.MeshSizeMin = 0;
Mesh.MeshSizeMax = size;
// Grading keeps the mesher from laying a regular lattice.
Field[1] = MathEval;
Field[1].F = Sprintf("%g * (0.8 + 0.2 * Sin(2 * x + y) * Cos(3 * z - y))", size);
Background Field = 1;
Mesh.MeshSizeFromPoints = 0;
Mesh.MeshSizeExtendFromBoundary = 0;
