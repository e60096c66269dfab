function mpc = grid
% An invented grid for the tutorial: a ring of four buses. Generators 1 and 2 will burn gas.
mpc.version = '2';
mpc.baseMVA = 100;
% bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin
mpc.bus = [
  1 3   0 0 0 0 1 1 0 230 1 1.1 0.9;
  2 2 180 0 0 0 1 1 0 230 1 1.1 0.9;
  3 1 300 0 0 0 1 1 0 230 1 1.1 0.9;
  4 2 120 0 0 0 1 1 0 230 1 1.1 0.9;
];
% bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin
mpc.gen = [
  1 0 0 0 0 1 100 1 400 80;
  2 0 0 0 0 1 100 1 250 50;
  4 0 0 0 0 1 100 1 300 40;
];
% fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax
mpc.branch = [
  1 2 0 0.08 0 300 0 0 0 0 1 -360 360;
  2 3 0 0.10 0 250 0 0 0 0 1 -360 360;
  3 4 0 0.10 0 250 0 0 0 0 1 -360 360;
  4 1 0 0.12 0 300 0 0 0 0 1 -360 360;
];
% model startup shutdown n c1 c0
mpc.gencost = [
  2 2000 0 2 25   0;
  2 1000 0 2 30   0;
  2 1500 0 2 70 400;
];
