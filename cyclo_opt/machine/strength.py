"""How the model asks the textbook formulas about one of its materials."""

from cyclo_opt.jit import routine
from cyclo_opt.jit.records import Record
from cyclo_opt.machine.stock import shoulder_height
from cyclo_opt.mechanics import fatigue, joints
from cyclo_opt.mechanics.fatigue import FatigueStrength

PLAIN_BAR, PRESS_FIT, KEYWAY, SPLINE, RING_GROOVE, THREAD = map(float, range(6))
SCREW_CLASS = "10.9"
_SCREW_YIELD = joints.SCREW_YIELD[SCREW_CLASS]
# Of a joint's clamp force over what it needs, as VDI 2230 asks against slip (from memory)
JOINT_SAFETY = 1.2
# The least chamfer of a ball bearing over its section: that of a 61812 (ISO 15, from memory)
_CHAMFER = 1 / 30
LEFT_AFTER_CREEP = 0.25  # of a preload on plastic, assumed


@routine
def _strength_of(material: Record) -> FatigueStrength:
    return FatigueStrength(
        material.fatigue_limit, material.fatigue_tensile, material.notch_sensitivity
    )


@routine
def bar_usage(
    material: Record, notch: float, diameter: float, bending: float, torsion: float, mean: float
) -> float:
    """The share of its fatigue limit that a round bar uses under these stress amplitudes."""
    strength = _strength_of(material)
    if notch == PLAIN_BAR:
        factors = fatigue.plain_bar(diameter, strength)
    elif notch == PRESS_FIT:
        factors = fatigue.press_fit(diameter, strength)
    elif notch == KEYWAY:
        factors = fatigue.keyway(diameter, strength)
    elif notch == SPLINE:
        factors = fatigue.spline(diameter, strength)
    elif notch == RING_GROOVE:
        factors = fatigue.ring_groove(diameter)
    else:
        factors = fatigue.thread(diameter)
    return fatigue.fatigue_usage(strength, factors, bending, torsion, mean)


@routine
def shoulder_usage(
    material: Record, bearing: Record, bending: float, torsion: float, mean: float
) -> float:
    """The same where a bearing rests against a shoulder, whose fillet must clear its chamfer."""
    strength, section = _strength_of(material), min(0.5 * (bearing.D - bearing.d), bearing.B)
    larger = bearing.d + 2.0 * shoulder_height(bearing)
    factors = fatigue.shoulder(bearing.d, larger, _CHAMFER * section, strength)
    return fatigue.fatigue_usage(strength, factors, bending, torsion, mean)


@routine
def ring_fatigue_share(g: Record, job: Record) -> float:
    """A ring pin's fatigue load over its peak load. Fewer pins may bear under the lesser torque."""
    worse = max(g.at_load.roller_force / g.at_peak.roller_force, 1.0)
    return g.fast_fatigue * worse / job.peak_share


@routine
def plate_fatigue_share(g: Record, job: Record) -> float:
    """The same for the plate that holds the output pins."""
    bending = g.at_load.pin_bending / g.at_peak.pin_bending
    worse = max(max(bending, g.at_load.pin_force / g.at_peak.pin_force), 1.0)
    return g.fast_fatigue * worse / job.peak_share


@routine
def edge_limit(material: Record) -> float:
    """The reversed stress that a plate or a wall bears for ever."""
    return fatigue.local_fatigue_limit(_strength_of(material))


@routine
def preload(screw: Record, tapped: Record, engagement: float, under_head: float) -> float:
    """What a screw is tightened to. `under_head` is the yield strength of what its head is on."""
    stripping = joints.stripping_force(
        screw.thread, screw.pitch, engagement, tapped.ultimate_strength
    )
    crushing = joints.crushing_force(screw.head, screw.hole, under_head)
    return min(
        joints.screw_preload(screw.thread, screw.pitch, _SCREW_YIELD), crushing, 0.8 * stripping
    )


@routine
def engagement(screw: Record, tapped: Record) -> float:
    """1.5 diameters of thread where they bear the screw's whole preload, and otherwise 2."""
    short, long = 1.5 * screw.thread, 2.0 * screw.thread
    holds = preload(screw, tapped, short, _SCREW_YIELD) >= preload(
        screw, tapped, long, _SCREW_YIELD
    )
    return short if holds else long


@routine
def insert_pull(screw: Record, plastic: Record) -> float:
    """What a heat-set insert is tightened to. Its knurls count as a thread of its hole's size."""
    return 0.8 * joints.stripping_force(
        screw.insert_hole, screw.pitch, screw.insert_length, plastic.ultimate_strength
    )


@routine
def clamp_left(tightened: float, clamped: Record) -> float:
    """The least that remains of a preload in service."""
    left = joints.clamp_force(tightened, 2.0 * tightened, tightened)
    return left * LEFT_AFTER_CREEP if clamped.is_plastic else left
