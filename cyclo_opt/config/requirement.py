"""From a config to what the machine model takes."""

import math
from typing import Any

from cyclo_opt.catalogue.bearings import Bearings
from cyclo_opt.catalogue.motors import MotorMount
from cyclo_opt.config import printing
from cyclo_opt.config.motor import Motor
from cyclo_opt.config.schema import Config
from cyclo_opt.cycloid.stage import Design
from cyclo_opt.errors import InputError
from cyclo_opt.machine.choices import GROOVED_IF_HELD, HOLDABLE, KIND_NAMES
from cyclo_opt.machine.duty import Duty
from cyclo_opt.machine.model import Gearboxes, GearboxModel
from cyclo_opt.machine.records import CHOICES, KINDS
from cyclo_opt.machine.requirement import Requirement
from cyclo_opt.machine.service import Cooling, Lubrication
from cyclo_opt.machine.stiffening import stiffened
from cyclo_opt.mechanics.bearing_life import mineral_viscosity_100

# Each design brings its own choices, so any will do for the stage that they replace them in.
_ANY_CHOICES = dict(zip(CHOICES, (20, 2, 8, 10.0, 10.0), strict=True))


def requirement_of(config: Config) -> Requirement:
    """The config's choices under `drive` may be open."""
    drive = config.drive.model_copy(update=_ANY_CHOICES)
    stage, service = config.model_copy(update={"drive": drive}).stage(), config.bearings
    bearings = service.listed()
    if config.make == "printed" and not service.table:
        named = {service.named(v) for k, v in held_parts(config).items() if HOLDABLE[k].is_bearing}
        bearings = Bearings(
            each for each in bearings if printing.is_sold_sealed(each) or each in named
        )
    held: dict[str, Any] = {}
    for key, value in held_parts(config).items():
        held[key] = bearings.index(service.named(value)) if HOLDABLE[key].is_bearing else value
    if (output := held.get("bearings.slow_inner", held.get("bearings.slow_outer"))) is not None:
        held |= dict.fromkeys(("bearings.slow_inner", "bearings.slow_outer"), output)
    mount = config.motor.mount() if config.motor else None
    _require_room_for_motor(config, mount)
    printed = config.make == "printed" and not why_not_printed(config)
    return Requirement(
        stage=stage,
        speed=config.load.speed or 0.0,
        output_speed=config.load.output_speed or 0.0,
        duty=_duty_of(config),
        woehler=config.fatigue.curve(stage.weaker_surface, printed_flat=printed),
        clearance=config.profile_clearance() if config.clearance else None,
        shaft_material=config.materials.shafts.material(),
        case_material=config.materials.case.material(),
        carrier_material=config.materials.carrier.material(),
        bearings=bearings,
        reliability=service.reliability,
        static_safety=service.static_safety,
        viscosity=service.viscosity(),
        contamination=service.contamination,
        safety_factor=config.checks.safety_factor,
        min_wall=config.checks.min_wall,
        must_backdrive=config.checks.backdrive,
        errors=config.tolerances.errors(stage, config.make) if config.counts_errors else None,
        kinds={name: _kind(getattr(drive, name), name) for name in KINDS},
        ring_output=drive.output == "ring",
        hollow_bore=drive.hollow_bore or 0.0,
        finished=bool(config.make or mount),
        lighten=bool(drive.lighten),
        printed=printed,
        extrusion_width=config.extrusion_width or printing.USUAL_EXTRUSION_WIDTH,
        allowance=printing.USUAL_ALLOWANCE if config.allowance is None else config.allowance,
        lubrication=_lubrication_of(config),
        cooling=Cooling(**config.cooling.model_dump()) if config.cooling else Cooling(),
        no_load_torque=config.no_load_torque,
        cycle_duration=config.load.cycle.duration if config.load.cycle else 0.0,
        motor=mount,
        motor_curve=_motor_curve(config.motor) if config.motor else (),
        limits=config.all_limits(),
        held=held,
    )


def why_not_printed(config: Config) -> str:
    """The key, if any, for which `make: printed` gets a machined gearbox's shapes."""
    main, materials = config.bearings.main, config.materials
    obstacles = {
        "drive.layout: shaft": config.drive.layout == "shaft",
        "drive.discs: 3": config.drive.discs in (3, (3, 3)),
        "lubrication: oil": config.lubrication and config.lubrication.kind == "oil",
        "a crossed-roller bearings.main": main and not config.bearings.named(main).is_ball,
        "a metal materials.case": not materials.case.material().is_plastic,
        "a metal materials.carrier": not materials.carrier.material().is_plastic,
    }
    return next((key for key, is_given in obstacles.items() if is_given), "")


def _kind(given: str | None, name: str) -> float:
    if given is None:
        return GROOVED_IF_HELD if name == "roller_type" else 0.0
    return float(KIND_NAMES[name].index(given))


def _lubrication_of(config: Config) -> Lubrication | None:
    given, bearings = config.lubrication, config.bearings
    if given is None:
        return None

    def viscosities(at_40: float, at_100: float | None) -> tuple[float, float]:
        return at_40, at_100 or mineral_viscosity_100(at_40)

    own = in_bearings = viscosities(bearings.viscosity_40, bearings.viscosity_100)
    if given.viscosity_40:
        own = viscosities(given.viscosity_40, given.viscosity_100)
    return Lubrication(
        viscosities=own,
        typed=config.typed_friction,
        bearing_viscosities=in_bearings if config.gives("bearings.viscosity_40") else None,
        bearing_temperature=(
            bearings.temperature if config.gives("bearings.temperature") else math.nan
        ),
        **given.model_dump(exclude={"viscosity_40", "viscosity_100"}),
    )


def _duty_of(config: Config) -> Duty:
    load, cycle = config.load, config.load.cycle
    spectrum = tuple((step.torque, step.revolutions) for step in config.fatigue.spectrum or ())
    return Duty(
        life=config.life,
        peak_torque=max([load.greatest_torque, *(abs(torque) for torque, _ in spectrum)]),
        spectrum=spectrum,
        cycle=cycle.table() if cycle else None,
        swings=cycle.torque_swings(config.life) if cycle else 0.0,
        radial_force=load.radial_force,
        axial_force=load.axial_force,
        tilting_moment=load.tilting_moment,
    )


def _motor_curve(motor: Motor) -> tuple[tuple[float, float], ...]:
    """A motor of which only the top speed is known has any torque."""
    top = motor.top_speed()
    return tuple(motor.curve_points() or ([(top, math.inf)] if top < math.inf else []))


def _require_room_for_motor(config: Config, mount: MotorMount | None) -> None:
    drive, bore = config.drive, mount.shaft if mount else config.shafts.fast_bore
    if mount and drive.output == "ring":
        raise InputError(
            f"{config.source}: motor: its face would hang on the case, which turns with "
            "drive.output: ring. Leave out its name and sizes, and give shafts.fast_bore."
        )
    if bore and (drive.hollow_bore or 0.0) > bore - 1:
        raise InputError(
            f"{config.source}: drive.hollow_bore: the input is bored for a shaft of Ø{bore:g}, "
            f"which leaves no Ø{drive.hollow_bore:g} free. Give at most {bore - 1:g}, or no motor."
        )


def held_parts(config: Config) -> dict[str, Any]:
    """The sizes and parts that the config does not leave to the model, by dotted key."""
    values = {
        key: getattr(getattr(config, key.split(".")[0]), key.split(".")[1]) for key in HOLDABLE
    }
    return {key: value for key, value in values.items() if value is not None}


def choices_of(config: Config) -> dict[str, Any]:
    """Raises `InputError` if one is open."""
    stage = config.stage()
    return {name: getattr(stage, name) for name in CHOICES}


def gearbox_of(config: Config, design: Design) -> Gearboxes:
    """One design, as one row."""
    model = GearboxModel(requirement_of(config), given=True)
    return stiffened(model.score(design._asdict() | choices_of(config)))
