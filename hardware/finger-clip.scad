// Holds the MAX86150 breakout against the pad of a finger and keeps daylight out. Print it in black.
// An elastic strap through the lugs closes it. Measure your own parts first: no part has been test-fitted.
include <shared.scad>

breakout = [44, 28, 1.6];
// The optical package, and where its centre lies from the centre of the breakout.
sensor = [5.6, 3.3];
sensor_at = [0, 0];
// Room under the breakout for its connectors.
underside = 6;
finger_diameter = 19;
strap_width = 15;

outside = [breakout.x + 2 * (wall + play), breakout.y + 2 * (wall + play), wall + underside + breakout.z];

module cradle() {
  difference() {
    rounded_box(outside);
    translate([0, 0, wall + underside]) box([breakout.x + 2 * play, breakout.y + 2 * play, breakout.z + nudge]);

    // A ledge of 1.5 mm is left for the breakout to rest on.
    translate([0, 0, wall]) box([breakout.x - 3, breakout.y - 3, outside.z]);

    // The cable leaves toward the wrist, and the electrode plug goes in at the far end.
    for (side = [-1, 1]) translate([side * outside.x / 2, 0, wall]) box([10, 12, outside.z]);
  }
  strap_lugs(outside.y, strap_width);
}

// Printed upside down. The tunnel ends 9 mm past the sensor, which puts the pad of the finger over it.
module hood() {
  height = finger_diameter * 0.8 + wall;
  difference() {
    rounded_box([outside.x, outside.y, height]);
    translate([sensor_at.x + 9 - finger_diameter / 2, -sensor_at.y, wall + finger_diameter / 2]) hull() {
      for (z = [0, height]) translate([0, 0, z]) {
        sphere(d = finger_diameter);
        rotate([0, -90, 0]) cylinder(d = finger_diameter, h = outside.x);
      }
    }

    // A groove that keeps the strap from sliding off.
    translate([0, 0, -nudge]) box([strap_width + 1, outside.y + 1, 0.6]);
  }
}

assert(sensor.y < finger_diameter / 2, "The tunnel must cover the sensor.");
cradle();
translate([0, outside.y + 14, 0]) hood();
