// The case on the back of the forearm, and its lid. x runs along the arm, toward the hand.
// Measure your own parts first: these sizes are nominal, and no part has been test-fitted.
include <shared.scad>

battery = [62, 40, 8];
// The Thing Plus lies on the battery along one wall, and the small breakouts beside it.
board = [65, 23, 1.6];
headroom = 9;
strap_width = 25;
usb_plug = [13, 7.5];
button_diameter = 7;
lead_diameter = 5;

inside = [board.x + 2 * play + 2, battery.y + 2 * play + 4, battery.z + board.z + headroom];
outside = inside + [2 * wall, 2 * wall, wall];
board_y = (inside.y - board.y) / 2 - play;
board_top = wall + battery.z + board.z;

module case() {
  difference() {
    rounded_box(outside, 4);
    translate([0, 0, wall]) rounded_box(inside + [0, 0, nudge], 2.4);

    // USB faces the elbow. While the lid's tongue is in, it covers this opening.
    translate([-outside.x / 2, board_y, board_top + 1.6 - usb_plug.y / 2]) box([3 * wall, usb_plug.x, outside.z]);

    // The cables to the finger clip and the force dome leave toward the hand.
    for (y = [-10, 0]) translate([outside.x / 2, y, outside.z - lead_diameter]) box([3 * wall, lead_diameter, outside.z]);
  }
  strap_lugs(outside.y, strap_width);
}

// Printed upside down. It must come off before USB can go in, which is the moment to take the electrodes off.
module lid() {
  difference() {
    union() {
      rounded_box([outside.x, outside.y, wall], 4);
      difference() {
        rounded_box([inside.x - play, inside.y - play, wall + 2], 2.4);
        rounded_box([inside.x - play - 2.4, inside.y - play - 2.4, wall + 3], 1.2);
      }
      translate([-outside.x / 2 + wall / 2, -board_y, 0]) box([wall, usb_plug.x - 2 * play, wall + outside.z - board_top - 1.6 + usb_plug.y / 2 - play]);
    }
    translate([inside.x / 4, inside.y / 4, -nudge]) cylinder(d = button_diameter + play, h = 3 * wall);

    // A thin patch for the status LED to glow through.
    translate([0, -board_y, 0.5]) rounded_box([40, 12, 2 * wall], 2);
  }
}

case();
translate([0, outside.y + 14, 0]) lid();
