function mpc = example_grid
% A synthetic grid, as a MATPOWER case. A folder of CSV files can also hold lengths, failure rates,
% coordinates and links: `gridward template grid --output FOLDER` writes one.
mpc.version = '2';
mpc.baseMVA = 100;

%  bus type   Pd  Qd Gs Bs area Vm Va baseKV zone Vmax Vmin
mpc.bus = [
     1    3    0   0  0  0    1  1  0    150    1  1.1  0.9;
     2    1   60  15  0  0    1  1  0    150    1  1.1  0.9;
     3    2   90  20  0  0    2  1  0    150    1  1.1  0.9;
];

%  bus   Pg Qg Qmax Qmin Vg mBase status Pmax Pmin
mpc.gen = [
     1  150  0   80  -60  1   100      1  200   40;
     3    0  0   20  -10  1   100      1   40    0;
];

% from to     r    x b rateA rateB rateC ratio angle status angmin angmax
mpc.branch = [
     1  2  0.02  0.1 0   100     0     0     0     0      1   -360    360;
     1  3  0.02  0.1 0   100     0     0     0     0      1   -360    360;
     2  3  0.02  0.1 0    50     0     0     0     0      1   -360    360;
];

% model startup shutdown n  c1 c0
mpc.gencost = [
      2     900        0 2  40  0;
      2     100        0 2 120  0;
];
