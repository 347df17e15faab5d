// Shapes and tolerances common to the printed parts. All lengths are in mm.
$fn = 48;

wall = 1.6;
// Added all round a part that must drop in. Raise it if your printer runs tight.
play = 0.3;
// Overlap that keeps a cut from sharing a face with what it cuts.
nudge = 0.01;

// A box with rounded upright edges, centred in x and y, standing on z = 0.
module rounded_box(size, radius = 3) {
  linear_extrude(size.z) offset(radius) square([size.x - 2 * radius, size.y - 2 * radius], center = true);
}

// A plain box, placed the same way.
module box(size) {
  translate([0, 0, size.z / 2]) cube(size, center = true);
}

// A tab on each side in y, each with a slot for a strap, beside a body of the given width.
module strap_lugs(body_width, strap_width, thickness = 3) {
  for (side = [-1, 1]) translate([0, side * (body_width / 2 + 3.5), 0]) difference() {
    rounded_box([strap_width + 6, 9, thickness], 2);
    translate([0, 0, -nudge]) box([strap_width + 2 * play, 3, thickness + 2 * nudge]);
  }
}
