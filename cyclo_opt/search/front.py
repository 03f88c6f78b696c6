"""A Pareto front, and the designs on it that have names."""

import html
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
from pydantic import ValidationError

from cyclo_opt.config.designs import CHOICES
from cyclo_opt.config.reading import config_from_dict
from cyclo_opt.config.schema import Config
from cyclo_opt.cycloid.stage import Design
from cyclo_opt.errors import InputError, suggestion
from cyclo_opt.inputs.yaml.messages import explain
from cyclo_opt.quantities import CHOICE_QUANTITIES, NUMERIC_COLUMNS, VARIABLES
from cyclo_opt.search.space import costs, knee, weight_of

LANDMARKS = ("lightest", "knee", "most-efficient")
LIMITING_CHECK = "limiting_check"  # the column that names the check with the least margin

# A few config keys have columns with short names. Any other key's column has the dotted key's name.
_COLUMN_OF = {key: column for column, key in CHOICES.items()}


def held_columns(held: Iterable[Mapping[str, Any]]) -> pd.DataFrame:
    """The columns that store each design's choices and parts, from its values by dotted key.

    >>> held_columns([{"drive.ratio": 77, "shafts.slow_diameter": 40.0}]).to_dict("records")
    [{'ratio': 77, 'shafts.slow_diameter': 40.0}]
    """
    return pd.json_normalize([dict(each) for each in held]).rename(columns=_COLUMN_OF)


def with_choices(designs: pd.DataFrame, config: Config) -> pd.DataFrame:
    """A stage front's designs, with columns for the choices that its config gives them all."""
    return designs.assign(**{name: getattr(config.drive, name) for name in CHOICE_QUANTITIES})


def held_keys(columns: Iterable[str]) -> dict[str, str]:
    """The dotted config key of each column that holds a choice or a part."""
    return {name: CHOICES.get(name, name) for name in columns if name in CHOICES or "." in name}


def with_held(config: Config, held: Mapping[str, Any], overrides: Iterable[str] = ()) -> Config:
    """The config of one design: `held` in place of any ranges, and then the `--set` overrides.

    The named designs are left out, since they may not exist at this design's ratio.
    """
    try:
        config = config.holding({**held, "designs": {}})
    except ValidationError as error:
        fault = error.errors()[0]
        key = ".".join(map(str, fault["loc"]))
        raise InputError(f"{config.source}: {key} of this design: {explain(fault)}") from None
    settings = list(overrides)
    return config_from_dict(config.editable(), config.source, settings) if settings else config


@dataclass(frozen=True, eq=False)
class Front:
    """`designs` has a row for each design, lightest first: id, scenario and every quantity.

    It also has each design's choices and, from a gearbox search, its parts and least margin.
    `history` has a row for each generation: `generation`, `evaluations`, `feasible` (a count),
    `hypervolume` (as a share of this front's) and `best_<objective>`. If nothing was feasible,
    `designs` is empty, and `obstacles` says what the `nearest` design misses.
    """

    scenario: str
    config: Config
    designs: pd.DataFrame
    history: pd.DataFrame | None = None
    group: str | None = None
    swept: dict[str, Any] = field(default_factory=dict)
    nearest: dict[str, float] | None = None
    obstacles: tuple[str, ...] = ()
    versions: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()  # sentences from the search, such as what sizes the designs

    def __repr__(self) -> str:
        return f"Front({self.scenario!r}, {len(self.designs)} designs)"

    @property
    def is_of_gearboxes(self) -> bool:
        """Whether a gearbox search found it, and not a stage search."""
        return self.config.search == "gearbox"

    @property
    def weight(self) -> str:
        """The quantity that "lightest" refers to."""
        return weight_of(self.config.objectives, self.is_of_gearboxes)

    def landmarks(self) -> dict[str, int]:
        """The row of each of `LANDMARKS`; nothing for an empty front."""
        if self.designs.empty:
            return {}
        objectives = self.config.objectives
        rows = (
            self.designs[self.weight].argmin(),
            knee(costs(self.designs, objectives)),
            self.designs["efficiency"].argmax(),
        )
        return dict(zip(LANDMARKS, map(int, rows), strict=True))

    def design(self, row: int) -> Design:
        return Design(*(float(self.designs[name].iat[row]) for name in VARIABLES))

    def held(self, row: int) -> dict[str, Any]:
        """The choices and parts of one design, by dotted config key."""
        keys = held_keys(self.designs.columns)
        cells = self.designs.iloc[row].to_dict()
        return {key: cells[name] for name, key in keys.items() if not pd.isna(cells[name])}

    def gearbox(self, row: int, overrides: Iterable[str] = ()) -> tuple[Config, Design]:
        """One design, with a config of plain numbers that holds its choices and parts."""
        return with_held(self.config, self.held(row), overrides), self.design(row)

    def plot(self, x: str | None = None, y: str | None = None, colour: str | None = None) -> Any:
        """A plotly Figure of two columns, by default objectives; a third column gives colours."""
        import plotly.graph_objects as go

        designs, objectives = self.designs, self.config.objectives
        for name in (x, y, colour):
            if name is not None and name not in designs:
                raise InputError(f"plot: there is no column {name!r}. {suggestion(name, designs)}")
        others = [name for name in objectives if name not in (x, y, colour)]
        others.sort(key=lambda name: (name != self.weight, name == "efficiency"))
        x, y = x or (others or [self.weight]).pop(0), y or (others or ["efficiency"]).pop()
        colour = colour or next(iter(others), None)
        table = designs.reindex(columns=list(dict.fromkeys(["id", x, y, colour or x])))

        def dots(rows: pd.DataFrame, name: object, **look: Any) -> Any:
            hover = "#%{customdata}<br>%{x:,.4~r}, %{y:,.4~r}<extra></extra>"
            more = {"mode": "markers", "name": html.escape(str(name)), "hovertemplate": hover}
            return go.Scatter(x=rows[x], y=rows[y], customdata=rows["id"], **(more | look))

        if colour is None:
            traces = [dots(table, self.scenario)]
        elif table[colour].dtype.kind == "f":
            marker = {"color": table[colour], "colorbar": {"title": _axis(colour)["title"]}}
            traces = [dots(table, self.scenario, marker=marker, showlegend=False)]
        else:
            traces = [dots(rows, value) for value, rows in table.groupby(colour)]
        figure = go.Figure(traces)
        for name, row in self.landmarks().items():
            (across, up), axes = table[[x, y]].iloc[row], (_axis(x), _axis(y))
            place = [
                math.log10(value) if axis["type"] == "log" and value > 0 else value
                for value, axis in zip((across, up), axes, strict=True)
            ]
            figure.add_annotation(x=place[0], y=place[1], text=name)
        return figure.update_layout(
            title=html.escape(f"{self.config.name}: {self.scenario}"),
            xaxis=_axis(x),
            yaxis=_axis(y),
            legend_title=colour,
            template="plotly_white",
        )


def _axis(column: str) -> dict[str, str]:
    if (quantity := NUMERIC_COLUMNS.get(column)) is None:
        return {"title": column, "type": "-"}
    title = f"{quantity.label} ({quantity.unit})" if quantity.unit else quantity.label
    return {"title": title, "type": "log" if quantity.logarithmic else "linear"}
