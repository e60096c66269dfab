function mgc = pipes
% An invented pipeline for the tutorial, in Pa, m and kg/s. One well feeds a town at its far end.
mgc.units = 'si';
mgc.sound_speed = 350;
% id p_min p_max p_nominal junction_type status
mgc.junction = [
  1 4000000 7000000 6000000 1 1
  2 4000000 7000000 5000000 0 1
  3 4000000 7000000 4500000 0 1
];
% id fr_junction to_junction diameter length friction_factor p_min p_max status
mgc.pipe = [
  1 1 2 0.5 60000 0.01 0 7000000 1
  2 2 3 0.4 30000 0.01 0 7000000 1
];
% id junction_id injection_min injection_max injection_nominal is_dispatchable status offer_price
mgc.receipt = [
  1 1 0 120 0 1 1 0.12
];
% id junction_id withdrawal_min withdrawal_max withdrawal_nominal is_dispatchable status bid_price
mgc.delivery = [
  1 3 0 36 36 0 1 0.25
];
end
