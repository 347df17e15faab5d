// Holds a TMAG5273 breakout under a silicone dome with a magnet in it, over the radial artery, and the mould for that dome.
// The sizes are estimates: nobody has built this sensor. The firmware does not read it.
include <shared.scad>

breakout = [25.4, 12.7, 1.6];
// From the top of the breakout to the Hall element, and from there to the magnet at rest.
hall_height = 0.7;
magnet_gap = 3;
magnet = [3, 1];
dome_diameter = 11;
flange = [14, 0.8];
strap_width = 15;
// Room behind the breakout for its wires.
backside = 3;

// The dome's flange is glued into a recess in the face, over the chip.
face = 2;
outside = [breakout.x + 2 * (wall + play), max(breakout.y + 2 * play, flange.x) + 2 * wall + 1, face + breakout.z + backside];
dome_base = face - flange.y;
magnet_depth = hall_height + magnet_gap - dome_base;

// Printed back down, so the skin side is on top.
module holder() {
  difference() {
    rounded_box(outside);
    translate([0, 0, -nudge]) box([breakout.x + 2 * play, breakout.y + 2 * play, breakout.z + backside]);
    box([5, 5, 2 * outside.z]);
    translate([0, 0, outside.z - flange.y]) cylinder(d = flange.x + play, h = face);
    translate([outside.x / 2, 0, -nudge]) box([3 * wall, 7, backside]);
  }
  strap_lugs(outside.y, strap_width, 2.4);
}

// Fill it with silicone of about Shore 20A, and press the core in.
module mould() {
  height = dome_diameter / 2 + flange.y + wall;
  difference() {
    rounded_box([22, 22, height]);
    translate([0, 0, height - flange.y]) {
      sphere(d = dome_diameter);
      cylinder(d = flange.x, h = 2 * flange.y);
    }
  }
}

// Its pin leaves a hole. Push the magnet to the end, and plug the rest with more silicone.
module core() {
  difference() {
    rounded_box([22, 22, wall]);
    for (x = [-5.5, 5.5]) translate([x, 0, -nudge]) cylinder(d = 1.5, h = 2 * wall);
  }
  cylinder(d = magnet.x - 0.2, h = wall + magnet_depth + magnet.y);
}

assert(magnet_depth + magnet.y < flange.y + dome_diameter / 2 - 1, "The magnet needs a millimetre of silicone over it.");
holder();
translate([32, 0, 0]) mould();
translate([58, 0, 0]) core();
