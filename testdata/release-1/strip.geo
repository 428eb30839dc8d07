// A strip of four quadrilaterals, in two halves.
Point(1) = {0, 0, 0}; Point(2) = {2, 0, 0}; Point(3) = {2, 0.5, 0}; Point(4) = {0, 0.5, 0}; Point(5) = {1, 0, 0}; Point(6) = {1, 0.5, 0};
Line(1) = {1, 5}; Line(2) = {5, 2}; Line(3) = {2, 3}; Line(4) = {3, 6}; Line(5) = {6, 4}; Line(6) = {4, 1}; Line(7) = {5, 6};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 3, 4, -7}; Plane Surface(2) = {2};
Transfinite Curve{1, 2, 4, 5} = 3; Transfinite Curve{3, 6, 7} = 2; Transfinite Surface{1, 2};
If (!Exists(triangles)) Recombine Surface{1, 2}; EndIf
Physical Surface("inner") = {1}; Physical Surface("outer") = {2};
Physical Curve("root") = {6}; Physical Curve("tip") = {3}; Physical Point("corner") = {3};
