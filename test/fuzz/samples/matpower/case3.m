function mpc = case3
%{
Loads are in kVA here.
%}
mpc.version = '2';
mpc.bus = [
 1 3 0 0 0 0 1 1 0 69;
 2 1 400 -10 0 0 1 1 0 12.47; % a town
 3 1 1e2, 0 0 0 1 1 0 ...
   21.6/sqrt(3)
];
mpc.gen = [1 0 0 Inf -Inf 1 100 1 10];
mpc.branch = [1 2 0 0 0 0 0 0 1 0 1; 2 3 0 0 0 0 0 0 0 0 1; 1 3 0 0 0 0 0 0 0 0 0];
mpc.bus_name = {'a;%'; 'b'};
[PQ, PV] = idx_bus;
pf = 0.8;
mpc.bus(:, [PD, QD]) = mpc.bus(:, PD:QD) ./ 10^3 * pf;
if 0
  mpc.bus(end, PD) = 7;
end
