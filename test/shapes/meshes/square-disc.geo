// A disc of radius 50 as a 3 x 3 grid, whose four corner elements have two sides on the rim.
Point(1) = {0, 0, 0}; Point(2) = {50, 0, 0}; Point(3) = {0, 50, 0}; Point(4) = {-50, 0, 0}; Point(5) = {0, -50, 0};
Circle(1) = {2, 1, 3}; Circle(2) = {3, 1, 4}; Circle(3) = {4, 1, 5}; Circle(4) = {5, 1, 2};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{1:4} = 4; Transfinite Surface{1}; Recombine Surface{1};
Physical Surface(1) = {1};
