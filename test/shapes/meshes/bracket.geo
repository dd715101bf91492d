// A 100 x 60 plate with one corner rounded (radius 20), a hole (radius 10) and a line inside.
Point(1) = {0, 0, 0, 30}; Point(2) = {100, 0, 0, 30}; Point(3) = {100, 40, 0, 15};
Point(4) = {80, 40, 0}; Point(5) = {80, 60, 0, 15}; Point(6) = {0, 60, 0, 30};
Point(7) = {30, 30, 0}; Point(8) = {40, 30, 0, 10}; Point(9) = {20, 30, 0, 10};
Point(10) = {70, 15, 0, 30}; Point(11) = {70, 35, 0, 30};
Line(1) = {1, 2}; Line(2) = {2, 3}; Circle(3) = {3, 4, 5}; Line(4) = {5, 6}; Line(5) = {6, 1};
Circle(6) = {8, 7, 9}; Circle(7) = {9, 7, 8}; Line(8) = {10, 11};
Curve Loop(1) = {1:5}; Curve Loop(2) = {6, 7};
Plane Surface(1) = {1, 2};
Line{8} In Surface{1};
// A stray line and a stray point.
Point(12) = {150, 0, 5, 30}; Point(13) = {150, 20, 5, 30}; Line(9) = {12, 13};
Physical Curve("root") = {-5};
Physical Curve("bolt hole") = {6, 7};
Physical Curve(7) = {2, 3, 5};
Physical Curve("rib") = {8};
Physical Curve("stray") = {9};
Physical Point("centre") = {7};
Physical Surface("plate") = {1};
Physical Surface("again") = {1};
