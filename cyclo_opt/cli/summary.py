"""How a run ends on the terminal, and in JSON."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import pandas as pd

from cyclo_opt.cli import terminal
from cyclo_opt.config.schema import BASE_SCENARIO, Config
from cyclo_opt.cycloid.stage import Design
from cyclo_opt.cycloid.table import tabulate
from cyclo_opt.errors import InputError
from cyclo_opt.formatting import gearing_in_words
from cyclo_opt.quantities import EFFICIENCY_CAVEAT, NUMERIC_COLUMNS, VARIABLES
from cyclo_opt.search.cautions import bearing_note, cautions, ignored_by_stage_search, inertia_note
from cyclo_opt.search.front import Front
from cyclo_opt.store.places import FRONTS
from cyclo_opt.study.running import Study

# A summary stays short: beyond these, fronts are pooled and lists end in "and 5 more".
_MAX_TABLES, _MAX_RANKED, _MAX_NAMES = 4, 12, 24
_WIDTH = 80
_GEARBOX_ROWS = (
    "total_mass", "overall_diameter", "overall_length", "layout", "ratio", "discs",
    "disc_thickness", "output_pins", "roller_type", "pin_type", "eccentric_bearing",
    "ring_radius", "eccentricity", "Rr", "Rpin", "Rpo",
)  # fmt: skip


def study_json(study: Study) -> dict[str, Any]:
    return {
        "name": study.name,
        "folder": study.folder,
        "page": study.page,
        "moved_to": study.moved_to,
        "fronts": {
            front.scenario: {"file": path, "reused": front.scenario in study.reused, **_json(front)}
            for path, front in study.fronts.items()
        },
        "failed": study.failed,
    }


def _json(front: Front) -> dict[str, Any]:
    rows = front.landmarks()
    records = front.designs.iloc[list(rows.values())].to_dict("records")
    landmarks = dict(zip(rows, records, strict=True))
    return {
        "swept": front.swept,
        "designs": len(front.designs),
        "lightest": landmarks.get("lightest"),
        "knee": landmarks.get("knee"),
        "most_efficient": landmarks.get("most-efficient"),
        "named": _named_designs(front).to_dict("index"),
        "warnings": _warnings(front),
        "nearest": front.nearest,
        "obstacles": front.obstacles,
        "notes": front.notes,
    }


def _warnings(front: Front) -> list[str]:
    return cautions(front.config, front.designs) + ignored_by_stage_search(front.config)


def _named_designs(front: Front) -> pd.DataFrame:
    """The config's named designs under this front's scenario, indexed by name.

    One that lacks a size which the scenario leaves to the search is left out.
    """
    rows = {}
    for name in front.config.designs:
        with suppress(InputError):
            rows[name] = _named_row(front, *front.config.named_design(name))
    return pd.concat(rows.values()).set_axis(list(rows)) if rows else front.designs.iloc[:0]


def _named_row(front: Front, config: Config, design: Design) -> pd.DataFrame:
    if not front.is_of_gearboxes:
        return tabulate(config.stage(), config.constraints(), [design])
    from cyclo_opt.machine.checks import all_checks
    from cyclo_opt.search.table import gearbox_table, score_designs

    boxes = score_designs(config, [design])
    passes = boxes.passed[0] and all(check.passed for check in all_checks(boxes, 0))
    return gearbox_table(boxes).assign(feasible=passes)


def print_study(study: Study) -> None:
    found = [front for front in study.fronts.values() if len(front.designs)]
    # What can be made leads.
    for fronts in _pools(sorted(found, key=lambda front: not front.is_of_gearboxes)):
        if len(fronts) == 1:
            _print_front(fronts[0])
        else:
            _print_pool(fronts)
        terminal.say()
    _print_infeasible([front for front in study.fronts.values() if front.designs.empty])
    by_reason = defaultdict(list)
    for name, reason in study.failed.items():
        by_reason[reason].append(name)
    for reason, names in by_reason.items():
        terminal.paragraph(f"{_listed(names)}: failed", "bold red")
        terminal.paragraph(f"{reason.rstrip('.')}. The same command tries again.\n")


def warn_about(study: Study) -> None:
    """Each front's cautions. Of many fronts, each kind of caution is given once."""
    kinds = defaultdict[str | int, list[tuple[Front, str]]](list)
    for front in study.fronts.values():
        for warning in _warnings(front):
            advice = re.split(r"(?<=\.) ", warning)[-1]
            kind = re.sub(r"[^a-z_]| to ", "", advice)
            kinds[kind if len(study.fronts) > _MAX_TABLES else len(kinds)].append((front, warning))
    for (front, warning), *others in kinds.values():
        likewise = f" So too in {len(others)} more of {len(study.fronts)} fronts." if others else ""
        terminal.warn(f"{front.scenario}: {warning}{likewise}")
    _warn_of_designs_left_out(study.fronts.values())


def _warn_of_designs_left_out(fronts: Iterable[Front]) -> None:
    problems = {}
    for front in fronts:
        for name in front.config.designs if front.is_of_gearboxes else ():
            try:
                front.config.named_design(name)
            except InputError as refusal:
                problems[name] = f"{refusal} Until then it is not shown beside the front."
    for problem in list(problems.values())[:_MAX_TABLES]:
        terminal.warn(problem)


def print_files(study: Study) -> None:
    if study.page is None:
        return
    if any(len(front.designs) for front in study.fronts.values()):
        terminal.paragraph(EFFICIENCY_CAVEAT, "dim")
    if study.reused:
        terminal.paragraph(
            f"Reused {len(study.reused)} of {len(study.fronts)} fronts; --force recomputes them."
        )
    if study.moved_to:
        terminal.say(f"Earlier: {study.moved_to}")
    terminal.say(f"Fronts:  {study.folder / FRONTS}\nPage:    {study.page}")
    made = [path for path, f in study.fronts.items() if f.is_of_gearboxes and len(f.designs)]
    if 0 < len(made) <= _MAX_TABLES:
        from cyclo_opt.report.explorer.front import shell_word

        terminal.say(f"To make: cyclo-opt export {shell_word(str(made[0]))} --design knee")


def _pools(fronts: list[Front]) -> list[list[Front]]:
    """The fronts that share a table: alone if they are few, else by named scenario, else all."""
    for key in (lambda front: front.group or front.scenario, lambda front: None):
        pools = defaultdict(list)
        for front in fronts:
            pools[key(front), frozenset(front.config.objectives), front.is_of_gearboxes].append(
                front
            )
        if len(pools) <= _MAX_TABLES:
            break
    return list(pools.values())


def _print_front(front: Front) -> None:
    passing = ", each passing every check" if front.is_of_gearboxes else ""
    terminal.paragraph(f"{front.scenario}: {_count(len(front.designs), 'design')}{passing}", "bold")
    named = _named_designs(front)
    columns = _landmark_columns(front)
    columns += [[name, "", *_figures(front, design)] for name, design in named.iterrows()]
    _print_columns(["", "id", *_labels(front)], columns)
    if len(infeasible := named.index[~named["feasible"]]):
        command = "check" if front.is_of_gearboxes else "evaluate"
        terminal.paragraph(
            f"Infeasible here: {_listed(infeasible)}. `cyclo-opt {command}` says why."
        )
    if front.is_of_gearboxes:
        ratio = front.designs["ratio"].iloc[front.landmarks()["knee"]]
        gearing = gearing_in_words(ratio, front.config.drive.output == "ring")
        terminal.paragraph(f"The knee's reduction is {gearing}.")
        _print_what_sizes(front)
    else:
        terminal.paragraph(bearing_note(front.config, front.designs))
    for text in filter(None, (*front.notes, inertia_note(front.config, front.designs))):
        terminal.paragraph(text)


def _print_what_sizes(front: Front) -> None:
    rows = {row: label for label, row in reversed(front.landmarks().items())}
    for row, label in sorted(rows.items()):
        criteria = front.designs["sized_by"].iloc[row]
        terminal.paragraph(f"At their limits in {label}: {criteria or 'no criteria'}.")


def _print_pool(fronts: list[Front]) -> None:
    """Which scenarios hold the best front over all, and that front's named designs."""
    from cyclo_opt.search.overall import overall_front

    best, by_name = overall_front(fronts), {front.scenario: front for front in fronts}
    shares = Counter(best.designs["scenario"])
    groups = {front.group for front in fronts}
    # Swept values tell scenarios apart only within one named scenario.
    keys = list(fronts[0].swept) if len(groups) == 1 else []
    title = f"{fronts[0].group}: " if keys and groups != {BASE_SCENARIO} else ""
    terminal.paragraph(
        f"{title}{len(fronts)} fronts; the best over all draws on {len(shares)}", "bold"
    )

    def told_apart(front: Front) -> list[str]:
        return [_swept_value(front.swept[key]) for key in keys] or [front.scenario]

    objectives = best.config.objectives
    ranked = [by_name[name] for name, _ in shares.most_common(_MAX_RANKED)]
    if len(fronts) <= _MAX_RANKED:
        ranked += [front for front in fronts if front.scenario not in shares]
    rows = [
        [*told_apart(front), str(shares[front.scenario]), *(_best(front, n) for n in objectives)]
        for front in ranked
    ]
    headers = [key.replace(".", ".\n", 1) for key in keys] or ["scenario"]
    ends = [f"best_{name}".replace("_", "\n") for name in objectives]
    terminal.print_table([*headers, "designs on\nbest front", *ends], rows, () if keys else (0,))
    if len(ranked) < len(fronts):
        terminal.paragraph(f"The page shows the other {len(fronts) - len(ranked)}.", "dim")
    terminal.say()

    columns = _landmark_columns(best)
    for column, row in zip(columns, best.landmarks().values(), strict=True):
        column[1:1] = told_apart(by_name[best.designs["scenario"].iloc[row]])
    _print_columns(["", *(keys or ["scenario"]), "id", *_labels(best)], columns)
    if best.is_of_gearboxes:
        _print_what_sizes(best)
    else:
        low, high = best.designs["bearing_force"].agg(["min", "max"]) / 1000
        terminal.paragraph(f"Each eccentric bearing carries {low:.3g} to {high:.3g} kN.")
    if text := inertia_note(best.config, best.designs):
        terminal.paragraph(text)


def _print_infeasible(fronts: list[Front]) -> None:
    for front in fronts[: 2 if len(fronts) > _MAX_TABLES else None]:
        nearest = ", ".join(f"{name} {value:.4g}" for name, value in (front.nearest or {}).items())
        terminal.paragraph(f"{front.scenario}: no feasible design", "bold red")
        if not front.is_of_gearboxes:
            terminal.paragraph(f"The nearest is {nearest}:")
        for obstacle in front.obstacles:
            terminal.paragraph(obstacle, indent="  ")
    if len(fronts) > _MAX_TABLES:
        terminal.paragraph(
            f"Nor has {_listed([front.scenario for front in fronts[2:]])}.", "bold red"
        )
    if not all(front.is_of_gearboxes for front in fronts):
        terminal.paragraph("Relax these limits, or widen the ranges under variables.\n")
    elif fronts:
        terminal.say()


def _shown(front: Front) -> list[str]:
    rows = _GEARBOX_ROWS if front.is_of_gearboxes else VARIABLES
    return list(dict.fromkeys((*front.config.objectives, "efficiency", *rows)))


def _labels(front: Front) -> list[str]:
    units = {name: quantity.unit for name, quantity in NUMERIC_COLUMNS.items()}
    return [f"{name} [{units.get(name, '')}]".removesuffix(" []") for name in _shown(front)]


def _figures(front: Front, design: pd.Series) -> list[str]:
    values = (design.get(name) for name in _shown(front))
    return [each if isinstance(each, str) else terminal.figure(each) for each in values]


def _landmark_columns(front: Front) -> list[list[str]]:
    designs = {label: front.designs.iloc[row] for label, row in front.landmarks().items()}
    return [[label, str(each["id"]), *_figures(front, each)] for label, each in designs.items()]


def _print_columns(labels: list[str], columns: list[list[str]]) -> None:
    """Designs side by side, in as many tables as the width needs."""
    tables, room = list[list[list[str]]](), 0
    for column in columns:
        width = max(map(len, column)) + 2
        if width > room:
            tables.append([labels])
            room = _WIDTH - max(map(len, labels))
        tables[-1].append(column)
        room -= width
    for table in tables:
        headers, *rows = zip(*table, strict=True)
        terminal.print_table(headers, rows)


def _best(front: Front, name: str) -> str:
    values = front.designs[name]
    return terminal.figure(values.max() if NUMERIC_COLUMNS[name].maximise else values.min())


def _swept_value(value: Any) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _listed(names: Iterable[str]) -> str:
    # Semicolons, as a swept scenario's name holds commas
    shown: Sequence[str] = list(names)
    more = len(shown) - _MAX_NAMES
    return "; ".join(shown[:_MAX_NAMES]) + (f" and {more} more (see --json)" if more > 0 else "")
