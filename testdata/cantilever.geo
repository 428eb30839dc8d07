// A strip along x, 10 long and 1 wide. Mesh it with: gmsh -2 cantilever.geo
Point(1) = {0, 0, 0};
Point(2) = {0, 1, 0};
Line(1) = {2, 1};
Transfinite Curve{1} = 2;
strip[] = Extrude {10, 0, 0} { Curve{1}; Layers{10}; Recombine; };
Physical Surface("strip") = {strip[1]};
Physical Curve("root") = {1};
Physical Curve("tip") = {strip[0]};
Mesh.ElementOrder = 2;
