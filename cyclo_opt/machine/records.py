"""The records that the compiled model reads and fills, in mm, N, N·mm, MPa, rpm, h and g.

Every field is a float, so that an array of records is also a plain table. The axis has its zero
on the face in which the output pins are rooted, and rises through the discs towards the input.
"""

from typing import Any

import numpy as np

from cyclo_opt.contact.clearance import Errors
from cyclo_opt.cycloid.constants import LAW
from cyclo_opt.jit.records import record
from cyclo_opt.quantities import GEARBOX_QUANTITIES, MARGINS, ROWS

NOT_HELD = -1.0


# A criterion. It applies if `required`, the safety factor within `limit`, is above zero.
LINE = record("value limit required margin")


def _lines(names: str) -> dict[str, Any]:
    return dict.fromkeys(names.split(), LINE)


# Standard parts. One whose first field is zero is absent.
BEARING = record(
    """
    d D B C C0 Cu limiting_speed mass index
    is_ball is_double_row is_drawn_cup is_crossed has_inner_ring has_outer_ring
    """
)
RING = record("nominal thickness groove_diameter groove_width listed")
NUT = record("nominal bore outer_diameter width washer_thickness")
SPLINE = record("teeth d D B")
SCREW = record("thread head hole pitch insert_hole insert_length insert_wall")
KEY = record("up_to_diameter width height shaft_depth hub_depth")
SEAL = record("d D B")

# `flat_gain` multiplies the fatigue limit of a part that is stressed along its printed layers.
MATERIAL = record(
    """
    youngs_modulus poisson_ratio density yield_strength ultimate_strength contact_strength
    is_raceway is_plastic is_case_hardened fatigue_limit fatigue_tensile notch_sensitivity
    flat_gain
    """
)
# That of a design's stage, which its forces are found with
FRICTION = record("bearing", roller=LAW, pin=LAW)
# Absent if `shaft` is zero. `bolt_circle` is a diameter.
MOTOR = record("shaft frame shaft_length pilot pilot_length bolt_circle bolts bolt tapped_in_motor")

# What all the designs of one call have in common: see `Requirement`. `peak_share` is the peak
# torque over the continuous one, and `swing` the torque's amplitude over its greatest size.
JOB = record(
    """
    torque peak_share swing speed output_speed top_output_speed life
    radial_force axial_force tilting_moment
    ring_output hollow_bore disc_gap min_profile_radius finished lighten sealed oil_bath
    min_wall safety_factor must_backdrive static_safety reliability_factor viscosity contamination
    friction_in_forces pin_core_ratio equidistant radial_shift hole_clearance
    finds_clearance max_temperature printed extrusion_width allowance
    """,
    errors=record(" ".join(Errors._fields)), disc=MATERIAL, pins=MATERIAL, rollers=MATERIAL,
    shafts=MATERIAL, case=MATERIAL, carrier=MATERIAL, motor=MOTOR,
)  # fmt: skip

# A bearing in its place. `held` is the index of one that the user or the search has fixed.
# Of the radial load that follows the torque, `load` is the life's mean and `crest` the greatest,
# both at the continuous torque. `outside`, `inertial` and `axial` do not follow the torque.
# `peak` is the static equivalent of all these at the peak torque. While a pair is chosen,
# `miss_with_any` is what this bearing would miss by even beside its best partner.
SEAT = record(
    "held at speed load crest outside inertial axial peak kappa miss_with_any",
    **_lines("life static_load top_speed"),
    bearing=BEARING,
)

# A shaft of one diameter on two bearings. `torque`, `moment` and `shear` are the greatest over a
# turn at the continuous torque, without outside loads; the `peak_` ones include everything.
# Outwards from the `outer` bearing come a nut or a ring, a seal, and the free end. An input shaft
# may have a `bore` for the motor's shaft in place of that end, and be `drilled` wider from its
# other end. `seal_lip` is the diameter at which it is sealed, by `seal` or by the bearing's own.
SHAFT = record(
    """
    held_diameter held_end_length diameter outwards inner_end end_start end_length end_diameter
    bore bore_depth drilled seal_lip torque moment shear peak_torque peak_moment peak_shear
    end_miss miss
    """,
    **_lines("von_mises least_diameter fatigue spline_von_mises spline_length neck_von_mises"),
    **_lines("key_pressure wall retainers sealing"),
    inner=SEAT, outer=SEAT, nut=NUT, ring=RING, case_ring=RING, tip_ring=RING, spline=SPLINE,
    key=KEY, seal=SEAL,
)  # fmt: skip

# The ring pins or the output pins. `core` is the radius that bends, `length` that of the rod, and
# `stacked` the number of bearings side by side at each disc, where they run on bearings.
# `force` and `moment` are the greatest on one of them at the peak torque.
RODS = record(
    "core length stacked force moment pressure case_depth",
    **_lines("bending fatigue seat_pressure sleeve_wall"),
    seat=SEAT,
)

# Forces and pressures over those of rigid discs that share equally, and each disc's share
FACTORS = record(
    """
    first_share second_share third_share
    roller_force roller_pressure pin_force pin_pressure pin_bending bearing_force stiffness backlash
    """
)

# The rim has `holes` places on `screw_circle`: for screws, and in a finished case also for the
# dowels and the mounting screws. `rim_low` and `rim_high` are its faces. `preload` is the force
# to which a mounting screw is tightened, and `own_preload` that of the case's own. `area` is the
# outside surface, and `cavity` the volume inside that no part fills.
CASE = record(
    """
    held_wall held_screw held_holes wall ring_bore ring_reach input_socket output_socket
    socket_bore cavity_radius screw_circle radius holes screw_length preload own_preload
    screw_seat engagement tapped_depth
    rim_low rim_high input_end motor_face plug_circle area cavity
    dowel dowel_depth motor_grip motor_screw_length
    """,
    screw=SCREW,
    motor_screw=SCREW,
)

# The plate or plates in which the output pins are seated. In the flange layout a `screw` holds
# each end of each pin, and the output face has `face_holes` for `face_screw` on `face_circle`.
# `far_hole` is the diameter of the other plate's holes between the pins, and `pocket` of those on
# `pocket_circle`, inside them. `plate` is the `thickness` that the output plate needs for itself.
CARRIER = record(
    """
    held_thickness thickness radius hub_radius seat_depth moment force
    far_thickness held_plate held_far_plate plate held_seat held_screw own_preload
    held_face_screw face_holes face_circle face_preload face_engagement
    far_hole pocket pocket_circle flange
    """,
    screw=SCREW, face_screw=SCREW, inner_ring=RING, seal=SEAL, far_seal=SEAL,
)  # fmt: skip

CHOICES = ("ratio", "discs", "output_pins", "disc_thickness", "shaft_radius")
KINDS = ("layout", "roller_type", "pin_type")  # indices into the tuples of `choices`

# The rigid stage's own results, which the whole gearbox's replace in the fields of these names
_STAGE = record("efficiency backdrive_efficiency loss_rollers loss_pins loss_bearing input_torque")

# The lines that belong to no shaft, rod or bearing
_LINES = _lines(
    " ".join(MARGINS)
    + """
    profile_curvature_radius wall_thickness efficiency backdrive_efficiency
    roller_pressure roller_equivalent_stress pin_pressure pin_equivalent_stress disc_thickness
    fatigue_damage case_depth disc_web disc_web_fatigue disc_flatness disc_spacer roller_groove
    roller_spacing roller_deflection
    eccentric_bore eccentric_width eccentric_raceway cam_wall cam_spline_length cam_fit
    flange_pocket flange_stress flange_fatigue carrier_screws face_screws main_bore main_retainers
    case_stress case_fatigue case_screws screw_spacing oil_plugs motor_pilot motor_torque
    motor_speed motor_starting_torque temperature dry_running
    disc_support cam_seat carrier_room journal_von_mises journal_fatigue face_inserts bearing_seats
    axial_stops case_inserts case_dowels motor_plate
    """,
)

# The stage's rows come first, so that they can be copied in as a block. `torque` is that on the
# output pins, `speed` the input's and `crank_speed` the input's against the ring. `fast_fatigue`
# is the torque to hold against a fatigue limit once in each turn of the input, over the continuous
# one; `slow_fatigue` is the same once in each turn of the output. `hottest` is the case's
# greatest temperature, and `starting_torque` what the input needs from rest, in N·m.
# `fatigue_pressure_share` is the hardest step's contact pressure over what would last that step.
GEARBOX = record(
    " ".join([*ROWS, *CHOICES, *KINDS, *GEARBOX_QUANTITIES])
    + """
    fast_fatigue slow_fatigue held_cam_spline held_bore held_spacing held_lightening
    jams torque speed crank_speed top_speed_share peak_scale viscosity pin_friction
    equidistant radial_shift hole_clearance disc_share hottest starting_torque
    hole_phase root_wall rim_wall
    stack_length first_disc disc_pitch light_diameter light_circle pins_end inertial_force
    disc_case_depth bush_thickness eccentric_miss cam_is_loose cam_hub_radius pocket_depth
    joint_shear joint_moment spacing spacing_in_diameters
    counterweight_width counterweight_radius counterweight_offset
    unbalance couple disc_lip extra_bearings fatigue_pressure_share
    """,
    stage=_STAGE, friction=FRICTION,
    eccentric=SEAT, main=SEAT, input=SHAFT, output=SHAFT, rollers=RODS, pins=RODS,
    at_load=FACTORS, at_peak=FACTORS, cam_spline=SPLINE, carrier=CARRIER, case=CASE,
    lines=record(**_LINES),
)  # fmt: skip


def column_of(path: str, kind: np.dtype[Any] = GEARBOX) -> int:
    """Where a dotted field stands when the records are seen as a table.

    >>> column_of("Rr"), column_of("bearing.D", SEAT) - column_of("bearing", SEAT)
    (1, 1)
    """
    offset = 0
    for name in path.split("."):
        assert kind.fields is not None
        kind, step = kind.fields[name][:2]
        offset += step
    return offset // 8
